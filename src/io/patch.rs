//! Patches as FITS images that know their place on the sky.

use super::fits::Card;
use super::image::{Image, write_image};
use super::metadata::Metadata;
use super::vocabulary::cards::Convention;
use super::vocabulary::fields::Field;
use crate::geometry::frames::Frame;
use crate::ops::pixel::patch::Patch;
use crate::sky::is_missing;
use crate::{Fields, Real, Result, memory};
use std::path::Path;

/// Writes a patch's images as the planes of one, with the WCS of the gnomonic (TAN) projection.
/// Missing pixels become NaN. As for maps, U is given as COSMO and written as `metadata` says.
pub fn write_patch<R: Real>(
    path: impl AsRef<Path>,
    patch: &Patch,
    images: Fields<&[R]>,
    metadata: &Metadata,
) -> Result<()> {
    let size = patch.size();
    super::metadata::check_lengths(&images, size * size)?;
    let planes = metadata.label(images, Field::OF_MAPS);
    let mut values = memory::with_capacity(planes.len() * size * size, "a patch")?;
    for &(field, image) in &planes {
        let sign = if metadata.negates(field) { -1.0 } else { 1.0 };
        let stored = |value: f64| if is_missing(value) { f64::NAN } else { sign * value };
        values.extend(image.iter().map(|&value| stored(value.into())));
    }

    let mut cards = coordinate_cards(patch);
    cards.extend(metadata.unit.as_deref().map(|unit| Card::new("BUNIT", unit)));
    let fields: Vec<Field> = planes.into_iter().filter_map(|(field, _)| field).collect();
    if !fields.is_empty() {
        let is_iau = metadata.convention == Some(Convention::Iau);
        cards.push(Card::new("POLCCONV", if is_iau { "IAU" } else { "COSMO" }));
    }
    for (field, number) in fields.into_iter().zip(1..) {
        cards.push(Card::new(&format!("PLANE{number}"), format!("{field:?}").as_str()));
    }
    cards.push(Card::new("ORIGIN", "GLESP"));
    write_image(path, &Image { width: size, height: size, values, cards }, metadata.precision)
}

/// The first four letters of CTYPE1 and CTYPE2.
pub(super) fn axis_names(frame: Frame) -> [&'static str; 2] {
    match frame {
        Frame::Equatorial => ["RA--", "DEC-"],
        Frame::Galactic => ["GLON", "GLAT"],
        Frame::Ecliptic => ["ELON", "ELAT"],
    }
}

/// An axis that has the coordinate `centre` at `pixel`. Angles are in degrees.
pub(super) fn axis_cards(axis: usize, kind: &str, pixel: f64, centre: f64, step: f64) -> [Card; 5] {
    [
        Card::new(&format!("CTYPE{axis}"), kind),
        Card::new(&format!("CUNIT{axis}"), "deg"),
        Card::new(&format!("CRPIX{axis}"), pixel),
        Card::new(&format!("CRVAL{axis}"), centre),
        Card::new(&format!("CDELT{axis}"), step),
    ]
}

fn coordinate_cards(patch: &Patch) -> Vec<Card> {
    let [first, second] = axis_names(patch.frame()).map(|name| format!("{name}-TAN"));
    let ((longitude, latitude), step) = (patch.centre(), patch.step().to_degrees());
    let middle = (patch.size() + 1) as f64 / 2.0;
    let mut cards = Vec::from(axis_cards(1, &first, middle, longitude.to_degrees(), -step));
    cards.extend(axis_cards(2, &second, middle, latitude.to_degrees(), step));
    // The default is 0 at the north pole, which would turn the image upside down there.
    cards.push(Card::new("LONPOLE", 180.0));
    if patch.frame() != Frame::Galactic {
        cards.extend([Card::new("RADESYS", "FK5"), Card::new("EQUINOX", 2000.0)]);
    }
    cards
}
