//! The neighbours of a pixel.

use crate::geometry::angle::ROUNDING;
use crate::geometry::pixels::{filled_before, filled_from, ring_and_place, turns};
use crate::grid::Square;
use crate::{Error, Grid, Result, Ring, memory};
use std::f64::consts::TAU;

/// South-west, west, north-west, and so on round to south.
const STEPS: [[isize; 2]; 8] =
    [[-1, 0], [-1, 1], [0, 1], [1, 1], [1, 0], [1, -1], [0, -1], [-1, -1]];

/// The pixels that share an edge or a corner with one. All pixels of the last ring share the pole.
///
/// On HEALPix they go round from the south-west through the north, and elsewhere they ascend.
pub fn neighbours(grid: &Grid, pixel: usize) -> Result<Vec<usize>> {
    if pixel >= grid.npix() {
        return Err(out_of_range(grid, pixel));
    }
    let (j, k) = ring_and_place(grid, pixel);
    if let Some(layout) = grid.healpix_layout() {
        let square = Square::in_ring(layout.0, grid.nx() - j, k);
        let around = STEPS.iter().filter_map(|&step| square.stepped(layout.0, step));
        return Ok(around.map(|square| square.number(grid, layout)).collect());
    }
    let band = Band::new(grid, j);
    let mut found = memory::with_capacity(band.around(k).count(), "the neighbours")?;
    found.extend(band.around(k));
    found.sort_unstable();
    Ok(found)
}

pub(crate) fn out_of_range(grid: &Grid, pixel: impl std::fmt::Display) -> Error {
    Error::argument(format!(
        "the pixel is {pixel} if counted from 0, but the grid has {}",
        grid.npix()
    ))
}

/// A ring that is not HEALPix's, and the rings with pixels on either side.
pub(super) struct Band<'a> {
    pub ring: &'a Ring,
    pub beside: [Option<&'a Ring>; 2],
    has_pole: bool,
}

impl<'a> Band<'a> {
    pub fn new(grid: &'a Grid, j: usize) -> Self {
        let rings = grid.rings();
        let beside =
            [filled_before(rings, j), filled_from(rings, j + 1)].map(|at| Some(&rings[at?]));
        let has_pole =
            (0..2).any(|side| beside[side].is_none() && grid.extent()[side].abs() == 1.0);
        Self { ring: &rings[j], beside, has_pole }
    }

    /// The neighbours of pixel `k`, each once.
    #[inline]
    pub fn around(&self, k: usize) -> impl Iterator<Item = usize> {
        let (ring, count) = (self.ring, self.ring.count);
        let step = if self.has_pole { 1 } else { count.max(3) - 2 };
        let along = (1..count).step_by(step).map(move |by| ring.offset + wrapped(k + by, count));
        along.chain(self.beside.iter().flatten().flat_map(move |other| touching(ring, k, other)))
    }
}

#[inline]
fn wrapped(k: usize, count: usize) -> usize {
    if k < count { k } else { k - count }
}

/// The pixels of `other` whose longitudes overlap or meet those of pixel `k`. The tolerance is the
/// same angle from either side, and far above rounding, so the relation is symmetric.
#[inline]
fn touching(ring: &Ring, k: usize, other: &Ring) -> impl Iterator<Item = usize> {
    let (step, count) = (TAU / ring.count as f64, other.count as f64);
    let half = (step + TAU / count) / 2.0 + ROUNDING;
    let start = turns(ring.first_phi - other.first_phi + k as f64 * step - half) * count;
    let (first, end) = (start as usize + 1, (start + 2.0 * half / TAU * count) as usize + 1);
    let first = if first > other.count { (1, end - other.count) } else { (first, end) };
    (first.0..first.1).take(other.count).map(|k| other.offset + wrapped(k, other.count))
}
