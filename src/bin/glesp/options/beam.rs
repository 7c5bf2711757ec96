//! The flags that name a beam.

use super::input::{InputFile, naming_flag};
use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Flag};
use glesp::geometry::angle::AngleUnit;
use glesp::io::read_window_with;
use glesp::ops::harmonic::beam::Beam;
use glesp::{Error, Result};

pub const SMOOTHING: &[Flag] =
    &[Flag::text("-fw", "ARCMIN", Ours, "Smooth with a Gaussian beam of this FWHM.")];

pub const TABLE: &[Flag] = &[
    Flag::file(
        "-bl",
        "FILE",
        Ours,
        "A table of B_l: text rows of l and B_l, or a HEALPix beam or pixel window.",
    ),
    Flag::text("-bext", "NAME|N", Ours, "The extension of that table, as -ext."),
    Flag::text(
        "-bcol",
        "LIST",
        Ours,
        "Its columns, as -col: one for all fields, or those of T, E and B.",
    ),
];

/// The Gaussian beam of `-fw`.
#[derive(Clone, Copy)]
pub struct GaussianBeam {
    flag: &'static str,
    fwhm_arcminutes: f64,
}

impl GaussianBeam {
    pub fn parse(line: &CommandLine) -> Result<Option<Self>> {
        Self::named(line, "-fw")
    }

    /// That of another flag.
    pub fn named(line: &CommandLine, flag: &'static str) -> Result<Option<Self>> {
        let fwhm = line.angle(flag, AngleUnit::Arcminutes)?;
        Ok(fwhm.map(|radians| Self { flag, fwhm_arcminutes: radians.to_degrees() * 60.0 }))
    }

    pub fn up_to(self, lmax: usize) -> Result<Beam> {
        Beam::gaussian(self.fwhm_arcminutes, lmax).map_err(|error| error.about(self.flag))
    }
}

/// The file that the flags of [`TABLE`] name.
pub struct BeamTable {
    file: InputFile,
    column_flag: &'static str,
}

impl BeamTable {
    pub fn parse(line: &CommandLine) -> Result<Option<Self>> {
        Self::named(line, ["-bl", "-bext", "-bcol"])
    }

    /// That of three other flags.
    pub fn named(
        line: &CommandLine,
        [flag, choice @ ..]: [&'static str; 3],
    ) -> Result<Option<Self>> {
        line.only_with(&choice, &[flag])?;
        let file = line.file(flag).map(|path| InputFile::chosen_by(line, path, choice));
        Ok(file.map(|file| Self { file, column_flag: choice[1] }))
    }

    /// Reads the factors up to `lmax`, which the table must reach.
    pub fn up_to(&self, lmax: usize) -> Result<Beam> {
        let Self { file, column_flag } = self;
        let factors =
            naming_flag(column_flag, || file.open(|path, choice| read_window_with(path, choice)))?;
        Beam::of_fields(factors.as_ref().try_map(|factors| {
            factors.get(..=lmax).ok_or_else(|| {
                Error::argument(format!(
                    "{file} ends at l = {}, but lmax is {lmax}: lower -lmax, or cut the coefficients with difalm -lmax",
                    factors.len() - 1
                ))
            })
        })?)
    }
}

/// Both beams together, if either is given.
pub fn product(
    gaussian: Option<GaussianBeam>,
    table: Option<&BeamTable>,
    lmax: usize,
) -> Result<Option<Beam>> {
    let gaussian = gaussian.map(|beam| beam.up_to(lmax)).transpose()?;
    let table = table.map(|table| table.up_to(lmax)).transpose()?;
    Ok(gaussian.into_iter().chain(table).reduce(|first, second| first.times(&second)))
}
