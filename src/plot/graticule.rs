//! Parallels and meridians, with their numbers.

use super::axis::round_step;
use super::marks::{follow, stroke};
use super::palette::{BLACK, WHITE};
use super::picture::Picture;
use super::projection::{Direction, Projection};
use super::stencil::{Point, Stencil};
use super::text::Text;
use crate::geometry::frames::Rotation;
use crate::{Error, Result};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Lines of latitude and longitude, numbered in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Graticule {
    /// From the graticule's coordinates to the map's.
    pub to_map: Rotation,
    /// The angle between parallels, in radians. Without it, one that suits the view.
    pub latitude_step: Option<f64>,
    /// The angle between meridians, in radians. Without it, one that suits the view.
    pub longitude_step: Option<f64>,
}

impl Default for Graticule {
    fn default() -> Self {
        Self { to_map: Rotation::IDENTITY, latitude_step: None, longitude_step: None }
    }
}

/// The ranges of latitude and longitude that a view may hold.
type Bounds = [[f64; 2]; 2];

impl Graticule {
    pub(super) fn draw(&self, picture: &mut Picture, projection: &Projection) -> Result<()> {
        let bounds = self.bounds(projection);
        let zoom = picture.magnification();
        let (mut lines, mut labels) = (Stencil::over(picture)?, Labels::new(picture)?);
        for (axis, step) in [self.latitude_step, self.longitude_step].into_iter().enumerate() {
            let [start, end] = bounds[1 - axis];
            for value in line_values(axis, bounds, step, projection)? {
                let direction = |along: f64| {
                    turned(&self.to_map, if axis == 0 { [value, along] } else { [along, value] })
                };
                let path = |share: f64| direction(start + share * (end - start));
                stroke(&mut lines, &follow(projection, end - start, path), zoom.sqrt());
                let spots =
                    label_spots(start, end).filter_map(|along| projection.place(direction(along)));
                labels.add(&degrees(axis, value), projection, spots);
            }
        }
        lines.tint(picture, BLACK, 0.6);
        labels.halo.paint(picture, WHITE);
        labels.ink.paint(picture, BLACK);
        Ok(())
    }

    fn bounds(&self, projection: &Projection) -> Bounds {
        let (middle, reach) = projection.field_of_view();
        let [latitude, longitude] = turned(&self.to_map.inverse(), middle);
        let latitudes =
            [latitude - reach, latitude + reach].map(|end| end.clamp(-FRAC_PI_2, FRAC_PI_2));
        if latitude.abs() + reach >= FRAC_PI_2 {
            return [latitudes, [-PI, PI]];
        }
        let half = (reach.sin() / latitude.cos()).asin();
        [latitudes, [longitude - half, longitude + half]]
    }
}

fn turned(rotation: &Rotation, [latitude, longitude]: Direction) -> Direction {
    if *rotation == Rotation::IDENTITY {
        // Exactly, so that the meridian at the edge of the map stays on one side.
        return [latitude, longitude];
    }
    let (theta, phi) = rotation.apply(FRAC_PI_2 - latitude, longitude);
    [FRAC_PI_2 - theta, phi]
}

/// The latitudes (axis 0) or longitudes (axis 1) of the lines, the one nearest to 0 first.
fn line_values(
    axis: usize,
    bounds: Bounds,
    step: Option<f64>,
    projection: &Projection,
) -> Result<Vec<f64>> {
    let [low, high] = bounds[axis];
    let step = step.unwrap_or_else(|| {
        let least = (high - low).to_degrees() / if high - low > 6.0 { 12.1 } else { 7.0 };
        let wide = [15.0, 30.0].into_iter().find(|&step| least > 10.0 && step >= least);
        wide.unwrap_or_else(|| round_step(least)).to_radians()
    });
    let finest = (2.0 * projection.resolution()).max(1e-12);
    if !(finest..=TAU).contains(&step) {
        return Err(Error::argument(format!(
            "the graticule's step is {} degrees, but in this picture must be from {:.2e} to 360",
            step.to_degrees() as f32,
            finest.to_degrees()
        )));
    }
    // Longitudes count from 0 to 2π, which matters where the step does not divide the circle.
    let shifts: &[f64] = if axis == 0 { &[0.0] } else { &[-TAU, 0.0, TAU] };
    let [least, most] = if axis == 0 { [-FRAC_PI_2 + 1e-9, FRAC_PI_2] } else { [0.0, TAU] };
    let mut values: Vec<f64> = Vec::new();
    for shift in shifts {
        let first = ((low - shift).max(least) / step - 1e-12).ceil() as i64;
        let last = ((high - shift).min(most - 1e-9) / step + 1e-12).floor() as i64;
        values.extend((first..=last).map(|count| count as f64 * step + shift));
    }
    values.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    Ok(values)
}

/// Places along a line for its number, from the one nearest to the equator or the prime meridian.
fn label_spots(start: f64, end: f64) -> impl Iterator<Item = f64> {
    const TRIES: i32 = 120;
    let (best, step) = (0.0_f64.clamp(start, end), (end - start) / f64::from(TRIES));
    (0..=TRIES)
        .flat_map(move |count| [1.0, -1.0].map(|side| best + side * f64::from(count) * step))
        .filter(move |along| (start..=end).contains(along))
}

fn degrees(axis: usize, angle: f64) -> String {
    let rounded = |degrees: f64| (degrees * 1e6).round() / 1e6;
    match rounded(angle.to_degrees()) {
        0.0 => "0°".into(),
        latitude if axis == 0 => format!("{latitude:+}°").replace('-', "−"),
        longitude => format!("{}°", rounded(longitude.rem_euclid(360.0))),
    }
}

/// Numbers on white, none of which touches another or leaves the map.
struct Labels {
    ink: Stencil,
    halo: Stencil,
    size: f64,
    taken: Vec<(Point, f64)>,
}

impl Labels {
    fn new(picture: &Picture) -> Result<Self> {
        let (ink, halo) = (Stencil::over(picture)?, Stencil::over(picture)?);
        Ok(Self { ink, halo, size: 11.0 * picture.magnification(), taken: Vec::new() })
    }

    /// Writes at the first spot inside the map, unless another number is there.
    fn add(
        &mut self,
        number: &str,
        projection: &Projection,
        mut spots: impl Iterator<Item = Point>,
    ) {
        let text = Text::new(number, self.size);
        let half = [text.width() / 2.0 + 0.25 * self.size, 0.65 * self.size];
        let inside = |&[x, y]: &Point| {
            [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]].iter().all(|[right, down]| {
                projection.direction([x + right * half[0], y + down * half[1]]).is_some()
            })
        };
        let Some([x, y]) = spots.find(inside).map(|spot| spot.map(f64::round)) else { return };
        let touches = |&(other, its_half): &(Point, f64)| {
            (x - other[0]).abs() < half[0] + its_half + 3.0
                && (y - other[1]).abs() < 2.0 * half[1] + 3.0
        };
        if !self.taken.iter().any(touches) {
            self.taken.push(([x, y], half[0]));
            let straight = half[0] - half[1];
            self.halo.line([x - straight, y], [x + straight, y], 2.0 * half[1]);
            text.centred(&mut self.ink, [x, y]);
        }
    }
}
