//! Writing results. A file's name does not choose its format, so a misleading one gets a note.

use super::metadata::{for_output, labelled};
use crate::cli::{Context, print};
use glesp::io::{Field, Metadata, write_atomically, write_coefficient_slices, write_map_slices};
use glesp::{Alm, Error, ErrorKind, Fields, Grid, Order, Real, Result, SpectrumKind, notes};
use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Text,
    Fits,
    Picture,
}

/// Notes a name whose ending promises another format than the file gets.
pub fn check_name(path: &Path, format: Format) {
    let name = path.to_string_lossy().to_lowercase();
    let Some((_, ending)) = name.trim_end().trim_end_matches(".gz").rsplit_once('.') else {
        return;
    };
    let is_misleading = match ending {
        "txt" | "csv" | "tsv" | "ecsv" => format != Format::Text,
        "fits" | "fit" | "fts" => format != Format::Fits,
        "gif" | "png" => format != Format::Picture,
        "npy" | "npz" | "h5" | "hdf5" => true,
        _ => false,
    };
    let written = match format {
        Format::Text => "text",
        Format::Fits => "FITS",
        Format::Picture => "a GIF picture",
    };
    if is_misleading {
        let name = path.display();
        notes::record(format_args!("{name} is written as {written}, though it ends in .{ending}"));
    }
}

/// Makes a folder for outputs, unless it is there.
pub fn make_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder).map_err(|cause| {
        Error::new(ErrorKind::File, format!("cannot make the folder {}: {cause}", folder.display()))
    })
}

/// Writes COSMO maps, in the precision that `-double` asks for.
pub fn maps<R: Real>(
    path: &Path,
    grid: &Grid,
    maps: Fields<&[R]>,
    metadata: &Metadata,
    context: &Context,
) -> Result<()> {
    check_name(path, Format::Fits);
    write_map_slices(path, grid, maps, &for_output(metadata, context))
}

/// Writes coefficients of one lmax, in the precision that `-double` asks for.
pub fn coefficients(
    path: &Path,
    alm: Fields<&Alm>,
    metadata: &Metadata,
    context: &Context,
) -> Result<()> {
    check_name(path, Format::Fits);
    let lmax = alm.iter().next().map_or(0, |first| first.lmax());
    let values = alm.map(Alm::values);
    write_coefficient_slices(path, lmax, Order::Glesp, values, &for_output(metadata, context))
}

/// Writes the coefficients of one field into a file that names it.
pub fn lone_coefficients(
    path: &Path,
    (field, alm): (Field, &Alm),
    metadata: &Metadata,
    context: &Context,
) -> Result<()> {
    coefficients(path, Fields::temperature(alm), &labelled(metadata, field), context)
}

/// Sends text to a file, or to standard output if none is named.
pub fn text(
    path: Option<&Path>,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let Some(path) = path else { return print(content) };
    check_name(path, Format::Text);
    write_atomically(path, content)
}

/// Rows of l and a value for each column. In a file, several columns get `title` and their names
/// as a header; standard output and a single column never do.
pub fn spectra(
    path: Option<&Path>,
    title: &str,
    multipoles: RangeInclusive<usize>,
    columns: &[(SpectrumKind, &[f64])],
    context: &Context,
) -> Result<()> {
    text(path, |output| {
        if path.is_some() && columns.len() > 1 {
            let names: String = columns.iter().map(|(kind, _)| format!(" {kind:?}")).collect();
            writeln!(output, "# {title}\n# l{names}")?;
        }
        for l in multipoles {
            write!(output, "{l}")?;
            columns
                .iter()
                .try_for_each(|(_, values)| write!(output, " {}", context.digits(values[l])))?;
            writeln!(output)?;
        }
        Ok(())
    })
}
