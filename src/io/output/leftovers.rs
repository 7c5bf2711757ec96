//! Removes temporary files when a signal ends a program that has asked for that.

use crate::signals::{ENDING, Held};
use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

static IS_ASKED: AtomicBool = AtomicBool::new(false);
/// The files that have a temporary name.
static NAMES: Mutex<Vec<CString>> = Mutex::new(Vec::new());

/// Has SIGINT, SIGTERM and the like remove all unfinished outputs before they end the process.
///
/// This is for a program that writes on one thread. A signal that it ignores or handles is left so.
pub fn remove_temporaries_on_signal() {
    IS_ASKED.store(true, Ordering::Relaxed);
    for signal in ENDING {
        // SAFETY: zeros are a valid action, and the handler makes only calls that one may.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action);
            if action.sa_sigaction == libc::SIG_DFL {
                action.sa_sigaction = remove_and_end as extern "C" fn(_) as usize;
                action.sa_flags = libc::SA_RESETHAND;
                libc::sigaction(signal, &action, std::ptr::null_mut());
            }
        }
    }
}

extern "C" fn remove_and_end(signal: libc::c_int) {
    if let Ok(names) = NAMES.try_lock() {
        // SAFETY: each name is NUL-terminated.
        names.iter().for_each(|name| _ = unsafe { libc::unlink(name.as_ptr()) });
    }
    // SAFETY: the call has no precondition. The action is the default one again.
    unsafe { libc::raise(signal) };
}

/// Tells that a temporary file now exists, or no longer does.
pub(super) fn record(name: &Path, exists: bool) {
    if !IS_ASKED.load(Ordering::Relaxed) {
        return;
    }
    let _held = Held::new();
    if let (Ok(mut names), Ok(name)) = (NAMES.lock(), CString::new(name.as_os_str().as_bytes())) {
        if exists {
            names.push(name);
        } else if let Some(at) = names.iter().position(|known| *known == name) {
            names.swap_remove(at);
        }
    }
}
