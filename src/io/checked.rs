//! Growing and counting in ways that a file's content cannot make abort.

use crate::{Error, ErrorKind, Result};

/// `Vec::push` that cannot abort.
pub(super) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}

pub(super) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    items
        .try_reserve(more)
        .map_err(|_| Error::new(ErrorKind::Memory, "cannot allocate memory for the file's content"))
}

/// A number that must be whole and lie in `0..=most`.
pub(super) fn whole(name: &str, value: f64, most: usize) -> Result<usize> {
    let truncated = value as usize;
    if truncated as f64 == value && truncated <= most {
        return Ok(truncated);
    }
    Err(Error::format(format!("{name} is {value:?}, but must be a whole number from 0 to {most}")))
}
