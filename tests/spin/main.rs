//! Any spin, gradients and adjoints, against ducc0, closed forms and their defining properties.

#[path = "../common/mod.rs"]
mod common;
#[path = "../ffi/program.rs"]
mod program;
#[path = "../transform/support.rs"]
#[allow(dead_code)]
mod support;

mod adjoints;
mod pairs;
mod refusals;
mod values;

#[test]
fn from_c() {
    program::Program::c("spin.c").passes();
}
