//! Grids of every kind, and a sky that is known in closed form.

use glesp::geometry::pixels::pixel_centre;
use glesp::{Fields, Grid, GridKind, HealpixOrder, Map};

pub type Vector = [f64; 3];

pub fn gauss(kind: GridKind, nx: usize) -> Grid {
    Grid::gauss(kind, nx, 2 * nx, 0).unwrap()
}

/// Rings evenly spaced in x, from pole to pole, with an empty one in the middle.
pub fn evenly_spaced(nx: usize) -> Grid {
    let x: Vec<f64> = (0..nx).map(|j| 2.0 * j as f64 / (nx - 1) as f64 - 1.0).collect();
    let counts: Vec<usize> = (0..nx).map(|j| if j == nx / 2 { 0 } else { 2 * nx }).collect();
    Grid::from_rings(&x, &counts).unwrap()
}

/// Grids N, A and S and both of HEALPix, with pixels of 3° to 4°.
pub fn regular_grids() -> Vec<Grid> {
    let healpix = [HealpixOrder::Ring, HealpixOrder::Nested].map(|o| Grid::healpix(16, o).unwrap());
    let glesp = [gauss(GridKind::N, 61), gauss(GridKind::A, 60), gauss(GridKind::S, 61)];
    glesp.into_iter().chain(healpix).collect()
}

pub fn all_grids() -> Vec<Grid> {
    regular_grids().into_iter().chain([evenly_spaced(61)]).collect()
}

pub fn centres(grid: &Grid) -> impl Iterator<Item = (f64, f64)> {
    (0..grid.npix()).map(|pixel| pixel_centre(grid, pixel).unwrap())
}

pub fn map_of(grid: &Grid, value: impl Fn(f64, f64) -> f64) -> Map {
    Map::new(grid, centres(grid).map(|(theta, phi)| value(theta, phi)).collect()).unwrap()
}

pub fn unit(theta: f64, phi: f64) -> Vector {
    [theta.sin() * phi.cos(), theta.sin() * phi.sin(), theta.cos()]
}

pub fn dot(a: Vector, b: Vector) -> f64 {
    (0..3).map(|i| a[i] * b[i]).sum()
}

pub fn distance(a: (f64, f64), b: (f64, f64)) -> f64 {
    dot(unit(a.0, a.1), unit(b.0, b.1)).clamp(-1.0, 1.0).acos()
}

/// T = v·n, and Q + iU = (v·e_θ + i v·e_φ)²: sticks along a constant vector v. To move this sky is
/// to move v, so it checks the tensor without any formula for the turning of axes.
#[derive(Clone, Copy)]
pub struct VectorSky(pub Vector);

pub const SKY: VectorSky = VectorSky([0.48, -0.64, 0.6]);

impl VectorSky {
    pub fn at(self, theta: f64, phi: f64) -> [f64; 3] {
        let south = dot(self.0, unit(theta + std::f64::consts::FRAC_PI_2, phi));
        let east = dot(self.0, [-phi.sin(), phi.cos(), 0.0]);
        [dot(self.0, unit(theta, phi)), south * south - east * east, 2.0 * south * east]
    }

    pub fn on(self, grid: &Grid) -> Fields<Map> {
        let [t, q, u] = [0, 1, 2].map(|i| map_of(grid, |theta, phi| self.at(theta, phi)[i]));
        Fields::all(t, q, u)
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} within {tolerance}");
}

#[track_caller]
pub fn assert_same_maps(found: &Fields<Map>, expected: &Fields<Map>, tolerance: f64) {
    assert_eq!(found.shape(), expected.shape());
    for (field, (found, expected)) in found.iter().zip(expected.iter()).enumerate() {
        assert_eq!(found.grid(), expected.grid());
        for (pixel, (a, b)) in found.values().iter().zip(expected.values()).enumerate() {
            let grid = found.grid();
            assert!((a - b).abs() <= tolerance, "{grid}, field {field}, pixel {pixel}: {a}, {b}");
        }
    }
}

#[track_caller]
pub fn assert_refused<T>(outcome: glesp::Result<T>, cause: &str) {
    let message = outcome.err().expect(cause).to_string();
    assert!(message.contains(cause), "no {cause:?} in {message:?}");
}
