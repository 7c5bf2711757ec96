//! The coloured area of a picture: which value each of its pixels shows.

use super::options::MapOptions;
use super::picture::{MAX_PICTURE_SIDE, Picture};
use super::scale::{Bar, Scale};
use super::stencil::Point;
use crate::limits::check_range;
use crate::{Result, memory};

const SMALLEST_SIDE: usize = 16;
const OUTSIDE: usize = usize::MAX;
/// The place of a direction that a map has no pixel for.
pub(super) const NO_DATA: usize = OUTSIDE - 1;

/// For each pixel of a picture, a place in an array of values.
pub(super) struct Sheet {
    size: [usize; 2],
    places: Vec<usize>,
    pub bar: Bar,
}

impl Sheet {
    pub fn new(
        size @ [width, height]: [usize; 2],
        place: impl Fn(Point) -> Option<usize>,
    ) -> Result<Self> {
        let points = (0..width * height).map(|at| [(at % width) as f64, (at / width) as f64]);
        let places = points.map(|point| place(point).unwrap_or(OUTSIDE));
        Ok(Self { size, places: memory::collect(places, "a picture")?, bar: Bar::for_width(width) })
    }

    /// `None` where the picture shows nothing.
    pub fn place(&self, column: usize, row: usize) -> Option<usize> {
        let [width, height] = self.size;
        (column < width && row < height)
            .then(|| self.places[row * width + column])
            .filter(|&place| place != OUTSIDE)
    }

    /// The places that are shown, many of them more than once.
    pub fn shown(&self) -> impl Iterator<Item = usize> {
        self.places.iter().copied().filter(|&place| place < NO_DATA)
    }

    /// The values in colour, above their bar.
    pub fn paint(
        &self,
        scale: &Scale,
        unit: &str,
        value: impl Fn(usize) -> f64,
    ) -> Result<Picture> {
        let [width, height] = self.size;
        let mut picture = Picture::new(width, height + self.bar.band)?;
        picture.reserved.clone_from(&scale.table);
        for (row, places) in self.places.chunks(width).enumerate() {
            for (pixel, &place) in picture.row_mut(row).iter_mut().zip(places) {
                if place != OUTSIDE {
                    *pixel = scale.colour(if place == NO_DATA { f64::NAN } else { value(place) });
                }
            }
        }
        scale.draw_bar(&mut picture, &self.bar, unit)?;
        Ok(picture)
    }
}

/// The size that the options ask for. A side that they leave open keeps the default's shape.
pub(super) fn chosen_size(options: &MapOptions, default: [f64; 2]) -> Result<[usize; 2]> {
    let given = [options.width, options.height];
    for (name, side) in ["the width", "the height"].into_iter().zip(given) {
        side.map_or(Ok(()), |side| check_range(name, side, SMALLEST_SIDE, MAX_PICTURE_SIDE / 4))?;
    }
    let zoom = (0..2).find_map(|axis| Some(given[axis]? as f64 / default[axis])).unwrap_or(1.0);
    let derived = default
        .map(|side| ((zoom * side).round() as usize).clamp(SMALLEST_SIDE, MAX_PICTURE_SIDE / 4));
    Ok([0, 1].map(|axis| given[axis].unwrap_or(derived[axis])))
}
