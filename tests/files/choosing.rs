//! Which columns, extensions and cards of a FITS file are taken, and what is said about it.

use super::support::*;
use crate::common::program::Folder;
use glesp::io::*;
use glesp::sky::UNSEEN;
use glesp::{Fields, Grid, HealpixOrder, Map, Result};
use std::path::Path;

fn sky() -> Fields<Map> {
    sample_maps(&Grid::healpix(4, HealpixOrder::Ring).unwrap())
}

fn chosen(path: &Path, extension: &str, columns: &str) -> Result<Fields<Map>> {
    MapFile::open_with(path, &Choice::new(Some(extension), Some(columns)))?.read()
}

#[test]
fn stokes_parameters_are_found_by_name_and_the_rest_is_told() {
    for (name, note) in [
        ("columns_smica.fits", "and not 1 (I_STOKES_INP)"),
        ("columns_wmap.fits", "and not 4 (N_OBS)"),
        ("columns_commander.fits", "column 3 (Q_FULL_ML) as Q"),
        ("columns_numbered.fits", "going by position"),
        ("as_image.fits", "going by position"),
        ("columns_joined.fits", ""),
        ("heap_even.fits", ""),
        ("heap_uneven.fits", ""),
        ("apart.fits", ""),
        ("padded.gz", ""),
        ("iau_0.fits", ""),
        ("iau_1.fits", ""),
    ] {
        let path = foreign!(name);
        assert!(noted(note, || read_maps(&path)).0 == sky(), "{name}");
    }
}

#[test]
fn other_quantities_are_not_taken_for_polarization() {
    for (name, note) in [
        ("columns_dust.fits", "(TAU353) as T"),
        ("columns_grains.fits", "not 2 (Q_PAH), 3 (U_MIN)"),
        ("columns_bands.fits", "(F100) as T"),
        ("columns_modes.fits", "not 2 (E_MODE)"),
        ("columns_hits_first.fits", "(CMB) as T"),
        ("unordered.fits", "RING is assumed"),
        ("among_others.fits", ""),
        ("nested_0.fits", ""),
        ("nested_1.fits", ""),
    ] {
        let path = foreign!(name);
        assert!(noted(note, || read_maps(&path)).0 == temperature(sky()), "{name}");
    }
    refusal(read_maps::<f64>(foreign!("complex.fits")), "1 (TEMPERATURE) cannot be read");
}

#[test]
fn clean_files_give_no_note() {
    for name in ["healpix_ring.fits", "healpix_partial.fits", "healpix_nested2.fits"] {
        let path = foreign!(name);
        noted("", || read_maps::<f32>(&path));
        noted("", || MapFile::open_mask(&path, &Choice::default()));
    }
    for name in ["glesp/map.fit", "healpix/map.fits", "wmap/w_iqu_unseen.fits", "wmap/mask.fits"] {
        let path = real!(name);
        noted("", || read_maps::<f32>(&path));
    }
    for path in [real!("glesp/alm.fit"), real!("healpix/alm.fits"), foreign!("alm_healpy.fits")] {
        noted("", || read_coefficients(&path));
    }
    for name in ["pixel_window_n0128.fits", "gaussbeam_10arcmin_lmax512_pol.fits"] {
        let path = real!(&format!("healpix/{name}"));
        noted("", || read_window(&path));
    }
    let tables = ["healpix/cl.fits", "healpix/cl_out.fits", "wmap/w_cl_fullsky.fits"];
    let mut paths: Vec<_> =
        real!("spectra").read_dir().unwrap().map(|e| e.unwrap().path()).collect();
    paths.extend(tables.into_iter().filter_map(crate::common::data));
    for path in paths {
        noted("", || read_spectra(&path, &SpectrumOptions::default()));
    }
}

#[test]
fn the_user_chooses_by_name_or_number_and_is_told_nothing() {
    let (halves, smica) = (foreign!("halves.fits"), foreign!("columns_smica.fits"));
    noted("extension 1 (HALF1), and not 2 (HALF2)", || read_maps::<f64>(&halves));
    for extension in ["half2", "2"] {
        assert!(noted("", || chosen(&halves, extension, "")) == temperature(sky()));
    }
    assert!(noted("", || chosen(&smica, "", "i_stokes, 6,U_STOKES")) == sky());
    assert!(noted("", || chosen(&smica, "1", "6,7")) == Fields { t: None, ..sky() });
    assert!(chosen(&foreign!("apart.fits"), "T,2,1", "").unwrap() == sky());
    refusal(chosen(&halves, "3", ""), "its extensions are 1 (HALF1), 2 (HALF2)");
    refusal(chosen(&smica, "", "TAU"), "no column 'TAU': its columns are 1 (I_STOKES_INP)");
    refusal(chosen(&smica, "", "5,5"), "chosen twice");
    refusal(chosen(&foreign!("healpix_partial.fits"), "", "1"), "1 (PIXEL) holds no value");
    refusal(chosen(&foreign!("among_others.fits"), "BEAMTF", ""), "not a map");

    let second = Choice::new(Some("2"), None);
    let mut file = CoefficientFile::open_with(foreign!("alm_healpy.fits"), &second).unwrap();
    assert_eq!(file.read(6).unwrap().t, sample_coefficients(6).pol.map(|[e, _]| e));
}

#[test]
fn a_mask_is_one_column() {
    let kept = |path: &Path, column| {
        let mask = MapFile::open_mask(path, &Choice::new(None, column))?.read::<f64>()?;
        Ok(mask.t.unwrap().values().iter().sum::<f64>())
    };
    let (smica, wmap) = (foreign!("columns_smica.fits"), foreign!("columns_empty_mask.fits"));
    assert_eq!(noted("4 (TMASK) as the mask", || kept(&smica, None)), 183.0);
    refusal(kept(&wmap, None), "keeps no pixel, but there is also 2 (N_OBS)");
    assert_eq!(kept(&wmap, Some("N_OBS")), Ok(183.0));
}

#[test]
fn a_frame_is_known_under_any_card_or_else_told() {
    for (name, frame, note) in [
        ("wmap", "Galactic", ""),
        ("fermi", "C", ""),
        ("radesys", "C", ""),
        ("both", "G", ""),
        ("long", "E", ""),
        ("old", "FK4", "COORDSYS = 'FK4', is not known"),
    ] {
        let path = foreign!(format!("frame_{name}.fits"));
        assert_eq!(noted(note, || read_maps::<f64>(&path)).1.frame.unwrap(), frame);
    }
}

#[test]
fn inputs_are_compared_by_meaning() {
    let input = |unit: &str, frame: &str| {
        metadata(|m| (m.unit, m.frame) = (Some(unit.into()), Some(frame.into())))
    };
    for (other, note) in [
        (input("muK, thermodynamic", "GALACTIC"), ""),
        (input("Kcmb", "G"), "(1 uK_CMB is 1e-6 Kcmb)"),
        (input("uK_RJ", "G"), "a is in uK_CMB, and b in uK_RJ;"),
        (input("uK", "ICRS"), "that of a is galactic, and that of b is equatorial"),
    ] {
        noted(note, || {
            note_differences([("a", &input("uK_CMB", "G")), ("b", &other)]);
            Ok(())
        });
    }
    assert_eq!(exponent_between("MJy/sr", "mJy sr-1"), Some(9));
    assert_eq!(exponent_between("(mK)^2", "µK²"), Some(6));
}

#[test]
fn a_scaled_mark_is_a_missing_pixel() {
    for (name, value, note) in [
        ("mark_negated.fits", UNSEEN, "read as missing"),
        ("mark_scaled.fits", UNSEEN, "-1.6375e24"),
        ("mark_calibrated.fits", UNSEEN * 0.37, "may be marks"),
        ("column_density.fits", 1.6375e21, ""),
    ] {
        let path = foreign!(name);
        assert_eq!(noted(note, || read_maps::<f64>(&path)).0.t.unwrap().values()[4], value);
    }
}

#[test]
fn what_float32_loses_is_told() {
    let folder = Folder::new();
    let path = folder.path("map");
    let scaled = |factors: [f64; 3]| {
        let mut maps = sky();
        for (map, factor) in maps.iter_mut().zip(factors) {
            map.values_mut().iter_mut().for_each(|value| *value *= factor);
        }
        maps
    };
    let single = Metadata::default();
    noted("-double", || write_maps(&path, &scaled([1e-50; 3]), &single));
    noted("1.0e-45 at most", || write_maps(&path, &scaled([1.0, 1e-50, 0.0]), &single));
    noted("", || write_maps(&path, &scaled([1e-30, 0.0, 0.0]), &single));
    write_maps(&path, &scaled([1e-50; 3]), &double()).unwrap();
    noted("too small for float32", || read_maps::<f32>(&path));
    write_maps(&path, &scaled([1e50; 3]), &double()).unwrap();
    refusal(read_maps::<f32>(&path), "too large for float32");
    noted("", || read_maps::<f64>(&path));
}

#[test]
fn a_polarized_file_cut_after_its_first_extension_is_told() {
    let folder = Folder::new();
    write_maps(folder.path("maps"), &sample_maps(&small_grid()), &double()).unwrap();
    write_coefficients(folder.path("alm"), &sample_coefficients(3), &double()).unwrap();
    for name in ["maps", "alm"] {
        noted("", || probe(folder.path(name)));
        folder.write("cut", &folder.bytes(name)[..3 * 2880]);
        noted("may be truncated", || probe(folder.path("cut")));
    }
}

#[test]
fn outputs_written_together_replace_all_or_none() {
    let folder = Folder::new();
    let write = |name: &str| write_atomically(folder.path(name), |sink| sink.write_all(b"new"));
    let many = || (0..40).try_for_each(|number| write(&number.to_string()));
    folder.write("0", "old");
    refusal(write_together(|| write_together(many).and_then(|()| write("no/folder"))), "no/folder");
    assert_eq!((folder.text("0"), folder.root().read_dir().unwrap().count()), ("old".into(), 1));
    write_together(|| many().map(|()| assert_eq!(folder.text("0"), "old"))).unwrap();
    assert_eq!((folder.text("0"), folder.root().read_dir().unwrap().count()), ("new".into(), 40));
}
