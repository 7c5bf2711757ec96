//! The Fortran 77 subroutines. Each finds its grid or plan in a cache, and makes a C call.
//!
//! The subroutines in `typed` take `Float` and `Integer`. That folder is compiled four times, once
//! for each width of the two.
//!
//! # Safety
//! As in the C interface, an entry point only hands the caller's pointers on, with the lengths
//! that docs/reference states, so the bodies have no `unsafe` blocks of their own.
#![allow(unsafe_op_in_unsafe_fn, clippy::duplicate_mod)]
#![allow(clippy::useless_conversion, reason = "each type is the widest in some of the copies")]

#[macro_use]
mod calling;

pub(super) mod cache;
mod double;
mod library;
mod marks;
mod mismatch;
mod single;
mod sizes;
mod wide_double;
mod wide_single;
