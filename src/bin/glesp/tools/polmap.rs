//! `polmap`: T, E, B to T, Q, U.

use crate::cli::Evidence::{Inferred, Ours, Seen};
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::lensing::{self, LensingOptions};
use crate::options::source::SourceOptions;
use crate::options::synthesis::SynthesisOptions;
use crate::options::{beam, grid, input, method, multipoles, signs, spectrum};
use glesp::io::Field;
use glesp::{Error, Result};

pub const TOOL: Tool = Tool {
    name: "polmap",
    original: true,
    summary: "make maps of T, Q and U from coefficients T, E and B",
    usage: &[
        "-a ALM [-e ALM -b ALM] -t MAP [-q MAP -u MAP] [flags]",
        "-a ALM -o MAPS [flags]",
        "-Cl SPECTRUM -lmax L -o MAPS [-ao ALM] [flags]",
    ],
    description: "Sums the spherical harmonics on a GLESP or HEALPix grid, from l = 0. The coefficients come \
        from FITS or text files, from the command line, or from a power spectrum. If only one of E \
        and B is given, the other is zero. The file of -a needs no flag.\n\n\
        Q + iU = -sum (E + iB) 2Y_lm, as in HEALPix. The values keep their unit.",
    inputs: 0..=1,
    flags: &[
        &[
            Flag::file("-a", "FILE", Seen, "The coefficients: T, or T, E and B."),
            Flag::text("-as", "l,m,re,im", Seen, "A single coefficient of T."),
            Flag::file("-e", "FILE", Ours, "The coefficients E."),
            Flag::text("-es", "l,m,re,im", Ours, "A single coefficient of E."),
            Flag::file("-b", "FILE", Ours, "The coefficients B."),
            Flag::text("-bs", "l,m,re,im", Ours, "A single coefficient of B."),
        ],
        spectrum::FLAGS,
        spectrum::READING,
        input::FLAGS,
        &[
            Flag::file("-t", "FILE", Seen, "Write the map of T."),
            Flag::file("-q", "FILE", Ours, "Write the map of Q."),
            Flag::file("-u", "FILE", Ours, "Write the map of U."),
            Flag::file("-o", "FILE", Ours, "Write all maps into one file."),
            Flag::file("-ao", "FILE", Ours, "Write the coefficients that are summed."),
            Flag::switch("-nopol", Ours, "Leave out the polarization."),
            Flag::count("-lmin", "L", Seen, "The first multipole. The default is 0."),
            Flag::count("-lmax", "L", Seen, "The last multipole. The default is the input's."),
            Flag::count("-L", "L", Inferred, "Sum this multipole alone."),
            multipoles::SINGLE,
        ],
        lensing::FLAGS,
        beam::SMOOTHING,
        &grid::size(Seen),
        grid::ORIGINAL_KIND,
        &[Flag::count("-nside", "N", Ours, "Make HEALPix maps of this resolution instead.")],
        signs::OF_COEFFICIENTS,
        signs::OF_MAPS,
        method::CUTOFF,
    ],
    examples: &[
        ("Simulate a polarized sky", "-Cl lcdm -lmax 64 -seed 1 -ao alm.fits -o tqu.fits"),
        (
            "A file for each map, on the equal-area grid",
            "-a alm.fits -t t.fits -q q.fits -u u.fits -gr a",
        ),
        ("HEALPix maps", "-a alm.fits -nside 32 -o hp.fits"),
        ("Simulate a lensed sky", "-Cl lcdm -lens -lmax 64 -lunl 200 -seed 1 -o lensed.fits"),
        ("The pattern of one E mode", "-es 2,0,1,0 -nx 101 -np 202 -o e20.fits"),
    ],
    run: start::<Options>,
};

const MAP_FLAGS: [(&str, Option<Field>); 4] =
    [("-o", None), ("-t", Some(Field::T)), ("-q", Some(Field::Q)), ("-u", Some(Field::U))];

struct Options(SynthesisOptions);

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        let main = SourceOptions::main(line, ["-a", "-as"])?;
        let polarization = [
            SourceOptions::parse(line, ["-e", "-es"], main.is_none())?,
            SourceOptions::parse(line, ["-b", "-bs"], main.is_none())?,
        ];
        if main.is_none() && polarization.iter().all(Option::is_none) {
            return Err(Error::argument("no input is given: use -a, -as, -e, -b or -Cl"));
        }
        let maps = MAP_FLAGS.iter().filter_map(|&(flag, field)| Some((field, line.path(flag)?)));
        let (shared, last) = (SynthesisOptions::parse(line, main, 0)?, line.count("-L"));
        let first = last.unwrap_or(shared.first);
        let (maps, lensing) = (maps.collect(), LensingOptions::parse(line)?);
        let nside = line.count("-nside");
        if nside.is_some() {
            line.refuse(&["-nx", "-np", "-gr", "-nmin"], "cannot be used with -nside")?;
        }
        let synthesis =
            SynthesisOptions { polarization, first, last, maps, lensing, nside, ..shared };
        if !synthesis.has_output() {
            return Err(Error::argument("no output is given: use -t, -q, -u, -o or -ao"));
        }
        line.check_outputs(&["-o", "-t", "-q", "-u", "-ao", "-phio"])?;
        Ok(Self(synthesis))
    }

    fn run(self, context: &Context) -> Result<()> {
        self.0.run(context)
    }
}
