//! An input as coefficients, whether its file holds those or maps.

use super::maps;
use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag};
use crate::options::grid::GridOptions;
use crate::options::input::InputFile;
use glesp::io::{CoefficientFile, Content, Convention, Field, Metadata};
use glesp::ops::harmonic::coefficients::Layout;
use glesp::ops::harmonic::conventions;
use glesp::ops::points::{check_tolerance, coefficients_of_maps};
use glesp::{Alm, Error, Fields, Grid, Result};

pub const LMAX: Flag = Flag::count(
    "-lmax",
    "L",
    Ours,
    "The last multipole. The default is that of the coefficients, or the highest that a map's grid \
     determines well.",
);

pub const TOLERANCE: Flag = Flag::number(
    "-tol",
    "EPS",
    Ours,
    "The relative rms error to allow, from 1e-13 to below 1. The default is 1e-12.",
);

/// The value of [`TOLERANCE`].
pub fn tolerance(line: &CommandLine) -> Result<f64> {
    let tolerance = line.number("-tol").unwrap_or(1e-12);
    check_tolerance(tolerance).map(|()| tolerance).map_err(|error| error.about("-tol"))
}

/// The standard T, E and B of a file.
pub struct Harmonics {
    pub alm: Fields<Alm>,
    pub layout: Layout,
    pub metadata: Metadata,
    /// That of a file of maps.
    pub grid: Option<Grid>,
}

/// The user's conventions: of coefficients, and of U in maps that state none.
pub type Signs = (conventions::Convention, Option<Convention>);

impl Harmonics {
    pub fn read(
        input: &InputFile,
        lmax: Option<usize>,
        signs: Signs,
        context: &Context,
    ) -> Result<Self> {
        let (alm, metadata, grid) = if let Some(Content::Maps { .. }) = input.content() {
            let mut file = input.open_maps()?;
            refuse_lone_polarization(file.metadata()).map_err(|error| error.about(input))?;
            let mut maps = maps::read::<f64>(&mut file, Fields::all((), (), ()), signs.1)?;
            maps::zero_missing(&mut maps, context);
            let alm = coefficients_of_maps(&maps, lmax, context.plan_options("analysis", 1))?;
            (alm, file.metadata().clone(), Some(file.grid().clone()))
        } else {
            let mut file = input.open_coefficients()?;
            let mut alm = file.read(lmax.unwrap_or(file.lmax()))?;
            signs.0.import(alm.as_mut().map(Alm::values_mut));
            (alm, file.metadata().clone(), None)
        };
        Ok(Self { layout: Layout::of_fields(&alm)?, alm, metadata, grid })
    }

    /// The grid of the flags if they are given, else that of the maps, else the default for lmax.
    pub fn output_grid(&self, (options, is_given): (GridOptions, bool)) -> Result<Grid> {
        let own = self.grid.clone().filter(|_| !is_given);
        own.map_or_else(|| options.for_lmax(self.layout.lmax()), Ok)
    }
}

/// The flags of a grid, and whether any is given.
pub fn grid_options(line: &CommandLine) -> Result<(GridOptions, bool)> {
    Ok((GridOptions::parse(line)?, line.has_any(&["-nx", "-np", "-gr", "-nmin"])))
}

/// A lone Q or U is no scalar, and a lone E or B gives no Q and U.
pub fn refuse_lone_polarization(metadata: &Metadata) -> Result<()> {
    match metadata.field {
        None | Some(Field::T) => Ok(()),
        Some(field) => Err(Error::argument(format!(
            "the input is {field:?} alone, but this needs T, or both parts of the polarization"
        ))),
    }
}

/// A file of coefficients that must hold a single field.
pub fn open_potential(input: &InputFile) -> Result<CoefficientFile> {
    let file = input.open_coefficients()?;
    if file.fields().pol.is_some() {
        return Err(Error::argument("holds E and B, but a potential is one field").about(input));
    }
    Ok(file)
}

/// The field of [`open_potential`], cut at `lmax` or padded to it.
pub fn read_potential(file: &mut CoefficientFile, lmax: usize) -> Result<Alm> {
    file.read(lmax)?.t.ok_or_else(|| Error::argument("the potential's file holds no field"))
}
