//! The grids and plans of recent calls, since Fortran 77 callers hold no handles.

use super::{marks, sizes};
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::plan::{glesp_plan, signs_of};
use crate::ffi::pointers::count;
use crate::ffi::recent::{Cache, Entry};
use crate::{Error, Grid, HealpixOrder, Plan, PlanOptions, Real, Result, memory};
use std::sync::Arc;

static GRIDS: Cache<GivenRings, glesp_grid> = Cache::new();
/// The key is the cut-off; a plan tells the rest.
static PLANS: Cache<f64, glesp_plan> = Cache::new();

/// `X` and `NPHI` as the caller gave them. Comparing bytes makes a hit cost two `memcmp`.
struct GivenRings {
    x: Vec<u8>,
    nphi: Vec<i32>,
}

/// The grid of these rings.
pub(in crate::ffi) fn grid<R: Real>(x: &[R], nphi: &[i32]) -> Result<Arc<glesp_grid>> {
    let x_bytes: &[u8] = bytemuck::cast_slice(x);
    let make = || {
        let colatitudes = marks::read(x).filter(|_| x.len() > nphi.len());
        let value = match (marks::healpix_order(x[0]), colatitudes) {
            (Some(order), _) => healpix(order, nphi)?,
            (_, Some((theta, optional))) => glesp_grid::from_colatitudes(theta, nphi, optional)?,
            _ => glesp_grid::from_rings(x, nphi)?,
        };
        sizes::pixels(&value.0)?;
        let key = GivenRings {
            x: memory::collect(x_bytes.iter().copied(), "the rings")?,
            nphi: memory::collect(nphi.iter().copied(), "the rings")?,
        };
        Ok(Entry::new(key, size_of_val(value.0.rings()), value))
    };
    GRIDS.get(|entry| entry.key.nphi == nphi && entry.key.x == x_bytes, make)
}

fn healpix(order: HealpixOrder, nphi: &[i32]) -> Result<glesp_grid> {
    let grid = Grid::healpix(nphi.len() / 4 + 1, order)?;
    if grid.rings().iter().map(|ring| ring.count as i32).ne(nphi.iter().copied()) {
        return Err(Error::argument(
            "x is from HPXGRD, but nx and nphi are not those that it gave",
        ));
    }
    Ok(glesp_grid(grid))
}

/// The plan for a grid and `lmax`, with a `GLESP_CONVENTION_*` and a cut-off.
pub(in crate::ffi) fn plan(
    grid: &Grid,
    lmax: i32,
    convention: i32,
    cutoff: f64,
) -> Result<Arc<glesp_plan>> {
    sizes::coefficients(lmax)?;
    let (lmax, signs) = (count("lmax", lmax)?, signs_of(convention)?);
    let make = || {
        let engine = Plan::with_options(grid, lmax, PlanOptions { cutoff, ..Default::default() })?;
        PLANS.entry_of(cutoff, engine.with_signs(signs), |engine| glesp_plan { engine })
    };
    let fits = |plan: &glesp_plan| {
        plan.engine.lmax() == lmax && plan.engine.signs() == signs && plan.engine.grid() == grid
    };
    PLANS.get(|entry| entry.key == cutoff && fits(&entry.value), make)
}

/// Drops all that is kept. Calls under way keep what they use until they end.
pub(super) fn clear() {
    let _dropped_unlocked =
        (std::mem::take(&mut *PLANS.entries()), std::mem::take(&mut *GRIDS.entries()));
}
