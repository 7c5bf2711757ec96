//! `gradient`: the derivatives of a field.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::grid::{self, GridOptions};
use crate::options::input::{self, InputFile};
use crate::steps::harmonics::{self, Harmonics, grid_options};
use crate::steps::output;
use glesp::ops::pixel::map_arithmetic::polarized_intensity;
use glesp::{Error, Fields, Map, Plan, Result};
use std::path::PathBuf;

pub const TOOL: Tool = Tool {
    name: "gradient",
    original: false,
    summary: "make maps of the gradient of a field",
    usage: &["ALM|MAP [-dtheta MAP] [-dphi MAP] [-o MAP] [flags]"],
    description: "Takes the derivatives of T, or of the one field of a file, exactly and per radian. \
        A map is analysed first, and its grid is the default for the results.",
    inputs: 1..=1,
    flags: &[
        &[
            Flag::file("-dtheta", "FILE", Ours, "Write df/dtheta, the slope to the south."),
            Flag::file("-dphi", "FILE", Ours, "Write df/dphi / sin(theta), the slope to the east."),
            Flag::file("-o", "FILE", Ours, "Write the length of the gradient."),
            harmonics::LMAX,
        ],
        input::FLAGS,
        &grid::size(Ours),
        grid::KIND,
    ],
    examples: &[
        ("Both derivatives", "alm.fits -dtheta south.fits -dphi east.fits"),
        ("How steep a map is", "t.fits -o steepness.fits"),
    ],
    run: start::<Options>,
};

const OUTPUTS: [&str; 3] = ["-dtheta", "-dphi", "-o"];

struct Options {
    input: InputFile,
    lmax: Option<usize>,
    grid: (GridOptions, bool),
    /// For each of [`OUTPUTS`].
    outputs: [Option<PathBuf>; 3],
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        if !line.has_any(&OUTPUTS) {
            return Err(Error::argument("no output is given: use -dtheta, -dphi or -o"));
        }
        line.check_outputs(&OUTPUTS)?;
        Ok(Self {
            input: InputFile::main(line, &line.inputs()[0]),
            lmax: line.count("-lmax"),
            grid: grid_options(line)?,
            outputs: OUTPUTS.map(|flag| line.path(flag)),
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let mut sky = Harmonics::read(&self.input, self.lmax, Default::default(), context)?;
        let grid = sky.output_grid(self.grid)?;
        let alm = sky.alm.t.ok_or_else(|| Error::argument("holds no T").about(&self.input))?;
        let (mut south, mut east) = (Map::zeros(&grid)?, Map::zeros(&grid)?);
        Plan::with_options(&grid, alm.lmax(), context.plan_options("gradient", 1))?
            .gradient(alm.values(), [south.values_mut(), east.values_mut()])?;

        let metadata = &mut sky.metadata;
        metadata.unit = metadata.unit.take().map(|unit| format!("{unit}/rad"));
        (metadata.field, metadata.convention) = (None, None);
        let write = |path: &Option<PathBuf>, map: &Map| {
            let map = Fields::temperature(map.values());
            path.iter().try_for_each(|path| output::maps(path, &grid, map, metadata, context))
        };
        write(&self.outputs[0], &south)?;
        write(&self.outputs[1], &east)?;
        polarized_intensity(south.values_mut(), east.values())?;
        write(&self.outputs[2], &south)
    }
}
