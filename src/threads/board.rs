//! Where a caller offers a job to the workers.
//!
//! The caller does the job itself, and waits only for workers that have joined it. So one that
//! gets no CPU, as just after a host's OpenMP loop, costs nothing. A worker watches the board for a
//! moment after each job, since waking it takes longer than a stage of a small transform.

use crate::overflow;
use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64, AtomicUsize};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// How long a thread spins before it sleeps: a few times the cost of waking it.
const PATIENCE: Duration = Duration::from_micros(200);

/// The parts of [`Board::state`]: workers inside the job, whether more may join, the job's number.
const INSIDE: u64 = OPEN - 1;
const OPEN: u64 = 1 << 24;
const NEXT_JOB: u64 = OPEN << 1;

type Job<'a> = &'a (dyn Fn() + Sync);

/// On cache lines of its own, since idle workers read it all the time.
#[derive(Debug, Default)]
#[repr(align(128))]
pub(super) struct Board {
    state: AtomicU64,
    job: AtomicPtr<Job<'static>>,
    is_taken: AtomicBool,
    was_joined: AtomicBool,
    /// A worker's flag of overflow, which passes to the caller.
    has_overflowed: AtomicBool,
    /// A watcher sets this for as long as it has a CPU, and a job that none joins clears it.
    is_watched: AtomicBool,
    /// Workers that watch the board, or have been asked to.
    watchers: AtomicUsize,
    caller_sleeps: AtomicBool,
    is_dismissed: AtomicBool,
    /// A worker's panic. The lock also serves `all_left`.
    panic: Mutex<Option<Box<dyn Any + Send>>>,
    all_left: Condvar,
}

impl Board {
    /// Runs `job` here, and on up to `wanted` workers that come in time. If another caller has the
    /// workers, this one works alone. Tells whether a worker came.
    pub fn share(self: &Arc<Self>, pool: &rayon::ThreadPool, wanted: usize, job: Job) -> bool {
        if self.is_taken.swap(true, SeqCst) {
            job();
            return false;
        }
        self.job.store((&raw const job).cast_mut().cast(), SeqCst);
        self.state.fetch_add(NEXT_JOB + OPEN, SeqCst);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
            for _ in self.watchers.load(SeqCst)..wanted {
                self.watchers.fetch_add(1, SeqCst);
                let board = self.clone();
                pool.spawn(move || board.watch());
            }
            job();
        }));
        let theirs = self.close();
        let was_joined = self.was_joined.swap(false, SeqCst);
        if !was_joined {
            self.is_watched.store(false, Relaxed);
        }
        if self.has_overflowed.load(SeqCst) {
            self.has_overflowed.store(false, SeqCst);
            overflow::raise_flag();
        }
        self.is_taken.store(false, SeqCst);
        if let Some(payload) = outcome.err().or(theirs) {
            panic::resume_unwind(payload);
        }
        was_joined
    }

    pub fn is_watched(&self) -> bool {
        self.is_watched.load(Relaxed)
    }

    /// Ends the workers' watch at once: no more jobs will come.
    pub fn dismiss(&self) {
        self.is_dismissed.store(true, SeqCst);
    }

    /// Lets no more workers in, and waits for those inside. Returns the panic of one.
    fn close(&self) -> Option<Box<dyn Any + Send>> {
        self.state.fetch_and(!OPEN, SeqCst);
        let is_empty = || self.state.load(SeqCst) & INSIDE == 0;
        let has_emptied = spin_until(is_empty);
        let mut panic = self.panic.lock().unwrap_or_else(PoisonError::into_inner);
        if !has_emptied {
            self.caller_sleeps.store(true, SeqCst);
            let woken = self.all_left.wait_while(panic, |_| !is_empty());
            panic = woken.unwrap_or_else(PoisonError::into_inner);
            self.caller_sleeps.store(false, SeqCst);
        }
        panic.take()
    }

    /// Joins each job once, until none has come for a while.
    fn watch(&self) {
        let mut done = 0;
        loop {
            let is_new = |state: u64| state & OPEN != 0 && state & !INSIDE != done;
            spin_until(|| {
                if !self.is_watched() {
                    self.is_watched.store(true, Relaxed);
                }
                is_new(self.state.load(SeqCst)) || self.is_dismissed.load(SeqCst)
            });
            if !is_new(self.state.load(SeqCst)) {
                self.is_watched.store(false, Relaxed);
                self.watchers.fetch_sub(1, SeqCst);
                // A caller that has just counted on this worker asks for no other.
                if !is_new(self.state.load(SeqCst)) {
                    return;
                }
                self.watchers.fetch_add(1, SeqCst);
            }
            let enter = |state| is_new(state).then_some(state + 1);
            if let Ok(state) = self.state.fetch_update(SeqCst, SeqCst, enter) {
                done = state & !INSIDE;
                self.was_joined.store(true, SeqCst);
                // SAFETY: the job was open, so its caller stays in `share` until this worker leaves.
                self.work_and_leave(unsafe { *self.job.load(SeqCst) });
            }
        }
    }

    fn work_and_leave(&self, job: *const (dyn Fn() + Sync)) {
        let lock = || self.panic.lock().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: this worker is inside the job, which so is still borrowed by its caller.
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(|| unsafe { (*job)() })) {
            *lock() = Some(payload);
        }
        if overflow::take_flag() {
            self.has_overflowed.store(true, SeqCst);
        }
        if self.state.fetch_sub(1, SeqCst) & INSIDE == 1 && self.caller_sleeps.load(SeqCst) {
            let _asleep = lock();
            self.all_left.notify_one();
        }
    }
}

/// Tells whether `condition` came true within [`PATIENCE`].
fn spin_until(condition: impl Fn() -> bool) -> bool {
    let mut start = None;
    loop {
        for _ in 0..64 {
            if condition() {
                return true;
            }
            std::hint::spin_loop();
        }
        let waited = start.get_or_insert_with(Instant::now).elapsed();
        if waited > PATIENCE {
            return false;
        }
        // The thread that is waited for may be waiting for this very CPU.
        if waited > PATIENCE / 20 {
            std::thread::yield_now();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Barrier;
    use std::sync::mpsc::channel;

    fn pool() -> rayon::ThreadPool {
        rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap()
    }

    #[test]
    fn the_caller_does_not_wait_for_a_worker_that_has_not_started() {
        let (pool, board, (release, held)) = (pool(), Arc::new(Board::default()), channel());
        pool.spawn(move || held.recv().unwrap());
        let runs = AtomicUsize::new(0);
        assert!(!board.share(&pool, 1, &|| _ = runs.fetch_add(1, SeqCst)));
        release.send(()).unwrap();
        assert_eq!(runs.into_inner(), 1);
    }

    /// A lost call for a worker would leave the caller at the barrier.
    #[test]
    fn a_worker_joins_every_job_and_is_waited_for() {
        let (pool, board, barrier) = (pool(), Arc::new(Board::default()), Barrier::new(2));
        for round in 0..200 {
            let (pause, runs) = (PATIENCE * (round % 20) / 10, AtomicUsize::new(0));
            let was_joined = board.share(&pool, 1, &|| {
                barrier.wait();
                if pool.current_thread_index().is_some() {
                    std::thread::sleep(pause);
                }
                runs.fetch_add(1, SeqCst);
            });
            assert_eq!((was_joined, runs.into_inner()), (true, 2));
            std::thread::sleep(pause);
        }
    }
}
