//! The cut sky: tapers, fits, pixel windows and mode coupling.

use super::{Coefficient, Float, MAP_NAMES, optional, rounded};
use crate::ffi::c::convert::{alm_length, from_alm, multipoles, threads, widened};
use crate::ffi::c::doubts;
use crate::ffi::c::estimator::{GLESP_APODIZE_C1, GLESP_APODIZE_C2, bins_input};
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{Arguments, count, handle, length, store};
use crate::limits::check_lmax;
use crate::ops::cut_sky::{self, Matrices, Taper};
use crate::ops::harmonic::coefficients::Layout;
use crate::{Error, Result};

/// Fits the multipoles up to lmax by least squares, weighted by pixel area times mask, and takes
/// them off every pixel that is not missing.
///
/// - lmax: The highest multipole to fit, at most 64. With 1 the monopole and the dipole go.
/// - map (in-out): The map of one field.
/// - mask (optional): The weights of the fit. Pixels where it is 0 or missing do not count.
/// - alm (out, optional): The fit, in GLESP order.
///
/// For: everyone, under masks.
/// Fortran 77: GLRMUL
#[unsafe(export_name = symbol!(glesp_remove_multipoles))]
pub unsafe extern "C" fn glesp_remove_multipoles(
    grid: *const glesp_grid,
    lmax: i32,
    map: *mut Float,
    mask: *const Float,
    npix: i64,
    alm: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let (grid, lmax) = (&handle("grid", grid)?.0, count("lmax", lmax)?);
        let npix = length("npix", npix, "the grid", grid.npix())?;
        let mask = optional(arguments, "mask", mask, npix)?;
        let map = arguments.changed("map", map, npix)?;
        let claim = || arguments.output("alm", alm.cast::<Coefficient>(), alm_length(lmax, nalm)?);
        let alm = (!alm.is_null()).then(claim).transpose()?;
        let fit = cut_sky::remove_multipoles(grid, lmax, map, mask, 0)?;
        alm.into_iter().for_each(|alm| from_alm(&fit, Layout::of(&fit), alm));
        Ok(())
    })
}

/// Tapers the edges of a mask. It is multiplied by f(x) where x = sqrt((1 - cos d) / (1 - cos
/// radius)) is below 1, and d is the angle to the nearest pixel centre with mask 0.
///
/// - shape (one of GLESP_APODIZE_*, default GLESP_APODIZE_C2): The function f.
/// - radius (in radians): The width of the taper, from 0 to pi.
/// - mask (in-out, map[npix]): The mask. Missing pixels count as 0, and become 0.
///
/// For: everyone, under masks.
/// Fortran 77: GLAPOD
#[unsafe(export_name = symbol!(glesp_apodize))]
pub unsafe extern "C" fn glesp_apodize(
    grid: *const glesp_grid,
    shape: i32,
    radius: f64,
    nthreads: i32,
    mask: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let grid = &handle("grid", grid)?.0;
        let taper = match shape {
            GLESP_APODIZE_C1 => Taper::C1,
            GLESP_APODIZE_C2 => Taper::C2,
            _ => return Err(Error::argument(format!("shape is {shape}, but must be 1 or 2"))),
        };
        let mask =
            arguments.changed("mask", mask, length("npix", npix, "the grid", grid.npix())?)?;
        doubts::about_angle("radius", radius, 0.9);
        cut_sky::apodize(grid, taper, radius, &threads(nthreads)?, mask)
    })
}

/// Sets a mask to 0 wherever one of the maps has a missing pixel.
///
/// - mask (in-out, map[npix]): The mask.
/// - dropped (out, optional): The number of those pixels that the mask had kept.
///
/// For: everyone, under masks.
/// Fortran 77: GLMMIS
#[unsafe(export_name = symbol!(glesp_mask_missing))]
pub unsafe extern "C" fn glesp_mask_missing(
    t: *const Float,
    q: *const Float,
    u: *const Float,
    mask: *mut Float,
    npix: i64,
    dropped: *mut i64,
) -> i32 {
    guard(|arguments| {
        let npix = count("npix", npix)?;
        let maps = arguments.inputs(MAP_NAMES, [t, q, u], npix)?;
        store(dropped, cut_sky::mask_missing(maps, arguments.changed("mask", mask, npix)?)? as i64);
        Ok(())
    })
}

/// Gives the rms over the sphere of each pixel's own window, for a map that holds averages over its
/// pixels. Such a map's spectra are those of the sky times the square of the window.
///
/// - window_t (out, multipoles[nl], optional): The factors for T.
/// - window_p (out, multipoles[nl], optional): The factors for E and B, which are 0 below l = 2.
///
/// For: everyone, under coefficients.
/// Fortran 77: GLPIXW
#[unsafe(export_name = symbol!(glesp_pixel_window))]
pub unsafe extern "C" fn glesp_pixel_window(
    grid: *const glesp_grid,
    window_t: *mut Float,
    window_p: *mut Float,
    nl: i32,
) -> i32 {
    guard(|arguments| {
        let window = cut_sky::pixel_window(&handle("grid", grid)?.0, multipoles(nl, 0)? - 1)?;
        arguments.fill("window_t", window_t, window.temperature().iter().copied().map(rounded))?;
        arguments.fill("window_p", window_p, window.polarization().iter().copied().map(rounded))
    })
}

/// Gives the mode coupling by a mask: the mean pseudo-C_l is the sum over l' of m[l (lmax + 1) +
/// l'] C_l'.
///
/// - mask_cl (multipoles[nl]): The spectrum of the mask. It counts up to 2 lmax, and is taken as 0
///   beyond its end.
/// - nl: The number of its multipoles, from l = 0.
/// - m00, m02, mpp, mmm (out, matrix[lmax + 1, lmax + 1], optional): The couplings for TT, for TE
///   and TB, for EE from EE, and for EE from BB.
/// - n (= (lmax + 1) * (lmax + 1)): The number of elements of one matrix.
///
/// For: everyone, under spectra.
/// Fortran 77: GLCOUP
#[unsafe(export_name = symbol!(glesp_coupling))]
pub unsafe extern "C" fn glesp_coupling(
    lmax: i32,
    mask_cl: *const Float,
    nl: i32,
    nthreads: i32,
    m00: *mut Float,
    m02: *mut Float,
    mpp: *mut Float,
    mmm: *mut Float,
    n: i64,
) -> i32 {
    guard(|arguments| {
        let (lmax, mask_cl) = mask_spectrum(arguments, lmax, mask_cl, nl)?;
        let n = length("n", n, format_args!("a matrix up to lmax {lmax}"), (lmax + 1).pow(2))?;
        let out = matrices(arguments, [m00, m02, mpp, mmm], n)?;
        cut_sky::coupling(lmax, &mask_cl, &threads(nthreads)?, out)
    })
}

/// Gives the rows of glesp_coupling averaged over bins, as m[bin (lmax + 1) + l']. The whole matrix
/// is never held.
///
/// - mask_cl (multipoles[nl]): The spectrum of the mask, as for glesp_coupling.
/// - nl: The number of its multipoles, from l = 0.
/// - edges (values[nedge]): The first l of each bin, from 2 up, and the l after the last bin.
/// - nedge: The number of edges, which is one more than that of bins.
/// - m00, m02, mpp, mmm (out, matrix[lmax + 1, nedge - 1], optional): The couplings for TT, for TE
///   and TB, for EE from EE, and for EE from BB.
/// - n (= (lmax + 1) * (nedge - 1)): The number of elements of one matrix.
///
/// For: everyone, under spectra.
/// Fortran 77: GLCOUB
#[unsafe(export_name = symbol!(glesp_binned_coupling))]
pub unsafe extern "C" fn glesp_binned_coupling(
    lmax: i32,
    mask_cl: *const Float,
    nl: i32,
    edges: *const i32,
    nedge: i32,
    nthreads: i32,
    m00: *mut Float,
    m02: *mut Float,
    mpp: *mut Float,
    mmm: *mut Float,
    n: i64,
) -> i32 {
    guard(|arguments| {
        let (lmax, mask_cl) = mask_spectrum(arguments, lmax, mask_cl, nl)?;
        let bins = bins_input(arguments, edges, nedge)?;
        let owner = format_args!("a matrix of nedge - 1 = {} bins up to lmax {lmax}", nedge - 1);
        let n = length("n", n, owner, bins.count() * (lmax + 1))?;
        let out = matrices(arguments, [m00, m02, mpp, mmm], n)?;
        cut_sky::binned_coupling(lmax, &mask_cl, &bins, &threads(nthreads)?, out)
    })
}

unsafe fn mask_spectrum(
    arguments: &Arguments,
    lmax: i32,
    mask_cl: *const Float,
    nl: i32,
) -> Result<(usize, Vec<f64>)> {
    let lmax = count("lmax", lmax)?;
    check_lmax(lmax)?;
    let used = multipoles(nl, 0)?.min(2 * lmax + 1);
    Ok((lmax, widened(arguments.input("mask_cl", mask_cl, used)?, "the mask's spectrum")?))
}

unsafe fn matrices(
    arguments: &Arguments,
    [m00, m02, mpp, mmm]: [*mut Float; 4],
    n: usize,
) -> Result<Matrices<'_, Float>> {
    let claim = |name, start: *mut Float| {
        (!start.is_null()).then(|| arguments.output(name, start, n)).transpose()
    };
    let (m00, m02) = (claim("m00", m00)?, claim("m02", m02)?);
    Ok(Matrices { m00, m02, mpp: claim("mpp", mpp)?, mmm: claim("mmm", mmm)? })
}
