//! The largest sizes accepted. Anything beyond is refused before memory is allocated for it.

use crate::{Error, Result};

/// The largest multipole.
pub const MAX_LMAX: usize = 65_536;
/// The most rings in a grid.
pub const MAX_RINGS: usize = 1 << 18;
/// The most pixels in one ring.
pub const MAX_RING_PIXELS: usize = 1 << 20;
/// The largest HEALPix resolution.
pub const MAX_NSIDE: usize = 1 << 15;
/// The most threads that one call uses.
pub const MAX_THREADS: usize = 1024;

/// Refuses an `lmax` above [`MAX_LMAX`].
pub fn check_lmax(lmax: usize) -> Result<()> {
    check_range("lmax", lmax, 0, MAX_LMAX)
}

pub(crate) fn check_range(name: &str, value: usize, least: usize, most: usize) -> Result<()> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(Error::argument(format!("{name} is {value}, but must be from {least} to {most}")))
}

pub(crate) fn check_finite(name: &str, value: f64) -> Result<()> {
    if value.is_finite() {
        return Ok(());
    }
    Err(Error::argument(format!("{name} is {value}, but must be finite")))
}
