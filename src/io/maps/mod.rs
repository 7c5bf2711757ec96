//! Map files, GLESP, HEALPix and CAR.

mod car;
mod file;
mod glesp;
mod healpix;
mod layout;
mod named;
mod rings;
mod stored;
mod write;

pub use file::{MapFile, read_maps};
pub(super) use layout::{Purpose, is_car};
pub use named::{NamedMaps, write_named_maps};
pub(crate) use rings::write_rings;
pub use write::{write_map_slices, write_maps};
