//! From directions to pixels and back, and the areas of pixels.
//!
//! A direction is a colatitude θ and a longitude φ in radians. A GLESP pixel reaches halfway to
//! its neighbours in φ and in x = cos θ; a ring without pixels leaves its room to its neighbours,
//! and the last ring of a band ends with the band. HEALPix pixels have their own, curved borders.

use super::angle::{ROUNDING, checked_colatitude};
use crate::grid::Square;
use crate::{Error, Grid, HealpixOrder, Result, Ring};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// The place in a map of the pixel that holds a direction. Outside a band, it is the nearest.
pub fn pixel_at(grid: &Grid, theta: f64, phi: f64) -> Result<usize> {
    let (ring, k) = locate(grid, checked_colatitude(theta, phi)?, phi);
    Ok(grid.index(ring, k))
}

/// The direction (θ, φ) of a pixel's centre.
pub fn pixel_centre(grid: &Grid, pixel: usize) -> Result<(f64, f64)> {
    let (ring, k) = ring_and_place(grid, checked_pixel(grid, pixel)?);
    let ring = &grid.rings()[ring];
    Ok((ring.theta(), ring.phi(k)))
}

/// A pixel's area in steradians. Those of the whole sky sum to 4π.
pub fn pixel_area(grid: &Grid, pixel: usize) -> Result<f64> {
    Ok(area_in_ring(grid, ring_and_place(grid, checked_pixel(grid, pixel)?).0))
}

/// The side of a typical pixel in radians: the rings' mean step, or for HEALPix the root of a pixel's area.
pub fn resolution(grid: &Grid) -> f64 {
    match grid.healpix_layout() {
        Some(_) => area_in_ring(grid, 0).sqrt(),
        None => {
            let Edges { south, north } = Edges::of(grid);
            (south - north) / grid.nx() as f64
        }
    }
}

fn checked_pixel(grid: &Grid, pixel: usize) -> Result<usize> {
    crate::limits::check_range("the pixel number", pixel, 0, grid.npix() - 1).map(|()| pixel)
}

/// Refuses an array that is not a map on `grid`.
pub(crate) fn check_length<T>(grid: &Grid, values: &[T], name: &str) -> Result<()> {
    let (given, npix) = (values.len(), grid.npix());
    if given == npix {
        return Ok(());
    }
    Err(Error::argument(format!("{name} has {given} pixels, but the grid has {npix}")))
}

/// Refuses two grids that differ, and says how.
pub fn check_same_grid(first: &Grid, second: &Grid) -> Result<()> {
    // Rings that are not Gauss nodes keep their x as read, from a float32 or a float64.
    let differ = |(a, b): (&Ring, &Ring)| {
        let apart = turns(a.first_phi - b.first_phi + PI) - 0.5;
        (a.count, a.offset) != (b.count, b.offset)
            || (a.cos_theta - b.cos_theta).abs().max(apart.abs()) > f32::EPSILON.into()
    };
    let alike = first.nx() == second.nx() && first.healpix_layout() == second.healpix_layout();
    let detail = match first.rings().iter().zip(second.rings()).position(differ) {
        None if alike => return Ok(()),
        Some(j) if alike => {
            let [a, b] = [first, second].map(|grid| grid.rings()[j]);
            let is_moved = (a.count, a.cos_theta as f32) == (b.count, b.cos_theta as f32);
            let [a, b] = [a, b].map(|r| match is_moved {
                true => format!("pixel {} first, at phi = {}", r.offset, r.first_phi as f32),
                false => format!("{} pixels at x = {}", r.count, r.cos_theta as f32),
            });
            format!("; ring {} has {a} and {b}", j + 1)
        }
        _ => String::new(),
    };
    Err(Error::argument(format!(
        "the maps are on different grids: ({first}) and ({second}){detail}"
    )))
}

/// θ at the two edges of a grid's rings: the poles, but for a band.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edges {
    pub south: f64,
    pub north: f64,
}

impl Edges {
    pub fn of(grid: &Grid) -> Self {
        let [south, north] = grid.extent().map(f64::acos);
        Self { south, north }
    }

    pub fn contains(self, theta: f64) -> bool {
        (self.north - ROUNDING..=self.south + ROUNDING).contains(&theta)
    }
}

/// The ring, and the place in it, of the pixel that holds a valid direction.
pub(crate) fn locate(grid: &Grid, theta: f64, phi: f64) -> (usize, usize) {
    if let Some((nside, _)) = grid.healpix_layout() {
        let (from_north, k) = locate_in_healpix(nside, theta, phi);
        return (grid.nx() - from_north, k);
    }
    let ring = nearest_ring(grid, theta.cos());
    (ring, nearest_in_ring(&grid.rings()[ring], phi))
}

/// The ring with pixels that is nearest in x.
pub(crate) fn nearest_ring(grid: &Grid, cos_theta: f64) -> usize {
    let rings = grid.rings();
    let split = rings.partition_point(|ring| ring.cos_theta < cos_theta);
    match (filled_before(rings, split), filled_from(rings, split)) {
        (Some(south), Some(north)) if cos_theta < halfway(&rings[south], &rings[north]) => south,
        (south, north) => north.or(south).unwrap_or(0),
    }
}

/// The place in a ring, which must have pixels, of the one that is nearest in longitude.
#[inline]
pub(crate) fn nearest_in_ring(ring: &Ring, phi: f64) -> usize {
    let k = (turns(phi - ring.first_phi) * ring.count as f64 + 0.5) as usize;
    if k < ring.count { k } else { 0 }
}

/// A longitude as a fraction of the circle, from 0 to 1.
#[inline]
pub(crate) fn turns(phi: f64) -> f64 {
    let turns = phi / TAU;
    if (0.0..1.0).contains(&turns) { turns } else { turns - turns.floor() }
}

pub(super) fn filled_before(rings: &[Ring], end: usize) -> Option<usize> {
    rings[..end].iter().rposition(|ring| ring.count > 0)
}

pub(super) fn filled_from(rings: &[Ring], start: usize) -> Option<usize> {
    (start..rings.len()).find(|&j| rings[j].count > 0)
}

fn halfway(south: &Ring, north: &Ring) -> f64 {
    (south.cos_theta + north.cos_theta) / 2.0
}

/// x at the southern and the northern border of a ring with pixels.
pub(crate) fn ring_borders(grid: &Grid, j: usize) -> (f64, f64) {
    let rings = grid.rings();
    (
        filled_before(rings, j)
            .map_or_else(|| grid.extent()[0], |south| halfway(&rings[south], &rings[j])),
        filled_from(rings, j + 1)
            .map_or_else(|| grid.extent()[1], |north| halfway(&rings[j], &rings[north])),
    )
}

/// The area of each pixel of ring `j`, or 0 if it has none.
pub(crate) fn area_in_ring(grid: &Grid, j: usize) -> f64 {
    match grid.rings()[j].count {
        0 => 0.0,
        _ if grid.healpix_layout().is_some() => 4.0 * PI / grid.npix() as f64,
        count => {
            let (south, north) = ring_borders(grid, j);
            TAU * (north - south) / count as f64
        }
    }
}

/// The inverse of [`Grid::index`].
pub(crate) fn ring_and_place(grid: &Grid, pixel: usize) -> (usize, usize) {
    if let Some((nside, HealpixOrder::Nested)) = grid.healpix_layout() {
        let square = Square::of_nested(nside, pixel);
        return (square.ring(nside), square.place(grid.rings()[square.ring(nside)].count));
    }
    // The last ring that starts at the pixel or before it.
    let (rings, mut first, mut beyond) = (grid.rings(), 0, grid.nx());
    while beyond - first > 1 {
        let middle = (first + beyond) / 2;
        *(if rings[grid.stored_ring(middle)].offset <= pixel { &mut first } else { &mut beyond }) =
            middle;
    }
    let ring = grid.stored_ring(first);
    (ring, pixel - rings[ring].offset)
}

/// The places in a ring of the pixels whose centres lie from `west` to `west + width`.
pub(crate) fn places_between(ring: &Ring, west: f64, width: f64) -> impl Iterator<Item = usize> {
    let count = ring.count as f64;
    let start = turns(west - ROUNDING - ring.first_phi) * count;
    let end = start + (width + 2.0 * ROUNDING) / TAU * count;
    places_around(ring.count, start.ceil(), end.floor())
}

/// Places `first..=last`, at most once round a ring of `count` pixels.
pub(crate) fn places_around(count: usize, first: f64, last: f64) -> impl Iterator<Item = usize> {
    let (first, length) = (first as usize, ((last - first + 1.0) as usize).min(count));
    (first..first + length).map(move |k| if k < count { k } else { k - count })
}

/// The ring, counted from 1 in the north, and the place in it. Pixel borders are two families of
/// lines, rising and falling, so a pixel follows from how many of each lie to the west.
fn locate_in_healpix(nside: usize, theta: f64, phi: f64) -> (usize, usize) {
    let (side, z, quarters) = (nside as f64, theta.cos(), 4.0 * turns(phi) % 4.0);
    if z.abs() <= 2.0 / 3.0 {
        let lines = |height: f64| (side * (0.5 + quarters + height)) as usize;
        let (rising, falling) = (lines(-0.75 * z), lines(0.75 * z));
        let from_north = (2 * nside + rising - falling).clamp(nside, 3 * nside);
        let unshifted = (from_north - nside) % 2;
        return (from_north, (rising + falling + 7 * nside + 1 + unshifted) / 2 % (4 * nside));
    }
    let from_pole = if theta < FRAC_PI_2 { theta } else { PI - theta };
    let depth = side * 6_f64.sqrt() * (from_pole / 2.0).sin();
    let lines = |share: f64| (depth * share) as usize;
    let ring = (lines(quarters.fract()) + lines(1.0 - quarters.fract()) + 1).min(nside);
    let k = (quarters * ring as f64) as usize % (4 * ring);
    (if z > 0.0 { ring } else { 4 * nside - ring }, k)
}
