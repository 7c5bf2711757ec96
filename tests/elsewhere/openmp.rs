//! LLVM's OpenMP runtime, which starts at the first question and then binds whoever asks.
#![cfg(target_os = "linux")]

use crate::common::callers::{Program, library_folder, passes};
use crate::common::conda;

#[test]
fn a_call_neither_starts_llvms_runtime_nor_loses_the_cpus_that_it_has_taken() {
    let Some(folder) = conda("llvm-openmp") else { return };
    let program = Program::c_with("host/default_threads.c", &["-fopenmp"]);
    let cpus = std::thread::available_parallelism().unwrap().to_string();
    // It has the entry points of GCC's runtime, and takes its place under that name.
    std::os::unix::fs::symlink(folder.join("lib/libomp.so"), program.file("libgomp.so.1")).unwrap();
    let path = std::env::join_paths([program.file(""), library_folder()]).unwrap();
    for arguments in [&[&*cpus][..], &[&cpus, "asked"]] {
        let mut command = program.command(&[]);
        command.env("LD_LIBRARY_PATH", &path);
        command.env_remove("GLESP_NUM_THREADS").env_remove("OMP_NUM_THREADS");
        passes(command.env("OMP_PROC_BIND", "true").env("OMP_PLACES", "threads").args(arguments));
    }
}
