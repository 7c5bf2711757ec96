//! The CPUs of the process, where an OpenMP runtime has bound the calling thread to a few of them.
//!
//! The runtime does that as it starts, so the first allowance cannot be read afterwards. But it
//! made its places from that allowance, and bound its own threads within it.

use super::openmp::Runtime;
use std::os::unix::thread::JoinHandleExt;
use std::thread::JoinHandle;

const SET_BYTES: usize = size_of::<libc::cpu_set_t>();
const MOST_CPUS: usize = 8 * SET_BYTES;

pub(super) struct Cpus(libc::cpu_set_t);

/// The CPUs that a thread gets back.
pub(super) struct Loan(Cpus);

impl Drop for Loan {
    fn drop(&mut self) {
        // SAFETY: the size is the set's.
        unsafe { libc::sched_setaffinity(0, SET_BYTES, &self.0.0) };
    }
}

impl Cpus {
    /// `None` unless OpenMP's binding has left this thread fewer CPUs than the process was given.
    /// Any other mask is the host's own choice, which workers inherit.
    pub fn beyond_this_thread() -> Option<Self> {
        let is_set = |name| {
            let value = std::env::var(name).unwrap_or_default().trim().to_lowercase();
            !["", "false", "none", "disabled"].contains(&value.as_str())
        };
        let names = ["OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"];
        let mut cpus = names.into_iter().any(is_set).then(|| Self::of_thread(0))??;
        let own = cpus.count();
        // The kernel cuts a full set down to what the cgroup allows.
        let widest = Self::full().lend_to_this_thread().and_then(|_loan| Self::of_thread(0))?;
        if widest.count() == own {
            return None;
        }
        // LLVM's runtime binds a thread that asks it for the first time.
        let loan = cpus.lend_to_this_thread()?;
        cpus.add(Runtime::loaded().iter().filter_map(Runtime::cpus_in_places).flatten());
        drop(loan);
        if cpus.count() == own {
            cpus.add_other_threads();
        }
        (cpus.count() > own).then_some(cpus)
    }

    fn count(&self) -> usize {
        (0..MOST_CPUS).filter(|&cpu| self.has(cpu)).count()
    }

    /// This thread has these CPUs until the loan is dropped.
    pub fn lend_to_this_thread(&self) -> Option<Loan> {
        let own = Self::of_thread(0)?;
        // SAFETY: the size is the set's.
        (unsafe { libc::sched_setaffinity(0, SET_BYTES, &self.0) } == 0).then(|| Loan(own))
    }

    /// The kernel still holds the thread to the process's cgroup.
    pub fn give_to(&self, thread: &JoinHandle<()>) {
        // SAFETY: a thread that has not been joined exists, and the size is the set's.
        unsafe { libc::pthread_setaffinity_np(thread.as_pthread_t() as _, SET_BYTES, &self.0) };
    }

    fn full() -> Self {
        // SAFETY: a set is an array of integers.
        Self(unsafe { std::mem::transmute::<[u8; SET_BYTES], libc::cpu_set_t>([!0; SET_BYTES]) })
    }

    fn of_thread(id: libc::pid_t) -> Option<Self> {
        // SAFETY: zeros are an empty set, and the size is the set's.
        unsafe {
            let mut set = std::mem::zeroed();
            (libc::sched_getaffinity(id, SET_BYTES, &mut set) == 0).then_some(Self(set))
        }
    }

    fn has(&self, cpu: usize) -> bool {
        // SAFETY: this only reads a bit, by a checked index.
        unsafe { libc::CPU_ISSET(cpu, &self.0) }
    }

    fn add(&mut self, cpus: impl Iterator<Item = usize>) {
        for cpu in cpus.filter(|&cpu| cpu < MOST_CPUS) {
            // SAFETY: this only sets a bit, by a checked index.
            unsafe { libc::CPU_SET(cpu, &mut self.0) };
        }
    }

    /// For a runtime that is linked statically, and so cannot be asked.
    fn add_other_threads(&mut self) {
        let threads = std::fs::read_dir("/proc/self/task").into_iter().flatten().flatten();
        let ids = threads.filter_map(|thread| thread.file_name().to_str()?.parse().ok());
        for other in ids.filter_map(Self::of_thread) {
            self.add((0..MOST_CPUS).filter(|&cpu| other.has(cpu)));
        }
    }
}
