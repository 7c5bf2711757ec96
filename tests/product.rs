//! All that is built on the engine: operations, files, tools, and callers in C, Fortran and Python.

mod common;
mod cut_sky;
mod ffi;
mod files;
mod harmonic;
mod pictures;
mod pixels;
mod points;
mod rotation;
mod sharp;
mod tally;

#[test]
fn every_instruction_set_passes() {
    common::rerun_on_slower_instruction_sets("vector_the_adjoint_is_the_transpose");
}
