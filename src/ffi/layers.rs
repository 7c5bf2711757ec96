//! What the project's other shared libraries take from this one. It may change in any release.

pub use super::recent::Cache;
pub use super::report::{is_reporting, say};

use super::guard::{guard_unreported, last_error};
use crate::Result;
use crate::simd::InstructionSet;
use std::ffi::CStr;

/// The version of glesp.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Runs `work` as every C call runs, and gives the message of its error or panic.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> std::result::Result<T, String> {
    let mut value = None;
    guard_unreported(|_| work().map(|made| value = Some(made)).map(|()| 0));
    // SAFETY: the message ends in a NUL, and is this thread's.
    value.ok_or_else(|| unsafe { CStr::from_ptr(last_error()) }.to_string_lossy().into_owned())
}

/// The instruction set that plans take, and the doubles in its vectors.
pub fn vectors() -> Result<(&'static CStr, usize)> {
    InstructionSet::select().map(|set| (set.c_name(), set.lanes()))
}
