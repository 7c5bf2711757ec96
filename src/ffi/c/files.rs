//! What files hold, and the choices that their readers and writers take.

use super::constants::{
    GLESP_FILE_DOUBLE, GLESP_FILE_IAU, GLESP_FILE_Q_OR_E, GLESP_FILE_U_OR_B, choice,
};
use super::grid::glesp_grid;
use crate::ffi::convention::file_for_caller;
use crate::ffi::guard::{guard, guard_creation};
use crate::ffi::pointers::{count, optional_text, path as path_of, store};
use crate::io::{self, CoefficientFile, Content, Convention, Field, MapFile, Metadata, Precision};
use crate::io::{SpectrumForm, SpectrumOptions};
use crate::sky::coefficient_count;
use crate::{Error, Fields, Result, Spectra, SpectrumKind};
use std::ffi::c_char;

/// Gives the sizes of a GLESP, HEALPix or CAR map file.
///
/// - nfield (out, optional): 1 for a lone field, 2 for Q and U, and 3 for T, Q and U.
/// - nx (out, optional): The number of rings.
/// - npix (out, optional): The number of pixels of one map.
/// - nside (out, optional): HEALPix's resolution, or 0 for a GLESP file.
///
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
        let file = MapFile::open(path_of(path)?)?;
        store(nfield, file.fields().iter().count() as i32);
        store(nx, file.grid().nx() as i32);
        store(npix, file.grid().npix() as i64);
        store(nside, file.grid().healpix_layout().map_or(0, |(nside, _)| nside as i32));
        Ok(())
    })
}

/// Makes the grid of a map file. For HEALPix that is the RING grid, whatever the file's numbering.
///
/// - out: The new grid, or NULL on failure.
///
/// Fortran 77: see GLRMAP
/// Fortran: glesp_read_grid(path, out)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_read_grid(path: *const c_char, out: *mut *mut glesp_grid) -> i32 {
    guard_creation(out, |_| Ok(glesp_grid(MapFile::open(path_of(path)?)?.grid().clone())))
}

/// Gives the sizes of a file of coefficients, FITS or text.
///
/// - nfield (out, optional): 1 for a lone field, 2 for E and B, and 3 for T, E and B.
/// - lmax (out, optional): The highest multipole.
/// - nalm (out, optional): The number of coefficients of one field.
///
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
        let file = CoefficientFile::open(path_of(path)?)?;
        store(nfield, file.fields().iter().count() as i32);
        store(lmax, file.lmax() as i32);
        store(nalm, coefficient_count(file.lmax()) as i64);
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
        let spectra = read_spectra(path, form, columns)?;
        let last = SpectrumKind::ALL.iter().rposition(|&kind| spectra.get(kind).is_some());
        store(nl, spectra.lmax() as i32 + 1);
        store(nspec, last.map_or(0, |at| at as i32 + 1));
        Ok(())
    })
}

/// Gives the size of a file with a beam or a pixel window.
///
/// - nl (out): The number of multipoles, from l = 0.
///
/// Fortran 77: GLBSIZ(path, lmax)
/// Fortran: glesp_beam_file_size(path, lmax)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_beam_file_size(path: *const c_char, nl: *mut i32) -> i32 {
    guard(|_| {
        let window = io::read_window(path_of(path)?)?;
        store(nl, window.iter().next().map_or(0, |factors| factors.len() as i32));
        Ok(())
    })
}

/// Gives the unit of a file of maps or coefficients.
///
/// - unit (out, text[capacity]): The unit, or "" if it is unknown.
/// - capacity (default 72): The bytes that unit has room for. 72 are always enough.
///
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
        let text = metadata.unit.unwrap_or_default() + "\0";
        if count("capacity", capacity)? < text.len() {
            let needed = text.len();
            return Err(Error::argument(format!("capacity is {capacity}, but {needed} is needed")));
        }
        arguments.output("unit", unit.cast(), text.len())?.copy_from_slice(text.as_bytes());
        Ok(())
    })
}

pub(super) unsafe fn read_spectra(
    path: *const c_char,
    form: i32,
    columns: *const c_char,
) -> Result<Spectra> {
    let forms = [None, Some(SpectrumForm::Cl), Some(SpectrumForm::Dl)];
    let (form, columns) = (choice("form", form, &forms)?, optional_text("columns", columns)?);
    let read =
        io::read_spectra(path_of(path)?, &SpectrumOptions { form, columns, ..Default::default() });
    read.and_then(file_for_caller).map_err(|error| {
        let message = error.to_string();
        if !["-Cl", "-cols"].iter().any(|flag| message.contains(flag)) {
            return error;
        }
        Error::new(error.kind(), message + " (in a call, these flags are form and columns)")
    })
}

/// What `flags` say about a file of these fields. `pair` is Q and U, or E and B.
pub(super) fn metadata(
    flags: i32,
    allowed: i32,
    fields: Fields<()>,
    pair: [Field; 2],
) -> Result<Metadata> {
    const LONE: i32 = GLESP_FILE_Q_OR_E | GLESP_FILE_U_OR_B;
    let refusal = |cause| Err(Error::argument(format!("flags is {flags}, but {cause}")));
    if flags & !(allowed | LONE) != 0 {
        return refusal(format!("this call takes no {}", flags & !(allowed | LONE)));
    }
    let field = match flags & LONE {
        0 => None,
        _ if fields.pol.is_some() => return refusal("4 and 8 are for a lone field".into()),
        GLESP_FILE_Q_OR_E => Some(pair[0]),
        GLESP_FILE_U_OR_B => Some(pair[1]),
        _ => return refusal("4 and 8 exclude each other".into()),
    };
    let is_double = flags & GLESP_FILE_DOUBLE != 0;
    Ok(Metadata {
        field,
        convention: (flags & GLESP_FILE_IAU != 0).then_some(Convention::Iau),
        precision: if is_double { Precision::Double } else { Precision::Single },
        ..Metadata::default()
    })
}
