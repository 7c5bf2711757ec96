//! Shared state that the child of a `fork` can use.
//!
//! A child has only the thread that forked. A lock that another thread held stays held for ever, as
//! does a `OnceLock` that another thread was filling.

use crate::Result;
pub(crate) use once_cell::race::OnceBox;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// What `cell` holds, after `make` has filled it if need be. No thread waits for another: of
/// several that make it at once, the first to finish counts.
#[inline(always)]
pub(crate) fn get_or_make<T>(cell: &OnceBox<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    let made = Box::new(make()?);
    Ok(cell.get_or_init(|| made))
}

/// A mutex of which each process has its own. A child takes over its parent's value if that was at
/// rest, and otherwise starts from the default.
#[derive(Debug, Default)]
pub(crate) struct ProcessMutex<T: Send>(AtomicPtr<(u32, Mutex<T>)>);

impl<T: Default + Send> ProcessMutex<T> {
    pub const fn new() -> Self {
        Self(AtomicPtr::new(std::ptr::null_mut()))
    }

    pub fn lock(&self) -> MutexGuard<'_, T> {
        let process = std::process::id();
        loop {
            let current = self.0.load(Ordering::Acquire);
            // SAFETY: what was stored is not freed while `self` lives.
            let kept = unsafe { current.as_ref() };
            if let Some((_, own)) = kept.filter(|(owner, _)| *owner == process) {
                return own.lock().unwrap_or_else(PoisonError::into_inner);
            }
            let inherited = kept.and_then(|(_, parents)| parents.try_lock().ok());
            let value = inherited.map(|mut value| std::mem::take(&mut *value)).unwrap_or_default();
            let own = Box::into_raw(Box::new((process, Mutex::new(value))));
            if self.0.compare_exchange(current, own, Ordering::AcqRel, Ordering::Acquire).is_err() {
                // SAFETY: another thread came first, so ours was never shared.
                drop(unsafe { Box::from_raw(own) });
            }
        }
    }

    /// The value, if that needs no waiting. It may be the parent's.
    pub fn try_lock(&self) -> Option<MutexGuard<'_, T>> {
        // SAFETY: as in `lock`.
        unsafe { self.0.load(Ordering::Acquire).as_ref() }?.1.try_lock().ok()
    }
}

impl<T: Send> Drop for ProcessMutex<T> {
    fn drop(&mut self) {
        let kept = *self.0.get_mut();
        // SAFETY: it came from a box, and nothing borrows it any more.
        let kept = (!kept.is_null()).then(|| unsafe { Box::from_raw(kept) });
        // A value that was not at rest in the parent may be half changed.
        std::mem::forget(
            kept.filter(|kept| {
                matches!(kept.1.try_lock(), Err(std::sync::TryLockError::WouldBlock))
            }),
        );
    }
}

/// Lets one thread at a time into code of others that has locks of its own. `fork` takes this lock
/// too, so it waits until that code is left.
pub(crate) struct NoFork(());

static HELD: AtomicBool = AtomicBool::new(false);

extern "C" fn acquire() {
    while HELD.swap(true, Ordering::Acquire) {
        std::thread::sleep(Duration::from_micros(50));
    }
}

extern "C" fn release() {
    HELD.store(false, Ordering::Release);
}

impl NoFork {
    pub fn begin() -> Self {
        extern "C" fn guard_forks() {
            // SAFETY: the handlers touch one atomic, and may run in any thread.
            unsafe { libc::pthread_atfork(Some(acquire), Some(release), Some(release)) };
        }
        // Unlike `std::sync::Once`, this recovers from a fork in the middle of it.
        static mut ONCE: libc::pthread_once_t = libc::PTHREAD_ONCE_INIT;
        #[cfg(target_vendor = "apple")]
        let guard_forks = Some(guard_forks as unsafe extern "C" fn());
        // SAFETY: nothing but pthread_once touches ONCE.
        unsafe { libc::pthread_once(&raw mut ONCE, guard_forks) };
        acquire();
        Self(())
    }
}

impl Drop for NoFork {
    fn drop(&mut self) {
        release();
    }
}
