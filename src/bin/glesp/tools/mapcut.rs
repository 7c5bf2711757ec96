//! mapcut: removes zones from a map, and cuts squares out of it.

use crate::cli::Evidence::{Inferred, Ours, Seen};
use crate::cli::{CommandLine, Context, Flag, Job, Tool, print, start};
use crate::options::mask::{fill, fill_flag};
use crate::options::places::{COORDINATES, Coordinates, sampling};
use crate::options::sky::{self, SkyInput, SkyOutput};
use crate::options::squares::{self, SquareOptions};
use crate::options::{input, signs};
use crate::steps::mask::check_zone;
use crate::steps::metadata::for_output;
use crate::steps::output::{Format, check_name, make_folder};
use crate::steps::sky::Sky;
use crate::steps::sky_files::SkyFiles;
use crate::steps::squares::{Square, in_folder, listed, patch};
use glesp::geometry::angle::{AngleUnit, parse_angle, parse_latitude};
use glesp::geometry::frames::Frame;
use glesp::geometry::zone::{Edges, Zone};
use glesp::io::{Convention, Field, write_patch};
use glesp::ops::pixel::sample::{Sampler, Sampling};
use glesp::ops::pixel::statistics::{Statistics, statistics};
use glesp::{Error, Grid, Real, Result};

const FLAGS: &[Flag] = &[
    Flag::file("-o", "FILE", Seen, "Write the map, or the square of -saq or -sag."),
    Flag::text("-rm", "ZONE", Seen, "Remove a box lat1,lon1,lat2,lon2 or a circle lat,lon,radius."),
    Flag::text("-keep", "ZONE", Ours, "Remove all but a zone."),
    fill_flag(Inferred),
    Flag::text("-saq", "RA,DEC,SIDE", Inferred, "Cut one square. A bare RA is in hours."),
    Flag::text("-sag", "L,B,SIDE", Ours, "The same with Galactic axes."),
    Flag::text(
        "-sample",
        "HOW",
        Ours,
        "Fill squares with nearest (the default), bilinear or exact values. Exact ones are the sum of the map's multipoles.",
    ),
    Flag::switch(
        "-stat",
        Seen,
        "Print `pixels mean sigma min max field name` for each square, or else for the map.",
    ),
];

pub const TOOL: Tool = Tool {
    name: "mapcut",
    original: true,
    summary: "remove zones from a map, or cut squares out of it",
    usage: &[
        "MAP -rm ZONE -o FILE [flags]",
        "MAP -fzq1 LIST -zd SIDE [flags]",
        "MAP -saq RA,DEC,SIDE -o FILE [flags]",
    ],
    description: "A zone is in the map's own coordinates. A square is a FITS image in the gnomonic \
        projection, with north up, east to the left and its sky coordinates in the header; those \
        of a list go to name.fts. Zones are removed before squares are cut.\n\n\
        T, Q and U give three planes, with Q and U turned to the image's axes.",
    inputs: 0..=1,
    flags: &[FLAGS, squares::FLAGS, COORDINATES, sky::FLAGS, input::FLAGS, signs::OF_MAPS],
    examples: &[
        ("Blank the Galactic plane", "map.fits -rm -10d,0d,10d,360d -d 0 -o cut.fits"),
        ("Squares of 5 degrees about sources", "map.fits -fzq1 sources.txt -zd 5d -stat"),
        ("The Crab nebula", "map.fits -saq 05:34:32,22:00:52,3d -o crab.fts"),
    ],
    run: start::<Options>,
};

const SINGLE: [&str; 2] = ["-saq", "-sag"];

struct Options {
    input: SkyInput,
    output: SkyOutput,
    removed: Option<Zone>,
    kept: Option<Zone>,
    fill: f64,
    squares: SquareOptions,
    single: Option<SingleSquare>,
    coordinates: Coordinates,
    sampling: Sampling,
    prints_statistics: bool,
}

/// The value of `-saq` or `-sag`.
struct SingleSquare {
    flag: &'static str,
    text: String,
    frame: Frame,
    /// The longitude, the latitude and the side.
    place: [f64; 3],
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        let cuts = [SINGLE, squares::LISTS].concat();
        line.at_most_one_of(&cuts)?;
        line.only_with(&["-di", "-size", "-sample"], &cuts)?;
        if let Some(single) = line.last_of(&SINGLE) {
            ["-qo", "-uo"].iter().try_for_each(|flag| line.at_most_one_of(&[single, flag]))?;
        } else {
            line.check_outputs(&sky::OUTPUTS)?;
        }
        let squares = SquareOptions::parse(line)?;
        if !line.has_any(&[&sky::OUTPUTS[..], &squares::LISTS, &["-stat"]].concat()) {
            return Err(Error::argument("nothing is asked for: give -o FILE, -fzq1 LIST or -stat"));
        }
        Ok(Self {
            input: SkyInput::first(line)?,
            output: SkyOutput::parse(line)?,
            removed: line.parsed("-rm", str::parse)?,
            kept: line.parsed("-keep", str::parse)?,
            fill: fill(line)?,
            squares,
            single: SingleSquare::parse(line)?,
            coordinates: Coordinates::parse(line)?,
            sampling: sampling(line)?.unwrap_or(Sampling::Nearest),
            prints_statistics: line.has("-stat"),
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let files = SkyFiles::open(&self.input)?;
        if context.double() || files.is_double() {
            self.cut::<f64>(files, context)
        } else {
            self.cut::<f32>(files, context)
        }
    }
}

impl SingleSquare {
    fn parse(line: &CommandLine) -> Result<Option<Self>> {
        let Some(flag) = line.last_of(&SINGLE) else { return Ok(None) };
        let frame = if flag == "-saq" { Frame::Equatorial } else { Frame::Galactic };
        line.parsed(flag, |text| {
            let [longitude, latitude, side] = text.split(',').collect::<Vec<_>>()[..] else {
                return Err(Error::argument(format!("{text:?} is not longitude,latitude,side")));
            };
            let in_hours =
                frame == Frame::Equatorial && (longitude.contains(':') || !line.has("-deg"));
            let longitude = parse_angle(
                longitude,
                if in_hours { AngleUnit::Hours } else { AngleUnit::Degrees },
            )?;
            if longitude.abs() > 360.001_f64.to_radians() {
                return Err(Error::argument(
                    "the longitude is over 24 hours or 360d; for degrees write 30d",
                ));
            }
            let place =
                [longitude, parse_latitude(latitude)?, parse_angle(side, AngleUnit::Degrees)?];
            Ok(Self { flag, text: text.into(), frame, place })
        })
    }
}

impl Options {
    fn cut<R: Real>(&self, files: SkyFiles, context: &Context) -> Result<()> {
        let name = files.name.clone();
        let mut sky = files.read::<R>()?;
        sky.express();
        self.remove_zones(&mut sky)?;
        let has_squares = self.single.is_some() || self.squares.list.is_some();
        if has_squares {
            sky.hold(Convention::Cosmo);
            self.cut_squares(&sky, context)?;
        }
        if self.single.is_some() {
            return Ok(());
        }
        sky.select(self.output.field)?;
        let measured = sky.fields().filter(|_| self.prints_statistics && !has_squares);
        let measured: Vec<_> = measured
            .map(|(field, map)| Ok((field, statistics(&sky.grid, map, None)?)))
            .collect::<Result<_>>()?;
        sky.write(&self.output, context)?;
        measured
            .iter()
            .try_for_each(|(field, found)| print_statistics(found, *field, &name, context))
    }

    fn remove_zones<R: Real>(&self, Sky { grid, maps, .. }: &mut Sky<R>) -> Result<()> {
        if let Some(zone) = &self.removed {
            check_zone("-rm", zone, grid, Edges::Centres);
            maps.as_mut().try_map(|map| zone.remove(grid, map, self.fill, Edges::Centres))?;
        }
        if let Some(zone) = &self.kept {
            check_zone("-keep", zone, grid, Edges::Centres);
            maps.as_mut().try_map(|map| zone.keep(grid, map, self.fill, Edges::Centres))?;
        }
        Ok(())
    }

    fn cut_squares<R: Real>(&self, sky: &Sky<R>, context: &Context) -> Result<()> {
        let frame = self.coordinates.map_frame(&sky.grid, &sky.metadata)?;
        self.output.field.map(|field| sky.place_of(field)).transpose()?;
        if let Some(field @ (Field::Q | Field::U)) = sky.lone_field() {
            context.warn(format_args!(
                "{field:?} alone keeps the map's axes: give -q and -u to turn them"
            ));
        }
        let mut squares = listed(&self.squares, self.coordinates, &sky.grid, "fts", context)?;
        squares.extend(self.single_square(&sky.grid)?);
        let sampler = Sampler::new(&sky.grid, sky.slices(), self.sampling)?;
        let threads = context.threads();
        let progress = context.progress("squares", 1).filter(|_| !self.prints_statistics);
        for (done, Square { name, path, patch }) in squares.iter().enumerate() {
            let mut images = sky.with_maps(patch.cut(&sampler, frame, &threads)?);
            images.select(self.output.field)?;
            if !path.as_os_str().is_empty() {
                check_name(path, Format::Fits);
                write_patch(path, patch, images.slices(), &for_output(&images.metadata, context))?;
            }
            images.express();
            for (field, image) in images.fields().filter(|_| self.prints_statistics) {
                print_statistics(&patch.statistics(image)?, field, name, context)?;
            }
            progress.iter().for_each(|advance| advance((done + 1) as f64 / squares.len() as f64));
        }
        Ok(())
    }

    /// The square of `-saq` or `-sag`. Without `-o` its path is empty.
    fn single_square(&self, grid: &Grid) -> Result<Option<Square>> {
        let Some(SingleSquare { flag, text, frame, place }) = &self.single else { return Ok(None) };
        let patch =
            patch(&self.squares, grid, *frame, *place).map_err(|error| error.about(flag))?;
        self.squares.folder.as_deref().map_or(Ok(()), make_folder)?;
        let path = self.output.main.as_ref().map(|file| in_folder(&self.squares, file));
        Ok(Some(Square { name: text.clone(), path: path.unwrap_or_default(), patch }))
    }
}

/// Callers take the maximum from the fifth field, so the name, which may have blanks, is last.
fn print_statistics(found: &Statistics, field: Field, name: &str, context: &Context) -> Result<()> {
    let [mean, sigma, min, max] =
        [found.mean, found.sigma, found.min, found.max].map(|v| context.digits(v));
    print(|output| writeln!(output, "{} {mean} {sigma} {min} {max} {field:?} {name}", found.count))
}
