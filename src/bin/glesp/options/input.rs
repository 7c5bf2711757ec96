//! An input file, with the flags that choose what to take from it.

use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Flag};
use glesp::io::{Choice, CoefficientFile, Content, MapFile, probe};
use glesp::{Error, ErrorKind, Result, notes};
use std::fmt;
use std::path::{Path, PathBuf};

/// The flags of the main input.
pub const FLAGS: &[Flag] = &[
    Flag::text(
        "-ext",
        "NAME|N",
        Ours,
        "The extension of the input, counted from 1. `glesp info` lists them.",
    ),
    Flag::text(
        "-col",
        "LIST",
        Ours,
        "Its columns, as names or as numbers from 1, with commas between them.",
    ),
];

/// The flags of the inputs after the first.
pub const FURTHER: &[Flag] = &[
    Flag::text(
        "-ext2",
        "NAME|N",
        Ours,
        "The extension of further inputs. The default is that of -ext, if they have it.",
    ),
    Flag::text(
        "-col2",
        "LIST",
        Ours,
        "Their columns. The default is those of -col, if they have them.",
    ),
];

/// A file to read.
#[derive(Clone)]
pub struct InputFile {
    pub path: PathBuf,
    choice: Choice,
    /// What to take if the file does not have what `choice`, made for another file, names.
    fallback: Option<Choice>,
}

impl InputFile {
    /// The extension and the columns that the user chose.
    pub fn choice(&self) -> &Choice {
        &self.choice
    }

    /// A file for which nothing is chosen.
    pub fn whole(path: &Path) -> Self {
        Self { path: path.into(), choice: Choice::default(), fallback: None }
    }

    /// The main input, with the flags of [`FLAGS`].
    pub fn main(line: &CommandLine, path: &Path) -> Self {
        Self::chosen_by(line, path, ["-ext", "-col"])
    }

    /// A file with an extension flag and a column flag of its own.
    pub fn chosen_by(line: &CommandLine, path: &Path, [extension, columns]: [&str; 2]) -> Self {
        Self { choice: Choice::new(line.text(extension), line.text(columns)), ..Self::whole(path) }
    }

    /// The same file and extension, with these columns.
    pub fn with_columns(&self, columns: &str) -> Self {
        Self {
            choice: Choice::new(self.choice.extension.as_deref(), Some(columns)),
            ..self.clone()
        }
    }

    /// The files that stand outside the flags, with the flags of [`FLAGS`] and [`FURTHER`].
    pub fn all(line: &CommandLine) -> Result<Vec<Self>> {
        if line.inputs().len() < 2 {
            line.refuse(&["-ext2", "-col2"], "needs a second file")?;
        }
        let either = |own, main| line.text(own).or(line.text(main));
        let choice = Choice::new(either("-ext2", "-ext"), either("-col2", "-col"));
        let own = Choice::new(line.text("-ext2"), line.text("-col2"));
        let fallback = (own != choice).then_some(own);
        let files = line.inputs().iter().enumerate().map(|(place, path)| match place {
            0 => Self::main(line, path),
            _ => Self { path: path.clone(), choice: choice.clone(), fallback: fallback.clone() },
        });
        Ok(files.collect())
    }

    /// The main input, which may be named with `flag` or without.
    pub fn named_or_bare(line: &CommandLine, flag: &str) -> Result<Option<Self>> {
        match (line.file(flag), line.inputs().first()) {
            (Some(_), Some(extra)) => Err(unexpected(extra, flag)),
            (named, bare) => {
                Ok(named.or(bare.map(AsRef::as_ref)).map(|path| Self::main(line, path)))
            }
        }
    }

    /// Gives the path and the choice to one of the library's readers.
    pub fn open<T>(&self, open: impl Fn(&Path, &Choice) -> Result<T>) -> Result<T> {
        match (open(&self.path, &self.choice), &self.fallback) {
            (Err(error), Some(fallback))
                if error.kind() == ErrorKind::Argument && self.path.is_file() =>
            {
                let opened = open(&self.path, fallback)?;
                notes::record(format_args!("{error}. So -ext and -col are not applied to it"));
                Ok(opened)
            }
            (opened, _) => opened,
        }
    }

    pub fn open_maps(&self) -> Result<MapFile> {
        self.open(|path, choice| MapFile::open_with(path, choice))
    }

    pub fn open_coefficients(&self) -> Result<CoefficientFile> {
        self.open(|path, choice| CoefficientFile::open_with(path, choice))
    }

    /// What the file holds, if that can be told without using it up, as reading a pipe would.
    pub fn content(&self) -> Option<Content> {
        // The reader that takes the file gives its notes and errors.
        self.path.is_file().then(|| notes::collect(|| probe(&self.path)).0.ok())?
    }
}

impl fmt::Display for InputFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.display().fmt(formatter)
    }
}

/// The error for a bare file where `flag` has named the input already.
pub fn unexpected(extra: &Path, flag: &str) -> Error {
    Error::argument(format!("unexpected argument {extra:?} beside {flag}"))
}

/// Runs a reader of a mask or a beam, and names `flag` where it says to choose another column.
pub fn naming_flag<T>(flag: &str, read: impl FnOnce() -> Result<T>) -> Result<T> {
    const ADVICE: &str = "choose another column";
    let completed = |text: &str| text.replace(ADVICE, &format!("{ADVICE} with {flag}"));
    let (result, recorded) = notes::collect(read);
    recorded.iter().for_each(|note| notes::record(completed(note)));
    result.map_err(|error| Error::new(error.kind(), completed(&error.to_string())))
}
