//! What one extension of a FITS file holds.

use super::fits::Hdu;
use super::vocabulary::cards::ORDERING_CARDS;
use super::vocabulary::coefficients::{Part, is_index, is_order, part_named};
use super::vocabulary::fields::{Field, is_pixel_number};
use super::vocabulary::spectra::{SpectrumName, is_multipole};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    GlespMap,
    HealpixMap,
    Coefficients,
    Spectra,
    Image,
}

impl Kind {
    /// By shape before keywords, which programs copy from one kind of file to the next.
    pub fn of(hdu: &Hdu) -> Option<Self> {
        if hdu.columns.is_empty() {
            return hdu.image.is_some().then_some(Self::Image);
        }
        Some(if names_coefficients(hdu) || has_shape_of_coefficients(hdu) {
            Self::Coefficients
        } else if is_glesp(hdu) {
            Self::GlespMap
        } else if is_healpix(hdu) {
            Self::HealpixMap
        } else {
            Self::Spectra
        })
    }

    pub fn is_map(self) -> bool {
        matches!(self, Self::GlespMap | Self::HealpixMap)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::GlespMap => "a GLESP map",
            Self::HealpixMap => "a HEALPix map",
            Self::Coefficients => "coefficients",
            Self::Spectra => "a spectrum or another table",
            Self::Image => "an image",
        }
    }
}

fn has_column(hdu: &Hdu, is_wanted: impl Fn(&str) -> bool) -> bool {
    hdu.columns.iter().any(|column| is_wanted(&column.name))
}

pub(super) fn names_coefficients(hdu: &Hdu) -> bool {
    let has = |wanted| has_column(hdu, |name| part_named(name).is_some_and(|(p, _)| p == wanted));
    hdu.columns.len() >= 3 && has(Part::Real) && has(Part::Imaginary)
        || hdu.columns.len() >= 4 && has_column(hdu, is_multipole) && has_column(hdu, is_order)
}

fn has_shape_of_coefficients(hdu: &Hdu) -> bool {
    let [first, second, third, ..] = &hdu.columns[..] else { return false };
    let is_of_spectra = |name: &str| is_multipole(name) || SpectrumName::parse(name).is_spectrum();
    let is_other = hdu.header.stated_text(ORDERING_CARDS).is_some()
        || hdu.header.stated("pixtype").next().is_some() && !is_index(&first.name)
        || is_pixel_number(&first.name)
        || has_column(hdu, is_of_spectra);
    let is_indexed = first.is_integer() || is_index(&first.name);
    is_indexed && !is_other && !second.is_integer() && first.repeat == third.repeat
}

fn is_glesp(hdu: &Hdu) -> bool {
    let [x, counts, pixels, ..] = &hdu.columns[..] else { return false };
    let has_shape = x.rows == 1 && x.repeat == counts.repeat && !is_multipole(&x.name);
    // A HEALPix map in one row may have a column of hits.
    let differs = pixels.repeat != x.repeat
        || counts.is_integer() != x.is_integer() && !has_pixel_type(hdu, "HEALPIX");
    has_pixel_type(hdu, "GLESP") && x.rows == 1 || has_shape && differs && pixels.repeat >= x.repeat
}

fn has_pixel_type(hdu: &Hdu, name: &str) -> bool {
    hdu.header.stated_text("pixtype").is_some_and(|text| text.to_uppercase().starts_with(name))
}

fn is_marked_healpix(hdu: &Hdu) -> bool {
    has_pixel_type(hdu, "HEALPIX") || hdu.header.stated_text(ORDERING_CARDS).is_some()
}

fn is_healpix(hdu: &Hdu) -> bool {
    let (header, first) = (&hdu.header, &hdu.columns[0]);
    let is_spectrum = header.says("XTENSION", "TABLE") && !has_column(hdu, is_pixel_number)
        || hdu.name().to_uppercase().contains("SPECTRUM");
    // The primary header's cards are not meant for every table of the file.
    let is_own_mark = header.says("PIXTYPE", "HEALPIX") || header.get("ORDERING").is_some();
    let is_marked = is_own_mark || is_marked_healpix(hdu) && has_size_of_map(hdu);
    let has_nside = header.stated("nside").next().is_some() && header.get("MAX-LPOL").is_none();
    let is_sky = nside_of(first.len()).is_some();
    let is_numbered = has_column(hdu, is_pixel_number);
    !is_spectrum
        && (is_marked || has_nside && (is_sky || is_numbered) || is_sky && first.repeat == 1024)
}

/// Whether a table has a whole sky, or says that it has a part of one.
pub(super) fn has_size_of_map(hdu: &Hdu) -> bool {
    hdu.columns.iter().any(|column| nside_of(column.len()).is_some())
        || has_column(hdu, is_pixel_number)
        || hdu.header.says("INDXSCHM", "EXPLICIT")
        || hdu.header.says("OBJECT", "PARTIAL")
}

/// The length and the number of the rows of an image that is marked as HEALPix maps, a row each.
pub(super) fn healpix_rows(hdu: &Hdu) -> Option<(usize, usize)> {
    const MOST_MAPS: usize = 3;
    let (axes, pixels) = hdu.image.as_ref()?;
    let length = *axes.first().filter(|&&length| nside_of(length).is_some())?;
    let is_marked = is_marked_healpix(hdu) || hdu.header.stated("nside").next().is_some();
    let is_window = hdu.header.get("MAX-LPOL").is_some();
    (is_marked && !is_window && pixels.len() <= MOST_MAPS * length)
        .then(|| (length, pixels.len() / length))
}

pub(super) fn nside_of(npix: usize) -> Option<usize> {
    let nside = (npix / 12).isqrt();
    (nside > 0 && 12 * nside * nside == npix).then_some(nside)
}

/// A table of a whole sky's length without HEALPix's cards may as well be a spectrum, so the user
/// or the name of a Stokes parameter must say that it is a map.
pub(super) fn is_unmarked_map(part: &Hdu, is_chosen: bool) -> bool {
    let is_stokes =
        |name: &str| name.contains("STOKES") || Field::from_name(name) == Some(Field::Q);
    part.columns.first().is_some_and(|first| nside_of(first.len()).is_some())
        && (is_chosen || part.columns.iter().any(|column| is_stokes(&column.name)))
}
