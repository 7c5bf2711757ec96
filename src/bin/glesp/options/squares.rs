//! The flags of squares of the sky about the positions of a list.

use crate::cli::Evidence::{Inferred, Ours};
use crate::cli::{CommandLine, Flag};
use glesp::geometry::angle::AngleUnit;
use glesp::geometry::frames::Frame;
use glesp::{Error, Result};
use std::path::PathBuf;

/// These need [`COORDINATES`](super::places::COORDINATES) beside them.
pub const FLAGS: &[Flag] = &[
    Flag::file(
        "-fzq1",
        "LIST",
        Inferred,
        "A square for each line `name RA Dec`, in a file of that name. A bare RA is in hours.",
    ),
    Flag::file("-fzg1", "LIST", Inferred, "The same for lines `name l b`, with Galactic axes.")
        .or(&["-zf"]),
    Flag::text("-zd", "SIDE", Inferred, "The side of each square, such as 5d or 30m."),
    Flag::file("-di", "DIR", Inferred, "The folder of the squares. It is made if need be."),
    Flag::count(
        "-size",
        "N",
        Ours,
        "N x N pixels in a square. The default is two to each of the map's.",
    ),
];

/// The flags that name a list.
pub const LISTS: [&str; 2] = ["-fzq1", "-fzg1"];

/// The flags of [`FLAGS`].
pub struct SquareOptions {
    pub list: Option<SquareList>,
    pub folder: Option<PathBuf>,
    /// The pixels along a side.
    pub size: Option<usize>,
}

pub struct SquareList {
    pub path: PathBuf,
    pub frame: Frame,
    /// In radians.
    pub side: f64,
}

impl SquareOptions {
    pub fn parse(line: &CommandLine) -> Result<Self> {
        line.at_most_one_of(&LISTS)?;
        line.only_with(&["-zd"], &LISTS)?;
        let list = line.last_of(&LISTS).map(|flag| {
            let side = line.angle("-zd", AngleUnit::Degrees)?;
            Ok::<_, Error>(SquareList {
                path: line.required_path(flag)?,
                frame: if flag == "-fzq1" { Frame::Equatorial } else { Frame::Galactic },
                side: side.ok_or_else(|| Error::argument(format!("{flag} needs -zd SIDE")))?,
            })
        });
        Ok(Self { list: list.transpose()?, folder: line.path("-di"), size: line.count("-size") })
    }
}
