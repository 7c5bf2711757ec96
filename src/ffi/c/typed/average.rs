//! Maps on another grid by averaging.

use super::{Float, MAP_NAMES};
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{count, handle};
use crate::ops::pixel::average::average_into;
use crate::threads::Threads;

/// Puts maps on any other grid by averaging. Each new pixel gets the mean of the
/// old ones, weighted by the area that they share with it, so sources keep their flux. Missing
/// pixels are left out, unless they cover more than half of the new one: then that is missing too.
///
/// - new_t, new_q, new_u (out): The new maps of T, Q and U.
///
/// For: everyone, under maps.
/// Fortran 77: GLAVER
#[unsafe(export_name = symbol!(glesp_average))]
pub unsafe extern "C" fn glesp_average(
    grid: *const glesp_grid,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    npix: i64,
    nthreads: i32,
    new_grid: *const glesp_grid,
    new_t: *mut Float,
    new_q: *mut Float,
    new_u: *mut Float,
    new_npix: i64,
) -> i32 {
    guard(|arguments| {
        let (from, to) = (handle("grid", grid)?, handle("new_grid", new_grid)?);
        let maps = arguments.inputs(MAP_NAMES, [t, q, u], from.map_length(npix)?)?;
        let new_npix = to.new_map_length(new_npix)?;
        let results =
            arguments.outputs(["new_t", "new_q", "new_u"], [new_t, new_q, new_u], new_npix)?;
        average_into(&from.0, maps, &to.0, results, &Threads::new(count("nthreads", nthreads)?))
    })
}
