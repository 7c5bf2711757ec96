//! The local maxima and minima of a map.

use super::adjacent::{Band, around_square};
use crate::geometry::pixels::check_length;
use crate::grid::Square;
use crate::sky::is_missing;
use crate::threads::Threads;
use crate::{Grid, HealpixOrder, Real, Result, memory};

/// Rings that a thread takes at a time.
const RINGS_IN_A_TASK: usize = 16;

/// Places in a map, in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extrema {
    /// The pixels above all their neighbours.
    pub maxima: Vec<usize>,
    /// The pixels below all their neighbours.
    pub minima: Vec<usize>,
}

/// Missing pixels are neither extrema nor neighbours. Where a ring lies on a pole and has one
/// value, its first pixel stands for it.
pub fn extrema<R: Real>(grid: &Grid, values: &[R], threads: &Threads) -> Result<Extrema> {
    check_length(grid, values, "the map")?;
    let starts = (0..grid.nx()).step_by(RINGS_IN_A_TASK);
    let mut parts = memory::collect(starts.clone().map(|_| Extrema::default()), "the extrema")?;
    threads.for_each(starts.zip(&mut parts), |(start, found)| {
        let mut places = (start..grid.nx()).take(RINGS_IN_A_TASK);
        places.try_for_each(|place| search_ring(grid, grid.stored_ring(place), values, found))
    })?;
    let joined = |list: fn(&Extrema) -> &[usize]| {
        let mut all =
            memory::with_capacity(parts.iter().map(|part| list(part).len()).sum(), "the extrema")?;
        parts.iter().for_each(|part| all.extend_from_slice(list(part)));
        Result::Ok(all)
    };
    Ok(Extrema { maxima: joined(|part| &part.maxima)?, minima: joined(|part| &part.minima)? })
}

/// In a NESTED map this takes as many pixels, from the ring's offset on.
fn search_ring<R: Real>(grid: &Grid, j: usize, values: &[R], found: &mut Extrema) -> Result<()> {
    let ring = &grid.rings()[j];
    let own = &values[ring.pixels()];
    for list in [&mut found.maxima, &mut found.minima] {
        memory::reserve(list, own.len(), "the extrema")?;
    }
    // Most pixels lie between their two neighbours in the ring, and need no further look.
    let stands_out = |&k: &usize| {
        let at = |k: usize| -> f64 { own[k].into() };
        let (west, east) = (
            at(k.checked_sub(1).unwrap_or(own.len() - 1)),
            at(if k + 1 < own.len() { k + 1 } else { 0 }),
        );
        !((west < at(k)) & (at(k) < east) | (west > at(k)) & (at(k) > east))
            || is_missing(west)
            || is_missing(east)
    };
    let candidates = (0..ring.count).filter(stands_out);
    match grid.healpix_layout() {
        Some(layout @ (nside, HealpixOrder::Nested)) => ring.pixels().for_each(|pixel| {
            found.judge(
                values,
                pixel,
                around_square(grid, layout, Square::of_nested(nside, pixel)),
            );
        }),
        Some(layout @ (nside, _)) => candidates.for_each(|k| {
            let square = Square::in_ring(nside, grid.nx() - j, k);
            found.judge(values, ring.offset + k, around_square(grid, layout, square));
        }),
        None => {
            let band = Band::new(grid, j);
            if ring.sin_theta == 0.0 && ring.count > 1 && own.iter().all(|&value| value == own[0]) {
                found.judge(
                    values,
                    ring.offset,
                    band.beside.iter().flatten().flat_map(|ring| ring.pixels()),
                );
            } else {
                candidates.for_each(|k| found.judge(values, ring.offset + k, band.around(k)));
            }
        }
    }
    Ok(())
}

impl Extrema {
    #[inline]
    fn judge<R: Real>(&mut self, values: &[R], pixel: usize, around: impl Iterator<Item = usize>) {
        let (value, mut is_above, mut is_below): (f64, _, _) = (values[pixel].into(), true, true);
        if is_missing(value) {
            return;
        }
        let mut others =
            around.map(|pixel| values[pixel].into()).filter(|&other| !is_missing(other));
        let is_extreme = others.all(|other| {
            (is_above, is_below) = (is_above & (value > other), is_below & (value < other));
            is_above | is_below
        });
        // A pixel without neighbours is both.
        if is_extreme {
            self.maxima.extend(is_above.then_some(pixel));
            self.minima.extend(is_below.then_some(pixel));
        }
    }
}
