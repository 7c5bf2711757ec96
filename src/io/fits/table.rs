//! From the header of a table or an image to its columns.

use super::card::Value;
use super::cfitsio::Form;
use super::column::{Cell, Column, NO_NULL};
use super::hdu::Hdu;
use super::header::Header;
use super::heap::Descriptors;
use crate::io::checked::whole;
use crate::io::headings::Heading;
use crate::io::source::{Source, WINDOW};
use crate::{Error, Result};
use fitsio::sys;

pub(super) fn size(header: &Header, key: &str) -> Result<usize> {
    whole(key, header.number(key)?.unwrap_or(f64::NAN), usize::MAX >> 8)
}

fn null(header: &Header, key: &str) -> i128 {
    if let Some(&Value::Integer(value)) = header.get(key) { value.into() } else { NO_NULL }
}

/// Gives `part` the columns of a table with `length` bytes from `start`.
pub(super) fn add_columns(
    source: &mut Source,
    part: &mut Hdu,
    forms: &[Form],
    start: u64,
    length: u64,
) -> Result<()> {
    let Hdu { header, columns, texts, unreadable, .. } = part;
    let mut end = 0usize;
    let is_ascii = header.says("XTENSION", "TABLE");
    for (form, number) in forms.iter().zip(1..) {
        let key = |stem: &str| format!("{stem}{number}");
        let text = |stem: &str| header.text(&key(stem)).unwrap_or("");
        let (row_bytes, rows) = (size(header, "NAXIS1")?, size(header, "NAXIS2")?);
        let width = form.width as usize;
        let offset = if is_ascii { size(header, &key("TBCOL"))?.wrapping_sub(1) } else { end };
        let bytes = if is_ascii { width } else { binary_bytes(form, text("TFORM")) };
        end = offset.saturating_add(bytes);
        if end > row_bytes || (row_bytes as u64).saturating_mul(rows as u64) > length {
            return Err(Error::format(format!("column {number} lies outside the table")));
        }
        let (name, unit) = (text("TTYPE").to_ascii_uppercase(), text("TUNIT").to_owned());
        let heading = Heading { number, name: name.clone(), unit: unit.clone() };
        let cell = cell(header, form, number).filter(|_| bytes > 0 && width <= WINDOW);
        let Some(cell) = cell else {
            unreadable.push(heading);
            continue;
        };
        let column = Column {
            name,
            number,
            unit,
            repeat: if is_ascii { 1 } else { form.repeat as usize },
            rows,
            cell,
            width,
            scale: header.number(&key("TSCAL"))?.unwrap_or(1.0),
            zero: header.number(&key("TZERO"))?.unwrap_or(0.0),
            table_start: start,
            row_bytes,
            offset,
            tiles: None,
        };
        let column = if column.cell == Cell::Text {
            let is_whole = form.code > 0 && bytes <= WINDOW;
            texts.extend(is_whole.then_some(Column { repeat: 1, width: bytes, ..column }));
            None
        } else if form.code < 0 {
            in_heap(source, header, column, bytes, length)?
        } else {
            Some(column)
        };
        match column {
            Some(column) => columns.push(column),
            None => unreadable.push(heading),
        }
    }
    // CFITSIO checks this too, but loses the error for the last header of a file in memory.
    if !is_ascii && !forms.is_empty() && end != size(header, "NAXIS1")? {
        return Err(Error::format("corrupt header: the columns do not add up to NAXIS1"));
    }
    Ok(())
}

/// How a column's values are encoded, if they are real numbers or text.
fn cell(header: &Header, form: &Form, number: usize) -> Option<Cell> {
    let null_key = format!("TNULL{number}");
    match form.code.unsigned_abs() {
        sys::TSTRING => Some(Cell::Text),
        _ if header.says("XTENSION", "TABLE") => Some(Cell::Ascii {
            decimals: implied_decimals(header.text(&format!("TFORM{number}")).unwrap_or("")),
            null: header.text(&null_key).map(str::to_owned),
        }),
        sys::TLOGICAL => Some(Cell::Logical),
        sys::TBYTE | sys::TSHORT | sys::TLONG | sys::TLONGLONG => {
            Some(Cell::Integer { null: null(header, &null_key) })
        }
        sys::TFLOAT | sys::TDOUBLE => Some(Cell::Float),
        _ => None,
    }
}

/// Where a table's heap starts among its data.
pub(super) fn heap_of(header: &Header) -> Result<usize> {
    let rows = size(header, "NAXIS1")?.saturating_mul(size(header, "NAXIS2")?);
    if header.get("THEAP").is_some() { size(header, "THEAP") } else { Ok(rows) }
}

/// The column of descriptors that has a name, and the bytes of one of its values.
pub(super) fn descriptors(
    header: &Header,
    forms: &[Form],
    start: u64,
    name: &str,
) -> Result<Option<(Descriptors, usize)>> {
    let (mut first, row_bytes, rows) = (start, size(header, "NAXIS1")?, size(header, "NAXIS2")?);
    for (form, number) in forms.iter().zip(1..) {
        let text = |stem: &str| header.text(&format!("{stem}{number}")).unwrap_or("");
        let bytes = binary_bytes(form, text("TFORM"));
        if text("TTYPE").eq_ignore_ascii_case(name) && form.code < 0 && [8, 16].contains(&bytes) {
            return Ok(Some((
                Descriptors { first, row_bytes, rows, width: bytes / 2 },
                form.width as usize,
            )));
        }
        first = first.saturating_add(bytes as u64);
    }
    Ok(None)
}

/// The values that a column of descriptors, `bytes` wide, points to.
fn in_heap(
    source: &mut Source,
    header: &Header,
    column: Column,
    bytes: usize,
    length: u64,
) -> Result<Option<Column>> {
    let Column { table_start, row_bytes, rows, width, .. } = column;
    let heap = heap_of(header)?;
    if ![8, 16].contains(&bytes) || width == 0 {
        return Ok(None);
    }
    let first = table_start + column.offset as u64;
    let descriptors = Descriptors { first, row_bytes, rows, width: bytes / 2 };
    let runs = descriptors.runs(source, width as u64, length.saturating_sub(heap as u64))?;
    Ok(runs.map(|runs| Column {
        table_start: table_start + heap as u64 + runs.start,
        repeat: runs.repeat,
        rows: runs.rows,
        row_bytes: runs.stride,
        offset: 0,
        ..column
    }))
}

/// The axes and pixels of an image from `start`. The keywords of its shape have a `prefix`.
pub(super) fn image(header: &Header, prefix: &str, start: u64) -> Result<(Vec<usize>, Column)> {
    let count = whole("the number of axes", size(header, &format!("{prefix}NAXIS"))? as f64, 99)?;
    let axes = (1..=count).map(|axis| size(header, &format!("{prefix}NAXIS{axis}")));
    let axes = axes.collect::<Result<Vec<_>>>()?;
    let bits = header.number(&format!("{prefix}BITPIX"))?.unwrap_or(0.0);
    let width = bits.abs() as usize / 8;
    let count = axes.iter().fold(1usize, |count, &axis| count.saturating_mul(axis));
    if ![8.0, 16.0, 32.0, 64.0, -32.0, -64.0].contains(&bits) || count > usize::MAX >> 8 {
        return Err(Error::format("corrupt header: no image has these sizes"));
    }
    let integer = Cell::Integer { null: null(header, "BLANK") };
    let pixels = Column {
        name: String::new(),
        number: 1,
        unit: header.text("BUNIT").unwrap_or("").to_owned(),
        repeat: count,
        rows: 1,
        cell: if bits < 0.0 { Cell::Float } else { integer },
        width,
        scale: header.number("BSCALE")?.unwrap_or(1.0),
        zero: header.number("BZERO")?.unwrap_or(0.0),
        table_start: start,
        row_bytes: count * width,
        offset: 0,
        tiles: None,
    };
    Ok((axes, pixels))
}

/// The room of a column in a row of a binary table.
fn binary_bytes(form: &Form, tform: &str) -> usize {
    let repeat = form.repeat as usize;
    if form.code < 0 {
        let letters = tform.trim_start_matches(|character: char| character.is_ascii_digit());
        return repeat.saturating_mul(if letters.starts_with(['Q', 'q']) { 16 } else { 8 });
    }
    match form.code as u32 {
        sys::TBIT => repeat.div_ceil(8),
        sys::TSTRING => repeat,
        _ => repeat.saturating_mul(form.width as usize),
    }
}

fn implied_decimals(tform: &str) -> i32 {
    tform.split_once('.').and_then(|(_, decimals)| decimals.parse().ok()).unwrap_or(0)
}
