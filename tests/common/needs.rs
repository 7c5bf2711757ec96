//! The files and programs that a test may lack. Each function here that gives `None` has said that
//! the running test is skipped, and scripts/tally.sh counts it so.

use super::{root, test_name};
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
    // In one write, so that the harness's own output cannot split it.
    let line = format!("SKIPPED {}: {reason}\n", test_name());
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

/// A real file.
pub fn data(name: &str) -> Option<PathBuf> {
    let folder =
        root("").join(std::env::var_os("GLESP_TEST_DATA").unwrap_or("../shared/data".into()));
    if !folder.exists() {
        // The folder is not part of the project, so CI may lack it too.
        say_skipped("there is no folder of real files; GLESP_TEST_DATA names one");
        return None;
    }
    present(folder.join(name), &format!("{name} is not in GLESP_TEST_DATA"))
}

fn present(path: PathBuf, reason: &str) -> Option<PathBuf> {
    if !path.exists() {
        skip(reason);
        return None;
    }
    Some(path)
}

/// A program in the path.
pub fn tool(name: &str) -> Option<Command> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    if !std::env::split_paths(&path).any(|folder| folder.join(name).is_file()) {
        skip(&format!("{name} is not installed"));
        return None;
    }
    Some(Command::new(name))
}

/// The first path that a shell's pattern matches, for files that Debian's packages have.
pub fn system_files(pattern: &str) -> Option<PathBuf> {
    let listing = Command::new("sh").arg("-c").arg(format!("ls -d {pattern}")).output().unwrap();
    let first = String::from_utf8_lossy(&listing.stdout).lines().next().map(PathBuf::from);
    present(first.unwrap_or_default(), &format!("there is no {pattern}; see `make test-tools`"))
}

/// The folder in which `make` keeps what it installs.
pub fn build_folder() -> PathBuf {
    std::env::var_os("GLESP_TEST_BUILD").map_or_else(|| root("build"), PathBuf::from)
}

/// The path of a Python with the packages of scripts/requirements.txt.
pub fn python_path() -> Option<PathBuf> {
    if let Some(program) = std::env::var_os("GLESP_TEST_PYTHON") {
        return Some(program.into());
    }
    let reason = "there is no Python with ducc0, healpy and astropy; `make test-tools` makes one";
    let mark = present(build_folder().join("venv/tests"), reason)?;
    Some(mark.with_file_name("bin/python"))
}

/// That Python.
pub fn python() -> Option<Command> {
    python_path().map(Command::new)
}

/// The folder of an environment of conda-forge that scripts/wider.mk installs.
pub fn conda(name: &str) -> Option<PathBuf> {
    let reason =
        format!("conda-forge's {name} is missing; install micromamba, for `make test-all`");
    present(build_folder().join("conda").join(name), &reason)
}

/// The folder of the release build.
pub fn release_folder() -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("release");
    let reason = "there is no release build; `make test-all` makes it";
    present(folder.join("libglesp.so"), reason).map(|_| folder)
}

/// Each Julia to test with, the newest first, with a depot of the tests' own.
pub fn julias() -> Vec<Command> {
    let installed = |name| Some(conda(name)?.join("bin/julia"));
    let paths: Vec<PathBuf> = match std::env::var_os("GLESP_TEST_JULIA") {
        Some(paths) => std::env::split_paths(&paths).collect(),
        None => ["julia", "julia-oldest"].into_iter().filter_map(installed).collect(),
    };
    let depot = Path::new(env!("CARGO_TARGET_TMPDIR")).join("julia-depot");
    let command = |path| {
        let mut julia = Command::new(path);
        julia.arg("--startup-file=no").env("JULIA_DEPOT_PATH", format!("{}:", depot.display()));
        julia
    };
    paths.into_iter().map(command).collect()
}
