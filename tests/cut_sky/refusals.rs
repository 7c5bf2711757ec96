use super::support::*;
use glesp::ops::cut_sky::{Bins, Estimator, Matrices, Settings, coupling};
use glesp::ops::harmonic::beam::Beam;
use glesp::threads::Threads;
use glesp::{Fields, Grid, HealpixOrder, Spectra, SpectrumKind};

fn settings(lmax: usize, width: usize) -> Settings {
    Settings::new(lmax, Bins::of_width(width, lmax).unwrap())
}

#[test]
fn bins_that_a_patch_cannot_resolve_are_refused_with_a_width_that_it_can() {
    let grid = Grid::healpix(32, HealpixOrder::Ring).unwrap();
    for radius in [15.0_f64, 30.0, 60.0] {
        let inside = |n: &[f64; 3]| f64::from(n[0] > radius.to_radians().cos());
        let cap: Vec<f64> = centres(&grid).iter().map(inside).collect();
        let message = Estimator::new(&grid, &cap, None, settings(64, 1)).unwrap_err().to_string();
        let advice = message.split("make the bins at least ").nth(1).expect(&message);
        let width: usize = advice.split(' ').next().unwrap().parse().unwrap();
        // The rule of thumb is 180° over the patch's diameter.
        assert!((0.7..1.6).contains(&(width as f64 * radius / 90.0)), "{radius}: {width}");
        Estimator::new(&grid, &cap, None, settings(64, width)).unwrap();
    }
    Estimator::new(&grid, &galaxy(&grid, 50, 1), None, settings(64, 1)).unwrap();
    let one_pixel: Vec<f64> = (0..grid.npix()).map(|pixel| f64::from(pixel == 5000)).collect();
    assert_refused(Estimator::new(&grid, &one_pixel, None, settings(64, 31)), "too little sky");
}

#[test]
fn masks_and_settings_that_cannot_work_are_named() {
    let grid = Grid::healpix(8, HealpixOrder::Ring).unwrap();
    let mask = galaxy(&grid, 0, 1);
    let with = |change: &dyn Fn(&mut Settings)| {
        let mut settings = settings(16, 5);
        change(&mut settings);
        Estimator::new(&grid, &mask, None, settings)
    };
    assert_refused(with(&|s| s.lmax = 24), "holds at most 23");
    assert_refused(with(&|s| s.lmax = 15), "the last bin ends at l = 16");
    assert_refused(with(&|s| s.pure_b = true), "apodize it");
    assert_refused(with(&|s| s.beam = Beam::gaussian(1.0, 9).ok()), "the beam ends at l = 9");
    let dead = Beam::tabulated(&[[1.0; 10], [0.0; 10]].concat(), None).ok();
    assert_refused(with(&|s| s.second_beam = dead.clone()), "nothing of l = 12 to 16");
    assert_refused(with(&|s| s.noise = Spectra::new(9).ok()), "the noise spectrum ends at l = 9");

    let pair =
        |first: &[f64], second: &[f64]| Estimator::new(&grid, first, Some(second), settings(16, 5));
    let inverse: Vec<f64> = mask.iter().map(|weight| 1.0 - weight).collect();
    assert_refused(pair(&[0.0; 768], &mask), "the mask keeps no pixel");
    assert_refused(pair(&mask, &[f64::NAN; 768]), "the second mask keeps no pixel");
    assert_refused(pair(&mask, &inverse), "no pixel in common");
    assert_refused(pair(&mask, &[1.0; 12]), "the second mask has 12 pixels");

    let estimator = with(&|s| s.polarization = false).unwrap();
    let estimate = |maps: Fields<&[f64]>| estimator.estimate(maps, None);
    assert_refused(estimate(Fields::temperature(&[f64::NAN; 768])), "pixel 0 of T is missing");
    assert_refused(estimate(Fields::temperature(&[1.0; 48])), "T has 48 pixels");
    assert_refused(estimate(Fields::polarization(&mask, &mask)), "made for T alone");
    assert_refused(estimate(Fields { t: None, pol: None }), "none of the six spectra");
    assert_refused(estimator.windows(SpectrumKind::EE, SpectrumKind::EE), "made for T alone");
}

#[test]
fn bad_bins_and_spectra_are_named() {
    assert_refused(Bins::of_width(0, 10), "at least 1");
    assert_refused(Bins::of_width(10, 10), "no whole bin");
    assert_refused(Bins::from_edges(&[2]), "two edges");
    assert_refused(Bins::from_edges(&[2, 9, 9]), "9 follows 9");
    assert_refused(Bins::from_edges(&[0, 9]), "must lie from 2");
    let couple = |cl: &[f64], m02: &mut [f64]| {
        coupling(1, cl, &Threads::new(1), Matrices { m02: Some(m02), ..Default::default() })
    };
    assert_refused(couple(&[], &mut [0.0; 4]), "has no values");
    assert_refused(couple(&[1.0, f64::NAN], &mut [0.0; 4]), "NaN at l = 1");
    assert_refused(couple(&[1.0], &mut [0.0; 3]), "m02 has 3 elements");
}
