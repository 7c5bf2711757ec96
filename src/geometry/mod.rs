//! Places on the sphere: angles, frames, zones, and finding pixels. Nothing here needs a transform.

#[doc(hidden)]
pub mod angle;
pub(crate) mod cap;
pub mod frames;
pub(crate) mod parallel;
pub mod pixels;
pub mod topology;
pub mod zone;
