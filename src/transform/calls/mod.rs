//! The transforms that callers see. Each checks its arguments, and hands them to the pipeline.

mod owned;
mod skies;
mod spin;
mod stages;
mod typed;

pub use stages::Aliasing;
