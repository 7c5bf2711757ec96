//! The tools against files that GLESP, HEALPix, CAMB and CLASS wrote.

use super::support::{assert_close, parts};
use crate::common::program::{Folder, Outcome};
use crate::common::tool;
use glesp::ops::harmonic::spectra::{dl_factor, power_spectra};
use glesp::{Fields, SpectrumKind};
use std::process::Command;

#[test]
fn the_originals_map_comes_out_byte_for_byte() {
    let Some(folder) = Folder::with_data(&["glesp/alm.fit", "glesp/map.fit"]) else { return };
    const EQUATOR_X: usize = 2 * 2880 + 4 * 50;
    let mut expected = folder.bytes("map.fit");
    expected[EQUATOR_X..][..4].fill(0);
    for start in ["polmap -a alm.fit -t", "cl2map -falm alm.fit -o"] {
        let outcome = folder.run(&format!("{start} out -lmin 1 -lmax 10 -nx 101 -np 202"));
        assert_eq!((&*outcome.stdout, &*outcome.stderr), ("", ""));
        assert!(folder.bytes("out") == expected, "{start}");
    }
}

#[test]
fn the_originals_map_gives_its_coefficients() {
    let Some(folder) = Folder::with_data(&["glesp/alm.fit", "glesp/map.fit"]) else { return };
    folder.run("cl2map -map map.fit -lmax 10 -ao found");
    folder.run("difalm alm.fit -lmin 1 -lmax 10 -o expected");
    folder.assert_same_alm("found", "expected", 1e-7);
    folder.run("difalm alm.fit -o copy");
    assert!(folder.bytes("copy") == folder.bytes("alm.fit"));
}

#[test]
fn healpix_coefficients_go_to_maps_and_back() {
    let Some(folder) = Folder::with_data(&["healpix/alm.fits"]) else { return };
    let original = folder.alm("alm.fits");
    for grid in ["-gr n", "-gr a", "-gr s", "-nx 257 -np 513"] {
        folder.run(&format!("polmap -a alm.fits -o maps -double {grid}"));
        folder.run("polalm -map maps -lmax 256 -ao back -double");
        let back = folder.alm("back");
        // E and B are held to the peak of E, which is far below that of T.
        for part in [
            |all: &Fields<_>| Fields { pol: None, ..all.clone() },
            |all: &Fields<_>| Fields { t: None, ..all.clone() },
        ] {
            assert_close(&parts(&part(&back)), &parts(&part(&original)), 1e-11);
        }
    }
    assert_eq!(folder.metadata("back").unit, folder.metadata("alm.fits").unit);
}

#[test]
fn healpix_coefficients_give_the_healpix_map() {
    let Some(folder) = Folder::with_data(&["healpix/alm.fits", "healpix/map.fits"]) else { return };
    folder.run("polmap -a alm.fits -o glesp -double");
    folder.run("f2map glesp -o healpix -double");
    folder.assert_same_maps("healpix", "map.fits", 1e-7);
    // The float32 pixels of map.fits limit the way back.
    folder.run("cmap map.fits -o converted -double");
    folder.assert_same_maps("converted", "glesp", 1e-7);
}

#[test]
fn wmap_spectra_are_those_of_anafast() {
    let names = ["w_iqu", "w_iqu_unseen", "mask", "w_cl_masked", "w_cl_fullsky"];
    let names = names.map(|name| format!("wmap/{name}.fits"));
    let Some(folder) = Folder::with_data(&names.each_ref().map(String::as_str)) else { return };
    for (input, reference, count) in [
        ("w_iqu.fits -mf mask.fits -o cl.txt", "w_cl_masked.fits", 6),
        ("w_iqu_unseen.fits -mf mask.fits -o cl.fits", "w_cl_masked.fits", 6),
        ("w_iqu_unseen.fits -o cl.fits", "w_cl_masked.fits", 6),
        ("w_iqu.fits -o cl.txt", "w_cl_fullsky.fits", 1),
    ] {
        let outcome = folder.run(&format!("polalm -rmmono -iter 3 -lmax 64 -map {input}"));
        let (ours, theirs) =
            (folder.spectra(input.rsplit(' ').next().unwrap()), folder.spectra(reference));
        assert!(theirs.iter().count() >= count);
        for (kind, expected) in theirs.iter() {
            assert_close(ours.get(kind).unwrap(), expected, 1e-6);
        }
        assert_eq!(outcome.stderr.contains("keeps 7602 of 12288"), input.contains("-mf"));
        assert_eq!(outcome.stderr.contains("4686 pixels of Q"), input.contains("unseen.fits -o"));
    }
}

#[test]
fn a_sky_has_the_power_of_each_kind_of_spectrum_file() {
    let files = [
        ("spectra/pixell_test_scalCls.dat", 5584.41),
        ("spectra/axiecamb_test_lensedCls.dat", 6086.8),
        ("spectra/FFP10_wdipole_lenspotentialCls.dat", 5713.9),
        ("spectra/explanatory00_cl_lensed.dat", 5726.2),
        ("spectra/base_plikHM_TTTEEE_lowl_lowE.minimum.theory_cl", 5730.42),
        ("healpix/cl.fits", 5590.75),
        ("healpix/planck2018_lcdm_cl_v3.fits", 5729.24),
    ];
    let Some(folder) = Folder::with_data(&files.map(|(name, _)| name)) else { return };
    folder.write("unit", (0..=220).map(|l| format!("{l} 1\n")).collect::<String>());
    // One seed draws the same numbers for each, so cosmic variance divides out.
    let power = |name: &str| {
        folder.run(&format!("polmap -Cl {name} -lmax 220 -seed 3 -ao alm"));
        power_spectra(&folder.alm("alm")).unwrap().get(SpectrumKind::TT).unwrap()[220]
    };
    let unit = power("unit");
    for (name, d_220) in files {
        let found = power(name.rsplit('/').next().unwrap()) / unit * dl_factor(220);
        assert_close(&[found], &[d_220], 1e-5);
    }
}

#[test]
fn healpy_and_fitsverify_accept_our_files() {
    let folder = Folder::new();
    folder.run("polmap -Cl lcdm -lmax 24 -seed 1 -ao alm.fits -o tqu.fits -u u.fits -iau -gr a");
    folder.run("polalm -map tqu.fits -ao back.fits -eo e.fits -o cl.fits -double");
    folder.run("f2map tqu.fits -cosmo -lmax 24 -o healpix.fits");
    let script = "
import healpy, numpy
def close(ours, theirs): assert abs(ours - theirs).max() < 1e-6 * abs(theirs).max()
alm = healpy.read_alm('alm.fits', hdu=(1, 2, 3)).astype(complex)
back = healpy.read_alm('back.fits', hdu=(1, 2, 3))
close(back[0], alm[0]), close(back[1:], alm[1:]), close(healpy.read_alm('e.fits'), alm[1])
for ours, theirs in zip(healpy.read_map('healpix.fits', field=None), healpy.alm2map(alm, 16), strict=True):
    close(ours, theirs)
for ours, theirs in zip(healpy.read_cl('cl.fits'), healpy.alm2cl(back)[[0, 1, 2, 3, 5, 4]], strict=True):
    close(ours, theirs)
";
    folder.python(script);
    let Some(_) = tool("fitsverify") else { return };
    for name in ["alm", "tqu", "u", "back", "e", "cl", "healpix"] {
        let path = folder.path(&format!("{name}.fits"));
        Outcome::of(Command::new("fitsverify").arg("-e").arg(path)).succeeded();
    }
}
