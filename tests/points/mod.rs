//! Values at any directions, and lensing.

mod arguments;
mod exact_sampling;
mod lensing;
mod support;
mod tools;
mod values;

#[test]
fn a_c_program_gets_the_same() {
    crate::common::callers::Program::c("points.c").passes();
}
