//! What all tools share: the parser, help, messages and progress.

mod context;
pub mod flags;
pub mod help;
mod line;
pub mod man;
mod number;
mod progress;
mod tool;

pub use context::{Context, complain, print};
pub use flags::{Evidence, Flag};
pub use line::CommandLine;
pub use tool::{Job, Tool, start};
