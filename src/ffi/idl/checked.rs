//! What the generated entry points hand to C: the starts of arrays whose lengths are right.

use super::arrays::{fields, fields_mut, give, give_text, starts, starts_mut};
use crate::ffi::pointers;
use crate::{Error, Result};
use std::ffi::{CStr, c_char};
use std::ptr::{null, null_mut};

#[allow(dead_code, reason = "a description may give an array this length")]
pub(super) fn nalm(lmax: i128) -> i128 {
    (lmax + 1) * (lmax + 2) / 2
}

fn length(name: &str, shape: &[i128]) -> Result<usize> {
    let times = |count: usize, &extent: &i128| count.checked_mul(extent.try_into().ok()?);
    let count = shape.iter().try_fold(1, times);
    count.ok_or_else(|| Error::argument(format!("{name} cannot have the dimensions {shape:?}")))
}

fn check(name: &str, held: usize, shape: &[i128]) -> Result<()> {
    match length(name, shape)? {
        needed if needed == held => Ok(()),
        needed => Err(Error::argument(format!("{name} has {held} values, but needs {needed}"))),
    }
}

/// NULL for an array that is absent. A complex value is two of C's numbers, so `C` may not be `T`.
pub(super) fn array<T, C>(name: &str, values: Option<&[T]>, shape: &[i128]) -> Result<*const C> {
    values.map_or(Ok(null()), |held| check(name, held.len(), shape).map(|()| held.as_ptr().cast()))
}

/// The same for an array that may be longer.
pub(super) fn start<T, C>(name: &str, values: Option<&[T]>, shape: &[i128]) -> Result<*const C> {
    let needed = length(name, shape)?;
    array(name, values.map(|held| held.get(..needed).unwrap_or(held)), shape)
}

pub(super) fn array_mut<T, C>(
    name: &str,
    values: Option<&mut [T]>,
    shape: &[i128],
) -> Result<*mut C> {
    let Some(held) = values else { return Ok(null_mut()) };
    check(name, held.len(), shape).map(|()| held.as_mut_ptr().cast())
}

/// T and the polarization pair, of which each has this shape.
pub(super) fn sky<T>(name: &str, values: Option<&[T]>, shape: &[i128]) -> Result<[*const f64; 3]> {
    values.map_or(Ok([null(); 3]), |held| fields(name, held, length(name, shape)?).map(starts))
}

pub(super) fn sky_mut<T>(
    name: &str,
    values: Option<&mut [T]>,
    shape: &[i128],
) -> Result<[*mut f64; 3]> {
    let Some(held) = values else { return Ok([null_mut(); 3]) };
    fields_mut(name, held, length(name, shape)?).map(starts_mut)
}

/// Empty text is absent, where it may be.
pub(super) fn text(text: &CStr, is_optional: bool) -> *const c_char {
    if is_optional && text.is_empty() { null() } else { text.as_ptr() }
}

pub(super) fn give_number<T>(place: &mut [T], value: T) -> Result<i32> {
    give("value", place, [value]).map(|()| 0)
}

/// # Safety
/// `text` is a C string.
pub(super) unsafe fn give_c_string(places: &mut [u8], text: *const c_char) -> Result<i32> {
    give_text(places, pointers::text("value", text)?);
    Ok(0)
}
