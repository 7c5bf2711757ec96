//! Tables with a direction in each row: sources, the centres of patches, and maps.

mod catalogue;
mod columns;
mod map;
mod position;
mod sources;
mod targets;

pub use map::TextMap;
pub use position::ListFormat;
pub use sources::{SourceColumns, read_source_list, read_sources};
pub use targets::{Target, read_positions, read_targets};
