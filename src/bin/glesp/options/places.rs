//! The flags that say where things are on a map, and how values are taken there.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Flag};
use glesp::geometry::frames::Frame;
use glesp::io::{ListFormat, Metadata};
use glesp::ops::pixel::sample::Sampling;
use glesp::{Error, Grid, Result, notes};

/// For tools that place things on a map by their coordinates.
pub const COORDINATES: &[Flag] = &[
    Flag::text(
        "-frame",
        "G|C|E",
        Ours,
        "The map's coordinates: Galactic, equatorial or ecliptic. The default is the file's \
         COORDSYS, else Galactic.",
    ),
    Flag::switch("-deg", Ours, "Positions that are bare numbers are all in degrees."),
];

/// The flags of [`COORDINATES`].
#[derive(Clone, Copy)]
pub struct Coordinates {
    pub frame: Option<Frame>,
    pub in_degrees: bool,
}

impl Coordinates {
    pub fn parse(line: &CommandLine) -> Result<Self> {
        Ok(Self { frame: line.parsed("-frame", str::parse)?, in_degrees: line.has("-deg") })
    }

    /// The frame of a map's own coordinates, with a note where that is in doubt.
    pub fn map_frame(self, grid: &Grid, metadata: &Metadata) -> Result<Frame> {
        self.frame_of(Some(grid), metadata)
    }

    /// The same for an input that may be coefficients, and so have no grid.
    pub fn frame_of(self, grid: Option<&Grid>, metadata: &Metadata) -> Result<Frame> {
        match (self.frame, metadata.frame.as_deref().map(str::parse::<Frame>)) {
            (Some(given), Some(Ok(stated))) if given != stated => {
                notes::record(format_args!(
                    "the map says that its frame is {stated}, but is taken as {given}"
                ));
                Ok(given)
            }
            (Some(given), _) => Ok(given),
            (None, Some(stated)) => {
                stated.map_err(|error: Error| error.about("give -frame, since in COORDSYS"))
            }
            (None, None) => {
                // The original's maps are Galactic, and never say so.
                if grid.and_then(Grid::healpix_layout).is_some() {
                    notes::record(
                        "the map states no frame, and is taken as galactic; -frame sets it",
                    );
                }
                Ok(Frame::Galactic)
            }
        }
    }

    /// How a list in `frame` is to be read.
    pub fn list_format(self, frame: Frame) -> ListFormat {
        let mut format = ListFormat::new(frame);
        format.degrees = self.in_degrees;
        format
    }
}

/// The value of a text flag `-sample`, if it is given.
pub fn sampling(line: &CommandLine) -> Result<Option<Sampling>> {
    let ways = [
        ("nearest", Sampling::Nearest),
        ("bilinear", Sampling::Bilinear),
        ("exact", Sampling::Exact),
    ];
    line.choice("-sample", &ways)
}
