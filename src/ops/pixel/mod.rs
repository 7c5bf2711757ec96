//! Operations on the pixels of maps.

pub mod average;
pub mod correlation;
pub mod map_arithmetic;
pub mod mask;
mod mean;
pub mod numbering;
pub mod patch;
pub mod projection;
pub mod reorient;
pub mod sample;
pub mod sources;
pub mod statistics;
