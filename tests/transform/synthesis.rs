//! Synthesis against closed forms and the direct sum.

use super::direct_sum;
use super::support::*;
use glesp::sky::coefficient_count;
use glesp::{Complex64, Fields, Grid, GridKind, HealpixOrder, Order, Plan, PlanOptions};
use std::f64::consts::PI;

/// The error on every `step`-th ring.
fn error_against_direct_sum(grid: &Grid, lmax: usize, step: usize) -> f64 {
    let sky = random_sky(lmax, Order::Glesp, lmax as u64);
    let chosen = || grid.rings().iter().enumerate().skip(step / 2).step_by(step);
    let found = synthesize(&plan(grid, lmax), &sky).map(|map| {
        let pixels = chosen().flat_map(|(j, ring)| (0..ring.count).map(move |k| grid.index(j, k)));
        pixels.map(|pixel| map[pixel]).collect()
    });
    error(&found, &direct_sum::synthesize(chosen().map(|(_, ring)| ring), &sky, lmax))
}

#[test]
fn e20_and_b20_have_their_closed_forms() {
    for (kind, lmax) in KINDS.into_iter().flat_map(|kind| [(kind, 2), (kind, 40)]) {
        let grid = default_grid(kind, lmax);
        let zeros = vec![Complex64::ZERO; coefficient_count(lmax)];
        let mut unit = zeros.clone();
        unit[Order::Glesp.position(lmax, 2, 0)] = Complex64::ONE;
        let value = |sin_theta: f64| -(15.0 / (32.0 * PI)).sqrt() * sin_theta * sin_theta;
        let shape: Vec<f64> =
            grid.rings().iter().flat_map(|ring| vec![value(ring.sin_theta); ring.count]).collect();
        let none = vec![0.0; grid.npix()];
        let e = synthesize(&plan(&grid, lmax), &Fields::polarization(unit.clone(), zeros.clone()));
        assert!(error(&e, &Fields::polarization(shape.clone(), none.clone())) < 1e-14);
        let b = synthesize(&plan(&grid, lmax), &Fields::polarization(zeros, unit));
        assert!(error(&b, &Fields::polarization(none, shape)) < 1e-14);
    }
}

#[test]
fn all_grids_agree_with_the_direct_sum() {
    for kind in KINDS {
        for (lmax, step) in [(0, 1), (1, 1), (2, 1), (3, 1), (10, 1), (47, 1), (128, 7), (700, 199)]
        {
            let error = error_against_direct_sum(&default_grid(kind, lmax), lmax, step);
            assert!(error < 2e-12, "grid {kind:?}, lmax {lmax}: {error:e}");
        }
    }
    for (nside, order) in
        [(1, HealpixOrder::Ring), (6, HealpixOrder::Ring), (16, HealpixOrder::Nested)]
    {
        let error =
            error_against_direct_sum(&Grid::healpix(nside, order).unwrap(), 3 * nside + 2, 1);
        assert!(error < 1e-13, "nside {nside}: {error:e}");
    }
}

#[test]
fn vector_rings_of_any_length_agree_with_the_direct_sum() {
    let lmax = 21;
    for nx in [1, 2, 23, 24] {
        for np in
            (1..=10).chain([16, 25, 30, 32, 2 * lmax, 2 * lmax + 1, 44, 49, 53, 64, 120, 257, 1280])
        {
            let error =
                error_against_direct_sum(&Grid::gauss(GridKind::N, nx, np, 0).unwrap(), lmax, 1);
            assert!(error < 1e-13, "{nx} x {np}: {error:e}");
        }
    }
}

/// From about lmax 200 these take the non-uniform FFT, unless their prime factors are small.
#[test]
fn vector_many_rings_of_an_awkward_length_agree_with_the_direct_sum() {
    let lmax = 192;
    let gauss = |kind, np| Grid::gauss(kind, 300, np, 0).unwrap();
    for grid in [
        gauss(GridKind::N, 259),
        gauss(GridKind::N, 263),
        gauss(GridKind::N, 385),
        gauss(GridKind::N, 386),
        gauss(GridKind::N, 770),
        gauss(GridKind::N, 3499),
        Grid::gauss(GridKind::S, 400, 386, 0).unwrap(),
        Grid::healpix(97, HealpixOrder::Ring).unwrap(),
        Grid::healpix(98, HealpixOrder::Ring).unwrap(),
    ] {
        let error = error_against_direct_sum(&grid, lmax, 71);
        assert!(error < 2e-13, "{grid}: {error:e}");
    }
}

#[test]
fn vector_rings_without_symmetry_agree_with_the_direct_sum() {
    let x: Vec<f64> = (0..41).map(|j| (3.0 - 0.07 * f64::from(j)).cos()).collect();
    let counts: Vec<usize> = (0..41).map(|j| j * 17 % 23).collect();
    let error = error_against_direct_sum(&Grid::from_rings(&x, &counts).unwrap(), 60, 1);
    assert!(error < 1e-13, "{error:e}");
}

/// Q and U are sums divided by sin²θ, for all but the lowest orders even here.
#[test]
fn vector_each_ring_next_to_a_pole_agrees_with_the_direct_sum() {
    for lmax in [5, 16, 63, 127] {
        let grid = Grid::gauss(GridKind::N, lmax + 1, 2 * lmax + 2, 0).unwrap();
        let sky = random_sky(lmax, Order::Glesp, 5);
        let maps = synthesize(&plan(&grid, lmax), &sky);
        for ring in grid.rings().iter().take(8) {
            let found = maps.as_ref().map(|map| map[ring.pixels()].to_vec());
            let error = error(&found, &direct_sum::synthesize([ring], &sky, lmax));
            assert!(error < 1e-13, "lmax {lmax}, x = {}: {error:e}", ring.cos_theta);
        }
    }
}

#[test]
fn a_ring_on_the_pole_has_the_limit_of_its_neighbours() {
    let lmax = 30;
    let sky = random_sky(lmax, Order::Glesp, 4);
    let maps =
        |x: f64| synthesize(&plan(&Grid::from_rings(&[-x, x], &[7, 7]).unwrap(), lmax), &sky);
    // Rings at θ = 2e-8 and 2θ extrapolate to the pole with an error of (lθ)².
    let mut limit = maps(1.0 - f64::EPSILON);
    for (near, far) in limit.iter_mut().zip(maps(1.0 - 4.0 * f64::EPSILON)) {
        near.iter_mut().zip(far).for_each(|(near, far)| *near = 2.0 * *near - far);
    }
    let error = error(&maps(1.0), &limit);
    assert!(error < 1e-11, "{error:e}");
}

#[test]
fn the_cut_off_leaves_out_terms_of_its_size() {
    let (lmax, grid) = (200, default_grid(GridKind::N, 200));
    let sky = Fields { pol: None, ..random_sky(lmax, Order::Glesp, 5) };
    let with =
        |cutoff| Plan::with_options(&grid, lmax, PlanOptions { cutoff, ..Default::default() });
    let error =
        error(&synthesize(&with(1e-5).unwrap(), &sky), &synthesize(&with(0.0).unwrap(), &sky));
    assert!((1e-9..1e-5).contains(&error), "{error:e}");
    assert!(with(f64::NAN).unwrap_err().to_string().contains("cut-off"));
}

#[test]
fn vector_path_is_the_one_asked_for() {
    let set = plan(&default_grid(GridKind::N, 1), 1).instruction_set();
    match std::env::var("GLESP_SIMD") {
        Ok(wanted) => assert_eq!(set, wanted),
        #[cfg(target_arch = "x86_64")]
        Err(_) => assert_eq!(
            set != "portable",
            is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
        ),
        #[cfg(not(target_arch = "x86_64"))]
        Err(_) => assert_eq!(set, if cfg!(target_arch = "aarch64") { "neon" } else { "portable" }),
    }
}
