//! The solver of an exact analysis, for processes that share the coefficients.
//!
//! Its arguments are functions, so it is for C alone, and only the header is generated from it.

use super::c::plan::glesp_plan;
use super::guard::guard_status;
use super::pointers::{count, handle};
use crate::limits::check_range;
use crate::transform::exact::{Packed, Space, TOLERANCE};
use crate::{Complex64, Error, Fields, memory};
use std::cell::Cell;
use std::ffi::c_void;

/// Overwrites the three arrays of to with the round trip of those of from. An absent field is NULL.
pub type glesp_round_trip = Option<
    unsafe extern "C" fn(context: *mut c_void, from: *const *const f64, to: *const *mut f64) -> i32,
>;

/// Replaces two numbers by their sums over all processes, which must come out the same in each.
pub type glesp_sum = Option<unsafe extern "C" fn(context: *mut c_void, values: *mut f64) -> i32>;

/// Takes the coefficients b of one quadrature to the exact ones, by solving R a = b as glesp_polalm
/// does. R is the quadrature of a synthesis. Each process calls this with its own values of m.
///
/// The two functions return 0, or an error code that ends the call and becomes its result. A
/// process that fails calls neither again, so they must learn of that before they wait for it.
///
/// - plan: The plan, on which glesp_stage_aliased_rings has been called.
/// - nzonal: How many coefficients of a field, the first ones, have m = 0.
/// - alm_t, alm_e, alm_b (in-out, complex[nalm], fields): This process's coefficients.
/// - nalm: The number of these coefficients in one field.
/// - round_trip: Applies R, to arrays like those.
/// - sum: Adds up over the processes.
/// - context: Is passed on to the two.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_stage_solve(
    plan: *const glesp_plan,
    nzonal: i64,
    alm_t: *mut f64,
    alm_e: *mut f64,
    alm_b: *mut f64,
    nalm: i64,
    round_trip: glesp_round_trip,
    sum: glesp_sum,
    context: *mut c_void,
) -> i32 {
    guard_status(|arguments| {
        let (plan, zonal, length) =
            (&handle("plan", plan)?.engine, count("nzonal", nzonal)?, count("nalm", nalm)?);
        check_range("nzonal", zonal, 0, length)?;
        let (round_trip, sum) =
            round_trip.zip(sum).ok_or_else(|| Error::argument("round_trip or sum is NULL"))?;
        let starts = [alm_t, alm_e, alm_b].map(<*mut f64>::cast::<Complex64>);
        let alm = arguments.outputs(["alm_t", "alm_e", "alm_b"], starts, length)?;
        let copy = |alm: &&mut [Complex64]| memory::collect(alm.iter().copied(), "the correction");
        let mut values = alm.as_ref().try_map(copy)?;

        let callers_code = Cell::new(0);
        let outcome_of = |code: i32| {
            callers_code.set(code);
            if code == 0 { Ok(()) } else { Err(Error::argument("the caller's function failed")) }
        };
        let sum =
            |mut parts: [f64; 2]| outcome_of(sum(context, parts.as_mut_ptr())).map(|()| parts);
        let operator = |from: &Packed, to: &mut Packed| {
            let from = all_three(from.as_ref().map(|field| field.as_ptr().cast()));
            let to = all_three(to.as_mut().map(|field| field.as_mut_ptr().cast()));
            outcome_of(round_trip(context, from.as_ptr(), to.as_ptr()))
        };
        let outcome = Space { plan, length, zonal, sum: Some(&sum), tolerance: TOLERANCE }
            .solve(&operator, &mut values);
        if callers_code.get() == 0 {
            outcome?;
            alm.into_iter().zip(values).for_each(|(alm, values)| alm.copy_from_slice(&values));
        }
        Ok(callers_code.get())
    })
}

fn all_three<P: Default>(fields: Fields<P>) -> [P; 3] {
    let [first, second] = fields.pol.unwrap_or_default();
    [fields.t.unwrap_or_default(), first, second]
}
