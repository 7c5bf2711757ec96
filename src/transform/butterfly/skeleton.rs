//! The interpolative decomposition: a few columns of a block, and the others in terms of those.
//!
//! It is Gram-Schmidt with the largest column first, and stops at the rank. What is left of each
//! column is at hand, so the error is known even where the basis has lost its orthogonality.

use super::matrix::Matrix;
use crate::simd::{Aligned, Vector, total};
use crate::{Result, memory};
use std::ops::Range;

const WHAT: &str = "the compression of a tuned plan";

/// Vectors that a sum takes at a time, to hide the latency of an FMA.
const UNROLL: usize = 4;

/// What rounding leaves of a column, relative to the largest one.
const NOISE: f64 = 6e-16;

#[derive(Debug, Default)]
pub(super) struct Skeleton {
    residuals: Aligned,
    squares: Vec<f64>,
    /// For each kept column, in the order of `pivots`, its share in every column.
    shares: Vec<f64>,
    pivots: Vec<usize>,
    /// The positions in the block of the columns that are not kept, increasing.
    pub rest: Vec<usize>,
}

impl Skeleton {
    /// Decomposes the columns `steps` on some rings, until the weighted square of every column's
    /// error is below `allowed`.
    #[inline(always)]
    pub fn find<V: Vector>(
        &mut self,
        matrix: &Matrix,
        rings: Range<usize>,
        steps: impl ExactSizeIterator<Item = usize>,
        allowed: f64,
    ) -> Result<()> {
        let (width, height) = (steps.len(), rings.len().div_ceil(UNROLL * V::LANES));
        self.residuals.ensure(width * height * UNROLL * V::LANES, WHAT)?;
        if self.squares.len() < width {
            self.shares = memory::zeroed(width * width, WHAT)?;
            self.squares = memory::zeroed(width, WHAT)?;
        }
        let residuals = &mut self.residuals.view_mut::<[V; UNROLL]>()[..width * height];
        let squares = &mut self.squares[..width];
        for ((step, column), square) in steps.zip(residuals.chunks_mut(height)).zip(&mut *squares) {
            let (values, padding) = bytemuck::cast_slice_mut(column).split_at_mut(rings.len());
            let source = matrix.column(step, rings.clone()).iter();
            for ((to, from), weight) in
                values.iter_mut().zip(source).zip(&matrix.weights[rings.clone()])
            {
                *to = from * weight;
            }
            padding.fill(0.0);
            *square = dot(column, column);
        }
        let allowed = allowed.max(NOISE * NOISE * squares.iter().copied().fold(0.0, f64::max));

        self.pivots.clear();
        self.rest.clear();
        self.rest.extend(0..width);
        while let Some(place) = largest(&self.rest, squares, allowed) {
            let pivot = self.rest.remove(place);
            let shares = &mut self.shares[self.pivots.len() * width..][..width];
            let inverse = 1.0 / squares[pivot];
            shares.fill(0.0);
            for &other in &self.rest {
                let parts = [pivot, other].map(|column| column * height..(column + 1) * height);
                let Ok([basis, column]) = residuals.get_disjoint_mut(parts) else { continue };
                shares[other] = dot(basis, column) * inverse;
            }
            for &other in &self.rest {
                let parts = [pivot, other].map(|column| column * height..(column + 1) * height);
                let Ok([basis, column]) = residuals.get_disjoint_mut(parts) else { continue };
                squares[other] = subtract(column, basis, shares[other]);
            }
            self.pivots.push(pivot);
        }
        self.substitute_back(width);
        Ok(())
    }

    /// Turns shares of the orthogonal basis into shares of the kept columns themselves.
    #[inline(always)]
    fn substitute_back(&mut self, width: usize) {
        for (place, &pivot) in self.pivots.iter().enumerate().rev() {
            let (earlier, own) = self.shares.split_at_mut(place * width);
            for shares in earlier.chunks_exact_mut(width) {
                let factor = shares[pivot];
                shares.iter_mut().zip(&*own).for_each(|(share, own)| *share -= factor * own);
            }
        }
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Each kept column's position, increasing, with its shares in the columns of `rest`.
    pub fn kept(&self) -> impl Iterator<Item = (usize, impl Iterator<Item = f64>)> {
        let width = self.pivots.len() + self.rest.len();
        (0..width).filter_map(move |column| {
            let place = self.pivots.iter().position(|&pivot| pivot == column)?;
            Some((column, self.rest.iter().map(move |&other| self.shares[place * width + other])))
        })
    }
}

/// The place among `columns` of the largest, if it is above `allowed`.
#[inline(always)]
fn largest(columns: &[usize], squares: &[f64], allowed: f64) -> Option<usize> {
    let mut best = (None, allowed);
    for (place, &column) in columns.iter().enumerate() {
        if squares[column] > best.1 {
            best = (Some(place), squares[column]);
        }
    }
    best.0
}

#[inline(always)]
fn dot<V: Vector>(first: &[[V; UNROLL]], second: &[[V; UNROLL]]) -> f64 {
    let mut sums = [V::zero(); UNROLL];
    for (first, second) in first.iter().zip(second) {
        for part in 0..UNROLL {
            sums[part] = first[part].mul_add(second[part], sums[part]);
        }
    }
    total(sums)
}

/// column -= share · basis. Returns the square of what is left.
#[inline(always)]
fn subtract<V: Vector>(column: &mut [[V; UNROLL]], basis: &[[V; UNROLL]], share: f64) -> f64 {
    let mut sums = [V::zero(); UNROLL];
    for (column, basis) in column.iter_mut().zip(basis) {
        for part in 0..UNROLL {
            column[part] = basis[part].neg_mul_add(V::splat(share), column[part]);
            sums[part] = column[part].mul_add(column[part], sums[part]);
        }
    }
    total(sums)
}
