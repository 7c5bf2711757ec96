//! The files that write-files.sh had a release write, for each version of the formats.

use crate::common::program::{Folder, rows};
use crate::common::root;
use glesp::geometry::angle::AngleUnit;
use glesp::io::{self, Convention, Field, Precision, SpectrumForm, SpectrumOptions, TextMap};
use glesp::{Alm, Complex64, Fields, Grid, GridKind, HealpixOrder, Map, Order, Plan, SpectrumKind};
use std::f64::consts::PI;
use std::path::PathBuf;

const FORMATS: [&str; 1] = ["format-1"];

fn each(name: &str) -> impl Iterator<Item = PathBuf> {
    FORMATS.into_iter().map(move |format| root("tests/promises").join(format).join(name))
}

fn sky() -> Fields<Alm> {
    Fields::all((2, 1, 1.5, -0.5), (2, 0, 2.0, 0.0), (3, 2, 0.25, 1.0)).map(|(l, m, re, im)| {
        let mut alm = Alm::zeros(3).unwrap();
        alm[(l, m)] = Complex64::new(re, im);
        alm
    })
}

fn maps_on(grid: &Grid) -> Fields<Map<f64>> {
    Plan::new(grid, 3, Order::Glesp, 1).unwrap().to_maps(&sky()).unwrap()
}

fn usual_grid() -> Grid {
    Grid::gauss(GridKind::N, 7, 14, 0).unwrap()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < tolerance);
    assert!(found.len() == expected.len() && is_close, "{found:?}, not {expected:?}");
}

#[test]
fn maps() {
    for (name, grid, precision, convention) in [
        ("tqu.fit", usual_grid(), Precision::Single, Convention::Cosmo),
        (
            "tqu-a-double-iau.fit.gz",
            Grid::gauss(GridKind::A, 9, 18, 0).unwrap(),
            Precision::Double,
            Convention::Iau,
        ),
        (
            "healpix.fits",
            Grid::healpix(2, HealpixOrder::Ring).unwrap(),
            Precision::Single,
            Convention::Cosmo,
        ),
    ] {
        for path in each(name) {
            let ((maps, metadata), notes) =
                glesp::notes::collect(|| io::read_maps::<f64>(&path).unwrap());
            assert_eq!((metadata.precision, metadata.convention), (precision, Some(convention)));
            assert!(
                maps.iter().count() == 3 && maps.iter().all(|map| map.grid() == &grid),
                "{name}"
            );
            assert_eq!(notes, [""; 0], "{name}");
            for (found, expected) in maps.iter().zip(maps_on(&grid).iter()) {
                assert_close(
                    found.values(),
                    expected.values(),
                    if precision == Precision::Double { 1e-14 } else { 3e-7 },
                );
            }
        }
    }
}

#[test]
fn a_file_for_each_map() {
    let names = [("t.fit", None), ("q.fit", Some(Field::Q)), ("u.fit", Some(Field::U))];
    for ((name, field), expected) in maps_on(&usual_grid()).as_ref().named(names) {
        for path in each(name) {
            let (maps, metadata) = io::read_maps::<f64>(path).unwrap();
            assert_eq!(metadata.field, field);
            assert_close(maps.t.unwrap().values(), expected.values(), 1e-7);
        }
    }
}

#[test]
fn a_map_as_text() {
    for path in each("tqu.txt") {
        let (text, grid) = (TextMap::read(path, AngleUnit::Radians).unwrap(), usual_grid());
        let mut maps = text.fields().map(|()| vec![f64::NAN; grid.npix()]);
        text.put_on(&grid, maps.as_mut().map(Vec::as_mut_slice)).unwrap();
        assert_eq!(maps.iter().count(), 3);
        for (found, expected) in maps.iter().zip(maps_on(&grid).iter()) {
            assert_close(found, expected.values(), 1e-7);
        }
    }
}

#[test]
fn coefficients() {
    let temperature = Fields { pol: None, ..sky() };
    for (name, expected) in
        [("teb.fit", sky()), ("alm-t.fit", temperature.clone()), ("alm-t.txt", temperature)]
    {
        each(name)
            .for_each(|path| assert!(io::read_coefficients(path).unwrap().0 == expected, "{name}"));
    }
    for path in each("unit-frame.fit") {
        let (alm, metadata) = io::read_coefficients(path).unwrap();
        assert_eq!((metadata.unit.as_deref(), metadata.frame.as_deref()), (Some("uK"), Some("C")));
        assert!(alm.t.unwrap().values()[3..].iter().all(|value| value.re != 0.0));
    }
}

#[test]
fn spectra() {
    let mut expected = [[0.0; 4]; 6];
    (expected[0][2], expected[1][2], expected[2][3]) = (1.0, 0.8, 2.125 / 7.0);
    for path in each("cl.txt").chain(each("cl.fits")) {
        let (spectra, _) =
            io::read_spectra(path, &SpectrumOptions::assuming(SpectrumForm::Cl)).unwrap();
        for (kind, expected) in SpectrumKind::ALL.into_iter().zip(expected) {
            assert_close(spectra.get(kind).unwrap(), &expected, 1e-6);
        }
    }
    for path in each("dl.txt") {
        let folder = Folder::new();
        let mut command = folder.command("spectrum -Dl -t0 2.726");
        let (printed, _) = crate::common::callers::succeed(command.arg(path));
        let column: Vec<f64> = rows(&printed).iter().map(|row| row[1]).collect();
        assert_close(&column, &expected[0], 1e-6);
    }
}

#[test]
fn a_square() {
    for path in each("square.fts") {
        let image = io::read_image(path).unwrap();
        assert_eq!((image.width, image.height, image.values.len()), (15, 15, 225));
        assert!(
            ["CTYPE1", "CRVAL2", "CDELT1", "RADESYS"].iter().all(|key| image.card(key).is_some())
        );
        // Each pixel is the nearest of the map, whose peak is that of 2 Re a_21 Y_21.
        let (map, peak) = (maps_on(&usual_grid()).t.unwrap(), (2.5 * 15.0 / (8.0 * PI)).sqrt());
        let is_of_the_map = |value: &f64| map.values().iter().any(|own| (own - value).abs() < 1e-7);
        assert!(image.values.iter().all(is_of_the_map));
        assert!(image.values.iter().any(|value| value.abs() > peak / 2.0));
    }
}
