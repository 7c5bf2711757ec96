//! The Fortran 77 callers, with gfortran, in both precisions.

use crate::common::callers::{Program, passes};
use crate::common::fortran::{CALLERS, each_caller};

#[test]
fn gfortran() {
    each_caller(|sources, wide| {
        let width = if wide { "-fdefault-real-8" } else { "-O1" };
        let Some(program) = Program::fortran(sources, &["-fimplicit-none", width]) else { return };
        program.passes();
        passes(program.command(&[]).env("GLESP_EB_SIGN", "appendix"));
    });
}

#[test]
fn clean_under_valgrind() {
    for source in CALLERS {
        let Some(program) = Program::fortran(&[source, "checks.f"], &[]) else { return };
        program.passes_valgrind();
    }
}

#[test]
fn openmp_threads() {
    let Some(program) = Program::fortran(&["openmp.f", "checks.f"], &["-fopenmp"]) else { return };
    passes(program.command(&[]).env("OMP_WAIT_POLICY", "passive"));
}

#[test]
fn a_caller_that_traps() {
    let flags = ["-ffpe-trap=invalid,zero,overflow,underflow"];
    let Some(program) = Program::fortran(&["traps.f", "checks.f"], &flags) else { return };
    program.passes();
}
