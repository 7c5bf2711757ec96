//! Sizes past the limits are refused at once, and sizes within them work.

use super::damage::{read_any, samples};
use super::support::*;
use crate::common::program::Folder;
use glesp::io::*;
use glesp::{ErrorKind, Grid, GridKind};
use std::io::Write;

const EXTENSION: usize = 2880;

/// Runs `test` in a process with 256 MB of address space and 10 s of processor time.
fn capped(test: impl FnOnce(&Folder)) {
    if child_folder().is_none() {
        return passes_in_child(Folder::new().root());
    }
    cap!(RLIMIT_AS, 256 << 20);
    cap!(RLIMIT_CPU, 10);
    test(&Folder::new());
}

/// The file is at fault: no allocation was tried and failed.
#[track_caller]
fn is_refused(folder: &Folder, name: &str, cause: &str) {
    assert_eq!(refusal(read_any(&folder.path(name)), cause).kind(), ErrorKind::Format);
}

#[test]
fn false_claims_of_a_header() {
    capped(|folder| {
        let [glesp, healpix, alm, spectrum, image] = samples(folder);
        for (bytes, start, cards, cause) in [
            (&glesp, EXTENSION, "NAXIS1  = 8000000040;TFORM3  = '2000000000E'", "truncated"),
            (&glesp, EXTENSION, "TFORM3  = '2000000000E'", "outside the table"),
            (&alm, EXTENSION, "TFORM2  = '1I'", "do not add up to NAXIS1"),
            (&healpix, EXTENSION, "NSIDE   = 32768", "NSIDE claims 12884901888 pixels"),
            (&healpix, EXTENSION, "NSIDE   = 536870912", "from 0 to 32768"),
            (&healpix, EXTENSION, "PCOUNT  = 99999999999", "truncated"),
            (&alm, EXTENSION, "NAXIS2  = 2000000000", "truncated"),
            (&alm, EXTENSION, "NAXIS1  = 4294967296;NAXIS2  = 4294967296", "more data"),
            (&spectrum, EXTENSION, "TFIELDS = 2000000000", "TFIELDS"),
            (&image, 0, "NAXIS1  = 100000;NAXIS2  = 100000", "truncated"),
            (&image, 0, "NAXIS   = 999", "NAXIS"),
        ] {
            let mut bytes = bytes.clone();
            cards.split(';').for_each(|card| set_card(&mut bytes, start, card));
            for name in ["claim", "claim.gz"] {
                write_atomically(folder.path(name), |sink| sink.write_all(&bytes)).unwrap();
                is_refused(folder, name, cause);
            }
        }
    });
}

#[test]
fn false_claims_in_the_data() {
    capped(|folder| {
        let [glesp, _, alm, ..] = samples(folder);
        let first_count = 2 * EXTENSION + 4 * 5;
        for (bytes, place, number, cause) in [
            (&glesp, first_count, i32::MAX, "from 0 to 1048576"),
            (&glesp, first_count, -1, "is -1"),
            (&glesp, first_count, 1 << 20, "holds 62 values"),
            (&alm, 2 * EXTENSION, i32::MAX, "row 1"),
        ] {
            let mut bytes = bytes.clone();
            bytes[place..][..4].copy_from_slice(&number.to_be_bytes());
            folder.write("claim", bytes);
            is_refused(folder, "claim", cause);
        }
        for text in ["65537 0 1 0\n", "# l C_l\n1e18 1\n"] {
            folder.write("claim", text);
            let options = SpectrumOptions::default();
            let result = match text.starts_with('#') {
                true => read_spectra(folder.path("claim"), &options).map(drop),
                false => read_coefficients(folder.path("claim")).map(drop),
            };
            assert_eq!(refusal(result, "from 0 to 65536").kind(), ErrorKind::Format);
        }
    });
}

#[test]
fn endless_lines_and_headers() {
    capped(|folder| {
        let packed = |name: &str, start: &[u8], byte: u8| {
            let member = |bytes: &[u8]| {
                write_atomically(folder.path("part.gz"), |sink| sink.write_all(bytes)).unwrap();
                folder.bytes("part.gz")
            };
            // A gigabyte, once it is inflated.
            folder.write(name, [member(start), member(&vec![byte; 1 << 20]).repeat(1024)].concat());
        };
        packed("line", b"2 1\n3 ", b'1');
        is_refused(folder, "line", "line 2: longer than 65536 bytes");
        packed("header", b"SIMPLE  = T", b' ');
        is_refused(folder, "header", "no END card");
        refusal(probe("/dev/zero"), "neither FITS nor text");
    });
}

#[test]
fn a_true_size_beyond_the_memory_is_an_error_of_its_own() {
    capped(|folder| {
        folder.write("alm", "16384 0 1 0\n");
        let error = refusal(read_coefficients(folder.path("alm")), "cannot allocate");
        assert_eq!(error.kind(), ErrorKind::Memory);
        let mut file = CoefficientFile::open(folder.path("alm")).unwrap();
        assert_eq!((file.lmax(), file.read(2).unwrap().t.unwrap().lmax()), (16384, 2));
    });
}

/// The default grid of lmax 16384 has over 2³¹ pixels in its one row. The file is sparse.
#[test]
fn the_sizes_of_a_map_of_lmax_16384_are_read_in_64_bits() {
    capped(|folder| {
        let grid = Grid::gauss(GridKind::N, 32_769, 65_538, 0).unwrap();
        let row_bytes = 4 * (2 * grid.nx() + grid.npix());
        let [mut bytes, ..] = samples(folder);
        bytes.truncate(2 * EXTENSION);
        for card in [
            &format!("NAXIS1  = {row_bytes}"),
            "TFORM1  = '32769E'",
            "TFORM2  = '32769J'",
            "TFORM3  = '2147614722E'",
        ] {
            set_card(&mut bytes, EXTENSION, card);
        }
        bytes.extend(grid.rings().iter().flat_map(|ring| (ring.cos_theta as f32).to_be_bytes()));
        bytes.extend(65_538i32.to_be_bytes().repeat(grid.nx()));
        let mut file = std::fs::File::create(folder.path("map")).unwrap();
        file.write_all(&bytes).unwrap();
        file.set_len((2 * EXTENSION + row_bytes).next_multiple_of(2880) as u64).unwrap();
        assert!(MapFile::open(folder.path("map")).unwrap().grid() == &grid);
    });
}

#[test]
fn a_map_goes_out_and_in_without_a_copy() {
    capped(|folder| {
        let healpix = Grid::healpix(1024, glesp::HealpixOrder::Nested).unwrap();
        for grid in [Grid::gauss(GridKind::N, 3072, 4096, 0).unwrap(), healpix] {
            let mut map = glesp::Map::<f64>::zeros(&grid).unwrap().into_values();
            let mut ballast = Vec::new();
            while let Ok(block) = glesp::memory::zeroed::<u8>(20 << 20, "ballast") {
                ballast.push(block);
            }
            // Leaves 20 to 40 MB free, where a copy of the map in float32 would take 50.
            ballast.pop().unwrap();
            map.fill(7.0);
            let (path, plain) = (folder.path("map"), Metadata::default());
            write_map_slices(&path, &grid, glesp::Fields::temperature(&map[..]), &plain).unwrap();
            map.fill(0.0);
            let mut file = MapFile::open(&path).unwrap();
            file.read_into(glesp::Fields::temperature(&mut map[..])).unwrap();
            assert!(map.iter().all(|&value| value == 7.0));
        }
    });
}
