//! The programs in ctests/ that call the operations on pixels.

use crate::common::callers::Program;
use crate::common::fortran::Module;

#[test]
fn c() {
    Program::c("pixels.c").passes();
    Program::c("topology.c").passes();
}

#[test]
fn fortran_77_with_gfortran() {
    Program::fortran(&["pixels77.f"], &[]).iter().for_each(Program::passes);
}

#[test]
fn the_fortran_module() {
    let Some(module) = Module::checked() else { return };
    module.program(&["checks.f90", "pixels_module.f90"]).passes();
    module.program(&["checks.f90", "topology.f90"]).passes();
}
