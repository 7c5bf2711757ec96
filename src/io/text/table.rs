//! A table of text and its rows.

use super::start::Start;
use super::{decode, header, own, published, split};
use crate::io::headings::{Heading, Headings};
use crate::io::number::{may_group_thousands, parse_number, parse_with_comma};
use crate::io::sniff::{MAX_LINE_BYTES, too_long};
use crate::io::source::Source;
use crate::io::vocabulary::units::split_unit;
use crate::io::vocabulary::words::{is_stated, plain_name};
use crate::{Error, Result, memory};
use std::fmt::Display;
use std::path::Path;
use std::sync::OnceLock;

/// A table of text with at least one row.
///
/// It may be in UTF-8, UTF-16, UTF-32 or a code page, with any line ends, and gzipped. Fields are
/// separated by blanks, tabs, commas, semicolons or bars, and may be quoted. Blank lines, comments
/// (`#`, `!`, `%`, `//`), titles, a header and the row labels of R and pandas are set aside. The
/// data start at the first line that is mostly numbers or angles; every later line is a row. ECSV,
/// IPAC and the tables of VizieR are read by their own rules.
///
/// Errors of rows give the line. The caller adds the file's name, with [`Error::about`].
///
/// ```
/// let table = glesp::io::TextTable::parse(b"Sources\nname,RA,flux\n\"3C 273\",12:29:07,1.5D1\n")?;
/// let row = table.rows().next().unwrap()?;
/// assert_eq!((row.text(0)?, row.text(1)?), ("3C 273", "12:29:07"));
/// assert_eq!(row.number(table.column(&["flux"]).unwrap())?, 15.0);
/// # Ok::<(), glesp::Error>(())
/// ```
pub struct TextTable {
    name: String,
    text: String,
    start: Start,
    is_code_page: bool,
    has_decimal_commas: OnceLock<bool>,
}

impl TextTable {
    /// Reads a file. An error names it.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Source::with(path.as_ref(), |mut source| {
            if source.is_fits()? {
                return Err(Error::format("is a FITS file, not text"));
            }
            Self::from_source(source)
        })
    }

    /// Reads the content of a file.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Self::new(String::new(), memory::collect(bytes.iter().copied(), "a text file")?)
    }

    pub(in crate::io) fn from_source(source: Source) -> Result<Self> {
        Self::new(source.name.clone(), source.into_text_bytes()?)
    }

    fn new(name: String, bytes: Vec<u8>) -> Result<Self> {
        let is_code_page = decode::is_code_page(&bytes);
        let text = decode::decode(bytes)?;
        if let Some(number) = text.lines().position(|line| line.len() > MAX_LINE_BYTES) {
            return Err(too_long(number + 1));
        }
        let known = own::find_start(&text)
            .map_or_else(|| published::find_start(&text), |own| Ok(Some(own)));
        let start = known?.map_or_else(|| header::find_start(&text), Ok)?;
        Ok(Self { name, text, start, is_code_page, has_decimal_commas: OnceLock::new() })
    }

    /// The rows of a FITS table, with [`split::CELL_MARK`] before each cell.
    pub(in crate::io) fn of_cells(
        name: String,
        text: String,
        headings: &[Heading],
        remarks: Vec<String>,
    ) -> Self {
        let (names, units) =
            headings.iter().map(|each| (each.name.clone(), each.unit.clone())).unzip();
        let (width, cutter) = (headings.len(), split::Cutter::Marked);
        let start = Start { preamble: remarks, names, units, width, cutter, ..Start::default() };
        Self { name, text, start, is_code_page: false, has_decimal_commas: OnceLock::new() }
    }

    pub(in crate::io) fn is_from_fits(&self) -> bool {
        matches!(self.start.cutter, split::Cutter::Marked)
    }

    pub(in crate::io) fn own_unit(&self) -> Option<&str> {
        self.start.own_unit.as_deref()
    }

    /// The name of the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The comments, titles and header above the data, without comment marks.
    pub fn preamble(&self) -> &[String] {
        &self.start.preamble
    }

    /// The names of the columns, or none. A remark with a word for each column passes for a
    /// header, so look names up with [`column`](Self::column) and fall back on positions.
    pub fn names(&self) -> &[String] {
        &self.start.names
    }

    /// The first column with one of these lower-case names. Case and units in brackets are ignored.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        self.names().iter().position(|name| names.contains(&plain_name(name).as_str()))
    }

    /// The unit of a column: in brackets after its name, in a row of units, or where the format
    /// of the table has it.
    pub fn unit(&self, column: usize) -> Option<&str> {
        let apart = self.start.units.get(column).map(String::as_str).filter(|unit| is_stated(unit));
        apart.or_else(|| split_unit(self.names().get(column)?).1.filter(|unit| is_stated(unit)))
    }

    pub(in crate::io) fn headings(&self) -> Headings {
        let heading = |place: usize| Heading {
            number: place + 1,
            name: self.names().get(place).cloned().unwrap_or_default(),
            unit: self.unit(place).unwrap_or("").to_owned(),
        };
        let readable = (0..self.width()).map(heading).collect();
        Headings { extension: None, readable, unreadable: Vec::new() }
    }

    /// The number of fields in the first row.
    pub fn width(&self) -> usize {
        self.start.width
    }

    pub(in crate::io) fn first_line(&self) -> usize {
        self.start.line + 1
    }

    /// The rows, which may differ in length.
    pub fn rows(&self) -> impl Iterator<Item = Result<Row<'_>>> {
        let lines = self.text.lines().zip(1..).skip(self.start.line);
        lines.filter(|(text, _)| split::comment(text).is_none()).filter_map(|(text, line)| {
            let mut fields = self.start.cutter.fields(text);
            if fields.iter().all(|field| field.is_empty()) || split::is_rule(text) {
                return None;
            }
            // A cell between commas may have another separator in it, as `&amp;` does.
            let count = self.width() + usize::from(self.start.has_labels);
            if fields.len() != count && text.contains([';', '|']) {
                let cells = split::separated(text, b',');
                fields = if cells.len() == count { cells } else { fields };
            }
            let label = self.start.has_labels.then(|| fields.remove(0));
            let missing = self.width().saturating_sub(fields.len());
            fields.extend(std::iter::repeat_n("", missing.min(split::empty_at_end(text))));
            let row = Row { table: self, line, label, fields };
            Some(if text.contains('\0') {
                Err(row.error("binary data in the text"))
            } else {
                Ok(row)
            })
        })
    }

    /// Visits the rows, and refuses one that has more or fewer fields than the first.
    pub fn for_each_even_row(&self, mut visit: impl FnMut(&Row) -> Result<()>) -> Result<()> {
        self.rows().try_for_each(|row| {
            let row = row?;
            let (count, width) = (row.fields.len(), self.width());
            if count != width {
                return Err(row.error(format_args!("{count} field(s), but the table has {width}")));
            }
            visit(&row)
        })
    }

    /// Commas are decimal if no number has a point, and one at least cannot group thousands.
    fn has_decimal_commas(&self) -> bool {
        *self.has_decimal_commas.get_or_init(|| {
            let fields = || self.rows().flatten().flat_map(|row| row.fields);
            let is_clear = |field: &str| {
                field.contains(',')
                    && !may_group_thousands(field)
                    && parse_with_comma(field).is_some()
            };
            fields().any(is_clear)
                && !fields().any(|field| field.contains('.') && parse_number(field).is_some())
        })
    }
}

/// One line of data. Fields are counted from 0.
pub struct Row<'a> {
    table: &'a TextTable,
    line: usize,
    label: Option<&'a str>,
    fields: Vec<&'a str>,
}

impl<'a> Row<'a> {
    /// The line's number in the file, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The label that R or pandas put before the fields.
    pub fn label(&self) -> Option<&'a str> {
        self.label
    }

    /// The fields, without quotes.
    pub fn fields(&self) -> &[&'a str] {
        &self.fields
    }

    /// One field, which must be there.
    pub fn text(&self, column: usize) -> Result<&'a str> {
        let field = self.fields.get(column).copied().filter(|field| !field.is_empty());
        field.ok_or_else(|| self.error(format_args!("field {} is missing", column + 1)))
    }

    /// A name from this row, unless its letters depend on a code page that the file does not give.
    pub(in crate::io) fn exact_name(&self, name: &'a str) -> Result<&'a str> {
        if self.table.is_code_page && !name.is_ascii() {
            return Err(self.error("a name is in an unknown code page: save the file as UTF-8"));
        }
        Ok(name)
    }

    /// One field as a number, which may be NaN or infinite. R's `NA` is NaN.
    pub fn number(&self, column: usize) -> Result<f64> {
        let text = self.text(column)?;
        if let Some(value) = parse_number(text).or((text == "NA").then_some(f64::NAN)) {
            return Ok(value);
        }
        let cause = match parse_with_comma(text) {
            Some(value) if self.table.has_decimal_commas() => return Ok(value),
            Some(_) => "may have a decimal comma or grouped thousands: write it with a point",
            None if text.starts_with("**") => "is a number that overflowed its Fortran format",
            None => "is not a number",
        };
        let shown: String = text.chars().take(40).flat_map(char::escape_debug).collect();
        Err(self.error(format_args!("field {}, '{shown}', {cause}", column + 1)))
    }

    /// One field as a finite number.
    pub fn finite(&self, column: usize) -> Result<f64> {
        match self.number(column)? {
            value if value.is_finite() => Ok(value),
            value => Err(self.error(format_args!("field {} is {value}", column + 1))),
        }
    }

    /// An error of the file's format that gives this line.
    pub fn error(&self, cause: impl Display) -> Error {
        let place = if self.table.is_from_fits() { "row" } else { "line" };
        Error::format(format!("{place} {}: {cause}", self.line))
    }
}
