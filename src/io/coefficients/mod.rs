//! Coefficient files: FITS tables of index, real and imaginary part, and text.

mod columns;
mod file;
mod index;
mod multipoles;
mod table;
mod text;
mod write;

pub use file::{CoefficientFile, read_coefficients};
pub(crate) use multipoles::{multipole_rows, write_multipoles};
pub use text::print_coefficients;
pub use write::{write_coefficient_slices, write_coefficients};
