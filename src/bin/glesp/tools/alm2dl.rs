//! `alm2dl`: spectra, amplitudes and phases of coefficients.

use crate::cli::Evidence::{Ours, Seen};
use crate::cli::{CommandLine, Context, Flag, Job, Tool, start};
use crate::options::input::{self, InputFile};
use crate::options::multipoles::{self, Multipoles};
use crate::options::spectrum;
use crate::steps::metadata::{merged, pick};
use crate::steps::output;
use glesp::SpectrumKind::{self, BB, EB, EE, TB, TE, TT};
use glesp::io::{CoefficientFile, Field, Metadata};
use glesp::ops::harmonic::coefficients::{Layout, amplitude, phase};
use glesp::ops::harmonic::spectra::{T0, cross_spectrum, dl_factor};
use glesp::{Alm, Complex64, Error, Fields, Result};
use std::ops::RangeInclusive;
use std::path::PathBuf;

pub const TOOL: Tool = Tool {
    name: "alm2dl",
    original: true,
    summary: "print the spectra, amplitudes or phases of coefficients",
    usage: &[
        "ALM [ALM] [-cl] [-tel] [-tbl] [flags]",
        "ALM -amp | -ph | -list [flags]",
        "ALM -e -o ALM",
    ],
    description: "Prints rows of l and D_l = l(l+1) C_l / (2 pi T0^2), with T0 = 2.726, and nothing \
        else. Several spectra stand in the order TT EE BB TE TB EB. With two files, XY takes X from \
        the first and Y from the second, and a file of one field serves for either.\n\n\
        -amp, -ph and -list print a row for each l and m instead. -t, -e and -b choose the field \
        for those and for -cl; on their own they extract it.",
    inputs: 1..=2,
    flags: &[
        &[
            Flag::file("-o", "FILE", Seen, "Write to this file, not to standard output."),
            Flag::switch(
                "-a",
                Seen,
                "The input is text. That is also recognised without this flag.",
            ),
            Flag::count("-lmin", "L", Seen, "The first multipole. The default is 0."),
            Flag::count("-lmax", "L", Seen, "The last multipole, if the input goes further."),
            multipoles::SINGLE,
            Flag::switch("-cl", Seen, "Print C_l, not D_l."),
            Flag::number(
                "-t0",
                "T0",
                Ours,
                "Another T0. With 1, D_l is the usual l(l+1) C_l / 2 pi.",
            ),
            Flag::switch("-ttl", Ours, "The spectrum TT, which is the default.").or(&["-tt"]),
            Flag::switch("-eel", Ours, "The spectrum EE.").or(&["-ee"]),
            Flag::switch("-bbl", Ours, "The spectrum BB.").or(&["-bb"]),
            Flag::switch("-tel", Seen, "The spectrum TE.").or(&["-te"]),
            Flag::switch("-tbl", Seen, "The spectrum TB.").or(&["-tb"]),
            Flag::switch("-ebl", Ours, "The spectrum EB.").or(&["-eb"]),
            Flag::switch("-all", Ours, "All six spectra."),
            Flag::switch("-list", Ours, "Print l, m, and the real and imaginary parts."),
            Flag::switch("-amp", Seen, "Print l, m and the amplitude."),
            Flag::switch(
                "-ph",
                Seen,
                "Print l, m and the phase, from 0 to 2 pi, after any amplitude.",
            ),
            Flag::switch(
                "-e",
                Seen,
                "Extract E: as FITS to -o, or as a listing to standard output.",
            ),
            Flag::switch("-b", Ours, "The same for B."),
            Flag::switch("-t", Ours, "The same for T."),
        ],
        input::FLAGS,
        input::FURTHER,
    ],
    examples: &[
        ("D_l of the temperature", "alm.fits"),
        ("All six spectra as C_l", "alm.fits -all -cl -o six.txt"),
        ("Amplitudes and phases of the quadrupole", "alm.fits -amp -ph -lmin 2 -lmax 2"),
        ("E into a file of its own", "alm.fits -e -o e.fits"),
    ],
    run: start::<Options>,
};

const SPECTRA: [(&str, SpectrumKind, [Field; 2]); 6] = [
    ("-ttl", TT, [Field::T, Field::T]),
    ("-eel", EE, [Field::E, Field::E]),
    ("-bbl", BB, [Field::B, Field::B]),
    ("-tel", TE, [Field::T, Field::E]),
    ("-tbl", TB, [Field::T, Field::B]),
    ("-ebl", EB, [Field::E, Field::B]),
];
const SPECTRUM_FLAGS: [&str; 7] = ["-ttl", "-eel", "-bbl", "-tel", "-tbl", "-ebl", "-all"];
const FIELDS: [(&str, Field); 3] = [("-t", Field::T), ("-e", Field::E), ("-b", Field::B)];

type Column = fn(Complex64) -> f64;
const COLUMNS: [(&str, Column); 4] =
    [("-list", |a| a.re), ("-list", |a| a.im), ("-amp", amplitude), ("-ph", phase)];

struct Options {
    inputs: Vec<InputFile>,
    output: Option<PathBuf>,
    multipoles: Multipoles,
    field: Option<Field>,
    task: Task,
}

enum Task {
    /// The spectra that are named, if any, and the T0 of D_l, or `None` for C_l.
    Spectra {
        named: Vec<(SpectrumKind, [Field; 2])>,
        t0: Option<f64>,
    },
    Listing(Vec<Column>),
    /// One field, into a FITS file.
    Extract(PathBuf),
}

struct Input {
    name: String,
    alm: Fields<Alm>,
    metadata: Metadata,
}

impl Input {
    fn field(&self, field: Field) -> Result<&Alm> {
        pick(self.alm.as_ref(), &self.metadata, field).map_err(|error| error.about(&self.name))
    }

    /// The field that a command without a choice means.
    fn first_field(&self) -> Field {
        self.metadata.field.unwrap_or(if self.alm.t.is_some() { Field::T } else { Field::E })
    }
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        line.at_most_one_of(&FIELDS.map(|(flag, _)| flag))?;
        let chosen = FIELDS.into_iter().find(|(flag, _)| line.has(flag));
        let listing = line.last_of(&COLUMNS.map(|(flag, _)| flag));
        let (named, form) = (line.last_of(&SPECTRUM_FLAGS), line.last_of(&["-cl", "-t0"]));
        let conflict = named.zip(chosen.map(|(flag, _)| flag)).or(named.or(form).zip(listing));
        conflict.map_or(Ok(()), |(first, second)| line.at_most_one_of(&[first, second]))?;

        let is_listed = |flag| line.has(flag) || listing.is_none() && flag == "-list";
        let task = match line.path("-o") {
            _ if listing.is_none() && (chosen.is_none() || form.is_some()) => Task::spectra(line)?,
            _ if line.inputs().len() > 1 => {
                return Err(Error::argument("two files give only cross-spectra"));
            }
            Some(path) if listing.is_none() => Task::Extract(path),
            _ => Task::Listing(
                COLUMNS
                    .into_iter()
                    .filter(|&(flag, _)| is_listed(flag))
                    .map(|(_, column)| column)
                    .collect(),
            ),
        };
        Ok(Self {
            inputs: InputFile::all(line)?,
            output: line.path("-o"),
            multipoles: Multipoles::parse(line),
            field: chosen.map(|(_, field)| field),
            task,
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let (inputs, multipoles) = self.read()?;
        let metadata = merged(inputs.iter().map(|input| (&*input.name, &input.metadata)));
        let field = self.field.unwrap_or(inputs[0].first_field());
        match &self.task {
            Task::Spectra { named, t0 } => {
                self.print_spectra(&inputs, named, *t0, multipoles, context)
            }
            Task::Listing(columns) => {
                self.print_listing(inputs[0].field(field)?, columns, multipoles, context)
            }
            Task::Extract(path) => {
                let mut alm = inputs[0].field(field)?.with_lmax(*multipoles.end())?;
                (0..*multipoles.start()).for_each(|l| alm.multipole_mut(l).fill(Complex64::ZERO));
                output::lone_coefficients(path, (field, &alm), &metadata, context)
            }
        }
    }
}

impl Task {
    fn spectra(line: &CommandLine) -> Result<Self> {
        let t0 = spectrum::t0(line)?.unwrap_or(T0);
        let named = SPECTRA.into_iter().filter(|(flag, ..)| line.has(flag) || line.has("-all"));
        let named = named.map(|(_, kind, pair)| (kind, pair)).collect();
        Ok(Self::Spectra { named, t0: (!line.has("-cl")).then_some(t0) })
    }
}

impl Options {
    /// The inputs, cut to one lmax.
    fn read(&self) -> Result<(Vec<Input>, RangeInclusive<usize>)> {
        let open: Vec<_> =
            self.inputs.iter().map(InputFile::open_coefficients).collect::<Result<_>>()?;
        let lmax =
            open.iter().map(CoefficientFile::lmax).chain(self.multipoles.lmax).min().unwrap_or(0);
        let multipoles = self.multipoles.up_to(lmax)?;
        let inputs = open.into_iter().zip(&self.inputs).map(|(mut file, input)| {
            Ok(Input {
                name: input.to_string(),
                alm: file.read(lmax)?,
                metadata: file.metadata().clone(),
            })
        });
        Ok((inputs.collect::<Result<_>>()?, multipoles))
    }

    fn print_spectra(
        &self,
        inputs: &[Input],
        named: &[(SpectrumKind, [Field; 2])],
        t0: Option<f64>,
        multipoles: RangeInclusive<usize>,
        context: &Context,
    ) -> Result<()> {
        let (first, second) = (&inputs[0], &inputs[inputs.len() - 1]);
        // Where several spectra are asked for, one field cannot stand for each in turn.
        if let Some(lone) = inputs.iter().find(|input| input.alm.pol.is_none())
            && (named.len() > 1 || inputs.len() == 1 && named.iter().any(|(_, [x, y])| x != y))
        {
            let message = "holds one field, but these spectra need T, E and B";
            return Err(Error::format(message).about(&lone.name));
        }
        let default =
            [(TT, [first, second].map(|input| self.field.unwrap_or(input.first_field())))];
        let mut columns = Vec::new();
        for &(kind, [x, y]) in if named.is_empty() { &default } else { named } {
            let (x, y) = (first.field(x)?, second.field(y)?);
            let mut values = cross_spectrum(Layout::of(x), x.values(), y.values())?;
            if let Some(t0) = t0 {
                values.iter_mut().enumerate().for_each(|(l, cl)| *cl *= dl_factor(l) / (t0 * t0));
            }
            columns.push((kind, values));
        }
        let title = match t0 {
            None => "C_l".into(),
            Some(1.0) => "D_l".into(),
            Some(t0) => format!("l(l+1) C_l / (2 pi T0^2) with T0 = {t0}"),
        };
        let columns: Vec<_> = columns.iter().map(|(kind, values)| (*kind, &values[..])).collect();
        output::spectra(self.output.as_deref(), &title, multipoles, &columns, context)
    }

    fn print_listing(
        &self,
        alm: &Alm,
        columns: &[Column],
        multipoles: RangeInclusive<usize>,
        context: &Context,
    ) -> Result<()> {
        output::text(self.output.as_deref(), |output| {
            for l in multipoles {
                for (m, &value) in alm.multipole(l).iter().enumerate() {
                    write!(output, "{l} {m}")?;
                    for column in columns {
                        write!(output, " {}", context.digits(column(value)))?;
                    }
                    writeln!(output)?;
                }
            }
            Ok(())
        })
    }
}
