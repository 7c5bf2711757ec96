//! The FITS format. CFITSIO interprets each header, from a checked copy in memory, and decodes
//! compressed tiles. It never sees a file or its name, and the bulk data are streamed here.

mod card;
mod cfitsio;
mod codecs;
mod column;
mod hdu;
mod header;
mod heap;
mod scan;
mod table;
mod tiles;
mod write;

pub use card::{Card, Value};
pub(super) use column::Column;
pub(super) use hdu::Hdu;
pub(super) use header::Header;
pub(super) use scan::scan;
pub(super) use write::{FitsWriter, float_code, table_cards};
