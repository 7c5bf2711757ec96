//! scripts/tally.sh, whose last line is the verdict of `make test`.

use crate::common::program::Outcome;
use crate::common::root;
use std::process::Command;

/// The exit code and the last two lines, for a command that prints `output` and ends with `status`.
fn tally(output: &str, status: i32) -> (i32, String) {
    let mut script = Command::new("sh");
    script.arg(root("scripts/tally.sh"));
    script.args(["sh", "-c", &format!(r#"echo "$0"; exit {status}"#), output]);
    let outcome = Outcome::of(&mut script);
    let lines: Vec<_> = outcome.stdout.lines().collect();
    (outcome.code.unwrap(), lines[lines.len() - 2..].join("; "))
}

#[test]
fn a_skipped_test_counts_once_and_not_as_passed() {
    let run = "test a ... SKIPPED b::c: no gdl\nSKIPPED b::c: no gdl\n\
        test result: ok. 3 passed; 0 failed; 0 ignored\n";
    let verdict = "Skipped 2, since no gdl; 4 passed, 0 failed, 2 skipped";
    assert_eq!(tally(&run.repeat(2), 0), (0, verdict.into()));
}

#[test]
fn a_test_that_skips_a_part_and_then_fails_has_failed() {
    let run = "SKIPPED b: no gdl\n---- b stdout ----\n\
        test result: FAILED. 3 passed; 1 failed; 0 ignored";
    assert_eq!(tally(run, 101), (1, "FAILED: b; 3 passed, 1 failed, 0 skipped".into()));
}

#[test]
fn a_crash_and_a_run_of_no_test_are_failures() {
    for (run, status) in [("test result: ok. 3 passed; 0 failed; 0 ignored", 2), ("", 0)] {
        let (code, verdict) = tally(run, status);
        assert!(code == 1 && verdict.ends_with("1 failed, 0 skipped"), "{verdict}");
    }
}
