//! Maps from one grid to another.

use super::{Float, MAP_NAMES};
use crate::ffi::c::constants::analysis_method;
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{count, handle};
use crate::ops::harmonic::regrid::{regrid, shared_lmax};
use crate::{Analysis, Map, PlanOptions, memory};

/// Puts maps on any other grid through their coefficients.
///
/// - lmax (default -1): The highest multipole to keep. -1 is the largest that the first grid
///   determines well and the second can hold.
/// - new_t, new_q, new_u (out): The new maps of T, Q and U.
///
/// For: everyone, under maps.
/// Fortran 77: GLREGR(nf, grid, t, q, u, lmax, niter, new_grid, new_t, new_q, new_u)
/// Fortran 77: CMAP(nf, healpix(grid), t, q, u, lmax, niter, new_grid, new_t, new_q, new_u)
/// Fortran 77: F2MAP(nf, grid, t, q, u, lmax, niter, healpix(new_grid), new_t, new_q, new_u)
/// Fortran: glesp_regrid(grid, t, new_grid, new_t, q, u, new_q, new_u, lmax, niter, nthreads)
#[unsafe(export_name = symbol!(glesp_regrid))]
pub unsafe extern "C" fn glesp_regrid(
    grid: *const glesp_grid,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    npix: i64,
    lmax: i32,
    niter: i32,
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
        let lmax = if lmax == -1 { shared_lmax(&from.0, &to.0) } else { count("lmax", lmax)? };
        let analysis = Analysis { method: analysis_method(niter)?, nyquist: None };
        let options = PlanOptions { threads: count("nthreads", nthreads)?, ..Default::default() };
        let copy =
            |map: &[Float]| Map::new(&from.0, memory::collect(map.iter().copied(), "a map")?);
        let (moved, _) = regrid::<_, Float>(maps.try_map(copy)?, &to.0, lmax, analysis, options)?;
        results.into_iter().zip(moved).for_each(|(array, map)| array.copy_from_slice(map.values()));
        Ok(())
    })
}
