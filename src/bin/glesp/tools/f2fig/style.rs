//! The flags that say how a map looks.

use crate::cli::Evidence::{Inferred, Matched, Ours, Seen};
use crate::cli::flags::parse_number;
use crate::cli::{CommandLine, Flag};
use crate::options::places::Coordinates;
use glesp::geometry::angle::AngleUnit;
use glesp::geometry::frames::{Frame, Rotation};
use glesp::io::{ListFormat, SourceColumns, read_sources};
use glesp::plot::{Graticule, Limits, MapOptions, Mark, Palette, Quantity, read_overlay};
use glesp::{Error, Result, notes};
use std::f64::consts::FRAC_PI_2;
use std::path::{Path, PathBuf};

pub const FLAGS: &[Flag] = &[
    Flag::count("-xs", "W", Seen, "The width in pixels: 800 for the whole sky."),
    Flag::count(
        "-ys",
        "H",
        Seen,
        "The height without the colour bar. Alone, either keeps the shape.",
    ),
    Flag::text(
        "-Cs",
        "LO,HI",
        Matched,
        "The limits of the colours; or native (nat), the map's extremes and the default; or our \
         sym, symmetric about zero.",
    ),
    Flag::text("-C", "LO,HI", Inferred, "The same as -Cs."),
    Flag::integer("-c", "N", Inferred, "0 draws in grey, and any other number in colour."),
    Flag::text(
        "-pal",
        "NAME",
        Ours,
        "The palette: rainbow (default), grey, planck, bluered, viridis.",
    ),
    Flag::switch("-notitle", Matched, "Write no title."),
    Flag::text("-title", "TEXT", Ours, "The title. The default is the file's name."),
    Flag::text("-unit", "TEXT", Ours, "The unit beside the colour bar. The default is the file's."),
    Flag::text("-field", "X", Ours, "Draw only T, Q, U, or P, the polarized intensity."),
    Flag::switch("-sticks", Ours, "Show the direction and strength of polarization by sticks."),
    Flag::text(
        "-gr",
        "FRAME",
        Inferred,
        "Draw a graticule: g Galactic, q equatorial, or our e ecliptic.",
    ),
    Flag::text(
        "-d1",
        "ANGLE",
        Inferred,
        "The step between parallels, in degrees. With -gr q it is the step in right ascension, \
         and a bare number is in hours.",
    ),
    Flag::text(
        "-d2",
        "ANGLE",
        Inferred,
        "The step between meridians, or with -gr q in declination, in degrees.",
    ),
    Flag::file(
        "-fs",
        "F",
        Inferred,
        "Circle the sources of F. A row is `lon lat 0 size 0`: Galactic degrees, and the diameter \
         in arcminutes.",
    ),
    Flag::switch("-feq", Inferred, "The rows of -fs start with `RA Dec`. A bare RA is in hours."),
    Flag::file(
        "-pf",
        "F",
        Inferred,
        "Draw the lines of F. `l lat1 lon1 lat2 lon2` is a line, and `C n` sets the colour: 0 \
         black, 1 white, 2 grey, 3 to 102 the palette.",
    ),
    Flag::ignored("-b", ""),
    Flag::ignored("-K", ""),
];

/// A longer step than a quarter of the circle draws no grid, and was meant in degrees.
const LONGEST_STEP_IN_HOURS: f64 = 6.0;

/// The flags of [`FLAGS`].
pub struct Style {
    /// What does not depend on the map.
    fixed: MapOptions,
    /// Without it, the name of the file.
    title: Option<String>,
    unit: Option<String>,
    graticule: Option<(Frame, Graticule)>,
    overlay: Option<PathBuf>,
    sources: Option<(PathBuf, ListFormat)>,
}

impl Style {
    pub fn parse(line: &CommandLine, coordinates: Coordinates) -> Result<Self> {
        use Quantity::{P, Q, T, U};
        let mut fixed = MapOptions::default();
        (fixed.width, fixed.height) = (line.count("-xs"), line.count("-ys"));
        let limits_flag = line.last_of(&["-Cs", "-C"]).unwrap_or("-Cs");
        fixed.limits = line.parsed(limits_flag, limits)?.unwrap_or_default();
        fixed.palette = match line.last_of(&["-c", "-pal"]) {
            Some("-c") if line.integer("-c") == Some(0) => Palette::Grey,
            Some("-pal") => line.parsed("-pal", str::parse)?.unwrap_or_default(),
            _ => Palette::Rainbow,
        };
        fixed.quantity = line.choice("-field", &[("T", T), ("Q", Q), ("U", U), ("P", P)])?;
        fixed.sticks = line.has("-sticks");
        let list_frame = if line.has("-feq") { Frame::Equatorial } else { Frame::Galactic };
        Ok(Self {
            fixed,
            title: line
                .last_of(&["-notitle", "-title"])
                .map(|flag| line.text(flag).unwrap_or_default().into()),
            unit: line.text("-unit").map(str::to_owned),
            graticule: graticule(line, coordinates)?,
            overlay: line.path("-pf"),
            sources: line.path("-fs").map(|path| (path, coordinates.list_format(list_frame))),
        })
    }

    /// All but the view and the title. The map's frame is asked for only where it matters.
    pub fn options(
        &self,
        unit: Option<&str>,
        map_frame: impl Fn() -> Result<Frame>,
    ) -> Result<MapOptions> {
        let mut options = self.fixed.clone();
        options.unit = self.unit.as_deref().or(unit).unwrap_or_default().into();
        if let Some((frame, mut graticule)) = self.graticule {
            graticule.to_map = Rotation::between(frame, map_frame()?);
            options.graticule = Some(graticule);
        }
        if let Some(path) = &self.overlay {
            options.marks = read_overlay(path, options.palette)?;
        }
        if let Some((path, format)) = &self.sources {
            options.marks.extend(circles(path, *format, map_frame()?)?);
        }
        Ok(options)
    }

    /// The title of a picture of this file.
    pub fn title(&self, file: &Path) -> String {
        self.title
            .clone()
            .unwrap_or_else(|| file.file_name().unwrap_or_default().to_string_lossy().into())
    }
}

fn limits(text: &str) -> Result<Limits> {
    match (text.trim(), text.split_once(',').map(|(a, b)| (parse_number(a), parse_number(b)))) {
        ("native" | "nat", _) => Ok(Limits::Native),
        ("symmetric" | "sym", _) => Ok(Limits::Symmetric),
        (_, Some((Some(low), Some(high)))) => Ok(Limits::Fixed(low, high)),
        _ => Err(Error::argument(format!("{text:?} is not LO,HI, native or sym"))),
    }
}

fn graticule(line: &CommandLine, coordinates: Coordinates) -> Result<Option<(Frame, Graticule)>> {
    let frames = [("g", Frame::Galactic), ("q", Frame::Equatorial), ("e", Frame::Ecliptic)];
    let Some(frame) = line.choice("-gr", &frames)? else {
        if line.has_any(&["-d1", "-d2"]) {
            notes::record("-d1 and -d2 are ignored without -gr");
        }
        return Ok(None);
    };
    let bare = match line.text("-d1").and_then(|text| text.trim().parse::<f64>().ok()) {
        _ if frame != Frame::Equatorial || coordinates.in_degrees => AngleUnit::Degrees,
        Some(step) if step > LONGEST_STEP_IN_HOURS => {
            notes::record(format_args!(
                "-d1: {step} is too long a step for hours, and is taken as degrees"
            ));
            AngleUnit::Degrees
        }
        _ => AngleUnit::Hours,
    };
    let mut graticule = Graticule::default();
    let (first, second) = (line.angle("-d1", bare)?, line.angle("-d2", AngleUnit::Degrees)?);
    // The first coordinate is right ascension, but latitude in the other frames, as in a zone.
    (graticule.longitude_step, graticule.latitude_step) =
        if frame == Frame::Equatorial { (first, second) } else { (second, first) };
    Ok(Some((frame, graticule)))
}

fn circles(path: &Path, format: ListFormat, map_frame: Frame) -> Result<Vec<Mark>> {
    let to_map = Rotation::between(format.frame, map_frame);
    let sources = read_sources(path, format, SourceColumns::Marks)?;
    let circles = sources.iter().map(|source| {
        let (theta, phi) = to_map.apply(source.theta, source.phi);
        Mark::circle([FRAC_PI_2 - theta, phi], source.ellipse.major / 2.0, [0; 3])
    });
    circles.collect::<Result<_>>().map_err(|error| error.about(path.display()))
}
