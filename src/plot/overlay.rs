//! The original's files of lines to draw over a map.

use super::marks::Mark;
use super::palette::{BLACK, Colour, Palette};
use crate::geometry::angle::{AngleUnit, parse_angle};
use crate::io::{Row, TextTable};
use crate::{Error, Result, memory};
use std::path::Path;

const FORMS: &str = "a row is `C colour` or `l lat1 lon1 lat2 lon2`";

/// Reads rows of `l lat1 lon1 lat2 lon2`, each a [`Mark::line`] with bare numbers in degrees, and
/// of `C n`, which gives the lines after it the [`Palette::colour`] n. Lines start out black.
/// Further numbers in a row of `C` are ignored.
pub fn read_overlay(path: impl AsRef<Path>, palette: Palette) -> Result<Vec<Mark>> {
    let table = TextTable::read(path)?;
    marks(&table, palette).map_err(|error| error.about(table.name()))
}

fn marks(table: &TextTable, palette: Palette) -> Result<Vec<Mark>> {
    let mut marks = memory::with_capacity(table.rows().count(), "an overlay")?;
    let mut colour = BLACK;
    for row in table.rows() {
        let row = row?;
        match (row.text(0)?, row.fields().len()) {
            ("C", 2..) => colour = numbered_colour(&row, palette)?,
            ("l", 5) => marks.push(line(row.fields(), colour).map_err(|cause| row.error(cause))?),
            _ => return Err(row.error(FORMS)),
        }
    }
    Ok(marks)
}

fn numbered_colour(row: &Row, palette: Palette) -> Result<Colour> {
    let number = row.finite(1)?;
    (2..row.fields().len()).try_for_each(|further| row.finite(further).map(drop))?;
    let colour = if number >= 0.0 && number.fract() == 0.0 {
        palette.colour(number as usize)
    } else {
        Err(Error::format(format!("the colour is {number}, but must be a whole number from 0 on")))
    };
    colour.map_err(|cause| row.error(cause))
}

fn line(fields: &[&str], colour: Colour) -> Result<Mark> {
    let angle = |at: usize| parse_angle(fields[at], AngleUnit::Degrees);
    Mark::line([angle(1)?, angle(2)?], [angle(3)?, angle(4)?], colour)
}
