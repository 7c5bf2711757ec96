//! What stands between the host and every call: failures and panics become a code and a message.

use super::float_environment::DefaultArithmetic;
use super::pointers::{Arguments, create, handle, store};
use super::report::{self, Call};
use crate::{Error, ErrorKind, Result, notes};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ffi::c_char;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread::LocalKey;

/// The most bytes of a message, with its NUL.
const MESSAGE_BYTES: usize = 2048;

/// A plain array needs no destructor, so it still works in the host's `atexit` handlers.
type Message = RefCell<[u8; MESSAGE_BYTES]>;

/// Not generic, so that the guard is compiled once and not for each of some hundred entry points.
type Body<'a> = &'a mut dyn FnMut(&Arguments) -> Result<i32>;

thread_local! {
    static LAST_ERROR: Message = const { RefCell::new([0; MESSAGE_BYTES]) };
    static SHOWN_NOTE: Message = const { RefCell::new([0; MESSAGE_BYTES]) };
    /// Whether this thread is within an entry point, which may call others.
    static IS_WITHIN: Cell<bool> = const { Cell::new(false) };
}

/// Counted over all threads, since a call's panic may happen on one of its workers.
static CALLS_UNDER_WAY: AtomicUsize = AtomicUsize::new(0);

/// Runs the body of an entry point, and gives its C error code. The notes of earlier calls go.
pub(super) fn guard<F: FnOnce(&Arguments) -> Result<()>>(body: F) -> i32 {
    let body = &mut callable_once(|arguments| body(arguments).map(|()| 0));
    guard_erased(Some(Call::with_body::<F>()), body)
}

/// Like [`guard`], for a body that ends in another entry point and passes its code on.
pub(super) fn guard_status<F: FnOnce(&Arguments) -> Result<i32>>(body: F) -> i32 {
    guard_erased(Some(Call::with_body::<F>()), &mut callable_once(body))
}

/// Like [`guard_status`], for a layer that shows notes and errors itself.
pub(super) fn guard_unreported(body: impl FnOnce(&Arguments) -> Result<i32>) -> i32 {
    guard_erased(None, &mut callable_once(body))
}

fn guard_erased(call: Option<Call>, body: Body) -> i32 {
    let was_within = IS_WITHIN.replace(true);
    let code = with_headroom(&mut |arguments| {
        if !was_within {
            notes::take();
        }
        body(arguments)
    });
    IS_WITHIN.set(was_within);
    if call.is_some() {
        notes::view(|notes| report_outermost(call, notes, code));
    }
    code
}

/// Like [`guard`], for a call that only looks something up, and so leaves the notes alone.
pub(super) fn guard_query<F: FnOnce(&Arguments) -> Result<()>>(body: F) -> i32 {
    let code = with_headroom(&mut callable_once(|arguments| body(arguments).map(|()| 0)));
    report_outermost(Some(Call::with_body::<F>()), &[], code);
    code
}

/// Hands the outcome to `GLESP_REPORT`, unless this call is a part of another.
pub(super) fn report_outermost(call: Option<Call>, notes: &[String], code: i32) {
    if IS_WITHIN.get() || notes.is_empty() && code == 0 {
        return;
    }
    // A copy, since the host's exit handlers may call again.
    let message = LAST_ERROR.with_borrow(|kept| *kept);
    let length = message.iter().position(|&byte| byte == 0).unwrap_or(0);
    let message = String::from_utf8_lossy(&message[..length]);
    report::outcome(call, notes, (code != 0).then_some((code, &message as &dyn Display)));
}

/// Fits a body to [`Body`] without allocating.
fn callable_once(
    body: impl FnOnce(&Arguments) -> Result<i32>,
) -> impl FnMut(&Arguments) -> Result<i32> {
    let mut body = Some(body);
    move |arguments| body.take().expect("a body runs once")(arguments)
}

fn with_headroom(body: Body) -> i32 {
    if !has_headroom() {
        set_last_error(b"cannot allocate memory: the process has next to none left");
        return ErrorKind::Memory as i32;
    }
    silence_panics();
    protect(body)
}

/// The value that a call reads off a handle, or -1 if that is NULL.
///
/// # Safety
/// `object` is NULL, or a handle that is not yet freed.
pub(super) unsafe fn property<T, V: From<i8>>(
    name: &str,
    object: *const T,
    read: impl FnOnce(&T) -> V,
) -> V {
    let mut value = V::from(-1);
    // SAFETY: the caller's promise is passed on.
    let code = guard_always(|_| unsafe { handle(name, object) }.map(|object| value = read(object)));
    report_outermost(None, &[], code);
    value
}

/// Like [`guard`], for a call that hands out a new object through `out`, or NULL.
///
/// # Safety
/// `out` is NULL, or leads to room for a pointer.
pub(super) unsafe fn guard_creation<T, F: FnOnce(&Arguments) -> Result<T>>(
    out: *mut *mut T,
    make: F,
) -> i32 {
    // SAFETY: the caller's promise is passed on.
    let body = |arguments: &Arguments| unsafe { create(out, || make(arguments)) }.map(|()| 0);
    // SAFETY: likewise.
    unsafe { store(out, std::ptr::null_mut()) };
    guard_erased(Some(Call::with_body::<F>()), &mut callable_once(body))
}

/// Like [`guard_query`], but runs however little memory is left: for calls that free, or give no code.
pub(super) fn guard_always(body: impl FnOnce(&Arguments) -> Result<()>) -> i32 {
    protect(&mut callable_once(|arguments| body(arguments).map(|()| 0)))
}

/// Small allocations abort if they fail, so a call starts only where there is room for them.
fn has_headroom() -> bool {
    let mut probe = Vec::<u8>::new();
    let fits = probe.try_reserve_exact(1 << 20).is_ok();
    std::hint::black_box(&probe);
    fits
}

fn protect(body: Body) -> i32 {
    let _arithmetic = DefaultArithmetic::enter();
    CALLS_UNDER_WAY.fetch_add(1, Ordering::SeqCst);
    let outcome = run_apart(body);
    CALLS_UNDER_WAY.fetch_sub(1, Ordering::SeqCst);
    outcome.unwrap_or_else(|error| {
        set_last_error(error.to_string().as_bytes());
        error.kind() as i32
    })
}

/// Never inlined, or the compiler could move arithmetic out to where the host's traps apply.
#[inline(never)]
fn run_apart(body: Body) -> Result<i32> {
    let run = || {
        let arguments = Arguments::default();
        let code = body(&arguments)?;
        if code == 0 { arguments.check_no_overflow().map(|()| 0) } else { Ok(code) }
    };
    panic::catch_unwind(AssertUnwindSafe(run))
        .unwrap_or_else(|payload| Err(describe_panic(payload.as_ref())))
}

fn describe_panic(payload: &(dyn Any + Send)) -> Error {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let cause = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no cause is known");
    Error::new(ErrorKind::Internal, format!("internal error of glesp, please report it: {cause}"))
}

/// A Rust host that shares our runtime keeps its own hook for the time between our calls.
fn silence_panics() {
    // Unlike `Once`, a flag leaves nothing that the child of a fork could wait on.
    static INSTALLED: AtomicBool = AtomicBool::new(false);
    if INSTALLED.load(Ordering::Relaxed) || INSTALLED.swap(true, Ordering::Relaxed) {
        return;
    }
    let previous = panic::take_hook();
    panic::set_hook(Box::new(move |information| {
        if CALLS_UNDER_WAY.load(Ordering::SeqCst) == 0 {
            previous(information);
        }
    }));
}

/// Keeps an error's message for this thread.
pub(super) fn set_last_error(message: &[u8]) {
    keep(&LAST_ERROR, message);
}

/// A note as a C string, which lasts until this thread shows the next.
pub(super) fn show_note(note: &str) -> *const c_char {
    keep(&SHOWN_NOTE, note.as_bytes());
    SHOWN_NOTE.with(|kept| kept.as_ptr().cast_const().cast())
}

/// A long message loses its middle, since the cause stands last.
fn keep(place: &'static LocalKey<Message>, message: &[u8]) {
    const KEPT: usize = MESSAGE_BYTES / 2 - 4;
    let parts: [&[u8]; 3] = if message.len() < MESSAGE_BYTES {
        [message, b"", b""]
    } else {
        let starts_character = |&at: &usize| message[at] & 0xc0 != 0x80;
        let head = (0..=KEPT).rfind(starts_character).unwrap_or(0);
        let tail = (message.len() - KEPT..message.len()).find(starts_character);
        [&message[..head], b"...", &message[tail.unwrap_or(message.len())..]]
    };
    let bytes = parts.into_iter().flatten().map(|&byte| if byte == 0 { b'?' } else { byte });
    place.with_borrow_mut(|kept| {
        kept.iter_mut().zip(bytes.chain([0])).for_each(|(place, byte)| *place = byte);
    });
}

/// This thread's message, which ends in a NUL and stays at one address while the thread lives.
pub(super) fn last_error() -> *const c_char {
    LAST_ERROR.with(|kept| kept.as_ptr().cast_const().cast())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::threads::Threads;
    use std::ffi::CStr;

    fn message() -> String {
        // SAFETY: the message ends in a NUL.
        unsafe { CStr::from_ptr(last_error()) }.to_str().unwrap().to_owned()
    }

    #[test]
    fn a_panic_on_any_thread_becomes_a_code() {
        let work = |task| if task == 5 { panic!("task {task} broke") } else { Ok(()) };
        assert_eq!(guard(|_| Threads::new(3).for_each(0..9, work)), ErrorKind::Internal as i32);
        assert!(message().ends_with("task 5 broke"), "{}", message());
        assert_eq!(guard(|_| Ok(())), 0);
    }

    #[test]
    fn only_the_outermost_call_clears_the_notes() {
        notes::record("of an earlier call");
        guard_status(|_| {
            notes::record("outer");
            Ok(guard(|_| {
                notes::record("inner");
                Ok(())
            }))
        });
        assert_eq!((guard_query(|_| Ok(())), guard_always(|_| Ok(()))), (0, 0));
        assert_eq!(notes::take(), ["outer", "inner"]);
    }

    #[test]
    fn a_long_message_keeps_its_subject_its_cause_and_whole_characters() {
        let path = format!("a/{}", "é".repeat(3000));
        guard(|_| Err(Error::argument("no\0such file").about(path)));
        assert!(message().starts_with("a/é") && message().ends_with("é: no?such file"));
    }
}
