//! The innermost loops: a batch of directions takes its values from the samples, or adds to them.
//!
//! Along φ a window is widened with zeros to whole aligned vectors. No access then straddles two
//! cache lines, and a store never overlaps a part of the next load.

use super::parallels::OVERHANG;
use super::sorting::{STRIP, nearest};
use super::window::{MOST_TAPS, TOGETHER, Taps};
use crate::simd::{Aligned, MAX_LANES, Vector, prefetch};
use crate::{Result, memory};

/// The directions in a batch.
pub(super) const BATCH: usize = TOGETHER * MAX_LANES;

/// Three fields of this many vectors, and a weight, fill 16 registers.
const MOST_VECTORS: usize = 5;

/// How far east of a window its rows are prefetched, in samples.
const AHEAD: usize = 48;

/// The aligned vectors that cover a window wherever it starts.
pub(super) fn vectors_in_row(width: usize, lanes: usize) -> usize {
    (width + lanes - 1).div_ceil(lanes)
}

/// The samples of the rows that one strip reaches. The next strip takes the places of the first.
pub(super) struct Rows {
    samples: Aligned,
    fields: usize,
    /// From one field of a row to the next.
    stride: usize,
    /// The first row of the strip, and where each row from that on starts.
    first: usize,
    starts: Vec<usize>,
}

impl Rows {
    pub fn new([theta, phi]: &[Taps; 2], fields: usize) -> Result<Self> {
        // An odd number of cache lines keeps the rows in different sets.
        let stride = ((phi.window.samples + OVERHANG).div_ceil(8) | 1) * 8;
        let count = STRIP + theta.window.width - 1;
        let samples = Aligned::zeroed(count * fields * stride, "rows of the torus")?;
        Ok(Self { samples, fields, stride, first: 0, starts: memory::zeroed(count, "rows")? })
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    pub fn field(&mut self, row: usize, field: usize) -> &mut [f64] {
        let start = (row % self.count() * self.fields + field) * self.stride;
        &mut self.samples[start..][..self.stride]
    }

    /// Goes to the strip that starts at this row.
    pub fn move_to(&mut self, first: usize) {
        let (count, size) = (self.count(), self.fields * self.stride);
        self.first = first;
        (first..).zip(&mut self.starts).for_each(|(row, start)| *start = row % count * size);
    }
}

/// Directions of one strip, with their windows and values.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Batch {
    pub theta: [f64; BATCH],
    pub phi: [f64; BATCH],
    /// Those of each field, and one to spare.
    pub values: [[f64; 4]; BATCH],
    /// The first sample of each window, along θ and along φ.
    firsts: [[f64; BATCH]; 2],
    /// For each axis and sample, the weights of all directions. Those beyond the window stay 0.
    weights: [[[f64; BATCH]; OVERHANG]; 2],
    /// For each direction, zeros and then its weights along φ.
    across: [[f64; MAX_LANES + OVERHANG]; BATCH],
}

// SAFETY: the type consists of doubles, for which zero bits are valid.
unsafe impl bytemuck::Zeroable for Batch {}

/// What the next batches will read or write of the caller's arrays.
pub(super) struct Coming<'a> {
    pub indices: &'a [usize],
    /// The address of each array, and the size of an item.
    pub arrays: &'a [(usize, usize)],
}

impl Batch {
    /// Computes the windows from θ and φ.
    #[inline(always)]
    pub fn weigh<V: Vector>(&mut self, taps: &[Taps; 2]) {
        for (axis, angles) in [&self.theta, &self.phi].into_iter().enumerate() {
            let (taps, weights) = (&taps[axis], &mut self.weights[axis]);
            let samples = taps.window.samples as f64;
            for start in (0..BATCH).step_by(TOGETHER * V::LANES) {
                let mut offsets = [V::zero(); TOGETHER];
                for (i, offset) in offsets.iter_mut().enumerate() {
                    let (at, first);
                    at = start + i * V::LANES;
                    (first, *offset) = taps.locate(V::load(&angles[at..]));
                    let from_middle = first - V::splat((samples - 1.0) / 2.0);
                    let turns = (from_middle * V::splat(1.0 / samples)).round();
                    turns.neg_mul_add(V::splat(samples), first).store(&mut self.firsts[axis][at..]);
                }
                taps.weigh(
                    &offsets,
                    #[inline(always)]
                    |tap, found| {
                        let places = &mut weights[tap][start..][..TOGETHER * V::LANES];
                        for i in 0..TOGETHER {
                            found[i].store(&mut places[i * V::LANES..]);
                        }
                    },
                );
            }
        }
        for tap in (0..taps[1].window.width.min(MOST_TAPS)).step_by(V::LANES) {
            for start in (0..BATCH).step_by(V::LANES) {
                let mut square = [V::zero(); MAX_LANES];
                for (i, row) in square[..V::LANES].iter_mut().enumerate() {
                    *row = V::load(&self.weights[1][tap + i][start..]);
                }
                V::transpose(&mut square);
                for (i, row) in square[..V::LANES].iter().enumerate() {
                    row.store(&mut self.across[start + i][MAX_LANES + tap..]);
                }
            }
        }
    }

    /// Sets the first `count` values from the samples, or if `SPREAD` adds them to the samples.
    #[inline(always)]
    pub fn apply<V: Vector, const SPREAD: bool>(
        &mut self,
        count: usize,
        taps: &[Taps; 2],
        rows: &mut Rows,
        coming: &Coming,
    ) {
        let vectors = vectors_in_row(taps[1].window.width, V::LANES);
        let parts = vectors.div_ceil(MOST_VECTORS);
        let job = Job { count, height: taps[0].window.width, parts, coming };
        if !SPREAD {
            self.values = [[0.0; 4]; BATCH];
        }
        macro_rules! for_each_size {
            ($($fields:literal: $($vectors:literal)*),*) => {
                match (rows.fields, vectors.div_ceil(parts)) {
                    $($(($fields, $vectors) => V::outline(
                        #[inline(always)]
                        || self.run::<V, $fields, $vectors, SPREAD>(&job, rows),
                    ),)*)*
                    size => unreachable!("no loop has the size {size:?}"),
                }
            };
        }
        for_each_size!(1: 2 3 4 5, 2: 2 3 4 5, 3: 2 3 4 5);
    }

    #[inline(always)]
    fn run<V: Vector, const FIELDS: usize, const VECTORS: usize, const SPREAD: bool>(
        &mut self,
        job: &Job,
        rows: &mut Rows,
    ) {
        let (origin, stride) = (rows.samples.as_mut_ptr(), rows.stride);
        assert!(FIELDS == rows.fields);
        for point in 0..job.count.min(BATCH) {
            let (row, column) = (nearest(self.firsts[0][point]), nearest(self.firsts[1][point]));
            let starts = &rows.starts[row - rows.first..][..job.height];
            if let Some(index) = job.coming.indices.get(point) {
                for (address, size) in job.coming.arrays {
                    prefetch(address.wrapping_add(index.wrapping_mul(*size)) as *const u8);
                }
            }
            // Between them, the directions of a strip ask for nearly every line in this way.
            let edge = if point % 2 == 0 { starts[0] } else { starts[job.height - 1] };
            for field in 0..FIELDS {
                prefetch(origin.wrapping_add(edge + column + AHEAD).wrapping_add(field * stride));
            }
            for part in 0..job.parts {
                let (shift, skipped) = (column % V::LANES, part * VECTORS * V::LANES);
                let across = &self.across[point][MAX_LANES - shift + skipped..];
                let column = column - shift + skipped;
                assert!(column + VECTORS * V::LANES <= stride);
                let stencil = Stencil::<V, FIELDS, VECTORS> {
                    corner: origin.wrapping_add(column).cast(),
                    stride,
                    starts,
                    across: &across[..VECTORS * V::LANES],
                    down: &self.weights[0],
                    point,
                };
                // SAFETY: `starts` are those of rows with FIELDS fields, which are borrowed alone.
                // The vectors lie within a field by the assertion. Fields start on cache lines, and
                // the column is a multiple of the lanes.
                unsafe {
                    if SPREAD {
                        stencil.spread(&self.values[point]);
                    } else {
                        stencil.interpolate(&mut self.values[point]);
                    }
                }
            }
        }
    }
}

struct Job<'a> {
    count: usize,
    /// The width of the window along θ.
    height: usize,
    /// A row of a window that is too wide for the registers is taken in parts.
    parts: usize,
    coming: &'a Coming<'a>,
}

/// The samples around one direction: `VECTORS` from `corner` on, in each field of each row.
struct Stencil<'a, V, const FIELDS: usize, const VECTORS: usize> {
    corner: *mut V,
    stride: usize,
    starts: &'a [usize],
    across: &'a [f64],
    down: &'a [[f64; BATCH]],
    point: usize,
}

impl<V: Vector, const FIELDS: usize, const VECTORS: usize> Stencil<'_, V, FIELDS, VECTORS> {
    #[inline(always)]
    fn place(&self, start: usize, field: usize, vector: usize) -> *mut V {
        let field = self.corner.cast::<f64>().wrapping_add(start).wrapping_add(field * self.stride);
        field.cast::<V>().wrapping_add(vector)
    }

    /// # Safety
    /// Every place must be valid to read.
    #[inline(always)]
    unsafe fn interpolate(&self, values: &mut [f64; 4]) {
        let mut sums = [[V::zero(); VECTORS]; FIELDS];
        for (&start, weights) in self.starts.iter().zip(self.down) {
            let weight = V::splat(weights[self.point]);
            for (field, sums) in sums.iter_mut().enumerate() {
                for (vector, sum) in sums.iter_mut().enumerate() {
                    // SAFETY: the caller vouches for the place.
                    *sum = unsafe { *self.place(start, field, vector) }.mul_add(weight, *sum);
                }
            }
        }
        let mut totals = [V::zero(); 4];
        for vector in 0..VECTORS {
            let weights = V::load(&self.across[vector * V::LANES..]);
            for (total, sums) in totals.iter_mut().zip(&sums) {
                *total = sums[vector].mul_add(weights, *total);
            }
        }
        V::add_sums(totals, values);
    }

    /// # Safety
    /// Every place must be valid to write.
    #[inline(always)]
    unsafe fn spread(&self, values: &[f64; 4]) {
        let mut across = [V::zero(); VECTORS];
        for (vector, weights) in across.iter_mut().enumerate() {
            *weights = V::load(&self.across[vector * V::LANES..]);
        }
        let values = *values;
        for (&start, weights) in self.starts.iter().zip(self.down) {
            let weight = V::splat(weights[self.point]);
            for (field, &value) in values[..FIELDS].iter().enumerate() {
                let share = weight * V::splat(value);
                for (vector, weights) in across.iter().enumerate() {
                    let place = self.place(start, field, vector);
                    // SAFETY: the caller vouches for the place.
                    unsafe { *place = weights.mul_add(share, *place) };
                }
            }
        }
    }
}
