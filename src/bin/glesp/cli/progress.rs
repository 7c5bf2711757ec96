//! A progress bar on standard error, for work that turns out to be long.

use glesp::transform::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use std::io::IsTerminal;
use std::sync::{Arc, Mutex, Once, PoisonError};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_millis(400);
const STEPS: u64 = 1000;

/// Where the bar stands when the expected passes are done. Further ones share what is left.
const WHEN_EXPECTED: f64 = 0.95;

/// Joins passes, each of which reports from 0 to 1, into one job that never goes back.
struct Passes {
    expected: f64,
    finished: f64,
    current: f64,
}

impl Passes {
    fn advance(&mut self, fraction: f64) -> f64 {
        // Threads report slightly out of order, so only a long step back is a new pass.
        if fraction < self.current - 0.5 {
            (self.finished, self.current) = (self.finished + 1.0, 0.0);
        }
        self.current = self.current.max(fraction);
        match (self.finished + self.current) / self.expected {
            share @ ..=1.0 => WHEN_EXPECTED * share,
            beyond => 1.0 - (1.0 - WHEN_EXPECTED) / beyond,
        }
    }
}

/// A bar and the callback that moves it, or `None` unless standard error is a terminal.
pub fn bar(label: &str, passes: usize) -> Option<(ProgressBar, Progress)> {
    if !std::io::stderr().is_terminal() {
        return None;
    }
    let style = ProgressStyle::with_template("{prefix} [{bar:40}] {percent:>3}%").ok()?;
    let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden())
        .with_style(style.progress_chars("=> "))
        .with_prefix(label.to_owned())
        .with_finish(ProgressFinish::AndClear);
    let (moved, reveal) = (bar.clone(), Once::new());
    let job = Mutex::new(Passes { expected: passes.max(1) as f64, finished: 0.0, current: 0.0 });
    let advance = move |fraction: f64| {
        let mut job = job.lock().unwrap_or_else(PoisonError::into_inner);
        if moved.elapsed() > PATIENCE {
            reveal.call_once(|| moved.set_draw_target(ProgressDrawTarget::stderr()));
        }
        moved.set_position((job.advance(fraction) * STEPS as f64) as u64);
    };
    Some((bar, Arc::new(advance)))
}

#[test]
fn passes_join_into_one_job_that_never_goes_back() {
    let mut job = Passes { expected: 2.0, finished: 0.0, current: 0.0 };
    let shares = [0.2, 0.6, 0.5, 1.0].repeat(4).into_iter().map(|fraction| job.advance(fraction));
    let shares: Vec<f64> = shares.collect();
    assert!(shares.is_sorted() && shares[15] < 1.0 && shares[15] > shares[11], "{shares:?}");
    assert_eq!([shares[3], shares[7]], [WHEN_EXPECTED / 2.0, WHEN_EXPECTED]);
}
