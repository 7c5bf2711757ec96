//! `polalm`: T, Q, U to T, E, B.

use crate::cli::Evidence::{Ours, Seen};
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::analysis::AnalysisOptions;
use crate::options::input::{self, InputFile};
use crate::options::sky::SkyInput;
use crate::options::{cut, mask, method, signs};
use crate::steps::analysis::Inputs;
use crate::steps::metadata::squared;
use crate::steps::output;
use glesp::io::{Field, Metadata, write_spectra};
use glesp::ops::harmonic::spectra::power_spectra;
use glesp::{Alm, Error, Fields, Result};
use std::path::PathBuf;

pub const TOOL: Tool = Tool {
    name: "polalm",
    original: true,
    summary: "find the coefficients T, E and B, and the spectra, of maps T, Q and U",
    usage: &["-map MAP [-q MAP -u MAP] [-ao ALM] [-o SPECTRA] [flags]"],
    description: "Analyses GLESP maps, or HEALPix maps in either order. The result is exact to \
        rounding for a band-limited map, and the weighted least-squares fit for any other. Pixels \
        without data are taken as zero, and counted.\n\n\
        If no output is named, rows of l and C_l go to standard output: TT EE BB TE TB EB, as far \
        as the maps give them.",
    inputs: 0..=1,
    flags: &[
        &[
            Flag::file("-map", "FILE", Seen, "The maps: T, or T, Q and U."),
            Flag::file("-q", "FILE", Ours, "The map of Q."),
            Flag::file("-u", "FILE", Ours, "The map of U."),
            Flag::file("-ao", "FILE", Ours, "Write all coefficients into one file."),
            Flag::file("-to", "FILE", Ours, "Write the coefficients T."),
            Flag::file("-eo", "FILE", Ours, "Write the coefficients E."),
            Flag::file("-bo", "FILE", Ours, "Write the coefficients B."),
            Flag::file(
                "-o",
                "FILE",
                Ours,
                "Write the spectra C_l: as HEALPix FITS if the name ends in .fits, .fit or .fts, \
                 and otherwise as text.",
            ),
            Flag::switch("-nopol", Ours, "Leave out the polarization."),
            Flag::count(
                "-lmax",
                "L",
                Ours,
                "The last multipole. The default is (nx - 1) / 2, or 2 nside.",
            ),
        ],
        input::FLAGS,
        mask::BEFORE_ANALYSIS,
        mask::CHOICE,
        cut::FLAGS,
        method::ANALYSIS,
        method::CUTOFF,
        signs::OF_COEFFICIENTS,
        signs::OF_MAPS,
    ],
    examples: &[
        ("Coefficients and spectra", "-map tqu.fits -ao alm.fits -o cl.txt"),
        ("A file for each field", "-map t.fits -q q.fits -u u.fits -eo e.fits -bo b.fits"),
        (
            "A masked HEALPix map, as anafast does it",
            "-map hp.fits -mf hpmask.fits -rmmono -iter 3",
        ),
    ],
    run: start::<Options>,
};

const SINGLE_FILES: [(&str, Field); 3] = [("-to", Field::T), ("-eo", Field::E), ("-bo", Field::B)];
const OUTPUTS: [&str; 5] = ["-ao", "-to", "-eo", "-bo", "-o"];

struct Options {
    analysis: AnalysisOptions,
    coefficients: Option<PathBuf>,
    /// For each of [`SINGLE_FILES`].
    single_files: [Option<PathBuf>; 3],
    spectra: Option<PathBuf>,
    prints_spectra: bool,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        let sky = SkyInput::parse(line, InputFile::named_or_bare(line, "-map")?)?;
        line.check_outputs(&OUTPUTS)?;
        Ok(Self {
            analysis: AnalysisOptions::parse(line, sky)?,
            coefficients: line.path("-ao"),
            single_files: SINGLE_FILES.map(|(flag, _)| line.path(flag)),
            spectra: line.path("-o"),
            prints_spectra: !line.has_any(&OUTPUTS),
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let inputs = Inputs::open(&self.analysis)?;
        self.check_fields(inputs.fields())?;
        let (alm, metadata) = inputs.analyze(context)?;
        self.write(&alm, &metadata, context)
    }
}

impl Options {
    fn check_fields(&self, held: Fields<()>) -> Result<()> {
        for ((flag, field), path) in SINGLE_FILES.into_iter().zip(&self.single_files) {
            let (is_held, maps) = match field {
                Field::T => (held.t.is_some(), "a map of T"),
                _ => (held.pol.is_some(), "maps of Q and U"),
            };
            if path.is_some() && !is_held {
                return Err(Error::argument(format!("{flag} needs {maps}")));
            }
        }
        Ok(())
    }

    fn write(&self, alm: &Fields<Alm>, metadata: &Metadata, context: &Context) -> Result<()> {
        if let Some(path) = &self.coefficients {
            output::coefficients(path, alm.as_ref(), metadata, context)?;
        }
        for (place, alm) in alm.as_ref().named([0, 1, 2]) {
            if let Some(path) = &self.single_files[place] {
                output::lone_coefficients(path, (SINGLE_FILES[place].1, alm), metadata, context)?;
            }
        }
        if let Some(path) = &self.spectra {
            let unit = metadata.unit.as_deref().map(squared);
            write_spectra(path, &power_spectra(alm)?, unit.as_deref())?;
        }
        if self.prints_spectra {
            let spectra = power_spectra(alm)?;
            output::spectra(
                None,
                "",
                0..=spectra.lmax(),
                &spectra.iter().collect::<Vec<_>>(),
                context,
            )?;
        }
        Ok(())
    }
}
