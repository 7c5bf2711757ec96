//! `rsalm`: beams, applied to coefficients or taken off them.

use crate::cli::Evidence::{Ours, Seen};
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::beam::{self, BeamTable, GaussianBeam};
use crate::options::input::{self, InputFile};
use crate::steps::output;
use crate::steps::synthesis::smooth;
use glesp::io::Field;
use glesp::ops::cut_sky::pixel_window;
use glesp::ops::harmonic::beam::Beam;
use glesp::{Error, Result};
use std::path::PathBuf;

pub const TOOL: Tool = Tool {
    name: "rsalm",
    original: true,
    summary: "smooth coefficients with a beam, or take a beam off them",
    usage: &["ALM -fw ARCMIN -o ALM [flags]", "ALM -bl TABLE -o ALM [flags]"],
    description: "Multiplies each coefficient by B_l. A Gaussian beam has B_l = exp(-l(l+1) s^2 / 2) \
        for T, and a further exp(2 s^2) for E and B, where s = FWHM / sqrt(8 ln 2). With several of \
        -fw, -bl and -pixwin, B_l is their product.",
    inputs: 1..=1,
    flags: &[
        &[
            Flag::file("-o", "FILE", Seen, "Write the coefficients."),
            Flag::text("-fw", "ARCMIN", Seen, "A Gaussian beam of this FWHM."),
        ],
        beam::TABLE,
        &[
            Flag::file(
                "-pixwin",
                "MAP",
                Ours,
                "The window of averaging over the pixels of this map.",
            ),
            Flag::switch("-deconv", Ours, "Take the beam off: multiply by 1 / (B_l + alpha)."),
            Flag::number(
                "-alpha",
                "A",
                Ours,
                "Bounds that factor where B_l is small and not negative. The default is 0. It implies -deconv.",
            ),
            Flag::switch("-pol", Ours, "A single field that does not say what it is, is E or B."),
        ],
        input::FLAGS,
    ],
    examples: &[
        ("Smooth to one degree", "alm.fits -fw 60 -o smooth.fits"),
        ("Take a beam off, amplifying by 100 at most", "alm.fits -fw 60 -alpha 0.01 -o sharp.fits"),
    ],
    run: start::<Options>,
};

struct Options {
    input: InputFile,
    output: PathBuf,
    gaussian: Option<GaussianBeam>,
    table: Option<BeamTable>,
    /// The map whose pixel window is wanted.
    pixels_of: Option<InputFile>,
    /// Given if the beam is to be taken off.
    alpha: Option<f64>,
    /// What a single field is, where its file does not say.
    lone_field: Option<Field>,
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
            pixels_of: line.file("-pixwin").map(InputFile::whole),
            alpha: line.number("-alpha").or(line.has("-deconv").then_some(0.0)),
            lone_field: line.has("-pol").then_some(Field::E),
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let mut file = self.input.open_coefficients()?;
        let beam = self.beam(file.lmax())?;
        let mut alm = file.read(file.lmax())?;
        smooth(beam, &mut alm, file.metadata().field.or(self.lone_field))?;
        output::coefficients(&self.output, alm.as_ref(), file.metadata(), context)
    }
}

impl Options {
    fn beam(&self, lmax: usize) -> Result<Beam> {
        let given = beam::product(self.gaussian, self.table.as_ref(), lmax)?;
        let window = |map: &InputFile| pixel_window(map.open_maps()?.grid(), lmax);
        let pixels = self.pixels_of.as_ref().map(window).transpose()?;
        let beam = given.into_iter().chain(pixels).reduce(|first, second| first.times(&second));
        let beam =
            beam.ok_or_else(|| Error::argument("no beam is given: use -fw or -bl, or -pixwin"))?;
        match self.alpha {
            Some(alpha) => beam.inverse(alpha),
            None => Ok(beam),
        }
    }
}
