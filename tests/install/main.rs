//! The library as users get it: installed, linked, packaged, and called from IDL, Julia and Python.
//! `make test-install` runs the tests that are ignored here.

#[path = "../common/mod.rs"]
mod common;
#[path = "../ffi/program.rs"]
mod program;

mod declarations;
mod distribution;
mod examples;
mod idl;
mod julia;
mod layout;
mod linking;
mod old_systems;
mod prefix;
mod python;
mod recipes;
mod symbols;
