//! The integer codes of the operations on pixels.
#![allow(dead_code, reason = "most of the codes are for the header alone")]

use super::constants::choice;
use crate::Result;
use crate::ops::pixel::reorient::Motion;
use crate::ops::pixel::sample::Sampling;
use crate::ops::pixel::sources::Profile;
use crate::ops::pixel::statistics::Statistics;

/// The value of the pixel that holds a direction.
pub const GLESP_SAMPLING_NEAREST: i32 = 0;
/// Linear in longitude and colatitude between the pixels around it.
pub const GLESP_SAMPLING_BILINEAR: i32 = 1;
/// The sum of the map's multipoles: exact for a band-limited map, which must have no missing pixel.
pub const GLESP_SAMPLING_EXACT: i32 = 2;

/// The whole sky in an ellipse, with equal areas.
pub const GLESP_PROJECTION_MOLLWEIDE: i32 = 0;
/// The plane that touches the centre. It needs a side.
pub const GLESP_PROJECTION_GNOMONIC: i32 = 1;
/// A hemisphere as it looks from afar.
pub const GLESP_PROJECTION_ORTHOGRAPHIC: i32 = 2;
/// Longitude and latitude themselves.
pub const GLESP_PROJECTION_CARTESIAN: i32 = 3;

/// The pixels whose centres lie in a zone.
pub const GLESP_ZONE_INSIDE: i32 = 0;
/// All other pixels.
pub const GLESP_ZONE_OUTSIDE: i32 = 1;

/// Each direction to its opposite. U changes sign.
pub const GLESP_MIRROR_CENTRE: i32 = 0;
/// theta to pi - theta. U changes sign.
pub const GLESP_MIRROR_NORTH_SOUTH: i32 = 1;
/// phi to -phi. U changes sign.
pub const GLESP_MIRROR_EAST_WEST: i32 = 2;
/// phi to phi + pi.
pub const GLESP_MIRROR_AXIS: i32 = 3;

/// An ellipse has its amplitude inside, and nothing outside.
pub const GLESP_PROFILE_FLAT: i32 = 0;
/// It is a Gaussian with the amplitude at its peak, and its axes are FWHM.
pub const GLESP_PROFILE_GAUSSIAN: i32 = 1;

/// The places in an array of statistics. The least value.
pub const GLESP_STAT_MIN: i32 = 0;
/// The greatest value.
pub const GLESP_STAT_MAX: i32 = 1;
/// The mean.
pub const GLESP_STAT_MEAN: i32 = 2;
/// The root of the mean square, about zero.
pub const GLESP_STAT_RMS: i32 = 3;
/// The standard deviation.
pub const GLESP_STAT_SIGMA: i32 = 4;
/// The skewness.
pub const GLESP_STAT_SKEWNESS: i32 = 5;
/// The kurtosis, less 3.
pub const GLESP_STAT_KURTOSIS: i32 = 6;
/// The area of the pixels that count, in steradians.
pub const GLESP_STAT_AREA: i32 = 7;
/// The length of the array.
pub const GLESP_STAT_LENGTH: i32 = 8;

pub(in crate::ffi) fn statistics_array(found: &Statistics) -> [f64; GLESP_STAT_LENGTH as usize] {
    let Statistics { min, max, mean, rms, sigma, skewness, kurtosis, area, .. } = *found;
    [min, max, mean, rms, sigma, skewness, kurtosis, area]
}

pub(in crate::ffi) fn sampling_method(code: i32) -> Result<Sampling> {
    choice("sampling", code, &[Sampling::Nearest, Sampling::Bilinear, Sampling::Exact])
}

pub(in crate::ffi) fn is_outside(code: i32) -> Result<bool> {
    choice("part", code, &[false, true])
}

pub(in crate::ffi) fn mirror_motion(code: i32) -> Result<Motion> {
    use Motion::*;
    choice("mirror", code, &[MirrorInCentre, MirrorNorthSouth, MirrorEastWest, MirrorInAxis])
}

pub(in crate::ffi) fn source_profile(code: i32) -> Result<Profile> {
    choice("profile", code, &[Profile::Flat, Profile::Gaussian])
}
