//! The sizes of a chosen part of a file.

use super::constants::*;
use super::grid::glesp_grid;
use super::opened::Request;
use crate::ffi::guard::{guard, guard_creation};
use crate::ffi::pointers::store;
use crate::sky::coefficient_count;
use std::ffi::c_char;

/// Gives the sizes of the maps in chosen columns of a GLESP, HEALPix or CAR file.
///
/// - nfield (out, optional): 1 for a lone field, 2 for Q and U, and 3 for T, Q and U.
/// - npix (out, optional): The number of pixels of one map.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLXMSZ
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_chosen_map_sizes(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    nfield: *mut i32,
    npix: *mut i64,
) -> i32 {
    guard(|_| {
        let file = Request::part(extension, columns).open(path, GLESP_CONTENT_MAPS)?;
        store(nfield, file.noted().nfield as i32);
        store(npix, file.grid()?.npix() as i64);
        Ok(())
    })
}

/// Makes the grid of a chosen extension of a map file. For HEALPix that is the RING grid.
///
/// - out: The new grid, or NULL on failure.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: see GLXMSZ
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_read_chosen_grid(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    out: *mut *mut glesp_grid,
) -> i32 {
    guard_creation(out, |_| {
        Request::part(extension, columns)
            .open(path, GLESP_CONTENT_MAPS)?
            .noted()
            .grid()
            .cloned()
            .map(glesp_grid)
    })
}

/// Gives the sizes of the coefficients in a chosen part of a file.
///
/// - columns (optional): The names or numbers of the real and the imaginary part, which may follow
///   those of the index, or of l and m.
/// - nfield (out, optional): 1 for a lone field, 2 for E and B, and 3 for T, E and B.
/// - lmax (out, optional): The highest multipole.
/// - nalm (out, optional): The number of coefficients of one field.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLXASZ
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_chosen_alm_sizes(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    nfield: *mut i32,
    lmax: *mut i32,
    nalm: *mut i64,
) -> i32 {
    guard(|_| {
        let file = Request::part(extension, columns).open(path, GLESP_CONTENT_ALM)?;
        store(nfield, file.noted().nfield as i32);
        store(lmax, file.lmax as i32);
        store(nalm, coefficient_count(file.lmax) as i64);
        Ok(())
    })
}

/// Gives the sizes of the table that holds the spectra in a chosen part of a file.
///
/// - columns (optional): The names or numbers of the columns that hold the spectra.
/// - form (one of GLESP_FORM_*, default GLESP_FORM_FROM_FILE): What a file holds that does not
///   tell.
/// - nl (out, optional): The number of multipoles, from l = 0.
/// - nspec (out, optional): The number of spectra, up to the last of TT, EE, BB, TE, TB and EB that
///   is read.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLXCSZ
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_chosen_spectra_sizes(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    form: i32,
    nl: *mut i32,
    nspec: *mut i32,
) -> i32 {
    guard(|_| {
        let file = Request { form, ..Request::part(extension, columns) }
            .open(path, GLESP_CONTENT_SPECTRA)?;
        store(nl, file.noted().lmax as i32 + 1);
        store(nspec, file.nfield as i32);
        Ok(())
    })
}

/// Gives the length of the beam or pixel window in a chosen part of a file.
///
/// - columns (optional): The name or number of the column for T, and then of that for E and B.
/// - nl (out, optional): The number of multipoles, from l = 0.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLXBSZ
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_chosen_beam_size(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    nl: *mut i32,
) -> i32 {
    guard(|_| {
        let file = Request::part(extension, columns).open(path, GLESP_CONTENT_BEAM)?;
        store(nl, file.noted().lmax as i32 + 1);
        Ok(())
    })
}

/// Gives the length of the spectrum of the lensing potential in a file.
///
/// - columns (optional): The name or number of the column, if it is not called PP or the like.
/// - form (one of GLESP_FORM_*, default GLESP_FORM_FROM_FILE): What a file holds that does not
///   tell.
/// - nl (out, optional): The number of multipoles, from l = 0.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLXLSZ
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_potential_file_size(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    form: i32,
    nl: *mut i32,
) -> i32 {
    guard(|_| {
        let file = Request { form, ..Request::part(extension, columns) }
            .open(path, GLESP_CONTENT_POTENTIAL)?;
        store(nl, file.noted().lmax as i32 + 1);
        Ok(())
    })
}
