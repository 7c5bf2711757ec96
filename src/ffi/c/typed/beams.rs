//! Beams: smoothing and deconvolution.

use super::{Float, alm_outputs, rounded};
use crate::ffi::c::convert::{beam_factors, layout, multipoles};
use crate::ffi::c::doubts;
use crate::ffi::guard::guard;
use crate::ffi::pointers::Arguments;
use crate::ops::harmonic::beam::Beam;
use crate::{Error, Result};

/// Smooths a sky with a Gaussian beam.
///
/// - fwhm (in arcminutes): The beam's full width at half maximum.
/// - alm_t, alm_e, alm_b (in-out): The coefficients of T, E and B.
///
/// For: everyone, under coefficients.
/// Fortran 77: GLSMTH(nf, lmax, alm_t, alm_e, alm_b, fwhm)
/// Fortran 77: RSALM(lmax, alm_t, fwhm)
#[unsafe(export_name = symbol!(glesp_smooth))]
pub unsafe extern "C" fn glesp_smooth(
    lmax: i32,
    order: i32,
    fwhm: f64,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let (layout, nalm) = layout(lmax, order, nalm)?;
        let alm = alm_outputs(arguments, [alm_t, alm_e, alm_b], nalm)?;
        gaussian(fwhm, layout.lmax())?.apply(layout, alm)
    })
}

/// Gives the factors of a Gaussian beam.
///
/// - fwhm (in arcminutes): The beam's full width at half maximum.
/// - beam_t (out, multipoles[nl], optional): The factors for T.
/// - beam_p (out, multipoles[nl], optional): The factors for E and B.
///
/// For: everyone, under coefficients.
/// Fortran 77: GLBEAM(lmax, fwhm, beam_t, beam_p) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_gaussian_beam))]
pub unsafe extern "C" fn glesp_gaussian_beam(
    fwhm: f64,
    beam_t: *mut Float,
    beam_p: *mut Float,
    nl: i32,
) -> i32 {
    guard(|arguments| {
        let beam = gaussian(fwhm, multipoles(nl, 0)? - 1)?;
        arguments.fill("beam_t", beam_t, beam.temperature().iter().copied().map(rounded))?;
        arguments.fill("beam_p", beam_p, beam.polarization().iter().copied().map(rounded))
    })
}

/// Multiplies a sky by a beam.
///
/// - beam_t (multipoles[nl]): The factors for T.
/// - beam_p (multipoles[nl], optional): The factors for E and B. Without them beam_t serves for
///   all.
/// - alm_t, alm_e, alm_b (in-out): The coefficients of T, E and B.
///
/// For: everyone, under coefficients.
/// Fortran 77: GLCONV(nf, lmax, alm_t, alm_e, alm_b, beam_t, beam_p) with nl = lmax + 1
/// Fortran: glesp_convolve(beam_t, alm_t, alm_e, alm_b, beam_p, order)
#[unsafe(export_name = symbol!(glesp_convolve))]
pub unsafe extern "C" fn glesp_convolve(
    lmax: i32,
    order: i32,
    beam_t: *const Float,
    beam_p: *const Float,
    nl: i32,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let (layout, nalm) = layout(lmax, order, nalm)?;
        let beam = tabulated(arguments, [beam_t, beam_p], nl, layout.lmax())?;
        beam.apply(layout, alm_outputs(arguments, [alm_t, alm_e, alm_b], nalm)?)
    })
}

/// Undoes glesp_convolve: multiplies by 1 / (B_l + alpha). If a product is not finite, that is an
/// error and nothing changes.
///
/// - beam_t (multipoles[nl]): The factors for T.
/// - beam_p (multipoles[nl], optional): The factors for E and B. Without them beam_t serves for
///   all.
/// - alpha (default 0): A number that is not negative, and bounds the factors.
/// - alm_t, alm_e, alm_b (in-out): The coefficients of T, E and B.
///
/// For: everyone, under coefficients.
/// Fortran 77: GLDCNV(nf, lmax, alm_t, alm_e, alm_b, beam_t, beam_p, alpha) with nl = lmax + 1
/// Fortran: glesp_deconvolve(beam_t, alm_t, alm_e, alm_b, beam_p, alpha, order)
#[unsafe(export_name = symbol!(glesp_deconvolve))]
pub unsafe extern "C" fn glesp_deconvolve(
    lmax: i32,
    order: i32,
    beam_t: *const Float,
    beam_p: *const Float,
    nl: i32,
    alpha: f64,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let (layout, nalm) = layout(lmax, order, nalm)?;
        let beam = tabulated(arguments, [beam_t, beam_p], nl, layout.lmax())?.inverse(alpha)?;
        beam.apply(layout, alm_outputs(arguments, [alm_t, alm_e, alm_b], nalm)?)
    })
}

fn gaussian(fwhm: f64, lmax: usize) -> Result<Beam> {
    Beam::gaussian(fwhm, lmax).inspect(|beam| doubts::about_beam(fwhm, beam))
}

unsafe fn tabulated(
    arguments: &Arguments,
    [beam_t, beam_p]: [*const Float; 2],
    nl: i32,
    lmax: usize,
) -> Result<Beam> {
    multipoles(nl, lmax)
        .map_err(|error| Error::argument(format!("{error} factors of the beam")))?;
    let read = |name, start| beam_factors(name, arguments.input(name, start, lmax + 1)?);
    let polarization = (!beam_p.is_null()).then(|| read("beam_p", beam_p)).transpose()?;
    Beam::tabulated(&read("beam_t", beam_t)?, polarization.as_deref())
}
