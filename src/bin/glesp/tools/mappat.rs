//! mappat: maps to text and back, and maps of sources.

use crate::cli::Evidence::{Inferred, Ours, Seen};
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::grid::{self, GridOptions};
use crate::options::input::{self, InputFile};
use crate::options::places::{COORDINATES, Coordinates};
use crate::options::signs;
use crate::options::sky::{self, SkyInput, SkyOutput};
use crate::steps::output;
use crate::steps::sky::Sky;
use crate::steps::sky_files::SkyFiles;
use glesp::geometry::angle::AngleUnit;
use glesp::geometry::frames::{Frame, Rotation};
use glesp::io::{Convention, SourceColumns, TextMap, read_sources};
use glesp::ops::pixel::sources::Profile;
use glesp::{Error, Fields, Real, Result, Ring};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const FLAGS: &[Flag] = &[
    Flag::file(
        "-o",
        "FILE",
        Seen,
        "Write the map, or the text of -pr, which is otherwise printed.",
    ),
    Flag::file("-pr", "MAP", Seen, "Turn a map into text."),
    Flag::file("-fm", "TEXT", Seen, "Turn text into a map. A pixel gets the mean of its rows."),
    Flag::file(
        "-fp",
        "LIST",
        Inferred,
        "Point sources `RA Dec amplitude`, which add up within a pixel. A bare RA is in hours.",
    ),
    Flag::file(
        "-fe",
        "LIST",
        Seen,
        "Ellipses `RA Dec amplitude minor major angle`: full axes in arcminutes, and the major \
         one's angle in degrees from north through east.",
    ),
    Flag::switch("-gal", Seen, "The lists have Galactic l and b, in degrees, for RA and Dec."),
    Flag::switch("-gauss", Ours, "Ellipses are Gaussians whose axes are FWHM, and are not flat."),
    Flag::count("-lmax", "L", Ours, "Stands for -nx 2L+1."),
];

pub const TOOL: Tool = Tool {
    name: "mappat",
    original: true,
    summary: "turn maps into text and back, and put sources on a map",
    usage: &[
        "-pr MAP [-o TEXT] [flags]",
        "-fm TEXT -nx N -np N -o MAP [flags]",
        "-fp LIST -nx N -np N -o MAP [flags]",
        "MAP -fp LIST -o MAP [flags]",
    ],
    description: "A text map has a row `theta phi T`, `theta phi Q U` or `theta phi T Q U` for each \
        pixel, with the colatitude and longitude in radians. A lone column of values is read in the \
        map's own order.\n\n\
        A new map is Galactic and starts as zeros. With an input map the text and the sources go \
        onto that, on its grid; sources are added to T.",
    inputs: 0..=1,
    flags: &[
        FLAGS,
        &grid::size(Seen),
        grid::KIND,
        COORDINATES,
        sky::FLAGS,
        input::FLAGS,
        signs::OF_MAPS,
    ],
    examples: &[
        ("A map as text", "-pr map.fits -o map.txt"),
        ("And back", "-fm map.txt -nx 201 -np 402 -o map.fits"),
        ("Count galaxies in pixels", "-fp galaxies.txt -nx 401 -np 802 -o counts.fits"),
        ("Add Gaussian sources to a sky", "sky.fits -fe sources.txt -gauss -o both.fits"),
    ],
    run: start::<Options>,
};

const LISTS: [(&str, SourceColumns); 2] =
    [("-fp", SourceColumns::Points), ("-fe", SourceColumns::Ellipses)];

struct Options {
    /// Empty if the map is a new one.
    input: SkyInput,
    output: SkyOutput,
    /// Whether the result is text.
    prints: bool,
    text_map: Option<PathBuf>,
    lists: Vec<(PathBuf, SourceColumns)>,
    list_frame: Frame,
    profile: Profile,
    coordinates: Coordinates,
    grid: GridOptions,
    lmax: Option<usize>,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        if !line.has_any(&["-pr", "-fm", "-fp", "-fe"]) {
            return Err(Error::argument("nothing is asked for: give -pr, -fm, -fp or -fe"));
        }
        line.only_with(&["-gal"], &["-fp", "-fe"])?;
        line.only_with(&["-gauss"], &["-fe"])?;
        line.check_outputs(&sky::OUTPUTS)?;
        if line.has("-pr") {
            let others = ["-fm", "-fp", "-fe", "-qo", "-uo"];
            others.iter().try_for_each(|flag| line.at_most_one_of(&["-pr", flag]))?;
            if let Some(extra) = line.inputs().first() {
                let extra = extra.display();
                return Err(Error::argument(format!(
                    "-pr takes one map, but {extra} is given too"
                )));
            }
        } else if !line.has_any(&sky::OUTPUTS) {
            line.required_path("-o")?;
        }
        Ok(Self {
            input: SkyInput::parse(line, InputFile::named_or_bare(line, "-pr")?)?,
            output: SkyOutput::parse(line)?,
            prints: line.has("-pr"),
            text_map: line.path("-fm"),
            lists: LISTS
                .iter()
                .filter_map(|&(flag, columns)| Some((line.path(flag)?, columns)))
                .collect(),
            list_frame: if line.has("-gal") { Frame::Galactic } else { Frame::Equatorial },
            profile: if line.has("-gauss") { Profile::Gaussian } else { Profile::Flat },
            coordinates: Coordinates::parse(line)?,
            grid: GridOptions::parse(line)?,
            lmax: line.count("-lmax"),
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let files = (!self.input.is_empty()).then(|| SkyFiles::open(&self.input)).transpose()?;
        if context.double() || files.as_ref().is_some_and(SkyFiles::is_double) {
            self.convert::<f64>(files, context)
        } else {
            self.convert::<f32>(files, context)
        }
    }
}

impl Options {
    fn convert<R: Real>(&self, files: Option<SkyFiles>, context: &Context) -> Result<()> {
        let unit =
            if self.coordinates.in_degrees { AngleUnit::Degrees } else { AngleUnit::Radians };
        let text = self.text_map.as_ref().map(|path| TextMap::read(path, unit)).transpose()?;
        let mut sky = match files {
            Some(files) => files.read::<R>()?,
            None => self.new_sky(text.as_ref().map_or(Fields::temperature(()), TextMap::fields))?,
        };
        sky.express();
        if let Some(text) = text {
            let unset = text.put_on(&sky.grid, sky.maps.as_mut().map(Vec::as_mut_slice))?;
            if unset > 0 && self.input.is_empty() {
                context.warn(format_args!(
                    "{unset} of {} pixels have no row, and are 0",
                    sky.grid.npix()
                ));
            }
        }
        self.lists
            .iter()
            .try_for_each(|(list, columns)| self.add_sources(&mut sky, list, *columns))?;
        sky.select(self.output.field)?;
        if !self.prints {
            return sky.write(&self.output, context);
        }
        if sky.has_iau_u() && self.input.convention != Some(Convention::Iau) {
            context.note("U has the IAU's sign, as in the file: give -iau to read this text back");
        }
        output::text(self.output.main.as_deref(), |output| self.write_text(&sky, output, context))
    }

    fn new_sky<R: Real>(&self, fields: Fields<()>) -> Result<Sky<R>> {
        if self.grid.nx.or(self.lmax).is_none() {
            return Err(Error::argument("the size of the map is missing: give -nx N and -np N"));
        }
        let mut sky = Sky::zeros(self.grid.for_lmax(self.lmax.unwrap_or(0))?, fields)?;
        sky.metadata.convention = self.input.convention.filter(|_| fields.pol.is_some());
        sky.metadata.frame = self.coordinates.frame.map(|frame| frame.letter().into());
        Ok(sky)
    }

    fn add_sources<R: Real>(
        &self,
        sky: &mut Sky<R>,
        list: &Path,
        columns: SourceColumns,
    ) -> Result<()> {
        let map_frame = self.coordinates.map_frame(&sky.grid, &sky.metadata)?;
        let to_map = Rotation::between(self.list_frame, map_frame);
        let Some(map) = &mut sky.maps.t else {
            return Err(Error::argument("sources are added to T, but the map holds only Q and U"));
        };
        for mut source in
            read_sources(list, self.coordinates.list_format(self.list_frame), columns)?
        {
            source.ellipse.profile = self.profile;
            source
                .rotated(&to_map)
                .add_to(&sky.grid, map)
                .map_err(|error| error.about(list.display()))?;
        }
        Ok(())
    }

    /// A row for each pixel, in the map's order. There is no header, so that Fortran reads it as it is.
    fn write_text<R: Real>(
        &self,
        sky: &Sky<R>,
        output: &mut dyn Write,
        context: &Context,
    ) -> io::Result<()> {
        let in_degrees = self.coordinates.in_degrees;
        let angle =
            |radians: f64| context.digits(if in_degrees { radians.to_degrees() } else { radians });
        let mut rings: Vec<&Ring> = sky.grid.rings().iter().collect();
        rings.sort_by_key(|ring| ring.offset);
        let (progress, mut longitudes, mut known) = (context.progress("text", 1), Vec::new(), None);
        let progress = progress.filter(|_| self.output.main.is_some());
        for ring in rings {
            if known.replace((ring.count, ring.first_phi)) != Some((ring.count, ring.first_phi)) {
                longitudes = (0..ring.count).map(|k| angle(ring.phi(k)).to_string()).collect();
            }
            let theta = angle(ring.theta()).to_string();
            for (pixel, phi) in ring.pixels().zip(&longitudes) {
                write!(output, "{theta} {phi}")?;
                for map in sky.maps.iter() {
                    write!(output, " {}", context.digits(map[pixel].into()))?;
                }
                writeln!(output)?;
            }
            progress
                .iter()
                .for_each(|advance| advance(ring.offset as f64 / sky.grid.npix() as f64));
        }
        Ok(())
    }
}
