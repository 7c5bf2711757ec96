//! What files hold, asked by their names.

use super::constants::*;
use super::convert::text_output;
use super::grid::glesp_grid;
use super::opened::Request;
use crate::Error;
use crate::ffi::guard::{guard, guard_creation};
use crate::ffi::pointers::{path as path_of, store};
use crate::io::{self, Content};
use crate::sky::coefficient_count;
use std::ffi::c_char;

/// Gives the sizes of a GLESP, HEALPix or CAR map file.
///
/// - nfield (out, optional): 1 for a lone field, 2 for Q and U, and 3 for T, Q and U.
/// - nx (out, optional): The number of rings.
/// - npix (out, optional): The number of pixels of one map.
/// - nside (out, optional): HEALPix's resolution, or 0 for a GLESP file.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLMSIZ
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_map_file_sizes(
    path: *const c_char,
    nfield: *mut i32,
    nx: *mut i32,
    npix: *mut i64,
    nside: *mut i32,
) -> i32 {
    guard(|_| {
        let file = Request::USUAL.open(path, GLESP_CONTENT_MAPS)?;
        let grid = file.noted().grid()?;
        store(nfield, file.nfield as i32);
        store(nx, grid.nx() as i32);
        store(npix, grid.npix() as i64);
        store(nside, grid.healpix_layout().map_or(0, |(nside, _)| nside as i32));
        Ok(())
    })
}

/// Makes the grid of a map file. For HEALPix that is the RING grid, whatever the file's numbering.
///
/// - out: The new grid, or NULL on failure.
///
/// For: everyone, under files.
/// Fortran 77: see GLRMAP
/// Fortran: glesp_read_grid(path, out)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_read_grid(path: *const c_char, out: *mut *mut glesp_grid) -> i32 {
    guard_creation(out, |_| {
        Request::USUAL.open(path, GLESP_CONTENT_MAPS)?.noted().grid().cloned().map(glesp_grid)
    })
}

/// Gives the sizes of a file of coefficients, FITS or text.
///
/// - nfield (out, optional): 1 for a lone field, 2 for E and B, and 3 for T, E and B.
/// - lmax (out, optional): The highest multipole.
/// - nalm (out, optional): The number of coefficients of one field.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLASIZ(path, nfield, lmax)
/// Fortran: glesp_alm_file_sizes(path, nfield, lmax)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_alm_file_sizes(
    path: *const c_char,
    nfield: *mut i32,
    lmax: *mut i32,
    nalm: *mut i64,
) -> i32 {
    guard(|_| {
        let file = Request::USUAL.open(path, GLESP_CONTENT_ALM)?;
        store(nfield, file.noted().nfield as i32);
        store(lmax, file.lmax as i32);
        store(nalm, coefficient_count(file.lmax) as i64);
        Ok(())
    })
}

/// Gives the sizes of the table that holds all spectra of a file.
///
/// - form (one of GLESP_FORM_*, default GLESP_FORM_FROM_FILE): What a file holds that does not
///   tell.
/// - columns (optional): The columns of a file that does not name them, such as "l,TT,-,EE".
/// - nl (out, optional): The number of multipoles, from l = 0.
/// - nspec (out, optional): The number of spectra, counted in TT, EE, BB, TE, TB and EB.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLCSIZ(path, form, columns, lmax, nspec)
/// Fortran: glesp_spectra_file_sizes(path, lmax, nspec, form, columns)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_spectra_file_sizes(
    path: *const c_char,
    form: i32,
    columns: *const c_char,
    nl: *mut i32,
    nspec: *mut i32,
) -> i32 {
    guard(|_| {
        let file = Request { form, layout: columns, ..Request::USUAL }
            .open(path, GLESP_CONTENT_SPECTRA)?;
        store(nl, file.noted().lmax as i32 + 1);
        store(nspec, file.nfield as i32);
        Ok(())
    })
}

/// Gives the size of a file with a beam or a pixel window.
///
/// - nl (out): The number of multipoles, from l = 0.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLBSIZ(path, lmax)
/// Fortran: glesp_beam_file_size(path, lmax)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_beam_file_size(path: *const c_char, nl: *mut i32) -> i32 {
    guard(|_| {
        let file = Request::USUAL.open(path, GLESP_CONTENT_BEAM)?;
        store(nl, file.noted().lmax as i32 + 1);
        Ok(())
    })
}

/// Gives the unit of a file of maps or coefficients.
///
/// - unit (out, text[capacity]): The unit, or "" if it is unknown.
/// - capacity (default 72): The bytes that unit has room for. 72 are always enough.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLUNIT
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_file_unit(
    path: *const c_char,
    unit: *mut c_char,
    capacity: i32,
) -> i32 {
    guard(|arguments| {
        let path = path_of(path)?;
        let (Content::Maps { metadata, .. } | Content::Coefficients { metadata, .. }) =
            io::probe(path)?
        else {
            return Err(Error::format("holds neither maps nor coefficients").about(path.display()));
        };
        text_output(arguments, ("unit", unit), capacity, metadata.unit.unwrap_or_default())
    })
}
