//! The flags of the maps that a tool reads and writes, in one file or in a file for each field.

use super::input::InputFile;
use super::signs;
use crate::cli::Evidence::Ours;
use crate::cli::{CommandLine, Flag};
use glesp::Result;
use glesp::io::{Convention, Field};
use std::path::PathBuf;

/// Polarization in files of its own, and the choice of one field.
pub const FLAGS: &[Flag] = &[
    Flag::file("-q", "FILE", Ours, "Q of the first map, from a file of its own."),
    Flag::file("-u", "FILE", Ours, "U of the first map, likewise."),
    Flag::file("-qo", "FILE", Ours, "Write Q to a file of its own, and leave it out of -o."),
    Flag::file("-uo", "FILE", Ours, "Write U likewise."),
    Flag::text("-field", "T|Q|U", Ours, "Keep only this field of the result."),
];

/// The flags that name a map to write.
pub const OUTPUTS: [&str; 3] = ["-o", "-qo", "-uo"];

/// The files of one sky to read.
#[derive(Clone)]
pub struct SkyInput {
    /// T, or all fields.
    pub main: Option<InputFile>,
    /// Q and U.
    pub pair: Option<[InputFile; 2]>,
    /// The sign of U in a file that does not state it, and in the results.
    pub convention: Option<Convention>,
}

impl SkyInput {
    /// `main`, with `-q`, `-u` and the flags of [`signs::OF_MAPS`].
    pub fn parse(line: &CommandLine, main: Option<InputFile>) -> Result<Self> {
        let file = |path: PathBuf| match main {
            Some(_) => InputFile::whole(&path),
            None => InputFile::main(line, &path),
        };
        let pair = line.both_paths(["-q", "-u"])?.map(|paths| paths.map(file));
        Ok(Self { main, pair, convention: signs::of_maps(line) })
    }

    /// The same with the first file that stands outside the flags.
    pub fn first(line: &CommandLine) -> Result<Self> {
        let main = line.inputs().first().map(|path| InputFile::main(line, path));
        Self::parse(line, main)
    }

    /// One file, with the flags of [`signs::OF_MAPS`].
    pub fn lone(line: &CommandLine, file: InputFile) -> Self {
        Self { main: Some(file), pair: None, convention: signs::of_maps(line) }
    }

    pub fn is_empty(&self) -> bool {
        self.main.is_none() && self.pair.is_none()
    }
}

/// The files of [`OUTPUTS`], and the field of `-field`.
pub struct SkyOutput {
    pub main: Option<PathBuf>,
    pub pair: Option<[PathBuf; 2]>,
    pub field: Option<Field>,
}

impl SkyOutput {
    pub fn parse(line: &CommandLine) -> Result<Self> {
        let fields = [("T", Field::T), ("Q", Field::Q), ("U", Field::U)];
        Ok(Self {
            main: line.path("-o"),
            pair: line.both_paths(["-qo", "-uo"])?,
            field: line.choice("-field", &fields)?,
        })
    }
}
