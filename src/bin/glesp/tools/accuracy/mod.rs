//! `glesp accuracy`: the paper's study of the way from coefficients to maps and back.

mod table;

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag, Job, Tool, print, start};
use crate::options::input::{self, InputFile};
use crate::options::method::{self, Cutoff};
use crate::options::spectrum::{self, SpectrumFile};
use crate::steps::output::make_folder;
use crate::steps::spectrum::Spectrum;
use glesp::ops::accuracy::{PAPER_LMAX, Pixelization, Study, StudyOptions, paper_sky};
use glesp::{Alm, Error, Fields, Result, plot};
use std::path::{Path, PathBuf};

pub const TOOL: Tool = Tool {
    name: "accuracy",
    original: false,
    summary: "compare the accuracy and the speed of grids N, S, A and HEALPix",
    usage: &["[-lmax L] [-o DIR] [flags]", "-a ALM [flags]", "-Cl SPECTRUM [flags]"],
    description: "Repeats the study of the GLESP-pol paper (arXiv:0904.2517, sections 3 and 4). One \
        sky goes to maps and back on grids with about equal numbers of pixels: on N, S and A in the \
        paper's single pass, on S and A also exactly, and on HEALPix with 0 and 4 iterations. A \
        table of the errors and times is printed, and figures are drawn.\n\n\
        The paper's sky is Gaussian, with the spectra of lcdm but for C_BB = 1e-11. It is run at \
        lmax 32 (nside 32) and at lmax 1500 (nside 1024), which needs about 1 GB of memory.",
    inputs: 0..=1,
    flags: &[
        &[
            Flag::count(
                "-lmax",
                "L",
                Ours,
                "Run this lmax alone. With -a the default is the file's.",
            ),
            Flag::count(
                "-nside",
                "N",
                Ours,
                "Give each grid about 12 N^2 pixels. The default is the least power of 2 from \
                 lmax / 1.5 on.",
            ),
            Flag::file("-a", "FILE", Ours, "Study these coefficients: T, or T, E and B."),
            Flag::file(
                "-Cl",
                "FILE",
                Ours,
                "Study a Gaussian sky with this spectrum, as in polmap.",
            ),
            Flag::file("-Dl", "FILE", Ours, "The same for a file of l(l+1) C_l / 2 pi."),
            Flag::integer("-seed", "N", Ours, "The seed of the sky. The default is 1."),
            Flag::switch("-single", Ours, "Round the maps to float32, as a file would."),
            Flag::number(
                "-ny",
                "NY",
                Ours,
                "The Nyquist cut of the single pass on S and A: 0.5 by default, and 0 for none.",
            ),
        ],
        spectrum::READING,
        input::FLAGS,
        method::CUTOFF,
        &[
            Flag::file("-o", "DIR", Ours, "The folder of the figures. The default is accuracy."),
            Flag::switch("-nofig", Ours, "Draw no figures."),
        ],
    ],
    examples: &[
        ("The paper's small run", "-lmax 32"),
        ("Your own coefficients, through float32 maps", "-a alm.fits -single -nofig"),
    ],
    run: start::<Options>,
};

/// Few enough pixels for the eye to tell them apart.
const NSIDE_OF_GRID_FIGURE: usize = 5;
/// About how many transforms the study of one large sky takes.
const PASSES: usize = 50;

struct Options {
    coefficients: Option<InputFile>,
    spectrum: Option<SpectrumFile>,
    lmax: Option<usize>,
    seed: u64,
    study: StudyOptions,
    cutoff: Cutoff,
    /// The folder of the figures, unless none are drawn.
    folder: Option<PathBuf>,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        line.at_most_one_of(&["-a", "-Cl", "-Dl"])?;
        line.at_most_one_of(&["-o", "-nofig"])?;
        let coefficients = InputFile::named_or_bare(line, "-a")?;
        match coefficients {
            Some(_) => line.refuse(&["-Cl", "-Dl", "-seed"], "and -a cannot be used together")?,
            None => line.only_with(&["-nside"], &["-lmax", "-a"])?,
        }
        let mut study = StudyOptions::default();
        (study.nside, study.single) = (line.count("-nside"), line.has("-single"));
        match line.number("-ny") {
            Some(cut) if cut < 0.0 => {
                return Err(Error::argument(format!("-ny is {cut}, but must be 0 or more")));
            }
            Some(cut) => study.nyquist = (cut > 0.0).then_some(cut),
            None => {}
        }
        Ok(Self {
            coefficients,
            spectrum: SpectrumFile::parse(line)?,
            lmax: line.count("-lmax"),
            seed: line.integer("-seed").unwrap_or(1) as u64,
            study,
            cutoff: Cutoff::parse(line)?,
            folder: (!line.has("-nofig")).then(|| line.path("-o").unwrap_or("accuracy".into())),
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let (skies, unit) = self.skies(context)?;
        for (number, sky) in skies.into_iter().enumerate() {
            let study =
                Study::run(sky, self.study, &self.cutoff.plan_options(context, "study", PASSES))?;
            print(|output| {
                if number == 0 {
                    table::write_legend(output)?;
                }
                table::write(output, context, &study)
            })?;
            self.folder.iter().try_for_each(|folder| draw_figures(&study, &unit, folder))?;
        }
        if let Some(folder) = &self.folder {
            let grids = Pixelization::ALL.iter().map(|kind| kind.grid(NSIDE_OF_GRID_FIGURE));
            plot::draw_grids(&grids.collect::<Result<Vec<_>>>()?)?
                .save(&folder.join("grids.png"))?;
            context.note(format_args!("the figures are in {}", folder.display()));
        }
        Ok(())
    }
}

impl Options {
    /// The skies to study, and their unit if it is known.
    fn skies(&self, context: &Context) -> Result<(Vec<Fields<Alm>>, String)> {
        if let Some(input) = &self.coefficients {
            let mut file = input.open_coefficients()?;
            let sky = file.read(self.lmax.unwrap_or(file.lmax()))?;
            return Ok((vec![sky], file.metadata().unit.clone().unwrap_or_default()));
        }
        let given = self.spectrum.as_ref().map(Spectrum::read).transpose()?;
        let most = given.as_ref().map_or(usize::MAX, |given| given.spectra.lmax());
        let mut sizes =
            self.lmax.map_or(PAPER_LMAX.map(|lmax| lmax.min(most)).into(), |lmax| vec![lmax]);
        sizes.dedup();
        let threads = context.threads();
        let draw = |lmax| match &given {
            Some(given) => given.gaussian_sky(lmax, given.fields())?.draw(self.seed, &threads),
            None => paper_sky(lmax, self.seed, &threads),
        };
        let skies = sizes.into_iter().map(draw).collect::<Result<_>>()?;
        Ok((skies, given.map_or("uK".into(), |given| given.map_unit.unwrap_or_default())))
    }
}

fn draw_figures(study: &Study, unit: &str, folder: &Path) -> Result<()> {
    make_folder(folder)?;
    let path = |kind: &str| folder.join(format!("{kind}-{}.png", study.lmax));
    plot::draw_error_maps(study, unit)?.save(&path("maps"))?;
    plot::draw_errors_by_amplitude(study, unit)?.save(&path("amplitudes"))?;
    plot::draw_errors_of_spectra(study)?.save(&path("spectra"))?;
    plot::draw_error_profiles(study, unit)?.save(&path("profiles"))
}
