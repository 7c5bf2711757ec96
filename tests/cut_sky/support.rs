pub use crate::common::compare::*;
use glesp::geometry::pixels::pixel_centre;
use glesp::ops::cut_sky::{Taper, apodize};
use glesp::threads::Threads;
use glesp::{Grid, GridKind, HealpixOrder};

/// Numbers from 0 to 1.
pub fn uniform(seed: u64) -> impl FnMut() -> f64 {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1u64 << 53) as f64
    }
}

pub fn direction(theta: f64, phi: f64) -> [f64; 3] {
    [theta.sin() * phi.cos(), theta.sin() * phi.sin(), theta.cos()]
}

pub fn centres(grid: &Grid) -> Vec<[f64; 3]> {
    let angles = (0..grid.npix()).map(|pixel| pixel_centre(grid, pixel).unwrap());
    angles.map(|(theta, phi)| direction(theta, phi)).collect()
}

pub fn chord(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|i| (a[i] - b[i]).powi(2)).sum::<f64>().sqrt()
}

/// A tilted band of 24° and `holes` discs of radius 4°.
pub fn galaxy(grid: &Grid, holes: usize, seed: u64) -> Vec<f64> {
    let mut random = uniform(seed);
    let holes: Vec<_> = (0..holes)
        .map(|_| direction((2.0 * random() - 1.0).acos(), std::f64::consts::TAU * random()))
        .collect();
    let keeps = |n: [f64; 3]| {
        (n[2] + 0.1 * n[0]).abs() > 0.21 && holes.iter().all(|&hole| chord(n, hole) > 0.07)
    };
    centres(grid).into_iter().map(|n| f64::from(keeps(n))).collect()
}

pub fn tapered(grid: &Grid, mut mask: Vec<f64>, degrees: f64) -> Vec<f64> {
    apodize(grid, Taper::C1, degrees.to_radians(), &Threads::new(2), &mut mask).unwrap();
    mask
}

/// One of each kind, with about `2 size` rings.
pub fn every_grid(size: usize) -> Vec<Grid> {
    let (nx, mut random) = (2 * size + 1, uniform(5));
    let x: Vec<f64> =
        (0..nx).map(|j| 1.9 * (j as f64 + 0.9 * random()) / nx as f64 - 1.0).collect();
    let counts: Vec<usize> = (0..nx)
        .map(|j| if j % 7 == 3 { 0 } else { 1 + (random() * 3.0 * nx as f64) as usize })
        .collect();
    vec![
        Grid::gauss(GridKind::N, nx, 2 * nx, 0).unwrap(),
        Grid::gauss(GridKind::A, nx + 1, 2 * nx, 0).unwrap(),
        Grid::gauss(GridKind::S, nx, 2 * nx, 0).unwrap(),
        Grid::from_rings(&x, &counts).unwrap(),
        Grid::healpix(size / 2 + 1, HealpixOrder::Ring).unwrap(),
        Grid::healpix((size / 2).next_power_of_two(), HealpixOrder::Nested).unwrap(),
    ]
}

#[track_caller]
pub fn assert_refused<T>(result: glesp::Result<T>, cause: &str) {
    let message = result.err().expect(cause).to_string();
    assert!(message.contains(cause), "no {cause:?} in {message:?}");
}
