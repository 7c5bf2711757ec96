//! Several outputs that replace their targets only once all are written.

use super::replacement::Replacement;
use super::target::write_error;
use crate::{Result, signals};
use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};

/// So many files stay open and nameless, where a kill leaves nothing of them. More would use up
/// the process's descriptors.
const MOST_OPEN: usize = 16;

/// Each file with the name that the caller gave it.
type Held = Vec<(PathBuf, Replacement)>;

thread_local! {
    static HELD: RefCell<Option<Held>> = const { RefCell::new(None) };
}

/// Runs `work`, and puts the files that it writes on this thread in their places only if it
/// succeeds. Until then the old files stay whole, and are what a reader sees.
///
/// Of two files of one name the later counts. Devices and pipes are written at once. Within
/// another such call, the files wait for the end of that one.
pub fn write_together<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let scope = Scope { outer: exchange(Some(Vec::new())) };
    let result = work()?;
    // A job that is told to end now leaves all of its outputs new, and not some.
    let _signals = signals::Held::new();
    let mut held = exchange(None).unwrap_or_default();
    drop(scope);
    for (name, file) in &mut held {
        file.close().map_err(|cause| write_error(cause, name))?;
    }
    for (name, file) in held {
        commit_or_hold(&name, file).map_err(|cause| write_error(cause, &name))?;
    }
    Ok(result)
}

/// Drops the files that are still held, also after a panic, and returns to the outer call's.
struct Scope {
    outer: Option<Held>,
}

impl Drop for Scope {
    fn drop(&mut self) {
        exchange(self.outer.take());
    }
}

/// In the host's `atexit` handlers the list is already gone, and nothing is held.
fn exchange(new: Option<Held>) -> Option<Held> {
    HELD.try_with(|held| held.replace(new)).ok().flatten()
}

pub(super) fn commit_or_hold(name: &Path, mut file: Replacement) -> io::Result<()> {
    let Some(mut held) = exchange(None) else { return file.commit() };
    let closed = if held.len() < MOST_OPEN { Ok(()) } else { file.close() };
    let outcome = closed.map(|()| held.push((name.to_owned(), file)));
    exchange(Some(held));
    outcome
}
