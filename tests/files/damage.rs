//! Truncated and corrupt files give an error, never a crash.

use super::spectra::sample_spectra;
use super::support::*;
use crate::common::program::Folder;
use glesp::io::*;
use glesp::{ErrorKind, Grid, HealpixOrder, Result};
use std::path::Path;

const BLOCK: usize = 2880;

/// Reads a file as what it says it is.
pub fn read_any(path: &Path) -> Result<()> {
    match probe(path)? {
        Content::Maps { .. } => read_maps::<f32>(path).map(drop),
        Content::Coefficients { .. } => read_coefficients(path).map(drop),
        Content::Image { .. } => read_image(path).map(drop),
        _ => read_spectra(path, &SpectrumOptions::default()).map(drop),
    }
}

/// A small file of each kind, with one table or image.
pub fn samples(folder: &Folder) -> [Vec<u8>; 5] {
    let (path, plain) = (folder.path("sample.fits"), &Metadata::default());
    let bytes = |written: Result<()>| written.map(|()| folder.bytes("sample.fits")).unwrap();
    let healpix = Grid::healpix(2, HealpixOrder::Ring).unwrap();
    let image = Image { width: 2, height: 2, values: vec![1.0; 4], cards: Vec::new() };
    [
        bytes(write_maps(&path, &temperature(sample_maps(&small_grid())), plain)),
        bytes(write_maps(&path, &sample_maps(&healpix), plain)),
        bytes(write_coefficients(&path, &temperature(sample_coefficients(4)), plain)),
        bytes(write_spectra(&path, &sample_spectra(), None)),
        bytes(write_image(&path, &image, Precision::Single)),
    ]
}

#[test]
fn a_file_cut_anywhere_is_an_error() {
    let folder = Folder::new();
    for bytes in samples(&folder) {
        let edges = (BLOCK..=bytes.len()).step_by(BLOCK).flat_map(|end| [end - 1, end, end + 1]);
        for length in (0..bytes.len()).step_by(97).chain(edges).filter(|&n| n < bytes.len()) {
            folder.write("cut", &bytes[..length]);
            assert_eq!(refusal(read_any(&folder.path("cut")), "cut: ").kind(), ErrorKind::Format);
        }
    }
}

#[test]
fn three_extensions_cut_past_the_first_do_not_pass_for_temperature() {
    let folder = Folder::new();
    write_maps(folder.path("maps"), &sample_maps(&small_grid()), &double()).unwrap();
    write_coefficients(folder.path("alm"), &sample_coefficients(3), &double()).unwrap();
    for bytes in [folder.bytes("maps"), folder.bytes("alm")] {
        assert_eq!(bytes.len(), 7 * BLOCK);
        for length in (3 * BLOCK..bytes.len()).step_by(BLOCK / 2).skip(1) {
            folder.write("cut", &bytes[..length]);
            refusal(read_any(&folder.path("cut")), "truncated");
        }
    }
}

#[test]
fn damaged_gzip_is_an_error() {
    let folder = Folder::new();
    write_maps(folder.path("map.gz"), &sample_maps(&small_grid()), &double()).unwrap();
    let bytes = folder.bytes("map.gz");
    // The first ten bytes are gzip's header, which no checksum covers.
    for place in (10..bytes.len()).step_by(7).chain([bytes.len() - 1]) {
        let mut changed = bytes.clone();
        changed[place] ^= 0xff;
        for damaged in [&changed, &bytes[..place]] {
            folder.write("damaged", damaged);
            refusal(read_maps::<f64>(folder.path("damaged")), "damaged: ");
        }
    }
}

#[test]
fn no_value_of_any_card_crashes_a_reader() {
    let long = |text: &str| text.repeat(70);
    let values = ["", "0", "-1", "1000", "4294967297", "99999999999999999999", "1E999", "T", "("];
    let texts = ["''", "'0E'", "'1PE(9)'", "'9999999999999999999D'", "'TABLE'", "'IMAGE'"];
    let mut values: Vec<String> = values.into_iter().chain(texts).map(Into::into).collect();
    values.extend([long("'"), long("9"), format!("'{}", &long("A")[1..])]);

    let (folder, mut refused) = (Folder::new(), 0);
    for bytes in samples(&folder) {
        for start in (0..bytes.len()).step_by(80).filter(|&start| bytes[start + 8] == b'=') {
            for value in &values {
                let mut changed = bytes.clone();
                changed[start + 10..start + 80].copy_from_slice(format!("{value:<70}").as_bytes());
                folder.write("changed", changed);
                if let Err(error) = read_any(&folder.path("changed")) {
                    assert_eq!(error.kind(), ErrorKind::Format, "{error}");
                    refused += 1;
                }
            }
        }
    }
    assert!(refused > 1000, "{refused}");
}
