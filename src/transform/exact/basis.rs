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
        add_columns(rows, &self.entries, shares);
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
                add_few(rows, column, [Row::zero() - share]);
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
fn dot<Row: Vector>(column: &[[f32; 4]], rows: &[Row]) -> Row {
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

/// Adds columns that are as long as `rows`, each times its factor.
#[inline(always)]
pub(super) fn add_columns<Row: Vector>(rows: &mut [Row], entries: &[[f32; 4]], factors: &[Row]) {
    // Four at a time, since the stores would take twice as long as the rest.
    let (height, (fours, last)) = (rows.len(), factors.as_chunks::<4>());
    for (index, &factors) in fours.iter().enumerate() {
        add_few(rows, &entries[4 * index * height..], factors);
    }
    for (index, &factor) in (4 * fours.len()..).zip(last) {
        add_few(rows, &entries[index * height..], [factor]);
    }
}

#[inline(always)]
fn add_few<Row: Vector, const COUNT: usize>(
    rows: &mut [Row],
    entries: &[[f32; 4]],
    factors: [Row; COUNT],
) {
    let mut columns = [&entries[..rows.len()]; COUNT];
    for (index, column) in columns.iter_mut().enumerate() {
        *column = &entries[index * rows.len()..][..rows.len()];
    }
    for (at, row) in rows.iter_mut().enumerate() {
        let mut sum = *row;
        for (column, factor) in columns.iter().zip(factors) {
            sum = Row::load_single(&column[at]).mul_add(factor, sum);
        }
        *row = sum;
    }
}
