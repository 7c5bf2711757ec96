//! Sizes as a 32-bit `INTEGER` can hold them.

use crate::ffi::pointers::count;
use crate::limits::check_lmax;
use crate::sky::coefficient_count;
use crate::{Error, Grid, Result};
use std::fmt::Display;

/// The number of pixels of a grid.
pub(super) fn pixels(grid: &Grid) -> Result<i32> {
    integer(grid.npix(), "pixels")
}

/// The number of coefficients up to `lmax`.
pub(super) fn coefficients(lmax: i32) -> Result<i32> {
    let lmax = count("lmax", lmax)?;
    check_lmax(lmax)?;
    integer(coefficient_count(lmax), "coefficients").map_err(|e| e.about(format!("lmax {lmax}")))
}

/// The number of multipoles from 0 to `lmax`.
pub(super) fn multipoles(lmax: i32) -> Result<i32> {
    check_lmax(count("lmax", lmax)?).map(|()| lmax + 1)
}

fn integer(size: usize, things: &str) -> Result<i32> {
    i32::try_from(size).map_err(|_| overflow(size, things))
}

pub(super) fn overflow(size: impl Display, things: &str) -> Error {
    Error::argument(format!(
        "{size} {things} overflow a 32-bit INTEGER; the glesp module and C take such sizes"
    ))
}
