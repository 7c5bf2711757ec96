//! Lines and circles over a map.

use super::palette::Colour;
use super::picture::Picture;
use super::projection::{Direction, Projection, local_axes, travel};
use super::stencil::{Point, Stencil, distance};
use crate::geometry::angle::checked_latitude;
use crate::{Error, Result};
use std::f64::consts::{PI, TAU};

/// The length, in pixels, of the straight pieces that make a curve.
const PIECE: f64 = 3.0;
const MOST_PIECES: f64 = 1e6;

/// A figure to draw over a map. Directions are `[latitude, longitude]` in the map's coordinates,
/// and all angles are in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    shape: Shape,
    colour: Colour,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Line { from: Direction, change: Direction },
    Circle { centre: Direction, radius: f64 },
}

impl Mark {
    /// A line along which latitude and longitude change evenly, as on the sides of a box. It takes
    /// the shorter way round, but longitudes a whole turn apart give a whole turn.
    pub fn line(from: [f64; 2], to: [f64; 2], colour: Colour) -> Result<Self> {
        let (from, to) = (checked(from)?, checked(to)?);
        let apart = to[1] - from[1];
        let whole = (apart.abs() - TAU).abs() < 1e-9;
        let turn = if whole || apart.abs() <= PI + 1e-9 {
            apart
        } else {
            (apart + PI).rem_euclid(TAU) - PI
        };
        Ok(Self { shape: Shape::Line { from, change: [to[0] - from[0], turn] }, colour })
    }

    /// A circle on the sky. One too small to see is drawn a few pixels wide.
    pub fn circle(centre: [f64; 2], radius: f64, colour: Colour) -> Result<Self> {
        if !(0.0..=PI).contains(&radius) {
            let degrees = radius.to_degrees() as f32;
            let message = format!("the radius is {degrees} degrees, but must be from 0 to 180");
            return Err(Error::argument(message));
        }
        Ok(Self { shape: Shape::Circle { centre: checked(centre)?, radius }, colour })
    }

    fn draw(&self, stencil: &mut Stencil, projection: &Projection, magnification: f64) {
        let (thickness, least_radius) = (1.0 + 0.4 * magnification, 3.5 * magnification.sqrt());
        let points = match self.shape {
            Shape::Line { from, change } => {
                let path = |share: f64| [0, 1].map(|axis| from[axis] + share * change[axis]);
                follow(projection, change[0].hypot(change[1]), path)
            }
            Shape::Circle { centre, radius } if radius < least_radius * projection.resolution() => {
                if let Some(point) = projection.place(centre) {
                    stencil.ring(point, least_radius, thickness);
                }
                return;
            }
            Shape::Circle { centre, radius } => {
                let axes = local_axes(centre);
                follow(projection, 2.0 * TAU * radius.sin(), |share| {
                    travel(&axes, radius, TAU * share)
                })
            }
        };
        stroke(stencil, &points, thickness);
    }
}

fn checked([latitude, longitude]: Direction) -> Result<Direction> {
    if !longitude.is_finite() {
        return Err(Error::argument(format!("the longitude is {longitude}")));
    }
    Ok([checked_latitude(latitude)?, longitude])
}

/// Draws the graticule and the marks that the options hold.
pub(super) fn draw_marks(
    picture: &mut Picture,
    projection: &Projection,
    marks: &[Mark],
) -> Result<()> {
    let mut stencil = Stencil::over(picture)?;
    for alike in marks.chunk_by(|a, b| a.colour == b.colour) {
        alike.iter().for_each(|mark| mark.draw(&mut stencil, projection, picture.magnification()));
        stencil.paint(picture, alike[0].colour);
    }
    Ok(())
}

/// Points along `path(0..=1)`, which is at most `length` radians long. `None` marks a gap.
pub(super) fn follow(
    projection: &Projection,
    length: f64,
    path: impl Fn(f64) -> Direction,
) -> Vec<Option<Point>> {
    let pieces = (length / projection.resolution() / PIECE).ceil().clamp(1.0, MOST_PIECES);
    let mut points: Vec<Option<Point>> = Vec::new();
    for piece in 0..=pieces as usize {
        let share = piece as f64 / pieces;
        let point = projection.place(path(share));
        match (points.last().copied().flatten(), point) {
            (None, None) => continue,
            (Some(before), Some(point)) if distance(before, point) > 3.0 * PIECE => {
                // A stretched piece halves with its angle. A leap across the map's edge does not.
                let middle = projection.place(path(share - 0.5 / pieces));
                let longer_half = |middle| distance(before, middle).max(distance(middle, point));
                points.push(
                    middle.filter(|&middle| longer_half(middle) < 0.8 * distance(before, point)),
                );
            }
            _ => {}
        }
        points.push(point);
    }
    points
}

pub(super) fn stroke(stencil: &mut Stencil, points: &[Option<Point>], thickness: f64) {
    for pair in points.windows(2) {
        if let [Some(from), Some(to)] = *pair {
            stencil.line(from, to, thickness);
        }
    }
}
