//! `extrema`: the hot and cold spots of a map.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::input::{self, InputFile};
use crate::options::mask;
use crate::options::sky::SkyInput;
use crate::steps::output;
use crate::steps::sky_files::SkyFiles;
use glesp::geometry::pixels::pixel_centre;
use glesp::geometry::topology::extrema;
use glesp::ops::pixel::mask::{apply_mask, make_binary};
use glesp::{Error, Real, Result};
use std::path::PathBuf;

pub const TOOL: Tool = Tool {
    name: "extrema",
    original: false,
    summary: "list the local maxima and minima of a map",
    usage: &["MAP [-mf MASK] [-o FILE] [flags]"],
    description: "A maximum is a pixel above all that share an edge or a corner with it. Each row has \
        the longitude and the latitude in degrees, the value, and 1 for a maximum or -1 for a \
        minimum. The maxima come first, from the highest, and then the minima, from the lowest.\n\n\
        Missing and masked pixels do not count as neighbours, so their edges have extrema too. Of T, Q \
        and U it takes T, unless -col chooses another.",
    inputs: 1..=1,
    flags: &[
        &[
            Flag::file("-o", "FILE", Ours, "Write the rows here, and not to standard output."),
            Flag::file("-mf", "MASK", Ours, "Leave out the pixels where this mask is 0."),
            Flag::switch("-max", Ours, "List the maxima alone."),
            Flag::switch("-min", Ours, "List the minima alone."),
        ],
        mask::CHOICE,
        input::FLAGS,
    ],
    examples: &[("The hot spots outside a mask", "a.fits -mf mask.fits -max -o peaks.txt")],
    run: start::<Options>,
};

struct Options {
    input: SkyInput,
    mask: Option<InputFile>,
    output: Option<PathBuf>,
    /// Whether the maxima and the minima are listed.
    wanted: [bool; 2],
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        line.check_outputs(&["-o"])?;
        line.at_most_one_of(&["-max", "-min"])?;
        Ok(Self {
            input: SkyInput::lone(line, InputFile::main(line, &line.inputs()[0])),
            mask: mask::file(line)?,
            output: line.path("-o"),
            wanted: [!line.has("-min"), !line.has("-max")],
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let files = SkyFiles::open(&self.input)?;
        if files.is_double() {
            self.list::<f64>(files, context)
        } else {
            self.list::<f32>(files, context)
        }
    }
}

impl Options {
    fn list<R: Real>(self, files: SkyFiles, context: &Context) -> Result<()> {
        let mask = self.mask.as_ref().map(|mask| files.open_mask(mask)?.read::<R>()).transpose()?;
        let refusal =
            Error::argument("holds Q and U: choose one with -col or -ext").about(&files.name);
        let sky = files.read::<R>()?;
        let mut values = sky.maps.t.ok_or(refusal)?;
        if let Some(mut mask) = mask {
            make_binary(&mut mask);
            apply_mask(&mut values, &mask, f64::NAN)?;
        }
        let found = extrema(&sky.grid, &values, &context.threads())?;
        let mut lists = [(found.maxima, 1.0), (found.minima, -1.0)];
        let value = |pixel: usize| -> f64 { values[pixel].into() };
        for (pixels, sign) in &mut lists {
            pixels.sort_unstable_by(|&a, &b| {
                (*sign * value(b)).total_cmp(&(*sign * value(a))).then(a.cmp(&b))
            });
        }
        output::text(self.output.as_deref(), |output| {
            writeln!(output, "# lon_deg lat_deg value kind")?;
            for ((pixels, sign), _) in lists.iter().zip(self.wanted).filter(|(_, is)| *is) {
                for &pixel in pixels {
                    let (theta, phi) =
                        pixel_centre(&sky.grid, pixel).map_err(std::io::Error::other)?;
                    let (lon, lat) =
                        (phi.to_degrees().rem_euclid(360.0), 90.0 - theta.to_degrees());
                    writeln!(output, "{lon:.8} {lat:.8} {} {sign}", context.digits(value(pixel)))?;
                }
            }
            Ok(())
        })
    }
}
