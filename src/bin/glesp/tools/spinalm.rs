//! `spinalm`: the two maps of a field of any spin to its coefficients G and C.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::input::InputFile;
use crate::options::method;
use crate::options::signs;
use crate::steps::metadata::merged;
use crate::steps::{maps, output};
use glesp::geometry::pixels::check_same_grid;
use glesp::io::MapFile;
use glesp::ops::harmonic::regrid::usual_lmax;
use glesp::sky::conventions::Convention;
use glesp::{Alm, Analysis, Error, Fields, Map, Plan, Result};
use std::path::PathBuf;

pub const TOOL: Tool = Tool {
    name: "spinalm",
    original: false,
    summary: "find the coefficients of a field of any spin from its two maps",
    usage: &["-spin S -re MAP -im MAP [-g ALM] [-c ALM] [flags]"],
    description: "The inverse of spinmap, exact as polalm is. Each file holds one map. Pixels without \
        data are taken as zero, and counted.",
    inputs: 0..=0,
    flags: &[
        &[
            Flag::count("-spin", "S", Ours, "The spin, from 0 to lmax."),
            Flag::file("-re", "FILE", Ours, "The real part."),
            Flag::file("-im", "FILE", Ours, "The imaginary part."),
            Flag::file("-g", "FILE", Ours, "Write the gradient coefficients G."),
            Flag::file("-c", "FILE", Ours, "Write the curl coefficients C."),
            Flag::count(
                "-lmax",
                "L",
                Ours,
                "The last multipole. The default is (nx - 1) / 2, or 2 nside.",
            ),
        ],
        method::ANALYSIS,
        signs::OF_COEFFICIENTS,
    ],
    examples: &[(
        "Q and U as a field of spin 2",
        "-spin 2 -re q.fits -im u.fits -g e.fits -c b.fits",
    )],
    run: start::<Options>,
};

struct Options {
    spin: usize,
    inputs: [InputFile; 2],
    outputs: [Option<PathBuf>; 2],
    lmax: Option<usize>,
    convention: Convention,
    analysis: Analysis,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        let inputs = [line.required_path("-re")?, line.required_path("-im")?];
        if !line.has_any(&["-g", "-c"]) {
            return Err(Error::argument("no output is given: use -g or -c"));
        }
        line.check_outputs(&["-g", "-c"])?;
        Ok(Self {
            spin: line.count("-spin").ok_or_else(|| Error::argument("-spin is missing"))?,
            inputs: inputs.map(|path| InputFile::whole(&path)),
            outputs: ["-g", "-c"].map(|flag| line.path(flag)),
            lmax: line.count("-lmax"),
            convention: signs::of_coefficients(line)?,
            analysis: method::analysis(line)?,
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let ([re, im], names) = (&self.inputs, self.inputs.each_ref().map(InputFile::to_string));
        let (mut first, mut second) = (re.open_maps()?, im.open_maps()?);
        let grid = first.grid().clone();
        check_same_grid(&grid, second.grid())
            .map_err(|e| e.about(format_args!("{re} and {im}")))?;
        let mut metadata =
            merged([(&*names[0], first.metadata()), (&*names[1], second.metadata())]);
        (metadata.field, metadata.convention) = (None, None);
        let pair = [read_lone(&mut first, re, context)?, read_lone(&mut second, im, context)?];

        let lmax = self.lmax.unwrap_or_else(|| usual_lmax(&grid));
        let mut alm = [Alm::zeros(lmax)?, Alm::zeros(lmax)?];
        let (pixels, out) = (pair.each_ref().map(Map::values), alm.each_mut().map(Alm::values_mut));
        let report = Plan::with_options(&grid, lmax, context.plan_options("analysis", 1))?
            .with_signs(self.convention)
            .analyze_spin_with(self.spin, pixels, out, self.analysis)
            .map_err(maps::with_remedy)?;
        maps::tell(report, context);
        self.outputs.iter().zip(&alm).try_for_each(|(path, alm)| {
            let alm = Fields::temperature(alm);
            path.iter().try_for_each(|path| output::coefficients(path, alm, &metadata, context))
        })
    }
}

fn read_lone(file: &mut MapFile, input: &InputFile, context: &Context) -> Result<Map> {
    let several = || Error::argument("holds several maps, but each part needs a file").about(input);
    if file.fields().pol.is_some() {
        return Err(several());
    }
    let mut lone = file.read()?;
    maps::zero_missing(&mut lone, context);
    lone.t.ok_or_else(several)
}
