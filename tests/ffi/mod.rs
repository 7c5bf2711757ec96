//! The interfaces for C, Fortran and Python, through real programs.

mod c;
mod every_call;
mod fortran77;
mod host;
mod manual;
mod module;
mod python;
mod report;
