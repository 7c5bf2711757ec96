//! Most methods give the same results to rounding, so only the route can tell which were taken.

use super::{Flow, Request, Route};
use crate::transform::arrays::Shape;
use crate::transform::lanes::layout::Layout;
use crate::{Grid, GridKind, HealpixOrder};
use std::f64::consts::PI;

/// With the four lanes of AVX2, on any processor.
fn choose(grid: &Grid, lmax: usize, mmax: usize, spin: usize) -> (Route, Layout) {
    let (grid, block_pairs) = (grid.clone(), None);
    let request = Request {
        grid,
        lmax,
        mmax,
        spin,
        lanes: 4,
        cutoff: 0.0,
        block_pairs,
        reports_progress: false,
    };
    Route::choose(&request).unwrap()
}

fn gauss(kind: GridKind, nx: usize, np: usize) -> Grid {
    Grid::gauss(kind, nx, np, 0).unwrap()
}

/// Rings from the north, with a step of π / `steps`.
fn even(first: f64, steps: usize, nx: usize) -> Grid {
    let theta: Vec<f64> = (0..nx).map(|j| PI * (first + j as f64) / steps as f64).collect();
    Grid::from_colatitudes(&theta, &vec![2 * steps; nx], None, None).unwrap()
}

#[test]
fn typical_plans_take_the_routes_of_the_manual() {
    let healpix = |nside| Grid::healpix(nside, HealpixOrder::Ring).unwrap();
    let plans = [
        ("N, 64 x 128", gauss(GridKind::N, 64, 128), 63, 2),
        ("N, 256 x 512", gauss(GridKind::N, 256, 512), 255, 2),
        ("N, 2048 x 4096", gauss(GridKind::N, 2048, 4096), 2047, 2),
        ("The same, spin 5", gauss(GridKind::N, 2048, 4096), 2047, 5),
        ("N, 4096 x 8192", gauss(GridKind::N, 4096, 8192), 4095, 2),
        ("N, 3001 x 6002", gauss(GridKind::N, 3001, 6002), 1500, 2),
        ("A, 2001 x 4002", gauss(GridKind::A, 2001, 4002), 1000, 2),
        ("HEALPix, nside 16", healpix(16), 47, 2),
        ("HEALPix, nside 64", healpix(64), 128, 2),
        ("HEALPix, nside 1024", healpix(1024), 2048, 2),
        ("Clenshaw-Curtis, 1025 x 2048", even(0.0, 1024, 1025), 1023, 2),
        ("Fejér, 2160 x 4320", even(0.5, 2160, 2160), 1000, 2),
        ("A band of it, 1000 x 4320", even(800.5, 2160, 1000), 1000, 2),
    ];
    let row = |(name, grid, lmax, spin): (&str, Grid, usize, usize)| {
        let route = choose(&grid, lmax, lmax, spin).0.to_string();
        let cells = route.split("; ").filter_map(|stage| Some(stage.split_once(": ")?.1));
        format!("| {name} | {lmax} | {} |\n", cells.collect::<Vec<_>>().join(" | "))
    };
    let table: String = plans.map(row).concat();
    assert!(
        include_str!("../../../docs/design.md").contains(&table),
        "the routes are now\n{table}"
    );
}

#[test]
fn only_a_plain_pass_is_fused_and_only_from_the_third() {
    let flow = |spin: usize, spins: usize, is_plain: bool, calls: usize| {
        let route = choose(&gauss(GridKind::N, 64, 262), 63, 63, spin).0;
        route.flow(Shape { scalars: 1, spins }, is_plain, || calls)
    };
    assert_eq!([flow(2, 0, true, 2), flow(2, 1, true, 2)], [Flow::Fused { is_straight: false }; 2]);
    assert_eq!([flow(2, 0, true, 1), flow(2, 0, false, 2), flow(3, 1, true, 2)], [Flow::Staged; 3]);
}

#[test]
fn mirror_rings_pair_to_rounding_in_any_order() {
    // No rule has these rings, so they stay as they were rounded.
    let mut theta: Vec<f64> = (1..=511).map(|j| PI * f64::from(j) / 512.0).collect();
    theta.rotate_left(100);
    let x: Vec<f64> = (1..=511).rev().map(|j| (PI * f64::from(j) / 512.0).cos()).collect();
    for grid in
        [Grid::from_colatitudes(&theta, &[8; 511], None, None), Grid::from_rings(&x, &[8; 511])]
    {
        let layout = choose(&grid.unwrap(), 100, 100, 2).1;
        assert_eq!(
            layout.pairs.iter().filter(|pair| pair.rings.iter().all(Option::is_some)).count(),
            255
        );
    }
}

#[test]
fn a_lower_mmax_leaves_fewer_modes_in_proportion() {
    let grid = gauss(GridKind::N, 1024, 2048);
    let [few, all] = [63, 1023].map(|mmax| choose(&grid, 1023, mmax, 2).1.orders);
    assert!(few.iter().zip(&all).all(|(&few, &all)| few == all.min(64)), "{few:?}");
    assert!(all.iter().sum::<usize>() > 10 * few.iter().sum::<usize>());
}
