//! Operations on coefficients and spectra.

pub mod beam;
pub mod coefficients;
pub(crate) mod columns;
pub mod loss;
mod random;
pub mod regrid;
pub mod rotation;
pub mod simulate;
pub mod spectra;

pub use crate::sky::conventions;
