//! Where the pixels of an image lie on the sky, by its World Coordinate System.

use crate::io::fits::{Hdu, Header};
use crate::limits::{MAX_RING_PIXELS, MAX_RINGS};
use crate::{Error, Grid, Result, memory};
use std::f64::consts::{PI, TAU};

/// An image that is no further than this from a grid, in pixels, lies on it. Headers have rounded
/// steps, such as 0.008333333 for half an arcminute.
const SLACK: f64 = 5e-3;

/// One axis of an image on a grid of the whole sky.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    /// The pixels of the grid, and of the image.
    pub whole: usize,
    pub length: usize,
    /// The image's pixel with the least coordinate is this one of the grid.
    pub first: usize,
    pub is_reversed: bool,
    /// In radians: from longitude 0 or from the south pole to the grid's first pixel, and to the next.
    origin: f64,
    step: f64,
}

/// An image's place on the grid that continues it over the whole sky.
#[derive(Clone, Copy, Debug)]
pub(in crate::io::maps) struct Placement {
    pub(super) columns: Axis,
    pub(super) rows: Axis,
}

impl Placement {
    /// The error says why an image is not such a map.
    pub fn of(hdu: &Hdu) -> Result<Self> {
        let (header, axes) = (&hdu.header, hdu.image.as_ref().map_or(&[][..], |(axes, _)| axes));
        check_projection(header)?;
        let ([longitude, latitude], &[width, height, ..]) =
            ([linear(header, 1)?, linear(header, 2)?], axes)
        else {
            return Err(Error::format("its CAR image has one axis only"));
        };
        for key in
            ["CRVAL2", "CROTA2", "PC1_2", "PC2_1", "CD1_2", "CD2_1", "LONPOLE", "PV1_1", "PV1_2"]
        {
            if let Some(value) = header.number(key)?.filter(|value| value.abs() > 1e-9) {
                let cause = "so the rows of its CAR image are not rings of one latitude";
                return Err(Error::format(format!("its {key} is {value}, {cause}")));
            }
        }
        Ok(Self { columns: columns(longitude, width)?, rows: rows(latitude, height)? })
    }

    pub(super) fn grid(&self) -> Result<Grid> {
        let Self { columns, rows } = *self;
        let theta = (0..rows.whole).map(|j| (PI - rows.origin - j as f64 * rows.step).max(0.0));
        let counts = memory::collect(theta.clone().map(|_| columns.whole), "the rings")?;
        let phi = memory::collect(theta.clone().map(|_| columns.origin), "the rings")?;
        Grid::from_colatitudes(&memory::collect(theta, "the rings")?, &counts, Some(&phi), None)
    }

    /// The part of the grid's pixels that the image has.
    pub fn share(&self) -> f64 {
        [self.columns, self.rows]
            .iter()
            .map(|axis| axis.length.min(axis.whole) as f64 / axis.whole as f64)
            .product()
    }
}

fn check_projection(header: &Header) -> Result<()> {
    let [first, second] =
        ["CTYPE1", "CTYPE2"].map(|key| header.text(key).unwrap_or("").to_uppercase());
    let is_longitude = first.starts_with("RA--") || first.get(1..4) == Some("LON");
    let cause = match first.get(4..).and_then(|rest| rest.strip_prefix('-')) {
        None => "holds an image without a projection, not a map".into(),
        Some("CAR") if is_longitude && second.ends_with("-CAR") => return Ok(()),
        Some("CAR") => format!(
            "has the axes {first} and {second}, but a CAR map has longitude first, and then latitude"
        ),
        Some(name) => format!(
            "holds an image in the {name} projection, not a map: only CAR images are read as maps"
        ),
    };
    Err(Error::format(cause))
}

/// The coordinate of an axis's first pixel, and its step, in radians.
fn linear(header: &Header, axis: usize) -> Result<[f64; 2]> {
    let card = |stem: &str| header.number(&stem.replace('#', &axis.to_string()));
    let degrees = match header.text(&format!("CUNIT{axis}")).unwrap_or("").to_lowercase().as_str() {
        "" | "deg" | "degree" | "degrees" => 1.0,
        "arcmin" => 1.0 / 60.0,
        "arcsec" => 1.0 / 3600.0,
        "rad" => 180.0 / PI,
        other => return Err(Error::format(format!("its CUNIT{axis} is '{other}', not an angle"))),
    };
    let (step, factor) = (card("CDELT#")?, card("PC#_#")?);
    let step = factor.map(|factor| factor * step.unwrap_or(1.0)).or(card("CD#_#")?).or(step);
    let step = step.ok_or_else(|| Error::format(format!("its CAR image has no CDELT{axis}")))?;
    let first = card("CRVAL#")?.unwrap_or(0.0) + (1.0 - card("CRPIX#")?.unwrap_or(0.0)) * step;
    Ok([first, step].map(|angle| (angle * degrees).to_radians()))
}

/// `steps` as a whole number and a rest from 0 to 1, which is exactly 0 or ½ if it is about that.
fn split(steps: f64) -> (f64, f64) {
    let halves = (2.0 * steps).round() / 2.0;
    let steps = if (steps - halves).abs() < SLACK { halves } else { steps };
    (steps.floor(), steps - steps.floor())
}

fn columns([first, step]: [f64; 2], length: usize) -> Result<Axis> {
    let exact = TAU / step.abs();
    let whole = exact.round();
    if !((exact - whole).abs() < SLACK && (1.0..=MAX_RING_PIXELS as f64).contains(&whole)) {
        return Err(Error::format(format!(
            "a ring would have {exact:.3} of its pixels, but a CAR map needs a whole number, up to {MAX_RING_PIXELS}"
        )));
    }
    // The reference point is usually in the middle, where a rounded step has done no harm.
    let (half, size) = ((length - 1) as f64 / 2.0, TAU / whole);
    let (least, rest) = split((first + half * step) / size - half);
    if !rest.is_finite() {
        return Err(Error::format("the longitudes of its CAR image are out of range"));
    }
    let (first, whole) = (least.rem_euclid(whole) as usize, whole as usize);
    Ok(Axis { whole, length, first, is_reversed: step < 0.0, origin: rest * size, step: size })
}

fn rows([first, step]: [f64; 2], length: usize) -> Result<Axis> {
    let exact = PI / step.abs();
    let steps = if (exact - exact.round()).abs() < SLACK { exact.round() } else { exact };
    let (half, size) = ((length - 1) as f64 / 2.0, PI / steps);
    let (least, rest) = split((first + half * step + PI / 2.0) / size - half);
    let whole = (steps - rest + 1e-9).floor() + 1.0;
    if !(least >= 0.0 && least + length as f64 <= whole) {
        return Err(Error::format("the rows of its CAR image go beyond a pole"));
    } else if whole > MAX_RINGS as f64 {
        return Err(Error::format(format!(
            "the sky has more than {MAX_RINGS} rings of its CAR pixels"
        )));
    }
    let (first, whole) = (least as usize, whole as usize);
    Ok(Axis { whole, length, first, is_reversed: step < 0.0, origin: rest * size, step: size })
}
