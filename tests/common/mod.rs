//! What several test programs need.
#![allow(dead_code)]

pub mod callers;
pub mod compare;
pub mod fortran;
pub mod lengths;
mod needs;
pub mod program;

pub use needs::*;

use glesp::{Grid, GridKind, Order, Plan};
use program::Outcome;
use std::fs::{self, File};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::path::{Path, PathBuf};
use std::process::Command;

/// A path in the project.
pub fn root(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A folder that `fill` fills once for each `key`. All tests, and later runs, share it.
pub fn kept(name: &str, key: impl Hash, fill: impl FnOnce(&Path)) -> PathBuf {
    let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(key);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{hash:x}"));
    fs::create_dir_all(&folder).unwrap();
    let lock = File::create(folder.join("lock")).unwrap();
    lock.lock().unwrap();
    if !folder.join("done").exists() {
        fill(&folder);
        fs::write(folder.join("done"), "").unwrap();
    }
    folder
}

/// The full name of the running test.
pub fn test_name() -> String {
    std::thread::current().name().expect("this is a test's own thread").to_owned()
}

/// Runs this program's tests whose names start with `vector_` again, on each other instruction set
/// of the CPU. `witness` names one of them, which shows that they were found.
pub fn rerun_on_slower_instruction_sets(witness: &str) {
    let grid = Grid::gauss(GridKind::N, 3, 6, 0).unwrap();
    let best = Plan::new(&grid, 1, Order::Glesp, 1).unwrap().instruction_set();
    let sets = ["avx512", if best == "neon" { best } else { "avx2" }, "portable"];
    for set in sets.into_iter().skip_while(|&set| set != best).skip(1) {
        let mut tests = Command::new(std::env::current_exe().unwrap());
        let outcome = Outcome::of(tests.arg("::vector_").env("GLESP_SIMD", set)).succeeded();
        assert!(outcome.stdout.contains(&format!("{witness} ... ok")), "{set}: {outcome:?}");
    }
}
