//! The flags that say where the coefficients of a synthesis come from.

use super::input::{InputFile, unexpected};
use super::spectrum::{SpectrumFile, is_built_in};
use crate::cli::CommandLine;
use crate::cli::flags::parse_number;
use glesp::io::Content;
use glesp::limits::MAX_LMAX;
use glesp::ops::harmonic::conventions::Convention;
use glesp::{Complex64, Error, Result, notes};

pub enum SourceOptions {
    File(InputFile),
    Harmonic(Harmonic),
    Spectrum(SpectrumFile),
}

impl SourceOptions {
    /// What one of two flags gives: a file, or a single harmonic. `-ext` and `-col` apply to the
    /// file if it `is_main`.
    pub fn parse(
        line: &CommandLine,
        [file, harmonic]: [&str; 2],
        is_main: bool,
    ) -> Result<Option<Self>> {
        line.at_most_one_of(&[file, harmonic])?;
        match line.file(file) {
            Some(path) if is_main => Ok(Some(Self::File(InputFile::main(line, path)))),
            Some(path) => Ok(Some(Self::File(InputFile::whole(path)))),
            None => Ok(line.parsed(harmonic, Harmonic::parse)?.map(Self::Harmonic)),
        }
    }

    /// The main input: the same, or the spectrum of `-Cl` or `-Dl`, or a file without a flag.
    pub fn main(line: &CommandLine, [file, harmonic]: [&str; 2]) -> Result<Option<Self>> {
        line.at_most_one_of(&[file, harmonic, "-Cl", "-Dl"])?;
        if line.has_any(&[file, harmonic]) {
            line.refuse(&["-t0"], "is for a spectrum of D_l")?;
        }
        if let Some(source) = Self::bare(line, &[file, harmonic, "-Cl", "-Dl"])? {
            return Ok(Some(source));
        }
        match SpectrumFile::parse(line)? {
            Some(spectrum) => Ok(Some(Self::Spectrum(spectrum))),
            None => Self::parse(line, [file, harmonic], true),
        }
    }

    /// A file that stands outside the flags, taken for what it holds. `rivals` name the same input.
    pub fn bare(line: &CommandLine, rivals: &[&str]) -> Result<Option<Self>> {
        let Some(path) = line.inputs().first() else { return Ok(None) };
        if let Some(flag) = line.last_of(rivals) {
            return Err(unexpected(path, flag));
        }
        let file = InputFile::main(line, path);
        let has_spectra = match file.content() {
            Some(Content::Spectra) => true,
            // Damaged text of `l m re im` gets the error of the coefficients' reader.
            Some(Content::Text { columns, names, .. }) => {
                if names.is_empty() {
                    columns != 4
                } else {
                    !names.iter().any(|name| name == "m")
                }
            }
            _ => is_built_in(&file),
        };
        Ok(Some(match has_spectra {
            true => Self::Spectrum(SpectrumFile::new(line, file, None)?),
            false => Self::File(file),
        }))
    }
}

/// How a sky is drawn from a spectrum.
#[derive(Clone, Copy)]
pub struct Drawing {
    pub seed: Option<i64>,
    /// The user's sign and size of E and B.
    pub convention: Convention,
}

/// One coefficient, as `l,m,re,im`.
#[derive(Clone, Copy)]
pub struct Harmonic {
    pub l: usize,
    pub m: usize,
    pub value: Complex64,
}

impl Harmonic {
    fn parse(text: &str) -> Result<Self> {
        let words: Vec<&str> = if text.contains(',') {
            text.split(',').collect()
        } else {
            text.split_whitespace().collect()
        };
        let numbers: Option<Vec<f64>> = words.into_iter().map(parse_number).collect();
        let Some(&[l, m, re, im]) = numbers.as_deref() else {
            return Err(Error::argument(format!("{text:?} is not the four numbers l,m,re,im")));
        };
        let (l, m) = (l.trunc(), m.trunc());
        if !(0.0 <= m && m <= l && l <= MAX_LMAX as f64) {
            let message = format!("l is {l} and m is {m}, but 0 <= m <= l <= {MAX_LMAX} must hold");
            return Err(Error::argument(message));
        }
        if m == 0.0 && im != 0.0 {
            notes::record("the imaginary part is ignored: a coefficient with m = 0 is real");
        }
        let value = Complex64::new(re, if m == 0.0 { 0.0 } else { im });
        Ok(Self { l: l as usize, m: m as usize, value })
    }
}
