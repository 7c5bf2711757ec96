//! The subroutines that take numbers. `Float`, `Integer`, `c` and `symbol!` come from the parent.
//!
//! Most are generated. Those written by hand have a form of their own, and their comments go into
//! docs/reference.

mod files;
mod generated;
mod original;
mod pass;

use super::{Float, Integer, c};

/// An array to read.
type In = *const Float;
/// An array or a scalar to write.
type Out = *mut Float;
