//! Columns of angles: their names, their units and the ways to write them.

use crate::geometry::angle::{AngleUnit, parse_angle};
use crate::io::number::parse_number;
use crate::io::text::{Row, TextTable};
use crate::io::vocabulary::catalogues::stem_and_unit;
use crate::io::vocabulary::units::angle_unit;
use crate::io::vocabulary::words::{has_word, is_uncertainty, plain_name, squeezed, words};
use crate::{Error, Result};

/// The column with the earliest name of a list, whatever its punctuation, epoch and unit.
pub(super) fn find_column(table: &TextTable, names: &str) -> Option<usize> {
    let spellings = |name: &String| [squeezed(&plain_name(name)), stem_and_unit(name).0];
    let columns: Vec<_> = table.names().iter().map(spellings).collect();
    let find = |known: &str| columns.iter().position(|both| both.iter().any(|name| name == known));
    names.split_ascii_whitespace().find_map(find)
}

/// The same for an axis, whose name may go on, as `GLON_PEAK` does.
pub(super) fn find_axis(table: &TextTable, names: &str) -> Option<usize> {
    let goes_on = |name: &String| {
        let first = words(name).into_iter().next().unwrap_or_default();
        first.len() > 1
            && has_word(&first, names)
            && !is_uncertainty(name)
            && !has_word(name, "h m s")
    };
    find_column(table, names).or_else(|| table.names().iter().position(goes_on))
}

/// The unit that the table states for a column of angles. One that is not known is an error.
fn stated_unit(table: &TextTable, at: usize) -> Result<Option<AngleUnit>> {
    let in_name = table.names().get(at).and_then(|name| stem_and_unit(name).1);
    let Some(unit) = table.unit(at) else { return Ok(in_name) };
    let in_word = || words(unit).iter().filter(|word| word.len() > 2).find_map(|w| angle_unit(w));
    let is_scaled = unit.starts_with(|c: char| c.is_ascii_digit());
    match angle_unit(unit).or_else(in_word).filter(|_| !is_scaled) {
        None if has_word(unit, "j b icrs fk galactic sexagesimal") => Ok(in_name),
        None => Err(Error::format(format!(
            "column {} is in '{}', but an angle must be in deg, rad, h, arcmin or arcsec",
            at + 1,
            unit.escape_debug()
        ))),
        known => Ok(known),
    }
}

/// The columns other than these.
pub(super) fn unclaimed(table: &TextTable, claimed: &[usize]) -> impl Iterator<Item = usize> {
    (0..table.width()).filter(|at| !claimed.contains(at))
}

/// Whether a field is more than a bare number, as `30d` and `2:00:00` are.
pub(super) fn shows_notation(text: &str) -> bool {
    parse_number(&text.replace(',', ".")).is_none()
}

#[derive(Clone, Copy)]
pub(super) struct AngleColumn {
    pub at: usize,
    /// The unit of a bare number.
    pub bare: AngleUnit,
    /// Whether the table states that unit.
    pub is_stated: bool,
    /// Whether `a:b:c` is in hours.
    is_right_ascension: bool,
}

impl AngleColumn {
    /// In the unit that the table states, or else in `bare`.
    pub fn new(table: &TextTable, at: usize, bare: AngleUnit) -> Result<Self> {
        let stated = stated_unit(table, at)?;
        let (bare, is_stated) = (stated.unwrap_or(bare), stated.is_some());
        Ok(Self { at, bare, is_stated, is_right_ascension: false })
    }

    pub fn right_ascension(table: &TextTable, at: usize, bare: AngleUnit) -> Result<Self> {
        let name = table.names().get(at).map_or("", String::as_str);
        let is_dms = squeezed(table.unit(at).unwrap_or(name)).ends_with("dms");
        Ok(Self { is_right_ascension: !is_dms, ..Self::new(table, at, bare)? })
    }

    /// Whether this field is a bare number that counts as hours.
    pub fn is_in_hours(&self, text: &str) -> bool {
        self.bare == AngleUnit::Hours && !shows_notation(text)
    }

    /// The angle in radians.
    pub fn read(&self, row: &Row) -> Result<f64> {
        let text = row.text(self.at)?;
        // 30d15 is degrees and minutes cut short, but 3.0D1 is Fortran's.
        let is_number = |text: &str| text.contains(['.', '+', '-']) || !text.contains(['d', 'D']);
        if let Some(value) = parse_number(text).filter(|value| value.is_finite() && is_number(text))
        {
            return Ok(self.bare.to_radians(value));
        }
        if text.contains(',') && !shows_notation(text) {
            return Ok(self.bare.to_radians(row.finite(self.at)?));
        }
        // Catalogues put `12 29 07.1` in one cell.
        let mut text = text.replace(',', ".").replacen("- ", "-", 1).replacen("+ ", "+", 1);
        if text.split_whitespace().all(|part| parse_number(part).is_some()) {
            text = text.split_whitespace().collect::<Vec<_>>().join(":");
        }
        let in_hours = self.is_right_ascension && text.contains(':');
        parse_angle(&text, if in_hours { AngleUnit::Hours } else { self.bare })
            .map_err(|cause| row.error(format_args!("field {}: {cause}", self.at + 1)))
    }
}

pub(super) fn first_row(table: &TextTable) -> Result<Row<'_>> {
    table.rows().next().unwrap_or_else(|| Err(Error::format("has no rows")))
}
