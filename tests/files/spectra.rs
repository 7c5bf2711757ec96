//! Files of power spectra.

use super::support::*;
use crate::common::program::Folder;
use glesp::SpectrumKind::{self, BB, EE, TE, TT};
use glesp::io::*;
use glesp::{Result, Spectra};
use std::f64::consts::TAU;
use std::path::Path;

/// 100 + l for TT, 200 + l for EE and so on, here and in the scripts.
pub fn sample_spectra() -> Spectra {
    let mut spectra = Spectra::new(6).unwrap();
    for (kind, start) in SpectrumKind::ALL.into_iter().zip((100..).step_by(100)) {
        let values = spectra.get_or_insert(kind).unwrap();
        values.iter_mut().zip(start..).for_each(|(value, number)| *value = number.into());
    }
    spectra
}

fn read(path: impl AsRef<Path>) -> Result<(Spectra, SpectrumInfo)> {
    read_spectra(path, &SpectrumOptions::default())
}

fn with_columns(list: &str, form: Option<SpectrumForm>) -> SpectrumOptions {
    let mut options = SpectrumOptions::default();
    (options.columns, options.form) = (Some(list.into()), form);
    options
}

#[track_caller]
fn assert_dl(spectra: &Spectra, kind: SpectrumKind, l: usize, expected: f64) {
    let found = spectra.get(kind).unwrap()[l] * (l * (l + 1)) as f64 / TAU;
    assert!((found / expected - 1.0).abs() < 1e-5, "{kind:?} at {l}: {found}, not {expected}");
}

fn kinds(spectra: &Spectra) -> Vec<SpectrumKind> {
    spectra.iter().map(|(kind, _)| kind).collect()
}

const PLANCK: &str = "spectra/base_plikHM_TTTEEE_lowl_lowE.minimum.theory_cl";

#[test]
fn each_real_theory_file_gives_its_first_peak_whatever_the_flag() {
    for (name, format, peak) in [
        ("spectra/pixell_test_scalCls.dat", "CAMB", 5584.41),
        ("spectra/axiecamb_test_lensedCls.dat", "CAMB", 6086.8),
        ("spectra/FFP10_wdipole_lenspotentialCls.dat", "CAMB", 5713.9),
        ("spectra/explanatory00_cl_lensed.dat", "CLASS", 5726.2),
        (PLANCK, "Planck", 5730.42),
        ("healpix/cl.fits", "FITS", 5590.75),
        ("healpix/planck2018_lcdm_cl_v3.fits", "FITS", 5729.24),
    ] {
        let (spectra, info) = read(real!(name)).unwrap();
        assert_dl(&spectra, TT, 220, peak);
        assert_eq!((info.format, info.map_unit(), info.gaps), (format, Some("uK"), 0), "{name}");
        for form in [SpectrumForm::Cl, SpectrumForm::Dl] {
            let (same, _) = read_spectra(real!(name), &SpectrumOptions::assuming(form)).unwrap();
            assert!(same == spectra, "{name}");
        }
    }
}

#[test]
fn polarization_columns_are_not_swapped() {
    let class = 2.7255e6f64.powi(2);
    for (name, [ee, bb, te]) in [
        ("spectra/axiecamb_test_lensedCls.dat", [0.028995, 0.34557e-6, 2.6298]),
        ("spectra/explanatory00_cl_lensed.dat", [4.176086e-15, 2.323324e-19, 3.515761e-13]),
        (PLANCK, [0.030894, 0.181852e-5, 2.61914]),
    ] {
        let (spectra, info) = read(real!(name)).unwrap();
        let scale = if info.format == "CLASS" { class } else { 1.0 };
        for (kind, expected) in [(EE, ee), (BB, bb), (TE, te)] {
            assert_dl(&spectra, kind, 2, scale * expected);
        }
    }
    let (scalar, _) = read(real!("spectra/pixell_test_scalCls.dat")).unwrap();
    assert_eq!(kinds(&scalar), [TT, EE, TE]);
    assert_dl(&scalar, TE, 2, 3.36652);
    assert_dl(&read(real!("spectra/FFP10_wdipole_lenspotentialCls.dat")).unwrap().0, TT, 1, 1003.9);
}

#[test]
fn anafasts_files_have_their_known_values() {
    let (spectra, _) = read(real!("healpix/cl_out.fits")).unwrap();
    assert_eq!(kinds(&spectra), SpectrumKind::ALL);
    let quadrupoles = [TT, EE, TE].map(|kind| spectra.get(kind).unwrap()[2]);
    assert_eq!(quadrupoles, [1920.8811, 0.15580678, 13.119236]);
    let (spectra, info) = read(real!("wmap/w_cl_fullsky.fits")).unwrap();
    assert_eq!((spectra.get(TT).unwrap()[2], info.unit), (9.6208649e-3, None));
    assert_eq!(kinds(&read(real!("wmap/w_cl_masked.fits")).unwrap().0), SpectrumKind::ALL);
}

#[test]
fn six_distinct_spectra_come_back_by_name_from_any_table() {
    for form in ["healpy", "named", "named_ascii", "repeated"] {
        let (spectra, _) = read(foreign!(format!("cl_{form}.fits"))).unwrap();
        for (kind, expected) in sample_spectra().iter() {
            assert_eq!(spectra.get(kind).unwrap()[2..], expected[2..], "{form} {kind:?}");
        }
    }
}

#[test]
fn other_columns_of_a_fits_table_are_not_taken_for_spectra() {
    assert_eq!(kinds(&read(foreign!("cl_lensing.fits")).unwrap().0), [TT, EE]);
    let (measured, _) = read(foreign!("cl_measured.fits")).unwrap();
    assert_eq!(kinds(&measured), [EE]);
    assert!((measured.get(EE).unwrap()[3] - 203.0).abs() < 1e-12);
    let (named, _) =
        read_spectra(foreign!("cl_unnamed.fits"), &with_columns("l,EE,TT", None)).unwrap();
    assert_eq!(named.get(TT), sample_spectra().get(TT));
}

#[test]
fn a_fits_table_of_other_names_may_be_called_d_l() {
    let options = SpectrumOptions::assuming(SpectrumForm::Dl);
    assert_dl(&read_spectra(foreign!("cl_named.fits"), &options).unwrap().0, TT, 3, 103.0);
}

#[test]
fn cambs_file_names_identify_files_without_a_header() {
    let folder = Folder::new();
    for (name, te) in [("scal", 3), ("tot", 4), ("lensed", 4), ("lenspotential", 4), ("tens", 4)] {
        let name = format!("run_{name}Cls.dat");
        folder.write(&name, "2 1 2 3 4\n");
        assert_dl(&read(folder.path(&name)).unwrap().0, TE, 2, te.into());
    }
}

#[test]
fn class_in_cambs_format_is_not_scaled_again() {
    let folder = Folder::new();
    let title = "# total [l(l+1)/2pi] C_l's (units: [microK]^2)";
    folder.write("cl.dat", format!("{title}\n#\n# 1:l 2:TT 3:EE 4:BB 5:TE\n2 1 2 3 4\n"));
    assert_dl(&read(folder.path("cl.dat")).unwrap().0, TE, 2, 4.0);
}

#[test]
fn what_is_ambiguous_names_the_flag_that_settles_it() {
    let folder = Folder::new();
    let path = folder.path("sky.dat");
    folder.write("sky.dat", "2 1 2 3 4\n");
    refusal(read(&path), "-cols");
    refusal(read_spectra(&path, &with_columns("l,TT", None)), "-Cl or with -Dl");
    refusal(read_spectra(&path, &with_columns("l,TT,TT", None)), "once");
    let options = with_columns("l,TT,-,BB", Some(SpectrumForm::Dl));
    assert_dl(&read_spectra(&path, &options).unwrap().0, BB, 2, 3.0);

    for text in ["2 7\n", "# l TT EE\n2 7 1\n"] {
        folder.write("sky.dat", text);
        refusal(read(&path), "-Cl or with -Dl");
    }
    for text in ["# l D_l\n2 7\n", "# D_l in uK^2\nell,EE,TT\n2,1,7\n"] {
        folder.write("sky.dat", text);
        assert_dl(&read(&path).unwrap().0, TT, 2, 7.0);
    }
}

#[test]
fn rows_are_placed_by_l() {
    let folder = Folder::new();
    let read = |text: &str| {
        folder.write("cl", text);
        read_spectra(folder.path("cl"), &SpectrumOptions::assuming(SpectrumForm::Cl))
    };
    let (spectra, info) = read("4 40\n1 10\n2 20\n").unwrap();
    assert_eq!((spectra.get(TT).unwrap(), info.gaps), (&[0.0, 10.0, 20.0, 0.0, 40.0][..], 1));
    refusal(read("2 1\n2 1\n"), "line 2: l = 2 is given twice");
    refusal(read("2.5 1\n"), "line 1: l is 2.5");
    refusal(read("2 1\n3 Inf\n"), "line 2: field 2 is inf");
}
