//! `cl2map`: the original's main program, which goes both ways.

use crate::cli::Evidence::{Inferred, Matched, Ours, Seen};
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::analysis::AnalysisOptions;
use crate::options::input::{self, InputFile};
use crate::options::sky::SkyInput;
use crate::options::source::SourceOptions;
use crate::options::synthesis::SynthesisOptions;
use crate::options::{beam, cut, grid, mask, method, multipoles, signs, spectrum};
use crate::steps::analysis::Inputs;
use crate::steps::output;
use glesp::io::Content;
use glesp::ops::harmonic::spectra::power_spectra;
use glesp::{Error, GridKind, Result};
use std::path::{Path, PathBuf};

pub const TOOL: Tool = Tool {
    name: "cl2map",
    original: true,
    summary: "make a map from coefficients or a spectrum, or analyse a map",
    usage: &[
        "-falm ALM -o MAP [flags]",
        "-Cl SPECTRUM -lmax L [-o MAP] [-ao ALM] [flags]",
        "-map MAP [-ao ALM] [-o SPECTRUM] [flags]",
    ],
    description: "Sums the spherical harmonics on a GLESP grid, from l = 2. Each run with -Cl draws \
        a new sky, unless -seed is given. A spectrum that ends before -lmax goes on with zeros. An \
        input with polarization gives T, Q and U in one file.\n\n\
        With -map it analyses instead, from l = 0, as polalm does. It then writes rows of l and C_l \
        as text to -o, or to cl2map.dat. An input without a flag is taken for what it holds.",
    inputs: 0..=1,
    flags: &[
        &[
            Flag::file("-falm", "FILE", Matched, "The coefficients, as FITS or text.").or(&["-fa"]),
            Flag::text("-alm", "l,m,re,im", Seen, "A single coefficient."),
        ],
        &spectrum::flags(Seen),
        spectrum::READING,
        input::FLAGS,
        &[
            Flag::file("-map", "FILE", Seen, "Analyse this GLESP, HEALPix or CAR map."),
            Flag::file(
                "-o",
                "FILE",
                Matched,
                "Write the map. With -map, where its meaning is inferred, write the spectrum.",
            ),
            Flag::file("-ao", "FILE", Seen, "Write the coefficients."),
            Flag::switch("-nomap", Seen, "Make no map, even if -o is given."),
            Flag::switch("-nopol", Ours, "Leave out the polarization."),
            Flag::count("-lmin", "L", Matched, "The first multipole of the map. The default is 2."),
            Flag::count(
                "-lmax",
                "L",
                Matched,
                "The last multipole. The default is the input's: (nx - 1) / 2 for a map.",
            ),
            multipoles::SINGLE,
            Flag::switch("-di+", Seen, "Add the dipole."),
            Flag::switch("-dipole", Seen, "Sum the dipole alone."),
        ],
        beam::SMOOTHING,
        &grid::size(Matched),
        grid::ORIGINAL_KIND,
        &[
            Flag::integer("-pin", "N", Inferred, "The grid by number: -1 is a, 0 is n, 1 is s."),
            Flag::ignored("-s", "N"),
        ],
        mask::BEFORE_ANALYSIS,
        mask::CHOICE,
        cut::FLAGS,
        method::ANALYSIS,
        method::CUTOFF,
        signs::OF_COEFFICIENTS,
        signs::OF_MAPS,
    ],
    examples: &[
        ("A map of l = 1 to 10", "-falm alm.fits -lmin 1 -lmax 10 -nx 101 -np 202 -o low.fits"),
        ("Random coefficients, without a map", "-Cl lcdm -lmax 64 -nopol -ao random.fits"),
        (
            "The coefficients and spectrum of a map",
            "-map t.fits -lmax 32 -ao t_alm.fits -o t_cl.txt",
        ),
    ],
    run: start::<Options>,
};

const DEFAULT_SPECTRUM_FILE: &str = "cl2map.dat";
const INPUTS: [&str; 5] = ["-falm", "-alm", "-Cl", "-Dl", "-map"];

enum Options {
    Synthesis(Box<SynthesisOptions>),
    Analysis(Box<Analysis>),
}

struct Analysis {
    options: AnalysisOptions,
    coefficients: Option<PathBuf>,
    spectra: Option<PathBuf>,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        line.at_most_one_of(&INPUTS)?;
        line.check_outputs(&["-o", "-ao"])?;
        let is_map = |file: &InputFile| {
            line.has("-map")
                || !line.has_any(&INPUTS) && matches!(file.content(), Some(Content::Maps { .. }))
        };
        let Some(map) = InputFile::named_or_bare(line, "-map")?.filter(is_map) else {
            line.refuse(
                &[
                    "-mf", "-mext", "-mcol", "-rmmono", "-rmlow", "-apodize", "-taper", "-iter",
                    "-ny",
                ],
                "is for an analysis, and needs -map",
            )?;
            return Ok(Self::Synthesis(Box::new(synthesis(line)?)));
        };
        line.refuse(&["-fw", "-dipole"], "is for making a map, and cannot go with -map")?;
        Ok(Self::Analysis(Box::new(Analysis {
            options: AnalysisOptions::parse(line, SkyInput::lone(line, map))?,
            coefficients: line.path("-ao"),
            spectra: line.path("-o"),
        })))
    }

    fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Synthesis(synthesis) => synthesis.run(context),
            Self::Analysis(analysis) => analysis.run(context),
        }
    }
}

impl Analysis {
    fn run(&self, context: &Context) -> Result<()> {
        let (alm, metadata) = Inputs::open(&self.options)?.analyze(context)?;
        let spectra = power_spectra(&alm)?;
        if let Some(path) = &self.coefficients {
            output::coefficients(path, alm.as_ref(), &metadata, context)?;
        }
        let columns: Vec<_> = spectra.iter().collect();
        let path = self.spectra.as_deref().unwrap_or(Path::new(DEFAULT_SPECTRUM_FILE));
        match output::spectra(Some(path), "C_l", 0..=spectra.lmax(), &columns, context) {
            // A file that nobody asked for must not fail a job in a folder that is read-only.
            Err(error) if self.spectra.is_none() && self.coefficients.is_some() => {
                context.warn(error);
                Ok(())
            }
            written => written,
        }
    }
}

fn synthesis(line: &CommandLine) -> Result<SynthesisOptions> {
    let main = SourceOptions::main(line, ["-falm", "-alm"])?;
    if main.is_none() {
        return Err(Error::argument("no input is given: use -falm, -alm, -Cl or -map"));
    }
    let mut synthesis = SynthesisOptions::parse(line, main, 2)?;
    synthesis.maps.extend(line.path("-o").filter(|_| !line.has("-nomap")).map(|path| (None, path)));
    if !synthesis.has_output() {
        return Err(Error::argument("no output is given: use -ao, or -o without -nomap"));
    }
    if line.has("-dipole") {
        (synthesis.first, synthesis.last) = (1, Some(1));
    }
    (synthesis.with_dipole, synthesis.pads_spectrum) = (line.has("-di+"), true);
    synthesis.grid.kind =
        match line.integer("-pin").filter(|_| line.last_of(&["-gr", "-pin"]) == Some("-pin")) {
            None => synthesis.grid.kind,
            Some(-1) => GridKind::A,
            Some(0) => GridKind::N,
            Some(1) => GridKind::S,
            Some(other) => {
                return Err(Error::argument(format!("-pin is {other}, but must be -1, 0 or 1")));
            }
        };
    Ok(synthesis)
}
