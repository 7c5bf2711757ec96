//! Moves pixels between the rings of a map and the lanes of vectors.
//!
//! A pair of rings is one complex sequence: the northern ring plus i times the southern.

use super::butterflies::Point;
use crate::simd::{MAX_LANES, Vector};
use crate::transform::arrays::{
    Input, Output, Shared, in_its_precision, is_suspect, load_vector, store_vector,
};
use crate::transform::layout::Pair;
use crate::{Grid, HealpixOrder, Real};
use std::ops::Range;

/// Points that are moved at a time: they stay in the first-level cache for both hemispheres.
pub(super) const STRETCH: usize = 128;

/// Where rings lie in an array of pixels.
#[derive(Clone, Copy)]
pub(in crate::transform) enum RingPlaces<'a> {
    Map(&'a Grid),
    /// For each ring of the grid, where it starts if it is there. The rings do not overlap.
    Listed(&'a [Option<usize>]),
}

/// Where the pixels of one hemisphere of a vector lie. A lane without a ring has none.
#[derive(Debug)]
pub(super) struct Hemisphere<'a> {
    /// 0 for the north and 1 for the south: the part of a [`Point`].
    part: usize,
    ranges: [Range<usize>; MAX_LANES],
    /// The grid and the rings, if rings are not stored in one piece.
    scattered: Option<(&'a Grid, &'a [Pair])>,
}

impl<'a> Hemisphere<'a> {
    #[inline(always)]
    pub fn new(part: usize, pairs: &'a [Pair], places: RingPlaces<'a>) -> Self {
        let mut ranges = [const { 0..0 }; MAX_LANES];
        for (range, pair) in ranges.iter_mut().zip(pairs) {
            let start = pair.rings[part].and_then(|ring| match places {
                RingPlaces::Map(grid) => Some(grid.rings()[ring].offset),
                RingPlaces::Listed(starts) => starts[ring],
            });
            *range = start.map_or(0..0, |start| start..start + pair.ring.count);
        }
        let is_nested =
            |grid: &Grid| matches!(grid.healpix_layout(), Some((_, HealpixOrder::Nested)));
        let scattered = match places {
            RingPlaces::Map(grid) if is_nested(grid) => Some((grid, pairs)),
            _ => None,
        };
        Self { part, ranges, scattered }
    }

    /// The same to keep, for rings that are not scattered.
    pub fn in_one_piece(self) -> Hemisphere<'static> {
        assert!(self.scattered.is_none());
        Hemisphere { part: self.part, ranges: self.ranges, scattered: None }
    }

    pub fn is_empty(&self) -> bool {
        self.ranges.iter().all(Range::is_empty)
    }

    /// How many of `count` points from `start` on are in every lane, in whole squares.
    #[inline(always)]
    fn in_squares<V: Vector>(&self, start: usize, count: usize) -> usize {
        let shortest = self.ranges[..V::LANES].iter().map(Range::len).min().unwrap_or(0);
        let common = if self.scattered.is_some() { 0 } else { shortest.saturating_sub(start) };
        common.min(count) / V::LANES * V::LANES
    }

    #[inline(always)]
    fn index(&self, lane: usize, k: usize) -> usize {
        match self.scattered {
            Some((grid, pairs)) => grid.index(pairs[lane].rings[self.part].unwrap_or(0), k),
            None => self.ranges[lane].start + k,
        }
    }

    /// Fills this hemisphere's part of `points` with the pixels from `start` on, and with zeros
    /// past a ring's end. Tells whether a pixel may be missing.
    #[inline(always)]
    fn load<V: Vector, R: Real>(&self, map: &[R], start: usize, points: &mut [Point<V>]) -> bool {
        let (done, part) = (self.in_squares::<V>(start, points.len()), self.part % 2);
        let mut squares = [V::zero(); MAX_LANES];
        if done > 0 {
            let mut rows: [&[R]; MAX_LANES] = [&[]; MAX_LANES];
            for (row, range) in rows.iter_mut().zip(&self.ranges).take(V::LANES) {
                *row = &map[range.start + start..][..done];
            }
            for (index, points) in points[..done].chunks_exact_mut(V::LANES).enumerate() {
                let mut square = [V::zero(); MAX_LANES];
                for lane in 0..V::LANES {
                    square[lane] = load_vector(&rows[lane][index * V::LANES..]);
                    squares[lane] = square[lane].mul_add(square[lane], squares[lane]);
                }
                V::transpose(&mut square);
                for (point, &row) in points.iter_mut().zip(&square) {
                    point[part] = row;
                }
            }
        }
        let mut total = 0.0;
        points[done..].iter_mut().for_each(|point| point[part] = V::zero());
        for (lane, range) in self.ranges[..V::LANES].iter().enumerate() {
            for (k, point) in (start + done..range.len()).zip(&mut points[done..]) {
                let value: f64 = map[self.index(lane, k)].into();
                point[part].lanes_mut()[lane] = value;
                total += value * value;
            }
        }
        let mut sum = V::splat(total);
        squares[..V::LANES].iter().for_each(|&squares| sum = sum + squares);
        is_suspect(sum.lanes().iter().sum())
    }

    /// Writes this hemisphere's part of `points` to the pixels from `start` on.
    ///
    /// # Safety
    /// No other thread may use these rings of `map`.
    #[inline(always)]
    unsafe fn store<V: Vector, R: Real>(&self, points: &[Point<V>], start: usize, map: &Shared<R>) {
        let (done, part) = (self.in_squares::<V>(start, points.len()), self.part % 2);
        if done > 0 {
            let mut rows: [&mut [R]; MAX_LANES] = Default::default();
            for (row, range) in rows.iter_mut().zip(&self.ranges).take(V::LANES) {
                // SAFETY: each lane has another ring, and the caller holds them alone.
                *row = unsafe { map.part(range.start + start..range.start + start + done) };
            }
            for (index, points) in points[..done].chunks_exact(V::LANES).enumerate() {
                let mut square = [V::zero(); MAX_LANES];
                for (row, point) in square.iter_mut().zip(points) {
                    *row = point[part];
                }
                V::transpose(&mut square);
                for lane in 0..V::LANES {
                    store_vector(square[lane], &mut rows[lane][index * V::LANES..]);
                }
            }
        }
        for (lane, range) in self.ranges[..V::LANES].iter().enumerate() {
            for (k, point) in (start + done..range.len()).zip(&points[done..]) {
                let index = self.index(lane, k);
                // SAFETY: this is a pixel of a ring that the caller holds alone.
                unsafe { map.part(index..index + 1)[0] = R::from_f64(point[part].lanes()[lane]) };
            }
        }
    }
}

/// Fills `points` with the pixels from `start` on. Tells whether one may be missing.
pub(super) fn load_pixels<V: Vector>(
    hemispheres: &[Hemisphere; 2],
    map: &Input,
    start: usize,
    points: &mut [Point<V>],
) -> bool {
    hemispheres.iter().fold(false, |suspect, hemisphere| {
        suspect
            | V::outline(
                #[inline(always)]
                || in_its_precision!(Input, map, |map| hemisphere.load(map, start, points)),
            )
    })
}

/// Writes `points` to the pixels from `start` on.
///
/// # Safety
/// No other thread may use these rings of `map`.
pub(super) unsafe fn store_pixels<V: Vector>(
    hemispheres: &[Hemisphere; 2],
    points: &[Point<V>],
    start: usize,
    map: &Output,
) {
    for hemisphere in hemispheres {
        V::outline(
            #[inline(always)]
            || {
                // SAFETY: the caller's promise is passed on.
                in_its_precision!(Output, map, |map| unsafe {
                    hemisphere.store(points, start, map)
                })
            },
        );
    }
}
