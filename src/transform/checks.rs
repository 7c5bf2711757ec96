//! Checks of a transform's arguments, with messages that name the array and the place.

use crate::sky::is_missing;
use crate::{Complex, Error, ErrorKind, Fields, Real, Result, overflow};

pub(super) const MAP_NAMES: [&str; 3] = ["T", "Q", "U"];
pub(super) const COEFFICIENT_NAMES: [&str; 3] = ["T", "E", "B"];

/// The arrays of one sky that a call takes: what they are, their lengths, and the length needed.
pub(super) struct Arrays(pub &'static str, pub Fields<usize>, pub usize);

/// Both sides of a call hold the same fields, at the right lengths.
pub(super) fn check_sides(first: Arrays, second: Arrays) -> Result<()> {
    if first.1.shape() != second.1.shape() {
        let message = format!("the {} and the {} hold different fields", first.0, second.0);
        return Err(Error::argument(message));
    }
    for Arrays(what, lengths, needed) in [first, second] {
        let names = if what == "coefficients" { COEFFICIENT_NAMES } else { MAP_NAMES };
        lengths
            .named(names)
            .try_for_each(|(name, given)| check_length(name, what, given, needed))?;
    }
    Ok(())
}

/// The array `name` has the number of `what` that the plan needs.
pub(super) fn check_length(name: &str, what: &str, given: usize, needed: usize) -> Result<()> {
    if given == needed {
        return Ok(());
    }
    Err(Error::argument(format!("{name} has {given} {what}, but the plan needs {needed}")))
}

pub(super) fn check_pixels<R: Real>(maps: Fields<&[R]>) -> Result<()> {
    maps.named(MAP_NAMES).try_for_each(|(name, map)| check_pixel_values(name, map))
}

pub(super) fn check_coefficients<R: Real>(alm: Fields<&[Complex<R>]>) -> Result<()> {
    alm.named(COEFFICIENT_NAMES).try_for_each(|(name, alm)| check_coefficient_values(name, alm))
}

/// An error that names the first pixel without a value, if there is one.
pub(super) fn check_pixel_values<R: Real>(name: &str, map: &[R]) -> Result<()> {
    let Some(at) = map.iter().position(|&value| is_missing(value.into())) else { return Ok(()) };
    Err(Error::new(ErrorKind::BadValue, format!("pixel {at} of {name} is {:?}", map[at])))
}

/// An error that names the first coefficient without a value, if there is one.
pub(super) fn check_coefficient_values<R: Real>(name: &str, alm: &[Complex<R>]) -> Result<()> {
    let is_bad = |value: &Complex<R>| is_missing(value.re.into()) || is_missing(value.im.into());
    let Some(at) = alm.iter().position(is_bad) else { return Ok(()) };
    let Complex { re, im } = alm[at];
    Err(Error::new(ErrorKind::BadValue, format!("coefficient {at} of {name} is ({re:?}, {im:?})")))
}

pub(super) fn check_no_overflow<R: Real>(alm: &[Fields<&mut [Complex<R>]>]) -> Result<()> {
    check_each_sky(alm.len(), |sky| overflow::check_fields::<R, _>(COEFFICIENT_NAMES, &alm[sky]))
}

/// Runs a check on each of `count` skies, and names the sky if there are several.
pub(super) fn check_each_sky(count: usize, check: impl Fn(usize) -> Result<()>) -> Result<()> {
    (0..count).try_for_each(|sky| {
        let name = |error: Error| error.about(format_args!("sky {} of {count}", sky + 1));
        check(sky).map_err(|error| if count > 1 { name(error) } else { error })
    })
}
