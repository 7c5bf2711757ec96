//! The accuracy study, and its measures.

use super::support::{Decoded, grid, map_of};
use crate::common::program::Folder;
use glesp::ops::accuracy::{FieldErrors, MapErrors, Pixelization};
use glesp::{Alm, Complex64};

/// The number in a column of the row that starts with `row`.
#[track_caller]
fn cell(table: &str, row: &str, column: &str) -> f64 {
    let words = |line: &str| line.split_whitespace().map(String::from).collect::<Vec<_>>();
    let header = words(table.lines().find_map(|line| line.strip_prefix("# lmax")).unwrap());
    let found = table.lines().map(words).find(|line| line.starts_with(&words(row))).expect(row);
    found[1 + header.iter().position(|name| name == column).unwrap()].parse().unwrap()
}

#[test]
fn the_measures_follow_their_definitions() {
    let (mut sent, mut wrong) = (Alm::zeros(1).unwrap(), Alm::zeros(1).unwrap());
    sent.values_mut().copy_from_slice(&[1.0.into(), 2.0.into(), Complex64::new(1.0, -4.0)]);
    wrong.values_mut().copy_from_slice(&[0.0.into(), 1.0.into(), Complex64::new(2.0, 1.0)]);
    let errors = FieldErrors::new(&sent, &wrong).unwrap();
    let (real, imaginary) = (errors.real, errors.imaginary);
    assert_eq!(
        [real.absolute, real.relative, real.worst_relative],
        [(5.0_f64 / 3.0).sqrt(), 0.5, 2.0]
    );
    assert_eq!([imaginary.absolute, imaginary.relative], [1.0, 0.25]);
    // 3 C_1 goes from 4 + 2 (1 + 16) to 9 + 2 (9 + 9).
    assert!((errors.spectrum[1] - 7.0 / 38.0).abs() < 1e-15 && errors.spectrum[0] == 0.0);
    assert!((errors.share_of_order(0) - 1.0 / 11.0).abs() < 1e-15);
    assert_eq!(errors.share_of_order(2), 0.0);

    let share =
        |value: fn(f64, f64) -> f64| MapErrors::new(&map_of(&grid(), value)).unwrap().polar_share;
    assert!((share(|_, _| 3.0) - 0.01).abs() < 0.001);
    assert_eq!(share(|latitude, _| f64::from(latitude < -85.0)), 1.0);
}

#[test]
fn all_grids_have_about_as_many_pixels() {
    for nside in [32, 1024] {
        for kind in Pixelization::ALL {
            let excess =
                kind.grid(nside).unwrap().npix() as f64 / (12 * nside * nside) as f64 - 1.0;
            assert!((0.0..1.0 / nside as f64).contains(&excess), "{kind}: {excess}");
        }
    }
}

#[test]
fn the_small_run_tells_the_methods_apart_and_draws_its_figures() {
    let folder = Folder::new();
    let table = folder.run("accuracy -lmax 32 -o out/figures").stdout;
    assert_eq!(table.lines().filter(|line| !line.starts_with('#')).count(), 21);
    for (row, range) in [
        ("N 0", 0.0..1e-13),
        ("S exact", 0.0..1e-13),
        ("A exact", 0.0..1e-13),
        ("A 0", 1e-12..1e-3),
        ("HEALPix 0", 1e-4..1.0),
        ("HEALPix 4", 1e-11..1e-7),
    ] {
        for field in ["T", "E"] {
            let size = if field == "T" { 10.0 } else { 0.1 };
            let error = cell(&table, &format!("32 {row} {field}"), "abs_re") / size;
            assert!(range.contains(&error), "{row} {field}: {error}\n{table}");
        }
    }
    assert!(cell(&table, "32 HEALPix 0 T", "m=0") > 0.9);
    assert!(cell(&table, "32 HEALPix 0 E", "m=2") > 0.5);
    assert!(cell(&table, "32 HEALPix 4 T", "to_alm") > 0.0);
    for name in ["grids", "maps-32", "amplitudes-32", "spectra-32", "profiles-32"] {
        let picture = Decoded::read(&folder, &format!("out/figures/{name}.png"));
        let coloured = |&point: &[usize; 2]| picture.colour(point)[0] != picture.colour(point)[2];
        assert!(picture.points().filter(coloured).count() > 5000, "{name}");
    }
}

#[test]
fn the_errors_on_healpix_are_those_of_healpy() {
    let folder = Folder::new();
    folder.run("polmap -Cl lcdm -lmax 24 -seed 5 -double -ao alm.fits");
    let table = folder.run("accuracy -a alm.fits -nside 16 -double -nofig").stdout;
    let Some(theirs) = folder.python(
        "import healpy as hp, numpy as np
alm = np.array(hp.read_alm('alm.fits', (1, 2, 3)))
for steps in (0, 4):
    back = hp.map2alm(hp.alm2map(alm, 16), lmax=24, iter=steps)
    for a, b in zip(alm, back):
        change = hp.alm2cl(b)[2:] / hp.alm2cl(a)[2:] - 1
        print(steps, np.sqrt(np.mean((b - a).real ** 2)), abs(change).max())",
    ) else {
        return;
    };
    assert_eq!(theirs.rows().len(), 6);
    for (row, field) in theirs.rows().iter().zip(["T", "E", "B"].iter().cycle()) {
        for (column, expected) in [("abs_re", row[1]), ("dCl/Cl", row[2])] {
            let ours = cell(&table, &format!("24 HEALPix {} {field}", row[0]), column);
            assert!((ours / expected - 1.0).abs() < 1e-5, "{row:?} {field} {column}: {ours}");
        }
    }
}

#[test]
fn a_users_spectrum_is_studied_through_float32_maps() {
    let folder = Folder::new();
    folder.write("flat", (0..=12).map(|l| format!("{l} 1\n")).collect::<String>());
    let table = folder.run("accuracy -Cl flat -single").stdout;
    assert_eq!(table.lines().filter(|line| !line.starts_with('#')).count(), 7);
    assert!((1e-9..1e-7).contains(&cell(&table, "12 N 0 T", "abs_re")));
    assert!(folder.path("accuracy/maps-12.png").exists());
    folder.refuses("accuracy -Cl flat -lmax 20", "flat");
}

#[test]
fn impossible_studies_are_refused() {
    let folder = Folder::new();
    folder.refuses("accuracy -lmax 1", "lmax is 1");
    folder.refuses("accuracy -lmax 32 -nside 4", "nside 4");
    folder.refuses("accuracy -lmax 32 -nside 0", "nside");
    folder.refuses("accuracy -nside 8", "-lmax");
    folder.refuses("accuracy -a absent", "absent");
    folder.refuses("accuracy -ny -1", "-ny");
}
