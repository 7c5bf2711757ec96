//! Orthonormal vectors. A vector consists of rows, whose four lanes belong to separate problems.

use crate::simd::Vector;
use crate::{Result, memory};
use bytemuck::{cast, cast_slice};

pub(super) const WHAT: &str = "the inverse of HEALPix's round trip";

pub(super) struct Basis {
    height: usize,
    /// Column after column. Single precision is enough, and is read faster.
    entries: Vec<[f32; 4]>,
}

impl Basis {
    pub fn new(height: usize) -> Self {
        Self { height: height.max(1), entries: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.entries.len() / self.height
    }

    pub fn bytes(&self) -> usize {
        self.entries.capacity() * size_of::<[f32; 4]>()
    }

    #[inline(always)]
    pub fn columns(&self) -> std::slice::ChunksExact<'_, [f32; 4]> {
        self.entries.chunks_exact(self.height)
    }

    /// shares = Qᵀ rows
    #[inline(always)]
    pub fn project<Row: Vector>(&self, rows: &[Row], shares: &mut [Row]) {
        for (share, column) in shares.iter_mut().zip(self.columns()) {
            *share = dot(column, rows);
        }
    }

    /// rows += Q shares
    #[inline(always)]
    pub fn add<Row: Vector>(&self, shares: &[Row], rows: &mut [Row]) {
        // Backwards, since a projection leaves the last columns in a cache.
        for (&share, column) in shares.iter().zip(self.columns()).rev() {
            add_multiple(rows, column, share);
        }
    }

    /// Makes a new column of what the basis lacks of `rows`, if that is above `tolerance` in any
    /// lane. Returns the shares of all columns in `rows`, which are spoilt.
    #[inline(always)]
    pub fn take_in<Row: Vector>(
        &mut self,
        rows: &mut [Row],
        tolerance: f64,
    ) -> Result<Vec<[f64; 4]>> {
        let mut shares = memory::zeroed::<[f64; 4]>(self.rank() + 1, WHAT)?;
        // Twice, so that what is left is orthogonal to rounding.
        for _ in 0..2 {
            for (total, column) in shares.iter_mut().zip(self.columns()) {
                let share = dot(column, rows);
                add_multiple(rows, column, Row::zero() - share);
                *total = cast(Row::load(total) + share);
            }
        }
        let mut squares = Row::zero();
        for &row in &*rows {
            squares = row.mul_add(row, squares);
        }
        let norms = cast::<_, [f64; 4]>(squares).map(f64::sqrt);
        shares.pop();
        if norms.iter().any(|&norm| norm > tolerance) && self.rank() < self.height {
            // A lane that has nothing left gets zeros.
            let scales = norms.map(|norm| if norm > tolerance / 1e3 { 1.0 / norm } else { 0.0 });
            let scaled =
                |row: &[f64; 4]| std::array::from_fn(|lane| (row[lane] * scales[lane]) as f32);
            memory::reserve(&mut self.entries, rows.len(), WHAT)?;
            self.entries.extend(cast_slice(rows).iter().map(scaled));
            shares.push(norms);
        }
        Ok(shares)
    }
}

#[inline(always)]
pub(super) fn dot<Row: Vector>(column: &[[f32; 4]], rows: &[Row]) -> Row {
    let (mut sums, rows) = ([Row::zero(); 4], &rows[..column.len()]);
    let ((entries, last_entries), (rows, last_rows)) =
        (column.as_chunks::<4>(), rows.as_chunks::<4>());
    for (entries, rows) in entries.iter().zip(rows) {
        for part in 0..4 {
            sums[part] = Row::load_single(&entries[part]).mul_add(rows[part], sums[part]);
        }
    }
    for (entry, &row) in last_entries.iter().zip(last_rows) {
        sums[0] = Row::load_single(entry).mul_add(row, sums[0]);
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

#[inline(always)]
pub(super) fn add_multiple<Row: Vector>(rows: &mut [Row], column: &[[f32; 4]], factor: Row) {
    for (row, entry) in rows.iter_mut().zip(column) {
        *row = Row::load_single(entry).mul_add(factor, *row);
    }
}
