//! Operations on coefficients and spectra.

pub mod beam;
mod cholesky;
pub mod coefficients;
pub(crate) mod columns;
pub mod correlation;
pub mod fields;
#[doc(hidden)]
pub mod loss;
pub(crate) mod random;
pub mod regrid;
pub mod rotation;
pub mod simulate;
pub mod spectra;
pub(in crate::ops) mod wigner;

#[doc(inline)]
pub use crate::sky::conventions;
