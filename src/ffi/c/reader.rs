//! Readers: a file that is open, and tells its sizes before it is read.

use super::constants::{FRAMES, GLESP_COORDSYS_GALACTIC, GLESP_COORDSYS_NONE};
use super::grid::glesp_grid;
use super::opened::{Opened, Request};
use crate::ffi::guard::{guard_always, guard_creation, property};
use crate::ffi::pointers::{destroy, handle};
use std::ffi::c_char;

/// An open file, which tells what it holds before it is read.
pub struct glesp_reader(pub(in crate::ffi) Opened);

/// Opens a file, which may be compressed or a pipe. What is assumed of it is told when it is read.
///
/// - content (one of GLESP_CONTENT_*): What to find in the file.
/// - form (one of GLESP_FORM_*, default GLESP_FORM_FROM_FILE): What a file of spectra holds that
///   does not tell.
/// - layout (optional): The columns of a file of spectra that does not name them, such as
///   "l,TT,-,EE".
/// - t0 (default 0): The temperature by whose square the file's D_l is divided: 2.726 for the
///   original GLESP's, and 1 for the usual D_l. 0 leaves that to the file.
/// - out: The new reader, or NULL on failure.
///
/// For: everyone, under files.
/// Fortran 77: GLOPEN(path, content, extension, columns, form, out)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_reader_new(
    path: *const c_char,
    content: i32,
    extension: *const c_char,
    columns: *const c_char,
    form: i32,
    layout: *const c_char,
    t0: f64,
    out: *mut *mut glesp_reader,
) -> i32 {
    let request = Request { extension, columns, form, layout, t0 };
    guard_creation(out, |_| request.open(path, content).map(glesp_reader))
}

/// The number of fields in a file.
///
/// Returns: 1 for a lone field, 2 for the polarization pair and 3 for all, and of spectra their
///   number up to the last of TT, EE, BB, TE, TB and EB that is there. Of named
///   maps it is their number, and for lensing 4. It is -1 if reader is NULL.
/// For: everyone, under files.
/// Fortran 77: see GLINFO
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_reader_nfield(reader: *const glesp_reader) -> i32 {
    property("reader", reader, |reader| reader.0.nfield as i32)
}

/// The highest multipole in a file.
///
/// Returns: That multipole, which is 0 for maps, or -1 if reader is NULL.
/// For: everyone, under files.
/// Fortran 77: see GLINFO
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_reader_lmax(reader: *const glesp_reader) -> i32 {
    property("reader", reader, |reader| reader.0.lmax as i32)
}

/// The number of pixels in each map of a file.
///
/// Returns: That number, which is 0 without maps, or -1 if reader is NULL.
/// For: everyone, under files.
/// Fortran 77: see GLINFO
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_reader_npix(reader: *const glesp_reader) -> i64 {
    property("reader", reader, |reader| reader.0.grid().map_or(0, |grid| grid.npix() as i64))
}

/// The frame of a file's maps or coefficients, as the writers take it.
///
/// Returns: A GLESP_COORDSYS_*, or -1 if reader is NULL.
/// For: everyone, under files.
/// Fortran 77: see GLINFO
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_reader_frame(reader: *const glesp_reader) -> i32 {
    property("reader", reader, |reader| {
        let place = FRAMES.iter().position(|&frame| Some(frame) == reader.0.frame);
        place.map_or(GLESP_COORDSYS_NONE, |place| GLESP_COORDSYS_GALACTIC * (place as i32 + 1))
    })
}

/// The unit of a file's values.
///
/// Returns: That unit, or "" if it is unknown. The text lasts as long as the reader.
/// For: everyone, under files.
/// Fortran 77: see GLINFO
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_reader_unit(reader: *const glesp_reader) -> *const c_char {
    let mut unit = c"".as_ptr();
    guard_always(|_| handle("reader", reader).map(|reader| unit = reader.0.unit.as_ptr()));
    unit
}

/// Makes the grid of a file's maps. For HEALPix that is the RING grid, whatever the file's numbering.
///
/// - out: The new grid, or NULL on failure.
///
/// For: everyone, under files.
/// Fortran 77: see GLFMAP
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_reader_grid(
    reader: *const glesp_reader,
    out: *mut *mut glesp_grid,
) -> i32 {
    guard_creation(out, |_| handle("reader", reader)?.0.grid().cloned().map(glesp_grid))
}

/// Closes a file, and frees its reader.
///
/// - reader: The reader. NULL is ignored.
///
/// For: C and Fortran.
/// Fortran 77: GLSHUT
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_reader_free(reader: *mut glesp_reader) {
    guard_always(|_| destroy(reader));
}
