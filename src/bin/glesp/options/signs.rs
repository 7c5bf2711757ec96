//! The flags for the signs and sizes of polarization.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Flag};
use glesp::Result;
use glesp::io;
use glesp::ops::harmonic::conventions::{Convention, EbSign, Normalization};

pub const OF_COEFFICIENTS: &[Flag] = &[
    Flag::text(
        "-ebsign",
        "WORD",
        Ours,
        "The sign of E and B: standard, as in HEALPix, or appendix, as in the paper's appendix. \
         The default is GLESP_EB_SIGN, else standard.",
    ),
    Flag::switch(
        "-gc",
        Ours,
        "The coefficients are Kamionkowski's G = E / sqrt(2) and C = B / sqrt(2).",
    ),
];

pub const OF_MAPS: &[Flag] = &[
    Flag::switch(
        "-iau",
        Ours,
        "U has the IAU's sign in maps that are written, and in those read that have no POLCCONV.",
    ),
    Flag::switch("-cosmo", Ours, "The same with HEALPix's sign, COSMO."),
];

/// What the flags of [`OF_COEFFICIENTS`] and the environment ask for.
pub fn of_coefficients(line: &CommandLine) -> Result<Convention> {
    let sign = line.parsed("-ebsign", str::parse)?.map_or_else(EbSign::from_environment, Ok)?;
    let normalization = if line.has("-gc") { Normalization::GC } else { Normalization::EB };
    Ok(Convention { sign, normalization })
}

/// What the flags of [`OF_MAPS`] ask for, if any is given.
pub fn of_maps(line: &CommandLine) -> Option<io::Convention> {
    let flag = line.last_of(&["-iau", "-cosmo"])?;
    Some(if flag == "-iau" { io::Convention::Iau } else { io::Convention::Cosmo })
}
