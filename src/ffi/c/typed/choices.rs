//! Reading a chosen part of a file.

use super::{Float, MAP_NAMES};
use crate::ffi::c::constants::*;
use crate::ffi::c::opened::Request;
use crate::ffi::guard::guard;
use crate::ffi::pointers::check_not_null;
use std::ffi::c_char;
use std::ptr::null_mut;

/// Reads maps from chosen columns of a GLESP, HEALPix or CAR file: one for a lone field, two for Q and
/// U, or three for T, Q and U. U comes in the COSMO convention.
///
/// - t, q, u (out, fields by nfield of glesp_chosen_map_sizes): The maps. A lone field goes to t.
/// - npix (= npix of glesp_chosen_map_sizes): The number of pixels of one map.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLXMAP
#[unsafe(export_name = symbol!(glesp_read_chosen_maps))]
pub unsafe extern "C" fn glesp_read_chosen_maps(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    t: *mut Float,
    q: *mut Float,
    u: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let file = Request::part(extension, columns).open(path, GLESP_CONTENT_MAPS)?;
        file.maps(arguments, 0, (MAP_NAMES, [t, q, u]), npix)
    })
}

/// Reads one column of a map file as a mask. Without a choice that is the first column that is
/// called a mask, or else the first map. One that keeps no pixel is an error, if there are others.
///
/// - columns (optional): The name or number of the column, such as "GAL070".
/// - mask (out, map[npix]): The mask.
/// - npix (= npix of glesp_chosen_map_sizes): The number of pixels of one map.
///
/// For: everyone, under files.
/// Fortran 77: GLXMSK
#[unsafe(export_name = symbol!(glesp_read_mask))]
pub unsafe extern "C" fn glesp_read_mask(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    mask: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let file = Request::part(extension, columns).open(path, GLESP_CONTENT_MASK)?;
        file.maps(arguments, 0, (["mask", "q", "u"], [mask, null_mut(), null_mut()]), npix)
    })
}

/// Reads coefficients from a chosen part of a FITS or text file.
///
/// - columns (optional): The names or numbers of the real and the imaginary part, which may follow
///   those of the index, or of l and m.
/// - lmax (default lmax of glesp_chosen_alm_sizes): The multipole at which the file's coefficients
///   are cut, or to which they are padded with zeros.
/// - alm_t, alm_e, alm_b (out, fields by nfield of glesp_chosen_alm_sizes): The coefficients. A
///   lone field goes to alm_t.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLXALM
#[unsafe(export_name = symbol!(glesp_read_chosen_alm))]
pub unsafe extern "C" fn glesp_read_chosen_alm(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    lmax: i32,
    order: i32,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let file = Request::part(extension, columns).open(path, GLESP_CONTENT_ALM)?;
        file.coefficients(arguments, (lmax, order, nalm), [alm_t, alm_e, alm_b])
    })
}

/// Reads spectra as C_l from a chosen part of a file. A column is the spectrum that its name says,
/// or else the next of TT, EE, BB, TE, TB and EB. Those that are not read are zero.
///
/// - columns (optional): The names or numbers of the columns that hold the spectra.
/// - form (one of GLESP_FORM_*, default GLESP_FORM_FROM_FILE): What a file holds that does not
///   tell.
/// - t0 (default 0): The temperature by whose square the file's D_l is divided: 2.726 for the
///   original GLESP's, and 1 for the usual D_l. 0 leaves that to the file.
/// - cl (out): The spectra, as C_l.
/// - nl (default nl of glesp_chosen_spectra_sizes): The number of multipoles, from l = 0.
/// - nspec (default nspec of glesp_chosen_spectra_sizes): The number of spectra, which are the
///   first of TT, EE, BB, TE, TB and EB.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLXCL
#[unsafe(export_name = symbol!(glesp_read_chosen_spectra))]
pub unsafe extern "C" fn glesp_read_chosen_spectra(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    form: i32,
    t0: f64,
    cl: *mut Float,
    nl: i32,
    nspec: i32,
) -> i32 {
    guard(|arguments| {
        let file = Request { form, t0, ..Request::part(extension, columns) }
            .open(path, GLESP_CONTENT_SPECTRA)?;
        file.spectra(arguments, (cl, nl, nspec))
    })
}

/// Reads a beam or a pixel window from a chosen part of a file. One column serves for both arrays.
///
/// - columns (optional): The name or number of the column for T, and then of that for E and B.
/// - beam_t (out, multipoles[nl], optional): The factors for T.
/// - beam_p (out, multipoles[nl], optional): The factors for E and B.
/// - nl (default nl of glesp_chosen_beam_size): The number of multipoles, from l = 0.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLXBM
#[unsafe(export_name = symbol!(glesp_read_chosen_beam))]
pub unsafe extern "C" fn glesp_read_chosen_beam(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    beam_t: *mut Float,
    beam_p: *mut Float,
    nl: i32,
) -> i32 {
    guard(|arguments| {
        let file = Request::part(extension, columns).open(path, GLESP_CONTENT_BEAM)?;
        file.multipoles(arguments, [("beam_t", beam_t), ("beam_p", beam_p)], nl)
    })
}

/// Reads C_l of the lensing potential from a file of CAMB, CLASS or Planck, each of which scales it
/// in its own way, or from another table.
///
/// - columns (optional): The name or number of the column, if it is not called PP or the like.
/// - form (one of GLESP_FORM_*, default GLESP_FORM_FROM_FILE): What a file holds that does not
///   tell.
/// - cl_phi (out, multipoles[nl]): The spectrum, as C_l.
/// - nl (default nl of glesp_potential_file_size): The number of multipoles, from l = 0.
///
/// For: everyone, under files.
/// Fortran 77: GLXLEN
#[unsafe(export_name = symbol!(glesp_read_potential))]
pub unsafe extern "C" fn glesp_read_potential(
    path: *const c_char,
    extension: *const c_char,
    columns: *const c_char,
    form: i32,
    cl_phi: *mut Float,
    nl: i32,
) -> i32 {
    guard(|arguments| {
        let file = Request { form, ..Request::part(extension, columns) }
            .open(path, GLESP_CONTENT_POTENTIAL)?;
        check_not_null("cl_phi", cl_phi)?;
        file.multipoles(arguments, [("cl_phi", cl_phi), ("", null_mut())], nl)
    })
}
