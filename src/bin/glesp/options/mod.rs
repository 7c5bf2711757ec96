//! The flags that several tools share. Each group has its rows, and the type that they parse to.

pub mod analysis;
pub mod beam;
pub mod conversion;
pub mod cut;
pub mod grid;
pub mod input;
pub mod lensing;
pub mod mask;
pub mod method;
pub mod multipoles;
pub mod places;
pub mod rotation;
pub mod signs;
pub mod sky;
pub mod source;
pub mod spectrum;
pub mod squares;
pub mod synthesis;
