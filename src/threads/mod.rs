//! Threads of our own, which survive a fork and never touch rayon's global pool.

mod board;
#[cfg(target_os = "linux")]
mod cpus;
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only `cpus` asks for places"))]
mod openmp;
mod rest;
mod workers;

use crate::fork::{OnceBox, ProcessMutex};
use crate::limits::MAX_THREADS;
use crate::{Error, Result};
use openmp::Runtime;
use rest::Rest;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;
use workers::Workers;

/// A number of threads to share work between. The caller is one of them; the others start at the
/// first use and end when this and its clones are dropped.
#[derive(Clone, Debug)]
pub struct Threads {
    count: usize,
    workers: Arc<ProcessMutex<Option<Arc<Workers>>>>,
    rest: Arc<Rest>,
}

impl Threads {
    /// `count` threads. 0 means `GLESP_NUM_THREADS`, else `OMP_NUM_THREADS`, else the CPUs allowed.
    pub fn new(count: usize) -> Self {
        let count = if count == 0 { default_count() } else { count };
        Self { count: count.min(MAX_THREADS), workers: Arc::default(), rest: Arc::default() }
    }

    /// How many threads share the work.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Runs `work` on every task, each on whichever thread is free next. Stops at an error, and
    /// returns that of the earliest task that failed.
    pub fn for_each<T>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Result<()> + Sync,
    ) -> Result<()> {
        self.for_each_with(tasks, || Ok(()), |(), task| work(task))
    }

    /// Like [`for_each`](Self::for_each), with scratch space that `prepare` makes once a thread.
    pub fn for_each_with<T, S>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        prepare: impl Fn() -> Result<S> + Sync,
        work: impl Fn(&mut S, T) -> Result<()> + Sync,
    ) -> Result<()> {
        let useful = tasks.size_hint().1.unwrap_or(usize::MAX).min(self.count);
        if useful < 2 {
            return work_alone(tasks, prepare, work);
        }
        self.share_in_order(useful, tasks, prepare, work).map(drop)
    }

    /// Like [`for_each_with`](Self::for_each_with), for small jobs that come again and again. Of
    /// several errors, any may be returned.
    pub(crate) fn for_each_steadily<T: Send, S>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        prepare: impl Fn() -> Result<S> + Sync,
        work: impl Fn(&mut S, T) -> Result<()> + Sync,
    ) -> Result<()> {
        let useful = tasks.size_hint().1.unwrap_or(usize::MAX).min(self.count);
        if useful < 2 {
            return work_alone(tasks, prepare, work);
        }
        let start = Instant::now();
        if !self.rest.has_begun() || self.is_watched() {
            self.rest.after_offer(self.deal(useful, tasks, prepare, work)?, start.elapsed());
        } else if self.rest.is_over() {
            // A caller that is left alone does best to take the tasks in their order.
            self.rest
                .after_offer(self.share_in_order(useful, tasks, prepare, work)?, start.elapsed());
        } else {
            work_alone(tasks, prepare, work)?;
            self.rest.count(start.elapsed());
        }
        Ok(())
    }

    /// Each task goes to whichever thread is free next. Tells whether a worker came.
    fn share_in_order<T, S>(
        &self,
        useful: usize,
        tasks: impl Iterator<Item = T> + Send,
        prepare: impl Fn() -> Result<S> + Sync,
        work: impl Fn(&mut S, T) -> Result<()> + Sync,
    ) -> Result<bool> {
        let tasks = Mutex::new(tasks.enumerate());
        let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
        self.share(useful, || std::iter::from_fn(next), prepare, work)
    }

    /// A thread takes the same tasks at every call, and so finds their data in its cache. Only then
    /// does it help the others, from their last. Tells whether a worker came.
    fn deal<T: Send, S>(
        &self,
        useful: usize,
        tasks: impl Iterator<Item = T>,
        prepare: impl Fn() -> Result<S> + Sync,
        work: impl Fn(&mut S, T) -> Result<()> + Sync,
    ) -> Result<bool> {
        #[repr(align(64))]
        struct Slot<T>(Mutex<Option<T>>);

        let slots: Vec<_> = tasks.map(|task| Slot(Mutex::new(Some(task)))).collect();
        let take = |position: usize| {
            let task = slots[position].0.lock().unwrap_or_else(PoisonError::into_inner).take();
            task.map(|task| (position, task))
        };
        // Dealt there and back, since tasks often shrink.
        let hand = |owner: usize| {
            let place = move |round: usize| {
                if round.is_multiple_of(2) { owner } else { useful - 1 - owner }
            };
            let positions =
                (0..slots.len().div_ceil(useful)).map(move |round| round * useful + place(round));
            positions.filter(|&position| position < slots.len())
        };
        // Whoever has taken a task from the back goes on to the one before it.
        let queue = || {
            let own = seat() % useful;
            let others = (1..useful).map(move |next| hand((own + next) % useful));
            hand(own).filter_map(take).chain(others.flat_map(|hand| hand.rev().map_while(take)))
        };
        self.share(useful, queue, prepare, work)
    }

    /// Has up to `useful` threads each work off a `queue` of tasks and their positions. Tells
    /// whether a worker came.
    fn share<T, S, Q: Iterator<Item = (usize, T)>>(
        &self,
        useful: usize,
        queue: impl Fn() -> Q + Sync,
        prepare: impl Fn() -> Result<S> + Sync,
        work: impl Fn(&mut S, T) -> Result<()> + Sync,
    ) -> Result<bool> {
        let failed = AtomicBool::new(false);
        let failure: Mutex<Option<(usize, Error)>> = Mutex::new(None);
        let drain = || {
            let (mut scratch, mut queue) = (None, queue());
            while !failed.load(Ordering::Relaxed) {
                let Some((position, task)) = queue.next() else { break };
                let outcome = match &mut scratch {
                    Some(scratch) => work(scratch, task),
                    None => prepare().and_then(|fresh| work(scratch.insert(fresh), task)),
                };
                if let Err(error) = outcome {
                    failed.store(true, Ordering::Relaxed);
                    let mut failure = failure.lock().unwrap_or_else(PoisonError::into_inner);
                    if failure.as_ref().is_none_or(|(earliest, _)| position < *earliest) {
                        *failure = Some((position, error));
                    }
                }
            }
        };
        let was_helped = match self.workers().as_deref() {
            Some(Workers { pool: Some(pool), board, .. }) => {
                board.share(pool, pool.current_num_threads().min(useful - 1), &drain)
            }
            _ => {
                drain();
                false
            }
        };
        let failure = failure.into_inner().unwrap_or_else(PoisonError::into_inner);
        failure.map_or(Ok(was_helped), |(_, error)| Err(error))
    }

    /// A hint that a worker is waiting for a job on a CPU of its own.
    fn is_watched(&self) -> bool {
        let kept = self.workers.try_lock();
        kept.is_some_and(|kept| kept.as_ref().is_some_and(|workers| workers.board.is_watched()))
    }

    fn workers(&self) -> Option<Arc<Workers>> {
        let mut kept = self.workers.lock();
        if !kept.as_ref().is_some_and(|workers| workers.exist()) {
            *kept = Workers::start(self.count - 1);
        }
        kept.clone()
    }
}

fn work_alone<T, S>(
    mut tasks: impl Iterator<Item = T>,
    prepare: impl Fn() -> Result<S>,
    work: impl Fn(&mut S, T) -> Result<()>,
) -> Result<()> {
    let mut scratch = None;
    tasks.try_for_each(|task| match &mut scratch {
        Some(scratch) => work(scratch, task),
        None => work(scratch.insert(prepare()?), task),
    })
}

/// 0 for a caller, and from 1 on for workers. It is only a hint: threads may share a number.
pub(crate) fn seat() -> usize {
    rayon::current_thread_index().map_or(0, |index| index + 1)
}

fn default_count() -> usize {
    let asked = count_in("GLESP_NUM_THREADS").or_else(|| count_in("OMP_NUM_THREADS"));
    asked.unwrap_or_else(cpus_allowed)
}

/// OpenMP allows a list, with one count for each level of nesting.
fn count_in(variable: &str) -> Option<usize> {
    let count = std::env::var(variable).ok()?.split(',').next()?.trim().parse().ok();
    count.filter(|&count| count > 0)
}

/// The threads that a library would take here if it used the host's OpenMP, which is 1 within a
/// parallel region. Outside one, `GLESP_NUM_THREADS` still comes first.
#[doc(hidden)]
pub fn count_as_openmp() -> usize {
    // Both take far longer to find than a small transform takes.
    static FOUND: OnceBox<(Vec<Runtime>, usize)> = OnceBox::new();
    let (runtimes, default) = FOUND.get_or_init(|| Box::new((Runtime::loaded(), default_count())));
    if runtimes.iter().any(Runtime::is_in_parallel) {
        return 1;
    }
    let of_host = || runtimes.iter().filter_map(Runtime::max_threads).min();
    count_in("GLESP_NUM_THREADS").or_else(of_host).unwrap_or(*default).clamp(1, MAX_THREADS)
}

/// The standard library counts this thread's CPUs, and holds them to the cgroup's quota.
fn cpus_allowed() -> usize {
    #[cfg(target_os = "linux")]
    let _unbound = cpus::Cpus::beyond_this_thread().and_then(|cpus| cpus.lend_to_this_thread());
    std::thread::available_parallelism().map_or(1, usize::from)
}
