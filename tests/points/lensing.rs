//! Lensed maps against an independent computation, and their spectrum against CAMB's.

use super::support::*;
use glesp::ops::harmonic::coefficients::Layout;
use glesp::ops::harmonic::simulate::GaussianSky;
use glesp::ops::harmonic::spectra::{self, cross_spectrum, lcdm, lcdm_potential, lcdm_unlensed};
use glesp::ops::points::{draw_potential, lens, lensed_coefficients};
use glesp::threads::Threads;
use glesp::{
    Alm, Complex32, Complex64, Fields, Grid, GridKind, HealpixOrder, Order, Plan, SpectrumKind,
};
use std::f64::consts::{PI, TAU};

fn lensed(call: Call, grid: &Grid, sky: &Sky, potential: &[Complex64]) -> Maps {
    let plan = Plan::new(grid, call.lmax, call.order, call.threads).unwrap();
    let mut maps = sky.shape().map(|()| vec![f64::NAN; grid.npix()]);
    lens(&plan, slices(sky), potential, call.tolerance, slices_mut(&mut maps)).unwrap();
    maps
}

/// White, with a gradient of about this many radians.
fn potential(call: Call, deflection: f64) -> Vec<Complex64> {
    let scale = 4.0 * deflection / (call.lmax * call.lmax) as f64;
    call.sky(9).t.unwrap().iter().map(|value| value * scale).collect()
}

/// From deflections within the series to ones that cross the poles and go half round the sky.
#[test]
fn vector_lensing_agrees_with_rotated_axes_on_every_grid() {
    let call = Call::new(40, 1e-12);
    let mut grids = KINDS.map(|kind| default_grid(kind, call.lmax)).to_vec();
    grids.extend([HealpixOrder::Ring, HealpixOrder::Nested].map(|o| Grid::healpix(8, o).unwrap()));
    grids.push(Grid::from_rings(&[-1.0, -0.3, 0.0, 0.9, 1.0], &[3, 0, 7, 1, 4]).unwrap());
    for (grid, deflection) in grids.iter().zip([0.04, 1e-3, 0.5, 0.02, 0.1, 0.2]) {
        let (sky, potential, centres) =
            (call.sky(1), potential(call, deflection), pixel_centres(grid));
        let arrays = doubles(&sky).chain([bytemuck::cast_slice(&potential)]);
        let Some(expected) = call.reference("lens", &centres, arrays) else { return };
        let error = error(&lensed(call, grid, &sky, &potential), &expected);
        assert!(error < 3e-12, "{grid}: {error:e}");
    }
}

/// The potential a cos θ moves each pixel by a sin θ to the north, along its meridian.
#[test]
fn a_dipole_moves_pixels_along_their_meridians() {
    let (call, grid) = (Call::new(20, 1e-12), default_grid(GridKind::A, 10));
    let (sky, [theta, phi]) = (call.sky(2), pixel_centres(&grid));
    let mut potential = vec![Complex64::ZERO; sky.t.as_ref().unwrap().len()];
    potential[1] = (0.05 * (4.0 * PI / 3.0).sqrt()).into();
    let moved = [theta.iter().map(|theta| theta - 0.05 * theta.sin()).collect(), phi];
    assert!(error(&lensed(call, &grid, &sky, &potential), &call.direct_sum(&sky, &moved)) < 1e-12);
}

#[test]
fn no_potential_gives_the_sky_itself() {
    let call = Call { order: Order::Glesp, ..Call::new(150, 1e-11) };
    let (grid, sky) = (default_grid(GridKind::S, call.lmax), call.sky(3));
    let expected = synthesize(&plan(&grid, call.lmax), &sky);
    assert!(error(&lensed(call, &grid, &sky, &potential(call, 0.0)), &expected) < 1e-11);
}

#[test]
fn parts_threads_and_precisions_agree() {
    let call = Call { order: Order::Glesp, ..Call::new(60, 1e-9) };
    let (grid, sky, potential) =
        (default_grid(GridKind::A, 60), call.sky(4), potential(call, 0.01));
    let whole = lensed(call, &grid, &sky, &potential);
    assert!(lensed(Call { threads: 5, ..call }, &grid, &sky, &potential) == whole);
    let alone = lensed(call, &grid, &Fields { pol: None, ..sky.clone() }, &potential);
    assert!(error(&alone, &Fields { pol: None, ..whole.clone() }) < 1e-14);
    let alone = lensed(call, &grid, &Fields { t: None, ..sky.clone() }, &potential);
    assert!(error(&alone, &Fields { t: None, ..whole.clone() }) < 1e-14);

    let narrow = |alm: &Vec<Complex64>| -> Vec<_> {
        alm.iter().map(|value| Complex32::new(value.re as f32, value.im as f32)).collect()
    };
    let (alm, mut maps) = (sky.as_ref().map(narrow), sky.shape().map(|()| vec![0.0; grid.npix()]));
    lens(&plan(&grid, 60), slices(&alm), &narrow(&potential), 1e-9, slices_mut(&mut maps)).unwrap();
    assert!(error(&maps.map(|map| map.into_iter().map(f64::from).collect()), &whole) < 1e-7);
}

fn drawn_potential(lmax: usize, seed: u64) -> Alm {
    let (mut potential, cl) = (Alm::zeros(lmax).unwrap(), lcdm_potential().unwrap());
    draw_potential(Layout::of(&potential), &cl, seed, potential.values_mut(), &Threads::new(2))
        .unwrap();
    potential
}

/// Lewis and Challinor (2006) give an rms deflection of about 2.5 arcminutes.
#[test]
fn the_embedded_spectra_are_those_before_lensing() {
    let terms = lcdm_potential().unwrap().into_iter().zip(0..).map(|(cl, l): (f64, i32)| {
        f64::from(2 * l + 1) * f64::from(l * (l + 1)) * cl / (2.0 * TAU)
    });
    let arcminutes = terms.sum::<f64>().sqrt().to_degrees() * 60.0;
    assert!((2.3..2.7).contains(&arcminutes), "{arcminutes}");
    let (before, after) = (lcdm_unlensed().unwrap(), lcdm().unwrap());
    assert!(before.get(SpectrumKind::BB).unwrap().iter().all(|&cl| cl == 0.0));
    // Lensing moves power between multipoles, and keeps the variance.
    let variance = |spectra: &glesp::Spectra, kind| -> f64 {
        spectra.get(kind).unwrap().iter().zip(0..).map(|(cl, l)| f64::from(2 * l + 1) * cl).sum()
    };
    let [tt, ee] = [SpectrumKind::TT, SpectrumKind::EE].map(|kind| variance(&before, kind));
    assert!((variance(&after, SpectrumKind::TT) / tt - 1.0).abs() < 1e-4);
    let polarized = variance(&after, SpectrumKind::EE) + variance(&after, SpectrumKind::BB);
    assert!((polarized / ee - 1.0).abs() < 1e-4);
}

#[test]
fn a_potential_has_its_spectrum_and_is_independent_of_the_sky_of_its_seed() {
    let (lmax, cl) = (200, lcdm_potential().unwrap());
    let (potential, fields) = (drawn_potential(lmax, 7), Fields::all((), (), ()));
    assert_eq!(potential.with_lmax(50).unwrap(), drawn_potential(50, 7));
    let sky = GaussianSky::new(&lcdm().unwrap(), lmax, fields)
        .unwrap()
        .draw(7, &Threads::new(1))
        .unwrap();
    let cross = |x: &Alm, y: &Alm| cross_spectrum(Layout::of(x), x.values(), y.values()).unwrap();
    let modes = ((lmax + 1).pow(2) - 4) as f64;
    let mean = |of: &dyn Fn(usize) -> f64| {
        (2..=lmax).map(|l| (2 * l + 1) as f64 * of(l)).sum::<f64>() / modes
    };
    let own = cross(&potential, &potential);
    assert!((mean(&|l| own[l] / cl[l]) - 1.0).abs() < 4.0 * (2.0 / modes).sqrt());
    for field in sky.iter() {
        let (shared, other) = (cross(field, &potential), cross(field, field));
        assert!(mean(&|l| shared[l] / (own[l] * other[l]).sqrt()).abs() < 4.0 / modes.sqrt());
    }

    let mut alm = Alm::zeros(3).unwrap();
    for (cl, words) in
        [(&[0.0; 3][..], "ends at l = 2"), (&[0.0, 0.0, -1.0, 0.0], "at l = 2 is -1")]
    {
        let outcome = draw_potential(Layout::of(&alm), cl, 1, alm.values_mut(), &Threads::new(1));
        assert!(outcome.unwrap_err().to_string().contains(words));
    }
}

#[test]
fn lensing_makes_the_bb_of_camb_from_skies_without_b() {
    const SKIES: u64 = 2;
    // The share of CAMB's BB below l = 400 that `camb.correlations.lensed_cls` gives for the
    // embedded spectra cut at l = 2047. It varies by 0.001 between the bands.
    const WITHIN_LMAX: f64 = 0.996;
    let (lmax, analysed, fields) = (2047, 400, Fields::polarization((), ()));
    let unlensed = GaussianSky::new(&lcdm_unlensed().unwrap(), lmax, fields).unwrap();
    let mut mean = vec![0.0; analysed + 1];
    for seed in 0..SKIES {
        let (sky, potential) =
            (unlensed.draw(seed, &Threads::new(0)).unwrap(), drawn_potential(lmax, seed));
        let sky =
            lensed_coefficients(&sky, &potential, analysed, 1e-5, Default::default()).unwrap();
        let found = spectra::power_spectra(&sky).unwrap();
        for (mean, cl) in mean.iter_mut().zip(found.get(SpectrumKind::BB).unwrap()) {
            *mean += cl / SKIES as f64;
        }
    }
    let camb = lcdm().unwrap();
    for band in [2..=40, 41..=100, 101..=200, 201..=300, 301..=400] {
        let modes: f64 = band.clone().map(|l| (2 * l + 1) as f64).sum();
        let ratio =
            |l: usize| (2 * l + 1) as f64 * mean[l] / camb.get(SpectrumKind::BB).unwrap()[l];
        let ratio = band.clone().map(ratio).sum::<f64>() / modes / WITHIN_LMAX;
        let scatter = (2.0 / (modes * SKIES as f64)).sqrt();
        println!("l in {band:?}: {ratio:.4} ± {scatter:.4}");
        assert!((ratio - 1.0).abs() < 3.0 * scatter, "l in {band:?}: {ratio} ± {scatter}");
    }
}

#[test]
fn the_smallest_skies_can_be_lensed() {
    for lmax in 0..3 {
        let (call, grid) = (Call::new(lmax, 1e-12), default_grid(GridKind::N, 4));
        let (sky, mut potential) = (call.sky(5), call.sky(6).t.unwrap());
        potential[1..].fill(Complex64::ZERO);
        let expected = call.direct_sum(&sky, &pixel_centres(&grid));
        assert!(error(&lensed(call, &grid, &sky, &potential), &expected) < 1e-12, "lmax {lmax}");
    }
}
