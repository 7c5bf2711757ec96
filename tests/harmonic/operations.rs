use super::support::{assert_close, parts, sky};
use crate::common::program::Folder;
use glesp::ops::harmonic::beam::Beam;
use glesp::ops::harmonic::coefficients::{
    Layout, amplitude, combine, keep_multipoles, multiply, phase,
};
use glesp::ops::harmonic::conventions::{Convention, EbSign, Normalization, flip_u};
use glesp::ops::harmonic::spectra::{cross_spectra, cross_spectrum, original_dl, power_spectra};
use glesp::sky::UNSEEN;
use glesp::{Alm, Complex32, Complex64, Fields, Order, SpectrumKind};
use std::f64::consts::{PI, SQRT_2};

fn in_healpix_order(alm: &Alm) -> Vec<Complex64> {
    (0..=alm.lmax()).flat_map(|m| (m..=alm.lmax()).map(move |l| alm[(l, m)])).collect()
}

#[test]
fn each_of_six_spectra_has_its_own_name() {
    let field = |at_zero: f64, at_one: Complex64| {
        let mut alm = Alm::zeros(2).unwrap();
        (alm[(2, 0)], alm[(2, 1)]) = (at_zero.into(), at_one);
        alm
    };
    let t = field(1.0, Complex64::new(2.0, 1.0));
    let (e, b) = (field(3.0, Complex64::new(0.0, -4.0)), field(-2.0, Complex64::new(1.0, 1.0)));
    let spectra = power_spectra(&Fields::all(t.clone(), e.clone(), b.clone())).unwrap();
    let sums: Vec<f64> = spectra.iter().map(|(_, cl)| 5.0 * cl[2]).collect();
    assert_close(&sums, &[11.0, 41.0, 8.0, -5.0, 4.0, -14.0], 1e-15);

    let polarization = Fields::polarization(e.values(), b.values());
    let crossed =
        cross_spectra(Layout::of(&t), Fields::temperature(t.values()), polarization).unwrap();
    let found: Vec<_> = crossed.iter().map(|(kind, cl)| (kind, cl[2])).collect();
    assert_eq!(found, [(SpectrumKind::TE, -1.0), (SpectrumKind::TB, 0.8)]);
    assert_close(&[original_dl(2, 1.0)], &[3.0 / PI / 7.431076], 1e-15);
}

#[test]
fn both_orders_give_the_same() {
    let [mut e, b] = sky(30, 1).pol.unwrap();
    let (mut other_e, other_b) = (in_healpix_order(&e), in_healpix_order(&b));
    let (layout, other) = (Layout::of(&e), Layout::new(30, Order::Healpix).unwrap());
    let factors: Vec<f64> = (0..=30).map(f64::from).collect();
    let before = e[(9, 4)];
    for (layout, values) in [(layout, e.values_mut()), (other, &mut other_e)] {
        multiply(layout, values, &factors).unwrap();
        keep_multipoles(layout, values, 5..=20).unwrap();
    }
    assert_eq!(e[(9, 4)], before * 9.0);
    assert_eq!(in_healpix_order(&e), other_e);
    let cl = cross_spectrum(layout, e.values(), b.values()).unwrap();
    assert_eq!(cl, cross_spectrum(other, &other_e, &other_b).unwrap());
    assert!((0..=30).all(|l| (cl[l] != 0.0) == (5..=20).contains(&l)));
}

#[test]
fn wrong_lengths_and_values_are_errors() {
    let layout = Layout::new(1, Order::Glesp).unwrap();
    let (mut three, two) = ([Complex32::ONE; 3], [Complex32::ONE; 2]);
    assert!(cross_spectrum(layout, &three, &two).is_err());
    assert!(combine(1.0, &mut three, 1.0, &two).is_err());
    assert!(combine(f64::NAN, &mut three, 1.0, &[Complex32::ONE; 3]).is_err());
    assert!(multiply(layout, &mut three, &[1.0]).is_err());
    assert!(multiply(layout, &mut three, &[2.0, 1e39]).unwrap_err().to_string().contains("l = 1"));
    assert_eq!(three, [Complex32::ONE; 3]);
    three[2].im = f32::NAN;
    assert!(cross_spectrum(layout, &three, &three).unwrap_err().to_string().contains("l = 1"));
    for fwhm in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(Beam::gaussian(fwhm, 4).is_err());
    }
    assert!(Beam::tabulated(&[], None).is_err());
    assert!(Beam::tabulated(&[1.0], Some(&[f64::NAN])).is_err());
}

#[test]
fn phases_run_from_zero_to_two_pi() {
    let cases = [(1.0, 0.0, 0.0), (0.0, 2.0, 0.5), (-1.0, -0.0, 1.0), (0.0, -1.0, 1.5)];
    for (re, im, turns) in cases.into_iter().chain([(-0.0, 0.0, 0.0), (1.0, -1e-300, 0.0)]) {
        assert_eq!(phase(Complex64::new(re, im)), turns * PI, "{re} {im}");
    }
    assert_eq!(amplitude(Complex32::new(3.0, -4.0)), 5.0);
}

#[test]
fn the_gaussian_beam_is_healpixs() {
    let Some(folder) = Folder::with_data(&["healpix/gaussbeam_10arcmin_lmax512_pol.fits"]) else {
        return;
    };
    let script = "
from astropy.io import fits
for column in fits.getdata('gaussbeam_10arcmin_lmax512_pol.fits').reshape(4, 513): print(*column)
import healpy, numpy
for column in healpy.gauss_beam(numpy.radians(10 / 60), 512, pol=True).T: print(*column)";
    let Some(columns) = folder.python(script).map(|outcome| outcome.rows()) else { return };
    let beam = Beam::gaussian(10.0, 512).unwrap();
    // The file's exponents are good to a float32. The factor of spin 2 is 1 + 3e-6.
    for (reference, tolerance) in [(&columns[..4], 1e-8), (&columns[4..], 1e-15)] {
        assert_close(beam.temperature(), &reference[0], tolerance);
        assert_close(&beam.polarization()[2..], &reference[1][2..], tolerance);
    }
}

#[test]
fn deconvolution_undoes_a_beam_or_changes_nothing() {
    let (original, beam) = (sky(40, 2), Beam::gaussian(300.0, 40).unwrap());
    let mut alm = original.clone();
    beam.apply_to(&mut alm).unwrap();
    assert!(
        alm.t.as_ref().unwrap()[(40, 3)].norm()
            < 0.4 * original.t.as_ref().unwrap()[(40, 3)].norm()
    );
    beam.inverse(0.0).unwrap().apply_to(&mut alm).unwrap();
    assert_close(&parts(&alm), &parts(&original), 1e-15);

    let mut polarization = [0.5; 41];
    polarization[33] = 0.0;
    let holed = Beam::tabulated(&[0.5; 41], Some(&polarization)).unwrap();
    let mut alm = original.clone();
    let error = holed.clone().inverse(0.0).unwrap().apply_to(&mut alm).unwrap_err();
    assert!(error.to_string().contains("l = 33"), "{error}");
    assert_eq!(alm, original);
    assert_eq!(holed.inverse(0.5).unwrap().polarization()[32..35], [1.0, 2.0, 1.0]);
}

#[test]
fn conventions_change_polarization_alone() {
    let convention = Convention { sign: EbSign::Appendix, normalization: Normalization::GC };
    let mut alm = Fields::all(1.0, 2.0, -3.0).map(|value| [Complex64::new(value, value)]);
    convention.import(alm.as_mut().map(|field| &mut field[..]));
    assert_eq!(alm.map(|[value]| value.im), Fields::all(1.0, -2.0 * SQRT_2, 3.0 * SQRT_2));
    convention.export(alm.as_mut().map(|field| &mut field[..]));
    assert_close(&alm.iter().map(|[value]| value.re).collect::<Vec<_>>(), &[1.0, 2.0, -3.0], 1e-15);

    let mut maps = Fields::all([1.0], [1.0], [-1.0]);
    convention.correct_maps(maps.as_mut().map(|map| &mut map[..]));
    assert_eq!(maps, Fields::all([1.0], [-SQRT_2], [SQRT_2]));

    let mut u = [2.0, UNSEEN as f32];
    flip_u(&mut u);
    assert_eq!(u, [-2.0, UNSEEN as f32]);
}
