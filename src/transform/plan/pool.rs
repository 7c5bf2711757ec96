//! Work space that a plan keeps between calls: fresh pages cost as much as a small transform.

use super::{Plan, Scratch};
use crate::Result;
use crate::threads::seat;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard};

/// Each with the [`seat`] of its last user.
type Kept<T> = Vec<(usize, Box<T>)>;

/// It never waits for its lock, which a forked child may have inherited locked.
#[derive(Debug, Default)]
pub(in crate::transform) struct Pool<T>(Mutex<Kept<T>>);

impl<T: Default> Pool<T> {
    /// Threads that start or end together meet here, and the lock is held for an instant.
    fn lock(&self) -> Option<MutexGuard<'_, Kept<T>>> {
        (0..1000).find_map(|_| self.0.try_lock().ok())
    }

    /// Work space that was used before, best by this thread, whose cache has it; or an empty one.
    pub fn lease(&self) -> Lease<'_, T> {
        let kept = self.lock().and_then(|mut kept| {
            let own = kept.iter().rposition(|(user, _)| *user == seat());
            let index = own.or(kept.len().checked_sub(1))?;
            Some(kept.swap_remove(index).1)
        });
        Lease { pool: self, item: Some(kept.unwrap_or_default()) }
    }
}

pub(in crate::transform) struct Lease<'a, T: Default> {
    pool: &'a Pool<T>,
    /// Boxed, since it changes hands at every stage. It is there until the drop.
    item: Option<Box<T>>,
}

impl<T: Default> Drop for Lease<'_, T> {
    fn drop(&mut self) {
        if let Some(mut kept) = self.pool.lock().filter(|_| !std::thread::panicking())
            && kept.try_reserve(1).is_ok()
        {
            kept.extend(self.item.take().map(|item| (seat(), item)));
        }
    }
}

impl<T: Default> Deref for Lease<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        self.item.as_ref().expect("a lease holds its item")
    }
}

impl<T: Default> DerefMut for Lease<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        self.item.as_mut().expect("a lease holds its item")
    }
}

impl Plan {
    /// Runs the tasks of a stage on the plan's threads.
    pub(in crate::transform) fn share_out<T: Send>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(&mut Scratch, T) -> Result<()> + Sync,
    ) -> Result<()> {
        self.share_out_after(tasks, |_| Ok(()), work)
    }

    /// The same, where each thread first runs `prepare` on its work space.
    pub(in crate::transform) fn share_out_after<T: Send>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        prepare: impl Fn(&mut Scratch) -> Result<()> + Sync,
        work: impl Fn(&mut Scratch, T) -> Result<()> + Sync,
    ) -> Result<()> {
        /// Up to here a transform's data stay in the cores' caches from call to call.
        const CACHED_PIXELS: usize = 1 << 20;
        let lease = || {
            let mut scratch = self.scratch.lease();
            prepare(&mut scratch).map(|()| scratch)
        };
        let work = |scratch: &mut Lease<_>, task| work(scratch, task);
        if self.grid().npix().max(2 * self.lmax().pow(2)) <= CACHED_PIXELS {
            self.threads.for_each_steadily(tasks, lease, work)
        } else {
            self.threads.for_each_with(tasks, lease, work)
        }
    }
}
