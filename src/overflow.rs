//! Results that are too large for their precision.
//!
//! The processor's flag tells, at no cost, that some number has overflowed. Only then are the
//! results searched.

use crate::{Error, Fields, Real, Result};
use std::ffi::c_int;

/// `FE_OVERFLOW` of fenv.h.
const FLAG: c_int = if cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
    8
} else if cfg!(target_arch = "powerpc64") {
    1 << 28
} else {
    4
};

unsafe extern "C" {
    safe fn fetestexcept(flags: c_int) -> c_int;
    safe fn feclearexcept(flags: c_int) -> c_int;
}

/// Whether this thread's flag is up.
fn is_flagged() -> bool {
    fetestexcept(FLAG) != 0
}

/// Lowers a worker's flag, and tells whether it was up.
pub(crate) fn take_flag() -> bool {
    is_flagged() && feclearexcept(FLAG) == 0
}

/// Raises this thread's flag, for a worker.
pub(crate) fn raise_flag() {
    std::hint::black_box(std::hint::black_box(f64::MAX) * 2.0);
}

/// Refuses results that hold an infinity, if that may have come from an overflow.
pub(crate) fn check<R: Real>(name: &str, values: &[R]) -> Result<()> {
    let count = |values: &[R]| values.iter().filter(|&&value| value.into().is_infinite()).count();
    match if is_flagged() { count(values) } else { 0 } {
        0 => Ok(()),
        count => Err(Error::argument(format!(
            "{count} value(s) of {name} are too large for a float{}: scale the input{}",
            8 * size_of::<R>(),
            if size_of::<R>() == 4 { ", or use double precision" } else { "" }
        ))),
    }
}

/// The same for each field. An item consists of numbers of the type `R`.
pub(crate) fn check_fields<R: Real, T: bytemuck::Pod>(
    names: [&str; 3],
    fields: &Fields<&mut [T]>,
) -> Result<()> {
    let mut fields = fields.as_ref().named(names);
    fields.try_for_each(|(name, items)| check::<R>(name, bytemuck::cast_slice(items)))
}
