//! Maps as images in the plate carrée projection, as pixell and NaMaster have them.
//!
//! In memory such a map covers the whole sky, with its rings from the south and each from longitude
//! 0 eastwards. What lies outside the image is missing.

mod read;
mod wcs;
mod write;

pub(super) use read::{find, named_planes, read};
pub(super) use wcs::Placement;
pub(super) use write::{step_of, write};
