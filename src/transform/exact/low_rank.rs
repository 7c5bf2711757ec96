//! A correction of low rank to an approximate inverse P of R, learnt from a few products.
//!
//! The error T = 1 - P R has few large directions. Arnoldi's method finds an orthonormal basis Q of
//! them, and P + Q C Qᵀ with C = (Qᵀ T Q) (Qᵀ R Q)⁻¹ inverts R there.

use super::basis::{Basis, WHAT, add_columns};
use crate::simd::Vector;
use crate::{Result, memory};
use std::ops::Range;

pub(super) struct LowRank {
    /// Those of a vector on which it acts.
    rows: Range<usize>,
    basis: Basis,
    /// C, column after column.
    core: Vec<[f32; 4]>,
}

impl LowRank {
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.basis.bytes() + size_of_val(&self.core[..])
    }

    /// to += Q C Qᵀ from. `room` is work space, twice as long as those.
    #[inline(always)]
    pub fn add<Row: Vector>(&self, from: &[Row], to: &mut [Row], room: &mut [Row]) {
        let (shares, factors) = room[..2 * self.basis.rank()].split_at_mut(self.basis.rank());
        self.basis.project(&from[self.rows.clone()], shares);
        factors.fill(Row::zero());
        add_columns(factors, &self.core, shares);
        self.basis.add(factors, &mut to[self.rows.clone()]);
    }
}

/// A [`LowRank`] in the making.
pub(super) struct Learner {
    rows: Range<usize>,
    basis: Basis,
    /// The columns of Qᵀ T Q and of Qᵀ R Q, as far as Q was known.
    errors: Vec<Vec<[f64; 4]>>,
    images: Vec<Vec<[f64; 4]>>,
    pub is_done: bool,
}

impl Learner {
    pub fn new(rows: Range<usize>) -> Self {
        Self {
            basis: Basis::new(rows.len()),
            rows,
            errors: Vec::new(),
            images: Vec::new(),
            is_done: false,
        }
    }

    /// Puts the newest column of Q in `probe`, unless that has been tried. Then the probe stays as
    /// it is: random, with a variance of 1, so that it finds what is left of T.
    pub fn ask(&self, probe: &mut [[f64; 4]]) {
        let column = self.basis.columns().nth(self.images.len()).unwrap_or_default();
        for (row, entry) in probe[self.rows.clone()].iter_mut().zip(column) {
            *row = entry.map(f64::from);
        }
    }

    /// Takes R and T times the probe.
    #[inline(always)]
    pub fn learn<Row: Vector>(
        &mut self,
        image: &[Row],
        error: &mut [Row],
        tolerance: f64,
    ) -> Result<()> {
        let rank = self.basis.rank();
        let shares = self.basis.take_in(&mut error[self.rows.clone()], tolerance)?;
        if self.images.len() == rank {
            self.is_done = shares.len() == rank;
            return Ok(());
        }
        // The error is spoilt, and has room for as many rows as Q has columns.
        let images = &mut error[self.rows.clone()][..rank];
        self.basis.project(&image[self.rows.clone()], images);
        let images = memory::collect(bytemuck::cast_slice(images).iter().copied(), WHAT)?;
        self.errors.push(shares);
        self.images.push(images);
        Ok(())
    }

    /// Solves for C by Gauss-Jordan elimination. Qᵀ R Q is positive, and needs no pivots.
    pub fn finish(self) -> Result<LowRank> {
        let rank = self.images.len();
        let mut core: Vec<[f32; 4]> = memory::zeroed(rank * rank, WHAT)?;
        for lane in 0..4 {
            // The two sides of (Qᵀ R Q) Cᵀ = (Qᵀ T Q)ᵀ, row after row.
            let entry = |at: usize| match (at / (2 * rank), at % (2 * rank)) {
                (row, column) if column < rank => {
                    self.images[row.max(column)][row.min(column)][lane]
                }
                (row, column) => {
                    self.errors[row].get(column - rank).map_or(0.0, |share| share[lane])
                }
            };
            let mut system = memory::collect((0..2 * rank * rank).map(entry), WHAT)?;
            for pivot in 0..rank {
                let (above, rest) = system.split_at_mut(2 * rank * pivot);
                let (own, below) = rest.split_at_mut(2 * rank);
                let scale = if own[pivot] == 0.0 { 0.0 } else { 1.0 / own[pivot] };
                own.iter_mut().for_each(|value| *value *= scale);
                for row in above.chunks_exact_mut(2 * rank).chain(below.chunks_exact_mut(2 * rank))
                {
                    let factor = row[pivot];
                    row.iter_mut().zip(&*own).for_each(|(value, own)| *value -= factor * own);
                }
            }
            for (at, entry) in core.iter_mut().enumerate() {
                entry[lane] = system[(2 * (at / rank) + 1) * rank + at % rank] as f32;
            }
        }
        Ok(LowRank { rows: self.rows, basis: self.basis, core })
    }
}
