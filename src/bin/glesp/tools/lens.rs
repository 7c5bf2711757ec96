//! `lens`: the maps of a sky seen through a lensing potential.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::grid::{self, GridOptions};
use crate::options::input::{self, InputFile};
use crate::options::signs;
use crate::steps::harmonics::{self, Harmonics, Signs, TOLERANCE};
use crate::steps::output;
use glesp::io::note_differences;
use glesp::ops::points::lensed_maps;
use glesp::{Map, Plan, Real, Result};
use std::path::PathBuf;

pub const TOOL: Tool = Tool {
    name: "lens",
    original: false,
    summary: "make the maps of a sky seen through a lensing potential",
    usage: &["ALM|MAP -phi ALM -o MAPS [flags]"],
    description: "Each pixel takes the exact value at the end of the geodesic along the gradient of \
        the potential, with Q and U carried back by parallel transport. A map is analysed first, and \
        its grid is the default for the result.\n\n\
        The result has power beyond lmax. For a band-limited result, a beam or a simulation, use \
        polmap with -phi or -lens.",
    inputs: 1..=1,
    flags: &[
        &[
            Flag::file("-phi", "FILE", Ours, "The coefficients of the potential."),
            Flag::file("-o", "FILE", Ours, "Write the lensed maps."),
            harmonics::LMAX,
            TOLERANCE,
        ],
        input::FLAGS,
        &grid::size(Ours),
        grid::KIND,
        signs::OF_COEFFICIENTS,
        signs::OF_MAPS,
    ],
    examples: &[("Lens given coefficients", "alm.fits -phi phi.fits -o lensed.fits")],
    run: start::<Options>,
};

struct Options {
    input: InputFile,
    potential: InputFile,
    output: PathBuf,
    lmax: Option<usize>,
    tolerance: f64,
    grid: (GridOptions, bool),
    signs: Signs,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        line.check_outputs(&["-o"])?;
        Ok(Self {
            input: InputFile::main(line, &line.inputs()[0]),
            potential: InputFile::whole(&line.required_path("-phi")?),
            output: line.required_path("-o")?,
            lmax: line.count("-lmax"),
            tolerance: harmonics::tolerance(line)?,
            grid: harmonics::grid_options(line)?,
            signs: (signs::of_coefficients(line)?, signs::of_maps(line)),
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        if context.double() { self.lens::<f64>(context) } else { self.lens::<f32>(context) }
    }
}

impl Options {
    fn lens<R: Real>(self, context: &Context) -> Result<()> {
        let mut potential = harmonics::open_potential(&self.potential)?;
        let sky = Harmonics::read(&self.input, self.lmax, self.signs, context)?;
        harmonics::refuse_lone_polarization(&sky.metadata).map_err(|e| e.about(&self.input))?;
        // Only the frames are to agree: a potential has no unit.
        let mut stated = sky.metadata.clone();
        stated.frame.clone_from(&potential.metadata().frame);
        note_differences([(&self.input, &sky.metadata), (&self.potential, &stated)]);

        let grid = sky.output_grid(self.grid)?;
        let lmax = self.lmax.unwrap_or(sky.layout.lmax().max(potential.lmax()));
        let alm = sky
            .alm
            .try_map(|alm| if alm.lmax() == lmax { Ok(alm) } else { alm.with_lmax(lmax) })?;
        let potential = harmonics::read_potential(&mut potential, lmax)?;
        let plan = Plan::with_options(&grid, lmax, context.plan_options("lensing", 1))?;
        let maps = lensed_maps::<R>(&plan, &alm, &potential, self.tolerance)?;
        drop(plan);

        let mut metadata = sky.metadata;
        metadata.convention = self.signs.1.or(metadata.convention).filter(|_| maps.pol.is_some());
        output::maps(&self.output, &grid, maps.as_ref().map(Map::values), &metadata, context)
    }
}
