//! The two promises: a program written against a release keeps working, and a file that a release
//! wrote opens whole.

#[path = "../common/mod.rs"]
mod common;
#[path = "../ffi/program.rs"]
mod program;

mod files;
mod programs;
mod release;
