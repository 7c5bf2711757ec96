//! The callers of the Fortran module.

use crate::common::fortran::Module;

#[test]
fn single_precision_with_every_run_time_check() {
    let Some(module) = Module::checked() else { return };
    let program = module.program(&["checks.f90", "module.f90"]);
    program.passes();
    program.passes_valgrind();
}
