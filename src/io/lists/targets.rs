//! Lists of directions, with or without names.

use super::catalogue::read_list;
use super::columns::{find_column, first_row, unclaimed};
use super::position::{ListFormat, Position};
use crate::geometry::frames::Frame;
use crate::io::checked::push;
use crate::io::source::about;
use crate::io::text::TextTable;
use crate::io::vocabulary::catalogues::NAME;
use crate::{Result, notes};
use std::path::Path;

/// A named direction, in radians.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Target {
    /// The name.
    pub name: String,
    /// The longitude or right ascension.
    pub longitude: f64,
    /// The latitude or declination.
    pub latitude: f64,
}

/// Reads rows of `name longitude latitude`. A header may put them in any order, among others.
/// Without one, a Galactic list that fits only as `name b l` is read so.
pub fn read_targets(path: impl AsRef<Path>, format: ListFormat) -> Result<Vec<Target>> {
    let table = read_list(path.as_ref())?;
    about(table.name(), || {
        let first = first_row(&table)?;
        let (position, name) = match Position::by_header(&table, format)? {
            Some(position) => (position, name_beside(&table, position)),
            None if first.label().is_some() && table.width() == 2 => {
                (in_fitting_order(&table, 0, format)?, None)
            }
            None => {
                Position::at(&table, [1, 2], format)?.checked(
                    &first,
                    3,
                    "name longitude latitude",
                )?;
                (in_fitting_order(&table, 1, format)?, Some(0))
            }
        };
        if name.is_none() && first.label().is_none() {
            return Err(first.error("no column is headed 'name'"));
        }
        targets(&table, position, name)
    })
}

/// Reads rows of `longitude latitude`, which may start with a name. A header may put them in any
/// order, among others, or name `theta` and `phi` in radians. A row without a name gets its number.
pub fn read_positions(path: impl AsRef<Path>, format: ListFormat) -> Result<Vec<Target>> {
    let table = read_list(path.as_ref())?;
    about(table.name(), || {
        if let Some(position) = Position::by_header(&table, format)? {
            return targets(&table, position, find_column(&table, NAME));
        }
        let first = first_row(&table)?;
        let start =
            usize::from(table.width() > 2 && !Position::at(&table, [0, 1], format)?.fits(&first));
        let position = Position::at(&table, [start, start + 1], format)?;
        let position = position.checked(&first, start + 2, "longitude latitude")?;
        let position = position.settled(&table, format, false);
        position.note_if_in_hours(&first);
        targets(&table, position, (start == 1).then_some(0))
    })
}

fn name_beside(table: &TextTable, position: Position) -> Option<usize> {
    let leading = unclaimed(table, &position.columns()).next().filter(|&at| at == 0);
    find_column(table, NAME).or(leading)
}

/// The original's Galactic lists seem to have the latitude first, as its zones do.
fn in_fitting_order(table: &TextTable, start: usize, format: ListFormat) -> Result<Position> {
    let usual = Position::at(table, [start, start + 1], format)?;
    if format.frame != Frame::Galactic {
        return Ok(usual.settled(table, format, false));
    }
    let swapped = Position::at(table, [start + 1, start], format)?;
    let fits = |position: Position| table.rows().flatten().all(|row| position.read(&row).is_ok());
    let position = match (fits(usual), fits(swapped)) {
        (false, true) => {
            notes::record("its rows fit only as `name b l`, latitude first, and are read so");
            swapped
        }
        (true, true) => {
            notes::record(
                "its rows are read as `name l b`, but would also fit with the latitude first: a \
                 header `name l b` or `name b l` settles the order",
            );
            usual
        }
        _ => usual,
    };
    Ok(position.settled(table, format, false))
}

fn targets(table: &TextTable, position: Position, name: Option<usize>) -> Result<Vec<Target>> {
    let mut targets = Vec::new();
    table.for_each_even_row(|row| {
        let name = match name.map(|column| row.text(column)).transpose()?.or(row.label()) {
            Some(name) if name.contains('"') => {
                return Err(
                    row.error(format_args!("the name {name} has a stray quote or a line break"))
                );
            }
            Some(name) => row.exact_name(name)?.to_owned(),
            None => (targets.len() + 1).to_string(),
        };
        let (longitude, latitude) = position.read(row)?;
        push(&mut targets, Target { name, longitude, latitude })
    })?;
    Ok(targets)
}
