//! Squares of the sky, and the files that they go to.

use super::output::make_folder;
use crate::cli::Context;
use crate::options::places::Coordinates;
use crate::options::squares::SquareOptions;
use glesp::geometry::frames::Frame;
use glesp::io::{output_within, read_targets};
use glesp::ops::pixel::patch::Patch;
use glesp::{Error, Grid, Result};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// One square, and the file that it goes to.
pub struct Square {
    pub name: String,
    pub path: PathBuf,
    pub patch: Patch,
}

/// The squares of the list, or none without one. Their files get `extension`. The whole list is
/// checked before the folder of `-di` is made.
pub fn listed(
    options: &SquareOptions,
    coordinates: Coordinates,
    grid: &Grid,
    extension: &str,
    context: &Context,
) -> Result<Vec<Square>> {
    let Some(list) = &options.list else { return Ok(Vec::new()) };
    let mut squares = Vec::new();
    let mut paths = HashSet::new();
    for target in read_targets(&list.path, coordinates.list_format(list.frame))? {
        let name = target.name;
        let path = output_within(options.folder.as_deref(), format!("{name}.{extension}"))
            .map_err(|_| {
                let cause =
                    format!("the name {name} leads out of the folder; choose that with -di");
                Error::format(cause).about(list.path.display())
            })?;
        if !paths.insert(path.clone()) {
            context.warn(format_args!("{name} is in the list again: its last square is kept"));
        }
        let patch =
            patch(options, grid, list.frame, [target.longitude, target.latitude, list.side])?;
        squares.push(Square { name, path, patch });
    }
    options.folder.as_deref().map_or(Ok(()), make_folder)?;
    Ok(squares)
}

/// The square with this longitude, latitude and side.
pub fn patch(
    options: &SquareOptions,
    grid: &Grid,
    frame: Frame,
    [lon, lat, side]: [f64; 3],
) -> Result<Patch> {
    Patch::new(frame, lon, lat, side, options.size.unwrap_or_else(|| Patch::size_for(grid, side)))
}

/// A file's place under `-di`.
pub fn in_folder(options: &SquareOptions, file: &Path) -> PathBuf {
    options.folder.as_ref().map_or(file.into(), |folder| Path::new(".").join(folder).join(file))
}
