//! A list as text or as a FITS table. The latter is turned into text, so that one set of rules
//! finds the columns and their units in both.

use crate::io::checked::reserve;
use crate::io::fits::{self, Column, Hdu};
use crate::io::source::Source;
use crate::io::text::{CELL_MARK, TextTable, one_line};
use crate::io::vocabulary::catalogues::is_second_axis;
use crate::{Error, Result, notes};
use std::path::Path;

pub(super) fn read_list(path: &Path) -> Result<TextTable> {
    Source::with(path, |mut source| {
        if !source.is_fits()? {
            return TextTable::from_source(source);
        }
        let parts = fits::scan(&mut source)?;
        let mut lists =
            parts.iter().filter(|part| cells(part).iter().any(|cell| is_second_axis(&cell.name)));
        let Some(list) = lists.next() else {
            parts.iter().try_for_each(Hdu::check_readable)?;
            return Err(Error::format(
                "is a FITS file, but has no table with rows of positions, such as GLON and GLAT or \
                 RA and DEC",
            ));
        };
        if let Some(other) = lists.next() {
            notes::record(format_args!(
                "reading extension {}, and not {}",
                list.label(),
                other.label()
            ));
        }
        as_text(&mut source, list)
    })
}

/// The columns that have one number or one text in each row, in their order.
fn cells(part: &Hdu) -> Vec<&Column> {
    let is_plain = |column: &&Column| column.repeat == 1 && column.rows > 0;
    let mut cells: Vec<_> = part.columns.iter().chain(&part.texts).filter(is_plain).collect();
    cells.sort_by_key(|column| column.number);
    cells
}

fn as_text(source: &mut Source, list: &Hdu) -> Result<TextTable> {
    let (columns, mut text) = (cells(list), Vec::new());
    for row in 0..columns[0].rows {
        for column in &columns {
            let cell = format!("{CELL_MARK}{}", one_line(&column.text(source, row)?));
            reserve(&mut text, cell.len() + 1)?;
            text.extend(cell.bytes());
        }
        text.push(b'\n');
    }
    let headings: Vec<_> = columns.into_iter().map(Column::heading).collect();
    let equinox = list.header.stated_number("equinox").ok().flatten();
    let remarks = equinox.map(|year| format!("equinox {year}")).into_iter().collect();
    let text = String::from_utf8(text).unwrap_or_default();
    Ok(TextTable::of_cells(source.name.clone(), text, &headings, remarks))
}
