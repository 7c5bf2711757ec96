//! `glesp spectrum`: prints, converts and plots power spectra.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Context, Flag, Job, Tool, print, start};
use crate::options::input::{self, InputFile};
use crate::options::signs;
use crate::options::spectrum::{self, SpectrumFile};
use crate::steps::output::{Format, check_name};
use crate::steps::spectrum::Spectrum;
use glesp::io::{same_unit, write_spectra};
use glesp::ops::harmonic::spectra::with_lmax;
use glesp::plot::{SpectraOptions, draw_spectra};
use glesp::sky::conventions::Convention;
use glesp::{Error, Result, Spectra, SpectrumKind};
use std::path::{Path, PathBuf};

pub const TOOL: Tool = Tool {
    name: "spectrum",
    original: false,
    summary: "print, convert or plot power spectra",
    usage: &["FILE [-o FILE] [-plot FILE]", "FILE FILE ... -plot FILE"],
    description: "Reads the spectra of CAMB, CLASS, Planck or HEALPix, a text table, or `lcdm`, \
        the embedded model. Without -o and -plot it prints `l TT EE BB TE TB EB` as C_l, with 0 \
        for a spectrum that the file lacks. The files of CAMB, CLASS and Planck come out in \
        uK^2, and others in their own unit.\n\n\
        A plot shows l(l+1) C_l / 2 pi. Further files are drawn over the first, as far as it goes.",
    inputs: 1..=7,
    flags: &[
        &[
            Flag::file(
                "-o",
                "F",
                Ours,
                "Write C_l to F: a HEALPix table if the name ends in .fits, and otherwise text.",
            ),
            Flag::file(
                "-plot",
                "F",
                Ours,
                "Draw the spectra in F: PNG if it ends in .png, else GIF.",
            ),
            Flag::switch("-log", Ours, "Give the plot logarithmic axes."),
            Flag::text(
                "-title",
                "TEXT",
                Ours,
                "The plot's title. The default is a lone file's name.",
            ),
            Flag::count(
                "-lmin",
                "L",
                Ours,
                "Start here, not at 0 (in a plot, 2). -o writes zeros below it.",
            ),
            Flag::count("-lmax", "L", Ours, "Stop at this multipole, if the file goes further."),
            Flag::switch("-Cl", Ours, "A file that does not say what it holds has C_l."),
            Flag::switch(
                "-Dl",
                Ours,
                "A file that does not say what it holds has l(l+1) C_l / 2 pi.",
            ),
        ],
        spectrum::READING,
        input::FLAGS,
        input::FURTHER,
        signs::OF_COEFFICIENTS,
    ],
    examples: &[
        ("Print CAMB's output as C_l", "test_lensedCls.dat"),
        ("Convert two columns of D_l for HEALPix", "-Dl dl.txt -o cl.fits"),
        ("Plot a sky's spectra under the model's", "cl.fits lcdm -plot cl.png"),
    ],
    run: start::<Options>,
};

struct Table {
    name: String,
    spectra: Spectra,
    unit: Option<String>,
}

struct Options {
    inputs: Vec<SpectrumFile>,
    output: Option<PathBuf>,
    plot: Option<PathBuf>,
    title: Option<String>,
    is_logarithmic: bool,
    lmin: Option<usize>,
    lmax: Option<usize>,
    convention: Convention,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        line.at_most_one_of(&["-Cl", "-Dl"])?;
        if line.inputs().len() > 1 && (line.has("-o") || !line.has("-plot")) {
            return Err(Error::argument("several files can only be plotted, with -plot and no -o"));
        }
        line.check_outputs(&["-o", "-plot"])?;
        let form = spectrum::FORMS.into_iter().find(|(flag, _)| line.has(flag)).unzip().1;
        let inputs =
            InputFile::all(line)?.into_iter().map(|file| SpectrumFile::new(line, file, form));
        Ok(Self {
            inputs: inputs.collect::<Result<_>>()?,
            output: line.path("-o"),
            plot: line.path("-plot"),
            title: line.text("-title").map(str::to_owned),
            is_logarithmic: line.has("-log"),
            lmin: line.count("-lmin"),
            lmax: line.count("-lmax"),
            convention: signs::of_coefficients(line)?,
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let tables: Vec<Table> =
            self.inputs.iter().map(|input| self.read(input)).collect::<Result<_>>()?;
        let Table { spectra, unit, .. } = &tables[0];
        if let Some(path) = &self.plot {
            self.draw(&tables, path, context)?;
        }
        match &self.output {
            Some(path) => write_spectra(path, spectra, unit.as_deref()),
            None if self.plot.is_some() => Ok(()),
            None => self.print_rows(spectra, context),
        }
    }
}

impl Options {
    fn read(&self, input: &SpectrumFile) -> Result<Table> {
        let Spectrum { spectra: whole, unit, .. } = Spectrum::read_in(self.convention, input)?;
        let lmin = self.lmin.unwrap_or(0);
        let lmax = whole.lmax().min(self.lmax.unwrap_or(usize::MAX));
        if lmin > lmax {
            let message = format!("-lmin is {lmin}, but the spectra end at l = {lmax}");
            return Err(Error::argument(message).about(&input.file));
        }
        let mut spectra = with_lmax(&whole, lmax)?;
        for (kind, _) in whole.iter() {
            spectra.get_or_insert(kind)?[..lmin].fill(0.0);
        }
        let name = input.file.path.file_name().unwrap_or_default().to_string_lossy().into();
        Ok(Table { name, spectra, unit })
    }

    fn print_rows(&self, spectra: &Spectra, context: &Context) -> Result<()> {
        print(|output| {
            for l in self.lmin.unwrap_or(0)..=spectra.lmax() {
                write!(output, "{l:5}")?;
                for kind in SpectrumKind::ALL {
                    write!(
                        output,
                        " {:>15}",
                        context.digits(spectra.get(kind).map_or(0.0, |cl| cl[l]))
                    )?;
                }
                writeln!(output)?;
            }
            Ok(())
        })
    }

    fn draw(&self, tables: &[Table], path: &Path, context: &Context) -> Result<()> {
        let mut units: Vec<&str> =
            tables.iter().filter_map(|table| table.unit.as_deref()).collect();
        units.dedup_by(|a, b| same_unit(a, b));
        let mut options = SpectraOptions::default();
        match units[..] {
            [] => {}
            [unit] => options.unit = unit.into(),
            _ => context.warn(format_args!(
                "the units differ, and are not converted: {}",
                units.join(", ")
            )),
        }
        let lone_name = if let [table] = tables { &table.name[..] } else { "" };
        options.title = self.title.as_deref().unwrap_or(lone_name).into();
        // The dipole is either rounding or our own motion, and would set the scale.
        options.lmin = self.lmin.unwrap_or(2);
        options.logarithmic = self.is_logarithmic;
        let named: Vec<_> = tables.iter().map(|table| (&table.name[..], &table.spectra)).collect();
        check_name(path, Format::Picture);
        draw_spectra(&named, &options)?.save(path)
    }
}
