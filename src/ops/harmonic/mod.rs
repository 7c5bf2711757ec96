//! Operations on coefficients and spectra.

pub mod beam;
pub mod coefficients;
pub(crate) mod columns;
#[doc(hidden)]
pub mod loss;
pub(crate) mod random;
pub mod regrid;
pub mod rotation;
pub mod simulate;
pub mod spectra;

#[doc(inline)]
pub use crate::sky::conventions;
