//! Any spin, gradients and adjoints.

use super::{Coefficient, Float, MAP_NAMES, alm_outputs, fitted};
use crate::ffi::c::constants::{GLESP_EXACT, analysis_method};
use crate::ffi::c::plan::glesp_plan;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{Arguments, count, handle};
use crate::{Analysis, Error, Result, memory};
use bytemuck::Pod;
use std::borrow::Cow;

const ALM_NAMES: [&str; 2] = ["alm_g", "alm_c"];
const PART_NAMES: [&str; 2] = ["re", "im"];
const GRADIENT_NAMES: [&str; 2] = ["d_theta", "d_phi"];

unsafe fn two_inputs<'a, T: Pod>(
    arguments: &'a Arguments,
    names: [&'static str; 2],
    starts: [*const Float; 2],
    length: usize,
) -> Result<[&'a [T]; 2]> {
    let input = |at: usize| arguments.input(names[at], starts[at].cast(), length);
    Ok([input(0)?, input(1)?])
}

#[allow(clippy::mut_from_ref, reason = "as for `Arguments::output`")]
unsafe fn two_outputs<'a, T: Pod>(
    arguments: &'a Arguments,
    names: [&'static str; 2],
    starts: [*mut Float; 2],
    length: usize,
) -> Result<[&'a mut [T]; 2]> {
    let output = |at: usize| arguments.output(names[at], starts[at].cast(), length);
    Ok([output(0)?, output(1)?])
}

/// An array to read, which is zero if the caller passed NULL for it.
unsafe fn or_zeros<'a, T: Pod>(
    arguments: &'a Arguments,
    name: &'static str,
    start: *const T,
    length: usize,
) -> Result<Cow<'a, [T]>> {
    match start.is_null() {
        true => memory::zeroed(length, name).map(Cow::Owned),
        false => arguments.input(name, start, length).map(Cow::Borrowed),
    }
}

/// Makes the maps of a field with spin s: re + i im = -sum (G + iC) sY_lm. Spin 2 gives Q and U
/// from E and B. Coefficients below l = s are not used. At spin 0 the minus sign stays, as in
/// healpy. Of a plan's conventions only GLESP_CONVENTION_ENVIRONMENT, given alone, counts here, and
/// only at spin 2.
///
/// - spin: The spin s, from 0 to lmax.
/// - alm_g (coefficients[nalm]): The coefficients of the gradient part G.
/// - alm_c (coefficients[nalm], optional in its place): Those of the curl C, if there is one.
/// - nalm (= nalm(plan)): The number of coefficients of one field, or that of any other lmax.
/// - re, im (out, map[npix]): The real and the imaginary part of the field.
///
/// For: everyone, under transforms.
/// Fortran 77: GLSPMP(lmax, plan, spin, alm_g, alm_c, re, im)
/// Fortran: glesp_spin_map(plan, spin, alm_g, alm_c, re, im)
#[unsafe(export_name = symbol!(glesp_spin_map))]
pub unsafe extern "C" fn glesp_spin_map(
    plan: *const glesp_plan,
    spin: i32,
    alm_g: *const Float,
    alm_c: *const Float,
    nalm: i64,
    re: *mut Float,
    im: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let (plan, spin) = (handle("plan", plan)?, count("spin", spin)?);
        let (layout, nalm) = plan.source_layout(nalm)?;
        let g = arguments.input("alm_g", alm_g.cast(), nalm)?;
        let c = or_zeros(arguments, "alm_c", alm_c.cast(), nalm)?;
        let maps = two_outputs(arguments, PART_NAMES, [re, im], plan.map_length(npix)?)?;
        let (g, c) = (fitted(&plan.engine, layout, g)?, fitted(&plan.engine, layout, &c)?);
        plan.engine.synthesize_spin::<Float>(spin, [&g, &c], maps)
    })
}

/// Finds the coefficients of a field with spin s. It is the inverse of glesp_spin_map, and exact
/// wherever the grid allows, as glesp_polalm is.
///
/// - spin: The spin s, from 0 to lmax.
/// - re (map[npix]): The real part of the field.
/// - im (map[npix], optional in its place): The imaginary part, which only spin 0 may lack.
/// - alm_g, alm_c (out, coefficients[nalm]): The coefficients of the gradient part G and the curl C.
///
/// For: everyone, under transforms.
/// Fortran 77: GLSPAL(lmax, plan, spin, re, im, alm_g, alm_c)
/// Fortran: see glesp_spin_alm, as shown for glesp_spin_alm_with
#[unsafe(export_name = symbol!(glesp_spin_alm))]
pub unsafe extern "C" fn glesp_spin_alm(
    plan: *const glesp_plan,
    spin: i32,
    re: *const Float,
    im: *const Float,
    npix: i64,
    alm_g: *mut Float,
    alm_c: *mut Float,
    nalm: i64,
) -> i32 {
    glesp_spin_alm_with(plan, spin, re, im, npix, alm_g, alm_c, nalm, GLESP_EXACT)
}

/// Does what glesp_spin_alm does, with a choice of method.
///
/// - spin: The spin s, from 0 to lmax.
/// - re (map[npix]): The real part of the field.
/// - im (map[npix], optional in its place): The imaginary part, which only spin 0 may lack.
/// - alm_g, alm_c (out, coefficients[nalm]): The coefficients of the gradient part G and the curl C.
///
/// For: C and Fortran.
/// Fortran 77: GLSPAI(lmax, plan, spin, re, im, alm_g, alm_c, niter)
/// Fortran: glesp_spin_alm(plan, spin, re, im, alm_g, alm_c, status, niter)
#[unsafe(export_name = symbol!(glesp_spin_alm_with))]
pub unsafe extern "C" fn glesp_spin_alm_with(
    plan: *const glesp_plan,
    spin: i32,
    re: *const Float,
    im: *const Float,
    npix: i64,
    alm_g: *mut Float,
    alm_c: *mut Float,
    nalm: i64,
    niter: i32,
) -> i32 {
    guard(|arguments| {
        let (plan, spin) = (handle("plan", plan)?, count("spin", spin)?);
        if im.is_null() && spin > 0 {
            return Err(Error::argument(format!("im is NULL, but spin {spin} needs both parts")));
        }
        let npix = plan.map_length(npix)?;
        let (re, im) = (arguments.input("re", re, npix)?, or_zeros(arguments, "im", im, npix)?);
        let alm = two_outputs(arguments, ALM_NAMES, [alm_g, alm_c], plan.alm_length(nalm)?)?;
        let analysis = Analysis { method: analysis_method(niter)?, nyquist: None };
        plan.engine.analyze_spin_with::<Float>(spin, [re, &im], alm, analysis).map(drop)
    })
}

/// Makes the maps of the gradient of a field f from its coefficients.
///
/// - nalm (= nalm(plan)): The number of coefficients of one field, or that of any other lmax.
/// - d_theta (out, map[npix]): The derivative df/dtheta, for each radian to the south.
/// - d_phi (out, map[npix]): The derivative df/dphi / sin(theta), for each radian to the east.
///
/// For: everyone, under transforms.
/// Fortran 77: GLGRAD
#[unsafe(export_name = symbol!(glesp_gradient))]
pub unsafe extern "C" fn glesp_gradient(
    plan: *const glesp_plan,
    alm: *const Float,
    nalm: i64,
    d_theta: *mut Float,
    d_phi: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let plan = handle("plan", plan)?;
        let (layout, nalm) = plan.source_layout(nalm)?;
        let alm = fitted(&plan.engine, layout, arguments.input("alm", alm.cast(), nalm)?)?;
        let maps =
            two_outputs(arguments, GRADIENT_NAMES, [d_theta, d_phi], plan.map_length(npix)?)?;
        plan.engine.gradient(&alm, maps)
    })
}

/// Applies the transpose of glesp_polmap: alm_t is the sum over pixels of t conj(Y_lm), with no
/// weights, and E and B likewise. In the scalar product of coefficients each m > 0 counts twice.
///
/// - alm_t, alm_e, alm_b (out): The sums for T, E and B.
///
/// For: everyone, under transforms.
/// Fortran 77: GLADJ
#[unsafe(export_name = symbol!(glesp_polmap_adjoint))]
pub unsafe extern "C" fn glesp_polmap_adjoint(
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
    guard(|arguments| {
        let plan = handle("plan", plan)?;
        let maps = arguments.inputs(MAP_NAMES, [t, q, u], plan.map_length(npix)?)?;
        let alm = alm_outputs(arguments, [alm_t, alm_e, alm_b], plan.alm_length(nalm)?)?;
        plan.engine.synthesize_adjoint(maps, alm)
    })
}

/// Applies the transpose of glesp_spin_map, in the sense of glesp_polmap_adjoint.
///
/// - spin: The spin s, from 0 to lmax.
/// - re, im (map[npix]): The real and the imaginary part of the field.
/// - alm_g, alm_c (out, coefficients[nalm]): The sums for G and C.
///
/// For: everyone, under transforms.
/// Fortran 77: GLSPAJ
#[unsafe(export_name = symbol!(glesp_spin_map_adjoint))]
pub unsafe extern "C" fn glesp_spin_map_adjoint(
    plan: *const glesp_plan,
    spin: i32,
    re: *const Float,
    im: *const Float,
    npix: i64,
    alm_g: *mut Float,
    alm_c: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let (plan, spin) = (handle("plan", plan)?, count("spin", spin)?);
        let maps = two_inputs(arguments, PART_NAMES, [re, im], plan.map_length(npix)?)?;
        let alm = two_outputs(arguments, ALM_NAMES, [alm_g, alm_c], plan.alm_length(nalm)?)?;
        plan.engine.synthesize_spin_adjoint::<Float>(spin, maps, alm)
    })
}

/// Applies the transpose of glesp_gradient, in the sense of glesp_polmap_adjoint.
///
/// - d_theta, d_phi (map[npix]): The southward and the eastward part of a vector field.
/// - alm (out): The sums, which are those of minus its divergence.
///
/// For: everyone, under transforms.
/// Fortran 77: GLGRAJ
#[unsafe(export_name = symbol!(glesp_gradient_adjoint))]
pub unsafe extern "C" fn glesp_gradient_adjoint(
    plan: *const glesp_plan,
    d_theta: *const Float,
    d_phi: *const Float,
    npix: i64,
    alm: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let plan = handle("plan", plan)?;
        let maps = two_inputs(arguments, GRADIENT_NAMES, [d_theta, d_phi], plan.map_length(npix)?)?;
        let alm = arguments.output::<Coefficient>("alm", alm.cast(), plan.alm_length(nalm)?)?;
        plan.engine.gradient_adjoint(maps, alm)
    })
}
