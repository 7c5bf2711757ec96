//! `evaluate`: T, Q and U at a list of positions.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::input::{self, InputFile};
use crate::options::places::{self, Coordinates};
use crate::options::signs;
use crate::steps::harmonics::{self, Harmonics, Signs, TOLERANCE, tolerance};
use crate::steps::output;
use glesp::io::{Convention, Field, as_field, read_positions};
use glesp::ops::harmonic::conventions::flip_u;
use glesp::ops::points::evaluate;
use glesp::{Alm, Result, memory};
use std::f64::consts::{FRAC_PI_2, PI};
use std::path::PathBuf;

pub const TOOL: Tool = Tool {
    name: "evaluate",
    original: false,
    summary: "give the exact values of a sky at a list of positions",
    usage: &["ALM|MAP -pos LIST [-o FILE] [flags]"],
    description: "Sums the multipoles at each position, with no interpolation. A map is analysed \
        first. The list has rows of `lon lat` or `name lon lat`, or a header that names its columns, \
        in the coordinates of the input. It may be a FITS table. On an equatorial sky a bare right \
        ascension is in hours, unless -deg or the header says otherwise.\n\n\
        Each row of the result has the longitude and the latitude in degrees, then T, Q and U as far \
        as the input gives them, and last the name.",
    inputs: 1..=1,
    flags: &[
        &[
            Flag::file("-pos", "FILE", Ours, "The list of positions."),
            Flag::file("-o", "FILE", Ours, "Write the rows here, and not to standard output."),
            harmonics::LMAX,
            TOLERANCE,
        ],
        places::COORDINATES,
        input::FLAGS,
        signs::OF_COEFFICIENTS,
        signs::OF_MAPS,
    ],
    examples: &[("T, Q and U at some sources", "alm.fits -pos positions.txt -o values.txt")],
    run: start::<Options>,
};

struct Options {
    input: InputFile,
    positions: PathBuf,
    output: Option<PathBuf>,
    lmax: Option<usize>,
    tolerance: f64,
    coordinates: Coordinates,
    signs: Signs,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        line.check_outputs(&["-o"])?;
        Ok(Self {
            input: InputFile::main(line, &line.inputs()[0]),
            positions: line.required_path("-pos")?,
            output: line.path("-o"),
            lmax: line.count("-lmax"),
            tolerance: tolerance(line)?,
            coordinates: Coordinates::parse(line)?,
            signs: (signs::of_coefficients(line)?, signs::of_maps(line)),
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let sky = Harmonics::read(&self.input, self.lmax, self.signs, context)?;
        let frame = self.coordinates.frame_of(sky.grid.as_ref(), &sky.metadata)?;
        let places = read_positions(&self.positions, self.coordinates.list_format(frame))?;
        let theta = places.iter().map(|place| (FRAC_PI_2 - place.latitude).clamp(0.0, PI));
        let theta = memory::collect(theta, "the positions")?;
        let phi = memory::collect(places.iter().map(|place| place.longitude), "the positions")?;

        let mut values =
            sky.alm.shape().try_map(|()| memory::zeroed(places.len(), "the values"))?;
        let (alm, out) =
            (sky.alm.as_ref().map(Alm::values), values.as_mut().map(Vec::as_mut_slice));
        evaluate(sky.layout, alm, [&theta, &phi], self.tolerance, out, &context.threads())?;
        let convention = self.signs.1.or(sky.metadata.convention);
        if let (Some([_, u]), Some(Convention::Iau)) = (&mut values.pol, convention) {
            flip_u(u);
        }

        let lone = sky.metadata.field.filter(|_| values.pol.is_none()).unwrap_or(Field::T);
        output::text(self.output.as_deref(), |output| {
            write!(output, "# lon_deg lat_deg")?;
            for (field, _) in values.as_ref().named([lone, Field::Q, Field::U]) {
                write!(output, " {field:?}")?;
            }
            writeln!(output, " name")?;
            for (row, place) in places.iter().enumerate() {
                let [lon, lat] = [place.longitude, place.latitude].map(f64::to_degrees);
                write!(output, "{lon:.10} {lat:.10}")?;
                values
                    .iter()
                    .try_for_each(|field| write!(output, " {}", context.digits(field[row])))?;
                writeln!(output, " {}", as_field(&place.name))?;
            }
            Ok(())
        })
    }
}
