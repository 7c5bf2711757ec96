//! The callers of the Fortran module.

use crate::program::Program;

#[test]
fn single_precision_with_every_run_time_check() {
    let Some(program) = Program::with_module("module.f90", &["-fcheck=all,no-array-temps"]) else {
        return;
    };
    program.passes();
    program.passes_valgrind();
}

#[test]
fn wide_reals_and_integers_optimized() {
    let flags = ["-O2", "-fdefault-real-8", "-fdefault-integer-8"];
    let Some(program) = Program::with_module("module.f90", &flags) else { return };
    program.passes();
}
