//! HEALPix's map table: a column for each field, after one of pixel numbers if the sky is partial.

mod read;
mod table;
mod write;

pub(super) use read::read;
pub(super) use table::{index_column, read_grid, split_columns};
pub(super) use write::write;
