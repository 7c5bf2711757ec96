//! The C and Fortran interfaces, through the real programs in ctests/.

#[path = "../common/mod.rs"]
mod common;
mod program;

mod c;
mod every_call;
mod flags;
mod fortran77;
mod host;
mod manual;
mod module;
