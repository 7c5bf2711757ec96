//! The flags that lens the sky of a synthesis.

use super::input::InputFile;
use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Flag};
use glesp::Result;
use std::path::PathBuf;

pub const FLAGS: &[Flag] = &[
    Flag::switch(
        "-lens",
        Ours,
        "Lens the sky, before any beam. The potential is drawn from the file of -Cl, which must hold \
         unlensed spectra and the potential's; lcdm then stands for those.",
    ),
    Flag::file("-Clphi", "FILE", Ours, "Lens with a potential drawn from this file, or from lcdm."),
    Flag::file("-phi", "FILE", Ours, "Lens with these coefficients of the potential."),
    Flag::file("-phio", "FILE", Ours, "Write the coefficients of the potential."),
    Flag::count(
        "-lunl",
        "L",
        Ours,
        "The last multipole of the unlensed sky and of the potential. The default is lmax + 2048, \
         or as far as the inputs go.",
    ),
];

/// The flags that ask for lensing.
const CAUSES: [&str; 3] = ["-lens", "-Clphi", "-phi"];

/// Where the potential comes from.
pub enum Potential {
    /// The file that the sky is drawn from.
    BesideSky,
    Spectrum(InputFile),
    Coefficients(InputFile),
}

/// The flags of [`FLAGS`].
pub struct LensingOptions {
    pub potential: Potential,
    pub output: Option<PathBuf>,
    pub unlensed_lmax: Option<usize>,
}

impl LensingOptions {
    pub fn parse(line: &CommandLine) -> Result<Option<Self>> {
        line.only_with(&["-phio", "-lunl"], &CAUSES)?;
        line.at_most_one_of(&["-Clphi", "-phi"])?;
        let file = |flag| line.file(flag).map(InputFile::whole);
        let given =
            file("-Clphi").map(Potential::Spectrum).or(file("-phi").map(Potential::Coefficients));
        Ok(line.has_any(&CAUSES).then(|| Self {
            potential: given.unwrap_or(Potential::BesideSky),
            output: line.path("-phio"),
            unlensed_lmax: line.count("-lunl"),
        }))
    }
}
