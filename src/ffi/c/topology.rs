//! The pixels next to one, and those within a disc.

use super::grid::glesp_grid;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{Arguments, check_not_null, handle, store};
use crate::geometry::topology::{Region, neighbours, out_of_range};
use crate::{Error, Grid, Result};

/// Gives the pixels that share an edge or a corner with one. On HEALPix they are healpy's, in its
/// order and without its -1. On other grids they ascend, and all pixels at a pole share that corner.
///
/// - grid: The grid.
/// - pixel (a pixel): Its place in a map.
/// - pixels (out, pixels[room], counted by nfound): The places of its neighbours.
///
/// For: everyone, under grids.
/// Fortran 77: GLNEIG(grid, pixel, pixels, room, nfound)
/// Fortran 77: HPXNEI(healpix(grid), pixel, pixels, room, nfound)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_neighbours(
    grid: *const glesp_grid,
    pixel: i64,
    pixels: *mut i64,
    room: i64,
    nfound: *mut i64,
) -> i32 {
    guard(|arguments| {
        let grid = &handle("grid", grid)?.0;
        let found =
            neighbours(grid, usize::try_from(pixel).map_err(|_| out_of_range(grid, pixel))?)?;
        List::new(arguments, grid, List::USUAL, pixels, room, nfound)?.give(&found)
    })
}

/// Gives the pixels whose centres lie within a disc, in ascending order.
///
/// - grid: The grid.
/// - theta, phi (in radians): The colatitude and the longitude of the centre.
/// - radius (in radians): The radius, from 0 to pi.
/// - pixels (out, pixels[room], counted by nfound): Their places in a map.
///
/// For: everyone, under grids.
/// Fortran 77: GLDISC(grid, theta, phi, radius, pixels, room, nfound)
/// Fortran 77: HPXDSC(healpix(grid), theta, phi, radius, pixels, room, nfound)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_grid_query_disc(
    grid: *const glesp_grid,
    theta: f64,
    phi: f64,
    radius: f64,
    pixels: *mut i64,
    room: i64,
    nfound: *mut i64,
) -> i32 {
    guard(|arguments| {
        let grid = &handle("grid", grid)?.0;
        let region = Region::disc(grid, theta, phi, radius)?;
        List::new(arguments, grid, List::USUAL, pixels, room, nfound)?.give_region(&region)
    })
}

/// The caller's room for a number of pixels that only the call can tell.
pub(super) struct List<'a> {
    /// Those of the three arguments.
    names: [&'static str; 3],
    places: &'a mut [i64],
    must_fit: bool,
    nfound: *mut i64,
}

impl<'a> List<'a> {
    pub const USUAL: [&'static str; 3] = ["pixels", "room", "nfound"];

    pub unsafe fn new(
        arguments: &'a Arguments,
        grid: &Grid,
        names: [&'static str; 3],
        pixels: *mut i64,
        room: i64,
        nfound: *mut i64,
    ) -> Result<Self> {
        let places = match (room.unsigned_abs() as usize).min(grid.npix()) {
            0 => &mut [],
            length => arguments.output(names[0], pixels, length)?,
        };
        check_not_null(names[2], nfound).map(|()| Self {
            names,
            places,
            must_fit: room > 0,
            nfound,
        })
    }

    /// Tells the number, and whether the pixels fit.
    unsafe fn announce(&self, needed: usize) -> Result<bool> {
        let ([of_pixels, of_room, _], room) = (self.names, self.places.len());
        store(self.nfound, needed as i64);
        if self.must_fit && room < needed {
            return Err(Error::argument(format!(
                "{of_room} is {room}, but there are {needed} {of_pixels}"
            )));
        }
        Ok(needed <= room)
    }

    pub unsafe fn give(self, found: &[usize]) -> Result<()> {
        if self.announce(found.len())? {
            self.places.iter_mut().zip(found).for_each(|(place, &pixel)| *place = pixel as i64);
        }
        Ok(())
    }

    pub unsafe fn give_region(mut self, region: &Region) -> Result<()> {
        if !self.announce(region.count())? {
            return Ok(());
        }
        region.for_each_run(|run| {
            let places = self.places.split_off_mut(..run.len()).unwrap_or_default();
            places.iter_mut().zip(run).for_each(|(place, pixel)| *place = pixel as i64);
        })
    }
}
