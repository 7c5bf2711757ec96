//! The one reader of tables in text, as Fortran, Windows, R and spreadsheets save them.

mod decode;
mod header;
mod published;
mod split;
mod start;
mod table;
mod units_row;

pub use table::{Row, TextTable};
