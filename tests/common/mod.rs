//! What several test programs need.
#![allow(dead_code)]

pub mod program;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Skips the running test for want of something that CI installs, and so must have.
pub fn skip(reason: &str) {
    assert!(std::env::var_os("GLESP_TEST_NO_SKIP").is_none(), "cannot skip: {reason}");
    say_skipped(reason);
}

/// Says that the running test is skipped, past the harness's capture.
pub fn say_skipped(reason: &str) {
    let thread = std::thread::current();
    let _ = writeln!(std::io::stderr(), "SKIPPED {}: {reason}", thread.name().unwrap_or("a test"));
}

/// A real file, or `None` after saying that the test is skipped.
pub fn data(name: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("GLESP_TEST_DATA").unwrap_or("../shared/data".into());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let path = folder.join(name);
    if !path.exists() {
        // The folder is not part of the project, so CI may lack it too.
        let report = if folder.exists() { skip } else { say_skipped };
        report(&format!("{name} is not in GLESP_TEST_DATA"));
        return None;
    }
    Some(path)
}

/// A Python with numpy, ducc0, healpy, astropy and mpmath, or `None` after saying that the test is
/// skipped.
pub fn python() -> Option<Command> {
    let Some(program) = std::env::var_os("GLESP_TEST_PYTHON") else {
        skip("GLESP_TEST_PYTHON is not set; `make test` sets it");
        return None;
    };
    Some(Command::new(program))
}

/// Each Julia of `GLESP_TEST_JULIA`, the newest first, with a depot of the tests' own. Empty after
/// saying that the test is skipped.
pub fn julias() -> Vec<Command> {
    let paths = std::env::var_os("GLESP_TEST_JULIA").unwrap_or_default();
    let paths: Vec<PathBuf> = std::env::split_paths(&paths).filter(|path| path.is_file()).collect();
    if paths.is_empty() {
        skip("GLESP_TEST_JULIA names no julia; `make test` sets it if micromamba is installed");
    }
    let depot = Path::new(env!("CARGO_TARGET_TMPDIR")).join("julia-depot");
    let command = |path| {
        let mut julia = Command::new(path);
        julia.arg("--startup-file=no").env("JULIA_DEPOT_PATH", format!("{}:", depot.display()));
        julia
    };
    paths.into_iter().map(command).collect()
}
