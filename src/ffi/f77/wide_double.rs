//! The subroutines for `DOUBLE PRECISION` and `INTEGER*8`, which fortran/adapters leads to.

use crate::ffi::c::double as c;

type Float = f64;
type Integer = i64;

macro_rules! symbol {
    ($name:ident) => {
        concat!("glesp_i8_d", stringify!($name))
    };
}

#[path = "typed/mod.rs"]
mod typed;
