//! The signals by which a user or a batch system ends a job.

use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, c_int};

pub(crate) const ENDING: [c_int; 8] =
    [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];

/// Keeps those signals from this thread. One that comes meanwhile acts when this is dropped.
pub(crate) struct Held {
    earlier_mask: libc::sigset_t,
}

impl Held {
    pub fn new() -> Self {
        // SAFETY: zeros are a valid set, and the calls touch only these two.
        unsafe {
            let (mut ending, mut earlier_mask) = std::mem::zeroed();
            libc::sigemptyset(&mut ending);
            for signal in ENDING {
                libc::sigaddset(&mut ending, signal);
            }
            libc::pthread_sigmask(libc::SIG_BLOCK, &ending, &mut earlier_mask);
            Self { earlier_mask }
        }
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        // SAFETY: the set is valid, and the old mask is not asked for.
        unsafe {
            libc::pthread_sigmask(libc::SIG_SETMASK, &self.earlier_mask, std::ptr::null_mut())
        };
    }
}
