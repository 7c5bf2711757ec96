//! The version, the last error and the notes.

use super::arrays::give_text;
use super::checked::give_c_string;
use crate::ffi::c::notes::glesp_note;
use crate::ffi::guard::last_error;
use crate::ffi::pointers;

routines! {
    #![keeps_notes]

    /// The library's version.
    fn glesp_idl_version(text: &mut [u8]) {
        give_text(text, env!("CARGO_PKG_VERSION").as_bytes());
        Ok(0)
    }

    /// This thread's last error.
    fn glesp_idl_message(text: &mut [u8]) {
        give_text(text, pointers::text("the message", last_error())?);
        Ok(0)
    }

    /// One of the last call's notes, from 0, or no text if there are fewer.
    fn glesp_idl_note(index: i32, text: &mut [u8]) {
        give_c_string(text, glesp_note(index))
    }
}
