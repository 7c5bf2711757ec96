//! Estimators: the coupling by a mask, kept for many skies.
#![allow(dead_code, reason = "some of the codes are for the header alone")]

use crate::ffi::convention::callers_convention;
use crate::ffi::guard::{guard, guard_always, property};
use crate::ffi::pointers::{Arguments, count, destroy, length};
use crate::limits::check_range;
use crate::ops::cut_sky::{Bins, Estimator, Settings};
use crate::{Result, memory};

/// The maps will hold T alone, which saves time and memory.
pub const GLESP_ESTIMATE_T_ONLY: i32 = 1;
/// B is estimated free of E. The masks must be apodized.
pub const GLESP_ESTIMATE_PURE_B: i32 = 2;
/// The maps hold averages over their pixels, and the pixel window is taken off.
pub const GLESP_ESTIMATE_PIXEL_WINDOW: i32 = 4;
/// The bins hold the mean of D_l = l(l + 1) C_l / 2 pi, and not of C_l.
pub const GLESP_ESTIMATE_DL: i32 = 8;
/// Pure B also uses Q and U where the mask is 0. It leaks far less, if they are good.
pub const GLESP_ESTIMATE_BEYOND_EDGE: i32 = 16;

/// The places of the spectra in a table. TT.
pub const GLESP_SPECTRUM_TT: i32 = 0;
/// EE.
pub const GLESP_SPECTRUM_EE: i32 = 1;
/// BB.
pub const GLESP_SPECTRUM_BB: i32 = 2;
/// TE.
pub const GLESP_SPECTRUM_TE: i32 = 3;
/// TB.
pub const GLESP_SPECTRUM_TB: i32 = 4;
/// EB.
pub const GLESP_SPECTRUM_EB: i32 = 5;

/// The taper f = x - sin(2 pi x) / (2 pi).
pub const GLESP_APODIZE_C1: i32 = 1;
/// The taper f = (1 - cos(pi x)) / 2.
pub const GLESP_APODIZE_C2: i32 = 2;

/// The coupling by one mask or two, solved once for the band powers of any number of skies.
pub struct glesp_estimator(pub(in crate::ffi) Estimator);

/// The caller's list of edges.
pub(super) unsafe fn bins_input(
    arguments: &Arguments,
    edges: *const i32,
    nedge: i32,
) -> Result<Bins> {
    let given = arguments.input("edges", edges, count("nedge", nedge)?)?;
    let mut edges = memory::with_capacity(given.len(), "the bins")?;
    given.iter().try_for_each(|&edge| count("an edge", edge).map(|edge| edges.push(edge)))?;
    Bins::from_edges(&edges)
}

/// The settings that a sum of GLESP_ESTIMATE_* stands for.
pub(super) fn settings(lmax: i32, bins: Bins, flags: i32, nthreads: i32) -> Result<Settings> {
    check_range("flags", count("flags", flags)?, 0, 31)?;
    let has = |flag: i32| flags & flag != 0;
    let bins = if has(GLESP_ESTIMATE_DL) { bins.of_dl() } else { bins };
    let mut settings = Settings::new(count("lmax", lmax)?, bins);
    settings.polarization = !has(GLESP_ESTIMATE_T_ONLY);
    settings.pure_b = has(GLESP_ESTIMATE_PURE_B);
    settings.beyond_edge = has(GLESP_ESTIMATE_BEYOND_EDGE);
    settings.pixel_window = has(GLESP_ESTIMATE_PIXEL_WINDOW);
    settings.threads = count("nthreads", nthreads)?;
    settings.convention = callers_convention()?;
    Ok(settings)
}

/// Gives the edges of as many whole bins of one width as fit from l = 2 to lmax.
///
/// - width: The number of multipoles in a bin.
/// - edges (out, values[nedge]): The first l of each bin, and the l after the last bin.
/// - nedge (= (lmax - 1) / width + 1): The number of edges, which is one more than that of bins.
///
/// For: everyone, under spectra.
/// Fortran 77: GLBINS
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_bin_edges(
    lmax: i32,
    width: i32,
    edges: *mut i32,
    nedge: i32,
) -> i32 {
    guard(|arguments| {
        let bins = Bins::of_width(count("width", width)?, count("lmax", lmax)?)?;
        let owner = format_args!("width {width} up to lmax {lmax}");
        let nedge = length("nedge", nedge, owner, bins.count() + 1)?;
        let places = arguments.output("edges", edges, nedge)?.iter_mut();
        places.zip(bins.edges()).for_each(|(place, &edge)| *place = edge as i32);
        Ok(())
    })
}

/// The highest multipole of an estimator.
///
/// - estimator: The estimator.
///
/// Returns: That multipole, or -1 if estimator is NULL.
/// For: everyone, under spectra.
/// Fortran 77: see the argument LMAX of GLENEW
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_estimator_lmax(estimator: *const glesp_estimator) -> i32 {
    property("estimator", estimator, |estimator| estimator.0.lmax() as i32)
}

/// The number of an estimator's bins.
///
/// - estimator: The estimator.
///
/// Returns: That number, or -1 if estimator is NULL.
/// For: everyone, under spectra.
/// Fortran 77: see the argument NEDGE of GLENEW
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_estimator_nbin(estimator: *const glesp_estimator) -> i32 {
    property("estimator", estimator, |estimator| estimator.0.bins().count() as i32)
}

/// The number of pixels in a map on an estimator's grid.
///
/// - estimator: The estimator.
///
/// Returns: That number, or -1 if estimator is NULL.
/// For: everyone, under spectra.
/// Fortran 77: see GLGRID
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_estimator_npix(estimator: *const glesp_estimator) -> i64 {
    property("estimator", estimator, |estimator| estimator.0.grid().npix() as i64)
}

/// Frees an estimator and ends its threads.
///
/// - estimator: The estimator. NULL is ignored.
///
/// For: C and Fortran.
/// Fortran 77: GLEEND
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_estimator_free(estimator: *mut glesp_estimator) {
    guard_always(|_| destroy(estimator));
}
