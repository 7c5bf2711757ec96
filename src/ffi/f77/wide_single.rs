//! The subroutines for `REAL` and `INTEGER*8`, which fortran/adapters leads to.

use crate::ffi::c::single as c;

type Float = f32;
type Integer = i64;

macro_rules! symbol {
    ($name:ident) => {
        concat!("glesp_i8_", stringify!($name))
    };
}

#[path = "typed/mod.rs"]
mod typed;
