//! healpy, astropy and fitsverify on every kind of file that we write.

use super::spectra::sample_spectra;
use super::support::*;
use crate::common::program::{Folder, Outcome};
use crate::common::{python, tool};
use glesp::io::*;
use glesp::{Grid, HealpixOrder};
use std::process::Command;

fn our_files() -> Folder {
    let folder = Folder::new();
    let (path, plain) = (|name| folder.path(name), &Metadata::default());
    let iau = &metadata(|metadata| {
        metadata.convention = Some(Convention::Iau);
        metadata.precision = Precision::Double;
        metadata.unit = Some("µK 'CMB'\nEND".into());
    });

    let alm = sample_coefficients(9);
    write_coefficients(path("alm_teb.fits"), &alm, plain).unwrap();
    write_coefficients(path("alm_double.fits.gz"), &alm, &double()).unwrap();
    write_coefficients(path("alm_t.fits"), &temperature(alm), plain).unwrap();

    let healpix = |nside, order| sample_maps(&Grid::healpix(nside, order).unwrap());
    write_maps(path("ring.fits"), &healpix(16, HealpixOrder::Ring), plain).unwrap();
    write_maps(path("iau.fits"), &healpix(16, HealpixOrder::Ring), iau).unwrap();
    write_maps(path("nested.fits"), &healpix(16, HealpixOrder::Nested), plain).unwrap();
    write_maps(path("nside3.fits"), &temperature(healpix(3, HealpixOrder::Ring)), plain).unwrap();
    write_maps(path("glesp.fits"), &sample_maps(&small_grid()), plain).unwrap();
    write_maps(path("glesp_iau.fits"), &sample_maps(&small_grid()), iau).unwrap();

    write_spectra(path("cl.fits"), &sample_spectra(), Some("uK^2")).unwrap();
    write_spectra(path("cl.txt"), &sample_spectra(), Some("uK^2")).unwrap();

    let cards = vec![
        Card::new("CDELT1", -1e-7),
        Card::new("CRVAL1", 1.0 / 3.0).with_comment(&"long\n".repeat(40)),
        Card::new("OBJECT", "'".repeat(99).as_str()),
    ];
    let image = Image { width: 3, height: 2, values: (0..12).map(f64::from).collect(), cards };
    write_image(path("image.fits"), &image, Precision::Single).unwrap();
    folder
}

#[test]
fn healpy_and_astropy_read_every_value() {
    let Some(mut python) = python() else { return };
    let folder = our_files();
    Outcome::of(python.arg(script("read_ours.py")).current_dir(folder.root())).succeeded();
}

#[test]
fn fitsverify_finds_no_error() {
    let Some(_) = tool("fitsverify") else { return };
    let folder = our_files();
    let names = std::fs::read_dir(folder.root()).unwrap().map(|entry| entry.unwrap().file_name());
    let names: Vec<_> = names.filter(|name| name != "cl.txt").collect();
    let mut command = Command::new("fitsverify");
    let report = Outcome::of(command.args(&names).current_dir(folder.root()));
    assert_eq!(report.stdout.matches(" and 0 error(s)").count(), names.len(), "{report:?}");
}
