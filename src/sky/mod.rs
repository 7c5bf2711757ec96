//! The data: maps, coefficients and spectra.

mod alm;
pub mod conventions;
mod fields;
mod map;
pub(crate) mod marks;
mod real;
mod spectra;

pub use alm::{Alm, Order, coefficient_count};
pub use fields::Fields;
pub use map::Map;
pub use real::{Real, UNSEEN, is_missing};
pub use spectra::{Spectra, SpectrumKind};
