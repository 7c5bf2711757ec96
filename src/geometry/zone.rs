//! Boxes and circles on the sky, to keep or to remove.

use super::angle::{AngleUnit, ROUNDING, checked_latitude, parse_angle};
use super::cap::disc;
use super::pixels::{check_length, places_around, places_between, ring_borders, turns};
use crate::{Error, Grid, Real, Result, memory, notes};
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::str::FromStr;

/// A part of the sky, in a map's own coordinates. All angles are in radians.
///
/// As text it is a box `lat1,lon1,lat2,lon2` or a circle `lat,lon,radius`; bare numbers are degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Zone {
    /// Between two latitudes, and from one longitude eastwards.
    #[non_exhaustive]
    Box {
        /// The lower latitude.
        south: f64,
        /// The upper latitude.
        north: f64,
        /// The longitude at which the box starts.
        west: f64,
        /// Its extent in longitude, from 0 to 2π.
        width: f64,
    },
    /// Within a distance of one direction.
    #[non_exhaustive]
    Circle {
        /// The latitude of the centre.
        latitude: f64,
        /// The longitude of the centre.
        longitude: f64,
        /// The distance.
        radius: f64,
    },
}

/// Which pixels on the edge of a box belong to it. A circle always goes by their centres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edges {
    /// Those whose centres lie inside it or on its edge.
    #[default]
    Centres,
    /// Those that the original's `f2fig -keep` takes: the rings whose northern border lies in the
    /// box, and in them the pixels from the last centre at or before each of its two longitudes.
    Original,
}

impl Zone {
    /// The box between two latitudes, in either order, and from `lon1` eastwards to `lon2`.
    pub fn new_box(lat1: f64, lon1: f64, lat2: f64, lon2: f64) -> Result<Self> {
        let latitude = |name, value| checked_latitude(value).map_err(|error| error.about(name));
        let longitude = |name, value| finite("longitude", value).map_err(|error| error.about(name));
        let (lat1, lat2) = (latitude("lat1", lat1)?, latitude("lat2", lat2)?);
        let span = longitude("lon2", lon2)? - longitude("lon1", lon1)?;
        let width = if span.abs() >= TAU - ROUNDING { TAU } else { span.rem_euclid(TAU) };
        Ok(Self::Box { south: lat1.min(lat2), north: lat1.max(lat2), west: lon1, width })
    }

    /// The circle about a direction.
    pub fn new_circle(latitude: f64, longitude: f64, radius: f64) -> Result<Self> {
        if finite("radius", radius)? < 0.0 {
            return Err(Error::argument("the radius is negative"));
        }
        let (latitude, longitude) = (checked_latitude(latitude)?, finite("longitude", longitude)?);
        Ok(Self::Circle { latitude, longitude, radius })
    }

    /// Puts `fill` in the pixels of the zone, and counts them.
    pub fn remove<R: Real>(
        &self,
        grid: &Grid,
        values: &mut [R],
        fill: f64,
        edges: Edges,
    ) -> Result<usize> {
        check_length(grid, values, "the map")?;
        Ok(self.for_each_pixel(grid, edges, |pixel| values[pixel] = R::from_f64(fill)))
    }

    /// Puts `fill` in all other pixels, and counts those of the zone.
    pub fn keep<R: Real>(
        &self,
        grid: &Grid,
        values: &mut [R],
        fill: f64,
        edges: Edges,
    ) -> Result<usize> {
        check_length(grid, values, "the map")?;
        let mut inside: Vec<u64> = memory::zeroed(values.len().div_ceil(64), "a zone")?;
        let count =
            self.for_each_pixel(grid, edges, |pixel| inside[pixel / 64] |= 1 << (pixel % 64));
        for (pixel, value) in values.iter_mut().enumerate() {
            if inside[pixel / 64] >> (pixel % 64) & 1 == 0 {
                *value = R::from_f64(fill);
            }
        }
        Ok(count)
    }

    /// Visits each pixel of the zone once, by its place in a map, and counts them.
    pub fn for_each_pixel(&self, grid: &Grid, edges: Edges, mut visit: impl FnMut(usize)) -> usize {
        let mut count = 0;
        let mut take = |ring, k| {
            visit(grid.index(ring, k));
            count += 1;
        };
        match *self {
            Self::Circle { latitude, longitude, radius } => {
                disc(grid, FRAC_PI_2 - latitude, longitude, radius).for_each(|(j, k)| take(j, k));
            }
            Self::Box { south, north, west, width } => {
                for (j, ring) in grid.rings().iter().enumerate().filter(|(_, r)| r.count > 0) {
                    if edges == Edges::Centres {
                        let latitude = FRAC_PI_2 - ring.theta();
                        if (south - ROUNDING..=north + ROUNDING).contains(&latitude) {
                            places_between(ring, west, width).for_each(|k| take(j, k));
                        }
                        continue;
                    }
                    let (_, border) = ring_borders(grid, j);
                    if south.sin() < border && border <= north.sin() {
                        let start = turns(west + ROUNDING - ring.first_phi);
                        let [first, last] =
                            [start, start + width / TAU].map(|at| (at * ring.count as f64).floor());
                        places_around(ring.count, first, last).for_each(|k| take(j, k));
                    }
                }
            }
        }
        count
    }
}

impl FromStr for Zone {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        const FORMS: &str = "a box is lat1,lon1,lat2,lon2 and a circle is lat,lon,radius";
        let angles = text.splitn(5, ',').map(|part| parse_angle(part, AngleUnit::Degrees));
        let zone = match text.matches(',').count() + 1 {
            3 | 4 => angles
                .collect::<Result<Vec<f64>>>()
                .inspect(|a| note_doubts(text, a))
                .and_then(|a| match a.get(3) {
                    Some(&lon2) => Self::new_box(a[0], a[1], a[2], lon2),
                    None => Self::new_circle(a[0], a[1], a[2]),
                }),
            parts => {
                Err(Error::argument(format!("3 or 4 angles are needed, not {parts}: {FORMS}")))
            }
        };
        zone.map_err(|error| error.about(format_args!("zone '{text}'")))
    }
}

/// Notes angles that were probably meant in a smaller unit than degrees.
fn note_doubts(text: &str, angles: &[f64]) {
    // A box may end beyond 360° to cross the prime meridian.
    let doubt = match *angles {
        [_, _, radius] if radius > PI + ROUNDING => {
            "a radius above 180 degrees takes the whole sky"
        }
        [_, west, _, east] if (east - west).abs() > TAU + ROUNDING => {
            "the box is more than a turn wide"
        }
        [_, longitude, ..] if longitude.abs() > TAU + ROUNDING => {
            "the longitude is more than a turn"
        }
        _ => return,
    };
    notes::record(format_args!(
        "zone '{text}': {doubt}; bare numbers are degrees, and 30m is arcminutes"
    ));
}

fn finite(name: &str, angle: f64) -> Result<f64> {
    if angle.is_finite() {
        Ok(angle)
    } else {
        Err(Error::argument(format!("the {name} is {angle}")))
    }
}
