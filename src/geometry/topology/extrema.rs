//! The local maxima and minima of a map.

use super::adjacent::Band;
use crate::geometry::pixels::check_length;
use crate::grid::Square;
use crate::sky::is_missing;
use crate::threads::Threads;
use crate::{Grid, HealpixOrder, Real, Result, memory};

/// The side of a tile of HEALPix's pixels, and the rings of another grid in one task.
const SIDE: usize = 64;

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
    let across = grid.healpix_layout().map(|(nside, _)| nside.div_ceil(SIDE));
    let tasks = across.map_or(grid.nx().div_ceil(SIDE), |across| 12 * across * across);
    let mut parts = memory::collect((0..tasks).map(|_| Extrema::default()), "the extrema")?;
    threads.for_each(parts.iter_mut().enumerate(), |(task, found)| {
        let (Some(layout), Some(across)) = (grid.healpix_layout(), across) else {
            return (task * SIDE..grid.nx())
                .take(SIDE)
                .try_for_each(|j| found.search_ring(grid, j, values));
        };
        let [x, y] = [task % across, task / across % across].map(|at| at * SIDE);
        found.search_tile(grid, layout, Square { face: task / (across * across), x, y }, values)
    })?;
    let joined = |list: fn(&Extrema) -> &[usize]| {
        let mut all =
            memory::with_capacity(parts.iter().map(|part| list(part).len()).sum(), "the extrema")?;
        parts.iter().for_each(|part| all.extend_from_slice(list(part)));
        all.sort_unstable();
        Result::Ok(all)
    };
    Ok(Extrema { maxima: joined(|part| &part.maxima)?, minima: joined(|part| &part.minima)? })
}

/// NaN for any missing value, since it loses no comparison.
#[inline]
fn comparable<R: Real>(value: R) -> f64 {
    if is_missing(value.into()) { f64::NAN } else { value.into() }
}

impl Extrema {
    fn search_ring<R: Real>(&mut self, grid: &Grid, j: usize, values: &[R]) -> Result<()> {
        let band = Band::new(grid, j);
        let (own, at) = (&values[band.ring.pixels()], |pixel: usize| comparable(values[pixel]));
        if band.ring.sin_theta == 0.0 && own.len() > 1 && own.iter().all(|&value| value == own[0]) {
            let around = band.beside.iter().flatten().flat_map(|ring| ring.pixels());
            return self.judge(at(band.ring.offset), around.map(at), || band.ring.offset);
        }
        let mut pixels = band.ring.pixels().enumerate();
        pixels.try_for_each(|(k, pixel)| self.judge(at(pixel), band.around(k).map(at), || pixel))
    }

    /// Copies the tile from `corner` on with a margin, so that neighbours are at fixed steps.
    fn search_tile<R: Real>(
        &mut self,
        grid: &Grid,
        layout: (usize, HealpixOrder),
        corner: Square,
        values: &[R],
    ) -> Result<()> {
        let [width, height] = [corner.x, corner.y].map(|start| SIDE.min(layout.0 - start));
        let pixel = |x: usize, y: usize| {
            Some(corner.stepped(layout.0, [x as isize - 1, y as isize - 1])?.number(grid, layout))
        };
        let mut rows = [[f64::NAN; SIDE + 2]; 3];
        for y in 0..height + 2 {
            for (x, value) in rows[y % 3][..width + 2].iter_mut().enumerate() {
                *value = pixel(x, y).map_or(f64::NAN, |pixel| comparable(values[pixel]));
            }
            if y < 2 {
                continue;
            }
            let [a, b, c] = [y - 2, y - 1, y].map(|y| &rows[y % 3]);
            let around =
                |x: usize| [a[x], a[x + 1], a[x + 2], b[x], b[x + 2], c[x], c[x + 1], c[x + 2]];
            // Without a branch for each comparison, nearly all pixels are soon passed over.
            let is_between: [bool; SIDE] = std::array::from_fn(|x| {
                let extreme = |pick: fn(f64, f64) -> f64| around(x).into_iter().fold(b[x], pick);
                (extreme(|most, next| if next > most { next } else { most }) > b[x + 1])
                    & (extreme(|least, next| if next < least { next } else { least }) < b[x + 1])
            });
            for x in (0..width).filter(|&x| !is_between[x]) {
                self.judge(b[x + 1], around(x).into_iter(), || pixel(x + 1, y - 1).unwrap_or(0))?;
            }
        }
        Ok(())
    }

    /// A pixel without neighbours is both a maximum and a minimum.
    #[inline]
    fn judge(
        &mut self,
        value: f64,
        mut around: impl Iterator<Item = f64>,
        pixel: impl Fn() -> usize,
    ) -> Result<()> {
        let (mut is_below, mut is_above) = (false, false);
        let is_extreme = !value.is_nan()
            && around.all(|other| {
                (is_below, is_above) = (is_below | (value <= other), is_above | (value >= other));
                !(is_below & is_above)
            });
        for (list, is_beaten) in [(&mut self.maxima, is_below), (&mut self.minima, is_above)] {
            if is_extreme && !is_beaten {
                memory::reserve(list, 1, "the extrema")?;
                list.push(pixel());
            }
        }
        Ok(())
    }
}
