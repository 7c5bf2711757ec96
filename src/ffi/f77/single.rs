//! The subroutines for `REAL` and `INTEGER`.

use crate::ffi::c::single as c;

type Float = f32;
type Integer = i32;

macro_rules! symbol {
    ($name:ident) => {
        concat!(stringify!($name), "_")
    };
}

#[path = "typed/mod.rs"]
mod typed;
