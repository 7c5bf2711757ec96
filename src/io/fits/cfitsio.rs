//! CFITSIO on headers, and the lock that every call into it takes.

use super::card::{BLOCK_BYTES, CARD_BYTES, Card, Value};
use super::header::Header;
use crate::fork::NoFork;
use crate::io::checked::push;
use crate::{Error, ErrorKind, Result, memory};
use fitsio::sys;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr;

/// A column's TFORM, as CFITSIO reads it.
pub(super) struct Form {
    /// CFITSIO's code of the type; negative for arrays in the heap.
    pub code: c_int,
    pub repeat: i64,
    /// Bytes for each element, or characters in an ASCII table.
    pub width: i64,
}

/// Interprets one header that `scan` has checked. Only a table has forms.
pub(super) fn interpret(cards: &[u8], is_primary: bool) -> Result<(Header, Vec<Form>)> {
    let mut bytes = memory::with_capacity(BLOCK_BYTES + cards.len(), "a FITS header")?;
    if !is_primary {
        for card in super::write::empty_primary() {
            bytes.extend(card.image()?.bytes());
        }
        bytes.extend(b"END");
        bytes.resize(BLOCK_BYTES, b' ');
    }
    bytes.extend(cards);

    let _lock = Lock::take();
    // CFITSIO keeps the addresses of these two until the file is closed.
    let (mut start, mut length) = (bytes.as_mut_ptr().cast::<c_void>(), bytes.len());
    let mut file = MemoryFile(ptr::null_mut());
    call(|status| {
        let (name, read_only) = (c"header".as_ptr(), 0);
        let (start, length) = (&raw mut start, (&raw mut length).cast());
        // SAFETY: `file` is dropped before `start`, `length` and `bytes`. Without a function to
        // reallocate with, and read-only, CFITSIO neither changes nor frees the bytes.
        unsafe { sys::ffomem(&mut file.0, name, read_only, start, length, 0, None, status) }
    })?;
    let mut kind = 0;
    // SAFETY: the file is open.
    call(|status| unsafe { sys::ffmahd(file.0, 2 - c_int::from(is_primary), &mut kind, status) })?;
    let forms = if kind == sys::IMAGE_HDU as c_int { Vec::new() } else { file.forms()? };
    Ok((file.header()?, forms))
}

struct MemoryFile(*mut sys::fitsfile);

impl MemoryFile {
    fn header(&self) -> Result<Header> {
        let (mut count, mut room) = (0, 0);
        // SAFETY: the file is open.
        call(|status| unsafe { sys::ffghsp(self.0, &mut count, &mut room, status) })?;
        let mut header = Header::default();
        for number in 1..=count {
            let mut parts = [[0u8; 2 * CARD_BYTES]; 3];
            let [key, value, comment] = parts.each_mut().map(|part| part.as_mut_ptr().cast());
            // SAFETY: the file is open, and each buffer is longer than a whole card.
            call(|status| unsafe { sys::ffgkyn(self.0, number, key, value, comment, status) })?;
            let [key, value, comment] = parts.each_ref().map(|part| terminated(part));
            if let Some(value) = Value::parse(value) {
                push(&mut header.cards, Card::new(key, value).with_comment(comment))?;
            }
        }
        Ok(header)
    }

    fn forms(&self) -> Result<Vec<Form>> {
        let mut count = 0;
        // SAFETY: the file is open at a table.
        call(|status| unsafe { sys::ffgncl(self.0, &mut count, status) })?;
        let form = |number| {
            let (mut code, mut repeat, mut width) = (0, 0, 0);
            // SAFETY: the file is open at a table, which has this column.
            call(|status| unsafe {
                sys::ffgtclll(self.0, number, &mut code, &mut repeat, &mut width, status)
            })?;
            Ok(Form { code, repeat, width })
        };
        (1..=count).map(form).collect()
    }
}

impl Drop for MemoryFile {
    fn drop(&mut self) {
        if !self.0.is_null() {
            // SAFETY: the file is open, and is not used again.
            unsafe { sys::ffclos(self.0, &mut 0) };
        }
    }
}

fn terminated(bytes: &[u8]) -> &str {
    CStr::from_bytes_until_nul(bytes).ok().and_then(|text| text.to_str().ok()).unwrap_or("")
}

fn call(function: impl FnOnce(&mut c_int) -> c_int) -> Result<()> {
    let mut status = 0;
    function(&mut status);
    if status == 0 {
        return Ok(());
    }
    let mut text = [0u8; CARD_BYTES];
    // SAFETY: the text of a status has at most 30 characters.
    unsafe { sys::ffgerr(status, text.as_mut_ptr().cast::<c_char>()) };
    let lacks_memory = [sys::MEMORY_ALLOCATION, sys::ARRAY_TOO_BIG].contains(&(status as u32));
    let kind = if lacks_memory { ErrorKind::Memory } else { ErrorKind::Format };
    Err(Error::new(kind, format!("corrupt header: {} (CFITSIO {status})", terminated(&text))))
}

/// Lets one thread at a time into CFITSIO, whose set-up on first use is not safe under threads
/// even in a reentrant build.
pub(super) struct Lock {
    _alone: NoFork,
}

impl Lock {
    pub fn take() -> Self {
        let _alone = NoFork::begin();
        // A host may share CFITSIO's stack of messages: mark it, and take ours off afterwards.
        // SAFETY: neither call has a precondition, and the first does nothing the second time.
        unsafe {
            sys::fits_init_cfitsio();
            sys::ffpmrk();
        }
        Self { _alone }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // SAFETY: the call has no precondition.
        unsafe { sys::ffcmrk() };
    }
}
