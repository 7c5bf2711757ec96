//! Allocation that fails with an error, where `vec!` would abort the host.

use crate::{Error, ErrorKind, Result};
use bytemuck::Zeroable;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What is kept free for small allocations, ours and the C library's, which abort if they fail.
const HEADROOM: usize = 2 << 20;

/// `length` zeros. `what` names them in the error. Untouched pages cost no memory.
pub fn zeroed<T: Zeroable>(length: usize, what: &str) -> Result<Vec<T>> {
    let values =
        leaving_headroom(length, what, || bytemuck::allocation::try_zeroed_vec(length).ok())?;
    prefer_huge_pages(&values);
    Ok(values)
}

/// An empty vector with room for `length` items.
pub fn with_capacity<T>(length: usize, what: &str) -> Result<Vec<T>> {
    leaving_headroom(length, what, || {
        let mut values = Vec::new();
        values.try_reserve_exact(length).ok().map(|()| values)
    })
}

/// Makes room for `more` items in a vector that grows.
pub(crate) fn reserve<T>(values: &mut Vec<T>, more: usize, what: &str) -> Result<()> {
    if values.capacity() - values.len() < more {
        let mut larger = with_capacity(2 * values.len() + more, what)?;
        larger.append(values);
        *values = larger;
    }
    Ok(())
}

/// The items of an iterator of known length.
pub fn collect<T>(items: impl ExactSizeIterator<Item = T>, what: &str) -> Result<Vec<T>> {
    let mut values = with_capacity(items.len(), what)?;
    values.extend(items);
    Ok(values)
}

/// Asks before it allocates: if it took the last of the process's memory even for a moment, a small
/// allocation on another thread could abort.
fn leaving_headroom<T>(
    length: usize,
    what: &str,
    allocate: impl FnOnce() -> Option<Vec<T>>,
) -> Result<Vec<T>> {
    static UNCHECKED_BYTES: AtomicUsize = AtomicUsize::new(0);
    /// What all threads are about to take.
    static CLAIMED_BYTES: AtomicUsize = AtomicUsize::new(0);
    // No machine has that much, and sums of such claims cannot overflow.
    let bytes = length.saturating_mul(size_of::<T>()).min(usize::MAX >> 16);
    // Under a limit glibc may give a thread no heap, and then maps whole pages for each allocation.
    let bytes = bytes + page_bytes();
    let values = if UNCHECKED_BYTES.fetch_add(bytes, Ordering::Relaxed).saturating_add(bytes)
        < HEADROOM / 8
    {
        allocate()
    } else {
        let fits = has_room_for(CLAIMED_BYTES.fetch_add(bytes, Ordering::SeqCst) + bytes);
        UNCHECKED_BYTES.store(if fits { 0 } else { HEADROOM }, Ordering::Relaxed);
        let values = fits.then(allocate).flatten();
        CLAIMED_BYTES.fetch_sub(bytes, Ordering::SeqCst);
        values
    };
    values.ok_or_else(|| exhausted::<T>(length, what))
}

/// Whether `ulimit -v` and `ulimit -d` leave `bytes` and the headroom. A trial allocation would
/// itself take the room from other threads.
fn has_room_for(bytes: usize) -> bool {
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(room).all(|room| bytes <= room)
}

#[cfg(target_env = "gnu")]
type Resource = libc::__rlimit_resource_t;
#[cfg(not(target_env = "gnu"))]
type Resource = libc::c_int;

/// What `RLIMIT_AS` or `RLIMIT_DATA` leaves beyond the headroom, if that limit is set.
pub(crate) fn room(resource: Resource) -> Option<usize> {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
    // SAFETY: `limit` is a place for the answer.
    unsafe { libc::getrlimit(resource, &mut limit) };
    let most =
        usize::try_from(limit.rlim_cur).ok().filter(|_| limit.rlim_cur != libc::RLIM_INFINITY)?;
    // The field of /proc/self/statm that the limit bounds.
    let used = bytes_mapped(if resource == libc::RLIMIT_AS { 0 } else { 5 })?;
    Some(most.saturating_sub(used + HEADROOM))
}

/// `None` where there is no /proc.
fn bytes_mapped(field: usize) -> Option<usize> {
    let mut text = [0; 128];
    std::io::Read::read(&mut std::fs::File::open("/proc/self/statm").ok()?, &mut text).ok()?;
    let pages: usize = str::from_utf8(&text).ok()?.split(' ').nth(field)?.parse().ok()?;
    Some(pages * page_bytes())
}

fn page_bytes() -> usize {
    // SAFETY: this only asks for a constant.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

fn exhausted<T>(length: usize, what: &str) -> Error {
    let megabytes = length as f64 * size_of::<T>() as f64 / 1e6;
    Error::new(ErrorKind::Memory, format!("cannot allocate {megabytes:.1} MB of memory for {what}"))
}

/// Faulting a large array in by 4 kB pages takes as long as transforming it.
fn prefer_huge_pages<T>(values: &[T]) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = (values.as_ptr() as usize).next_multiple_of(HUGE_PAGE);
        let end = (values.as_ptr() as usize + size_of_val(values)) / HUGE_PAGE * HUGE_PAGE;
        if start < end {
            // SAFETY: the range lies inside `values`, and this advice changes no content.
            unsafe { libc::madvise(start as *mut libc::c_void, end - start, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = values;
}
