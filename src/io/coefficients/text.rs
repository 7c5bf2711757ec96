//! Coefficients as text: `l m re im`.

use super::columns::Columns;
use super::index::{Seen, degree_and_order, from_index};
use crate::io::checked::push;
use crate::io::text::TextTable;
use crate::{Alm, Complex64, Fields, Result};
use std::io::{self, Write};

pub(super) type Entry = (usize, usize, Complex64);

/// Writes rows of `l m re im` that lose no digit. Several fields get a header and a pair of
/// columns each, and are padded with zeros to the same lmax.
pub fn print_coefficients(sink: &mut dyn Write, fields: Fields<&Alm>) -> io::Result<()> {
    if fields.pol.is_some() {
        write!(sink, "# l m")?;
        for (name, _) in fields.named(["T", "E", "B"]) {
            write!(sink, " {name}_re {name}_im")?;
        }
        writeln!(sink)?;
    }
    for l in 0..fields.iter().map(|alm| alm.lmax() + 1).max().unwrap_or(0) {
        for m in 0..=l {
            write!(sink, "{l} {m}")?;
            for alm in fields {
                let value = if l <= alm.lmax() { alm[(l, m)] } else { Complex64::ZERO };
                write!(sink, " {:e} {:e}", value.re, value.im)?;
            }
            writeln!(sink)?;
        }
    }
    Ok(())
}

/// lmax, and the rows of each field.
pub(super) fn parse(table: &TextTable, columns: &Columns) -> Result<(usize, Fields<Vec<Entry>>)> {
    let mut fields = columns.fields.map(|_| Vec::new());
    let mut lmax = 0;
    table.for_each_even_row(|row| {
        let index = row.finite(columns.key.index)?;
        let place = match columns.key.m {
            Some(m) => degree_and_order(index, row.finite(m)?),
            None => from_index(index),
        };
        let (l, m) = place.map_err(|cause| row.error(cause))?;
        lmax = lmax.max(l);
        for (entries, pair) in fields.iter_mut().zip(columns.fields) {
            let value = pair.value(row.finite(pair.places[0])?, row.finite(pair.places[1])?);
            push(entries, (l, m, value.map_err(|cause| row.error(cause))?))?;
        }
        Ok(())
    })?;
    let mut seen = Seen::new(lmax)?;
    for (number, &(l, m, _)) in fields.iter().take(1).flatten().enumerate() {
        if let Err(error) = seen.insert(l, m) {
            let row = table.rows().nth(number).transpose()?;
            return Err(row.map_or(error.clone(), |row| row.error(error)));
        }
    }
    Ok((lmax, fields))
}
