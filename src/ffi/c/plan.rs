//! Plans.

use super::constants::{
    GLESP_CONVENTION_APPENDIX, GLESP_CONVENTION_ENVIRONMENT, GLESP_CONVENTION_GC,
    GLESP_CONVENTION_IAU, GLESP_CONVENTION_STANDARD, GLESP_ORDER_GLESP, GLESP_ORDER_HEALPIX,
    coefficient_order,
};
use super::convert::alm_length;
use super::grid::glesp_grid;
use crate::ffi::guard::{guard_always, guard_creation, property};
use crate::ffi::pointers::{self, count, destroy, handle};
use crate::limits::{MAX_LMAX, check_range};
use crate::ops::harmonic::coefficients::Layout;
use crate::sky::coefficient_count;
use crate::sky::conventions::{EbSign, Normalization, Signs};
use crate::{Order, Plan, PlanOptions, Result};
use std::ffi::c_char;

/// Transforms between one grid and the coefficients up to one lmax.
pub struct glesp_plan {
    pub(in crate::ffi) engine: Plan,
}

/// What a sum of `GLESP_CONVENTION_*` stands for.
pub(in crate::ffi) fn signs_of(flags: i32) -> Result<Signs> {
    check_range("convention", count("convention", flags)?, 0, 15)?;
    let has = |flag| flags & flag != 0;
    let mut signs = Signs { is_iau: has(GLESP_CONVENTION_IAU), ..Signs::default() };
    if has(GLESP_CONVENTION_APPENDIX) {
        signs.coefficients.sign = EbSign::Appendix;
    } else if has(GLESP_CONVENTION_ENVIRONMENT) {
        signs.coefficients.sign = EbSign::from_environment()?;
    }
    if has(GLESP_CONVENTION_GC) {
        signs.coefficients.normalization = Normalization::GC;
    }
    // Callers that name a convention are promised spin calls without it.
    signs.spares_spin_calls = signs != Signs::default() && flags != GLESP_CONVENTION_ENVIRONMENT;
    Ok(signs)
}

impl glesp_plan {
    /// The length of one field's coefficients, which the caller states as `nalm`.
    pub(in crate::ffi) fn alm_length(&self, nalm: i64) -> Result<usize> {
        alm_length(self.engine.lmax(), nalm)
    }

    /// The layout of `nalm` coefficients to be summed, which may end at another lmax than the plan's.
    /// One number alone is more likely a mistake than a sky.
    pub(in crate::ffi) fn source_layout(&self, nalm: i64) -> Result<(Layout, usize)> {
        let length = usize::try_from(nalm).unwrap_or(0);
        let lmax = (2 * length).isqrt().saturating_sub(1);
        if !(1..=MAX_LMAX).contains(&lmax) || coefficient_count(lmax) != length {
            let own = Layout::new(self.engine.lmax(), self.engine.order())?;
            return self.alm_length(nalm).map(|length| (own, length));
        }
        Ok((Layout::new(lmax, self.engine.order())?, length))
    }

    /// The length of a map, which the caller states as `npix`.
    pub(in crate::ffi) fn map_length(&self, npix: i64) -> Result<usize> {
        pointers::length("npix", npix, "the plan's grid", self.engine.grid().npix())
    }
}

/// Makes a plan as glesp_plan_new_with does, with the standard convention and no cutoff.
///
/// - grid: The grid of the maps. The plan keeps a copy.
/// - out: The new plan, or NULL on failure.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: see the arguments LMAX, NX, X and NPHI, which stand for a plan
/// Fortran: see glesp_plan_new, as shown for glesp_plan_new_with
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_new(
    grid: *const glesp_grid,
    lmax: i32,
    order: i32,
    nthreads: i32,
    out: *mut *mut glesp_plan,
) -> i32 {
    glesp_plan_new_with(grid, lmax, order, nthreads, GLESP_CONVENTION_STANDARD, 0.0, out)
}

/// Makes a plan for the transforms between one grid and the coefficients up to one lmax.
///
/// - grid: The grid of the maps. The plan keeps a copy.
/// - convention (sum of GLESP_CONVENTION_*, default GLESP_CONVENTION_STANDARD): The signs and the
///   normalization of the plan's inputs and outputs.
/// - cutoff (default 0): The paper's epsilon. A sum over l may leave out its first terms while the
///   Legendre function is below it; 0 leaves out only what is below rounding.
/// - out: The new plan, or NULL on failure.
///
/// For: everyone, under transforms.
/// Fortran 77: see the arguments CONVENTION and CUTOFF of GLTOMP and GLTOAL
/// Fortran: glesp_plan_new(out, grid, lmax, order, nthreads, convention, cutoff)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_new_with(
    grid: *const glesp_grid,
    lmax: i32,
    order: i32,
    nthreads: i32,
    convention: i32,
    cutoff: f64,
    out: *mut *mut glesp_plan,
) -> i32 {
    let make = || {
        let (grid, lmax) = (&handle("grid", grid)?.0, count("lmax", lmax)?);
        let (order, threads) = (coefficient_order(order)?, count("nthreads", nthreads)?);
        let signs = signs_of(convention)?;
        let options = PlanOptions { order, threads, cutoff, ..Default::default() };
        Ok(glesp_plan { engine: Plan::with_options(grid, lmax, options)?.with_signs(signs) })
    };
    guard_creation(out, |_| make())
}

/// The highest multipole of a plan.
///
/// Returns: That multipole, or -1 if plan is NULL.
/// For: everyone, under transforms.
/// Fortran 77: see the argument LMAX
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_lmax(plan: *const glesp_plan) -> i32 {
    property("plan", plan, |plan| plan.engine.lmax() as i32)
}

/// The number of coefficients of one field, up to a plan's lmax.
///
/// Returns: That number, or -1 if plan is NULL.
/// For: everyone, under transforms.
/// Fortran 77: see the argument LMAX
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_nalm(plan: *const glesp_plan) -> i64 {
    property("plan", plan, |plan| coefficient_count(plan.engine.lmax()) as i64)
}

/// The number of pixels in a map on a plan's grid.
///
/// Returns: That number, or -1 if plan is NULL.
/// For: everyone, under transforms.
/// Fortran 77: see GLGRID
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_npix(plan: *const glesp_plan) -> i64 {
    property("plan", plan, |plan| plan.engine.grid().npix() as i64)
}

/// The number of rings of a plan's grid.
///
/// Returns: That number, or -1 if plan is NULL.
/// For: everyone, under transforms.
/// Fortran 77: see the argument NX
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_nx(plan: *const glesp_plan) -> i32 {
    property("plan", plan, |plan| plan.engine.grid().nx() as i32)
}

/// The order of a plan's coefficients.
///
/// Returns: A GLESP_ORDER_*, or -1 if plan is NULL.
/// For: everyone, under transforms.
/// Fortran 77: see GLCOPY, since the transforms take GLESP order
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_order(plan: *const glesp_plan) -> i32 {
    property("plan", plan, |plan| match plan.engine.order() {
        Order::Glesp => GLESP_ORDER_GLESP,
        Order::Healpix => GLESP_ORDER_HEALPIX,
    })
}

/// The vector code that a plan runs.
///
/// Returns: "avx512", "avx2", "neon" or "portable", and "" if plan is NULL.
/// For: everyone, under transforms.
/// Fortran 77: GLSIMD
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_instruction_set(plan: *const glesp_plan) -> *const c_char {
    let mut name = c"";
    guard_always(|_| handle("plan", plan).map(|plan| name = plan.engine.instruction_set_for_c()));
    name.as_ptr()
}

/// The methods that a plan's transforms take, stage by stage. The words are for people,
/// and may change in any release.
///
/// Returns: That text, which lasts as long as the plan, and "" if plan is NULL.
/// For: everyone, under transforms.
/// Fortran 77: GLROUT
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_route(plan: *const glesp_plan) -> *const c_char {
    let mut text = c"".as_ptr();
    guard_always(|_| handle("plan", plan).map(|plan| text = plan.engine.route_for_c().as_ptr()));
    text
}

/// Frees a plan and ends its threads.
///
/// - plan: The plan. NULL is ignored.
///
/// For: C and Fortran.
/// Fortran 77: see GLFREE
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_free(plan: *mut glesp_plan) {
    guard_always(|_| destroy(plan));
}
