//! Analysis: exact where the grid allows, the paper's single pass, and fixed steps.

use super::direct_sum;
use super::support::*;
use glesp::{Analysis, ErrorKind, Fields, Grid, GridKind, HealpixOrder, Method, Order, Plan};

fn round_trip(plan: &Plan, seed: u64) -> f64 {
    let sky = random_sky(plan.lmax(), plan.order(), seed);
    error(&analyze(plan, &synthesize(plan, &sky)), &sky)
}

fn smallest_grid(lmax: usize) -> Grid {
    Grid::gauss(GridKind::N, lmax + 1, 2 * lmax + 1, 0).unwrap()
}

#[test]
fn vector_every_small_lmax_comes_back_twice() {
    for lmax in 0..=130 {
        let order = [Order::Glesp, Order::Healpix][lmax / 3 % 2];
        for grid in [smallest_grid(lmax), default_grid(KINDS[lmax % 3], lmax)] {
            let plan = Plan::new(&grid, lmax, order, 1).unwrap();
            for seed in [1, 2] {
                let error = round_trip(&plan, seed);
                assert!(error < 5e-14, "{grid}, lmax {lmax}: {error:e}");
            }
        }
    }
}

#[test]
fn large_skies_come_back_on_every_grid() {
    let lmax = 700;
    for grid in KINDS.map(|kind| default_grid(kind, lmax)).into_iter().chain([smallest_grid(lmax)])
    {
        let error = round_trip(&plan(&grid, lmax), 3);
        assert!(error < 2e-13, "{grid}: {error:e}");
    }
}

#[test]
fn vector_many_rings_of_an_awkward_length_come_back() {
    for (lmax, np) in [(191, 383), (192, 770), (240, 962), (241, 1201), (200, 3499), (192, 7001)] {
        let grid = Grid::gauss(GridKind::N, lmax + 1, np, 0).unwrap();
        let error = round_trip(&plan(&grid, lmax), 3);
        assert!(error < 2e-14, "{grid}: {error:e}");
    }
}

#[test]
fn vector_grids_of_several_blocks_come_back() {
    for kind in KINDS {
        let error = round_trip(&plan(&Grid::gauss(kind, 6001, 128, 0).unwrap(), 40), 3);
        assert!(error < 1e-13, "grid {kind:?}: {error:e}");
    }
}

fn uneven_rings(nx: usize, np: usize) -> Grid {
    let theta = |j: usize| std::f64::consts::PI * (1.0 - (j as f64 + 0.3) / nx as f64);
    let x: Vec<f64> = (0..nx).map(|j| theta(j).cos()).collect();
    Grid::from_rings(&x, &(0..nx).map(|j| np + j % 3).collect::<Vec<_>>()).unwrap()
}

#[test]
fn sparse_and_other_rings_use_conjugate_gradients() {
    let lmax = 48;
    let gauss = smallest_grid(2 * lmax);
    let x: Vec<f64> = gauss.rings().iter().map(|ring| ring.cos_theta).collect();
    let with_a_gap: Vec<usize> = (0..x.len()).map(|j| if j == 30 { 0 } else { 100 }).collect();
    for grid in [
        Grid::gauss(GridKind::A, lmax + 1, 2 * lmax + 8, 0).unwrap(),
        Grid::gauss(GridKind::A, 2 * lmax + 1, 4 * lmax + 2, 3).unwrap(),
        Grid::from_rings(&x, &with_a_gap).unwrap(),
        uneven_rings(70, 100),
        Grid::healpix(32, HealpixOrder::Nested).unwrap(),
        Grid::healpix(20, HealpixOrder::Ring).unwrap(),
    ] {
        let (plan, sky) = (plan(&grid, lmax), random_sky(lmax, Order::Glesp, 6));
        let (back, report) =
            try_analyze(&plan, &synthesize(&plan, &sky), Analysis::default()).unwrap();
        assert!(error(&back, &sky) < 1e-13, "{grid}: {:e}", error(&back, &sky));
        assert!(report.steps > 0 && report.residual.unwrap() <= 1e-16, "{grid}: {report:?}");
    }
}

#[test]
fn rings_that_just_reach_the_turning_point_are_enough() {
    for lmax in [7, 60, 300] {
        let gauss = smallest_grid(lmax);
        let count = |sin_theta: f64| {
            ((2.0 * lmax as f64 * sin_theta).ceil() as usize + 5).min(2 * lmax + 1)
        };
        let (x, counts): (Vec<f64>, Vec<usize>) =
            gauss.rings().iter().map(|ring| (ring.cos_theta, count(ring.sin_theta))).unzip();
        let error = round_trip(&plan(&Grid::from_rings(&x, &counts).unwrap(), lmax), 4);
        assert!(error < 1e-13, "lmax {lmax}: {error:e}");
    }
}

/// The rest of a least-squares fit has no part that quadrature can see.
#[test]
fn noise_and_masks_give_the_least_squares_solution() {
    let lmax = 40;
    let healpix = Grid::healpix(16, HealpixOrder::Ring).unwrap();
    for grid in KINDS.map(|kind| default_grid(kind, lmax)).into_iter().chain([healpix]) {
        let (plan, mut maps) = (plan(&grid, lmax), random_maps(&grid, 7));
        maps.iter_mut().for_each(|map| map[grid.npix() / 3..grid.npix() / 2].fill(0.0));
        let fit = synthesize(&plan, &analyze(&plan, &maps));
        let seen = |maps| direct_sum::quadrature(&grid, maps, lmax, f64::INFINITY);
        assert!(error(&seen(&fit), &seen(&maps)) < 1e-13, "{grid}");
    }
}

#[test]
fn vector_one_pass_is_the_papers_quadrature() {
    let lmax = 24;
    for grid in [
        default_grid(GridKind::A, lmax),
        Grid::gauss(GridKind::N, 9, 16, 0).unwrap(),
        Grid::gauss(GridKind::S, 30, 31, 2).unwrap(),
        Grid::healpix(8, HealpixOrder::Nested).unwrap(),
        uneven_rings(21, 5),
    ] {
        let (plan, maps) = (plan(&grid, lmax), random_maps(&grid, 8));
        for nyquist in [None, Some(0.5), Some(0.3)] {
            let with = |steps| Analysis { method: Method::Steps(steps), nyquist };
            let seen = |maps: &Maps| {
                direct_sum::quadrature(&grid, maps, lmax, nyquist.unwrap_or(f64::INFINITY))
            };
            let mut expected = seen(&maps);
            for steps in 0..3 {
                let found = try_analyze(&plan, &maps, with(steps)).unwrap().0;
                assert!(error(&found, &expected) < 1e-13, "{grid}, {nyquist:?}, {steps} steps");
                let mut rest = synthesize(&plan, &expected);
                for (rest, map) in rest.iter_mut().zip(maps.iter()) {
                    rest.iter_mut().zip(map).for_each(|(rest, value)| *rest = value - *rest);
                }
                for (sum, step) in expected.iter_mut().zip(seen(&rest)) {
                    sum.iter_mut().zip(step).for_each(|(sum, step)| *sum += step);
                }
            }
        }
    }
}

#[test]
fn one_pass_alone_is_not_exact_on_grid_a() {
    let (plan, sky) =
        (plan(&default_grid(GridKind::A, 256), 256), random_sky(256, Order::Glesp, 9));
    let maps = synthesize(&plan, &sky);
    assert!(error(&analyze_in_steps(&plan, &maps, 0), &sky) > 1e-8);
    assert!(error(&analyze_in_steps(&plan, &maps, 3), &sky) < 1e-13);
}

#[test]
fn a_grid_that_cannot_determine_the_sky_names_the_size_needed() {
    let lmax = 20;
    let x: Vec<f64> = smallest_grid(lmax).rings().iter().map(|ring| ring.cos_theta).collect();
    let one_empty_ring: Vec<usize> = (0..x.len()).map(|j| if j == 7 { 0 } else { 41 }).collect();
    // Enough rings and pixels by count, but only a polar ring can tell m = 12 from m = -12.
    let mostly_short: Vec<usize> = (0..x.len()).map(|j| if j == 0 { 400 } else { 24 }).collect();
    for (grid, needed) in [
        (Grid::gauss(GridKind::N, lmax, 100, 0).unwrap(), "nx >= 21 and np >= 41"),
        (Grid::gauss(GridKind::N, 50, 2 * lmax, 0).unwrap(), "nx >= 21 and np >= 41"),
        (Grid::from_rings(&x, &one_empty_ring).unwrap(), "nx >= 21"),
        (Grid::from_rings(&x, &mostly_short).unwrap(), "np >= 41"),
        (Grid::healpix(4, HealpixOrder::Ring).unwrap(), "nside >= 10"),
        (Grid::healpix(4, HealpixOrder::Nested).unwrap(), "nside >= 16"),
    ] {
        let maps = Fields { pol: None, ..random_maps(&grid, 10) };
        let error = try_analyze(&plan(&grid, lmax), &maps, Analysis::default()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Undetermined);
        assert!(error.to_string().contains(needed), "{error}");
    }
}
