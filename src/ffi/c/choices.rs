//! The sizes of a chosen part of a file.

use super::constants::choice as code;
use super::grid::glesp_grid;
use crate::ffi::guard::{guard, guard_creation};
use crate::ffi::pointers::{optional_text, path as path_of, store};
use crate::io::{self, Choice, CoefficientFile, MapFile, SpectrumForm, SpectrumOptions};
use crate::sky::coefficient_count;
use crate::{Result, SpectrumKind};
use std::ffi::c_char;

/// Gives the sizes of the maps in chosen columns of a GLESP, HEALPix or CAR file.
///
/// - extension (optional): The name of the extension, or its number from 1, as text.
/// - columns (optional): The names or numbers of the columns, such as "Q_ML,U_ML" or "2,3".
/// - nfield (out, optional): 1 for a lone field, 2 for Q and U, and 3 for T, Q and U.
/// - npix (out, optional): The number of pixels of one map.
///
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
        let file = MapFile::open_with(path_of(path)?, &choice(extension, columns)?)?;
        store(nfield, file.fields().iter().count() as i32);
        store(npix, file.grid().npix() as i64);
        Ok(())
    })
}

/// Makes the grid of a chosen extension of a map file. For HEALPix that is the RING grid.
///
/// - extension (optional): The name of the extension, or its number from 1, as text.
/// - columns (optional): The names or numbers of the columns, such as "Q_ML,U_ML" or "2,3".
/// - out: The new grid, or NULL on failure.
///
/// Fortran 77: see GLXMSZ
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_read_chosen_grid(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    out: *mut *mut glesp_grid,
) -> i32 {
    guard_creation(out, |_| {
        let file = MapFile::open_with(path_of(path)?, &choice(extension, columns)?)?;
        Ok(glesp_grid(file.grid().clone()))
    })
}

/// Gives the sizes of the coefficients in a chosen part of a file.
///
/// - extension (optional): The name of the extension, or its number from 1, as text.
/// - columns (optional): The names or numbers of the real and the imaginary part, which may follow
///   those of the index, or of l and m.
/// - nfield (out, optional): 1 for a lone field, 2 for E and B, and 3 for T, E and B.
/// - lmax (out, optional): The highest multipole.
/// - nalm (out, optional): The number of coefficients of one field.
///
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
        let file = CoefficientFile::open_with(path_of(path)?, &choice(extension, columns)?)?;
        store(nfield, file.fields().iter().count() as i32);
        store(lmax, file.lmax() as i32);
        store(nalm, coefficient_count(file.lmax()) as i64);
        Ok(())
    })
}

/// Gives the sizes of the table that holds the spectra in a chosen part of a file.
///
/// - extension (optional): The name of the extension, or its number from 1, as text.
/// - columns (optional): The names or numbers of the columns that hold the spectra.
/// - form (one of GLESP_FORM_*, default GLESP_FORM_FROM_FILE): What a file holds that does not
///   tell.
/// - nl (out, optional): The number of multipoles, from l = 0.
/// - nspec (out, optional): The number of spectra, up to the last of TT, EE, BB, TE, TB and EB that
///   is read.
///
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
        let options = spectrum_options(extension, columns, form)?;
        let (spectra, _) = io::read_spectra(path_of(path)?, &options)?;
        let last = SpectrumKind::ALL.iter().rposition(|&kind| spectra.get(kind).is_some());
        store(nl, spectra.lmax() as i32 + 1);
        store(nspec, last.map_or(0, |at| at as i32 + 1));
        Ok(())
    })
}

/// Gives the length of the beam or pixel window in a chosen part of a file.
///
/// - extension (optional): The name of the extension, or its number from 1, as text.
/// - columns (optional): The name or number of the column for T, and then of that for E and B.
/// - nl (out, optional): The number of multipoles, from l = 0.
///
/// Fortran 77: GLXBSZ
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_chosen_beam_size(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    nl: *mut i32,
) -> i32 {
    guard(|_| {
        let window = io::read_window_with(path_of(path)?, &choice(extension, columns)?)?;
        store(nl, window.t.map_or(0, |factors| factors.len() as i32));
        Ok(())
    })
}

/// Gives the length of the spectrum of the lensing potential in a file.
///
/// - extension (optional): The name of the extension, or its number from 1, as text.
/// - columns (optional): The name or number of the column, if it is not called PP or the like.
/// - form (one of GLESP_FORM_*, default GLESP_FORM_FROM_FILE): What a file holds that does not
///   tell.
/// - nl (out, optional): The number of multipoles, from l = 0.
///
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
        let options = spectrum_options(extension, columns, form)?;
        store(nl, io::read_lensing_potential(path_of(path)?, &options)?.len() as i32);
        Ok(())
    })
}

pub(super) unsafe fn choice(extension: *const c_char, columns: *const c_char) -> Result<Choice> {
    let extension = optional_text("extension", extension)?;
    Ok(Choice::new(extension.as_deref(), optional_text("columns", columns)?.as_deref()))
}

pub(super) unsafe fn spectrum_options(
    extension: *const c_char,
    columns: *const c_char,
    form: i32,
) -> Result<SpectrumOptions> {
    let form = code("form", form, &[None, Some(SpectrumForm::Cl), Some(SpectrumForm::Dl)])?;
    Ok(SpectrumOptions { form, choice: choice(extension, columns)?, ..Default::default() })
}
