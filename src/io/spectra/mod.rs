//! Power spectra, as FITS tables and as the text of CAMB, CLASS, Planck and GLESP.

mod columns;
mod form;
mod lensing;
mod matrix;
mod options;
mod read;
mod recognise;
mod statements;
mod write;

pub use lensing::read_lensing_potential;
pub use matrix::read_lensing_matrix;
pub use options::{SpectrumForm, SpectrumInfo, SpectrumOptions};
pub use read::read_spectra;
pub(super) use recognise::is_recognised;
pub use write::{print_spectra, write_spectra};
