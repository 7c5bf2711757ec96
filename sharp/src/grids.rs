//! The geometries that have a name: HEALPix, and five regular grids.

use crate::geometry::{Geometry, Ring};
use crate::host::{count, create, optional};
use glesp::{Equiangular, Error, Grid, GridKind, HealpixOrder, Result, memory};
use std::f64::consts::{PI, TAU};
use std::ffi::c_int;

const WHAT: &str = "the rings of a geometry";

/// The rings with these `numbers`, or the first ones, are stored one after another.
unsafe fn healpix(
    (nside, stride): (c_int, c_int),
    (ring_count, numbers): (c_int, *const c_int),
    weights: *const f64,
) -> Result<Geometry> {
    let nside = count("nside", nside, 1)?;
    let grid = Grid::healpix(nside, HealpixOrder::Ring)?;
    let ring_count = count("the number of rings", ring_count, 0)?;
    // SAFETY: the crate's contract.
    let (numbers, weights) =
        unsafe { (optional(numbers, ring_count), optional(weights, 2 * nside)) };
    let (mut rings, mut before) = (memory::with_capacity(ring_count, WHAT)?, 0);
    for place in 0..ring_count {
        let number = numbers.map_or(place as c_int + 1, |numbers| numbers[place]);
        let Some(from_north) = usize::try_from(number).ok().filter(|n| (1..=grid.nx()).contains(n))
        else {
            let message = format!("nside {nside} has the rings 1 to {}, not {number}", grid.nx());
            return Err(Error::argument(message));
        };
        let from_south = 4 * nside - from_north;
        let ring = grid.rings()[from_south - 1];
        let relative = weights.map_or(1.0, |weights| weights[from_north.min(from_south) - 1]);
        rings.push(Ring {
            theta: ring.theta(),
            first_phi: ring.first_phi,
            weight: relative * 2.0 * TAU / grid.npix() as f64,
            offset: before * stride as isize,
            pixels: ring.count as c_int,
            stride,
            ..Ring::default()
        });
        before += ring.count as isize;
    }
    Geometry::new(rings.into_iter())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_make_weighted_healpix_geom_info(
    nside: c_int,
    stride: c_int,
    weights: *const f64,
    out: *mut *mut Geometry,
) {
    let all = (nside.saturating_mul(4).saturating_sub(1), std::ptr::null());
    // SAFETY: the crate's contract.
    unsafe {
        create("make_weighted_healpix_geom_info", out, || healpix((nside, stride), all, weights));
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_make_subset_healpix_geom_info(
    nside: c_int,
    stride: c_int,
    ring_count: c_int,
    numbers: *const c_int,
    weights: *const f64,
    out: *mut *mut Geometry,
) {
    // SAFETY: the crate's contract.
    unsafe {
        create("make_subset_healpix_geom_info", out, || {
            healpix((nside, stride), (ring_count, numbers), weights)
        });
    }
}

/// For each ring from the north, θ and the weight in cos θ. Without one, each pixel has 1.
type Nodes = Result<Vec<(f64, Option<f64>)>>;

fn gauss(n: usize) -> Nodes {
    let grid = Grid::gauss(GridKind::N, n, 1, 0)?;
    memory::collect(grid.rings().iter().rev().map(|ring| (ring.theta(), Some(ring.weight))), WHAT)
}

fn fejer1(n: usize) -> Nodes {
    let weights = Equiangular::Fejer.weights(n)?;
    memory::collect((0..n).map(|j| (PI * (j as f64 + 0.5) / n as f64, Some(weights[j]))), WHAT)
}

fn clenshaw_curtis(n: usize) -> Nodes {
    let steps = (count("the number of rings", n as c_int, 2)? - 1) as f64;
    let weights = Equiangular::ClenshawCurtis.weights(n)?;
    memory::collect((0..n).map(|j| (PI * (j as f64 / steps), Some(weights[j]))), WHAT)
}

/// Clenshaw-Curtis, less so much of its highest frequency that the poles have no weight.
fn fejer2(n: usize) -> Nodes {
    let (steps, weights) = (n + 1, Equiangular::ClenshawCurtis.weights(n + 2)?);
    let angle = |j: usize| PI * (j % (2 * steps)) as f64 / steps as f64;
    let weight = |j: usize| weights[j] - 2.0 * weights[0] * angle(steps / 2 * 2 * j).cos();
    memory::collect((1..steps).map(|j| (angle(j), Some(weight(j)))), WHAT)
}

fn mcewen_wiaux(n: usize) -> Nodes {
    memory::collect((0..n).map(|j| (PI * ((2 * j + 1) as f64 / (2 * n - 1) as f64), None)), WHAT)
}

fn regular(nodes: &[(f64, Option<f64>)], first: Ring, distance: c_int) -> Result<Geometry> {
    let pixels = count("the length of a ring", first.pixels, 1)? as f64;
    Geometry::new(nodes.iter().enumerate().map(|(j, &(theta, weight))| Ring {
        theta,
        weight: weight.map_or(1.0, |weight| weight * TAU / pixels),
        offset: j as isize * distance as isize,
        ..first
    }))
}

macro_rules! regular_grids {
    ($($maker:ident: $nodes:ident,)*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $maker(
            ring_count: c_int,
            pixels: c_int,
            first_phi: f64,
            stride: c_int,
            distance: c_int,
            out: *mut *mut Geometry,
        ) {
            let first = Ring { pixels, first_phi, stride, ..Ring::default() };
            let make = || {
                let nodes = $nodes(count("the number of rings", ring_count, 1)?)?;
                regular(&nodes, first, distance)
            };
            // SAFETY: the crate's contract.
            unsafe { create(stringify!($maker).trim_start_matches("sharp_"), out, make) };
        }
    )*};
}

regular_grids! {
    sharp_make_gauss_geom_info: gauss,
    sharp_make_fejer1_geom_info: fejer1,
    sharp_make_fejer2_geom_info: fejer2,
    sharp_make_cc_geom_info: clenshaw_curtis,
    sharp_make_mw_geom_info: mcewen_wiaux,
}
