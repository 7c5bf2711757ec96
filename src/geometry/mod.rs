//! Places on the sphere: angles, frames, zones and pixel look-up. Nothing here needs a transform.

#[doc(hidden)]
pub mod angle;
pub mod frames;
pub(crate) mod parallel;
pub mod pixels;
pub mod zone;
