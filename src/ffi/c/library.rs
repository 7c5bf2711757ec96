//! The version and the last error.

use crate::ffi::guard::{self, guard_query};
use crate::ffi::pointers::text;
use std::ffi::c_char;

/// The version of the library that is running. GLESP_VERSION is that of the header.
///
/// Returns: The text "major.minor.patch".
/// Fortran 77: see GLVERS
#[unsafe(no_mangle)]
pub extern "C" fn glesp_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of this thread's last failed call, which names the argument or file, and the cause.
/// A call that succeeds leaves it alone.
///
/// Returns: The message, or "" before any failure. Never free it.
/// Fortran 77: see GLMSG
#[unsafe(no_mangle)]
pub extern "C" fn glesp_last_error() -> *const c_char {
    guard::last_error()
}

/// Replaces this thread's message.
///
/// - message: "" to clear it, or the message of a layer over this library.
///
/// Fortran 77: see GLMSG
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_set_last_error(message: *const c_char) -> i32 {
    guard_query(|_| {
        // The caller may pass the very message that is about to be replaced.
        guard::set_last_error(&Vec::from(text("message", message)?));
        Ok(())
    })
}
