//! Reading maps, whose grid Fortran 77 cannot hold in a handle.

use super::{Float, Integer, Out, pass};
use crate::ffi::c::constants::GLESP_CONTENT_MAPS;
use crate::ffi::c::opened::{Opened, Request};
use crate::ffi::c::reader::{glesp_reader, glesp_reader_frame, glesp_reader_npix};
use crate::ffi::f77::calling::Characters;
use crate::ffi::f77::{marks, sizes};
use crate::ffi::pointers::{Arguments, count, handle, length};
use crate::{Error, Grid, Real, Result, memory};
use std::ffi::{CStr, c_char};

subroutines! {
    /// Reads the rings `X(NX)` and `NPHI(NX)` of a GLESP or CAR file, and its maps `T(NPIX)`, `Q(NPIX)` and
    /// `U(NPIX)`. `NX` and `NPIX` are the lengths of the arrays, and may exceed the file's own, which
    /// `GLMSIZ` gives: further rings get no pixels, and every subroutine passes over them. `IFLAG` is
    /// the flags of glesp_read_maps.
    fn glrmap(
        file: Characters, iflag: i32, nf: i32, nx: i32, x: Out, nphi: *mut Integer, npix: i64,
        t: Out, q: Out, u: Out,
    ) [file: file_length] {
        let (maps, opened) = (pass::select(nf, [t, q, u])?, open(&file, false)?);
        let (grid, name) = (opened.grid()?, file.to_string_lossy());
        check_room("nx", nx.into(), &name, grid.nx())?;
        check_room("npix", npix, &name, grid.npix())?;
        pass::give_rings(grid, count("nx", nx)?, x, nphi)?;
        read(&opened, iflag, maps)
    }

    /// Reads the maps `T(NPIX)`, `Q(NPIX)` and `U(NPIX)` of a HEALPix file, in RING order. `NPIX` is
    /// `12*NSIDE**2`, and `IFLAG` is the flags of glesp_read_maps.
    fn hpxrd(
        file: Characters, iflag: i32, nf: i32, nside: i32, t: Out, q: Out, u: Out,
    ) [file: file_length] {
        let (maps, opened) = (pass::select(nf, [t, q, u])?, open(&file, true)?);
        length("nside", nside, file.to_string_lossy(), opened.grid()?.np() / 4)?;
        read(&opened, iflag, maps)
    }

    /// Tells what the file of `GLOPEN` holds, as glesp_reader_nfield and the calls after it do. `NF`
    /// is as the other subroutines take it, or for spectra their number.
    fn glinfo(
        ifile: *const i64, nf: *mut Integer, lmax: *mut Integer, npix: *mut Integer,
        iframe: *mut Integer, unit: *mut c_char,
    ) [unit: unit_length] {
        let reader: &glesp_reader = handle("ifile", pass::handle(ifile)?)?;
        unit.assign(reader.0.unit.as_ptr());
        pass::give("nf", nf, reader.0.nfield as i64)?;
        pass::give("lmax", lmax, reader.0.lmax as i64)?;
        pass::give("iframe", iframe, glesp_reader_frame(reader))?;
        pass::give("npix", npix, glesp_reader_npix(reader)).map(|()| 0)
    }

    /// Reads the maps or the mask of the file of `GLOPEN`, on any grid, into `T(MAXPIX)`, `Q(MAXPIX)`
    /// and `U(MAXPIX)`. It gives `NPIX` and `NX`, and fills `X(MAXNX)` and `NPHI(MAXNX)` as `GLGRID`,
    /// `HPXGRD` or, for a CAR file, `GLCOLA` would.
    fn glfmap(
        ifile: *const i64, nf: i32, maxnx: i32, maxpix: i64, nx: *mut Integer, x: Out,
        nphi: *mut Integer, npix: *mut Integer, t: Out, q: Out, u: Out,
    ) {
        let reader: &glesp_reader = handle("ifile", pass::handle(ifile)?)?;
        let (maps, grid) = (pass::select(nf, [t, q, u])?, reader.0.grid()?);
        let length = if grid.is_from_colatitudes() { marks::length(grid.nx()) } else { grid.nx() };
        check_room("maxnx", maxnx.into(), "the file's X", length)?;
        check_room("maxpix", maxpix, "the file", grid.npix())?;
        pass::give_rings(grid, grid.nx(), x, nphi)?;
        if grid.is_from_colatitudes() {
            give_colatitudes(grid, x)?;
        }
        pass::give("nx", nx, grid.nx() as i64)?;
        pass::give("npix", npix, sizes::pixels(grid)?)?;
        read(&reader.0, 0, maps)
    }
}

fn check_room(name: &str, room: i64, owner: &str, needed: usize) -> Result<()> {
    length(name, room.min(needed as i64), owner, needed).map(drop)
}

unsafe fn read(file: &Opened, flags: i32, maps: [Out; 3]) -> Result<i32> {
    let (arguments, npix) = (Arguments::default(), sizes::pixels(file.grid()?)?);
    file.maps(&arguments, flags, (["t", "q", "u"], maps), npix.into()).map(|()| 0)
}

/// A file's rings run from the south, and their weights follow from them.
unsafe fn give_colatitudes(grid: &Grid, x: Out) -> Result<()> {
    let each = |value: fn(&crate::Ring) -> f64| {
        memory::collect(grid.rings().iter().map(|ring| Float::from_f64(value(ring))), "the rings")
    };
    let (theta, phi0) = (each(|ring| ring.theta())?, each(|ring| ring.first_phi)?);
    let arguments = Arguments::default();
    marks::write(&theta, [Some(&phi0), None], arguments.output("x", x, marks::length(grid.nx()))?);
    Ok(())
}

/// Each of the two takes one kind of file, and a program may tell the kind by that.
unsafe fn open(file: &CStr, is_healpix: bool) -> Result<Opened> {
    let opened = Request::USUAL.open(file.as_ptr(), GLESP_CONTENT_MAPS)?;
    let grid = opened.grid()?;
    let message = match (grid.healpix_layout(), is_healpix) {
        (Some(_), false) => "holds a HEALPix map, which HPXRD or GLFMAP reads",
        (None, true) => "holds a GLESP or CAR map, which GLRMAP or GLFMAP reads",
        (None, false) if grid.rings()[0].first_phi != 0.0 => {
            "has no pixels at longitude 0, so cos(theta) cannot describe it: read it with GLFMAP"
        }
        _ => return Ok(opened),
    };
    Err(Error::format(message).about(file.to_string_lossy()))
}
