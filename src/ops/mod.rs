//! Operations on maps, coefficients and spectra, in a room for each subject.

#[doc(hidden)]
pub mod accuracy;
pub mod cut_sky;
pub mod harmonic;
pub mod pixel;
pub mod points;
#[cfg(test)]
mod sharing_tests;

// Released programs use these paths.
#[doc(hidden)]
pub use {
    crate::geometry::{angle, frames, pixels, zone},
    harmonic::{beam, coefficients, conventions, regrid, rotation, simulate, spectra},
    pixel::{correlation, map_arithmetic, mask, patch, reorient, sample, sources, statistics},
};
