//! The grids and plans of recent calls, since Fortran 77 callers hold no handles.

use super::{colatitudes, sizes};
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::plan::{glesp_plan, signs_of};
use crate::ffi::pointers::count;
use crate::ffi::recent::{Cache, Entry};
use crate::{Error, Grid, Plan, PlanOptions, Real, Result, memory};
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
        let value = match colatitudes::read(x).filter(|_| x.len() > nphi.len()) {
            Some((theta, optional)) => glesp_grid::from_colatitudes(theta, nphi, optional)?,
            None => glesp_grid::from_rings(x, nphi)?,
        };
        sizes::pixels(&value.0)?;
        let key = GivenRings {
            x: memory::collect(x_bytes.iter().copied(), "the rings")?,
            nphi: memory::collect(nphi.iter().copied(), "the rings")?,
        };
        Ok(Entry { key, bytes: size_of_val(value.0.rings()), value: Arc::new(value) })
    };
    GRIDS.get(|entry| entry.key.nphi == nphi && entry.key.x == x_bytes, make)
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
        let engine = tuned_if_asked(engine.with_signs(signs))?;
        let bytes = if engine.table_bytes() > 0 { 0 } else { engine.memory_bytes() };
        Ok(Entry { key: cutoff, bytes, value: Arc::new(glesp_plan { engine }) })
    };
    let fits = |plan: &glesp_plan| {
        plan.engine.lmax() == lmax && plan.engine.signs() == signs && plan.engine.grid() == grid
    };
    PLANS.get(|entry| entry.key == cutoff && fits(&entry.value), make)
}

/// `GLESP_TUNE_MB` is the budget of all kept plans together, so a new one gets what is left of it.
fn tuned_if_asked(plan: Plan) -> Result<Plan> {
    let text = std::env::var_os("GLESP_TUNE_MB").unwrap_or_default();
    let text = text.to_string_lossy();
    if text.trim().is_empty() {
        return Ok(plan);
    }
    let Some(megabytes) = text.trim().parse().ok().filter(|n| (0.0..f64::INFINITY).contains(n))
    else {
        let message = format!("GLESP_TUNE_MB is '{text}', but must be a number of megabytes");
        return Err(Error::argument(message));
    };
    let taken = PLANS.entries().iter().map(|entry| entry.value.engine.table_bytes()).sum();
    match ((megabytes * 1e6) as usize).saturating_sub(taken) {
        0 => Ok(plan),
        left => plan.tune(left),
    }
}

/// Drops all that is kept. Calls under way keep what they use until they end.
pub(super) fn clear() {
    let _dropped_unlocked =
        (std::mem::take(&mut *PLANS.entries()), std::mem::take(&mut *GRIDS.entries()));
}
