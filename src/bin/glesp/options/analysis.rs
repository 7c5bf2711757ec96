//! The flags of an analysis of maps, taken together.

use super::cut::{Apodization, LowMultipoles};
use super::input::InputFile;
use super::method::{self, Cutoff};
use super::sky::SkyInput;
use super::{mask, signs};
use crate::cli::CommandLine;
use glesp::ops::harmonic::conventions::Convention;
use glesp::{Analysis, Result};

/// What the flags of an analysis ask for.
pub struct AnalysisOptions {
    /// The files of Q and U take the place of those in the main one.
    pub sky: SkyInput,
    pub mask: Option<InputFile>,
    pub apodization: Option<Apodization>,
    pub removes_mean: bool,
    pub low_multipoles: Option<LowMultipoles>,
    pub with_polarization: bool,
    pub lmax: Option<usize>,
    pub method: Analysis,
    pub cutoff: Cutoff,
    pub convention: Convention,
}

impl AnalysisOptions {
    pub fn parse(line: &CommandLine, sky: SkyInput) -> Result<Self> {
        line.only_with(&["-apodize"], &["-mf"])?;
        line.at_most_one_of(&["-rmmono", "-rmlow"])?;
        Ok(Self {
            sky,
            mask: mask::file(line)?,
            apodization: Apodization::parse(line)?,
            removes_mean: line.has("-rmmono"),
            low_multipoles: LowMultipoles::parse(line),
            with_polarization: !line.has("-nopol"),
            lmax: line.count("-lmax"),
            method: method::analysis(line)?,
            cutoff: Cutoff::parse(line)?,
            convention: signs::of_coefficients(line)?,
        })
    }
}
