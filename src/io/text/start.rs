//! Where the data of a table start, and what stands above them.

use super::split::Cutter;

/// The most lines above the data that are kept, counted back from the data.
pub(super) const MAX_PREAMBLE: usize = 256;

#[derive(Default)]
pub(super) struct Start {
    /// The first line of data, counted from 0.
    pub line: usize,
    pub preamble: Vec<String>,
    pub names: Vec<String>,
    /// The unit of each column, which may be empty, if the table states them apart from the names.
    pub units: Vec<String>,
    /// The unit of a table of our own spectra.
    pub own_unit: Option<String>,
    /// Whether each row starts with a label that is no column.
    pub has_labels: bool,
    pub width: usize,
    pub cutter: Cutter,
}
