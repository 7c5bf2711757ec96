//! Lists of sources.

use super::catalogue::read_list;
use super::columns::{AngleColumn, find_column, first_row, unclaimed};
use super::position::{ListFormat, Position};
use crate::geometry::angle::AngleUnit;
use crate::io::checked::push;
use crate::io::choice::listed;
use crate::io::metadata::Metadata;
use crate::io::source::about;
use crate::io::text::TextTable;
use crate::io::vocabulary::catalogues::{QUANTITIES, may_be_amplitude};
use crate::io::vocabulary::units::is_brightness;
use crate::io::vocabulary::words::is_uncertainty;
use crate::ops::pixel::sources::{Ellipse, Source};
use crate::{Error, Result, notes};
use std::f64::consts::FRAC_PI_2;
use std::path::Path;

/// What a list of sources has after each longitude and latitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SourceColumns {
    /// The amplitude.
    Points,
    /// The amplitude, the minor and major axes in arcminutes, and the position angle in degrees.
    Ellipses,
    /// `0 size 0`: circles to draw, with the diameter in arcminutes.
    Marks,
}

/// Reads rows of `longitude latitude ...`, which may start with a name. A header may put them in
/// any order, among others. The sources are in the list's own frame.
pub fn read_sources(
    path: impl AsRef<Path>,
    format: ListFormat,
    columns: SourceColumns,
) -> Result<Vec<Source>> {
    read_source_list(path, format, columns).map(|(sources, _)| sources)
}

/// The same, with the unit of the amplitudes if the list states one.
pub fn read_source_list(
    path: impl AsRef<Path>,
    format: ListFormat,
    columns: SourceColumns,
) -> Result<(Vec<Source>, Metadata)> {
    let table = read_list(path.as_ref())?;
    about(table.name(), || sources(&table, format, columns))
}

fn sources(
    table: &TextTable,
    format: ListFormat,
    kind: SourceColumns,
) -> Result<(Vec<Source>, Metadata)> {
    let (count, form) = match kind {
        SourceColumns::Points => (1, "longitude latitude amplitude"),
        SourceColumns::Ellipses => (4, "longitude latitude amplitude minor major angle"),
        SourceColumns::Marks => (3, "longitude latitude 0 size 0"),
    };
    let (position, at) = match Position::by_header(table, format)? {
        Some(position) => (position, headed_quantities(table, &position, kind, count)?),
        None => {
            let first = first_row(table)?;
            let has_name =
                table.width() > count + 2 && !Position::at(table, [0, 1], format)?.fits(&first);
            let start = usize::from(has_name);
            let position = Position::at(table, [start, start + 1], format)?.checked(
                &first,
                start + 2 + count,
                form,
            )?;
            (position.settled(table, format, false), (start + 2..start + 2 + count).collect())
        }
    };
    let angle = |quantity: usize, unit| {
        at.get(quantity).map(|&at| AngleColumn::new(table, at, unit)).transpose()
    };
    let minor = angle(1, AngleUnit::Arcminutes)?;
    let major = if kind == SourceColumns::Marks { minor } else { angle(2, AngleUnit::Arcminutes)? };
    let extent = [minor, major, angle(3, AngleUnit::Degrees)?];
    let mut sources = Vec::new();
    table.for_each_even_row(|row| {
        let (phi, latitude) = position.read(row)?;
        let [minor, major, angle] = extent.map(|column| column.map_or(Ok(0.0), |c| c.read(row)));
        let ellipse = Ellipse { minor: minor?, major: major?, angle: angle?, ..Ellipse::default() };
        let source =
            Source { theta: FRAC_PI_2 - latitude, phi, amplitude: row.finite(at[0])?, ellipse };
        source.check().map_err(|cause| row.error(cause))?;
        push(&mut sources, source)
    })?;
    Ok((sources, Metadata { unit: table.unit(at[0]).map(str::to_owned), ..Metadata::default() }))
}

/// The columns of the quantities: by their names, or in order if no other column follows.
fn headed_quantities(
    table: &TextTable,
    position: &Position,
    kind: SourceColumns,
    count: usize,
) -> Result<Vec<usize>> {
    let needed = if kind == SourceColumns::Marks { 2 } else { count };
    let mut named: Vec<_> =
        QUANTITIES[..needed].iter().map(|names| find_column(table, names)).collect();
    let claimed = position.columns();
    let later: Vec<usize> = unclaimed(table, &claimed).filter(|&at| at > claimed[0]).collect();
    let in_place = |(named, at): (&Option<usize>, &usize)| named.is_none_or(|named| named == *at);
    if named.contains(&None) && later.len() == count && named.iter().zip(&later).all(in_place) {
        return Ok(later);
    }
    named[0] = amplitude(table, named[0]);
    let found = named.into_iter().zip(QUANTITIES).map(|(column, names)| {
        let name = names.split(' ').next().unwrap_or(names);
        column.ok_or_else(|| Error::format(format!("no column is headed '{name}'")))
    });
    found.collect()
}

/// The column that is plainly named, or else the first that looks like a flux. Rivals are noted.
fn amplitude(table: &TextTable, named: Option<usize>) -> Option<usize> {
    let headings = table.headings().readable;
    let is_flux = |at: &usize| {
        let (name, unit) = (&headings[*at].name, &headings[*at].unit);
        may_be_amplitude(name) || is_brightness(unit) && !is_uncertainty(name)
    };
    let fluxes: Vec<_> = (0..headings.len()).filter(is_flux).collect();
    let taken = named.or(fluxes.first().copied())?;
    let others: Vec<_> =
        fluxes.iter().filter(|&&at| at != taken).map(|&at| headings[at].label()).collect();
    if !others.is_empty() {
        let label = headings[taken].label();
        notes::record(format_args!(
            "reading column {label} as the amplitude, and not {}",
            listed(others)
        ));
    }
    Some(taken)
}
