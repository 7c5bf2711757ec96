//! `smooth`: a beam, applied to maps on their own grid.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::beam::{self, BeamTable, GaussianBeam};
use crate::options::input::{self, InputFile};
use crate::options::method::{self, passes};
use crate::steps::{maps, output};
use glesp::io::{Field, MapFile};
use glesp::ops::harmonic::regrid::well_determined_lmax;
use glesp::sky::is_missing;
use glesp::{Analysis, Error, Map, Method, Plan, Real, Result, memory};
use std::path::PathBuf;

pub const TOOL: Tool = Tool {
    name: "smooth",
    original: false,
    summary: "smooth a HEALPix, GLESP or CAR map with a beam",
    usage: &["MAP -fw ARCMIN -o MAP [flags]", "MAP -bl TABLE -o MAP [flags]"],
    description: "Analyses T, or T, Q and U, multiplies the coefficients by the beam as rsalm does, \
        and sums them on the same grid. The unit, the frame and the convention stay. A NESTED map \
        comes back as RING. Pixels without data count as zero, and are without data again in the \
        result.",
    inputs: 1..=1,
    flags: &[
        &[Flag::file("-o", "FILE", Ours, "Write the smoothed maps.")],
        beam::SMOOTHING,
        beam::TABLE,
        &[Flag::count(
            "-lmax",
            "L",
            Ours,
            "The last multipole. The default is the last that the grid determines well, which is \
             2 nside for HEALPix. With -iter it is the last that the grid holds, or 3 nside - 1.",
        )],
        input::FLAGS,
        method::ANALYSIS,
    ],
    examples: &[
        ("Smooth to ten degrees", "hp.fits -fw 10d -o smooth.fits"),
        ("By the method of healpy's smoothing", "hp.fits -fw 600 -iter 3 -o smooth.fits"),
    ],
    run: start::<Options>,
};

/// A beam that is below this at lmax leaves nothing to miss above it.
const NEGLIGIBLE_FACTOR: f64 = 0.01;

struct Options {
    input: InputFile,
    output: PathBuf,
    gaussian: Option<GaussianBeam>,
    table: Option<BeamTable>,
    lmax: Option<usize>,
    analysis: Analysis,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        let output = line.required_path("-o")?;
        line.check_outputs(&["-o"])?;
        Ok(Self {
            input: InputFile::main(line, &line.inputs()[0]),
            output,
            gaussian: GaussianBeam::parse(line)?,
            table: BeamTable::parse(line)?,
            lmax: line.count("-lmax"),
            analysis: method::analysis(line)?,
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let file = self.input.open_maps()?;
        if maps::is_double(&file) || context.double() {
            self.smooth::<f64>(file, context)
        } else {
            self.smooth::<f32>(file, context)
        }
    }
}

impl Options {
    fn smooth<R: Real>(&self, mut file: MapFile, context: &Context) -> Result<()> {
        let (grid, is_exact) = (file.grid().clone(), self.analysis.method == Method::Exact);
        let default = if is_exact { well_determined_lmax(&grid) } else { grid.band_limit() };
        let lmax = self.lmax.unwrap_or(default);
        let beam = beam::product(self.gaussian, self.table.as_ref(), lmax)?;
        let beam = beam.ok_or_else(|| Error::argument("no beam is given: use -fw or -bl"))?;
        let last = beam.temperature()[lmax];
        if self.lmax.is_none() && lmax < grid.band_limit() && last.abs() > NEGLIGIBLE_FACTOR {
            context.warn(format_args!(
                "the beam is still {last:.2} at the default lmax, {lmax}, and the multipoles above \
                 that are lost; -iter 3 keeps them up to {}",
                grid.band_limit()
            ));
        }
        if let Some(field @ (Field::Q | Field::U)) = file.metadata().field {
            context
                .warn(format_args!("{field:?} is smoothed as a scalar, which errs near the poles"));
        }

        let mut sky = file.read::<R>()?;
        let holes = sky.as_ref().try_map(missing_pixels)?;
        maps::zero_missing(&mut sky, context);
        let options = context.plan_options("smoothing", passes(self.analysis, &grid) + 1);
        let plan = Plan::with_options(&grid, lmax, options)?;
        let (mut alm, report) =
            plan.to_coefficients_with(&sky, self.analysis).map_err(maps::with_remedy)?;
        drop(sky);
        beam.apply_to(&mut alm)?;
        let mut sky = plan.to_maps::<R>(&alm)?;
        // Its progress bar must be gone before anything is said.
        drop(plan);
        maps::tell(report, context);
        for (map, holes) in sky.iter_mut().zip(holes) {
            holes.into_iter().for_each(|(pixel, mark)| map.values_mut()[pixel] = mark);
        }
        output::maps(&self.output, &grid, sky.as_ref().map(Map::values), file.metadata(), context)
    }
}

/// Each with its own mark.
fn missing_pixels<R: Real>(map: &Map<R>) -> Result<Vec<(usize, R)>> {
    let pixels = map.values().iter().copied().enumerate();
    let missing = pixels.filter(|&(_, value)| is_missing(value.into()));
    let mut holes = memory::with_capacity(missing.clone().count(), "the missing pixels")?;
    holes.extend(missing);
    Ok(holes)
}
