//! Angles as people write them: `30d`, `12:30:15`, `-0:30`, `12h30m15s`, `0.5rad`.

use crate::{Error, Result};
use std::f64::consts::{FRAC_PI_2, PI};

/// Rounding in the conversion of units must not move a point across an edge. In radians.
pub(crate) const ROUNDING: f64 = 1e-12;

/// The unit of an angle that is written without one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AngleUnit {
    /// For latitudes, Galactic longitudes and sizes.
    Degrees,
    /// For right ascensions. Only with this unit does `a:b:c` mean hours.
    Hours,
    /// For rotations.
    Radians,
    /// For beams, windows and ellipses.
    Arcminutes,
    /// For the sizes in some catalogues.
    Arcseconds,
}

impl AngleUnit {
    pub(crate) fn to_radians(self, value: f64) -> f64 {
        match self {
            Self::Degrees => value.to_radians(),
            Self::Hours => (15.0 * value).to_radians(),
            Self::Radians => value,
            Self::Arcminutes => (value / 60.0).to_radians(),
            Self::Arcseconds => (value / 3600.0).to_radians(),
        }
    }
}

/// An angle in radians. A number without a unit is in `bare`.
///
/// The units are `d` or `deg`, `h`, `r` or `rad`, `m`, `'` or `arcmin`, and `s`, `"` or `arcsec`.
///
/// ```
/// use glesp::geometry::angle::{AngleUnit, parse_angle};
///
/// assert_eq!(parse_angle("2:00:00", AngleUnit::Hours)?, parse_angle("30d", AngleUnit::Hours)?);
/// # Ok::<(), glesp::Error>(())
/// ```
pub fn parse_angle(text: &str, bare: AngleUnit) -> Result<f64> {
    let lowered = text.trim().to_lowercase();
    // The sign stands apart, or -0:30 would lose it.
    let (sign, magnitude) = match lowered.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (-1.0, rest),
        None => (1.0, lowered.strip_prefix('+').unwrap_or(&lowered)),
    };
    let angle = match single_number(magnitude, bare) {
        Some(angle) => Ok(angle),
        None => sexagesimal(magnitude, bare),
    };
    let checked =
        angle.and_then(|angle| if angle.is_finite() { Ok(angle) } else { Err("it is too large") });
    checked
        .map(|angle| sign * angle)
        .map_err(|cause| Error::argument(format!("'{}' is not an angle: {cause}", text.trim())))
}

/// A latitude or declination in radians, from -π/2 to π/2. A bare number is in degrees.
pub fn parse_latitude(text: &str) -> Result<f64> {
    checked_latitude(parse_angle(text, AngleUnit::Degrees)?)
}

pub(crate) fn checked_latitude(latitude: f64) -> Result<f64> {
    // A caller's π/2 may have been through a float32.
    if latitude.abs() <= FRAC_PI_2 + f64::from(f32::EPSILON) {
        return Ok(latitude.clamp(-FRAC_PI_2, FRAC_PI_2));
    }
    let degrees = latitude.to_degrees() as f32;
    Err(Error::argument(format!("the latitude is {degrees} degrees, but must be from -90 to 90")))
}

/// θ within 0..=π, if (θ, φ) is a direction.
pub(crate) fn checked_colatitude(theta: f64, phi: f64) -> Result<f64> {
    if !(-ROUNDING..=PI + f64::from(f32::EPSILON)).contains(&theta) {
        return Err(Error::argument(format!("theta is {theta}, but must be from 0 to pi")));
    }
    if !phi.is_finite() {
        return Err(Error::argument(format!("phi is {phi}")));
    }
    Ok(theta.clamp(0.0, PI))
}

fn single_number(text: &str, bare: AngleUnit) -> Option<f64> {
    let number = text.trim_end_matches(|c: char| !c.is_ascii_digit() && c != '.');
    // Fortran writes exponents with a D. 30d15 is more likely degrees and minutes cut short.
    let value = unsigned(&number.replace("d+", "e+").replace("d-", "e-"))?;
    Some(match text[number.len()..].trim_start() {
        "" => bare.to_radians(value),
        "d" | "deg" | "°" => value.to_radians(),
        "h" => AngleUnit::Hours.to_radians(value),
        "r" | "rad" => value,
        "m" | "'" | "arcmin" => AngleUnit::Arcminutes.to_radians(value),
        "s" | "\"" | "arcsec" => AngleUnit::Arcseconds.to_radians(value),
        _ => return None,
    })
}

/// `a:b`, `a:b:c`, either with `d` or `h` after it, or `12h30m15s` and `30d15m10s`.
fn sexagesimal(text: &str, bare: AngleUnit) -> std::result::Result<f64, &'static str> {
    const EXAMPLES: &str = "write it like 30d, 2h, 0.5rad, h:m:s or d:m:s";
    let in_hours = text.contains('h') || (bare == AngleUnit::Hours && !text.contains(['d', '°']));
    let parts: Vec<&str> = if text.contains(':') {
        text.strip_suffix(['d', 'h']).unwrap_or(text).splitn(3, ':').collect()
    } else {
        let (whole, rest) = text.split_once(['d', 'h', '°']).ok_or(EXAMPLES)?;
        let (minutes, seconds) = rest.split_once(['m', '\'']).ok_or(EXAMPLES)?;
        let seconds = if seconds.is_empty() { "0" } else { seconds };
        vec![whole, minutes, seconds.strip_suffix(['s', '"']).unwrap_or(seconds)]
    };
    let mut value = 0.0;
    for (part, divisor) in parts.into_iter().zip([1.0, 60.0, 3600.0]) {
        let part = unsigned(part.trim()).ok_or(EXAMPLES)?;
        // Catalogues round 59.97 up to 60.0.
        if divisor > 1.0 && part > 60.0 {
            return Err("minutes and seconds go up to 60");
        }
        value += part / divisor;
    }
    Ok(if in_hours { AngleUnit::Hours } else { AngleUnit::Degrees }.to_radians(value))
}

fn unsigned(text: &str) -> Option<f64> {
    text.starts_with(|c: char| c.is_ascii_digit() || c == '.').then(|| text.parse().ok())?
}
