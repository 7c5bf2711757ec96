//! Tables that a plan makes when they are first used.

use crate::Result;
use std::sync::OnceLock;

/// What `cell` holds, after `make` has filled it if need be.
///
/// `make` runs outside the cell: it may fail, and a fork meanwhile must not leave the cell busy.
#[inline(always)]
pub(super) fn get_or_make<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    let made = make()?;
    Ok(cell.get_or_init(|| made))
}
