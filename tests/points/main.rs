//! Values at any directions, and lensing.

#[path = "../common/mod.rs"]
mod common;
#[path = "../ffi/program.rs"]
mod program;

mod arguments;
mod exact_sampling;
mod lensing;
mod support;
mod tools;
mod values;

#[test]
fn a_c_program_gets_the_same() {
    program::Program::c("points.c").passes();
}
