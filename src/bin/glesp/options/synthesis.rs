//! The flags of a synthesis of maps, taken together.

use super::beam::GaussianBeam;
use super::grid::GridOptions;
use super::lensing::LensingOptions;
use super::method::Cutoff;
use super::multipoles::Multipoles;
use super::signs;
use super::source::{Drawing, SourceOptions};
use crate::cli::CommandLine;
use glesp::Result;
use glesp::io::{self, Field};
use std::path::PathBuf;

/// What the flags of a synthesis ask for.
pub struct SynthesisOptions {
    /// T, or all fields.
    pub main: Option<SourceOptions>,
    /// E and B, which take the place of those of `main`.
    pub polarization: [Option<SourceOptions>; 2],
    /// The multipoles of the sum. `None` as the end is the band limit.
    pub first: usize,
    pub last: Option<usize>,
    /// Whether l = 1 is summed even below `first`.
    pub with_dipole: bool,
    /// Whether a spectrum that ends before `-lmax` goes on with zeros.
    pub pads_spectrum: bool,
    pub grid: GridOptions,
    /// HEALPix, in the place of that grid.
    pub nside: Option<usize>,
    /// Each map file, with its field or `None` for all.
    pub maps: Vec<(Option<Field>, PathBuf)>,
    pub coefficients: Option<PathBuf>,
    pub lmax: Option<usize>,
    pub with_polarization: bool,
    pub lensing: Option<LensingOptions>,
    pub beam: Option<GaussianBeam>,
    pub cutoff: Cutoff,
    pub drawing: Drawing,
    pub sign_of_u: Option<io::Convention>,
}

impl SynthesisOptions {
    /// The flags that both tools have. The sum starts at `-lmin`, or else at `first`.
    pub fn parse(line: &CommandLine, main: Option<SourceOptions>, first: usize) -> Result<Self> {
        let Multipoles { lmin, lmax } = Multipoles::parse(line);
        Ok(Self {
            main,
            polarization: [None, None],
            first: lmin.unwrap_or(first),
            last: None,
            with_dipole: false,
            pads_spectrum: false,
            grid: GridOptions::parse(line)?,
            nside: None,
            maps: Vec::new(),
            coefficients: line.path("-ao"),
            lmax,
            with_polarization: !line.has("-nopol"),
            lensing: None,
            beam: GaussianBeam::parse(line)?,
            cutoff: Cutoff::parse(line)?,
            drawing: Drawing {
                seed: line.integer("-seed"),
                convention: signs::of_coefficients(line)?,
            },
            sign_of_u: signs::of_maps(line),
        })
    }

    pub fn has_output(&self) -> bool {
        !self.maps.is_empty() || self.coefficients.is_some()
    }
}
