//! Columns of numbers, in binary tables, ASCII tables and images.

use super::tiles::Tiles;
use crate::io::headings::Heading;
use crate::io::number::parse_number;
use crate::io::precision::Precision;
use crate::io::source::{Source, WINDOW};
use crate::{Error, Real, Result, memory};
use std::ops::Range;
use std::sync::Arc;

/// No cell holds this. With an `Option`, the compiler may compare the unset value of a `None` before
/// it looks at the tag. That changes no result, but Valgrind reports it in the caller's program.
pub(super) const NO_NULL: i128 = i128::MAX;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Cell {
    Logical,
    /// Unsigned in one byte, signed in more.
    Integer {
        /// The value that marks a missing one, or [`NO_NULL`].
        null: i128,
    },
    Float,
    /// Letters, which only [`Column::text`] reads.
    Text,
    /// A number without a point has `decimals` digits after an implied one.
    Ascii {
        decimals: i32,
        null: Option<String>,
    },
}

/// A sequence of numbers: `repeat` in each row, row after row.
#[derive(Clone, Debug)]
pub(in crate::io) struct Column {
    /// TTYPE, in capitals.
    pub name: String,
    /// Its number among all columns of the table, from 1.
    pub number: usize,
    pub unit: String,
    pub repeat: usize,
    pub rows: usize,
    pub(super) cell: Cell,
    pub(super) width: usize,
    pub(super) scale: f64,
    pub(super) zero: f64,
    pub(super) table_start: u64,
    pub(super) row_bytes: usize,
    pub(super) offset: usize,
    /// Of a compressed image. Its `table_start` counts as if it were not.
    pub(super) tiles: Option<Arc<Tiles>>,
}

impl Column {
    /// One of the rows or planes of an image, which have `length` pixels.
    pub fn row_of_image(&self, row: usize, length: usize) -> Self {
        let row_bytes = length * self.width;
        let table_start = self.table_start + (row * row_bytes) as u64;
        Self { number: row + 1, repeat: length, row_bytes, table_start, ..self.clone() }
    }

    pub fn heading(&self) -> Heading {
        Heading { number: self.number, name: self.name.clone(), unit: self.unit.clone() }
    }

    pub fn len(&self) -> usize {
        self.repeat * self.rows
    }

    /// Whether two columns have the same elements in the same rows of the same table.
    pub fn runs_beside(&self, other: &Self) -> bool {
        (self.table_start, self.repeat) == (other.table_start, other.repeat)
    }

    pub fn is_integer(&self) -> bool {
        matches!(self.cell, Cell::Integer { .. } | Cell::Ascii { decimals: 0, .. })
    }

    /// The narrowest precision that holds the values.
    pub fn precision(&self) -> Precision {
        let is_single = match self.cell {
            Cell::Float => self.width == 4,
            Cell::Ascii { decimals, .. } => decimals <= 7,
            _ => self.width <= 2,
        };
        if is_single { Precision::Single } else { Precision::Double }
    }

    /// Ranges of whole rows that fit the window, if one row does. Reading each wanted column for
    /// one range before the next goes through the file once.
    pub fn chunks(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let (step, length) = (self.chunk_length(), self.len());
        (0..length).step_by(step).map(move |first| first..length.min(first + step))
    }

    pub fn chunk_length(&self) -> usize {
        (WINDOW / self.row_bytes).max(1) * self.repeat
    }

    /// Whether a value may be too large or too small for float32.
    pub fn may_exceed_single(&self) -> bool {
        match self.cell {
            Cell::Float if self.width == 8 => true,
            Cell::Ascii { .. } => true,
            _ => self.scale != 1.0,
        }
    }

    pub fn read_all(&self, source: &mut Source) -> Result<Vec<f64>> {
        let mut values = memory::zeroed(self.len(), "a column")?;
        self.read(source, 0, &mut values)?;
        Ok(values)
    }

    /// The one cell of a row. A number has all its digits, as the 19 of a source's identifier.
    pub fn text(&self, source: &mut Source, row: usize) -> Result<String> {
        let start = self.table_start + row as u64 * self.row_bytes as u64 + self.offset as u64;
        let (bytes, mut value) = (source.exactly(start, self.width)?, [0.0]);
        match (&self.cell, bytes.first_chunk()) {
            (Cell::Text, _) => {
                let letters = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
                Ok(String::from_utf8_lossy(letters.trim_ascii()).into())
            }
            (Cell::Integer { null: NO_NULL }, Some(&long))
                if (self.scale, self.zero) == (1.0, 0.0) =>
            {
                Ok(i64::from_be_bytes(long).to_string())
            }
            _ => self.decode::<f64>(bytes, self.width, &mut value).map(|()| match self.cell {
                Cell::Integer { .. } => value[0].to_string(),
                _ => format!("{:?}", value[0]),
            }),
        }
    }

    /// Fills `values` from element `first` on. Nulls become NaN.
    pub fn read<R: Real>(&self, source: &mut Source, first: usize, values: &mut [R]) -> Result<()> {
        if let Some(tiles) = &self.tiles {
            return tiles.read(
                source,
                self,
                self.table_start as usize / self.width + first,
                values,
            );
        }
        let mut done = 0;
        while done < values.len() {
            let rest = &mut values[done..];
            let (row, within) = ((first + done) / self.repeat, (first + done) % self.repeat);
            let row_start = self.table_start + row as u64 * self.row_bytes as u64;
            let rows = (rest.len() / self.repeat).min(WINDOW / self.row_bytes);
            if within == 0 && rows > 0 {
                // The last row of an array in the heap may be the end of the file.
                let last = self.offset + self.repeat * self.width;
                let is_last = row + rows == self.rows;
                let length =
                    (rows - 1) * self.row_bytes + if is_last { last } else { self.row_bytes };
                let bytes = source.exactly(row_start, length)?;
                self.decode_rows(&bytes[self.offset..], &mut rest[..rows * self.repeat])?;
                done += rows * self.repeat;
            } else {
                let count = rest.len().min(self.repeat - within).min(WINDOW / self.width);
                let start = row_start + (self.offset + within * self.width) as u64;
                let bytes = source.exactly(start, count * self.width)?;
                self.decode(bytes, self.width, &mut rest[..count])?;
                done += count;
            }
        }
        Ok(())
    }

    fn decode_rows<R: Real>(&self, bytes: &[u8], values: &mut [R]) -> Result<()> {
        if self.repeat == 1 {
            return self.decode(bytes, self.row_bytes, values);
        }
        let mut rows = bytes.chunks(self.row_bytes).zip(values.chunks_mut(self.repeat));
        rows.try_for_each(|(row, values)| self.decode(row, self.width, values))
    }

    pub(super) fn decode<R: Real>(
        &self,
        bytes: &[u8],
        stride: usize,
        values: &mut [R],
    ) -> Result<()> {
        let cells = Cells { bytes, stride, values, scale: self.scale, zero: self.zero };
        match (&self.cell, self.width) {
            (Cell::Float, 4) => cells.scaled(|raw| f32::from_be_bytes(raw).into()),
            (Cell::Float, _) => cells.scaled(f64::from_be_bytes),
            (&Cell::Integer { null }, 1) => cells.integers(null, u8::from_be_bytes),
            (&Cell::Integer { null }, 2) => cells.integers(null, i16::from_be_bytes),
            (&Cell::Integer { null }, 4) => cells.integers(null, i32::from_be_bytes),
            (&Cell::Integer { null }, _) => cells.integers(null, i64::from_be_bytes),
            (Cell::Text, _) => cells.values.fill(R::from_f64(f64::NAN)),
            (Cell::Logical, _) => cells.convert(|[raw]| match raw {
                b'T' => 1.0,
                b'F' => 0.0,
                _ => f64::NAN,
            }),
            (Cell::Ascii { decimals, null }, width) => {
                for (cell, value) in bytes.chunks(stride).zip(cells.values) {
                    let number = ascii_number(&cell[..width], *decimals, null.as_deref())
                        .map_err(|error| error.about(format_args!("column {}", self.name)))?;
                    *value = R::from_f64(number * self.scale + self.zero);
                }
            }
        }
        Ok(())
    }
}

/// Encoded numbers, `stride` bytes apart, and where they go.
struct Cells<'a, R> {
    bytes: &'a [u8],
    stride: usize,
    values: &'a mut [R],
    scale: f64,
    zero: f64,
}

impl<R: Real> Cells<'_, R> {
    fn convert<const N: usize>(self, number: impl Fn([u8; N]) -> f64) {
        if self.stride == N {
            // Apart, so that the compiler vectorizes it.
            for (value, raw) in self.values.iter_mut().zip(self.bytes.as_chunks().0) {
                *value = R::from_f64(number(*raw));
            }
            return;
        }
        for (value, cell) in self.values.iter_mut().zip(self.bytes.chunks(self.stride)) {
            if let Some(raw) = cell.first_chunk() {
                *value = R::from_f64(number(*raw));
            }
        }
    }

    fn scaled<const N: usize>(self, number: impl Fn([u8; N]) -> f64) {
        match (self.scale, self.zero) {
            (1.0, 0.0) => self.convert(number),
            (scale, zero) => self.convert(|raw| number(raw) * scale + zero),
        }
    }

    fn integers<const N: usize, I: Into<i64>>(self, null: i128, read: impl Fn([u8; N]) -> I) {
        let stored =
            |raw| Some(read(raw).into()).filter(|&integer: &i64| i128::from(integer) != null);
        // Unsigned 64-bit integers are stored less 2^63, which a float cannot add back exactly.
        if (self.scale, self.zero) == (1.0, -(i64::MIN as f64)) {
            self.convert(|raw| stored(raw).map_or(f64::NAN, |n| n.abs_diff(i64::MIN) as f64));
        } else {
            self.scaled(|raw| stored(raw).map_or(f64::NAN, |integer| integer as f64));
        }
    }
}

fn ascii_number(cell: &[u8], decimals: i32, null: Option<&str>) -> Result<f64> {
    let text = String::from_utf8_lossy(cell.trim_ascii());
    if null == Some(&text) {
        return Ok(f64::NAN);
    }
    if text.is_empty() {
        return Ok(0.0);
    }
    let number = parse_number(&text)
        .ok_or_else(|| Error::format(format!("'{}' is not a number", text.escape_debug())))?;
    Ok(if text.contains('.') { number } else { number / 10f64.powi(decimals) })
}
