//! libglesp_sharp: the binary interface of libsharp, on glesp's engine. See docs/libsharp.md.
//!
//! # Safety
//! The interface has no lengths of arrays and no error codes. Each entry point is sound if its
//! pointers lead to as many values as its counts, its geometry and its layout say, and if its handles
//! came from this library. It checks what can be checked, and otherwise ends the program.

#![allow(clippy::missing_safety_doc, reason = "all entry points have the contract above")]

mod execute;
mod geometry;
mod grids;
mod host;
mod layout;
mod plans;
