//! Statistics, histograms and the local correlation of maps.

use super::{Float, optional, rounded};
use crate::ffi::c::convert::threads;
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::map_constants::statistics_array;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{Arguments, count, handle, store};
use crate::geometry::angle::AngleUnit;
use crate::ops::pixel::correlation::Mosaic;
use crate::ops::pixel::statistics::{count_near_level, histogram, statistics};
use crate::{Grid, Result};

/// Gives the extremes and moments of the pixels that a mask keeps, weighted by area.
///
/// - stats (out, values[GLESP_STAT_LENGTH], optional): The values at the places GLESP_STAT_*, which
///   are NaN if no pixel counts.
/// - counts (out, values[4], optional): How many pixels count, how many are missing, and the places
///   of a least and a greatest.
///
/// For: everyone, under maps.
/// Fortran 77: see GLSTAT
#[unsafe(export_name = symbol!(glesp_map_statistics))]
pub unsafe extern "C" fn glesp_map_statistics(
    grid: *const glesp_grid,
    map: *const Float,
    mask: *const Float,
    npix: i64,
    stats: *mut Float,
    counts: *mut i64,
) -> i32 {
    guard(|arguments| {
        let Masked { grid, map, mask } = masked(arguments, grid, [map, mask], npix)?;
        let found = statistics(grid, map, mask)?;
        arguments.fill("stats", stats, statistics_array(&found).map(rounded))?;
        let integers = [found.count, found.missing, found.min_pixel, found.max_pixel];
        arguments.fill("counts", counts, integers.map(|integer| integer as i64))
    })
}

/// Gives a histogram of a map, in equal bins.
///
/// - low, high (default 0): The ends of the range. If they are equal, it is the map's own range.
/// - centres (out, values[nbin], optional): The centre of each bin.
/// - counts (out, values[nbin], optional): The number of pixels in each bin.
/// - areas (out, values[nbin], optional, in steradians): The area of those pixels.
/// - nbin: The number of bins.
///
/// For: everyone, under maps.
/// Fortran 77: GLHIST(grid, map, imask, mask, low, high, nbin, centres, counts, areas)
#[unsafe(export_name = symbol!(glesp_map_histogram))]
pub unsafe extern "C" fn glesp_map_histogram(
    grid: *const glesp_grid,
    map: *const Float,
    mask: *const Float,
    npix: i64,
    low: f64,
    high: f64,
    centres: *mut Float,
    counts: *mut i64,
    areas: *mut Float,
    nbin: i32,
) -> i32 {
    guard(|arguments| {
        let Masked { grid, map, mask } = masked(arguments, grid, [map, mask], npix)?;
        let range = (low != high).then_some((low, high));
        let bins = histogram(grid, map, mask, count("nbin", nbin)?, range)?;
        arguments.fill("centres", centres, bins.iter().map(|bin| rounded(bin.centre)))?;
        arguments.fill("counts", counts, bins.iter().map(|bin| bin.count as i64))?;
        arguments.fill("areas", areas, bins.iter().map(|bin| rounded(bin.area)))
    })
}

/// Measures the pixels whose values are near a level.
///
/// - level, tolerance: The values from level - tolerance to level + tolerance are near.
/// - nnear (out, optional): The number of these pixels.
/// - area (out, optional, in steradians): Their area.
///
/// For: everyone, under maps.
/// Fortran 77: GLLEV(grid, map, imask, mask, level, tolerance, nnear, area)
/// Fortran: glesp_count_level(grid, map, level, tolerance, nnear, area, mask)
#[unsafe(export_name = symbol!(glesp_count_level))]
pub unsafe extern "C" fn glesp_count_level(
    grid: *const glesp_grid,
    map: *const Float,
    mask: *const Float,
    npix: i64,
    level: f64,
    tolerance: f64,
    nnear: *mut i64,
    area: *mut Float,
) -> i32 {
    guard(|arguments| {
        let Masked { grid, map, mask } = masked(arguments, grid, [map, mask], npix)?;
        let (near, steradians) = count_near_level(grid, map, mask, level, tolerance)?;
        store(nnear, near as i64);
        store(area, rounded(steradians));
        Ok(())
    })
}

/// Tiles the sky with windows, and gives the correlation of two maps in each.
///
/// - a, b (map[npix]): The two maps.
/// - window (in arcminutes): The side of a window.
/// - correlation (out, map[npix]): For each pixel, Pearson's coefficient in its window, or 0 where
///   either map is constant.
///
/// For: everyone, under maps.
/// Fortran 77: GLCORR(grid, a, b, imask, mask, window, correlation)
#[unsafe(export_name = symbol!(glesp_local_correlation))]
pub unsafe extern "C" fn glesp_local_correlation(
    grid: *const glesp_grid,
    a: *const Float,
    b: *const Float,
    mask: *const Float,
    window: f64,
    nthreads: i32,
    correlation: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let grid = handle("grid", grid)?;
        let npix = grid.map_length(npix)?;
        let maps = [arguments.input("a", a, npix)?, arguments.input("b", b, npix)?];
        let mask = optional(arguments, "mask", mask, npix)?;
        let correlation = arguments.output("correlation", correlation, npix)?;
        let window = AngleUnit::Arcminutes.to_radians(window);
        Mosaic::correlate(&grid.0, maps, mask, window, &threads(nthreads)?)?
            .spread(&grid.0, correlation)
    })
}

struct Masked<'a> {
    grid: &'a Grid,
    map: &'a [Float],
    mask: Option<&'a [Float]>,
}

unsafe fn masked(
    arguments: &Arguments,
    grid: *const glesp_grid,
    [map, mask]: [*const Float; 2],
    npix: i64,
) -> Result<Masked<'_>> {
    let grid = handle("grid", grid)?;
    let npix = grid.map_length(npix)?;
    let (map, mask) =
        (arguments.input("map", map, npix)?, optional(arguments, "mask", mask, npix)?);
    Ok(Masked { grid: &grid.0, map, mask })
}
