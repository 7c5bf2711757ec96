//! The two columns of a list that give a direction.

use super::columns::{AngleColumn, find_axis, shows_notation};
use crate::geometry::angle::{AngleUnit, checked_latitude};
use crate::geometry::frames::Frame;
use crate::io::text::{Row, TextTable};
use crate::io::vocabulary::catalogues::{
    NEUTRAL_AXES, POLAR_AXES, axes_of, is_catalogue_style, stem_and_unit,
};
use crate::io::vocabulary::frames::is_old_equinox;
use crate::io::vocabulary::words::{has_word, is_among};
use crate::{Error, Result, notes};
use std::f64::consts::{FRAC_PI_2, TAU};

const READ_AS_HOURS: &str = "its right ascensions have no unit, and are read as hours: for degrees give \
    -deg, or head them `ra [deg]`";

/// How a list gives its directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListFormat {
    /// The frame of the longitudes and latitudes.
    pub frame: Frame,
    /// Whether a right ascension that is a bare number is in degrees, and not in hours.
    pub degrees: bool,
}

impl ListFormat {
    /// Bare numbers are degrees, but for a right ascension: hours.
    pub fn new(frame: Frame) -> Self {
        Self { frame, degrees: false }
    }
}

/// The columns of a longitude and a latitude.
#[derive(Clone, Copy)]
pub(super) struct Position {
    longitude: AngleColumn,
    latitude: AngleColumn,
    /// Whether the latitude's column holds θ, which is counted from the pole.
    is_polar: bool,
}

impl Position {
    pub fn at(
        table: &TextTable,
        [longitude, latitude]: [usize; 2],
        format: ListFormat,
    ) -> Result<Self> {
        let longitude = match (format.frame, format.degrees) {
            (Frame::Equatorial, false) => {
                AngleColumn::right_ascension(table, longitude, AngleUnit::Hours)
            }
            (Frame::Equatorial, true) => {
                AngleColumn::right_ascension(table, longitude, AngleUnit::Degrees)
            }
            _ => AngleColumn::new(table, longitude, AngleUnit::Degrees),
        }?;
        let latitude = AngleColumn::new(table, latitude, AngleUnit::Degrees)?;
        Ok(Self { longitude, latitude, is_polar: false })
    }

    /// `None` without a header that names them. One that names only another frame's is an error.
    pub fn by_header(table: &TextTable, format: ListFormat) -> Result<Option<Self>> {
        let find = |[first, second]: [&str; 2]| {
            Some([find_axis(table, first)?, find_axis(table, second)?])
        };
        if let Some(columns) = find(axes_of(format.frame)).or(find(NEUTRAL_AXES)) {
            return Ok(Some(Self::at(table, columns, format)?.settled(table, format, true)));
        }
        let frames = [Frame::Equatorial, Frame::Galactic, Frame::Ecliptic];
        if let Some(other) = frames.into_iter().find(|&frame| find(axes_of(frame)).is_some()) {
            return Err(Error::format(format!(
                "its header names {other} coordinates, but {} ones are asked for",
                format.frame
            )));
        }
        let Some(columns) = find(POLAR_AXES) else { return Ok(None) };
        let bare = if format.degrees { AngleUnit::Degrees } else { AngleUnit::Radians };
        let [theta, phi] = columns.map(|at| AngleColumn::new(table, at, bare));
        Ok(Some(Self { longitude: phi?, latitude: theta?, is_polar: true }))
    }

    /// Decides between hours and degrees, and tells what is assumed. `is_named` says whether the
    /// header names the two columns.
    pub fn settled(mut self, table: &TextTable, format: ListFormat, is_named: bool) -> Self {
        let name = |column: AngleColumn| table.names().get(column.at).map_or("", String::as_str);
        let (longitude, latitude) = (name(self.longitude), name(self.latitude));
        if !is_named && !longitude.is_empty() {
            notes::record(format_args!(
                "its header names no {} coordinates: '{longitude}' is taken for the longitude, and \
                 '{latitude}' for the latitude",
                format.frame
            ));
        }
        let is_new =
            |text: &str| ["2000", "icrs"].iter().any(|mark| text.to_lowercase().contains(mark));
        let is_old = |line: &String| is_old_equinox(line);
        if format.frame == Frame::Equatorial
            && !is_new(longitude)
            && table.preamble().iter().any(is_old)
        {
            notes::record("it speaks of the equinox of 1950, but its positions are read as J2000");
        }
        if !self.longitude.is_stated && self.longitude.bare == AngleUnit::Hours {
            self.longitude.bare =
                unit_of_right_ascension(table, self.longitude, is_named.then_some(longitude));
        }
        self
    }

    /// For a list that was not said to hold right ascensions, and has no header to say so.
    pub fn note_if_in_hours(&self, first: &Row) {
        if !self.longitude.is_stated
            && first.text(self.longitude.at).is_ok_and(|text| self.longitude.is_in_hours(text))
        {
            notes::record(READ_AS_HOURS);
        }
    }

    /// Further columns are passed over only if both angles show their notation. Otherwise a name
    /// with a blank, or `12 29 07`, would shift the columns unnoticed.
    pub fn checked(self, first: &Row, width: usize, form: &str) -> Result<Self> {
        let given = first.fields().len();
        let is_marked = |at: usize| first.text(at).is_ok_and(shows_notation);
        if given == width || given > width && self.columns().into_iter().all(is_marked) {
            return Ok(self);
        }
        Err(first.error(format_args!(
            "{given} field(s), but a row is `{form}`. Quote a name with blanks, join h:m:s with \
             colons, or name the columns in a header"
        )))
    }

    /// Whether the row has an angle, in range or not, where the longitude would be.
    pub fn fits(&self, row: &Row) -> bool {
        self.longitude.read(row).is_ok()
    }

    pub fn columns(&self) -> [usize; 2] {
        [self.longitude.at, self.latitude.at]
    }

    pub fn read(&self, row: &Row) -> Result<(f64, f64)> {
        let longitude = self.longitude.read(row)?;
        if longitude.abs() > TAU * (1.0 + f64::from(f32::EPSILON)) {
            let text = row.text(self.longitude.at)?;
            return Err(row.error(if self.longitude.is_in_hours(text) {
                format!("the right ascension {text} is over 24 hours: for degrees write {text}d, or give -deg")
            } else {
                format!("the longitude {text} is more than a full turn")
            }));
        }
        let latitude = self.latitude.read(row)?;
        let latitude = if self.is_polar { FRAC_PI_2 - latitude } else { latitude };
        let latitude = checked_latitude(latitude).map_err(|cause| row.error(cause))?;
        Ok((longitude, latitude))
    }
}

/// A bare right ascension is in hours, as in the original's lists, unless the table shows otherwise.
/// Tables with a header are mostly in degrees, so there hours are noted.
fn unit_of_right_ascension(
    table: &TextTable,
    column: AngleColumn,
    name: Option<&str>,
) -> AngleUnit {
    let bare = |row: Row| {
        row.text(column.at)
            .ok()
            .filter(|text| !shows_notation(text))
            .and(row.finite(column.at).ok())
    };
    let Some(largest) = table.rows().flatten().filter_map(bare).map(f64::abs).reduce(f64::max)
    else {
        return AngleUnit::Hours;
    };
    let remarked = |unit| {
        let subjects = "ra ascension coordinates coords positions angles";
        table.preamble().iter().any(|line| {
            has_word(line, subjects)
                && (has_word(line, "in") || !has_word(line, "dec de"))
                && has_word(line, unit)
        })
    };
    if remarked("hour hours hr hrs h") {
        return AngleUnit::Hours;
    }
    let reason = match name {
        _ if remarked("deg degree degrees") => "a remark says so",
        _ if table.is_from_fits() => "FITS tables have them so",
        Some(name) if is_among(&stem_and_unit(name).0, NEUTRAL_AXES[0]) => {
            "they are headed as longitudes"
        }
        Some(_) if largest > 24.0 => "some are over 24 hours",
        Some(name) if is_catalogue_style(name) => "catalogues have them so under that name",
        Some(_) => {
            notes::record(READ_AS_HOURS);
            return AngleUnit::Hours;
        }
        None => return AngleUnit::Hours,
    };
    notes::record(format_args!("its right ascensions are read as degrees, since {reason}"));
    AngleUnit::Degrees
}
