//! The subroutines that take no numbers.

use super::cache;
use super::calling::{HiddenLength, Room};
use crate::ffi::c::library::{glesp_last_error, glesp_version};
use crate::ffi::guard::guard_always;
use std::ffi::c_char;

/// Gives the message of this thread's last failed call, padded with blanks.
#[unsafe(no_mangle)]
unsafe extern "C" fn glmsg_(text: *mut c_char, length: HiddenLength) {
    Room::new(text, length).assign(glesp_last_error());
}

/// Is the same as `GLMSG`.
#[unsafe(no_mangle)]
unsafe extern "C" fn dglmsg_(text: *mut c_char, length: HiddenLength) {
    Room::new(text, length).assign(glesp_last_error());
}

/// Gives the version of the library.
#[unsafe(no_mangle)]
unsafe extern "C" fn glvers_(text: *mut c_char, length: HiddenLength) {
    Room::new(text, length).assign(glesp_version());
}

/// Frees the cached grids and plans, and ends their threads. No program has to call it.
#[unsafe(no_mangle)]
extern "C" fn glfree_() {
    guard_always(|_| {
        cache::clear();
        Ok(())
    });
}
