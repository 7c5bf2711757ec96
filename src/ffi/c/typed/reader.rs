//! Reading an open file.

use super::{Float, MAP_NAMES};
use crate::ffi::c::convert::text_output;
use crate::ffi::c::reader::glesp_reader;
use crate::ffi::guard::guard;
use crate::ffi::pointers::handle;
use std::ffi::c_char;

/// Reads the maps or the mask of an open file. U comes in the COSMO convention.
///
/// - flags (sum of GLESP_FILE_*, default GLESP_FILE_DEFAULT): GLESP_FILE_U_OR_B says that a lone
///   field is U, so that POLCCONV is honoured.
/// - t, q, u (out, fields by nfield(reader)): The maps. A lone field goes to t.
/// - npix (= npix(reader)): The number of pixels of one map.
///
/// For: everyone, under files.
/// Fortran 77: see GLFMAP
#[unsafe(export_name = symbol!(glesp_reader_maps))]
pub unsafe extern "C" fn glesp_reader_maps(
    reader: *const glesp_reader,
    flags: i32,
    t: *mut Float,
    q: *mut Float,
    u: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        handle("reader", reader)?.0.maps(arguments, flags, (MAP_NAMES, [t, q, u]), npix)
    })
}

/// Reads the coefficients of an open file.
///
/// - lmax (default lmax(reader)): The multipole at which the file's coefficients are cut, or to
///   which they are padded with zeros.
/// - alm_t, alm_e, alm_b (out, fields by nfield(reader)): The coefficients. A lone field goes to
///   alm_t.
///
/// For: everyone, under files.
/// Fortran 77: GLFALM(reader, nf, lmax, alm_t, alm_e, alm_b)
#[unsafe(export_name = symbol!(glesp_reader_alm))]
pub unsafe extern "C" fn glesp_reader_alm(
    reader: *const glesp_reader,
    lmax: i32,
    order: i32,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let file = &handle("reader", reader)?.0;
        file.coefficients(arguments, (lmax, order, nalm), [alm_t, alm_e, alm_b])
    })
}

/// Reads the spectra of an open file. Those that it lacks are zero.
///
/// - cl (out): The spectra, as C_l.
/// - nl (default lmax(reader) + 1): The number of multipoles, from l = 0.
/// - nspec (default nfield(reader)): The number of spectra, which are the first of TT, EE, BB, TE,
///   TB and EB.
///
/// For: everyone, under files.
/// Fortran 77: GLFCL(reader, lmax, nspec, cl) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_reader_spectra))]
pub unsafe extern "C" fn glesp_reader_spectra(
    reader: *const glesp_reader,
    cl: *mut Float,
    nl: i32,
    nspec: i32,
) -> i32 {
    guard(|arguments| handle("reader", reader)?.0.spectra(arguments, (cl, nl, nspec)))
}

/// Reads the beam of an open file, or its spectrum of the lensing potential. One column serves for
/// both arrays.
///
/// - beam_t (out, multipoles[nl], optional): The factors for T, or C_l of the potential.
/// - beam_p (out, multipoles[nl], optional): The factors for E and B.
/// - nl (default lmax(reader) + 1): The number of multipoles, from l = 0.
///
/// For: everyone, under files.
/// Fortran 77: GLFBM(reader, lmax, beam_t, beam_p) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_reader_beam))]
pub unsafe extern "C" fn glesp_reader_beam(
    reader: *const glesp_reader,
    beam_t: *mut Float,
    beam_p: *mut Float,
    nl: i32,
) -> i32 {
    guard(|arguments| {
        let arrays = [("beam_t", beam_t), ("beam_p", beam_p)];
        handle("reader", reader)?.0.multipoles(arguments, arrays, nl)
    })
}

/// Reads all the maps of a file that was opened for fields: the columns of its tables, or the planes
/// of its images. One that is named as U comes in the COSMO convention.
///
/// - maps (out, map[npix, nfield]): The maps.
/// - npix (= npix(reader)): The number of pixels of one map.
/// - nfield (= nfield(reader)): The number of maps.
/// - names (out, text[capacity]): Their names. In C and Fortran these have commas between them.
/// - capacity (default 72 * nfield): The bytes that names has room for. 72 for each map are enough.
///
/// For: everyone, under files.
/// Fortran 77: GLFFLD
#[unsafe(export_name = symbol!(glesp_reader_fields))]
pub unsafe extern "C" fn glesp_reader_fields(
    reader: *const glesp_reader,
    maps: *mut Float,
    npix: i64,
    nfield: i32,
    names: *mut c_char,
    capacity: i32,
) -> i32 {
    guard(|arguments| {
        let list = handle("reader", reader)?.0.fields(arguments, maps, npix, nfield)?;
        text_output(arguments, ("names", names), capacity, list)
    })
}

/// Reads the spectra between T, E, B and the lensing potential, from a file that was opened for
/// lensing. CAMB's and CLASS's scalings are undone, and the matrix suits glesp_simulate_fields.
///
/// - cl (out, spectra[nl, 4, 4]): C_l between any two of the four. Those that the file lacks are zero.
/// - nl (default lmax(reader) + 1): The number of multipoles, from l = 0.
///
/// For: everyone, under files.
/// Fortran 77: GLFLEN(reader, lmax, cl) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_reader_lensing))]
pub unsafe extern "C" fn glesp_reader_lensing(
    reader: *const glesp_reader,
    cl: *mut Float,
    nl: i32,
) -> i32 {
    guard(|arguments| handle("reader", reader)?.0.matrix(arguments, cl, nl))
}
