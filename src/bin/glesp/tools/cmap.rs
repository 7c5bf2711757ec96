//! `cmap`: HEALPix to GLESP.

use crate::cli::Evidence::{Inferred, Ours, Seen};
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::conversion::{BY, ConversionOptions};
use crate::options::grid::{self, GridOptions};
use crate::options::{input, method, signs};
use crate::steps::conversion::convert;
use glesp::ops::harmonic::regrid::usual_lmax;
use glesp::ops::pixel::sample::Sampling;
use glesp::{Grid, Result};

pub const TOOL: Tool = Tool {
    name: "cmap",
    original: true,
    summary: "convert a HEALPix map to a GLESP grid",
    usage: &["HEALPIX -o MAP [-nx N -np N] [flags]"],
    description: "Converts T, or T, Q and U, from RING or NESTED order. A GLESP or CAR map is taken too, \
        and goes to the new grid.\n\n\
        Through harmonics a band-limited map converts exactly, and pixels without data are taken as \
        zero. Averaging suits sources, masks and maps with holes or sharp edges. U keeps the input's \
        convention, unless -iau or -cosmo is given.",
    inputs: 1..=1,
    flags: &[
        &[
            Flag::file("-o", "FILE", Seen, "Write the GLESP map."),
            Flag::switch("-sp", Inferred, "Interpolate between pixels, as -by linear does."),
            BY,
            Flag::count(
                "-lmax",
                "L",
                Ours,
                "The last multipole. The default is 2 nside, or what the new grid can hold.",
            ),
        ],
        &grid::size(Seen),
        grid::KIND,
        input::FLAGS,
        method::ANALYSIS,
        method::CUTOFF,
        signs::OF_MAPS,
    ],
    examples: &[
        ("To the grid that suits the map", "hp.fits -o glesp.fits"),
        (
            "A mask, whose values stay 0 and 1",
            "hpmask.fits -by nearest -nx 129 -np 258 -o mask.fits",
        ),
    ],
    run: start::<Options>,
};

struct Options {
    conversion: ConversionOptions,
    grid: GridOptions,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        let conversion = ConversionOptions::parse(line, "-sp", Sampling::Bilinear)?;
        Ok(Self { conversion, grid: GridOptions::parse(line)? })
    }

    fn run(self, context: &Context) -> Result<()> {
        let target =
            |source: &Grid| self.grid.for_lmax(self.conversion.lmax.unwrap_or(usual_lmax(source)));
        convert(&self.conversion, target, context)
    }
}
