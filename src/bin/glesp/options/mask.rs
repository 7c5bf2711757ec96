//! The flags that name a mask, and say what removed pixels get.

use super::input::InputFile;
use crate::cli::Evidence::{self, Ours};
use crate::cli::flags::parse_number;
use crate::cli::{CommandLine, Flag};
use glesp::sky::UNSEEN;
use glesp::{Error, Result};

/// Goes with a tool's own row of `-mf`.
pub const CHOICE: &[Flag] = &[
    Flag::text("-mext", "NAME|N", Ours, "The extension of the mask, as -ext."),
    Flag::text("-mcol", "NAME|N", Ours, "The column of the mask, as -col."),
];

/// With [`CHOICE`], for a tool that analyses.
pub const BEFORE_ANALYSIS: &[Flag] = &[
    Flag::file(
        "-mf",
        "FILE",
        Ours,
        "Before an analysis, multiply every field by the first map of this file. Pixels where it \
         is 0 become 0, whatever they held.",
    ),
    Flag::switch("-rmmono", Ours, "Before an analysis, take the mean of the kept pixels off T."),
];

/// The file of `-mf`, with the flags of [`CHOICE`].
pub fn file(line: &CommandLine) -> Result<Option<InputFile>> {
    line.only_with(&["-mext", "-mcol"], &["-mf"])?;
    Ok(line.file("-mf").map(|path| InputFile::chosen_by(line, path, ["-mext", "-mcol"])))
}

/// The row of `-d`.
pub const fn fill_flag(evidence: Evidence) -> Flag {
    Flag::text(
        "-d",
        "VALUE",
        evidence,
        "What removed pixels get: a number (0 by default), nan or unseen.",
    )
}

/// The value of `-d`.
pub fn fill(line: &CommandLine) -> Result<f64> {
    let parse = |text: &str| match &*text.trim().to_lowercase() {
        "nan" => Ok(f64::NAN),
        "unseen" => Ok(UNSEEN),
        _ => parse_number(text)
            .ok_or_else(|| Error::argument(format!("{text:?} is not a number, nan or unseen"))),
    };
    match line.parsed("-d", parse)?.unwrap_or(0.0) {
        fill if fill.abs() > f32::MAX.into() && !line.has("-double") => {
            Err(Error::argument(format!("-d {fill:e} overflows float32: give -double")))
        }
        fill => Ok(fill),
    }
}
