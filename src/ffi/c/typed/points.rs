//! Values at any directions, and lensing.

use super::{Coefficient, Float, MAP_NAMES, alm_inputs, alm_outputs, rounded};
use crate::ffi::c::convert::{layout, multipoles, spectra_output, threads, widened};
use crate::ffi::c::plan::glesp_plan;
use crate::ffi::convention::{callers_convention, theory_for_caller};
use crate::ffi::guard::guard;
use crate::ffi::pointers::{count, handle};
use crate::limits::check_range;
use crate::ops::harmonic::spectra::{LCDM_LMAX, lcdm_potential, lcdm_unlensed};
use crate::ops::points::{draw_potential, evaluate, evaluate_adjoint, lens};

/// Gives T, Q and U in any directions, from their coefficients. Bad input leaves them untouched.
///
/// - theta, phi (values[n], in radians): The colatitude of each direction, from 0 to pi, and its
///   longitude, which is any finite angle. At a pole, Q and U refer to the meridian phi.
/// - tolerance (default 1e-10): The relative rms error to allow, from 1e-13 to below 1.
/// - t, q, u (out, values[n], fields): T, Q and U in each direction.
///
/// For: everyone, under transforms.
/// Fortran 77: GLEVAL(nf, lmax, alm_t, alm_e, alm_b, n, theta, phi, tolerance, t, q, u)
#[unsafe(export_name = symbol!(glesp_evaluate))]
pub unsafe extern "C" fn glesp_evaluate(
    lmax: i32,
    order: i32,
    alm_t: *const Float,
    alm_e: *const Float,
    alm_b: *const Float,
    nalm: i64,
    theta: *const Float,
    phi: *const Float,
    tolerance: f64,
    nthreads: i32,
    t: *mut Float,
    q: *mut Float,
    u: *mut Float,
    n: i64,
) -> i32 {
    guard(|arguments| {
        let ((layout, nalm), n) = (layout(lmax, order, nalm)?, count("n", n)?);
        let alm = alm_inputs(arguments, [alm_t, alm_e, alm_b], nalm)?;
        let directions = [arguments.input("theta", theta, n)?, arguments.input("phi", phi, n)?];
        let values = arguments.outputs(MAP_NAMES, [t, q, u], n)?;
        let layout = layout.with_convention(callers_convention()?);
        evaluate(layout, alm, directions, tolerance, values, &threads(nthreads)?)
    })
}

/// Applies the transpose of glesp_evaluate: alm_t is the sum over the directions of t conj(Y_lm).
/// Bad input leaves the coefficients untouched.
///
/// - t, q, u (values[n], fields): T, Q and U in each direction.
/// - theta, phi (values[n], in radians): The colatitude of each direction, from 0 to pi, and its
///   longitude, which is any finite angle.
/// - tolerance (default 1e-10): The relative rms error to allow, from 1e-13 to below 1.
/// - alm_t, alm_e, alm_b (out): The sums for T, E and B.
///
/// For: everyone, under transforms.
/// Fortran 77: GLEVAD(nf, n, t, q, u, theta, phi, tolerance, lmax, alm_t, alm_e, alm_b)
#[unsafe(export_name = symbol!(glesp_evaluate_adjoint))]
pub unsafe extern "C" fn glesp_evaluate_adjoint(
    lmax: i32,
    order: i32,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    n: i64,
    theta: *const Float,
    phi: *const Float,
    tolerance: f64,
    nthreads: i32,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let ((layout, nalm), n) = (layout(lmax, order, nalm)?, count("n", n)?);
        let values = arguments.inputs(MAP_NAMES, [t, q, u], n)?;
        let directions = [arguments.input("theta", theta, n)?, arguments.input("phi", phi, n)?];
        let alm = alm_outputs(arguments, [alm_t, alm_e, alm_b], nalm)?;
        let layout = layout.with_convention(callers_convention()?);
        evaluate_adjoint(layout, values, directions, tolerance, alm, &threads(nthreads)?)
    })
}

/// Makes the maps of a sky seen through a lensing potential. Each pixel takes the value at the end
/// of the geodesic along the potential's gradient, with Q and U carried back by parallel transport.
///
/// - alm_t, alm_e, alm_b: The coefficients of the unlensed T, E and B.
/// - alm_phi (coefficients[nalm]): The coefficients of the potential.
/// - tolerance (default 1e-10): The relative rms error to allow, from 1e-13 to below 1.
/// - t, q, u (out): The lensed maps of T, Q and U.
///
/// For: everyone, under skies.
/// Fortran 77: GLLENS(nf, lmax, alm_t, alm_e, alm_b, alm_phi, tolerance, plan, t, q, u)
#[unsafe(export_name = symbol!(glesp_lens))]
pub unsafe extern "C" fn glesp_lens(
    plan: *const glesp_plan,
    alm_t: *const Float,
    alm_e: *const Float,
    alm_b: *const Float,
    alm_phi: *const Float,
    nalm: i64,
    tolerance: f64,
    t: *mut Float,
    q: *mut Float,
    u: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let plan = handle("plan", plan)?;
        let (nalm, npix) = (plan.alm_length(nalm)?, plan.map_length(npix)?);
        let alm = alm_inputs(arguments, [alm_t, alm_e, alm_b], nalm)?;
        let potential = arguments.input("alm_phi", alm_phi.cast::<Coefficient>(), nalm)?;
        lens(
            &plan.engine,
            alm,
            potential,
            tolerance,
            arguments.outputs(MAP_NAMES, [t, q, u], npix)?,
        )
    })
}

/// Gives the spectra of Planck 2018's Lambda-CDM model before lensing.
///
/// - cl (out, in microkelvin squared): The spectra, as C_l. BB is zero.
/// - nl: The number of multipoles, from l = 0. The model ends at l = 10000.
/// - nspec (default 4): The number of spectra, which are the first of TT, EE, BB, TE, TB and EB.
///
/// For: everyone, under skies.
/// Fortran 77: GLUNLE(lmax, nspec, cl) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_lcdm_unlensed))]
pub unsafe extern "C" fn glesp_lcdm_unlensed(cl: *mut Float, nl: i32, nspec: i32) -> i32 {
    guard(|arguments| {
        check_range("nl", count("nl", nl)?, 1, LCDM_LMAX + 1)?;
        spectra_output(arguments, (cl, nl, nspec), 0, &theory_for_caller(lcdm_unlensed()?)?)
    })
}

/// Gives the spectrum of the lensing potential in Planck 2018's Lambda-CDM model.
///
/// - cl_phi (out, multipoles[nl]): C_l of the potential, which has no unit.
/// - nl: The number of multipoles, from l = 0. The model ends at l = 10000.
///
/// For: everyone, under skies.
/// Fortran 77: GLCLPP(lmax, cl_phi) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_lcdm_potential))]
pub unsafe extern "C" fn glesp_lcdm_potential(cl_phi: *mut Float, nl: i32) -> i32 {
    guard(|arguments| {
        let nl = count("nl", nl)?;
        check_range("nl", nl, 1, LCDM_LMAX + 1)?;
        let places = arguments.output("cl_phi", cl_phi, nl)?.iter_mut();
        places.zip(lcdm_potential()?).for_each(|(place, power)| *place = rounded(power));
        Ok(())
    })
}

/// Draws a Gaussian lensing potential. It is independent of the sky that glesp_simulate draws from
/// the same seed. One seed gives the same common modes at any lmax, order and thread count.
///
/// - lmax (default nl - 1): The highest multipole.
/// - cl_phi (multipoles[nl]): C_l of the potential.
/// - seed: The seed of the random numbers.
/// - alm_phi (out, coefficients[nalm]): The coefficients of the potential.
///
/// For: everyone, under skies.
/// Fortran 77: GLSKYP(lmax, cl_phi, seed, alm_phi) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_simulate_potential))]
pub unsafe extern "C" fn glesp_simulate_potential(
    lmax: i32,
    order: i32,
    cl_phi: *const Float,
    nl: i32,
    seed: i64,
    nthreads: i32,
    alm_phi: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let (layout, nalm) = layout(lmax, order, nalm)?;
        let cl =
            widened(arguments.input("cl_phi", cl_phi, multipoles(nl, layout.lmax())?)?, "cl_phi")?;
        let potential = arguments.output("alm_phi", alm_phi.cast::<Coefficient>(), nalm)?;
        draw_potential(layout, &cl, seed.cast_unsigned(), potential, &threads(nthreads)?)
    })
}
