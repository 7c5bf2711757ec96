//! `spinmap`: coefficients G and C to the two maps of a field of any spin.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::grid::{self, GridOptions};
use crate::options::input::InputFile;
use crate::options::signs;
use crate::steps::metadata::{merged, pick};
use crate::steps::output;
use glesp::io::{CoefficientFile, Field, Metadata};
use glesp::sky::conventions::Convention;
use glesp::{Alm, Error, Fields, Map, Plan, Result};
use std::path::PathBuf;

pub const TOOL: Tool = Tool {
    name: "spinmap",
    original: false,
    summary: "make the two maps of a field of any spin from its coefficients",
    usage: &["-spin S [-g ALM] [-c ALM] -re MAP -im MAP [flags]"],
    description: "Sums re + i im = -sum (G + iC) sY_lm. If only one of G and C is given, the other \
        is zero. Of a file with T, E and B, -g takes E and -c takes B. Spin 2 gives Q and U, \
        and only there do -ebsign and -gc count.",
    inputs: 0..=0,
    flags: &[
        &[
            Flag::count("-spin", "S", Ours, "The spin, from 0 to lmax."),
            Flag::file("-g", "FILE", Ours, "The gradient coefficients G."),
            Flag::file("-c", "FILE", Ours, "The curl coefficients C."),
            Flag::file("-re", "FILE", Ours, "Write the real part."),
            Flag::file("-im", "FILE", Ours, "Write the imaginary part."),
            Flag::count("-lmax", "L", Ours, "The last multipole. The default is the input's."),
        ],
        &grid::size(Ours),
        grid::KIND,
        signs::OF_COEFFICIENTS,
    ],
    examples: &[("A field of spin 3", "-spin 3 -g alm.fits -c alm.fits -re re.fits -im im.fits")],
    run: start::<Options>,
};

struct Options {
    spin: usize,
    inputs: [Option<InputFile>; 2],
    outputs: [Option<PathBuf>; 2],
    lmax: Option<usize>,
    convention: Convention,
    grid: GridOptions,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        for (what, [first, second]) in [("input", ["-g", "-c"]), ("output", ["-re", "-im"])] {
            if !line.has_any(&[first, second]) {
                return Err(Error::argument(format!(
                    "no {what} is given: use {first} or {second}"
                )));
            }
        }
        line.check_outputs(&["-re", "-im"])?;
        Ok(Self {
            spin: line.count("-spin").ok_or_else(|| Error::argument("-spin is missing"))?,
            inputs: ["-g", "-c"].map(|flag| line.file(flag).map(InputFile::whole)),
            outputs: ["-re", "-im"].map(|flag| line.path(flag)),
            lmax: line.count("-lmax"),
            convention: signs::of_coefficients(line)?,
            grid: GridOptions::parse(line)?,
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let open = |input: &InputFile| Ok((input.to_string(), input.open_coefficients()?));
        let [g, c] = self.inputs.each_ref().map(|input| input.as_ref().map(open).transpose());
        let files: [Option<(String, CoefficientFile)>; 2] = [g?, c?];
        let given = || files.iter().flatten();
        let lmax = self.lmax.or(given().map(|(_, file)| file.lmax()).max()).unwrap_or(0);
        let mut metadata = merged(given().map(|(name, file)| (&**name, file.metadata())));
        (metadata.field, metadata.convention) = (None, None);
        let read = |file: Option<(String, CoefficientFile)>, field| match file {
            Some((name, mut file)) => pick(file.read(lmax)?, &Metadata::default(), field)
                .map_err(|error| error.about(name)),
            None => Alm::zeros(lmax),
        };
        let [g, c] = files;
        let (alm, grid) = ([read(g, Field::E)?, read(c, Field::B)?], self.grid.for_lmax(lmax)?);

        let mut maps = [Map::zeros(&grid)?, Map::zeros(&grid)?];
        Plan::with_options(&grid, lmax, context.plan_options("synthesis", 1))?
            .with_signs(self.convention)
            .synthesize_spin(
                self.spin,
                alm.each_ref().map(Alm::values),
                maps.each_mut().map(Map::values_mut),
            )?;
        self.outputs.iter().zip(&maps).try_for_each(|(path, map)| {
            let map = Fields::temperature(map.values());
            path.iter().try_for_each(|path| output::maps(path, &grid, map, &metadata, context))
        })
    }
}
