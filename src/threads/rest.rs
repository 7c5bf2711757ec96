//! When a caller does small jobs without offering them to the workers.
//!
//! To wake a worker takes as long as a small job, and is in vain while the host's threads hold the
//! other CPUs. So after an offer that no worker takes up, the caller works alone for a while.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

/// The work from one vain offer to the next, in which a wake of 10 µs is a loss of 2%.
const LENGTH: Duration = Duration::from_micros(500);

const HELPED: u64 = u64::MAX;

/// The nanoseconds of work that are left until the next offer, or [`HELPED`]. It is only a hint, so
/// callers that share it may overwrite each other's counts.
#[derive(Debug, Default)]
pub(super) struct Rest(AtomicU64);

impl Rest {
    /// Whether a worker took up the last offer.
    pub fn was_helped(&self) -> bool {
        self.0.load(Relaxed) == HELPED
    }

    pub fn is_over(&self) -> bool {
        self.0.load(Relaxed) == 0
    }

    pub fn after_offer(&self, was_helped: bool, job: Duration) {
        let left = LENGTH.saturating_sub(job).as_nanos() as u64;
        self.0.store(if was_helped { HELPED } else { left }, Relaxed);
    }

    /// Counts a job that was done without an offer.
    pub fn count(&self, job: Duration) {
        let left = Duration::from_nanos(self.0.load(Relaxed)).min(LENGTH);
        // A coarse clock may see no time pass, and the rest must still end.
        self.0.store(left.saturating_sub(job.max(LENGTH / 256)).as_nanos() as u64, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn jobs_without_an_offer(job: Duration) -> usize {
        let rest = Rest::default();
        assert!(rest.is_over());
        rest.after_offer(true, job);
        assert!(rest.was_helped());
        rest.after_offer(false, job);
        assert!(!rest.was_helped());
        (0..1000).take_while(|_| !rest.is_over()).inspect(|_| rest.count(job)).count()
    }

    #[test]
    fn only_short_jobs_go_without_an_offer_and_never_for_long() {
        assert_eq!(jobs_without_an_offer(LENGTH), 0);
        assert_eq!(jobs_without_an_offer(LENGTH / 10), 9);
        assert!((256..260).contains(&jobs_without_an_offer(Duration::ZERO)));
    }
}
