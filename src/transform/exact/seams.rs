//! The error of HEALPix's quadrature in z = cos θ, as a sum over a few rings with signed weights.
//!
//! Ring t lies at z(t) and has the weight |z'(t)|, so the quadrature is the trapezoidal rule in t.
//! For a function of limited band that is exact, but for the seams of z(t): the pole, and the edge
//! of the cap. By the Abel-Plana formula, a stretch of g = |z'| f that starts at t has the error
//!
//! ```text
//! -2 ∫ Im g(t + iy) / (exp(2πy) - 1) dy        over y > 0,
//! ```
//!
//! and one that ends there has the opposite. Weights are fitted to that for f = cos(kθ - phase).

use crate::{Complex64, Grid, GridKind, Result};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// The rings that stand for the pole, which has their mirror images for free, and for the edge.
const POLE_RINGS: usize = 16;
const EDGE_RINGS: usize = 32;

/// Their distance in units of t. At a half the fit converges slowly, and at a third weights grow.
const SPACING: f64 = 0.4;

/// The frequencies k of a fit.
const FREQUENCIES: usize = 48;

/// The price of large weights, which would magnify rounding.
const RIDGE: f64 = 1e-13;

/// The integrand has fallen below rounding at this y, and these Gauss nodes resolve it.
const LARGEST_Y: f64 = 12.0;
const NODES: usize = 64;

/// z and the weight of each ring, from south to north, for products of two functions up to `lmax`.
pub(super) fn rings(nside: usize, lmax: usize) -> Result<Vec<(f64, f64)>> {
    let side = nside as f64;
    let gauss = Grid::gauss(GridKind::N, NODES, 1, 0)?;
    // |z'| and θ
    let cap = |t: Complex64| (t / (1.5 * side * side), 2.0 * (t / (6f64.sqrt() * side)).asin());
    let belt = |t: Complex64| ((1.0 / (1.5 * side)).into(), ((2.0 - t / side) / 1.5).acos());
    let error_from = |t: f64, stretch: Stretch, f: Wave| -> f64 {
        let terms = gauss.rings().iter().map(|node| {
            let y = LARGEST_Y / 2.0 * (1.0 + node.cos_theta);
            let (weight, theta) = stretch(Complex64::new(t, y));
            -LARGEST_Y * node.weight * (weight * f(theta)).im / (TAU * y).exp_m1()
        });
        terms.sum()
    };
    let ring_at = |t: f64| cap(t.into()).1.re.cos();
    let band = 2.0 * lmax as f64 + 4.0;
    let pole = std::array::from_fn(|ring| ring_at(SPACING * (ring as f64 + 0.5)));
    let pole = fit::<POLE_RINGS>(pole, 0.0, band, &[0.0], &|f| error_from(0.0, &cap, f));
    let edge = std::array::from_fn(|ring| {
        ring_at(side + SPACING * (ring as f64 + 0.5 - EDGE_RINGS as f64 / 2.0))
    });
    let edge = fit::<EDGE_RINGS>(edge, ring_at(side).acos(), band, &[0.0, FRAC_PI_2], &|f| {
        error_from(side, &belt, f) - error_from(side, &cap, f)
    });
    let north: Vec<(f64, f64)> = pole.chain(edge).collect();
    Ok(north.iter().map(|&(z, weight)| (-z, weight)).chain(north.iter().copied().rev()).collect())
}

/// |z'| and θ at a complex t.
type Stretch<'a> = &'a dyn Fn(Complex64) -> (Complex64, Complex64);
/// A function of θ.
type Wave<'a> = &'a dyn Fn(Complex64) -> Complex64;

/// Each z with the weight for which sums come closest to `error`, for waves up to the frequency `band`.
fn fit<const RINGS: usize>(
    z: [f64; RINGS],
    centre: f64,
    band: f64,
    phases: &[f64],
    error: &dyn Fn(Wave) -> f64,
) -> impl Iterator<Item = (f64, f64)> + use<RINGS> {
    let (mut system, thetas) = (Triangle::new(), z.map(f64::acos));
    for index in 0..FREQUENCIES {
        let k = band * (PI / 2.0 * (index as f64 + 0.5) / FREQUENCIES as f64).cos();
        for phase in phases {
            let wave = |theta: Complex64| (k * (theta - centre) - phase).cos();
            system.add(thetas.map(|theta| wave(theta.into()).re), error(&wave));
        }
    }
    z.into_iter().zip(system.solve())
}

/// A least-squares problem, kept triangular by Givens rotations.
struct Triangle<const RINGS: usize> {
    rows: [[f64; RINGS]; RINGS],
    sides: [f64; RINGS],
}

impl<const RINGS: usize> Triangle<RINGS> {
    fn new() -> Self {
        let row = |i| std::array::from_fn(|j| if i == j { RIDGE } else { 0.0 });
        Self { rows: std::array::from_fn(row), sides: [0.0; RINGS] }
    }

    fn add(&mut self, mut row: [f64; RINGS], mut side: f64) {
        for (i, (kept, kept_side)) in self.rows.iter_mut().zip(&mut self.sides).enumerate() {
            let length = kept[i].hypot(row[i]);
            let (cosine, sine) = (kept[i] / length, row[i] / length);
            for (a, b) in kept[i..].iter_mut().zip(&mut row[i..]).chain([(kept_side, &mut side)]) {
                (*a, *b) = (cosine * *a + sine * *b, cosine * *b - sine * *a);
            }
        }
    }

    fn solve(mut self) -> [f64; RINGS] {
        for i in (0..RINGS).rev() {
            let known: f64 = (i + 1..RINGS).map(|j| self.rows[i][j] * self.sides[j]).sum();
            self.sides[i] = (self.sides[i] - known) / self.rows[i][i];
        }
        self.sides
    }
}
