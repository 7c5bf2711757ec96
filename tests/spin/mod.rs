//! Any spin, gradients and adjoints, against ducc0, closed forms and their defining properties.

mod adjoints;
mod pairs;
mod refusals;
mod values;

#[test]
fn from_c() {
    crate::common::callers::Program::c("spin.c").passes();
}
