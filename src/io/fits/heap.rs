//! Columns whose arrays lie in the heap, after the rows of their table.

use crate::Result;
use crate::io::source::Source;

/// `rows` runs of `repeat` values, `stride` bytes apart.
pub(super) struct Runs {
    /// From the start of the heap.
    pub start: u64,
    pub repeat: usize,
    pub rows: usize,
    pub stride: usize,
}

/// The descriptors of one column: a count and an offset in each row.
#[derive(Debug)]
pub(super) struct Descriptors {
    pub first: u64,
    pub row_bytes: usize,
    pub rows: usize,
    /// The bytes of a count or an offset: 4 or 8.
    pub width: usize,
}

impl Descriptors {
    /// The count and the offset of one row.
    pub fn of_row(&self, source: &mut Source, row: usize) -> Result<(u64, u64)> {
        let bytes =
            source.exactly(self.first + row as u64 * self.row_bytes as u64, 2 * self.width)?;
        let number = |bytes: &[u8]| bytes.iter().fold(0, |n, &byte| n << 8 | u64::from(byte));
        Ok((number(&bytes[..self.width]), number(&bytes[self.width..])))
    }

    /// Where the values of `value_bytes` each lie, if their arrays are evenly spaced or follow one
    /// another, as they do when a table is written in one go, and all are inside the heap.
    pub fn runs(&self, source: &mut Source, value_bytes: u64, heap: u64) -> Result<Option<Runs>> {
        let (mut start, mut repeat, mut stride, mut total) = (0, 0, 0, 0u64);
        let (mut is_even, mut is_joined) = (true, true);
        for row in 0..self.rows as u64 {
            let (count, offset) = self.of_row(source, row as usize)?;
            if count.saturating_mul(value_bytes).saturating_add(offset) > heap {
                return Ok(None);
            }
            match row {
                0 => (start, repeat, stride) = (offset, count, count * value_bytes),
                1 => stride = offset.saturating_sub(start).max(stride),
                _ => {}
            }
            is_even &= count == repeat
                && Some(offset) == row.checked_mul(stride).and_then(|at| at.checked_add(start));
            is_joined &= count == 0 || offset == start + total * value_bytes;
            total += count;
            if !is_even && !is_joined {
                return Ok(None);
            }
        }
        let (repeat, rows, stride) =
            if is_even { (repeat, self.rows as u64, stride) } else { (1, total, value_bytes) };
        let [repeat, rows, stride] = [repeat, rows, stride].map(|count| count as usize);
        Ok((total > 0).then_some(Runs { start, repeat, rows, stride }))
    }
}
