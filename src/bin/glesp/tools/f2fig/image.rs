//! FITS images, such as mapcut's.

use super::style::Style;
use crate::cli::Context;
use crate::options::input::InputFile;
use glesp::geometry::frames::Frame;
use glesp::io::{Image, read_image_with};
use glesp::ops::pixel::patch::Patch;
use glesp::plot::{Picture, View, draw_images};
use glesp::{Error, Fields, Result};

/// `frame` is that of the map which the image was cut from, and so of an overlay.
pub fn draw(file: &InputFile, style: &Style, frame: Frame, context: &Context) -> Result<Picture> {
    let image = file.open(|path, choice| read_image_with(path, choice))?;
    let mut options = style.options(text(&image, "BUNIT"), || Ok(frame))?;
    options.title = style.title(&file.path);
    if let Some(patch) = place_on_sky(&image) {
        options.view = View::Patch(patch, frame);
    }
    let names = ["PLANE1", "PLANE2", "PLANE3"].map(|key| text(&image, key).unwrap_or_default());
    let planes: Vec<&[f64]> = image.planes().take(4).collect();
    let fields = match (names, &planes[..]) {
        (["T", "Q", "U"], &[t, q, u]) => Fields::all(t, q, u),
        (["Q", "U", _], &[q, u]) => Fields::polarization(q, u),
        (_, &[only]) => Fields::temperature(only),
        (_, &[first, ..]) => {
            context
                .warn(format_args!("only the first of {} planes is drawn", image.planes().len()));
            Fields::temperature(first)
        }
        _ => return Err(Error::format("the image has no pixels").about(file)),
    };
    draw_images([image.width, image.height], fields, &options)
}

fn text<'a>(image: &'a Image, key: &str) -> Option<&'a str> {
    image.card(key)?.as_text()
}

/// `None` unless the WCS is like mapcut's: an upright gnomonic square about its reference point.
fn place_on_sky(image: &Image) -> Option<Patch> {
    let number = |key: &str| image.card(key)?.as_number();
    let frame = match text(image, "CTYPE1")? {
        "RA---TAN" if number("EQUINOX").is_none_or(|year| year == 2000.0) => Frame::Equatorial,
        "GLON-TAN" => Frame::Galactic,
        "ELON-TAN" => Frame::Ecliptic,
        _ => return None,
    };
    let (size, step) = (image.width, number("CDELT2")?);
    let is_centred = ["CRPIX1", "CRPIX2"].map(number) == [Some((size + 1) as f64 / 2.0); 2];
    let is_turned = ["PC1_1", "PC1_2", "CD1_1"].iter().any(|key| image.card(key).is_some())
        || number("CROTA2").is_some_and(|angle| angle != 0.0)
        || number("LONPOLE").is_some_and(|angle| angle != 180.0);
    if image.height != size || number("CDELT1")? != -step || !is_centred || is_turned {
        return None;
    }
    let [longitude, latitude, side] =
        [number("CRVAL1")?, number("CRVAL2")?, step * size as f64].map(f64::to_radians);
    Patch::new(frame, longitude, latitude, side, size).ok()
}
