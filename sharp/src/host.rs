//! The host program: its pointers, what it is told, and how it is ended.

use glesp::layers::{is_reporting, say};
use glesp::{Error, Result, layers, notes};
use std::borrow::Cow;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::fmt::Display;
use std::sync::atomic::{AtomicBool, Ordering};

/// Runs the body of the entry point `sharp_NAME`, which has no way to return an error.
pub fn serve<T>(name: &str, body: impl FnOnce() -> Result<T>) -> T {
    let value =
        layers::guarded(body).unwrap_or_else(|cause| fail(format!("sharp_{name}: {cause}")));
    let notes = notes::take();
    if !notes.is_empty() && is_reporting() {
        notes.iter().for_each(say);
    }
    value
}

/// Says once in a process that this library makes its transforms, if the user asked to be told.
pub fn announce(threads: usize) -> Result<()> {
    static IS_DONE: AtomicBool = AtomicBool::new(false);
    if !IS_DONE.swap(true, Ordering::Relaxed) && is_reporting() {
        let (version, set) = (layers::VERSION, layers::vectors()?.0.to_string_lossy());
        say(format!("version {version} stands in for libsharp ({set}, threads: {threads})"));
    }
    Ok(())
}

fn fail(cause: impl Display) -> ! {
    say(cause);
    std::process::abort()
}

/// A size that must be at least `least`.
pub fn count(name: &str, value: c_int, least: usize) -> Result<usize> {
    let refusal = || Error::argument(format!("{name} is {value}, but must be at least {least}"));
    usize::try_from(value).ok().filter(|&count| count >= least).ok_or_else(refusal)
}

pub fn is_null(name: impl Display) -> Error {
    Error::argument(format!("{name} is NULL"))
}

/// `length` values, unless `start` is NULL.
pub unsafe fn optional<'a, T>(start: *const T, length: usize) -> Option<&'a [T]> {
    // SAFETY: the crate's contract.
    (!start.is_null()).then(|| unsafe { std::slice::from_raw_parts(start, length) })
}

pub unsafe fn array<'a, T>(name: &str, start: *const T, length: usize) -> Result<&'a [T]> {
    // SAFETY: the crate's contract.
    unsafe { optional(start, length) }.or((length == 0).then_some(&[])).ok_or_else(|| is_null(name))
}

pub unsafe fn handle<'a, T>(name: &str, object: *const T) -> Result<&'a T> {
    // SAFETY: the crate's contract.
    unsafe { object.as_ref() }.ok_or_else(|| is_null(name))
}

/// Runs a maker, and hands its object to the host.
pub unsafe fn create<T>(name: &str, out: *mut *mut T, make: impl FnOnce() -> Result<T>) {
    serve(name, || {
        // SAFETY: the crate's contract.
        let out = unsafe { out.as_mut() }.ok_or_else(|| is_null("the place for the handle"))?;
        make().map(|object| *out = Box::into_raw(Box::new(object)))
    });
}

pub unsafe fn destroy<T>(object: *mut T) {
    if !object.is_null() {
        // SAFETY: by the crate's contract, it came from `create`.
        drop(unsafe { Box::from_raw(object) });
    }
}

/// Julia reads the result as 64 bits, and C as the lower 32.
#[unsafe(no_mangle)]
pub extern "C" fn sharp_veclen() -> usize {
    serve("veclen", layers::vectors).1
}

#[unsafe(no_mangle)]
pub extern "C" fn sharp_architecture() -> *const c_char {
    serve("architecture", layers::vectors).0.as_ptr()
}

/// A hint that the engine has no use for.
#[unsafe(no_mangle)]
pub extern "C" fn sharp_set_chunksize_min(_: c_int) {}

/// Likewise.
#[unsafe(no_mangle)]
pub extern "C" fn sharp_set_nchunks_max(_: c_int) {}

/// Memory that suits any vector, and that `free` takes too.
#[unsafe(no_mangle)]
pub extern "C" fn util_malloc_(size: usize) -> *mut c_void {
    let mut start = std::ptr::null_mut();
    // SAFETY: the alignment is a power of two, and `start` is room for the result.
    if size > 0 && unsafe { libc::posix_memalign(&mut start, 64, size) } != 0 {
        fail(format_args!("cannot allocate {size} bytes"));
    }
    start
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn util_free_(start: *mut c_void) {
    // SAFETY: by the crate's contract, it is NULL or came from `util_malloc_`.
    unsafe { libc::free(start) };
}

/// A failed check of the host's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn util_fail_(
    file: *const c_char,
    line: c_int,
    function: *const c_char,
    message: *const c_char,
) -> ! {
    let [file, function, message] = [file, function, message].map(|text| match text.is_null() {
        true => Cow::from("?"),
        // SAFETY: the crate's contract.
        false => unsafe { CStr::from_ptr(text) }.to_string_lossy(),
    });
    fail(format_args!("the program gives up in {function} ({file}, line {line}): {message}"))
}
