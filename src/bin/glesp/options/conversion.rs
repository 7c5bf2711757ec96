//! The flags that say how maps go from one grid to another.

use super::input::InputFile;
use super::method::{self, Cutoff};
use super::signs;
use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Flag};
use glesp::io::Convention;
use glesp::ops::pixel::sample::Sampling;
use glesp::{Analysis, Result};
use std::path::PathBuf;

pub const BY: Flag = Flag::text(
    "-by",
    "WAY",
    Ours,
    "How to convert: harmonics (the default), average for the mean over each new pixel, which \
     keeps the flux of sources, linear for interpolation between pixels, or nearest for the value \
     of the nearest pixel.",
);

#[derive(Clone, Copy)]
pub enum Way {
    Harmonics,
    Averaged,
    Sampled(Sampling),
}

/// What cmap and f2map have in common: all but the new grid.
pub struct ConversionOptions {
    pub input: InputFile,
    pub output: PathBuf,
    pub way: Way,
    pub lmax: Option<usize>,
    pub method: Analysis,
    pub cutoff: Cutoff,
    pub convention: Option<Convention>,
}

impl ConversionOptions {
    /// `shorthand` is the original's flag for `sampling`.
    pub fn parse(line: &CommandLine, shorthand: &str, sampling: Sampling) -> Result<Self> {
        let output = line.required_path("-o")?;
        line.check_outputs(&["-o"])?;
        let ways = [
            ("harmonics", Way::Harmonics),
            ("average", Way::Averaged),
            ("linear", Way::Sampled(Sampling::Bilinear)),
            ("nearest", Way::Sampled(Sampling::Nearest)),
        ];
        let default = if line.has(shorthand) { Way::Sampled(sampling) } else { Way::Harmonics };
        Ok(Self {
            input: InputFile::main(line, &line.inputs()[0]),
            output,
            way: line.choice("-by", &ways)?.unwrap_or(default),
            lmax: line.count("-lmax"),
            method: method::analysis(line)?,
            cutoff: Cutoff::parse(line)?,
            convention: signs::of_maps(line),
        })
    }
}
