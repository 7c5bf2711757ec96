//! Map files, GLESP, HEALPix and CAR.

mod car;
mod file;
mod glesp;
mod healpix;
mod layout;
mod rings;
mod stored;
mod write;

pub use file::{MapFile, read_maps};
pub(super) use layout::{Purpose, is_car};
pub(crate) use rings::write_rings;
pub use write::{write_map_slices, write_maps};
