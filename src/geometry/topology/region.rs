//! The pixels within a disc or a polygon, as runs along the rings.

use super::polygon::Polygon;
use crate::geometry::angle::{ROUNDING, checked_colatitude};
use crate::geometry::cap::Cap;
use crate::grid::Square;
use crate::{Error, Grid, HealpixOrder, Result, memory};
use std::f64::consts::PI;
use std::ops::Range;

/// The pixels whose centres lie within a shape or on its edge. Finding them costs in proportion to
/// their rings, and listing them in proportion to their number.
#[derive(Clone, Debug)]
pub struct Region<'a> {
    grid: &'a Grid,
    rings: Range<usize>,
    /// The places in each ring, one ring after another and ascending within each.
    runs: Vec<Range<usize>>,
    /// Where each ring's runs start, and where the last end.
    starts: Vec<usize>,
}

impl<'a> Region<'a> {
    /// Within `radius` of the direction (θ, φ). All are in radians.
    pub fn disc(grid: &'a Grid, theta: f64, phi: f64, radius: f64) -> Result<Self> {
        let theta = checked_colatitude(theta, phi)?;
        if !(0.0..=PI + ROUNDING).contains(&radius) {
            return Err(Error::argument(format!(
                "the radius is {radius}, but must be from 0 to pi radians"
            )));
        }
        let cap = Cap::new(theta, phi, radius);
        Self::within(grid, cap.rings(grid), &[cap])
    }

    /// Within a convex polygon, whose sides are great circles. Its vertices (θ, φ) may go round in
    /// either direction.
    pub fn polygon(grid: &'a Grid, vertices: &[(f64, f64)]) -> Result<Self> {
        let polygon = Polygon::new(vertices)?;
        Self::within(grid, polygon.rings(grid), &polygon.hemispheres()?)
    }

    /// Within all of some caps.
    fn within(grid: &'a Grid, rings: Range<usize>, caps: &[Cap]) -> Result<Self> {
        // Each cap cuts at most one run in two.
        let most = caps.len() + 1;
        let mut runs: Vec<Range<usize>> = memory::with_capacity(2 * rings.len(), "a region")?;
        let mut starts = memory::with_capacity(rings.len() + 1, "a region")?;
        let mut before = memory::with_capacity(most, "a region")?;
        for ring in &grid.rings()[rings.clone()] {
            let start = runs.len();
            starts.push(start);
            memory::reserve(&mut runs, most, "a region")?;
            runs.extend(caps[0].places(ring).into_iter().filter(|run| !run.is_empty()));
            for places in caps[1..].iter().map(|cap| cap.places(ring)) {
                before.extend(runs.drain(start..));
                let cut = |run: Range<usize>| places.each_ref().map(|other| common(&run, other));
                runs.extend(before.drain(..).flat_map(cut).filter(|run| !run.is_empty()));
            }
        }
        starts.push(runs.len());
        Ok(Self { grid, rings, runs, starts })
    }

    /// The number of pixels.
    pub fn count(&self) -> usize {
        self.runs.iter().map(Range::len).sum()
    }

    /// Their places in a map, in ascending order.
    pub fn pixels(&self) -> Result<Vec<usize>> {
        let mut pixels = memory::with_capacity(self.count(), "a region's pixels")?;
        self.for_each_run(|run| pixels.extend(run)).map(|()| pixels)
    }

    /// Visits those places in runs, which ascend.
    pub fn for_each_run(&self, mut visit: impl FnMut(Range<usize>)) -> Result<()> {
        if let Some((nside, HealpixOrder::Nested)) = self.grid.healpix_layout() {
            (0..12).for_each(|face| {
                self.descend(nside, Square { face, x: 0, y: 0 }, nside, &mut visit)
            });
            return Ok(());
        }
        let mut rings = memory::collect(self.rings.clone(), "a region")?;
        rings.sort_unstable_by_key(|&j| self.grid.rings()[j].offset);
        for j in rings {
            let offset = self.grid.rings()[j].offset;
            self.runs_of(j).iter().for_each(|run| visit(offset + run.start..offset + run.end));
        }
        Ok(())
    }

    #[inline]
    fn runs_of(&self, j: usize) -> &[Range<usize>] {
        &self.runs[self.starts[j - self.rings.start]..self.starts[j - self.rings.start + 1]]
    }

    /// A block of `side` x `side` pixels from `corner` is one run of a NESTED map. One that the edge
    /// crosses is quartered.
    fn descend(
        &self,
        nside: usize,
        corner: Square,
        side: usize,
        visit: &mut impl FnMut(Range<usize>),
    ) {
        let (lowest, last) = (corner.ring(nside), side - 1);
        let own = lowest..lowest + 2 * side - 1;
        let shared = common(&own, &self.rings);
        let (mut has_inside, mut has_outside) = (false, shared != own);
        for j in shared {
            // The block's pixels in this ring, from its western one.
            let (row, count) = (j - lowest, self.grid.rings()[j].count);
            let (x, y) = (row.saturating_sub(last), row.min(last));
            let first = Square { x: corner.x + x, y: corner.y + y, ..corner }.place(count);
            let places = first..first + y - x + 1;
            let overlap = |run: &Range<usize>| {
                common(run, &places).len()
                    + common(&(run.start + count..run.end + count), &places).len()
            };
            let inside: usize = self.runs_of(j).iter().map(overlap).sum();
            (has_inside, has_outside) =
                (has_inside | (inside > 0), has_outside | (inside < places.len()));
            if has_inside && has_outside {
                let half = side / 2;
                for [dx, dy] in [[0, 0], [half, 0], [0, half], [half, half]] {
                    self.descend(
                        nside,
                        Square { x: corner.x + dx, y: corner.y + dy, ..corner },
                        half,
                        visit,
                    );
                }
                return;
            }
        }
        if has_inside {
            visit(corner.nested(nside)..corner.nested(nside) + side * side);
        }
    }
}

#[inline]
fn common(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.max(b.start)..a.end.min(b.end)
}
