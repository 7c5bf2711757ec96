//! Grids.

use super::constants::{GLESP_HEALPIX_NESTED, GLESP_HEALPIX_RING, grid_kind, healpix_order};
use super::convert::widened;
use crate::ffi::guard::{guard_always, guard_creation, guard_query, property};
use crate::ffi::pointers::{self, count, destroy, handle};
use crate::limits::{MAX_RINGS, check_range};
use crate::{Grid, HealpixOrder, Real, Result, memory};
use std::f64::consts::TAU;

/// The pixels of a map: rings of constant latitude, from south to north.
pub struct glesp_grid(pub(in crate::ffi) Grid);

impl glesp_grid {
    /// The number of rings that a caller gives, checked before any array of that length is read.
    pub(in crate::ffi) fn ring_count(nx: i32) -> Result<usize> {
        let nx = count("nx", nx)?;
        check_range("nx", nx, 1, MAX_RINGS).map(|()| nx)
    }

    pub(in crate::ffi) fn from_rings<R: Real>(x: &[R], nphi: &[i32]) -> Result<Self> {
        Grid::from_rings(&widened(x, "the rings")?, &counts(nphi)?).map(Self)
    }

    pub(in crate::ffi) fn from_colatitudes<R: Real>(
        theta: &[R],
        nphi: &[i32],
        optional: [Option<&[R]>; 2],
    ) -> Result<Self> {
        let [phi0, area] = optional.map(|values| values.map(|values| widened(values, "the rings")));
        let (theta, phi0, area) =
            (widened(theta, "the rings")?, phi0.transpose()?, area.transpose()?);
        Grid::from_colatitudes(&theta, &counts(nphi)?, phi0.as_deref(), area.as_deref()).map(Self)
    }

    /// The length of a map, which the caller states as `npix`.
    pub(in crate::ffi) fn map_length(&self, npix: i64) -> Result<usize> {
        pointers::length("npix", npix, "the grid", self.0.npix())
    }

    /// The same for the grid of a call's results.
    pub(in crate::ffi) fn new_map_length(&self, new_npix: i64) -> Result<usize> {
        pointers::length("new_npix", new_npix, "new_grid", self.0.npix())
    }
}

fn counts(nphi: &[i32]) -> Result<Vec<usize>> {
    let mut counts = memory::with_capacity(nphi.len(), "the rings")?;
    for (j, &pixels) in nphi.iter().enumerate() {
        let place = |error: crate::Error| error.about(format!("ring {} of {}", j + 1, nphi.len()));
        counts.push(count("nphi", pixels).map_err(place)?);
    }
    Ok(counts)
}

/// Makes a grid of Gauss-Legendre rings.
///
/// - kind (one of GLESP_GRID_*): How the number of pixels falls towards the poles.
/// - nx: The number of rings.
/// - np: The most pixels in a ring.
/// - nmin (default 0): The number of pixels at the poles of grids A and S. 0 is the usual one.
/// - out: The new grid, or NULL on failure.
///
/// For: everyone, under grids.
/// Fortran 77: see GLGRID
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_new(
    kind: i32,
    nx: i32,
    np: i32,
    nmin: i32,
    out: *mut *mut glesp_grid,
) -> i32 {
    let make =
        || Grid::gauss(grid_kind(kind)?, count("nx", nx)?, count("np", np)?, count("nmin", nmin)?);
    guard_creation(out, |_| make().map(glesp_grid))
}

/// Makes a grid of rings that start at longitude 0, from south to north. Gauss and equiangular rings
/// are recognised and made exact, as by glesp_grid_from_colatitudes.
///
/// - nx: The number of rings.
/// - x (values[nx]): Each ring's cos(theta), from south to north.
/// - nphi (values[nx]): Each ring's number of pixels.
/// - out: The new grid, or NULL on failure.
///
/// For: everyone, under grids.
/// Fortran 77: see the arguments NX, X and NPHI, which stand for a grid
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_from_rings(
    nx: i32,
    x: *const f64,
    nphi: *const i32,
    out: *mut *mut glesp_grid,
) -> i32 {
    guard_creation(out, |arguments| {
        let nx = glesp_grid::ring_count(nx)?;
        glesp_grid::from_rings(arguments.input("x", x, nx)?, arguments.input("nphi", nphi, nx)?)
    })
}

/// Makes a grid of rings in any order, which a map holds one after another in that order. Pixel k
/// of ring j is at the longitude phi0[j] + 2 pi k / nphi[j]. Rings that are Gauss nodes or evenly
/// spaced from pole to pole, to the precision of the numbers given, are made exactly so.
///
/// - nring: The number of rings.
/// - theta (values[nring], in radians): Each ring's colatitude.
/// - nphi (values[nring]): Each ring's number of pixels.
/// - phi0 (values[nring], optional, in radians): The longitude of each ring's first pixel. Without
///   it, that is 0.
/// - area (values[nring], optional): The quadrature weight of each ring's pixels. Without it, Gauss
///   and equiangular rings get their exact weights, and others their share of the sky, which for a
///   band ends with the band.
/// - out: The new grid, or NULL on failure.
///
/// For: everyone, under grids.
/// Fortran 77: see GLCOLA
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_from_colatitudes(
    nring: i32,
    theta: *const f64,
    nphi: *const i32,
    phi0: *const f64,
    area: *const f64,
    out: *mut *mut glesp_grid,
) -> i32 {
    guard_creation(out, |arguments| {
        let nring = count("nring", nring)?;
        check_range("nring", nring, 1, MAX_RINGS)?;
        let optional = |name, values: *const f64| {
            (!values.is_null()).then(|| arguments.input(name, values, nring)).transpose()
        };
        let (theta, nphi) =
            (arguments.input("theta", theta, nring)?, arguments.input("nphi", nphi, nring)?);
        glesp_grid::from_colatitudes(
            theta,
            nphi,
            [optional("phi0", phi0)?, optional("area", area)?],
        )
    })
}

/// Makes the HEALPix grid. Its maps have RING or NESTED numbering.
///
/// - nside: HEALPix's resolution.
/// - numbering (one of GLESP_HEALPIX_*, default GLESP_HEALPIX_RING): The numbering of the pixels.
/// - out: The new grid, or NULL on failure.
///
/// For: everyone, under grids.
/// Fortran 77: see the arguments NSIDE and NEST, which stand for this grid
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_healpix(
    nside: i32,
    numbering: i32,
    out: *mut *mut glesp_grid,
) -> i32 {
    let make = || Grid::healpix(count("nside", nside)?, healpix_order("numbering", numbering)?);
    guard_creation(out, |_| make().map(glesp_grid))
}

/// Gives the rings of a grid, from south to north whatever their order in a map.
///
/// - grid: The grid.
/// - nx (= nx(grid)): The number of rings.
/// - x (out, values[nx], optional): Each ring's cos(theta).
/// - weight (out, values[nx], optional): Each ring's quadrature weight.
/// - nphi (out, values[nx], optional): Each ring's number of pixels.
///
/// For: everyone, under grids.
/// Fortran 77: GLRING(grid, weight)
/// Fortran: see grid%x, grid%weight and grid%nphi
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_rings(
    grid: *const glesp_grid,
    nx: i32,
    x: *mut f64,
    weight: *mut f64,
    nphi: *mut i32,
) -> i32 {
    guard_query(|arguments| {
        let rings = handle("grid", grid)?.0.rings();
        pointers::length("nx", nx, "the grid", rings.len())?;
        arguments.fill("x", x, rings.iter().map(|ring| ring.cos_theta))?;
        arguments.fill("weight", weight, rings.iter().map(|ring| ring.weight))?;
        arguments.fill("nphi", nphi, rings.iter().map(|ring| ring.count as i32))
    })
}

/// Gives the rings of a grid in the order of its maps, as glesp_grid_from_colatitudes takes them.
/// For HEALPix that is the order of RING maps.
///
/// - grid: The grid.
/// - nx (= nx(grid)): The number of rings.
/// - theta (out, values[nx], optional, in radians): Each ring's colatitude.
/// - nphi (out, values[nx], optional): Each ring's number of pixels.
/// - phi0 (out, values[nx], optional, in radians): The longitude of each ring's first pixel.
/// - area (out, values[nx], optional): The quadrature weight of each ring's pixels.
/// - is_plain (out, optional): 1 if the grid is HEALPix, or if glesp_grid_from_rings makes it of
///   what glesp_grid_rings gives. It is 0 for other grids from colatitudes, and for CAR files.
///
/// For: everyone, under grids.
/// Fortran 77: see GLRING, and the arguments of GLCOLA
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_colatitudes(
    grid: *const glesp_grid,
    nx: i32,
    theta: *mut f64,
    nphi: *mut i32,
    phi0: *mut f64,
    area: *mut f64,
    is_plain: *mut i32,
) -> i32 {
    guard_query(|arguments| {
        let grid = &handle("grid", grid)?.0;
        let nx = pointers::length("nx", nx, "the grid", grid.nx())?;
        let rings = || (0..nx).map(|place| &grid.rings()[grid.stored_ring(place)]);
        arguments.fill("theta", theta, rings().map(|ring| ring.theta()))?;
        arguments.fill("nphi", nphi, rings().map(|ring| ring.count as i32))?;
        arguments.fill("phi0", phi0, rings().map(|ring| ring.first_phi))?;
        let areas = rings().map(|ring| TAU * ring.weight / ring.count.max(1) as f64);
        arguments.fill("area", area, areas)?;
        pointers::store(is_plain, (!grid.is_from_colatitudes()).into());
        Ok(())
    })
}

/// The number of pixels in a map.
///
/// Returns: That number, or -1 if grid is NULL.
/// For: everyone, under grids.
/// Fortran 77: see GLGRID
/// Fortran: see grid%npix
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_npix(grid: *const glesp_grid) -> i64 {
    property("grid", grid, |grid| grid.0.npix() as i64)
}

/// The number of rings of a grid.
///
/// Returns: That number, or -1 if grid is NULL.
/// For: everyone, under grids.
/// Fortran 77: see the argument NX
/// Fortran: see grid%nx
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_nx(grid: *const glesp_grid) -> i32 {
    property("grid", grid, |grid| grid.0.nx() as i32)
}

/// The resolution of a HEALPix grid.
///
/// Returns: Its nside, 0 for any other grid, or -1 if grid is NULL.
/// For: everyone, under grids.
/// Fortran 77: see the argument NSIDE
/// Fortran: see grid%nside
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_nside(grid: *const glesp_grid) -> i32 {
    property("grid", grid, |grid| grid.0.healpix_layout().map_or(0, |(nside, _)| nside as i32))
}

/// The numbering of the pixels of a HEALPix grid.
///
/// Returns: A GLESP_HEALPIX_*, or -1 for any other grid and if grid is NULL.
/// For: everyone, under grids.
/// Fortran 77: see the argument NEST
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_numbering(grid: *const glesp_grid) -> i32 {
    property("grid", grid, |grid| match grid.0.healpix_layout() {
        Some((_, HealpixOrder::Ring)) => GLESP_HEALPIX_RING,
        Some((_, HealpixOrder::Nested)) => GLESP_HEALPIX_NESTED,
        None => -1,
    })
}

/// Frees a grid.
///
/// - grid: The grid. NULL is ignored.
///
/// For: C and Fortran.
/// Fortran 77: see GLFREE
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_free(grid: *mut glesp_grid) {
    guard_always(|_| destroy(grid));
}
