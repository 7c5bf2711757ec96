//! Spectra, beams and coefficients under the headers that people give them.

use super::support::*;
use crate::common::program::Folder;
use glesp::SpectrumKind::{EE, TT};
use glesp::io::*;
use glesp::{Complex64, Fields, Result, Spectra};
use std::f64::consts::TAU;

fn spectra(text: &str, options: &SpectrumOptions) -> Result<Spectra> {
    let folder = Folder::new();
    folder.write("sky", text);
    Ok(read_spectra(folder.path("sky"), options)?.0)
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64, about: &str) {
    assert!((found / expected - 1.0).abs() < tolerance, "{about}: {found}, not {expected}");
}

#[test]
fn a_formula_says_what_a_column_holds() {
    let dl = 12.0 / TAU;
    for (header, weight) in [
        ("# l Cl*l(l+1)/2pi", dl),
        ("ell,ell*(ell+1)*C_ell/(2*np.pi)", dl),
        ("# l  l(l+1) C_l / 2 pi [uK^2]", dl),
        (r"# $\ell$ $\frac{\ell(\ell+1)}{2\pi}C_\ell^{TT}$", dl),
        ("# Column 2 = TT power spectrum (= l(l+1)/2pi * C_l)", dl),
        ("# l l(l+1)Cl", 12.0),
        ("# l l^2Cl/2pi", 9.0 / TAU),
        ("# l (2l+1)Cl/4pi", 3.5 / TAU),
        ("# l(l+1) C_l / (2 pi T0^2) with T0 = 2.726", dl / 2.726f64.powi(2)),
        ("# multiply by l(l+1)/2pi to get D_l\n# l Cl", 1.0),
    ] {
        let separator = if header.contains(',') { ',' } else { ' ' };
        let text = format!("{header}\n2{separator}1\n3{separator}7\n");
        let found = noted("", || spectra(&text, &SpectrumOptions::default()));
        assert_close(found.get(TT).unwrap()[3], 7.0 / weight, 1e-14, header);
    }
    for header in ["sqrt(Dl)", "log10(Cl)", "Cl*1e12"] {
        refusal(spectra(&format!("# l {header}\n2 1\n"), &SpectrumOptions::default()), "formula");
    }
}

#[test]
fn the_originals_d_l_is_stated_or_warned_of() {
    let mut options = SpectrumOptions::assuming(SpectrumForm::Dl);
    let usual = noted("T0^2 = 7.43", || spectra("2 6\n", &options));
    options.t0 = Some(2.0);
    let divided = noted("", || spectra("2 6\n", &options));
    assert_eq!([usual, divided].map(|found| found.get(TT).unwrap()[2]), [TAU, 4.0 * TAU]);
    options.t0 = Some(f64::NAN);
    refusal(spectra("2 6\n", &options), "T0 is NaN");
}

#[test]
fn rows_find_their_l() {
    let cl = SpectrumOptions::assuming(SpectrumForm::Cl);
    for (text, note) in [
        ("# row ell TT\n1 2 2.5\n2 3 3.5\n3 4 4.5\n", ""),
        ("0 2 2.5\n1 3 3.5\n2 4 4.5\n", "column 2 for l"),
        ("index,Cl\n1,0.5\n2,1.5\n3,2.5\n4,3.5\n", "l + 1"),
        ("0.5\n1.5\n2.5\n3.5\n", "taken for l = 0"),
        ("# lmin = 2\n# EE TT\n1 2.5\n1 3.5\n", "taken for l = 2"),
        (",TT,EE\n2,2.5,1\n3,3.5,1\n", ""),
        ("ell,TT,TT_err\n,uK^2,uK^2\n2,2.5,1\n3,3.5,1\n", "and not 3 (TT_err)"),
    ] {
        assert_eq!(noted(note, || spectra(text, &cl)).get(TT).unwrap()[3], 3.5, "{text}");
    }
    refusal(spectra("# D_l\n1000.5\n900.5\n", &cl), "cannot be l = 0");
    refusal(spectra("# l_low l_high TT\n2 9 1\n", &cl), "tells of bins");
    let path = foreign!("cl_julia.fits");
    assert_eq!(noted("l + 1", || read_spectra(&path, &cl)).0.get(TT).unwrap()[3], 103.0);
}

#[test]
fn columns_of_spectra_can_be_chosen() {
    let mut options = SpectrumOptions::assuming(SpectrumForm::Cl);
    for (text, columns, kind) in [
        ("# l f100 f143\n2 1 7\n", "F143", TT),
        ("2 1 7\n3 1 8\n", "3", TT),
        ("2 1 7\n3 1 8\n", "1,2,3", EE),
        ("# l TT EE\n2 1 7\n", "l,EE", EE),
    ] {
        options.choice = Choice::new(None, Some(columns));
        assert_eq!(noted("", || spectra(text, &options)).get(kind).unwrap()[2], 7.0, "{columns}");
    }
}

#[test]
fn cambs_layout_does_not_fix_the_unit() {
    let folder = Folder::new();
    for (text, unit, note) in [
        ("2 1e3 1 1 1\n", Some("uK^2"), ""),
        ("2 1e-9 0 0 0\n", None, "unit is taken as unknown"),
        ("# in K^2\n2 1e-9 0 0 0\n", Some("K^2"), ""),
    ] {
        folder.write("lensedCls.dat", text);
        let read = || read_spectra(folder.path("lensedCls.dat"), &SpectrumOptions::default());
        assert_eq!(noted(note, read).1.unit.as_deref(), unit);
    }
}

/// The four files have nearly one cosmology, and three scalings that differ by large factors.
#[test]
fn each_programs_lensing_potential_is_the_same_physical_one() {
    for name in [
        "pixell_test_scalCls.dat",
        "FFP10_wdipole_lenspotentialCls.dat",
        "explanatory00_cl_lensed.dat",
        "base_plikHM_TTTEEE_lowl_lowE.minimum.theory_cl",
    ] {
        let path = real!(&format!("spectra/{name}"));
        let potential = noted("", || read_lensing_potential(&path, &SpectrumOptions::default()));
        assert_close(potential[2] * 36.0 / TAU, 5.0e-8, 0.05, name);
        assert_close(potential[40] * 1640f64.powi(2) / TAU, 1.3e-7, 0.1, name);
    }
    let lensed = real!("spectra/axiecamb_test_lensedCls.dat");
    refusal(
        read_lensing_potential(lensed, &SpectrumOptions::default()),
        "no column of the lensing",
    );
}

#[test]
fn a_deflection_or_a_convergence_gives_the_potential() {
    let folder = Folder::new();
    for (text, expected) in [
        ("# total [l(l+1)/2pi] C_l's\n# 1:l 2:TT 3:dd\n2 1 36e-9\n", TAU * 1e-9),
        ("# l Cl_kk\n2 9e-9\n", 1e-9),
        ("# l Cl\n2 1e-9\n", 1e-9),
    ] {
        folder.write("phi", text);
        let potential = read_lensing_potential(folder.path("phi"), &SpectrumOptions::default());
        assert_close(potential.unwrap()[2], expected, 1e-14, text);
    }
}

#[test]
fn errors_of_a_beam_are_not_taken_for_polarization() {
    let folder = Folder::new();
    for (text, columns, note) in [
        ("0 1 0\n1 .5 .01\n", "", "and not 3"),
        ("0 1 0 .001\n1 .5 .01 -.002\n", "", "and not 3, 4"),
        ("# ell dBl B_ell\n0 0 1\n1 .9 .5\n", "", "and not 2 (dBl)"),
        ("# l B_l^2\n0 1\n1 .25\n", "", "root"),
        ("# l f090 f150\n0 1 1\n1 .4 .5\n", "f150", ""),
    ] {
        folder.write("beam", text);
        let read = || read_window_with(folder.path("beam"), &Choice::new(None, Some(columns)));
        assert_eq!(noted(note, read), Fields::temperature(vec![1.0, 0.5]), "{text}");
    }
    let (rimo, beside_map) = (foreign!("rimo.fits"), foreign!("among_others.fits"));
    let nominal = noted("and not 2 (BEAMWF_-1)", || read_window(&rimo));
    assert_eq!((nominal.t.as_ref().unwrap()[6], &nominal.pol), (0.4, &None));
    assert_eq!(read_window_with(&rimo, &Choice::new(Some("2"), None)), Ok(nominal));
    let beams = noted("", || read_window(&beside_map));
    assert_eq!(beams.map(|factors| factors[6]), Fields::all(0.4, 0.2, 0.2));
}

#[test]
fn amplitudes_and_phases_are_not_real_and_imaginary_parts() {
    let folder = Folder::new();
    let read = |text: &str| {
        folder.write("alm", text);
        Ok(read_coefficients(folder.path("alm"))?.0.t.unwrap()[(2, 1)])
    };
    for text in [
        "# l m |a_lm| arg(a_lm)\n2 1 2 1.570796326794897\n",
        "l,m,phase,amp\n,,deg,uK\n2,1,90,2\n",
        "# index Im(alm) Re(alm)\n8 2 0\n",
    ] {
        assert!((noted("", || read(text)) - Complex64::new(0.0, 2.0)).norm() < 1e-14, "{text}");
    }
    refusal(read("# l m amplitude sigma\n2 1 2 1\n"), "3 (amplitude) has no partner");
    refusal(read("# l m amp phase\n2 1 2 90\n"), "more than a turn");
    let alm = read_coefficients(foreign!("alm_polar.fits")).unwrap().0.t.unwrap();
    assert!((alm[(5, 3)] - coefficient(0, 5, 3)).norm() < 1e-14);
}
