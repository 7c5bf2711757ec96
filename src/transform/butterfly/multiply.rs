//! The inner loop of the tables: one small matrix product on rows of a panel.

use super::panel::{LINE, Panel};
use super::precision::Precision;
use crate::simd::{Vector, prefetch};

/// The most targets whose sums are in registers at once.
const STRIP: usize = 6;

/// How far the weights are asked for before their use: more than a product has.
const AHEAD: isize = 6 << 10;

/// One product, in strips of targets. If `TRANSPOSED`, the weights lie source after source.
///
/// # Safety
/// The places must be those of rows of the panel, with a start for each target, and there must be
/// a weight for each target and source.
#[inline(always)]
pub(super) unsafe fn multiply<V: Vector, R: Precision, const TRANSPOSED: bool>(
    panel: &mut Panel<R>,
    [targets, starts, sources]: [&[u32]; 3],
    weights: &[R],
) {
    let (count, plane_size) = (targets.len(), panel.height() * LINE);
    let mut first = 0;
    // Strips of equal size: one with few targets would wait for its own sums.
    for left in (1..=count.div_ceil(STRIP)).rev() {
        let size = (count - first).div_ceil(left);
        let done = first * sources.len();
        let strip = Strip {
            values: panel.values().as_mut_ptr(),
            plane_size,
            targets: &targets[first..],
            starts: &starts[first..],
            sources,
            weights: weights.as_ptr().wrapping_add(if TRANSPOSED { first } else { done }),
            stride: if TRANSPOSED { count } else { sources.len() },
            wanted: match TRANSPOSED {
                false => weights.as_ptr().wrapping_add(done).wrapping_offset(AHEAD),
                true => weights.as_ptr_range().end.wrapping_sub(done).wrapping_offset(-AHEAD),
            },
        };
        // SAFETY: the strip's rows and weights are among the caller's.
        unsafe {
            match size {
                6 => strip.run::<V, 6, TRANSPOSED>(),
                5 => strip.run::<V, 5, TRANSPOSED>(),
                4 => strip.run::<V, 4, TRANSPOSED>(),
                3 => strip.run::<V, 3, TRANSPOSED>(),
                2 => strip.run::<V, 2, TRANSPOSED>(),
                _ => strip.run::<V, 1, TRANSPOSED>(),
            }
        }
        first += size;
    }
}

/// The first few of some targets.
struct Strip<'a, R> {
    values: *mut f64,
    plane_size: usize,
    targets: &'a [u32],
    starts: &'a [u32],
    sources: &'a [u32],
    weights: *const R,
    stride: usize,
    /// From here on, as many weights as the strip uses are fetched for later.
    wanted: *const R,
}

impl<R: Precision> Strip<'_, R> {
    /// # Safety
    /// That of [`multiply`].
    #[inline(always)]
    unsafe fn run<V: Vector, const ROWS: usize, const TRANSPOSED: bool>(&self) {
        V::outline(
            #[inline(always)]
            // SAFETY: the caller's promise.
            || unsafe {
                if const { V::REGISTERS == 16 || R::PLANES * LINE == 2 * V::LANES } {
                    self.sum::<V, ROWS, 2, TRANSPOSED>()
                } else {
                    self.sum::<V, ROWS, 4, TRANSPOSED>()
                }
            },
        );
    }

    /// Takes `WIDTH` vectors of each row at a time.
    ///
    /// # Safety
    /// That of [`multiply`].
    #[inline(always)]
    unsafe fn sum<V: Vector, const ROWS: usize, const WIDTH: usize, const TRANSPOSED: bool>(&self) {
        let (targets, starts) = (&self.targets[..ROWS], &self.starts[..ROWS]);
        let (row_step, source_step) = if TRANSPOSED { (1, self.stride) } else { (self.stride, 1) };
        let parts = R::PLANES * LINE / (WIDTH * V::LANES);
        let advance = (ROWS * size_of::<R>() / parts) as isize * if TRANSPOSED { -1 } else { 1 };
        let offset = |real: usize| real / LINE * self.plane_size + real % LINE;
        let mut wanted = self.wanted;
        for part in 0..parts {
            let values = self.values.wrapping_add(offset(part * WIDTH * V::LANES));
            let at = |place: u32, vector: usize| {
                values.wrapping_add(place as usize + offset(vector * V::LANES)).cast::<V>()
            };
            // SAFETY: `at` gives aligned vectors of rows of the panel, and the weights that are
            // read belong to these targets and sources.
            unsafe {
                let mut sums = [[V::zero(); WIDTH]; ROWS];
                let mut weights = self.weights;
                for &source in self.sources {
                    prefetch(wanted);
                    wanted = wanted.wrapping_byte_offset(advance);
                    let mut terms = [V::zero(); WIDTH];
                    for (vector, term) in terms.iter_mut().enumerate() {
                        *term = *at(source, vector);
                    }
                    for (row, sums) in sums.iter_mut().enumerate() {
                        let weight = (*weights.add(row * row_step)).splat();
                        for (sum, term) in sums.iter_mut().zip(terms) {
                            *sum = R::mul_add(weight, term, *sum);
                        }
                    }
                    weights = weights.wrapping_add(source_step);
                }
                for ((&target, &start), sums) in targets.iter().zip(starts).zip(sums) {
                    for (vector, sum) in sums.into_iter().enumerate() {
                        *at(target, vector) = R::add(*at(start, vector), sum);
                    }
                }
            }
        }
    }
}
