//! `f2fig`: pictures of maps.

mod image;
mod style;

use crate::cli::Evidence::{Inferred, Matched, Ours};
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::input::{self, InputFile};
use crate::options::places::{COORDINATES, Coordinates};
use crate::options::signs;
use crate::options::sky::SkyInput;
use crate::options::squares::{self, SquareOptions};
use crate::steps::mask::check_zone;
use crate::steps::output::{Format, check_name};
use crate::steps::sky_files::SkyFiles;
use crate::steps::squares::{Square, listed};
use glesp::geometry::frames::Frame;
use glesp::geometry::zone::{Edges, Zone};
use glesp::io::{Content, Field};
use glesp::ops::pixel::sample::{Sampler, Sampling};
use glesp::plot::{Quantity, View, draw_images, save_map_picture};
use glesp::{Error, ErrorKind, Real, Result};
use std::path::PathBuf;
use style::Style;

pub const TOOL: Tool = Tool {
    name: "f2fig",
    original: true,
    summary: "draw a map as a GIF or PNG picture",
    usage: &["MAP -o PICTURE [flags]", "MAP -fzq1 LIST -zd SIDE [-di DIR] [flags]"],
    description: "Draws a GLESP, HEALPix or CAR map, or an image such as mapcut's. The whole sky is in \
        Mollweide's projection, with longitude 0 in the middle and growing to the left. T, Q and U \
        get a panel each, and pixels without data are grey.\n\n\
        A zone is a box lat1,lon1,lat2,lon2 or a circle lat,lon,radius, in the map's coordinates. \
        Bare numbers are degrees.",
    inputs: 0..=1,
    flags: &[
        &[
            Flag::file("-o", "FILE", Matched, "The picture: GIF, or PNG if the name ends in .png."),
            Flag::file("-q", "FILE", Ours, "Q, from a file of its own."),
            Flag::file("-u", "FILE", Ours, "U, likewise."),
            Flag::text("-keep", "ZONE", Matched, "Draw the whole sky, with 0 outside the zone."),
            Flag::text(
                "-cut",
                "ZONE",
                Inferred,
                "Draw the zone alone. In a box, longitude grows to the right and latitude downwards.",
            ),
            Flag::optional(
                "-poles",
                "[DEGREES]",
                Ours,
                "Draw the northern and the southern cap, by default out to 90 degrees.",
            ),
        ],
        style::FLAGS,
        squares::FLAGS,
        COORDINATES,
        input::FLAGS,
        signs::OF_MAPS,
    ],
    examples: &[
        ("The original's picture", "map.fit -Cs native -notitle -o map.gif"),
        ("Fixed limits and an equatorial graticule", "map.fit -Cs -300,300 -gr q -o map.png"),
        ("Polarization over T, about one place", "tqu.fits -sticks -cut 30,120,15 -o spot.png"),
        ("A picture for each source", "map.fit -fzq1 sources.txt -zd 10d -di pictures"),
    ],
    run: start::<Options>,
};

struct Options {
    input: SkyInput,
    output: Option<PathBuf>,
    view: View,
    kept: Option<Zone>,
    style: Style,
    squares: SquareOptions,
    coordinates: Coordinates,
    /// The last flag given that an image has no use for.
    needs_map: Option<&'static str>,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        line.at_most_one_of(&[&["-cut", "-poles"][..], &squares::LISTS].concat())?;
        line.only_with(&["-zd", "-di", "-size"], &squares::LISTS)?;
        if !line.has_any(&squares::LISTS) {
            line.required_path("-o")?;
        }
        line.check_outputs(&["-o"])?;
        line.file("-o").inspect(|path| check_name(path, Format::Picture));
        let coordinates = Coordinates::parse(line)?;
        Ok(Self {
            input: SkyInput::first(line)?,
            output: line.path("-o"),
            view: view(line)?,
            kept: line.parsed("-keep", str::parse)?,
            style: Style::parse(line, coordinates)?,
            squares: SquareOptions::parse(line)?,
            coordinates,
            needs_map: line.last_of(&["-q", "-u", "-keep", "-cut", "-poles", "-fzq1", "-fzg1"]),
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let is_image = |file: &&InputFile| matches!(file.content(), Some(Content::Image { .. }));
        match SkyFiles::open(&self.input) {
            Ok(files) if files.is_cutout() && self.needs_map.is_none() => {
                self.input.main.iter().try_for_each(|file| self.draw_image(file, context))
            }
            Ok(files) if files.is_double() => self.draw_maps::<f64>(files, context),
            Ok(files) => self.draw_maps::<f32>(files, context),
            // Maps are tried first, since a pipe can be read only once.
            Err(error) => match self
                .input
                .main
                .as_ref()
                .filter(|_| error.kind() == ErrorKind::Format)
                .filter(is_image)
            {
                Some(file) => self.draw_image(file, context),
                None => Err(error),
            },
        }
    }
}

impl Options {
    fn draw_image(&self, file: &InputFile, context: &Context) -> Result<()> {
        if let Some(flag) = self.needs_map {
            let message = format!("holds an image, but {flag} is for maps of the whole sky");
            return Err(Error::argument(message).about(file));
        }
        let frame = self.coordinates.frame.unwrap_or(Frame::Galactic);
        let picture = image::draw(file, &self.style, frame, context)?;
        self.output.iter().try_for_each(|path| picture.save(path))
    }

    fn draw_maps<R: Real>(&self, files: SkyFiles, context: &Context) -> Result<()> {
        let title = self.style.title(files.name.as_ref());
        let mut sky = files.read::<R>()?;
        if sky.has_iau_u() {
            context.note("U has the IAU's sign in the file, and is drawn with the other, COSMO");
        }
        if let Some(zone) = self.kept {
            check_zone("-keep", &zone, &sky.grid, Edges::Original);
            for map in sky.maps.iter_mut() {
                zone.keep(&sky.grid, map, 0.0, Edges::Original)?;
            }
        }
        let frame = || self.coordinates.map_frame(&sky.grid, &sky.metadata);
        let mut options = self.style.options(sky.metadata.unit.as_deref(), frame)?;
        match (sky.lone_field(), options.quantity) {
            (Some(Field::Q), Some(Quantity::Q)) | (Some(Field::U), Some(Quantity::U)) => {
                options.quantity = None;
            }
            (Some(field), Some(Quantity::T)) => {
                return Err(Error::argument(format!("-field T: the map holds only {field:?}")));
            }
            _ => {}
        }
        let squares = listed(&self.squares, self.coordinates, &sky.grid, "gif", context)?;
        if let Some(path) = &self.output {
            (options.view, options.title) = (self.view, title);
            save_map_picture(path, &sky.grid, sky.slices(), &options)?;
        }
        let sampler = Sampler::new(&sky.grid, sky.slices(), Sampling::Nearest)?;
        let (threads, progress) = (context.threads(), context.progress("squares", 1));
        for (done, Square { name, path, patch }) in squares.iter().enumerate() {
            let images = patch.cut(&sampler, frame()?, &threads)?;
            (options.view, options.title) =
                (View::Patch(*patch, frame()?), self.style.title(name.as_ref()));
            draw_images([patch.size(); 2], images.as_ref().map(Vec::as_slice), &options)?
                .save(path)?;
            progress.iter().for_each(|advance| advance((done + 1) as f64 / squares.len() as f64));
        }
        Ok(())
    }
}

fn view(line: &CommandLine) -> Result<View> {
    if line.has("-poles") {
        return Ok(View::Poles(line.number("-poles").unwrap_or(90.0).to_radians()));
    }
    Ok(line.parsed("-cut", str::parse)?.map_or(View::Mollweide, View::Cut))
}
