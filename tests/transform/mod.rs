//! The grids and the transform, against references that share no code with them.

mod analysis;
mod arguments;
mod corrections;
mod direct_sum;
mod grids;
mod peers;
mod properties;
mod shortcuts;
mod stages;
pub mod support;
mod synthesis;
