//! The columns of a table as a reader picks among them, be it FITS or text.

use super::choice::{Choice, Taken, listed, numbered, resolve_columns};
use crate::{Error, Result, notes};

/// What a table says about one column.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Heading {
    /// The column's number, from 1.
    pub number: usize,
    /// Its name, which may be empty.
    pub name: String,
    /// Its unit, which may be empty.
    pub unit: String,
}

impl Heading {
    /// `3 (HITS)`, for a message.
    pub(super) fn label(&self) -> String {
        numbered(self.number, &self.name)
    }
}

/// The columns of one table. Readers know each readable one by its place in `readable`.
pub(super) struct Headings {
    /// `None` for text.
    pub extension: Option<usize>,
    pub readable: Vec<Heading>,
    /// Those of text, bits, complex numbers and scattered arrays.
    pub unreadable: Vec<Heading>,
}

impl Headings {
    pub fn len(&self) -> usize {
        self.readable.len()
    }

    pub fn name(&self, place: usize) -> &str {
        &self.readable[place].name
    }

    /// The first column whose name passes the test.
    pub fn find(&self, is_wanted: impl Fn(&str) -> bool) -> Option<usize> {
        self.readable.iter().position(|heading| is_wanted(&heading.name))
    }

    pub fn all(&self) -> Vec<&Heading> {
        let mut all: Vec<_> = self.readable.iter().chain(&self.unreadable).collect();
        all.sort_unstable_by_key(|heading| heading.number);
        all
    }

    /// The places of the columns that the user chose, if any.
    pub fn chosen(&self, choice: &Choice) -> Result<Option<Vec<usize>>> {
        let Some(list) = &choice.columns else { return Ok(None) };
        let all = self.all();
        let offered: Vec<_> = all.iter().map(|heading| (heading.number, &*heading.name)).collect();
        let place = |at: usize| {
            let place = self.readable.iter().position(|heading| heading == all[at]);
            place.ok_or_else(|| cannot_read(all[at]))
        };
        resolve_columns(list, &offered)?.into_iter().map(place).collect::<Result<_>>().map(Some)
    }

    /// Refuses a table in which a column that would be taken cannot be read.
    pub fn check_readable(&self, is_wanted: impl Fn(&str) -> bool) -> Result<()> {
        let lost = self.unreadable.iter().find(|heading| is_wanted(&heading.name));
        lost.map_or(Ok(()), |heading| Err(cannot_read(heading)))
    }

    pub fn taken(&self, role: impl Into<String>, place: usize) -> Taken {
        let Heading { number, name, .. } = &self.readable[place];
        Taken { role: role.into(), extension: self.extension, column: *number, name: name.clone() }
    }

    /// The labels of all columns but these.
    pub fn others(&self, known: &[usize]) -> Vec<String> {
        let is_known = |number| known.iter().any(|&place| self.readable[place].number == number);
        let others = self.all().into_iter().filter(|heading| !is_known(heading.number));
        others.map(Heading::label).collect()
    }

    /// Tells what is read, if that is a guess or leaves out columns other than the `expected`.
    pub fn note_pick(&self, picked: &[(String, usize)], expected: &[usize], is_guess: bool) {
        let places = picked.iter().map(|&(_, place)| place).chain(expected.iter().copied());
        let left = self.others(&places.collect::<Vec<_>>());
        if left.is_empty() && !is_guess {
            return;
        }
        let read =
            listed(picked.iter().map(|(role, place)| {
                format!("column {} as {role}", self.readable[*place].label())
            }));
        let why = if is_guess { ", going by position" } else { "" };
        let left =
            if left.is_empty() { String::new() } else { format!(", and not {}", listed(left)) };
        notes::record(format_args!("reading {read}{why}{left}; you can choose another column"));
    }
}

fn cannot_read(heading: &Heading) -> Error {
    Error::format(format!(
        "column {} cannot be read: it holds text, bits, complex numbers or scattered arrays",
        heading.label()
    ))
}
