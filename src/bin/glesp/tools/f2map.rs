//! `f2map`: GLESP to HEALPix.

use crate::cli::Evidence::{Inferred, Ours, Seen};
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::conversion::{BY, ConversionOptions};
use crate::options::{input, method, signs};
use crate::steps::conversion::convert;
use glesp::ops::harmonic::regrid::usual_lmax;
use glesp::ops::pixel::sample::Sampling;
use glesp::{Grid, HealpixOrder, Result};

pub const TOOL: Tool = Tool {
    name: "f2map",
    original: true,
    summary: "convert a GLESP map to HEALPix",
    usage: &["MAP -o HEALPIX [-nside N] [flags]"],
    description: "Converts T, or T, Q and U, from a GLESP or CAR map to a HEALPix map in RING order. The ways to convert are \
        those of cmap. No pixel window is applied: the values are those at the pixels' centres.",
    inputs: 1..=1,
    flags: &[
        &[
            Flag::file("-o", "FILE", Seen, "Write the HEALPix map."),
            Flag::count(
                "-nside",
                "N",
                Ours,
                "The resolution. The default is the least power of 2 with 4 nside + 1 >= nx.",
            ),
            Flag::switch("-rp", Inferred, "Sample the pixels directly, as -by nearest does."),
            BY,
            Flag::count(
                "-lmax",
                "L",
                Ours,
                "The last multipole. The default is what the map determines, up to 3 nside - 1.",
            ),
        ],
        input::FLAGS,
        method::ANALYSIS,
        method::CUTOFF,
        signs::OF_MAPS,
    ],
    examples: &[
        ("To HEALPix, through harmonics", "tqu.fits -o hp.fits"),
        ("By sampling, at a chosen resolution", "t.fits -rp -nside 16 -o small.fits"),
    ],
    run: start::<Options>,
};

struct Options {
    conversion: ConversionOptions,
    nside: Option<usize>,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        let conversion = ConversionOptions::parse(line, "-rp", Sampling::Nearest)?;
        Ok(Self { conversion, nside: line.count("-nside") })
    }

    fn run(self, context: &Context) -> Result<()> {
        let target = |source: &Grid| {
            Grid::healpix(self.nside.unwrap_or(suited_nside(source)), HealpixOrder::Ring)
        };
        convert(&self.conversion, target, context)
    }
}

fn suited_nside(source: &Grid) -> usize {
    match source.healpix_layout() {
        Some(_) => usual_lmax(source) / 2,
        None => (source.nx() - 1).div_ceil(4).next_power_of_two(),
    }
}
