//! Coefficients to maps, and back.

use super::{Float, MAP_NAMES, alm_inputs, alm_outputs, fitted};
use crate::ffi::c::constants::{GLESP_EXACT, analysis_method};
use crate::ffi::c::doubts;
use crate::ffi::c::plan::glesp_plan;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{count, handle, store};
use crate::sky::coefficient_count;
use crate::{Analysis, Fields, Result, memory};
use std::ptr::null_mut;

/// Makes the maps T, Q and U of the coefficients T, E and B. Those of another lmax than the plan's
/// are cut, or padded with zeros.
///
/// - nalm (= nalm(plan)): The number of coefficients of one field, or that of any other lmax.
/// - t, q, u (out): The maps of T, Q and U.
///
/// For: everyone, under transforms.
/// Fortran 77: POLMAP(lmax, alm_t, alm_e, alm_b, plan, t, q, u)
/// Fortran 77: ALMMAP(lmax, alm_t, plan, t)
#[unsafe(export_name = symbol!(glesp_polmap))]
pub unsafe extern "C" fn glesp_polmap(
    plan: *const glesp_plan,
    alm_t: *const Float,
    alm_e: *const Float,
    alm_b: *const Float,
    nalm: i64,
    t: *mut Float,
    q: *mut Float,
    u: *mut Float,
    npix: i64,
) -> i32 {
    glesp_polmap_batch(plan, 1, alm_t, alm_e, alm_b, nalm, t, q, u, npix)
}

/// Finds the coefficients T, E and B of the maps T, Q and U. They are exact wherever the grid
/// allows. Where it cannot determine them, the error names the size that is needed.
///
/// - alm_t, alm_e, alm_b (out): The coefficients of T, E and B.
///
/// For: everyone, under transforms.
/// Fortran 77: POLALM(plan, t, q, u, lmax, alm_t, alm_e, alm_b)
/// Fortran 77: MAPALM(plan, t, lmax, alm_t)
#[unsafe(export_name = symbol!(glesp_polalm))]
pub unsafe extern "C" fn glesp_polalm(
    plan: *const glesp_plan,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    npix: i64,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
) -> i32 {
    let (steps, residual) = (null_mut(), null_mut());
    glesp_polalm_batch(
        plan,
        1,
        t,
        q,
        u,
        npix,
        alm_t,
        alm_e,
        alm_b,
        nalm,
        GLESP_EXACT,
        0.0,
        steps,
        residual,
    )
}

/// Does what glesp_polmap does for several skies, which share the recursion.
///
/// - nsky: The number of skies.
/// - alm_t, alm_e, alm_b (coefficients[nalm, nsky], fields): The coefficients, sky after sky.
/// - nalm (= nalm(plan)): The number of coefficients of one field, or that of any other lmax.
/// - t, q, u (out, map[npix, nsky], fields): The maps, sky after sky.
///
/// For: everyone, under transforms.
/// Fortran 77: GLTOMP(nf, nsky, lmax, alm_t, alm_e, alm_b, plan, t, q, u, convention, cutoff)
/// Fortran 77: HPXMAP(nf, nsky, lmax, alm_t, alm_e, alm_b, healpix(plan), t, q, u, convention)
/// Fortran: see glesp_polmap
#[unsafe(export_name = symbol!(glesp_polmap_batch))]
pub unsafe extern "C" fn glesp_polmap_batch(
    plan: *const glesp_plan,
    nsky: i32,
    alm_t: *const Float,
    alm_e: *const Float,
    alm_b: *const Float,
    nalm: i64,
    t: *mut Float,
    q: *mut Float,
    u: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let (plan, nsky) = (handle("plan", plan)?, count("nsky", nsky)?);
        let ((layout, nalm), npix) = (plan.source_layout(nalm)?, plan.map_length(npix)?);
        let alm = alm_inputs(arguments, [alm_t, alm_e, alm_b], nalm.saturating_mul(nsky))?;
        let maps = arguments.outputs(MAP_NAMES, [t, q, u], npix.saturating_mul(nsky))?;
        if let Fields { t: Some(all), pol: None } = alm {
            doubts::about_batch::<Float>(bytemuck::cast_slice(all), nsky);
        }
        let alm = alm.try_map(|all| fitted(&plan.engine, layout, all))?;
        let nalm = coefficient_count(plan.engine.lmax());
        let alm = skies(alm.as_ref().map(|all| all.chunks(nalm)), nsky)?;
        let mut maps = skies(maps.map(|all| all.chunks_mut(npix)), nsky)?;
        plan.engine.synthesize_batch(&alm, &mut maps)
    })
}

/// Does what glesp_polalm does for several skies, and with a choice of method.
///
/// - nsky: The number of skies.
/// - t, q, u (map[npix, nsky], fields): The maps, sky after sky.
/// - alm_t, alm_e, alm_b (out, coefficients[nalm, nsky], fields): The coefficients, sky after sky.
/// - nyquist (default 0): Above 0, a ring of n pixels counts only for m <= nyquist n. That needs
///   niter >= 0.
/// - steps (out, optional): The number of steps that were taken.
/// - residual (out, optional): What the exact method left of the normal equations, relative to the
///   coefficients, for the worst sky. It is 0 where one pass is exact, and -1 for niter >= 0.
///
/// For: everyone, under transforms.
/// Fortran 77: GLTOAL(nf, nsky, plan, t, q, u, lmax, alm_t, alm_e, alm_b, convention, cutoff,
///   niter, nyquist, steps, residual)
/// Fortran 77: HPXALM(nf, nsky, healpix(plan), t, q, u, lmax, alm_t, alm_e, alm_b, convention,
///   niter, steps, residual)
/// Fortran: see glesp_polalm
#[unsafe(export_name = symbol!(glesp_polalm_batch))]
pub unsafe extern "C" fn glesp_polalm_batch(
    plan: *const glesp_plan,
    nsky: i32,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    npix: i64,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
    niter: i32,
    nyquist: f64,
    steps: *mut i32,
    residual: *mut f64,
) -> i32 {
    guard(|arguments| {
        let (plan, nsky) = (handle("plan", plan)?, count("nsky", nsky)?);
        let (nalm, npix) = (plan.alm_length(nalm)?, plan.map_length(npix)?);
        let method = analysis_method(niter)?;
        let analysis = Analysis { method, nyquist: (nyquist != 0.0).then_some(nyquist) };
        let maps = arguments.inputs(MAP_NAMES, [t, q, u], npix.saturating_mul(nsky))?;
        let alm = alm_outputs(arguments, [alm_t, alm_e, alm_b], nalm.saturating_mul(nsky))?;
        if let Fields { t: Some(all), pol: None } = maps {
            doubts::about_batch(all, nsky);
        }
        let maps = skies(maps.map(|all| all.chunks(npix)), nsky)?;
        let mut alm = skies(alm.map(|all| all.chunks_mut(nalm)), nsky)?;
        let report = plan.engine.analyze_batch(&maps, &mut alm, analysis)?;
        store(steps, report.steps as i32);
        store(residual, report.residual.unwrap_or(if niter == GLESP_EXACT { 0.0 } else { -1.0 }));
        Ok(())
    })
}

/// Turns a run of skies for each field into the fields of each sky.
fn skies<S: Default>(
    mut fields: Fields<impl Iterator<Item = S>>,
    nsky: usize,
) -> Result<Vec<Fields<S>>> {
    let next = |_| fields.as_mut().map(|skies| skies.next().unwrap_or_default());
    memory::collect((0..nsky).map(next), "the list of skies")
}
