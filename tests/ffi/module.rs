//! The callers of the Fortran module.

use crate::common::callers::{Program, passes};
use crate::common::fortran::Module;
use crate::common::lengths;
use std::process::Command;

#[test]
fn single_precision_with_every_run_time_check() {
    let Some(module) = Module::checked() else { return };
    let program = module.program(&["checks.f90", "module.f90"]);
    program.passes();
    program.passes_valgrind();
}

#[test]
fn each_array_of_each_call_is_refused_if_short() {
    let Some(module) = Module::checked() else { return };
    let mut compiler = Command::new("gfortran");
    compiler
        .args(["-ffree-line-length-none", "-I"])
        .arg(module.folder())
        .arg(module.folder().join("glesp.o"));
    let (program, folder) =
        (Program::build(compiler, &["../tests/lengths/driver.f90"], &[]), lengths::folder());
    passes(program.command(&[]).current_dir(folder.root()));
}

#[test]
fn as_its_users_write_it() {
    let Some(module) = Module::checked() else { return };
    module.program(&["checks.f90", "habits.f90"]).passes();
}
