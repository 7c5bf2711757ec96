//! The grids and the transform, against references that share no code with them.

mod analysis;
mod any_rings;
mod arguments;
mod corrections;
mod direct_sum;
mod equiangular;
mod grids;
mod layouts;
mod peers;
mod properties;
mod shortcuts;
mod stages;
pub mod support;
mod synthesis;
