//! Power spectra, and Gaussian skies that have them.

use super::{Coefficient, Float, alm_inputs, alm_outputs, rounded};
use crate::Error;
use crate::ffi::c::convert::{layout, multipoles, spectra_input, spectra_output, threads};
use crate::ffi::c::doubts;
use crate::ffi::convention::theory_for_caller;
use crate::ffi::guard::guard;
use crate::ops::harmonic::simulate::GaussianSky;
use crate::ops::harmonic::spectra::{LCDM_LMAX, cross_spectra, cross_spectrum, lcdm, original_dl};

/// Gives the spectra of one sky.
///
/// - cl (out): The spectra, as C_l. Those of absent fields, and values above lmax, are zero.
///
/// For: everyone, under spectra.
/// Fortran 77: GLSPEC(nf, lmax, alm_t, alm_e, alm_b, nspec, cl)
/// Fortran: glesp_spectra(cl, alm_t, alm_e, alm_b, order)
#[unsafe(export_name = symbol!(glesp_spectra))]
pub unsafe extern "C" fn glesp_spectra(
    lmax: i32,
    order: i32,
    alm_t: *const Float,
    alm_e: *const Float,
    alm_b: *const Float,
    nalm: i64,
    cl: *mut Float,
    nl: i32,
    nspec: i32,
) -> i32 {
    guard(|arguments| {
        let (layout, nalm) = layout(lmax, order, nalm)?;
        let alm = alm_inputs(arguments, [alm_t, alm_e, alm_b], nalm)?;
        let spectra = cross_spectra(layout, alm, alm)?;
        spectra_output(arguments, (cl, nl, nspec), layout.lmax(), &spectra)
    })
}

/// Gives the spectrum of any two fields.
///
/// - alm_x, alm_y (coefficients[nalm]): The two fields, which may be one and the same.
/// - cl (out, multipoles[nl], optional): C_l.
/// - dl (out, multipoles[nl], optional): The original GLESP's D_l = l(l + 1) C_l / (2 pi 2.726^2).
///
/// For: everyone, under spectra.
/// Fortran 77: GLXSPC(lmax, alm_x, alm_y, cl, dl)
/// Fortran 77: ALM2DL(lmax, alm_x, cl, dl) with alm_y = alm_x
/// Fortran: glesp_cross_spectrum(cl, alm_x, alm_y, dl, order)
#[unsafe(export_name = symbol!(glesp_cross_spectrum))]
pub unsafe extern "C" fn glesp_cross_spectrum(
    lmax: i32,
    order: i32,
    alm_x: *const Float,
    alm_y: *const Float,
    nalm: i64,
    cl: *mut Float,
    dl: *mut Float,
    nl: i32,
) -> i32 {
    guard(|arguments| {
        let (layout, nalm) = layout(lmax, order, nalm)?;
        let nl = multipoles(nl, layout.lmax())?;
        let x = arguments.input("alm_x", alm_x.cast::<Coefficient>(), nalm)?;
        let y = arguments.input("alm_y", alm_y.cast(), nalm)?;
        // A set is at fault if its own spectrum fails too.
        let blame = |error: Error| {
            error.about(if cross_spectrum(layout, x, x).is_err() { "alm_x" } else { "alm_y" })
        };
        let power = cross_spectrum(layout, x, y).map_err(blame)?;
        let at = |l: usize| power.get(l).copied().unwrap_or(0.0);
        arguments.fill("cl", cl, (0..nl).map(|l| rounded(at(l))))?;
        arguments.fill("dl", dl, (0..nl).map(|l| rounded(original_dl(l, at(l)))))
    })
}

/// Gives the lensed spectra of Planck 2018's Lambda-CDM model.
///
/// - cl (out, in microkelvin squared): The spectra, as C_l.
/// - nl: The number of multipoles, from l = 0. The model ends at l = 10000.
/// - nspec (default 4): The number of spectra, which are the first of TT, EE, BB, TE, TB and EB.
///
/// For: everyone, under skies.
/// Fortran 77: GLLCDM(lmax, nspec, cl) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_lcdm))]
pub unsafe extern "C" fn glesp_lcdm(cl: *mut Float, nl: i32, nspec: i32) -> i32 {
    guard(|arguments| {
        if nl > LCDM_LMAX as i32 + 1 {
            return Err(Error::argument(format!(
                "nl is {nl}, but the model ends at l = {LCDM_LMAX}"
            )));
        }
        spectra_output(arguments, (cl, nl, nspec), 0, &theory_for_caller(lcdm()?)?)
    })
}

/// Draws a Gaussian sky. One seed gives the same common modes at any lmax, order and thread count,
/// and the same T with or without E and B.
///
/// - lmax (default nl - 1): The highest multipole.
/// - cl: The spectra, as C_l. Those after the first nspec are zero.
/// - seed: The seed of the random numbers.
/// - alm_t, alm_e, alm_b (out): The coefficients of T, E and B.
///
/// For: everyone, under skies.
/// Fortran 77: GLSKY(nf, lmax, nspec, cl, seed, alm_t, alm_e, alm_b) with nl = lmax + 1
/// Fortran 77: see CL2MAP
#[unsafe(export_name = symbol!(glesp_simulate))]
pub unsafe extern "C" fn glesp_simulate(
    lmax: i32,
    order: i32,
    cl: *const Float,
    nl: i32,
    nspec: i32,
    seed: i64,
    nthreads: i32,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let (layout, nalm) = layout(lmax, order, nalm)?;
        let spectra = spectra_input(arguments, (cl, nl, nspec), layout.lmax())?;
        let alm = alm_outputs(arguments, [alm_t, alm_e, alm_b], nalm)?;
        if alm.pol.is_some() {
            doubts::about_polarization(&spectra);
        }
        let sky = GaussianSky::new(&spectra, layout.lmax(), alm.shape())?;
        sky.draw_into(seed.cast_unsigned(), layout.order(), alm, &threads(nthreads)?)
    })
}
