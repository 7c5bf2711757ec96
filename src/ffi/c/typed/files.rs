//! Reading and writing files.

use super::{Float, MAP_NAMES, alm_inputs};
use crate::ffi::c::constants::*;
use crate::ffi::c::convert::{layout, spectra_input, to_alm};
use crate::ffi::c::file_flags::{COORDSYS, metadata};
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::opened::Request;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{handle, optional_text, path as path_of};
use crate::io::{self, Field};
use std::ffi::c_char;

/// Reads the fields of a GLESP, HEALPix or CAR file for which an array is given, on the file's
/// grid. HEALPix maps come in RING numbering, and U comes in the COSMO convention.
///
/// - flags (sum of GLESP_FILE_*, default GLESP_FILE_DEFAULT): GLESP_FILE_U_OR_B says that a lone
///   field is U, so that POLCCONV is honoured.
/// - t, q, u (out, fields by nfield of glesp_map_file_sizes): The maps. A lone field goes to t.
/// - npix (= npix of glesp_map_file_sizes): The number of pixels of one map.
///
/// For: everyone, under files.
/// Fortran 77: see GLRMAP and HPXRD
/// Fortran: glesp_read_maps(path, t, q, u, flags)
#[unsafe(export_name = symbol!(glesp_read_maps))]
pub unsafe extern "C" fn glesp_read_maps(
    path: *const c_char,
    flags: i32,
    t: *mut Float,
    q: *mut Float,
    u: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let file = Request::USUAL.open(path, GLESP_CONTENT_MAPS)?;
        file.maps(arguments, flags, (MAP_NAMES, [t, q, u]), npix)
    })
}

/// Writes a GLESP file. A HEALPix grid gives a HEALPix RING file, and a grid from evenly spaced
/// colatitudes or from a CAR file gives a CAR image.
///
/// - flags (sum of GLESP_FILE_* and GLESP_COORDSYS_*, default GLESP_FILE_DEFAULT): The precision, the
///   sign of U, which field a lone one is, and the frame.
///
/// For: everyone, under files.
/// Fortran 77: GLWMAP(path, flags, unit, nf, grid, t, q, u)
/// Fortran 77: HPXWR(path, flags, unit, nf, healpix(grid), t, q, u)
/// Fortran: glesp_write_maps(path, grid, t, q, u, flags, unit)
#[unsafe(export_name = symbol!(glesp_write_maps))]
pub unsafe extern "C" fn glesp_write_maps(
    path: *const c_char,
    flags: i32,
    unit: *const c_char,
    grid: *const glesp_grid,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let grid = handle("grid", grid)?;
        let maps = arguments.inputs(MAP_NAMES, [t, q, u], grid.map_length(npix)?)?;
        let allowed = GLESP_FILE_DOUBLE | GLESP_FILE_IAU | COORDSYS;
        let mut metadata = metadata(flags, allowed, maps.shape(), [Field::Q, Field::U])?;
        metadata.unit = optional_text("unit", unit)?;
        io::write_map_slices(path_of(path)?, &grid.0, maps, &metadata)
    })
}

/// Reads the fields of a FITS or text file for which an array is given.
///
/// - lmax (default lmax of glesp_alm_file_sizes): The multipole at which the file's coefficients
///   are cut, or to which they are padded with zeros.
/// - alm_t, alm_e, alm_b (out, fields by nfield of glesp_alm_file_sizes): The coefficients. A lone
///   field goes to alm_t.
///
/// For: everyone, under files.
/// Fortran 77: GLRALM(path, nf, lmax, alm_t, alm_e, alm_b)
#[unsafe(export_name = symbol!(glesp_read_alm))]
pub unsafe extern "C" fn glesp_read_alm(
    path: *const c_char,
    lmax: i32,
    order: i32,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let file = Request::USUAL.open(path, GLESP_CONTENT_ALM)?;
        file.coefficients(arguments, (lmax, order, nalm), [alm_t, alm_e, alm_b])
    })
}

/// Writes a file of coefficients, which HEALPix reads too.
///
/// - flags (sum of GLESP_FILE_* and GLESP_COORDSYS_*, default GLESP_FILE_DEFAULT): The precision,
///   FITS or text, which field a lone one is, and the frame.
///
/// For: everyone, under files.
/// Fortran 77: GLWALM(path, flags, unit, nf, lmax, alm_t, alm_e, alm_b)
/// Fortran: glesp_write_alm(path, alm_t, alm_e, alm_b, order, flags, unit)
#[unsafe(export_name = symbol!(glesp_write_alm))]
pub unsafe extern "C" fn glesp_write_alm(
    path: *const c_char,
    flags: i32,
    unit: *const c_char,
    lmax: i32,
    order: i32,
    alm_t: *const Float,
    alm_e: *const Float,
    alm_b: *const Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let (path, (layout, nalm)) = (path_of(path)?, layout(lmax, order, nalm)?);
        let alm = alm_inputs(arguments, [alm_t, alm_e, alm_b], nalm)?;
        let allowed = GLESP_FILE_DOUBLE | GLESP_FILE_TEXT | COORDSYS;
        let mut metadata = metadata(flags, allowed, alm.shape(), [Field::E, Field::B])?;
        metadata.unit = optional_text("unit", unit)?;
        if flags & GLESP_FILE_TEXT == 0 {
            return io::write_coefficient_slices(
                path,
                layout.lmax(),
                layout.order(),
                alm,
                &metadata,
            );
        }
        let sky = alm.try_map(|values| to_alm(layout, values))?;
        io::write_atomically(path, |sink| io::print_coefficients(sink, sky.as_ref()))
    })
}

/// Reads spectra as C_l, in microkelvin squared from the files of CAMB, CLASS and Planck. Spectra
/// that the file lacks are zero, but one that ends before l = nl - 1 is an error.
///
/// - form (one of GLESP_FORM_*, default GLESP_FORM_FROM_FILE): What a file holds that does not
///   tell.
/// - columns (optional): The columns of a file that does not name them, such as "l,TT,-,EE".
/// - cl (out): The spectra, as C_l.
/// - nl (default nl of glesp_spectra_file_sizes): The number of multipoles, from l = 0.
/// - nspec (default nspec of glesp_spectra_file_sizes): The number of spectra, which are the first
///   of TT, EE, BB, TE, TB and EB.
///
/// For: everyone, under files.
/// Fortran 77: GLRCL(path, form, columns, lmax, nspec, cl) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_read_spectra))]
pub unsafe extern "C" fn glesp_read_spectra(
    path: *const c_char,
    form: i32,
    columns: *const c_char,
    cl: *mut Float,
    nl: i32,
    nspec: i32,
) -> i32 {
    guard(|arguments| {
        let file = Request { form, layout: columns, ..Request::USUAL }
            .open(path, GLESP_CONTENT_SPECTRA)?;
        file.spectra(arguments, (cl, nl, nspec))
    })
}

/// Writes spectra: as a HEALPix table if the name ends in .fits, .fit or .fts, and otherwise as
/// text.
///
/// - unit (optional): The unit of the spectra, such as "uK^2".
///
/// For: everyone, under files.
/// Fortran 77: GLWCL(path, unit, lmax, nspec, cl) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_write_spectra))]
pub unsafe extern "C" fn glesp_write_spectra(
    path: *const c_char,
    unit: *const c_char,
    cl: *const Float,
    nl: i32,
    nspec: i32,
) -> i32 {
    guard(|arguments| {
        let spectra = spectra_input(arguments, (cl, nl, nspec), 0)?;
        io::write_spectra(path_of(path)?, &spectra, optional_text("unit", unit)?.as_deref())
    })
}

/// Reads a beam or a pixel window, for glesp_convolve. If the file has one column, it serves for
/// both arrays.
///
/// - beam_t (out, multipoles[nl], optional): The factors for T.
/// - beam_p (out, multipoles[nl], optional): The factors for E and B.
/// - nl (default nl of glesp_beam_file_size): The number of multipoles, from l = 0.
///
/// For: everyone, under files.
/// Fortran 77: GLRBM(path, lmax, beam_t, beam_p) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_read_beam))]
pub unsafe extern "C" fn glesp_read_beam(
    path: *const c_char,
    beam_t: *mut Float,
    beam_p: *mut Float,
    nl: i32,
) -> i32 {
    guard(|arguments| {
        let file = Request::USUAL.open(path, GLESP_CONTENT_BEAM)?;
        file.multipoles(arguments, [("beam_t", beam_t), ("beam_p", beam_p)], nl)
    })
}
