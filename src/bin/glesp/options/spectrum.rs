//! The flags that name a power spectrum, and the seed of a sky drawn from it.

use super::input::InputFile;
use crate::cli::Evidence::{self, Ours};
use crate::cli::{CommandLine, Flag};
use glesp::io::{SpectrumForm, SpectrumOptions};
use glesp::{Error, Result};

/// How a file of spectra is to be read.
pub const READING: &[Flag] = &[
    Flag::text(
        "-cols",
        "LIST",
        Ours,
        "The columns of a spectrum file that does not name them, such as l,TT,-,EE, where - skips one. PP is the lensing potential.",
    ),
    Flag::number(
        "-t0",
        "T0",
        Ours,
        "The file's D_l is divided by T0^2: give 2.726 for what alm2dl and the original print, and 1 for the usual D_l.",
    ),
];

/// `-Cl`, `-Dl` and `-seed`, with what is known of `-Cl` in the tool. They need [`READING`].
pub const fn flags(evidence: Evidence) -> [Flag; 3] {
    [
        Flag::file(
            "-Cl",
            "FILE",
            evidence,
            "Draw a Gaussian sky from this spectrum, which is C_l unless the file says otherwise. \
             The name lcdm is the built-in model, in uK^2.",
        ),
        Flag::file("-Dl", "FILE", Ours, "The same for a file of l(l+1) C_l / 2 pi."),
        Flag::integer(
            "-seed",
            "N",
            Ours,
            "The seed of the sky. Without it each run takes a new one. It is always reported.",
        ),
    ]
}

/// [`flags`] for a tool that has no `-Cl` in the original.
pub const FLAGS: &[Flag] = &flags(Ours);

/// The flags that state a file's form.
pub const FORMS: [(&str, SpectrumForm); 2] = [("-Cl", SpectrumForm::Cl), ("-Dl", SpectrumForm::Dl)];

/// A file of spectra, or `lcdm`, with what the user says about it.
pub struct SpectrumFile {
    pub file: InputFile,
    pub options: SpectrumOptions,
}

impl SpectrumFile {
    /// The file of `-Cl` or `-Dl`, if one is given.
    pub fn parse(line: &CommandLine) -> Result<Option<Self>> {
        line.at_most_one_of(&["-Cl", "-Dl"])?;
        let given = FORMS.into_iter().find_map(|(flag, form)| Some((line.file(flag)?, form)));
        given
            .map(|(path, form)| Self::new(line, InputFile::main(line, path), Some(form)))
            .transpose()
    }

    /// With the flags of [`READING`]. `form` is that of a file that does not state its own.
    pub fn new(line: &CommandLine, file: InputFile, form: Option<SpectrumForm>) -> Result<Self> {
        let mut options = SpectrumOptions::default();
        (options.form, options.columns) = (form, line.text("-cols").map(str::to_owned));
        options.t0 = t0(line)?;
        if options.t0.is_some() {
            line.refuse(&["-Cl"], "cannot go with -t0, which is for D_l")?;
            options.form = Some(SpectrumForm::Dl);
        }
        Ok(Self { file, options })
    }
}

/// The value of `-t0`.
pub fn t0(line: &CommandLine) -> Result<Option<f64>> {
    match line.number("-t0") {
        Some(t0) if !(t0 > 0.0 && (t0 * t0).is_normal()) => {
            Err(Error::argument(format!("-t0 is {t0:e}, but must be a temperature above 0")))
        }
        t0 => Ok(t0),
    }
}

/// Whether a name stands for the built-in model.
pub fn is_built_in(file: &InputFile) -> bool {
    file.path.as_os_str() == "lcdm" && !file.path.is_file()
}
