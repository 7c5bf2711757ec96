//! Tuned plans.

use super::plan::glesp_plan;
use crate::ffi::guard::{guard_creation, property};
use crate::ffi::pointers::handle;
use crate::{Error, Result};

/// Makes a second plan that gives the same results to rounding, sooner, from tables. Where tables
/// do not pay or do not fit, it keeps the direct sums, as it does in a plan with a cutoff. Making
/// the tables takes as long as some tens of transforms.
///
/// - plan: The first plan. It is unchanged, and the second does not need it.
/// - max_bytes (default 0): The most memory that the tables may take. 0 means an eighth of the
///   memory that the process may use.
/// - out: The new plan, or NULL on failure.
///
/// For: everyone, under transforms.
/// Fortran 77: see GLESP_TUNE_MB
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_tune(
    plan: *const glesp_plan,
    max_bytes: i64,
    out: *mut *mut glesp_plan,
) -> i32 {
    guard_creation(out, |_| tuned(handle("plan", plan)?, max_bytes, false))
}

/// As glesp_plan_tune, with tables for maps and coefficients in single precision. The new plan's
/// transforms of those are faster still, and have a relative rms error of at most 1e-6. Its
/// transforms in double precision stay exact to rounding, at the speed of a plain plan.
///
/// - plan: The first plan. It is unchanged, and the second does not need it.
/// - max_bytes (default 0): The most memory that the tables may take. 0 means an eighth of the
///   memory that the process may use.
/// - out: The new plan, or NULL on failure.
///
/// For: everyone, under transforms.
/// Fortran 77: see GLESP_TUNE_SINGLE
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_tune_single(
    plan: *const glesp_plan,
    max_bytes: i64,
    out: *mut *mut glesp_plan,
) -> i32 {
    guard_creation(out, |_| tuned(handle("plan", plan)?, max_bytes, true))
}

fn tuned(plan: &glesp_plan, max_bytes: i64, is_single: bool) -> Result<glesp_plan> {
    if max_bytes < 0 {
        return Err(Error::argument(format!("max_bytes is {max_bytes}, but must not be negative")));
    }
    let budget = usize::try_from(max_bytes).unwrap_or(usize::MAX);
    Ok(glesp_plan { engine: plan.engine.tune_for(budget, is_single)? })
}

/// The size of a tuned plan's tables, which is never above the max_bytes of glesp_plan_tune.
///
/// Returns: That size in bytes, 0 for a plan without tables, or -1 if plan is NULL.
/// For: everyone, under transforms.
/// Fortran 77: see GLESP_TUNE_MB
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_plan_bytes(plan: *const glesp_plan) -> i64 {
    property("plan", plan, |plan| plan.engine.table_bytes() as i64)
}
