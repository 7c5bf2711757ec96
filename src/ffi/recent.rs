//! A cache of the objects that were used last, which threads share.

use crate::fork::ProcessMutex;
use crate::{Error, Plan, Result};
use std::sync::{Arc, MutexGuard};

const MOST_ENTRIES: usize = 8;
/// The most that a cache holds. The newest entry is kept whatever its size.
const MOST_BYTES: usize = 256 << 20;

pub struct Entry<K, V> {
    pub key: K,
    pub value: Arc<V>,
    /// 0 for a tuned plan, which is too dear to make for it to give way to another for its size.
    bytes: usize,
    table_bytes: usize,
}

impl<K, V> Entry<K, V> {
    pub fn new(key: K, bytes: usize, value: V) -> Self {
        Self { key, value: Arc::new(value), bytes, table_bytes: 0 }
    }
}

/// Drops what was used least recently. The lock is held only to look and to insert.
pub struct Cache<K: Send, V: Send + Sync>(ProcessMutex<Vec<Entry<K, V>>>);

impl<K: Send + 'static, V: Send + Sync + 'static> Cache<K, V> {
    /// An empty one.
    #[allow(clippy::new_without_default, reason = "every cache is a static")]
    pub const fn new() -> Self {
        Self(ProcessMutex::new())
    }

    /// The value of the entry that `matches`, or else of a new one.
    pub fn get(
        &self,
        matches: impl Fn(&Entry<K, V>) -> bool,
        make: impl FnOnce() -> Result<Entry<K, V>>,
    ) -> Result<Arc<V>> {
        let find = |entries: &mut [Entry<K, V>]| {
            let at = entries.iter().position(&matches)?;
            entries[..=at].rotate_right(1);
            Some(Arc::clone(&entries[0].value))
        };
        if let Some(value) = find(&mut self.entries()) {
            return Ok(value);
        }
        let fresh = make()?;
        let mut entries = self.entries();
        // Another thread may have made the same meanwhile.
        let value = find(&mut entries).unwrap_or_else(|| {
            entries.insert(0, fresh);
            Arc::clone(&entries[0].value)
        });
        let evicted = take_beyond_bounds(&mut entries);
        // Dropping a plan waits for its threads, which is no time to hold the lock.
        drop(entries);
        drop(evicted);
        Ok(value)
    }

    /// An entry for a new plan, tuned if `GLESP_TUNE_MB` asks for that. It is the budget of all
    /// kept plans together, so this one gets what is left of it.
    pub fn entry_of(&self, key: K, plan: Plan, wrap: fn(Plan) -> V) -> Result<Entry<K, V>> {
        let taken = self.entries().iter().map(|entry| entry.table_bytes).sum();
        let (budget, is_single) = (tuning_budget()?, wants_single()?);
        let plan = match budget.saturating_sub(taken) {
            0 => plan,
            left => plan.tune_for(left, is_single)?,
        };
        let table_bytes = plan.table_bytes();
        let bytes = if table_bytes > 0 { 0 } else { plan.memory_bytes() };
        Ok(Entry { table_bytes, ..Entry::new(key, bytes, wrap(plan)) })
    }

    /// The most recently used comes first.
    pub fn entries(&self) -> MutexGuard<'_, Vec<Entry<K, V>>> {
        self.0.lock()
    }
}

fn tuning_budget() -> Result<usize> {
    let text = std::env::var_os("GLESP_TUNE_MB").unwrap_or_default();
    let text = text.to_string_lossy();
    let megabytes = if text.trim().is_empty() { Some(0.0) } else { text.trim().parse().ok() };
    let message = || format!("GLESP_TUNE_MB is '{text}', but must be a number of megabytes");
    let megabytes = megabytes.filter(|n| (0.0..f64::INFINITY).contains(n));
    Ok((megabytes.ok_or_else(|| Error::argument(message()))? * 1e6) as usize)
}

fn wants_single() -> Result<bool> {
    match std::env::var_os("GLESP_TUNE_SINGLE").unwrap_or_default().to_string_lossy().trim() {
        "" | "0" => Ok(false),
        "1" => Ok(true),
        text => Err(Error::argument(format!("GLESP_TUNE_SINGLE is '{text}', but must be 0 or 1"))),
    }
}

fn take_beyond_bounds<K, V>(entries: &mut Vec<Entry<K, V>>) -> Vec<Entry<K, V>> {
    let (mut count, mut total) = (0, 0);
    let is_beyond = |entry: &mut Entry<K, V>| {
        (count, total) = (count + 1, total + entry.bytes);
        count > MOST_ENTRIES || (count > 1 && entry.bytes > 0 && total > MOST_BYTES)
    };
    entries.extract_if(.., is_beyond).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether `key` had to be made.
    fn misses(cache: &Cache<usize, ()>, key: usize, bytes: usize) -> bool {
        let mut made = false;
        let make = || {
            made = true;
            Ok(Entry::new(key, bytes, ()))
        };
        cache.get(|entry| entry.key == key, make).unwrap();
        made
    }

    #[test]
    fn the_least_recently_used_goes_first() {
        let cache = Cache::new();
        assert!((0..MOST_ENTRIES).all(|key| misses(&cache, key, 1)));
        assert!(!misses(&cache, 0, 1) && misses(&cache, 100, 1));
        assert!(!misses(&cache, 0, 1) && misses(&cache, 1, 1));
    }

    #[test]
    fn a_tuned_plan_outlasts_a_huge_entry() {
        let cache = Cache::new();
        assert!(misses(&cache, 0, 0) && misses(&cache, 1, 2 * MOST_BYTES));
        assert!(!misses(&cache, 0, 0));
    }

    #[test]
    fn a_huge_entry_is_kept_alone() {
        let cache = Cache::new();
        assert!(misses(&cache, 0, 1) && misses(&cache, 1, 2 * MOST_BYTES));
        assert!(!misses(&cache, 1, 0) && misses(&cache, 0, 1) && misses(&cache, 1, 0));
    }
}
