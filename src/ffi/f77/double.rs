//! The subroutines for `DOUBLE PRECISION` and `INTEGER`.

use crate::ffi::c::double as c;

type Float = f64;
type Integer = i32;

macro_rules! symbol {
    ($name:ident) => {
        concat!("d", stringify!($name), "_")
    };
}

#[path = "typed/mod.rs"]
mod typed;
