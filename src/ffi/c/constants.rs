//! The integer codes of the C interface, and what they stand for.
#![allow(dead_code, reason = "most of the codes are for the header alone")]

use crate::geometry::frames::Frame;
use crate::{Error, ErrorKind, GridKind, HealpixOrder, Method, Order, Result};

/// Success.
pub const GLESP_OK: i32 = 0;
/// An argument is out of range, or does not fit the others.
pub const GLESP_ERROR_ARGUMENT: i32 = 1;
/// Memory could not be allocated.
pub const GLESP_ERROR_MEMORY: i32 = 2;
/// A file could not be opened, read or written.
pub const GLESP_ERROR_FILE: i32 = 3;
/// A file's content is not what it should be.
pub const GLESP_ERROR_FORMAT: i32 = 4;
/// The grid cannot determine the coefficients.
pub const GLESP_ERROR_UNDETERMINED: i32 = 5;
/// An input holds NaN, an infinity or HEALPix's mark of an unseen pixel.
pub const GLESP_ERROR_BAD_VALUE: i32 = 6;
/// A fault of the library itself.
pub const GLESP_ERROR_INTERNAL: i32 = 7;

const _: () = assert!(
    GLESP_OK == 0
        && GLESP_ERROR_ARGUMENT == ErrorKind::Argument as i32
        && GLESP_ERROR_MEMORY == ErrorKind::Memory as i32
        && GLESP_ERROR_FILE == ErrorKind::File as i32
        && GLESP_ERROR_FORMAT == ErrorKind::Format as i32
        && GLESP_ERROR_UNDETERMINED == ErrorKind::Undetermined as i32
        && GLESP_ERROR_BAD_VALUE == ErrorKind::BadValue as i32
        && GLESP_ERROR_INTERNAL == ErrorKind::Internal as i32
);

/// np pixels in every ring.
pub const GLESP_GRID_N: i32 = 0;
/// Near-equal area: np sin(theta) pixels, and at least nmin (9 by default).
pub const GLESP_GRID_A: i32 = 1;
/// nmin pixels (10 by default) at each pole, and four more in each next ring, up to np.
pub const GLESP_GRID_S: i32 = 2;

/// As in GLESP's files: (l, m) is at l(l + 1)/2 + m.
pub const GLESP_ORDER_GLESP: i32 = 0;
/// As in healpy: (l, m) is at m(2 lmax + 1 - m)/2 + l.
pub const GLESP_ORDER_HEALPIX: i32 = 1;

/// HEALPix's RING numbering.
pub const GLESP_HEALPIX_RING: i32 = 0;
/// HEALPix's NESTED numbering.
pub const GLESP_HEALPIX_NESTED: i32 = 1;

/// A convention is a sum of these flags. This one alone is that of HEALPix (COSMO) and of
/// equation 2 of the GLESP-pol paper.
pub const GLESP_CONVENTION_STANDARD: i32 = 0;
/// E and B have the opposite sign, as in the paper's appendix.
pub const GLESP_CONVENTION_APPENDIX: i32 = 1;
/// The coefficients are Kamionkowski's G = E / sqrt(2) and C = B / sqrt(2).
pub const GLESP_CONVENTION_GC: i32 = 2;
/// U has the IAU's sign, the opposite of COSMO's.
pub const GLESP_CONVENTION_IAU: i32 = 4;
/// The appendix's sign if the environment has GLESP_EB_SIGN=appendix, as for the tools.
pub const GLESP_CONVENTION_ENVIRONMENT: i32 = 8;

/// Galactic longitude and latitude.
pub const GLESP_FRAME_GALACTIC: i32 = 0;
/// Right ascension and declination, J2000.
pub const GLESP_FRAME_EQUATORIAL: i32 = 1;
/// Ecliptic longitude and latitude, J2000.
pub const GLESP_FRAME_ECLIPTIC: i32 = 2;

/// As `niter`: the exact analysis.
pub const GLESP_EXACT: i32 = -1;

/// The flags of a file are a sum of these. This one alone gives the original's files: FITS with
/// float32 columns.
pub const GLESP_FILE_DEFAULT: i32 = 0;
/// Write float64 columns.
pub const GLESP_FILE_DOUBLE: i32 = 1;
/// Write maps with the IAU's sign of U, and POLCCONV = IAU. The caller's U is COSMO all the same.
pub const GLESP_FILE_IAU: i32 = 2;
/// The file holds one field, which is passed as t or alm_t but is Q or E.
pub const GLESP_FILE_Q_OR_E: i32 = 4;
/// The file holds one field, which is passed as t or alm_t but is U or B.
pub const GLESP_FILE_U_OR_B: i32 = 8;
/// Write coefficients as text, in rows of l, m and the values.
pub const GLESP_FILE_TEXT: i32 = 16;

/// A file's frame, which a writer takes as one more of its flags. This one states none.
pub const GLESP_COORDSYS_NONE: i32 = 0;
/// Galactic coordinates.
pub const GLESP_COORDSYS_GALACTIC: i32 = 32;
/// Equatorial coordinates, J2000.
pub const GLESP_COORDSYS_EQUATORIAL: i32 = 64;
/// Ecliptic coordinates, J2000.
pub const GLESP_COORDSYS_ECLIPTIC: i32 = 96;

/// What a reader is to find in a file. One map, or Q and U, or T, Q and U.
pub const GLESP_CONTENT_MAPS: i32 = 0;
/// One column of a map file as a mask.
pub const GLESP_CONTENT_MASK: i32 = 1;
/// Coefficients.
pub const GLESP_CONTENT_ALM: i32 = 2;
/// Spectra of T, E and B.
pub const GLESP_CONTENT_SPECTRA: i32 = 3;
/// A beam or a pixel window.
pub const GLESP_CONTENT_BEAM: i32 = 4;
/// The spectrum of the lensing potential.
pub const GLESP_CONTENT_POTENTIAL: i32 = 5;
/// Any number of maps, each with a name.
pub const GLESP_CONTENT_FIELDS: i32 = 6;
/// The spectra between T, E, B and the lensing potential.
pub const GLESP_CONTENT_LENSING: i32 = 7;

/// A file of spectra must tell its form itself, as those of CAMB, CLASS, Planck and HEALPix do.
pub const GLESP_FORM_FROM_FILE: i32 = 0;
/// A file of spectra that does not tell its form holds C_l.
pub const GLESP_FORM_CL: i32 = 1;
/// A file of spectra that does not tell its form holds D_l = l(l + 1) C_l / (2 pi).
pub const GLESP_FORM_DL: i32 = 2;

/// The style of a picture is one palette plus any GLESP_DRAW_*. This palette is the original's.
pub const GLESP_PALETTE_RAINBOW: i32 = 0;
/// Dark to light grey.
pub const GLESP_PALETTE_GREY: i32 = 1;
/// Blue, cream, orange and dark red, in the manner of Planck's maps.
pub const GLESP_PALETTE_PLANCK: i32 = 2;
/// Blue, near white and red.
pub const GLESP_PALETTE_BLUE_RED: i32 = 3;
/// Violet, green and yellow.
pub const GLESP_PALETTE_VIRIDIS: i32 = 4;
/// Limits that are not given lie equally far from zero.
pub const GLESP_DRAW_SYMMETRIC: i32 = 16;
/// Parallels and meridians.
pub const GLESP_DRAW_GRATICULE: i32 = 32;
/// Sticks for the direction and strength of polarization.
pub const GLESP_DRAW_STICKS: i32 = 64;
/// The polarized intensity in place of each field.
pub const GLESP_DRAW_INTENSITY: i32 = 128;
/// The two polar caps, out to 45 degrees, in place of the whole sky.
pub const GLESP_DRAW_POLES: i32 = 256;

/// The choice that `code` stands for, where the codes count from 0.
pub(in crate::ffi) fn choice<T: Copy>(name: &str, code: i32, choices: &[T]) -> Result<T> {
    let chosen = usize::try_from(code).ok().and_then(|at| choices.get(at).copied());
    let last = choices.len() - 1;
    chosen.ok_or_else(|| Error::argument(format!("{name} is {code}, but must be from 0 to {last}")))
}

pub(in crate::ffi) fn grid_kind(code: i32) -> Result<GridKind> {
    choice("kind", code, &[GridKind::N, GridKind::A, GridKind::S])
}

pub(in crate::ffi) const ORDERS: [Order; 2] = [Order::Glesp, Order::Healpix];

pub(in crate::ffi) fn coefficient_order(code: i32) -> Result<Order> {
    choice("order", code, &ORDERS)
}

pub(in crate::ffi) fn healpix_order(name: &str, code: i32) -> Result<HealpixOrder> {
    choice(name, code, &[HealpixOrder::Ring, HealpixOrder::Nested])
}

pub(in crate::ffi) const FRAMES: [Frame; 3] = [Frame::Galactic, Frame::Equatorial, Frame::Ecliptic];

pub(in crate::ffi) fn frame(name: &str, code: i32) -> Result<Frame> {
    choice(name, code, &FRAMES)
}

pub(in crate::ffi) fn analysis_method(niter: i32) -> Result<Method> {
    match usize::try_from(niter) {
        Ok(steps) => Ok(Method::Steps(steps)),
        Err(_) if niter == GLESP_EXACT => Ok(Method::Exact),
        Err(_) => Err(Error::argument(format!("niter is {niter}, but must be -1 (exact) or more"))),
    }
}
