//! Reading maps, whose grid Fortran 77 cannot hold in a handle.

use super::{Integer, Out, c, pass};
use crate::ffi::f77::calling::Characters;
use crate::ffi::f77::sizes;
use crate::ffi::pointers::{length, path};
use crate::io::MapFile;
use crate::{Error, Grid, Result};
use std::ffi::CStr;

subroutines! {
    /// Reads the rings `X(NX)` and `NPHI(NX)` of a GLESP or CAR file, and its maps `T(NPIX)`, `Q(NPIX)` and
    /// `U(NPIX)`. `GLMSIZ` gives `NX` and `NPIX`, and `IFLAG` is the flags of glesp_read_maps.
    fn glrmap(
        file: Characters, iflag: i32, nf: i32, nx: i32, x: Out, nphi: *mut Integer, npix: i64,
        t: Out, q: Out, u: Out,
    ) [file: file_length] {
        let ([t, q, u], grid) = (pass::select(nf, [t, q, u])?, grid_of(&file, false)?);
        length("nx", nx, file.to_string_lossy(), grid.nx())?;
        pass::give_rings(&grid, x, nphi)?;
        Ok(c::glesp_read_maps(file.as_ptr(), iflag, t, q, u, npix))
    }

    /// Reads the maps `T(NPIX)`, `Q(NPIX)` and `U(NPIX)` of a HEALPix file, in RING order. `NPIX` is
    /// `12*NSIDE**2`, and `IFLAG` is the flags of glesp_read_maps.
    fn hpxrd(
        file: Characters, iflag: i32, nf: i32, nside: i32, t: Out, q: Out, u: Out,
    ) [file: file_length] {
        let ([t, q, u], grid) = (pass::select(nf, [t, q, u])?, grid_of(&file, true)?);
        length("nside", nside, file.to_string_lossy(), grid.np() / 4)?;
        Ok(c::glesp_read_maps(file.as_ptr(), iflag, t, q, u, sizes::pixels(&grid)?.into()))
    }
}

/// A HEALPix map is not in the order of `X` and `NPHI`, so each kind has a reader of its own.
unsafe fn grid_of(file: &CStr, is_healpix: bool) -> Result<Grid> {
    let path = path(file.as_ptr())?;
    let grid = MapFile::open(path)?.grid().clone();
    let message = match (grid.healpix_layout(), is_healpix) {
        (Some(_), false) => "holds a HEALPix map, which HPXRD reads",
        (None, true) => "holds a GLESP or CAR map, which GLRMAP reads",
        (None, false) if grid.rings()[0].first_phi != 0.0 => {
            "has no pixels at longitude 0, so X and NPHI cannot describe it: convert it with cmap"
        }
        _ => return Ok(grid),
    };
    Err(Error::format(message).about(path.display()))
}
