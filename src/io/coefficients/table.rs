//! Reading the FITS table of one field.

use super::columns::{Key, Pair};
use super::index::{degree_and_order, from_index};
use crate::io::checked::whole;
use crate::io::fits::{Column, Hdu, Header};
use crate::io::source::Source;
use crate::limits::MAX_LMAX;
use crate::sky::coefficient_count;
use crate::{Complex64, Error, Result, memory};
use std::ops::Range;

pub(super) struct FieldTable {
    /// l² + l + m + 1, or l where `m` is a column of its own.
    index: Column,
    m: Option<Column>,
    real: Column,
    imaginary: Column,
    /// Says whether those two are an amplitude and a phase instead.
    pair: Pair,
}

impl FieldTable {
    pub fn new(hdu: &Hdu, key: Key, pair: Pair) -> Result<Self> {
        let (index, m) = (&hdu.columns[key.index], key.m.map(|place| &hdu.columns[place]));
        let [real, imaginary] = pair.places.map(|place| &hdu.columns[place]);
        if [real, imaginary].into_iter().chain(m).any(|column| column.len() != index.len()) {
            return Err(Error::format("its columns of coefficients differ in length"));
        }
        if index.len() == 0 {
            return Err(Error::format("its table of coefficients has no rows"));
        }
        let [index, real, imaginary] = [index, real, imaginary].map(Column::clone);
        Ok(Self { index, m: m.cloned(), real, imaginary, pair })
    }

    /// A size keyword is believed only if the number of rows bears it out.
    pub fn lmax(&self, source: &mut Source, header: &Header) -> Result<usize> {
        let claim = |key| whole(key, header.number(key).ok()??, MAX_LMAX).ok();
        let mut claims = ["LMAX", "MAX-LPOL"].into_iter().filter_map(claim);
        if let Some(lmax) = claims.find(|&lmax| coefficient_count(lmax) == self.index.len())
            && self.last_l(source)? == lmax
        {
            return Ok(lmax);
        }
        let mut lmax = 0;
        self.for_each(source, |l, _, _| {
            lmax = lmax.max(l);
            Ok(())
        })?;
        Ok(lmax)
    }

    fn last_l(&self, source: &mut Source) -> Result<usize> {
        let mut last = [0.0];
        self.index.read(source, self.index.len() - 1, &mut last)?;
        Ok(if self.m.is_some() { last[0] as usize } else { ((last[0] - 1.0) as usize).isqrt() })
    }

    /// Calls `visit(l, m, value)` for each row.
    pub fn for_each(
        &self,
        source: &mut Source,
        visit: impl FnMut(usize, usize, Complex64) -> Result<()>,
    ) -> Result<()> {
        self.for_rows(source, 0..self.len(), visit)
    }

    pub fn len(&self) -> usize {
        self.index.len()
    }

    pub fn for_rows(
        &self,
        source: &mut Source,
        rows: Range<usize>,
        mut visit: impl FnMut(usize, usize, Complex64) -> Result<()>,
    ) -> Result<()> {
        let length = self.index.chunk_length();
        let mut buffer = memory::zeroed::<f64>(4 * length, "coefficients")?;
        for range in rows.clone().step_by(length).map(|first| first..rows.end.min(first + length)) {
            let columns =
                [Some(&self.index), self.m.as_ref(), Some(&self.real), Some(&self.imaginary)];
            for (column, values) in columns.into_iter().zip(buffer.chunks_mut(length)) {
                let values = &mut values[..range.len()];
                column.map_or(Ok(()), |column| column.read(source, range.start, values))?;
            }
            let [index, m, real, imaginary] =
                [0, 1, 2, 3].map(|k| &buffer[k * length..][..range.len()]);
            for row in 0..range.len() {
                let place = match self.m {
                    Some(_) => degree_and_order(index[row], m[row]),
                    None => from_index(index[row]),
                };
                place
                    .and_then(|(l, m)| visit(l, m, self.pair.value(real[row], imaginary[row])?))
                    .map_err(|error| error.about(format_args!("row {}", range.start + row + 1)))?;
            }
        }
        Ok(())
    }
}
