//! Grids.

use super::constants::{GLESP_HEALPIX_NESTED, GLESP_HEALPIX_RING, grid_kind, healpix_order};
use super::convert::widened;
use crate::ffi::guard::{guard_always, guard_creation, guard_query, property};
use crate::ffi::pointers::{self, count, destroy, handle};
use crate::limits::{MAX_RINGS, check_range};
use crate::{Grid, HealpixOrder, Real, Result, memory};

/// The pixels of a map: rings of constant latitude, from south to north.
pub struct glesp_grid(pub(in crate::ffi) Grid);

impl glesp_grid {
    /// The number of rings that a caller gives, checked before any array of that length is read.
    pub(in crate::ffi) fn ring_count(nx: i32) -> Result<usize> {
        let nx = count("nx", nx)?;
        check_range("nx", nx, 1, MAX_RINGS).map(|()| nx)
    }

    pub(in crate::ffi) fn from_rings<R: Real>(x: &[R], nphi: &[i32]) -> Result<Self> {
        let x = widened(x, "the rings")?;
        let mut counts = memory::with_capacity(nphi.len(), "the rings")?;
        for (j, &pixels) in nphi.iter().enumerate() {
            let place = |error: crate::Error| error.about(format!("ring {} of {}", j + 1, x.len()));
            counts.push(count("nphi", pixels).map_err(place)?);
        }
        Grid::from_rings(&x, &counts).map(Self)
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

/// Makes a grid of Gauss-Legendre rings.
///
/// - kind (one of GLESP_GRID_*): How the number of pixels falls towards the poles.
/// - nx: The number of rings.
/// - np: The most pixels in a ring.
/// - nmin (default 0): The number of pixels at the poles of grids A and S. 0 is the usual one.
/// - out: The new grid, or NULL on failure.
///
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

/// Makes a grid of any rings. If x are the Gauss nodes to the precision of a float, the exact nodes
/// take their place.
///
/// - nx: The number of rings.
/// - x (values[nx]): Each ring's cos(theta), from south to north.
/// - nphi (values[nx]): Each ring's number of pixels.
/// - out: The new grid, or NULL on failure.
///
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

/// Makes the HEALPix grid. Its maps have RING or NESTED numbering.
///
/// - nside: HEALPix's resolution.
/// - numbering (one of GLESP_HEALPIX_*, default GLESP_HEALPIX_RING): The numbering of the pixels.
/// - out: The new grid, or NULL on failure.
///
/// Fortran 77: see the arguments NSIDE and NEST, which stand for this grid
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_healpix(
    nside: i32,
    numbering: i32,
    out: *mut *mut glesp_grid,
) -> i32 {
    let make = || Grid::healpix(count("nside", nside)?, healpix_order(numbering)?);
    guard_creation(out, |_| make().map(glesp_grid))
}

/// Gives the rings of a grid, from south to north.
///
/// - grid: The grid.
/// - nx (= nx(grid)): The number of rings.
/// - x (out, values[nx], optional): Each ring's cos(theta).
/// - weight (out, values[nx], optional): Each ring's quadrature weight.
/// - nphi (out, values[nx], optional): Each ring's number of pixels.
///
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

/// The number of pixels in a map.
///
/// Returns: That number, or -1 if grid is NULL.
/// Fortran 77: see GLGRID
/// Fortran: see grid%npix
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_npix(grid: *const glesp_grid) -> i64 {
    property("grid", grid, |grid| grid.0.npix() as i64)
}

/// The number of rings of a grid.
///
/// Returns: That number, or -1 if grid is NULL.
/// Fortran 77: see the argument NX
/// Fortran: see grid%nx
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_nx(grid: *const glesp_grid) -> i32 {
    property("grid", grid, |grid| grid.0.nx() as i32)
}

/// The resolution of a HEALPix grid.
///
/// Returns: Its nside, 0 for any other grid, or -1 if grid is NULL.
/// Fortran 77: see the argument NSIDE
/// Fortran: see grid%nside
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_nside(grid: *const glesp_grid) -> i32 {
    property("grid", grid, |grid| grid.0.healpix_layout().map_or(0, |(nside, _)| nside as i32))
}

/// The numbering of the pixels of a HEALPix grid.
///
/// Returns: A GLESP_HEALPIX_*, or -1 for any other grid and if grid is NULL.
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
/// Fortran 77: see GLFREE
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_free(grid: *mut glesp_grid) {
    guard_always(|_| destroy(grid));
}
