//! The two stages of a transform, on subsets of m and of rings.

use super::plan::glesp_plan;
use super::subsets::{ALM, PIXELS, Subsets};
use crate::ffi::guard::guard;
use crate::ffi::pointers;
use crate::sky::is_missing;
use crate::{Error, ErrorKind, Fields, Grid, Result};

const MODES: [&str; 3] = ["modes_t", "modes_q", "modes_u"];

fn mode_count(nmodes: i64, rings: &[usize], width: usize) -> Result<usize> {
    let table = format_args!("a table of nrings = {} rings by {width} values of m", rings.len());
    pointers::length("nmodes", nmodes, table, rings.len() * width)
}

/// Names the first bad pixel by its ring: its place among a few rings would tell the user nothing.
fn missing_pixel(grid: &Grid, rings: &[usize], pixels: Fields<&[f64]>) -> Option<Error> {
    pixels.named(["T", "Q", "U"]).find_map(|(name, values)| {
        let places = rings.iter().flat_map(|&j| (0..grid.rings()[j].count).map(move |k| (j, k)));
        let ((ring, k), value) = places.zip(values).find(|&(_, &value)| is_missing(value))?;
        let message = format!("{name} is {value:e} in pixel {k} of ring {ring}, counted from 0");
        Some(Error::new(ErrorKind::BadValue, message))
    })
}

/// The first stage of a synthesis: the sums over l, for some values of m and some rings. The
/// glesp_stage_* calls need a plan with the standard convention, and use its threads. They are
/// fastest on a band of a hundred or more neighbouring rings with their mirror images.
///
/// - nm: The number of values of m.
/// - ms (values[nm]): The values of m, which increase.
/// - nrings: The number of rings in the list.
/// - rings (values[nrings]): The rings, which count from 0 in the south.
/// - alm_t, alm_e, alm_b: The coefficients, packed m after m, each with l = m..lmax, whatever the
///   plan's order.
/// - nalm: The number of these coefficients in one field.
/// - modes_t, modes_q, modes_u (out, complex[nmodes], fields): The modes, ring after ring with nm
///   in each.
/// - nmodes (= nrings * nm): The number of modes of one field.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLSAMO
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_stage_alm_to_modes(
    plan: *const glesp_plan,
    nm: i32,
    ms: *const i32,
    nrings: i32,
    rings: *const i32,
    alm_t: *const f64,
    alm_e: *const f64,
    alm_b: *const f64,
    nalm: i64,
    modes_t: *mut f64,
    modes_q: *mut f64,
    modes_u: *mut f64,
    nmodes: i64,
) -> i32 {
    guard(|arguments| {
        let call = Subsets::of(plan, arguments)?;
        let ((ms, nalm), rings) = (call.ms(nm, ms, nalm)?, call.rings(nrings, rings)?);
        let nmodes = mode_count(nmodes, &rings, ms.len())?;
        let alm = call.inputs(ALM, [alm_t, alm_e, alm_b], nalm)?;
        let modes = call.outputs(MODES, [modes_t, modes_q, modes_u], nmodes)?;
        call.plan.coefficients_to_modes(&ms, &rings, alm, modes)
    })
}

/// The second stage of a synthesis. The pixel at phi is F_0 + 2 Re sum F_m exp(i m phi).
///
/// - nrings: The number of rings in the list.
/// - rings (values[nrings]): The rings, which count from 0 in the south.
/// - modes_t, modes_q, modes_u (complex[nmodes], fields): The modes F, ring after ring with m =
///   0..lmax in each.
/// - nmodes (= nrings * (lmax(plan) + 1)): The number of modes of one field.
/// - t, q, u (out): The pixels, ring after ring.
/// - npix: The number of pixels in these rings.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLSMOP
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_stage_modes_to_pixels(
    plan: *const glesp_plan,
    nrings: i32,
    rings: *const i32,
    modes_t: *const f64,
    modes_q: *const f64,
    modes_u: *const f64,
    nmodes: i64,
    t: *mut f64,
    q: *mut f64,
    u: *mut f64,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let call = Subsets::of(plan, arguments)?;
        let rings = call.rings(nrings, rings)?;
        let nmodes = mode_count(nmodes, &rings, call.plan.lmax() + 1)?;
        let modes = call.inputs(MODES, [modes_t, modes_q, modes_u], nmodes)?;
        let pixels = arguments.outputs(PIXELS, [t, q, u], call.npix(&rings, npix)?)?;
        call.plan.modes_to_pixels(&rings, modes, pixels)
    })
}

/// The first stage of a quadrature. A mode is 2 pi times the ring's weight times the mean of pixel
/// exp(-i m phi), or 0 where m is so high that no multipole up to lmax reaches the ring.
///
/// - nrings: The number of rings in the list.
/// - rings (values[nrings]): The rings, which count from 0 in the south.
/// - t, q, u: The pixels, ring after ring.
/// - npix: The number of pixels in these rings.
/// - modes_t, modes_q, modes_u (out, complex[nmodes], fields): The modes, ring after ring with m =
///   0..lmax in each.
/// - nmodes (= nrings * (lmax(plan) + 1)): The number of modes of one field.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLSPMO
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_stage_pixels_to_modes(
    plan: *const glesp_plan,
    nrings: i32,
    rings: *const i32,
    t: *const f64,
    q: *const f64,
    u: *const f64,
    npix: i64,
    modes_t: *mut f64,
    modes_q: *mut f64,
    modes_u: *mut f64,
    nmodes: i64,
) -> i32 {
    guard(|arguments| {
        let call = Subsets::of(plan, arguments)?;
        let rings = call.rings(nrings, rings)?;
        let pixels = arguments.inputs(PIXELS, [t, q, u], call.npix(&rings, npix)?)?;
        let nmodes = mode_count(nmodes, &rings, call.plan.lmax() + 1)?;
        let modes = call.outputs(MODES, [modes_t, modes_q, modes_u], nmodes)?;
        let outcome = call.plan.pixels_to_modes(&rings, pixels, modes);
        outcome.map_err(|error| missing_pixel(call.plan.grid(), &rings, pixels).unwrap_or(error))
    })
}

/// The second stage of a quadrature. It adds to the coefficients, so that the rings can come in
/// several calls.
///
/// - nm: The number of values of m.
/// - ms (values[nm]): The values of m, which increase.
/// - nrings: The number of rings in the list.
/// - rings (values[nrings]): The rings, which count from 0 in the south.
/// - modes_t, modes_q, modes_u (complex[nmodes], fields): The modes, ring after ring with nm in
///   each.
/// - nmodes (= nrings * nm): The number of modes of one field.
/// - alm_t, alm_e, alm_b (in-out): The coefficients, packed m after m, each with l = m..lmax.
/// - nalm: The number of these coefficients in one field.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLSMOA
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_stage_modes_to_alm(
    plan: *const glesp_plan,
    nm: i32,
    ms: *const i32,
    nrings: i32,
    rings: *const i32,
    modes_t: *const f64,
    modes_q: *const f64,
    modes_u: *const f64,
    nmodes: i64,
    alm_t: *mut f64,
    alm_e: *mut f64,
    alm_b: *mut f64,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let call = Subsets::of(plan, arguments)?;
        let ((ms, nalm), rings) = (call.ms(nm, ms, nalm)?, call.rings(nrings, rings)?);
        let nmodes = mode_count(nmodes, &rings, ms.len())?;
        let modes = call.inputs(MODES, [modes_t, modes_q, modes_u], nmodes)?;
        let alm = call.outputs(ALM, [alm_t, alm_e, alm_b], nalm)?;
        call.plan.modes_to_coefficients(&ms, &rings, modes, alm)
    })
}

/// Tells where one quadrature is not exact, on Gauss rings or on 2 lmax + 1 or more equiangular
/// ones. It is an error if the grid cannot determine the coefficients.
///
/// - nx (= nx(plan)): The number of rings.
/// - flags (out, values[nx]): 1 for each ring through which it is not exact, and otherwise 0.
/// - mmax (out): The highest m for which it is not exact, or -1 if there is none.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLSALI
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_stage_aliased_rings(
    plan: *const glesp_plan,
    nx: i32,
    flags: *mut i32,
    mmax: *mut i32,
) -> i32 {
    guard(|arguments| {
        let plan = Subsets::of(plan, arguments)?.plan;
        let nx = pointers::length("nx", nx, "the plan's grid", plan.grid().nx())?;
        let (flags, mmax) =
            (arguments.output("flags", flags, nx)?, arguments.output("mmax", mmax, 1)?);
        let aliasing = plan.aliased_rings()?;
        flags.fill(0);
        aliasing.rings.iter().for_each(|&ring| flags[ring] = 1);
        mmax[0] = if aliasing.rings.is_empty() { -1 } else { aliasing.mmax as i32 };
        Ok(())
    })
}
