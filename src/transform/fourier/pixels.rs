//! Moves pixels between the rings of a map and the lanes of vectors.
//!
//! A pair of rings is one complex sequence: the northern ring plus i times the southern.

use super::butterflies::Point;
use crate::simd::{MAX_LANES, Vector, total};
use crate::transform::arrays::{
    Input, Numbers, Output, Places, Run, Shared, in_its_precision, is_suspect, load_vector,
    store_vector,
};
use crate::transform::lanes::layout::Pair;
use crate::{Grid, HealpixOrder, Real};

/// Points that are moved at a time: they stay in the first-level cache for both hemispheres.
pub(super) const STRETCH: usize = 128;

/// Where rings lie in an array of pixels.
#[derive(Clone, Copy)]
pub(in crate::transform) enum RingPlaces<'a> {
    Map(&'a Grid),
    /// For each ring of the grid a run of its pixels, or an empty one.
    Listed(&'a Places),
}

impl<'a> RingPlaces<'a> {
    /// The places, if they hold the rings' modes and no pixels.
    pub fn of_modes(self) -> Option<&'a Places> {
        match self {
            Self::Listed(places) if places.numbers() != Numbers::Real => Some(places),
            _ => None,
        }
    }
}

/// Where the pixels of one hemisphere of a vector lie. A lane without a ring has none.
#[derive(Debug)]
pub(super) struct Hemisphere<'a> {
    /// 0 for the north and 1 for the south: the part of a [`Point`].
    part: usize,
    runs: [Run; MAX_LANES],
    /// How many points every lane has in one piece.
    common: usize,
    /// The grid and the rings, if rings are not stored in one piece.
    scattered: Option<(&'a Grid, &'a [Pair])>,
}

impl<'a> Hemisphere<'a> {
    #[inline(always)]
    pub fn both(pairs: &'a [Pair], places: RingPlaces<'a>) -> [Self; 2] {
        [Self::new(0, pairs, places), Self::new(1, pairs, places)]
    }

    #[inline(always)]
    fn new(part: usize, pairs: &'a [Pair], places: RingPlaces<'a>) -> Self {
        let mut runs = [Run::default(); MAX_LANES];
        for (run, pair) in runs.iter_mut().zip(pairs) {
            *run = pair.rings[part].map_or(*run, |ring| match places {
                RingPlaces::Map(grid) => Run::dense(grid.rings()[ring].pixels()),
                RingPlaces::Listed(places) => places.runs()[ring],
            });
        }
        let is_nested =
            |grid: &Grid| matches!(grid.healpix_layout(), Some((_, HealpixOrder::Nested)));
        let scattered = match places {
            RingPlaces::Map(grid) if is_nested(grid) => Some((grid, pairs)),
            _ => None,
        };
        let in_one_piece =
            |run: &Run| if run.stride == 1 && scattered.is_none() { run.count } else { 0 };
        let common = runs[..pairs.len()].iter().map(in_one_piece).min().unwrap_or(0);
        Self { part, runs, common, scattered }
    }

    pub fn is_empty(&self) -> bool {
        self.runs.iter().all(|run| run.count == 0)
    }

    /// How many of `count` points from `start` on are in every lane, in whole squares.
    #[inline(always)]
    fn in_squares<V: Vector>(&self, start: usize, count: usize) -> usize {
        self.common.saturating_sub(start).min(count) / V::LANES * V::LANES
    }

    #[inline(always)]
    fn index(&self, lane: usize, k: usize) -> usize {
        match self.scattered {
            Some((grid, pairs)) => grid.index(pairs[lane].rings[self.part].unwrap_or(0), k),
            None => self.runs[lane].place(k),
        }
    }

    /// Fills this hemisphere's part of `points` with the pixels from `start` on, and with zeros
    /// past a ring's end. Tells whether a pixel may be missing.
    #[inline(always)]
    fn load<V: Vector, R: Real>(&self, map: &[R], start: usize, points: &mut [Point<V>]) -> bool {
        let (done, part) = (self.in_squares::<V>(start, points.len()), self.part % 2);
        let mut squares = [V::zero(); 4];
        if done > 0 {
            let mut rows: [&[R]; MAX_LANES] = [&[]; MAX_LANES];
            for (row, run) in rows.iter_mut().zip(&self.runs).take(V::LANES) {
                *row = &map[run.start + start..][..done];
            }
            for (index, points) in points[..done].chunks_exact_mut(V::LANES).enumerate() {
                let mut square = [V::zero(); MAX_LANES];
                for lane in 0..V::LANES {
                    square[lane] = load_vector(&rows[lane][index * V::LANES..]);
                    squares[lane % 4] = square[lane].mul_add(square[lane], squares[lane % 4]);
                }
                V::transpose(&mut square);
                for (point, &row) in points.iter_mut().zip(&square) {
                    point[part] = row;
                }
            }
        }
        let mut sum = total(squares);
        points[done..].iter_mut().for_each(|point| point[part] = V::zero());
        for (lane, run) in self.runs[..V::LANES].iter().enumerate() {
            for (k, point) in (start + done..run.count).zip(&mut points[done..]) {
                let value: f64 = map[self.index(lane, k)].into();
                point[part].lanes_mut()[lane] = value;
                sum += value * value;
            }
        }
        is_suspect(sum)
    }

    /// Writes this hemisphere's part of `points` to the pixels from `start` on, or adds it.
    ///
    /// # Safety
    /// No other thread may use these rings of `map`.
    #[inline(always)]
    unsafe fn store<V: Vector, R: Real, const ADDS: bool>(
        &self,
        points: &[Point<V>],
        start: usize,
        map: &Shared<R>,
    ) {
        let (done, part) = (self.in_squares::<V>(start, points.len()), self.part % 2);
        if done > 0 {
            let mut rows: [&mut [R]; MAX_LANES] = Default::default();
            for (row, run) in rows.iter_mut().zip(&self.runs).take(V::LANES) {
                // SAFETY: each lane has another ring, and the caller holds them alone.
                *row = unsafe { map.part(run.start + start..run.start + start + done) };
            }
            for (index, points) in points[..done].chunks_exact(V::LANES).enumerate() {
                let mut square = [V::zero(); MAX_LANES];
                for (row, point) in square.iter_mut().zip(points) {
                    *row = point[part];
                }
                V::transpose(&mut square);
                for lane in 0..V::LANES {
                    let pixels = &mut rows[lane][index * V::LANES..];
                    store_vector(
                        if ADDS { square[lane] + load_vector(pixels) } else { square[lane] },
                        pixels,
                    );
                }
            }
        }
        for (lane, run) in self.runs[..V::LANES].iter().enumerate() {
            for (k, point) in (start + done..run.count).zip(&points[done..]) {
                let (index, value) = (self.index(lane, k), point[part].lanes()[lane]);
                // SAFETY: this is a pixel of a ring that the caller holds alone.
                let pixel = unsafe { &mut map.part(index..index + 1)[0] };
                *pixel = R::from_f64(if ADDS { value + (*pixel).into() } else { value });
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

/// Writes `points` to the pixels of a map from `start` on, or adds them.
///
/// # Safety
/// No other thread may use these rings of `map`.
pub(super) unsafe fn store_pixels<V: Vector>(
    hemispheres: &[Hemisphere; 2],
    points: &[Point<V>],
    start: usize,
    (map, adds): (&Output, bool),
) {
    for hemisphere in hemispheres {
        V::outline(
            #[inline(always)]
            || {
                // SAFETY: the caller's promise is passed on.
                in_its_precision!(Output, map, |map| unsafe {
                    match adds {
                        true => hemisphere.store::<V, _, true>(points, start, map),
                        false => hemisphere.store::<V, _, false>(points, start, map),
                    }
                })
            },
        );
    }
}
