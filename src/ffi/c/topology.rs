//! The pixels next to one, and those within a disc.

use super::grid::glesp_grid;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{Arguments, check_not_null, count, handle, store};
use crate::geometry::topology::{Region, neighbours, out_of_range};
use crate::{Error, Result};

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
        List::new(arguments, List::USUAL, pixels, room, nfound)?.give(&found)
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
        let region = Region::disc(&handle("grid", grid)?.0, theta, phi, radius)?;
        List::new(arguments, List::USUAL, pixels, room, nfound)?.give_region(&region)
    })
}

/// The caller's room for a number of pixels that only the call can tell.
pub(super) struct List<'a> {
    /// Those of the three arguments.
    names: [&'static str; 3],
    /// Empty if the caller only counts.
    places: &'a mut [i64],
    nfound: *mut i64,
}

impl<'a> List<'a> {
    pub const USUAL: [&'static str; 3] = ["pixels", "room", "nfound"];

    pub unsafe fn new(
        arguments: &'a Arguments,
        names: [&'static str; 3],
        pixels: *mut i64,
        room: i64,
        nfound: *mut i64,
    ) -> Result<Self> {
        let places = match count(names[1], room)? {
            0 => &mut [],
            room => arguments.output(names[0], pixels, room)?,
        };
        check_not_null(names[2], nfound).map(|()| Self { names, places, nfound })
    }

    /// Tells the number, and whether the pixels are wanted too.
    unsafe fn announce(&self, needed: usize) -> Result<bool> {
        let ([of_pixels, of_room, _], room) = (self.names, self.places.len());
        store(self.nfound, needed as i64);
        if (1..needed).contains(&room) {
            return Err(Error::argument(format!(
                "{of_room} is {room}, but there are {needed} {of_pixels}"
            )));
        }
        Ok(room > 0)
    }

    pub unsafe fn give(self, found: &[usize]) -> Result<()> {
        self.announce(found.len())?;
        self.places.iter_mut().zip(found).for_each(|(place, &pixel)| *place = pixel as i64);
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
