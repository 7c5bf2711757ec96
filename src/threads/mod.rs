//! Threads of our own, which survive a fork and never touch rayon's global pool.

mod board;
#[cfg(target_os = "linux")]
mod cpus;

use crate::limits::MAX_THREADS;
use crate::{Error, Result, memory};
use board::Board;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

/// Rust's default, but out of the reach of `RUST_MIN_STACK`.
const STACK_BYTES: usize = 2 << 20;

/// A number of threads to share work between. The caller is one of them; the others start at the
/// first use and end when this and its clones are dropped.
#[derive(Clone, Debug)]
pub struct Threads {
    count: usize,
    workers: Arc<Mutex<Option<Arc<Workers>>>>,
    /// Whether a worker came in time for the last job.
    was_helped: Arc<AtomicBool>,
}

impl Threads {
    /// `count` threads. 0 means `GLESP_NUM_THREADS`, else `OMP_NUM_THREADS`, else the CPUs allowed.
    pub fn new(count: usize) -> Self {
        let count = if count == 0 { default_count() } else { count };
        Self { count: count.min(MAX_THREADS), workers: Arc::default(), was_helped: Arc::default() }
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
        let tasks = Mutex::new(tasks.enumerate());
        let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
        self.share(useful, || std::iter::from_fn(next), prepare, work)
    }

    /// Like [`for_each_with`](Self::for_each_with), but a thread takes the same tasks at every call,
    /// and so finds their data in its cache. Only then does it help the others, from their last.
    /// Of several errors, any may be returned.
    pub(crate) fn for_each_steadily<T: Send, S>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        prepare: impl Fn() -> Result<S> + Sync,
        work: impl Fn(&mut S, T) -> Result<()> + Sync,
    ) -> Result<()> {
        #[repr(align(64))]
        struct Slot<T>(Mutex<Option<T>>);

        let useful = tasks.size_hint().1.unwrap_or(usize::MAX).min(self.count);
        // A caller that is left alone does best to take the tasks in their order.
        if useful < 2 || !self.was_helped.load(Ordering::Relaxed) {
            return self.for_each_with(tasks, prepare, work);
        }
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

    /// Has up to `useful` threads each work off a `queue` of tasks and their positions.
    fn share<T, S, Q: Iterator<Item = (usize, T)>>(
        &self,
        useful: usize,
        queue: impl Fn() -> Q + Sync,
        prepare: impl Fn() -> Result<S> + Sync,
        work: impl Fn(&mut S, T) -> Result<()> + Sync,
    ) -> Result<()> {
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
        let workers = if useful > 1 { self.workers() } else { None };
        match workers.as_deref() {
            Some(Workers { pool: Some(pool), board, .. }) => {
                self.was_helped.store(board.share(pool, useful - 1, &drain), Ordering::Relaxed)
            }
            _ => drain(),
        }
        let failure = failure.into_inner().unwrap_or_else(PoisonError::into_inner);
        failure.map_or(Ok(()), |(_, error)| Err(error))
    }

    fn workers(&self) -> Option<Arc<Workers>> {
        // A child inherits a lock that is held during the fork for ever, so never wait for it.
        let Some(mut kept) = (0..1000).find_map(|_| self.workers.try_lock().ok()) else {
            return Workers::start(self.count - 1);
        };
        if !kept.as_ref().is_some_and(|workers| workers.exist()) {
            *kept = Workers::start(self.count - 1);
        }
        kept.clone()
    }
}

/// 0 for a caller, and from 1 on for workers. It is only a hint: threads may share a number.
pub(crate) fn seat() -> usize {
    rayon::current_thread_index().map_or(0, |index| index + 1)
}

fn default_count() -> usize {
    // OpenMP allows a list, with one count for each level of nesting.
    let from = |name| std::env::var(name).ok()?.split(',').next()?.trim().parse::<usize>().ok();
    ["GLESP_NUM_THREADS", "OMP_NUM_THREADS"]
        .into_iter()
        .find_map(|name| from(name).filter(|&count| count > 0))
        .unwrap_or_else(cpus_allowed)
}

fn cpus_allowed() -> usize {
    #[cfg(target_os = "linux")]
    if let Some(cpus) = cpus::Cpus::beyond_this_thread() {
        return cpus.count();
    }
    std::thread::available_parallelism().map_or(1, usize::from)
}

#[derive(Debug)]
struct Workers {
    process: u32,
    pool: Option<rayon::ThreadPool>,
    board: Arc<Board>,
    handles: Vec<JoinHandle<()>>,
}

impl Workers {
    /// `None` if the system gives no more threads: the caller then works alone.
    fn start(count: usize) -> Option<Arc<Self>> {
        // A thread that gets its stack, but then no memory to start with, aborts the process.
        if !memory::has_room_for(count * (STACK_BYTES + (256 << 10))) {
            return None;
        }
        let mut handles = Vec::new();
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .spawn_handler(|thread| {
                let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
                handles.push(builder.spawn(|| thread.run())?);
                Ok(())
            })
            .build()
            .ok()?;
        #[cfg(target_os = "linux")]
        if let Some(cpus) = cpus::Cpus::beyond_this_thread() {
            handles.iter().for_each(|handle| cpus.give_to(handle));
        }
        let (process, board) = (std::process::id(), Arc::default());
        Some(Arc::new(Self { process, pool: Some(pool), board, handles }))
    }

    /// Threads do not follow a process into its child.
    fn exist(&self) -> bool {
        self.process == std::process::id()
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        let (pool, handles) = (self.pool.take(), std::mem::take(&mut self.handles));
        if self.exist() {
            self.board.dismiss();
            drop(pool);
            // No thread may outlive its plan: the host may unload the library next.
            handles.into_iter().for_each(|handle| drop(handle.join()));
        } else {
            std::mem::forget((pool, handles));
        }
    }
}
