//! What kind of file is this, and what would be read of it?

use super::choice::{Choice, Taken};
use super::coefficients::CoefficientFile;
use super::fits::Hdu;
use super::headings::Heading;
use super::input::Input;
use super::kind::{Kind, is_unmarked_map};
use super::maps::{MapFile, Purpose, is_car};
use super::metadata::Metadata;
use super::source::Source;
use super::spectra;
use super::text::TextTable;
use super::vocabulary::beams::is_window_title;
use super::{image, window};
use crate::{Fields, Grid, Result, notes};
use std::path::Path;

/// What a file holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Content {
    /// GLESP, HEALPix or CAR maps. A HEALPix grid is given in the file's own order.
    Maps { grid: Grid, fields: Fields<()>, metadata: Metadata },
    /// Coefficients, as FITS or as text.
    Coefficients { lmax: usize, fields: Fields<()>, metadata: Metadata },
    /// A FITS table with a row for each multipole: spectra, or a window.
    Spectra,
    /// A FITS image.
    Image { width: usize, height: usize, planes: usize },
    /// Any other table of text, such as spectra or sources. `names` is empty without a header.
    Text { rows: usize, columns: usize, names: Vec<String> },
}

/// One extension of a FITS file, or the table of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The number of the extension, which is 0 for a primary image. `None` for text.
    pub extension: Option<usize>,
    /// Its EXTNAME, which may be empty.
    pub name: String,
    /// What it holds, in words.
    pub content: &'static str,
    /// All its columns.
    pub columns: Vec<Heading>,
}

/// Says what a file is, and its sizes. Of a FITS file it reads the headers, the rings of a map,
/// and the index of coefficients whose header does not settle lmax.
pub fn probe(path: impl AsRef<Path>) -> Result<Content> {
    probe_with(path, &Choice::default()).map(|(content, _)| content)
}

/// The same for the chosen extension and columns, with the columns that a reader of maps or of
/// coefficients would take.
pub fn probe_with(path: impl AsRef<Path>, choice: &Choice) -> Result<(Content, Vec<Taken>)> {
    Source::with(path.as_ref(), |source| match Input::new(source, choice)? {
        Input::Text(table) => probe_text(&table, choice),
        Input::Fits(file) => match file.kind() {
            kind if kind.is_map()
                || kind == Kind::Spectra && maps_without_marks(&file.parts)
                || kind == Kind::Image && file.parts.iter().any(is_car) =>
            {
                let file = MapFile::from_fits(file, choice, Purpose::Maps)?;
                let (grid, metadata) = (file.stored_grid().clone(), file.metadata().clone());
                Ok((Content::Maps { grid, fields: file.fields(), metadata }, file.taken().to_vec()))
            }
            Kind::Coefficients => Ok(of_coefficients(&CoefficientFile::from_fits(file, choice)?)),
            Kind::Image => {
                let [width, height, planes] = image::shape(file.first())?;
                Ok((Content::Image { width, height, planes }, Vec::new()))
            }
            _ => Ok((Content::Spectra, Vec::new())),
        },
    })
}

fn maps_without_marks(parts: &[Hdu]) -> bool {
    parts.iter().any(|part| is_unmarked_map(part, false))
}

fn of_coefficients(file: &CoefficientFile) -> (Content, Vec<Taken>) {
    let (lmax, fields, metadata) = (file.lmax(), file.fields(), file.metadata().clone());
    (Content::Coefficients { lmax, fields, metadata }, file.taken().to_vec())
}

fn probe_text(table: &TextTable, choice: &Choice) -> Result<(Content, Vec<Taken>)> {
    if !spectra::is_recognised(table)
        && let (Ok(file), said) = notes::collect(|| CoefficientFile::from_text(table, choice))
    {
        said.iter().for_each(notes::record);
        return Ok(of_coefficients(&file));
    }
    let rows = table.rows().try_fold(0, |count, row| row.map(|_| count + 1))?;
    Ok((Content::Text { rows, columns: table.width(), names: table.names().to_vec() }, Vec::new()))
}

/// Lists the extensions and columns that a [`Choice`] can name.
pub fn list_parts(path: impl AsRef<Path>) -> Result<Vec<Part>> {
    let of_fits = |hdu: &Hdu| Part {
        extension: Some(hdu.number),
        name: hdu.name().to_owned(),
        content: match Kind::of(hdu) {
            _ if is_window_title(hdu.name()) => "a beam or window",
            _ if is_car(hdu) => "a CAR map",
            kind => kind.map_or("no numbers", Kind::name),
        },
        columns: hdu.headings().all().into_iter().cloned().collect(),
    };
    Source::with(path.as_ref(), |source| {
        Ok(match Input::new(source, &Choice::default())? {
            Input::Fits(file) => file.parts.iter().map(of_fits).collect(),
            Input::Text(table) => {
                let (name, columns) = (String::new(), table.headings().readable);
                vec![Part { extension: None, name, content: "text", columns }]
            }
        })
    })
}

/// The columns that [`read_window_with`](super::read_window_with) would take.
pub fn probe_window(path: impl AsRef<Path>, choice: &Choice) -> Result<Vec<Taken>> {
    Source::with(path.as_ref(), |source| {
        Ok(window::from_input(Input::new(source, choice)?, choice)?.1)
    })
}
