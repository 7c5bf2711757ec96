//! IDL knows an object by a number that is never used twice. So one that was freed, or is of
//! another kind, is an error and no crash. IDL makes all its calls from one thread.

use super::arrays;
use crate::{Error, Result};
use std::collections::BTreeMap;
use std::ptr::{null_mut, with_exposed_provenance_mut};
use std::sync::{Mutex, MutexGuard, PoisonError};

struct Objects {
    last_number: i64,
    /// The kind and the address of each.
    live: BTreeMap<i64, (&'static str, usize)>,
}

fn objects() -> MutexGuard<'static, Objects> {
    static OBJECTS: Mutex<Objects> = Mutex::new(Objects { last_number: 0, live: BTreeMap::new() });
    OBJECTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Puts the number of a new object in `place`: 0 if the call failed, and made none.
pub(super) fn give<T>(kind: &'static str, object: *mut T, place: &mut [i64]) -> Result<()> {
    let mut objects = objects();
    let number = if object.is_null() { 0 } else { objects.last_number + 1 };
    if number > 0 {
        objects.last_number = number;
        objects.live.insert(number, (kind, object.expose_provenance()));
    }
    arrays::give(kind, place, [number])
}

/// The object of a number, and NULL for 0.
pub(super) fn find<T>(kind: &str, number: i64) -> Result<*mut T> {
    match objects().live.get(&number) {
        Some(&(own, address)) if own == kind => Ok(with_exposed_provenance_mut(address)),
        _ if number == 0 => Ok(null_mut()),
        _ => Err(Error::argument(format!("there is no {kind} {number}: it may have been freed"))),
    }
}

/// The same, for the call that frees it.
pub(super) fn remove<T>(kind: &str, number: i64) -> Result<*mut T> {
    find(kind, number).inspect(|_| {
        objects().live.remove(&number);
    })
}
