//! The foreign interfaces: argument checks and conversion, no mathematics.
//!
//! The C calls and their doc comments describe the library to the generators in `xtask`, which
//! write glesp.h and the other interfaces from them. The calls in `c/typed` take arrays of `Float`.
//! That folder is compiled twice: by `double`, and by `single`, which adds `_f32` to each symbol.
//!
//! # Safety
//! Every entry point runs inside [`guard::guard`], and does one unsafe thing: it hands the caller's
//! pointers, with the lengths that the header states, to [`pointers`]. That is sound if the caller
//! keeps to the header, so the bodies have no `unsafe` blocks of their own.

// With the entry points, the unit tests would compile the whole library a second time.
#[cfg(not(test))]
#[allow(unsafe_op_in_unsafe_fn, non_camel_case_types, clippy::duplicate_mod)]
mod c;
#[cfg(not(test))]
mod convention;
#[cfg(not(test))]
mod f77;
mod float_environment;
mod guard;
#[cfg(not(test))]
mod idl;
pub mod layers;
mod pointers;
mod recent;
mod report;
#[cfg(not(test))]
#[allow(unsafe_op_in_unsafe_fn, non_camel_case_types)]
mod solver;
mod subroutine;
