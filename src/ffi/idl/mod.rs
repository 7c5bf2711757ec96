//! The entry points behind bindings/idl. `calls` is generated, and has one for each C call. Those
//! of `sky` and `files` take rings in place of handles, and share the Fortran 77 cache of plans.
//!
//! An array of maps or coefficients holds its fields one after another, and its length tells which:
//! one is T, two are the polarization pair, and three are all.
//!
//! # Safety
//! An entry point trusts the caller's table of types and lengths, and after that has only slices.
//! The C calls get the starts of those with their true lengths, so the bodies have no `unsafe`
//! blocks of their own.
#![allow(unsafe_op_in_unsafe_fn)]

#[macro_use]
mod calling;

mod arrays;
mod calls;
mod checked;
mod files;
mod handles;
mod library;
mod sky;
