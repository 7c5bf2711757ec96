//! Masks, mode coupling, and the spectra of a cut sky.

mod apodize;
mod calls;
#[path = "../common/mod.rs"]
mod common;
mod coupling;
mod estimator;
mod multipoles;
mod namaster;
mod pixel_window;
#[path = "../ffi/program.rs"]
mod program;
mod refusals;
mod support;
mod tools;
