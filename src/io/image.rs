//! FITS images with their header cards.

use super::choice::Choice;
use super::fits::{Card, FitsWriter, Hdu, Value};
use super::input::{FitsFile, Input};
use super::output::write_atomically;
use super::precision::Precision;
use super::source::Source;
use crate::{Error, Result};
use std::path::Path;

/// One or more planes of pixels.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    /// NAXIS1.
    pub width: usize,
    /// NAXIS2.
    pub height: usize,
    /// Row after row from the bottom, and plane after plane. Blank pixels are NaN.
    pub values: Vec<f64>,
    /// All cards but those that describe the storage, such as BITPIX and NAXIS.
    pub cards: Vec<Card>,
}

impl Image {
    /// The planes, each of `width * height` pixels.
    pub fn planes(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.values.chunks_exact(self.width.saturating_mul(self.height).max(1))
    }

    /// The value of a card.
    pub fn card(&self, key: &str) -> Option<&Value> {
        self.cards.iter().find(|card| card.key == key).map(|card| &card.value)
    }
}

/// Reads the first image of a FITS file.
pub fn read_image(path: impl AsRef<Path>) -> Result<Image> {
    read_image_with(path, &Choice::default())
}

/// Reads the image of the chosen extension.
pub fn read_image_with(path: impl AsRef<Path>, choice: &Choice) -> Result<Image> {
    Source::with(path.as_ref(), |source| {
        if choice.columns.is_some() {
            return Err(Error::argument("an image has no columns to choose from"));
        }
        from_fits(Input::fits(source, "an image", choice)?)
    })
}

pub(super) fn from_fits(mut file: FitsFile) -> Result<Image> {
    file.require("an image", &Choice::default(), |part| part.image.is_some())?;
    file.keep_first()?;
    let hdu = &file.parts[0];
    let (_, pixels) = hdu.image.as_ref().ok_or_else(|| Error::format("holds no image"))?;
    let [width, height, _] = shape(hdu)?;
    let values = pixels.read_all(&mut file.source)?;
    let is_tiled = hdu.header.flag("ZIMAGE") == Some(true);
    let mut cards = file.parts.swap_remove(0).header.cards;
    cards.retain(|card| !(describes_storage(&card.key) || is_tiled && describes_tiles(&card.key)));
    Ok(Image { width, height, values, cards })
}

/// Width, height and number of planes.
pub(super) fn shape(hdu: &Hdu) -> Result<[usize; 3]> {
    let (axes, _) = hdu.image.as_ref().ok_or_else(|| Error::format("holds no image"))?;
    let axis = |number: usize| axes.get(number).copied().unwrap_or(1);
    Ok([axis(0), axis(1), axes.iter().skip(2).product()])
}

fn describes_storage(key: &str) -> bool {
    const KEYS: &str =
        "SIMPLE XTENSION BITPIX NAXIS EXTEND PCOUNT GCOUNT BSCALE BZERO BLANK CHECKSUM DATASUM";
    let stem = key.trim_end_matches(|character: char| character.is_ascii_digit());
    stem == "NAXIS" || KEYS.split(' ').any(|known| known == key)
}

fn describes_tiles(key: &str) -> bool {
    const KEYS: &str = "TFIELDS TTYPE TFORM THEAP ZCMPTYPE ZTILE ZNAME ZVAL ZQUANTIZ ZDITHER ZSCALE ZZERO \
        ZTENSION ZHECKSUM ZMASKCMP";
    let stem = key.trim_end_matches(|character: char| character.is_ascii_digit());
    KEYS.split(' ').any(|known| known == stem)
        || key.strip_prefix('Z').is_some_and(describes_storage)
}

/// The first cards of a primary image.
pub(super) fn storage_cards(axes: [usize; 3], precision: Precision) -> Vec<Card> {
    let axes = &axes[..if axes[2] > 1 { 3 } else { 2 }];
    let bits: i64 = if precision == Precision::Single { -32 } else { -64 };
    let mut cards = vec![Card::new("SIMPLE", true), Card::new("BITPIX", bits)];
    cards.push(Card::count("NAXIS", axes.len()));
    cards.extend(axes.iter().zip(1..).map(|(&size, n)| Card::count(&format!("NAXIS{n}"), size)));
    cards
}

/// Writes an image, with a third axis if it has several planes.
pub fn write_image(path: impl AsRef<Path>, image: &Image, precision: Precision) -> Result<()> {
    let Image { width, height, values, .. } = image;
    let area = width.saturating_mul(*height);
    if values.is_empty() || !values.len().is_multiple_of(area) {
        let count = values.len();
        return Err(Error::argument(format!("{count} values for an image of {width} x {height}")));
    }
    if let Some(card) = image.cards.iter().find(|card| describes_storage(&card.key)) {
        return Err(Error::argument(format!("the card {} is set by the writer", card.key)));
    }
    let mut cards = storage_cards([*width, *height, values.len() / area], precision);
    cards.extend_from_slice(&image.cards);
    write_atomically(path, |sink| {
        precision.note_if_lost(image.planes());
        let mut writer = FitsWriter::new(sink, precision)?;
        writer.extension(&cards)?;
        writer.reals(values)?;
        writer.finish()
    })
}
