//! The threads beside the caller, from their start to their end.

use super::board::Board;
use crate::fork::NoFork;
use crate::{memory, notes, signals};
use std::sync::Arc;
use std::thread::JoinHandle;

/// Rust's default, but out of the reach of `RUST_MIN_STACK`.
const STACK_BYTES: usize = 2 << 20;

/// The address space that glibc reserves for a thread at its first allocation.
const HEAP_BYTES: usize = if cfg!(target_env = "gnu") { 64 << 20 } else { 0 };

#[derive(Debug)]
pub(super) struct Workers {
    process: u32,
    pub pool: Option<rayon::ThreadPool>,
    pub board: Arc<Board>,
    handles: Vec<JoinHandle<()>>,
}

impl Workers {
    /// Up to `wanted` workers. `None` if the system gives none: the caller then works alone.
    pub fn start(wanted: usize) -> Option<Arc<Self>> {
        let count = affordable(wanted);
        if count < wanted {
            let (used, wanted) = (count + 1, wanted + 1);
            notes::record(format_args!(
                "the limit on memory (ulimit -v or -d) leaves room for {used} of {wanted} threads"
            ));
        }
        if count == 0 {
            return None;
        }
        // Otherwise rayon's workers set this up, behind a lock that a child could inherit.
        let alone = NoFork::begin();
        crossbeam_epoch::default_collector();
        drop(alone);
        // Workers inherit the mask, which leaves these signals to the host's own threads.
        let held = signals::Held::new();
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
        drop(held);
        // For a moment a new heap takes twice its size, which the job must not meet.
        if memory::room(libc::RLIMIT_AS).is_some() {
            pool.broadcast(|_| drop(std::hint::black_box(Box::new(0))));
        }
        #[cfg(target_os = "linux")]
        if let Some(cpus) = super::cpus::Cpus::beyond_this_thread() {
            handles.iter().for_each(|handle| cpus.give_to(handle));
        }
        let (process, board) = (std::process::id(), Arc::default());
        Some(Arc::new(Self { process, pool: Some(pool), board, handles }))
    }

    /// Threads do not follow a process into its child.
    pub fn exist(&self) -> bool {
        self.process == std::process::id()
    }
}

/// How many workers the limits on memory allow. They take at most a quarter of what is left, so that
/// the job has the rest: a thread that finds no memory to start with aborts the process.
fn affordable(wanted: usize) -> usize {
    let most_heaps = std::env::var("MALLOC_ARENA_MAX").ok().and_then(|text| text.parse().ok());
    // The first heap is the main thread's, and 0 means no limit.
    let most_heaps = most_heaps.map_or(usize::MAX, |count: usize| count.wrapping_sub(1));
    let [space, data] = [libc::RLIMIT_AS, libc::RLIMIT_DATA]
        .map(|limit| memory::room(limit).map_or(usize::MAX, |room| room / 4));
    let fits = |&count: &usize| {
        let stacks = count * (STACK_BYTES + (256 << 10));
        stacks <= data && stacks + count.min(most_heaps) * HEAP_BYTES <= space
    };
    (1..=wanted).take_while(fits).count()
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
