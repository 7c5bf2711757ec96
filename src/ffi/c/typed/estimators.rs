//! The making of estimators.

use super::{Float, optional};
use crate::ffi::c::convert::{beam_factors, spectra_input, widened};
use crate::ffi::c::estimator::{bins_input, glesp_estimator, settings};
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::guard::guard_creation;
use crate::ffi::pointers::{Arguments, count, handle, length};
use crate::ops::cut_sky::{Estimator, Masks};
use crate::ops::harmonic::beam::Beam;
use crate::{Error, Result};
use std::ptr::null;

/// Makes an estimator, which solves the coupling by a mask once, for the band powers of any number of skies.
///
/// - grid: The grid of the masks and the maps. The estimator keeps a copy.
/// - lmax: The highest multipole. The masks' spectrum is taken to 2 lmax, or as far as the grid
///   holds it.
/// - edges (values[nedge]): The first l of each bin, from 2 up, and the l after the last bin.
/// - nedge: The number of edges, which is one more than that of bins.
/// - mask (map[npix]): The weight of each pixel. It must be 0 where the maps have missing pixels:
///   see glesp_mask_missing.
/// - mask2 (map[npix], optional): The mask of the second map of a cross-spectrum, if it differs.
/// - beam_t (multipoles[nbeam], optional): The beam to take off T.
/// - beam_p (multipoles[nbeam], optional): The beam of E and B, if it differs.
/// - beam2_t, beam2_p (multipoles[nbeam], optional): The same for the second map, if they differ.
/// - nbeam (default 0): The number of multipoles of each beam, from l = 0. With a beam it must
///   exceed lmax.
/// - cl (optional, also called noise): The spectra of the noise as it is in the maps, as C_l. They
///   are taken off. Beyond their end they go on at their last level, unless that is 0.
/// - nl (default 0): The number of their multipoles, from l = 0. With cl it must exceed lmax.
/// - flags (sum of GLESP_ESTIMATE_*, default 0): Further choices.
/// - niter (default -1): The correction steps of each analysis. -1 takes 3, as healpy and NaMaster
///   do, or none on a grid where they would not converge.
/// - mask_p (map[npix], optional): The mask of Q and U, if it differs.
/// - second_mask_p (map[npix], optional): That of the second map. Without it, mask2 serves, or else
///   mask_p.
/// - variance_t (map[npix], optional): The variance in each pixel of T of noise that is independent
///   between pixels. It is taken off.
/// - variance_p (map[npix], optional): The same for Q and for U, or the mean of the two.
/// - out: The new estimator, or NULL on failure.
///
/// For: everyone, under spectra.
/// Fortran 77: GLENEP
/// Fortran: glesp_estimator_new(out, grid, lmax, edges, mask, mask2, beam_t, beam_p, beam2_t, beam2_p, cl, flags, niter, nthreads, status, mask_p, second_mask_p, variance_t, variance_p)
#[unsafe(export_name = symbol!(glesp_estimator_new_with))]
pub unsafe extern "C" fn glesp_estimator_new_with(
    grid: *const glesp_grid,
    lmax: i32,
    edges: *const i32,
    nedge: i32,
    mask: *const Float,
    mask2: *const Float,
    npix: i64,
    beam_t: *const Float,
    beam_p: *const Float,
    beam2_t: *const Float,
    beam2_p: *const Float,
    nbeam: i32,
    cl: *const Float,
    nl: i32,
    nspec: i32,
    flags: i32,
    niter: i32,
    nthreads: i32,
    mask_p: *const Float,
    second_mask_p: *const Float,
    variance_t: *const Float,
    variance_p: *const Float,
    out: *mut *mut glesp_estimator,
) -> i32 {
    guard_creation(out, |arguments| {
        let grid = &handle("grid", grid)?.0;
        let npix = length("npix", npix, "the grid", grid.npix())?;
        let mut settings = settings(lmax, bins_input(arguments, edges, nedge)?, flags, nthreads)?;
        settings.beam = beam(arguments, ["beam_t", "beam_p"], [beam_t, beam_p], nbeam, lmax)?;
        settings.second_beam =
            beam(arguments, ["beam2_t", "beam2_p"], [beam2_t, beam2_p], nbeam, lmax)?;
        if !cl.is_null() {
            settings.noise = Some(spectra_input(arguments, (cl, nl, nspec), settings.lmax)?);
        }
        settings.steps = (niter != -1).then(|| count("niter", niter)).transpose()?;
        let map = |name, start| optional(arguments, name, start, npix);
        let variance = |name, start| map(name, start)?.map(|map| widened(map, "a map")).transpose();
        settings.variance_t = variance("variance_t", variance_t)?;
        settings.variance_p = variance("variance_p", variance_p)?;
        let first = Masks { t: arguments.input("mask", mask, npix)?, p: map("mask_p", mask_p)? };
        let second = map("mask2", mask2)?.map_or(first, |t| Masks { t, p: None });
        let second = Masks { p: map("second_mask_p", second_mask_p)?.or(second.p), ..second };
        Estimator::with_masks(grid, first, Some(second), settings).map(glesp_estimator)
    })
}

/// Does what glesp_estimator_new_with does, with one mask for each map and no variances.
///
/// - grid: The grid of the masks and the maps. The estimator keeps a copy.
/// - lmax: The highest multipole. The masks' spectrum is taken to 2 lmax, or as far as the grid
///   holds it.
/// - edges (values[nedge]): The first l of each bin, from 2 up, and the l after the last bin.
/// - nedge: The number of edges, which is one more than that of bins.
/// - mask (map[npix]): The weight of each pixel. It must be 0 where the maps have missing pixels:
///   see glesp_mask_missing.
/// - mask2 (map[npix], optional): The mask of the second map of a cross-spectrum, if it differs.
/// - beam_t (multipoles[nbeam], optional): The beam to take off T.
/// - beam_p (multipoles[nbeam], optional): The beam of E and B, if it differs.
/// - beam2_t, beam2_p (multipoles[nbeam], optional): The same for the second map, if they differ.
/// - nbeam (default 0): The number of multipoles of each beam, from l = 0. With a beam it must
///   exceed lmax.
/// - cl (optional): The spectra of the noise as it is in the maps, as C_l. They are taken off.
/// - nl (default 0): The number of their multipoles, from l = 0. With cl it must exceed lmax.
/// - flags (sum of GLESP_ESTIMATE_*, default 0): Further choices.
/// - niter (default -1): The correction steps of each analysis. -1 takes 3, as healpy and NaMaster
///   do, or none on a grid where they would not converge.
/// - out: The new estimator, or NULL on failure.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLENEW
/// Fortran: see glesp_estimator_new, as shown for glesp_estimator_new_with
#[unsafe(export_name = symbol!(glesp_estimator_new))]
pub unsafe extern "C" fn glesp_estimator_new(
    grid: *const glesp_grid,
    lmax: i32,
    edges: *const i32,
    nedge: i32,
    mask: *const Float,
    mask2: *const Float,
    npix: i64,
    beam_t: *const Float,
    beam_p: *const Float,
    beam2_t: *const Float,
    beam2_p: *const Float,
    nbeam: i32,
    cl: *const Float,
    nl: i32,
    nspec: i32,
    flags: i32,
    niter: i32,
    nthreads: i32,
    out: *mut *mut glesp_estimator,
) -> i32 {
    glesp_estimator_new_with(
        grid,
        lmax,
        edges,
        nedge,
        mask,
        mask2,
        npix,
        beam_t,
        beam_p,
        beam2_t,
        beam2_p,
        nbeam,
        cl,
        nl,
        nspec,
        flags,
        niter,
        nthreads,
        null(),
        null(),
        null(),
        null(),
        out,
    )
}

unsafe fn beam(
    arguments: &Arguments,
    names: [&'static str; 2],
    starts: [*const Float; 2],
    nbeam: i32,
    lmax: i32,
) -> Result<Option<Beam>> {
    if nbeam <= lmax && starts.iter().any(|start| !start.is_null()) {
        let message = format!("nbeam is {nbeam}, so the beam ends before lmax, which is {lmax}");
        return Err(Error::argument(message));
    }
    let read = |which: usize| -> Result<Option<Vec<f64>>> {
        let factors = optional(arguments, names[which], starts[which], count("nbeam", nbeam)?)?;
        factors.map(|factors| beam_factors(names[which], factors)).transpose()
    };
    match (read(0)?, read(1)?) {
        (None, Some(_)) => Err(Error::argument(format!("{} needs {}", names[1], names[0]))),
        (t, p) => t.map(|t| Beam::tabulated(&t, p.as_deref())).transpose(),
    }
}
