//! The pixels within a polygon, and the extrema of a map.
#![allow(clippy::useless_conversion, reason = "`Float` is `f64` in one of the two copies")]

use super::Float;
use crate::ffi::c::convert::threads;
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::topology::List;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{count, handle};
use crate::geometry::topology::{Region, extrema};
use crate::memory;

/// Gives the pixels whose centres lie within a convex polygon, in ascending order. Its sides are
/// great circles.
///
/// - grid: The grid.
/// - theta, phi (values[nvertex], in radians): The colatitude and the longitude of each vertex, in
///   either direction round the polygon.
/// - nvertex: The number of vertices.
/// - pixels (out, pixels[room], counted by nfound): Their places in a map.
///
/// For: everyone, under grids.
/// Fortran 77: GLPOLY(grid, nvertex, theta, phi, pixels, room, nfound)
/// Fortran 77: HPXPLY(healpix(grid), nvertex, theta, phi, pixels, room, nfound)
#[unsafe(export_name = symbol!(glesp_grid_query_polygon))]
pub unsafe extern "C" fn glesp_grid_query_polygon(
    grid: *const glesp_grid,
    theta: *const Float,
    phi: *const Float,
    nvertex: i32,
    pixels: *mut i64,
    room: i64,
    nfound: *mut i64,
) -> i32 {
    guard(|arguments| {
        let (grid, n) = (&handle("grid", grid)?.0, count("nvertex", nvertex)?);
        let (theta, phi) = (arguments.input("theta", theta, n)?, arguments.input("phi", phi, n)?);
        let list = List::new(arguments, grid, List::USUAL, pixels, room, nfound)?;
        let vertices =
            memory::collect((0..n).map(|at| (theta[at].into(), phi[at].into())), "a polygon")?;
        list.give_region(&Region::polygon(grid, &vertices)?)
    })
}

/// Gives the local extrema of a map, in ascending order. Missing pixels are neither extrema nor
/// neighbours.
///
/// - maxima (out, pixels[max_room], counted by nmax): The pixels above all their neighbours.
/// - minima (out, pixels[min_room], counted by nmin): The pixels below all their neighbours.
/// - max_room, min_room: The lengths of the two arrays, like room in glesp_grid_query_disc.
/// - nmax, nmin (out): Their numbers.
///
/// For: everyone, under maps.
/// Fortran 77: GLEXTR(grid, map, maxima, max_room, nmax, minima, min_room, nmin)
/// Fortran 77: HPXEXT(healpix(grid), map, maxima, max_room, nmax, minima, min_room, nmin)
#[unsafe(export_name = symbol!(glesp_grid_extrema))]
pub unsafe extern "C" fn glesp_grid_extrema(
    grid: *const glesp_grid,
    map: *const Float,
    npix: i64,
    nthreads: i32,
    maxima: *mut i64,
    max_room: i64,
    nmax: *mut i64,
    minima: *mut i64,
    min_room: i64,
    nmin: *mut i64,
) -> i32 {
    guard(|arguments| {
        let grid = handle("grid", grid)?;
        let map = arguments.input("map", map, grid.map_length(npix)?)?;
        let high =
            List::new(arguments, &grid.0, ["maxima", "max_room", "nmax"], maxima, max_room, nmax)?;
        let low =
            List::new(arguments, &grid.0, ["minima", "min_room", "nmin"], minima, min_room, nmin)?;
        let found = extrema(&grid.0, map, &threads(nthreads)?)?;
        high.give(&found.maxima).and(low.give(&found.minima))
    })
}
