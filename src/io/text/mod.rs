//! The one reader of tables in text, as Fortran, Windows, R and spreadsheets save them.

mod decode;
mod header;
mod own;
mod published;
mod split;
mod start;
mod table;
mod units_row;

pub use own::{as_field, one_line};
pub(super) use split::CELL_MARK;
pub use table::{Row, TextTable};
