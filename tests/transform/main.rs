//! The grids and the transform, against references that share no code with them.

#[path = "../common/mod.rs"]
mod common;

mod analysis;
mod arguments;
mod corrections;
mod direct_sum;
mod grids;
mod peers;
mod properties;
mod shortcuts;
mod stages;
mod support;
mod synthesis;
