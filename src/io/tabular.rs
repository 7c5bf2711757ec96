//! Tables with a row for each multipole, be they text, FITS tables or FITS images.

use super::checked::{push, whole};
use super::choice::Taken;
use super::fits::Hdu;
use super::headings::{Heading, Headings};
use super::input::FitsFile;
use super::source::Source;
use super::text::TextTable;
use crate::limits::MAX_LMAX;
use crate::{Error, Result, memory};

pub(super) enum Tabular {
    Text(TextTable),
    Fits(Source, Box<Hdu>),
    /// The columns of the image in an extension.
    Image(usize, Vec<Vec<f64>>),
}

/// Where the l of a row comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Multipoles {
    /// The value of a column, less a number.
    Column { column: usize, less: f64 },
    /// The label that pandas put before the row.
    Label,
    /// The rows count up from this l.
    From(usize),
}

impl Multipoles {
    pub fn taken(self, headings: &Headings) -> Option<Taken> {
        let Self::Column { column, less } = self else { return None };
        Some(headings.taken(if less == 0.0 { "l" } else { "l + 1" }, column))
    }
}

impl Tabular {
    /// The first part of a file.
    pub fn of_fits(mut file: FitsFile) -> Result<Self> {
        file.keep_first()?;
        Ok(Self::Fits(file.source, Box::new(file.parts.swap_remove(0))))
    }

    pub fn is_text(&self) -> bool {
        matches!(self, Self::Text(_))
    }

    pub fn is_integer(&self, place: usize) -> bool {
        matches!(self, Self::Fits(_, hdu) if hdu.columns[place].is_integer())
    }

    pub fn headings(&self) -> Headings {
        match self {
            Self::Text(table) => table.headings(),
            Self::Fits(_, hdu) => hdu.headings(),
            Self::Image(extension, columns) => {
                let heading = |number| Heading { number, name: String::new(), unit: String::new() };
                let readable = (1..=columns.len()).map(heading).collect();
                Headings { extension: Some(*extension), readable, unreadable: Vec::new() }
            }
        }
    }

    /// The first few values of a column, up to one that cannot be read.
    pub fn head(&mut self, place: usize) -> Vec<f64> {
        const COUNT: usize = 8;
        match self {
            Self::Text(table) => {
                table.rows().take(COUNT).map_while(|row| row.ok()?.finite(place).ok()).collect()
            }
            Self::Fits(source, hdu) => {
                let mut values = vec![0.0; COUNT.min(hdu.columns[place].len())];
                hdu.columns[place].read(source, 0, &mut values).map_or(Vec::new(), |()| values)
            }
            Self::Image(_, columns) => columns[place].iter().copied().take(COUNT).collect(),
        }
    }

    /// Of a table without a column of l. Its first row is l = 0, unless it says otherwise.
    pub fn implied_multipoles(&self) -> Multipoles {
        match self {
            Self::Text(table) => {
                let label = table.rows().next().and_then(|row| row.ok()?.label()?.parse().ok());
                if label > Some(1usize) { Multipoles::Label } else { Multipoles::From(0) }
            }
            Self::Fits(_, hdu) => {
                let limit = |key| whole(key, hdu.header.number(key).ok()??, MAX_LMAX).ok();
                let fills =
                    |&(first, last): &(usize, usize)| first + hdu.columns[0].len() == last + 1;
                let limits = limit("LMIN").zip(limit("LMAX")).filter(fills);
                Multipoles::From(limits.map_or(0, |(first, _)| first))
            }
            Self::Image(..) => Multipoles::From(0),
        }
    }

    pub fn rows(&mut self, multipoles: Multipoles, places: &[usize]) -> Result<Rows> {
        let mut read = |place: usize| match self {
            Self::Fits(source, hdu) => match hdu.columns[place].len() {
                count if count > MAX_LMAX + 1 => {
                    Err(Error::format(format!("has {count} rows, but l ends at {MAX_LMAX}")))
                }
                _ => hdu.columns[place].read_all(source).map(Some),
            },
            Self::Image(_, columns) => {
                memory::collect(columns[place].iter().copied(), "a window").map(Some)
            }
            Self::Text(_) => Ok(None),
        };
        let l = match multipoles {
            Multipoles::Column { column, .. } => read(column)?,
            _ => None,
        };
        let columns = places.iter().map(|&place| read(place).map(Option::unwrap_or_default));
        let mut rows = Rows::empty(multipoles, columns.collect::<Result<_>>()?)?;
        match self {
            Self::Text(table) => rows.fill_from_text(table, places)?,
            _ => rows.number(l)?,
        }
        Ok(rows)
    }
}

/// Columns of finite values, whose rows belong to distinct multipoles.
pub(super) struct Rows {
    origin: Multipoles,
    multipoles: Vec<usize>,
    columns: Vec<Vec<f64>>,
    seen: Vec<bool>,
}

impl Rows {
    fn empty(origin: Multipoles, columns: Vec<Vec<f64>>) -> Result<Self> {
        let seen = memory::zeroed(MAX_LMAX + 1, "a spectrum")?;
        Ok(Self { origin, multipoles: Vec::new(), columns, seen })
    }

    fn add_multipole(&mut self, stated: Option<f64>) -> Result<()> {
        let l = match (self.origin, stated) {
            (Multipoles::From(first), _) => (first + self.multipoles.len()) as f64,
            (Multipoles::Column { less, .. }, Some(value)) => value - less,
            (_, value) => value.unwrap_or(f64::NAN),
        };
        let l = whole("l", l, MAX_LMAX)?;
        if std::mem::replace(&mut self.seen[l], true) {
            return Err(Error::format(format!("l = {l} is given twice")));
        }
        push(&mut self.multipoles, l)
    }

    fn number(&mut self, l: Option<Vec<f64>>) -> Result<()> {
        let count = self.columns.first().map_or(0, Vec::len);
        if count == 0 {
            return Err(Error::format("its table holds no values"));
        }
        if self.columns.iter().chain(&l).any(|column| column.len() != count) {
            return Err(Error::format("its columns differ in length"));
        }
        (0..count).try_for_each(|row| {
            let checked = match self.columns.iter().map(|c| c[row]).find(|v| !v.is_finite()) {
                Some(value) => Err(Error::format(format!("a value is {value}"))),
                None => self.add_multipole(l.as_ref().map(|l| l[row])),
            };
            checked.map_err(|error| error.about(format_args!("row {}", row + 1)))
        })
    }

    fn fill_from_text(&mut self, table: &TextTable, places: &[usize]) -> Result<()> {
        table.for_each_even_row(|row| {
            let l = match self.origin {
                Multipoles::Column { column, .. } => Some(row.finite(column)?),
                _ => row.label().and_then(|label| label.parse().ok()),
            };
            self.add_multipole(l).map_err(|error| row.error(error))?;
            let mut columns = self.columns.iter_mut().zip(places);
            columns.try_for_each(|(column, &place)| push(column, row.finite(place)?))
        })
    }

    pub fn len(&self) -> usize {
        self.multipoles.len()
    }

    pub fn lmin(&self) -> usize {
        self.multipoles.iter().copied().min().unwrap_or(0)
    }

    pub fn lmax(&self) -> usize {
        self.multipoles.iter().copied().max().unwrap_or(0)
    }

    /// How many multipoles between the least and the largest have no row.
    pub fn gaps(&self) -> usize {
        (self.lmax() + 1 - self.lmin()).saturating_sub(self.len())
    }

    /// Puts each value of a column at its l.
    pub fn place(&self, column: usize, by_l: &mut [f64]) {
        self.multipoles.iter().zip(&self.columns[column]).for_each(|(&l, &value)| by_l[l] = value);
    }
}
