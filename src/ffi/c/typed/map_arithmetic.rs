//! Arithmetic on maps, masks and zones.

use super::{Float, optional, rounded};
use crate::Result;
use crate::ffi::c::doubts;
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::map_constants::is_outside;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{Arguments, count, handle, store, text};
use crate::geometry::zone::{Edges, Zone};
use crate::ops::pixel::map_arithmetic::{combine, polarization_angle, polarized_intensity, scale};
use crate::ops::pixel::mask::{apply_mask, remove_mean, replace_missing};
use std::ffi::c_char;

/// Multiplies a map by a factor. Missing pixels stay so.
///
/// - factor: The factor.
/// - map (in-out): The map of one field.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLSCAL(npix, factor, map)
#[unsafe(export_name = symbol!(glesp_scale_map))]
pub unsafe extern "C" fn glesp_scale_map(factor: f64, map: *mut Float, npix: i64) -> i32 {
    guard(|arguments| scale(arguments.changed("map", map, count("npix", npix)?)?, factor))
}

/// Makes the map a into x a + y b.
///
/// - x, y: The two factors.
/// - a (in-out, map[npix]): The first map, and the result.
/// - b (map[npix]): The second map.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: see DIFMAP
#[unsafe(export_name = symbol!(glesp_combine_maps))]
pub unsafe extern "C" fn glesp_combine_maps(
    x: f64,
    a: *mut Float,
    y: f64,
    b: *const Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let npix = count("npix", npix)?;
        combine(x, arguments.changed("a", a, npix)?, y, arguments.input("b", b, npix)?)
    })
}

/// Gives the polarization angle and the polarized intensity of each pixel.
///
/// - q, u (map[npix]): The maps of Q and U.
/// - angle (out, map[npix], optional, in radians): atan2(U, Q) / 2.
/// - intensity (out, map[npix], optional): sqrt(Q^2 + U^2).
///
/// For: everyone, under maps.
/// Fortran 77: GLPANG(npix, q, u, angle, intensity)
#[unsafe(export_name = symbol!(glesp_angle_intensity))]
pub unsafe extern "C" fn glesp_angle_intensity(
    q: *const Float,
    u: *const Float,
    angle: *mut Float,
    intensity: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let npix = count("npix", npix)?;
        let (q, u) = (arguments.input("q", q, npix)?, arguments.input("u", u, npix)?);
        let output = |name, start: *mut Float| {
            (!start.is_null()).then(|| arguments.output(name, start, npix)).transpose()
        };
        let (angle, intensity) = (output("angle", angle)?, output("intensity", intensity)?);
        let derive = |result: Option<&mut [Float]>,
                      operation: fn(&mut [Float], &[Float]) -> Result<()>| {
            result.map_or(Ok(()), |result| {
                result.copy_from_slice(q);
                operation(result, u)
            })
        };
        derive(angle, polarization_angle)?;
        derive(intensity, polarized_intensity)
    })
}

/// Fills the pixels where a mask is 0 or missing, and multiplies the others by it.
///
/// - map (in-out, field by field): The map of one field.
/// - mask: The mask.
/// - nkept (out, optional): The number of pixels that were multiplied.
///
/// For: everyone, under masks.
/// Fortran 77: GLMASK(npix, map, mask, fill, nkept)
#[unsafe(export_name = symbol!(glesp_apply_mask))]
pub unsafe extern "C" fn glesp_apply_mask(
    map: *mut Float,
    mask: *const Float,
    npix: i64,
    fill: f64,
    nkept: *mut i64,
) -> i32 {
    guard(|arguments| {
        let npix = count("npix", npix)?;
        let (map, mask) =
            (arguments.changed("map", map, npix)?, arguments.input("mask", mask, npix)?);
        apply_mask(map, mask, fill).map(|kept| store(nkept, kept as i64))
    })
}

/// Fills the missing pixels, which hold NaN, an infinity or -1.6375e30. In all other operations on
/// pixels they stay missing, and count in no sum.
///
/// - map (in-out, field by field): The map of one field.
/// - nmissing (out, optional): The number of pixels that were missing.
///
/// For: everyone, under masks.
/// Fortran 77: GLMISS(npix, map, fill, nmissing)
#[unsafe(export_name = symbol!(glesp_replace_missing))]
pub unsafe extern "C" fn glesp_replace_missing(
    map: *mut Float,
    npix: i64,
    fill: f64,
    nmissing: *mut i64,
) -> i32 {
    guard(|arguments| {
        let map = arguments.changed("map", map, count("npix", npix)?)?;
        store(nmissing, replace_missing(map, fill) as i64);
        Ok(())
    })
}

/// Takes the mean of the pixels that a mask keeps off them.
///
/// - map (in-out): The map of one field.
/// - mean (out, optional): The mean that was taken off.
///
/// For: everyone, under masks.
/// Fortran 77: GLMONO(grid, map, imask, mask, mean)
#[unsafe(export_name = symbol!(glesp_remove_mean))]
pub unsafe extern "C" fn glesp_remove_mean(
    grid: *const glesp_grid,
    map: *mut Float,
    mask: *const Float,
    npix: i64,
    mean: *mut Float,
) -> i32 {
    guard(|arguments| {
        let grid = handle("grid", grid)?;
        let npix = grid.map_length(npix)?;
        let (map, mask) =
            (arguments.changed("map", map, npix)?, optional(arguments, "mask", mask, npix)?);
        remove_mean(&grid.0, map, mask).map(|removed| store(mean, rounded(removed)))
    })
}

/// Fills the inside or the outside of a zone that is written as for the tools.
///
/// - zone (in degrees): A box "lat1,lon1,lat2,lon2" or a circle "lat,lon,radius".
/// - part (known as outside, true or false, default 0): Whether to fill the outside
///   (GLESP_ZONE_OUTSIDE) in place of the inside.
/// - map (in-out, field by field): The map of one field.
/// - ninside (out, optional): The number of pixels inside.
///
/// For: everyone, under masks.
/// Fortran 77: MAPCUT(grid, map, zone, fill)
/// Fortran 77: GLZONE(grid, map, zone, outside, fill, ninside)
/// Fortran: glesp_fill_zone(grid, zone, map, fill, outside, ninside)
#[unsafe(export_name = symbol!(glesp_fill_zone))]
pub unsafe extern "C" fn glesp_fill_zone(
    grid: *const glesp_grid,
    zone: *const c_char,
    part: i32,
    fill: f64,
    map: *mut Float,
    npix: i64,
    ninside: *mut i64,
) -> i32 {
    guard(|arguments| {
        let zone = String::from_utf8_lossy(text("zone", zone)?).parse()?;
        fill_part(arguments, (grid, map, npix), (zone, part), fill, ninside)
    })
}

/// Fills the inside or the outside of a box.
///
/// - lat1, lat2 (in radians): The latitudes between which the box lies.
/// - lon1, lon2 (in radians): The box runs from the first longitude eastwards to the second.
/// - part (known as outside, true or false, default 0): Whether to fill the outside
///   (GLESP_ZONE_OUTSIDE) in place of the inside.
/// - map (in-out, field by field): The map of one field.
/// - ninside (out, optional): The number of pixels inside.
///
/// For: everyone, under masks.
/// Fortran 77: GLBOX(grid, map, lat1, lon1, lat2, lon2, outside, fill, ninside)
/// Fortran: glesp_fill_box(grid, lat1, lon1, lat2, lon2, map, fill, outside, ninside)
#[unsafe(export_name = symbol!(glesp_fill_box))]
pub unsafe extern "C" fn glesp_fill_box(
    grid: *const glesp_grid,
    lat1: f64,
    lon1: f64,
    lat2: f64,
    lon2: f64,
    part: i32,
    fill: f64,
    map: *mut Float,
    npix: i64,
    ninside: *mut i64,
) -> i32 {
    guard(|arguments| {
        let zone = Zone::new_box(lat1, lon1, lat2, lon2)?;
        fill_part(arguments, (grid, map, npix), (zone, part), fill, ninside)
    })
}

/// Fills the inside or the outside of a circle.
///
/// - lat, lon (in radians): The latitude and the longitude of its centre.
/// - radius (in radians): Its radius.
/// - part (known as outside, true or false, default 0): Whether to fill the outside
///   (GLESP_ZONE_OUTSIDE) in place of the inside.
/// - map (in-out, field by field): The map of one field.
/// - ninside (out, optional): The number of pixels inside.
///
/// For: everyone, under masks.
/// Fortran 77: GLCIRC(grid, map, lat, lon, radius, outside, fill, ninside)
/// Fortran: glesp_fill_circle(grid, lat, lon, radius, map, fill, outside, ninside)
#[unsafe(export_name = symbol!(glesp_fill_circle))]
pub unsafe extern "C" fn glesp_fill_circle(
    grid: *const glesp_grid,
    lat: f64,
    lon: f64,
    radius: f64,
    part: i32,
    fill: f64,
    map: *mut Float,
    npix: i64,
    ninside: *mut i64,
) -> i32 {
    guard(|arguments| {
        let zone = Zone::new_circle(lat, lon, radius)?;
        doubts::about_angle("radius", radius, 3.15);
        fill_part(arguments, (grid, map, npix), (zone, part), fill, ninside)
    })
}

unsafe fn fill_part(
    arguments: &Arguments,
    (grid, map, npix): (*const glesp_grid, *mut Float, i64),
    (zone, part): (Zone, i32),
    fill: f64,
    ninside: *mut i64,
) -> Result<()> {
    let grid = handle("grid", grid)?;
    let map = arguments.changed("map", map, grid.map_length(npix)?)?;
    let operation = if is_outside(part)? { Zone::keep } else { Zone::remove };
    operation(&zone, &grid.0, map, fill, Edges::Centres).map(|inside| store(ninside, inside as i64))
}
