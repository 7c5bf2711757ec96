//! When a caller does small jobs without offering them to the workers.
//!
//! To wake a worker takes as long as a small job, and is in vain while the host's threads hold the
//! other CPUs. So after an offer that no worker takes up, the caller works alone for a while, and
//! twice as long after each further one.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

/// The work from one vain offer to the next, in nanoseconds. A wake takes about 10,000.
const SHORTEST: u64 = 250_000;
const LONGEST: u64 = 4_000_000;

/// These are only hints, so callers that share them may overwrite each other's counts.
#[derive(Debug, Default)]
pub(super) struct Rest {
    /// That of this rest, or 0 if no offer has been in vain since a worker last came.
    length: AtomicU64,
    left: AtomicU64,
}

impl Rest {
    pub fn has_begun(&self) -> bool {
        self.length.load(Relaxed) > 0
    }

    pub fn is_over(&self) -> bool {
        self.left.load(Relaxed) == 0
    }

    pub fn after_offer(&self, was_helped: bool, job: Duration) {
        let doubled = (2 * self.length.load(Relaxed)).clamp(SHORTEST, LONGEST);
        let length = if was_helped { 0 } else { doubled };
        self.length.store(length, Relaxed);
        self.left.store(length, Relaxed);
        self.count(job);
    }

    /// Counts a job towards the end of the rest.
    pub fn count(&self, job: Duration) {
        // A coarse clock may see no time pass, and the rest must still end.
        let nanoseconds = job.as_nanos().clamp(1000, LONGEST.into()) as u64;
        self.left.store(self.left.load(Relaxed).saturating_sub(nanoseconds), Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many jobs of this length go without an offer, after one that has this outcome.
    fn jobs_alone(rest: &Rest, was_helped: bool, microseconds: u64) -> usize {
        let job = Duration::from_micros(microseconds);
        rest.after_offer(was_helped, job);
        (0..10_000).take_while(|_| !rest.is_over()).inspect(|_| rest.count(job)).count()
    }

    #[test]
    fn rests_grow_to_a_limit_and_end_when_a_worker_comes() {
        let rest = Rest::default();
        assert_eq!([false; 6].map(|came| jobs_alone(&rest, came, 50)), [4, 9, 19, 39, 79, 79]);
        assert_eq!([0, 5000].map(|job| jobs_alone(&rest, false, job)), [3999, 0]);
        assert!(rest.has_begun());
        assert_eq!(jobs_alone(&rest, true, 50), 0);
        assert!(!rest.has_begun());
        assert_eq!([false; 2].map(|came| jobs_alone(&rest, came, 500)), [0, 0]);
    }
}
