//! The threads beside the caller, from their start to their end.

use super::board::Board;
use crate::memory;
use std::sync::Arc;
use std::thread::JoinHandle;

/// Rust's default, but out of the reach of `RUST_MIN_STACK`.
const STACK_BYTES: usize = 2 << 20;

#[derive(Debug)]
pub(super) struct Workers {
    process: u32,
    pub pool: Option<rayon::ThreadPool>,
    pub board: Arc<Board>,
    handles: Vec<JoinHandle<()>>,
}

impl Workers {
    /// `None` if the system gives no more threads: the caller then works alone.
    pub fn start(count: usize) -> Option<Arc<Self>> {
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
