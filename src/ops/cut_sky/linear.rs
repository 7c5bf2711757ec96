//! Dense linear systems whose matrix is positive definite but for the scale of rows and columns.
//!
//! Those need no pivoting. Unlike a general library, this code cannot abort for lack of memory.

use crate::simd::{InstructionSet, Kernel, Vector};
use crate::threads::Threads;
use crate::{Result, memory};

/// Rows that are taken off the later rows together, while they are in the cache.
const PANEL: usize = 32;
/// How many random right-hand sides [`Factors::amplification`] tries.
const PROBES: usize = 8;

/// A = L U, both in one square. L's diagonal of ones is left out.
pub(super) struct Factors {
    size: usize,
    values: Vec<f64>,
    set: InstructionSet,
}

impl Factors {
    /// Factors a square of `size` rows. A singular one is no error: see [`Self::amplification`].
    pub fn new(size: usize, mut values: Vec<f64>, threads: &Threads) -> Result<Self> {
        let set = InstructionSet::select()?;
        // Clears the columns from `first` on of a row, with as many finished rows.
        let eliminate = |row: &mut [f64], finished: &[f64], first: usize| {
            let end = first + finished.len() / size;
            for (j, pivot_row) in (first..end).zip(finished.chunks(size)) {
                row[j] /= pivot_row[j];
                (j + 1..end).for_each(|k| row[k] -= row[j] * pivot_row[k]);
            }
            if end > first {
                let (factors, target) = row[first..].split_at_mut(end - first);
                set.run(Subtraction { target, factors, rows: &finished[end..], stride: size });
            }
        };
        for first in (0..size).step_by(PANEL) {
            let height = PANEL.min(size - first);
            let (panel, later) = values[first * size..].split_at_mut(height * size);
            for i in 1..height {
                let (finished, rest) = panel.split_at_mut(i * size);
                eliminate(&mut rest[..size], finished, first);
            }
            threads.for_each(later.chunks_mut(PANEL * size), |rows| {
                rows.chunks_mut(size).for_each(|row| eliminate(row, panel, first));
                Ok(())
            })?;
        }
        Ok(Self { size, values, set })
    }

    /// Replaces B by A⁻¹ B. B is stored by rows, and may have any number of columns.
    pub fn solve(&self, sides: &mut [f64]) {
        let (size, stride) = (self.size, sides.len() / self.size);
        for (i, row) in self.values.chunks(size).enumerate() {
            let (rows, rest) = sides.split_at_mut(i * stride);
            let (target, factors) = (&mut rest[..stride], &row[..i]);
            self.set.run(Subtraction { target, factors, rows, stride });
        }
        for (i, row) in self.values.chunks(size).enumerate().rev() {
            let (target, rows) = sides[i * stride..].split_at_mut(stride);
            self.set.run(Subtraction { target, factors: &row[i + 1..], rows, stride });
            target.iter_mut().for_each(|value| *value /= row[i]);
        }
    }

    /// About the largest unknown that errors of these sizes in the right-hand side give rise to.
    /// It is huge or infinite for a singular matrix.
    pub fn amplification(&self, errors: impl Iterator<Item = f64>) -> Result<f64> {
        let mut sides: Vec<f64> = memory::zeroed(self.size * PROBES, "a matrix")?;
        let mut state = 1u64;
        for (row, error) in sides.chunks_mut(PROBES).zip(errors) {
            for value in row {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                *value = if state >> 63 == 0 { error } else { -error };
            }
        }
        self.solve(&mut sides);
        let rms = |row: &[f64]| (row.iter().map(|x| x * x).sum::<f64>() / PROBES as f64).sqrt();
        let worse =
            |worst: f64, next: f64| if next.is_nan() { f64::INFINITY } else { worst.max(next) };
        Ok(sides.chunks(PROBES).map(rms).fold(0.0, worse))
    }
}

/// target -= Σ_j factors_j · (the row that starts at `rows[j * stride]`)
struct Subtraction<'a> {
    target: &'a mut [f64],
    factors: &'a [f64],
    rows: &'a [f64],
    stride: usize,
}

impl Kernel for Subtraction<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        const VECTORS: usize = 8;
        let whole = self.target.len() / (VECTORS * V::LANES) * (VECTORS * V::LANES);
        let (blocks, rest) = self.target.split_at_mut(whole);
        for (block, target) in blocks.chunks_exact_mut(VECTORS * V::LANES).enumerate() {
            let mut sums = [V::zero(); VECTORS];
            for (j, &factor) in self.factors.iter().enumerate() {
                let row = &self.rows[j * self.stride + block * target.len()..][..target.len()];
                for (k, sum) in sums.iter_mut().enumerate() {
                    *sum = V::splat(factor).mul_add(V::load(&row[k * V::LANES..]), *sum);
                }
            }
            for (sum, target) in sums.into_iter().zip(target.chunks_exact_mut(V::LANES)) {
                (V::load(target) - sum).store(target);
            }
        }
        for (j, factor) in self.factors.iter().enumerate() {
            for (value, term) in rest.iter_mut().zip(&self.rows[j * self.stride + whole..]) {
                *value -= factor * term;
            }
        }
    }
}
