//! What a tool is, and the flags that every tool has.

use super::context::Context;
use super::flags::Evidence::{Ours, Seen};
use super::flags::Flag;
use super::line::CommandLine;
use glesp::Result;
use std::ops::RangeInclusive;

/// A tool's options. Only `parse` sees the command line.
pub trait Job: Sized {
    /// Turns the flags into values, and refuses those that do not go together.
    fn parse(line: &CommandLine) -> Result<Self>;

    /// Reads, computes and writes.
    fn run(self, context: &Context) -> Result<()>;
}

/// The [`Tool::run`] of a tool with these options.
pub fn start<Options: Job>(line: &CommandLine, context: &Context) -> Result<()> {
    Options::parse(line)?.run(context)
}

/// One tool. Its parsing, help, man page and rows in docs/compatibility.md all come from this.
pub struct Tool {
    pub name: &'static str,
    /// Whether the original GLESP has a program of this name.
    pub original: bool,
    /// One line in lower case, without a full stop.
    pub summary: &'static str,
    /// The forms of the command line, without the tool's name.
    pub usage: &'static [&'static str],
    /// Paragraphs, with an empty line between them.
    pub description: &'static str,
    /// How many files may stand outside the flags.
    pub inputs: RangeInclusive<usize>,
    /// Groups of flags, so that tools can share a group.
    pub flags: &'static [&'static [Flag]],
    /// What each does, and its arguments without the tool's name.
    pub examples: &'static [(&'static str, &'static str)],
    pub run: fn(&CommandLine, &Context) -> Result<()>,
}

/// The flags of every tool.
pub const COMMON: &[Flag] = &[
    Flag::count(
        "-threads",
        "N",
        Ours,
        "Use N threads. The default is GLESP_NUM_THREADS, else OMP_NUM_THREADS, else every CPU.",
    ),
    Flag::switch("-double", Ours, "Write float64 columns, and print 17 digits."),
    Flag::switch("-quiet", Ours, "Show no notes, warnings or progress."),
    Flag::switch("-h", Ours, "Print the help.").or(&["--help", "-help"]),
    Flag::switch("--version", Ours, "Print the version.").or(&["-version"]),
];

const NO_USE: &str = "Accepted and ignored by a tool that has no use for it.";

/// Scripts pass these to every tool. A tool that uses one has its own row for it.
pub const TOLERATED: &[Flag] = &[
    Flag::text("-lmin", "L", Seen, NO_USE),
    Flag::text("-lmax", "L", Seen, NO_USE),
    Flag::text("-nx", "N", Seen, NO_USE),
    Flag::text("-np", "N", Seen, NO_USE),
    Flag::text("-l", "L", Seen, NO_USE),
    Flag::file("-name", "FILE", Seen, "Accepted and ignored: glespy passes it beside the input."),
];

impl Tool {
    /// The flags of this tool's own table.
    pub fn own_flags(&self) -> impl Iterator<Item = &'static Flag> + use<> {
        self.flags.iter().copied().flatten()
    }

    /// Every flag that the tool accepts.
    pub fn table(&self) -> Vec<Flag> {
        self.own_flags().chain(COMMON).chain(TOLERATED).copied().collect()
    }

    /// The command that runs the tool. Only the original's names are installed as links.
    pub fn command(&self) -> String {
        if self.original { self.name.into() } else { format!("glesp {}", self.name) }
    }
}
