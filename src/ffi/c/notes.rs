//! Notes on what a call assumed.

use crate::ffi::guard::{self, guard_always};
use crate::notes;
use std::ffi::c_char;

/// The number of notes from this thread's last call. A note tells what the call assumed, chose,
/// dropped or failed to reach, and a clean input gives none. Each call clears the notes when it
/// starts, except those that free, those that return a value in place of a code, glesp_grid_rings
/// and glesp_set_last_error.
///
/// Returns: That number.
/// For: C and Fortran.
/// Fortran 77: see GLNOTE
#[unsafe(no_mangle)]
pub extern "C" fn glesp_note_count() -> i32 {
    let mut count = 0;
    guard_always(|_| {
        count = notes::view(<[String]>::len) as i32;
        Ok(())
    });
    count
}

/// One note from this thread's last call.
///
/// - index: Which note, counted from 0.
///
/// Returns: The note, or "" if there is no such note. It lasts until this thread asks for another.
/// For: C and Fortran.
/// Fortran 77: see GLNOTE
#[unsafe(no_mangle)]
pub extern "C" fn glesp_note(index: i32) -> *const c_char {
    let mut shown = c"".as_ptr();
    guard_always(|_| {
        notes::view(|notes| {
            if let Some(note) = usize::try_from(index).ok().and_then(|at| notes.get(at)) {
                shown = guard::show_note(note);
            }
        });
        Ok(())
    });
    shown
}
