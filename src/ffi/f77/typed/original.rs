//! The subroutines that no single C call stands behind, or that keep the signs of the tools.

use super::{Float, In, Integer, Out, c, pass};
use crate::ffi::c::constants::GLESP_ORDER_GLESP;
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::notes::{glesp_note, glesp_note_count};
use crate::ffi::f77::calling::{Characters, HiddenLength, Room};
use crate::ffi::f77::{marks, sizes};
use crate::ffi::guard::guard_always;
use crate::ffi::pointers::{Arguments, count, scalar};
use crate::ffi::subroutine::{LDBAND, LDCL};
use crate::{Error, Grid, GridKind, Result, memory};
use std::ffi::{CStr, c_char};
use std::ptr::null_mut;

subroutines! {
    /// Gives the rings `X(NX)` and `NPHI(NX)` of the grid `'N'`, `'A'` or `'S'`, and their number of
    /// pixels `NPIX`. The other arguments are those of glesp_grid_new.
    fn glgrid(
        gr: Characters, nx: i32, np: i32, nmin: i32, x: Out, nphi: *mut Integer, npix: *mut Integer,
    ) [gr: gr_length] {
        let (nx, np, nmin) = (count("nx", nx)?, count("np", np)?, count("nmin", nmin)?);
        let grid = Grid::gauss(kind(&gr)?, nx, np, nmin)?;
        pass::give_rings(&grid, nx, x, nphi)?;
        pass::give("npix", npix, sizes::pixels(&grid)?).map(|()| 0)
    }

    /// Gives `NX`, which is `4*NSIDE - 1`, and fills `X(NX)` and `NPHI(NX)` so that every subroutine
    /// takes them as the HEALPix grid, in RING (`NEST` = 0) or NESTED (1) numbering. `NPIX` is
    /// `12*NSIDE**2`. `X` then holds a mark, and not cos(theta).
    fn hpxgrd(
        nside: i32, nest: i32, nx: *mut Integer, x: Out, nphi: *mut Integer, npix: *mut Integer,
    ) {
        let grid = &pass::healpix(nside, nest)?.0;
        pass::give_rings(grid, grid.nx(), x, nphi)?;
        pass::give("nx", nx, grid.nx() as i64)?;
        pass::give("npix", npix, sizes::pixels(grid)?).map(|()| 0)
    }

    /// From here on, in every subroutine and on every thread, arrays of spectra have the first
    /// dimension `LDCL`, and arrays of band powers `LDBAND`. 0 means just what a call uses, which is
    /// `LMAX + 1` or `NBIN`. One that is too small for a call is an error of that call.
    fn gllead(ldcl: i32, ldband: i32) {
        let (spectra, bands) = (count("ldcl", ldcl)?, count("ldband", ldband)?);
        LDCL.set(spectra);
        LDBAND.set(bands);
        Ok(0)
    }

    /// Fills `X(3*NX+1)` so that every subroutine takes `NX`, `X` and `NPHI(NX)` as the grid of
    /// glesp_grid_from_colatitudes, and gives its number of pixels `NPIX`. The rings are at
    /// `THETA(NX)`. `PHI0(NX)` counts if `IPHI0` is 1, and `AREA(NX)` if `IAREA` is 1.
    fn glcola(
        nx: i32, theta: In, nphi: *const Integer, iphi0: i32, phi0: In, iarea: i32, area: In,
        x: Out, npix: *mut Integer,
    ) {
        let (arguments, rings) = (Arguments::default(), glesp_grid::ring_count(nx)?);
        let given = |[flag_name, name]: [&'static str; 2], flag, values: In| {
            let counts = pass::flagged(flag_name, flag, true)?;
            counts.then(|| arguments.input(name, values, rings)).transpose()
        };
        let optional = [given(["iphi0", "phi0"], iphi0, phi0)?, given(["iarea", "area"], iarea, area)?];
        let theta = arguments.input("theta", theta, rings)?;
        marks::write(theta, optional, arguments.output("x", x, marks::length(rings))?);
        pass::give("npix", npix, sizes::pixels(&pass::rings(nx, x, nphi)?.0)?).map(|()| 0)
    }

    /// Draws a Gaussian temperature map `T(NPIX)` with the spectrum `CL(0:LMAX)`, on the rings
    /// `X(NX)` and `NPHI(NX)`.
    fn cl2map(lmax: i32, cl: In, iseed: i64, nx: i32, x: In, nphi: *const Integer, t: Out) {
        let grid = pass::rings(nx, x, nphi)?;
        let (plan, nalm) = (pass::plan(&grid, lmax, None, 0.0)?, sizes::coefficients(lmax)?.into());
        let mut alm: Vec<Float> = memory::zeroed(2 * count("nalm", nalm)?, "coefficients")?;
        let (at, no, npix) = (alm.as_mut_ptr(), null_mut(), grid.0.npix() as i64);
        match c::glesp_simulate(lmax, GLESP_ORDER_GLESP, cl, lmax + 1, 1, iseed, 0, at, no, no, nalm) {
            0 => Ok(c::glesp_polmap(&*plan, at, no, no, nalm, t, no, no, npix)),
            code => Ok(code),
        }
    }

    /// Sets `A` to `C1 A - C2 B`, with the sign of the tool difalm. `A(NALM)` and `B(NALM)` are
    /// `COMPLEX`.
    fn difalm(lmax: i32, c1: Float, a: Out, c2: Float, b: In) {
        Ok(c::glesp_combine_alm(c1.into(), a, (-c2).into(), b, sizes::coefficients(lmax)?.into()))
    }

    /// Sets `A` to `C1 A - C2 B`, with the sign of the tool difmap. `A(N)` and `B(N)` are maps.
    fn difmap(n: i64, c1: Float, a: Out, c2: Float, b: In) {
        Ok(c::glesp_combine_maps(c1.into(), a, (-c2).into(), b, n))
    }

    /// Gives `STAT(8)` and `ISTAT(4)` of the map `T(NPIX)` as glesp_map_statistics does, but the two
    /// places count from 1. The rings are `X(NX)` and `NPHI(NX)`, and the mask `W(NPIX)` counts
    /// if `IMASK` is 1.
    fn glstat(
        nx: i32, x: In, nphi: *const Integer, t: In, imask: i32, w: In, stat: Out,
        istat: *mut Integer,
    ) {
        let (grid, w) = (pass::rings(nx, x, nphi)?, pass::flagged("imask", imask, w)?);
        let mut counts = pass::Integers::output("istat", istat, 4)?;
        let code = c::glesp_map_statistics(&*grid, t, w, grid.0.npix() as i64, stat, counts.start());
        if code == 0 {
            counts.values.iter_mut().skip(2).for_each(|place| *place += 1);
            counts.give(istat, 0)?;
        }
        Ok(code)
    }
}

/// Gives in `TEXT` note number `I`, counted from 1, of this thread's last subroutine with an `IERR`,
/// and in `N` the number of those notes. `TEXT` is blank if there is no such note.
#[unsafe(export_name = symbol!(glnote))]
unsafe extern "C" fn glnote(
    i: *const Integer,
    text: *mut c_char,
    n: *mut Integer,
    length: HiddenLength,
) {
    guard_always(|_| {
        let index = i32::try_from(scalar("i", i)?.saturating_sub(1)).unwrap_or(-1);
        Room::new(text, length).assign(glesp_note(index));
        pass::give("n", n, glesp_note_count())
    });
}

fn kind(letter: &CStr) -> Result<GridKind> {
    match letter.to_bytes().trim_ascii() {
        b"N" | b"n" => Ok(GridKind::N),
        b"A" | b"a" => Ok(GridKind::A),
        b"S" | b"s" => Ok(GridKind::S),
        _ => Err(Error::argument(format!("gr is {letter:?}, but must be 'N', 'A' or 'S'"))),
    }
}
