//! The work that several tools have in common. A step takes options, never the command line.

pub mod analysis;
pub mod conversion;
pub mod harmonics;
pub mod lensing;
pub mod maps;
pub mod mask;
pub mod metadata;
pub mod output;
pub mod sky;
pub mod sky_files;
pub mod source;
pub mod spectrum;
pub mod squares;
pub mod synthesis;
