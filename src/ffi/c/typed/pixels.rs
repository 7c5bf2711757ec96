//! Between directions and pixels, and sources at given directions.
#![allow(clippy::useless_conversion, reason = "`Float` is `f64` in one of the two copies")]

use super::{Float, MAP_NAMES, each_item, optional, rounded};
use crate::Error;
use crate::ffi::c::constants::{frame, healpix_order};
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::map_constants::source_profile;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{count, handle};
use crate::geometry::angle::AngleUnit;
use crate::geometry::frames::Rotation;
use crate::geometry::pixels::{pixel_area, pixel_at, pixel_centre};
use crate::ops::pixel::numbering::reorder;
use crate::ops::pixel::sources::{Ellipse, Source};

/// Finds the pixels that hold some directions.
///
/// - pixels (out, pixels[n]): Their places in a map.
///
/// For: everyone, under grids.
/// Fortran 77: GLAPIX(grid, n, theta, phi, pixels)
#[unsafe(export_name = symbol!(glesp_angles_to_pixels))]
pub unsafe extern "C" fn glesp_angles_to_pixels(
    grid: *const glesp_grid,
    theta: *const Float,
    phi: *const Float,
    pixels: *mut i64,
    n: i64,
) -> i32 {
    guard(|arguments| {
        let (grid, n) = (&handle("grid", grid)?.0, count("n", n)?);
        let (theta, phi) = (arguments.input("theta", theta, n)?, arguments.input("phi", phi, n)?);
        let pixels = arguments.output("pixels", pixels, n)?;
        each_item("direction", n, |i| {
            pixel_at(grid, theta[i].into(), phi[i].into()).map(|pixel| pixels[i] = pixel as i64)
        })
    })
}

/// Gives the directions of the centres of some pixels.
///
/// - pixels (pixels[n]): Their places in a map.
/// - theta, phi (out, in radians): The colatitude and the longitude of each centre.
/// - n: The number of pixels.
///
/// For: everyone, under grids.
/// Fortran 77: GLPIXA(grid, n, pixels, theta, phi)
#[unsafe(export_name = symbol!(glesp_pixels_to_angles))]
pub unsafe extern "C" fn glesp_pixels_to_angles(
    grid: *const glesp_grid,
    pixels: *const i64,
    theta: *mut Float,
    phi: *mut Float,
    n: i64,
) -> i32 {
    guard(|arguments| {
        let (grid, n) = (&handle("grid", grid)?.0, count("n", n)?);
        let pixels = arguments.input("pixels", pixels, n)?;
        let (theta, phi) = (arguments.output("theta", theta, n)?, arguments.output("phi", phi, n)?);
        each_item("pixel", n, |i| {
            let centre = pixel_centre(grid, count("its number", pixels[i])?)?;
            (theta[i], phi[i]) = (rounded(centre.0), rounded(centre.1));
            Ok(())
        })
    })
}

/// Gives the areas of some pixels.
///
/// - pixels (pixels[n]): Their places in a map.
/// - areas (out, values[n], in steradians): Their areas.
/// - n: The number of pixels.
///
/// For: everyone, under grids.
/// Fortran 77: GLAREA(grid, n, pixels, areas)
#[unsafe(export_name = symbol!(glesp_pixel_areas))]
pub unsafe extern "C" fn glesp_pixel_areas(
    grid: *const glesp_grid,
    pixels: *const i64,
    areas: *mut Float,
    n: i64,
) -> i32 {
    guard(|arguments| {
        let (grid, n) = (&handle("grid", grid)?.0, count("n", n)?);
        let (pixels, areas) =
            (arguments.input("pixels", pixels, n)?, arguments.output("areas", areas, n)?);
        each_item("pixel", n, |i| {
            pixel_area(grid, count("its number", pixels[i])?).map(|area| areas[i] = rounded(area))
        })
    })
}

/// Changes HEALPix maps between RING and NESTED numbering.
///
/// - old_numbering, new_numbering (one of GLESP_HEALPIX_*): The numbering that the maps have, and
///   the one that they get.
/// - t, q, u (in-out): The maps of T, Q and U.
///
/// For: everyone, under grids.
/// Fortran 77: HPXORD(nf, npix, t, q, u, old_numbering, new_numbering)
#[unsafe(export_name = symbol!(glesp_reorder))]
pub unsafe extern "C" fn glesp_reorder(
    old_numbering: i32,
    new_numbering: i32,
    t: *mut Float,
    q: *mut Float,
    u: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let old = healpix_order("old_numbering", old_numbering)?;
        let new = healpix_order("new_numbering", new_numbering)?;
        reorder(arguments.outputs(MAP_NAMES, [t, q, u], count("npix", npix)?)?, old, new)
    })
}

/// Adds points or ellipses to a map. A point adds its amplitude to the pixel that holds it. If one
/// source is impossible, none is added.
///
/// - map_frame (one of GLESP_FRAME_*, default GLESP_FRAME_GALACTIC): The coordinates of the map.
/// - map (in-out): The map of one field.
/// - source_frame (one of GLESP_FRAME_*, default GLESP_FRAME_GALACTIC): The coordinates of theta
///   and phi.
/// - amplitude (values[n]): The amplitude of each source.
/// - minor_axis, major_axis (values[n], optional, in arcminutes): The full axes of ellipses. For
///   points these and angle are all left out.
/// - angle (values[n], optional, in radians): The position angle of each major axis, from north
///   through east.
/// - n: The number of sources.
/// - profile (one of GLESP_PROFILE_*, default GLESP_PROFILE_FLAT): The profile of the ellipses.
///
/// For: everyone, under skies.
/// Fortran 77: GLSRC(grid, map_frame, map, source_frame, n, theta, phi, amplitude, minor_axis,
///   major_axis, angle, profile)
/// Fortran 77: MAPPAT(grid, map, n, theta, phi, amplitude)
/// Fortran: glesp_add_sources(grid, map, theta, phi, amplitude, minor_axis, major_axis, angle,
///   profile, map_frame, source_frame)
#[unsafe(export_name = symbol!(glesp_add_sources))]
pub unsafe extern "C" fn glesp_add_sources(
    grid: *const glesp_grid,
    map_frame: i32,
    map: *mut Float,
    npix: i64,
    source_frame: i32,
    theta: *const Float,
    phi: *const Float,
    amplitude: *const Float,
    minor_axis: *const Float,
    major_axis: *const Float,
    angle: *const Float,
    n: i64,
    profile: i32,
) -> i32 {
    guard(|arguments| {
        let (grid, n, profile) = (handle("grid", grid)?, count("n", n)?, source_profile(profile)?);
        let map = arguments.changed("map", map, grid.map_length(npix)?)?;
        let to_map =
            Rotation::between(frame("source_frame", source_frame)?, frame("map_frame", map_frame)?);
        let (theta, phi) = (arguments.input("theta", theta, n)?, arguments.input("phi", phi, n)?);
        let amplitude = arguments.input("amplitude", amplitude, n)?;
        let extent = [
            optional(arguments, "minor_axis", minor_axis, n)?,
            optional(arguments, "major_axis", major_axis, n)?,
            optional(arguments, "angle", angle, n)?,
        ];
        if extent.iter().any(|array| array.is_some() != extent[0].is_some()) {
            return Err(Error::argument(
                "minor_axis, major_axis and angle must all be NULL, or none",
            ));
        }
        let source = |i: usize| {
            let [minor, major, angle] =
                extent.map(|array| array.map_or(0.0, |array| array[i].into()));
            let [minor, major] = [minor, major].map(|axis| AngleUnit::Arcminutes.to_radians(axis));
            let ellipse = Ellipse { minor, major, angle, profile };
            Source { ellipse, ..Source::point(theta[i].into(), phi[i].into(), amplitude[i].into()) }
        };
        each_item("source", n, |i| source(i).check())?;
        each_item("source", n, |i| source(i).rotated(&to_map).add_to(&grid.0, map))
    })
}
