//! `difalm`: arithmetic, cuts and rotations of coefficients.

use crate::cli::Evidence::{Inferred, Ours, Seen};
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::input::{self, InputFile};
use crate::options::multipoles::{self, Multipoles};
use crate::options::rotation;
use crate::steps::metadata::merged;
use crate::steps::output;
use glesp::geometry::frames::{Frame, Rotation};
use glesp::io::{CoefficientFile, Metadata};
use glesp::ops::harmonic::coefficients::{Layout, combine, keep_multipoles, scale};
use glesp::ops::harmonic::rotation::rotate_with_progress;
use glesp::{Alm, Error, Fields, Result};
use std::path::PathBuf;

pub const TOOL: Tool = Tool {
    name: "difalm",
    original: true,
    summary: "cut, rotate, add or subtract coefficients",
    usage: &["ALM -o ALM [flags]", "A B -o ALM [-sum] [-c1 X] [-c2 Y] [flags]"],
    description: "Two files give X A - Y B, up to the larger lmax. The result is scaled, cut in l, \
        rotated by the Euler angles, and last taken to another frame.\n\n\
        The sky turns by psi about z, by theta about y and by phi about z, with the axes fixed, as \
        in HEALPix; the original's order is unknown. An angle is in radians, or 30d, or d:m:s. E and \
        B rotate with T, which turns Q and U rightly.",
    inputs: 1..=2,
    flags: &[
        &[
            Flag::file("-o", "FILE", Seen, "Write the coefficients."),
            Flag::count("-lmin", "L", Seen, "Set the multipoles below L to zero."),
            Flag::count("-lmax", "L", Seen, "Cut at L, or pad to it with zeros."),
            multipoles::SINGLE,
            Flag::number("-c1", "X", Ours, "The factor of the first file. The default is 1."),
            Flag::number("-c2", "Y", Ours, "The factor of the second file. The default is 1."),
            Flag::switch("-sum", Ours, "Add the second file: X A + Y B."),
            Flag::number("-cf", "X", Ours, "Multiply the result by X."),
            Flag::text("-dpsi", "ANGLE", Inferred, "The first rotation, about z."),
            Flag::text("-dtheta", "ANGLE", Inferred, "The second rotation, about y.").or(&["-dt"]),
            Flag::text("-dphi", "ANGLE", Inferred, "The third rotation, about z.").or(&["-dp"]),
            Flag::switch("-eq", Inferred, "From Galactic to equatorial coordinates, J2000."),
            Flag::switch("-q2g", Inferred, "From equatorial to Galactic coordinates."),
            Flag::text("-to", "FRAME", Ours, "To this frame: galactic, equatorial or ecliptic."),
            Flag::text(
                "-from",
                "FRAME",
                Ours,
                "The frame that -to starts from. The default is the file's COORDSYS, else galactic.",
            ),
        ],
        input::FLAGS,
        input::FURTHER,
    ],
    examples: &[
        ("Keep l = 2 to 20", "alm.fits -lmin 2 -lmax 20 -o low.fits"),
        ("To equatorial coordinates", "alm.fits -eq -o eq.fits"),
        ("Tip the pole by 30 degrees", "alm.fits -dt 30d -o tipped.fits"),
        ("What smoothing took away", "alm.fits smooth.fits -o rest.fits"),
    ],
    run: start::<Options>,
};

struct Options {
    inputs: Vec<InputFile>,
    output: PathBuf,
    multipoles: Multipoles,
    /// The factors of the two inputs in their sum.
    weights: [f64; 2],
    factor: f64,
    turn: Option<Rotation>,
    change: Option<FrameChange>,
}

#[derive(Clone, Copy)]
struct FrameChange {
    /// Without it, the frame that the input states.
    from: Option<Frame>,
    to: Frame,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        let output = line.required_path("-o")?;
        line.check_outputs(&["-o"])?;
        if line.inputs().len() < 2 {
            line.refuse(&["-c2", "-sum"], "needs a second file")?;
        }
        let [x, y, factor] = ["-c1", "-c2", "-cf"].map(|flag| line.number(flag).unwrap_or(1.0));
        Ok(Self {
            inputs: InputFile::all(line)?,
            output,
            multipoles: Multipoles::parse(line),
            weights: [x, if line.has("-sum") { y } else { -y }],
            factor,
            turn: rotation::euler(line, ["-dpsi", "-dtheta", "-dphi"])?,
            change: FrameChange::parse(line)?,
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let (mut alm, mut metadata) = self.read_and_combine()?;
        let layout = Layout::of_fields(&alm)?;
        let kept = self.multipoles.up_to(layout.lmax())?;
        for field in alm.iter_mut() {
            scale(field.values_mut(), self.factor)?;
            keep_multipoles(layout, field.values_mut(), kept.clone())?;
        }
        let change = self.change.map(|change| change.rotation(&metadata, context));
        if let Some(rotation) =
            self.turn.into_iter().chain(change).reduce(|first, next| first.then(&next))
        {
            let progress = context.progress("rotation", 1);
            rotate_with_progress(&mut alm, &rotation, &context.threads(), progress.as_ref())?;
            metadata.frame = self.change.map(|change| change.to.letter().into());
        }
        output::coefficients(&self.output, alm.as_ref(), &metadata, context)
    }
}

impl Options {
    fn read_and_combine(&self) -> Result<(Fields<Alm>, Metadata)> {
        let mut open: Vec<_> =
            self.inputs.iter().map(InputFile::open_coefficients).collect::<Result<_>>()?;
        let names: Vec<String> = self.inputs.iter().map(InputFile::to_string).collect();
        let lmax =
            self.multipoles.lmax.or(open.iter().map(CoefficientFile::lmax).max()).unwrap_or(0);
        let mut metadata =
            merged(names.iter().zip(&open).map(|(name, file)| (&**name, file.metadata())));
        let [x, y] = self.weights;
        let mut alm = open[0].read(lmax)?;
        match open.get_mut(1) {
            Some(second) if second.fields() == alm.shape() => {
                for (a, b) in alm.iter_mut().zip(second.read(lmax)?) {
                    combine(x, a.values_mut(), y, b.values())?;
                }
                metadata.field =
                    metadata.field.filter(|&field| second.metadata().field == Some(field));
            }
            Some(second) => {
                let (a, b) = (&names[0], &names[1]);
                let [ours, theirs] = [alm.shape(), second.fields()].map(describe);
                return Err(Error::argument(format!("{a} holds {ours}, but {b} holds {theirs}")));
            }
            None => alm.iter_mut().try_for_each(|field| scale(field.values_mut(), x))?,
        }
        Ok((alm, metadata))
    }
}

fn describe(fields: Fields<()>) -> &'static str {
    match (fields.t, fields.pol) {
        (_, None) => "one field",
        (None, _) => "E and B",
        _ => "T, E and B",
    }
}

impl FrameChange {
    fn parse(line: &CommandLine) -> Result<Option<Self>> {
        line.at_most_one_of(&["-eq", "-q2g", "-to"])?;
        line.only_with(&["-from"], &["-to"])?;
        let (from, to) = match line.parsed("-to", str::parse)? {
            Some(to) => (line.parsed("-from", str::parse)?, to),
            None if line.has("-eq") => (Some(Frame::Galactic), Frame::Equatorial),
            None if line.has("-q2g") => (Some(Frame::Equatorial), Frame::Galactic),
            None => return Ok(None),
        };
        Ok(Some(Self { from, to }))
    }

    fn rotation(self, input: &Metadata, context: &Context) -> Rotation {
        let stated: Option<Frame> = input.frame.as_deref().and_then(|name| name.parse().ok());
        let from = self.from.or(stated).unwrap_or(Frame::Galactic);
        match stated.map(|frame| frame.to_string()).or(input.frame.clone()) {
            Some(name) if stated != Some(from) => {
                context
                    .warn(format_args!("the input says that it is {name}, but is taken as {from}"));
            }
            None if self.from.is_none() => {
                context.warn(format_args!(
                    "the input states no frame, and is taken as {from}; -from sets it"
                ));
            }
            _ => {}
        }
        Rotation::between(from, self.to)
    }
}
