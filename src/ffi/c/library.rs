//! The version and the last error.

use crate::ffi::guard::{self, guard_query};
use crate::ffi::pointers::text;
use crate::ffi::subroutine::LDCL;
use std::ffi::c_char;

/// The version of the library that is running. GLESP_VERSION is that of the header.
///
/// Returns: The text "major.minor.patch".
/// For: C and Fortran, and older programs.
/// Fortran 77: see GLVERS
#[unsafe(no_mangle)]
pub extern "C" fn glesp_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of this thread's last failed call, which names the argument or file, and the cause.
/// A call that succeeds leaves it alone.
///
/// Returns: The message, or "" before any failure. Never free it.
/// For: C and Fortran.
/// Fortran 77: see GLMSG
#[unsafe(no_mangle)]
pub extern "C" fn glesp_last_error() -> *const c_char {
    guard::last_error()
}

/// Replaces this thread's message.
///
/// - message: "" to clear it, or the message of a failure in a layer over this library, which
///   GLESP_REPORT then treats as an error.
///
/// For: C and Fortran.
/// Fortran 77: see GLMSG
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_set_last_error(message: *const c_char) -> i32 {
    let mut is_failure = false;
    let code = guard_query(|_| {
        // The caller may pass the very message that is about to be replaced.
        let message = Vec::from(text("message", message)?);
        is_failure = !message.is_empty();
        guard::set_last_error(&message);
        Ok(())
    });
    guard::report_outermost(None, &[], is_failure.into());
    code
}

/// The first dimension that Fortran 77's arrays of spectra have, for a layer with subroutines of
/// its own.
///
/// Returns: The LDCL of the last call of GLLEAD, or 0 before any.
/// For: C and Fortran.
/// Fortran 77: see GLLEAD
/// Fortran: see GLLEAD, since the module's arrays know their shapes
#[unsafe(no_mangle)]
pub extern "C" fn glesp_fortran77_ldcl() -> i32 {
    LDCL.get() as i32
}
