//! From the pixels of a picture to directions on the sky, and back.

use super::stencil::Point;
use crate::geometry::frames::{Frame, Rotation};
use crate::geometry::zone::Zone;
use crate::ops::pixel::patch::Patch;
use crate::ops::pixel::projection::mollweide;
use crate::{Error, Result};
use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

/// Latitude and longitude, in radians.
pub(super) type Direction = [f64; 2];

/// The original's ellipse leaves a rim of 2% of the picture.
const RIM: f64 = 1.02;

/// Which part of the sky a picture shows, and how.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum View {
    /// The whole sky in Mollweide's projection. Longitude is 0 in the middle and grows leftwards.
    #[default]
    Mollweide,
    /// The northern and the southern cap side by side, each out to this angle from its pole, in
    /// radians.
    Poles(f64),
    /// One zone. A circle has north up and east to the left. A box is laid out as by the original:
    /// longitude grows to the right and latitude downwards.
    Cut(Zone),
    /// A square in the gnomonic projection, out of a map whose coordinates are in this frame.
    Patch(Patch, Frame),
}

impl View {
    /// The width and height of the map's area, where the user gives none.
    pub(super) fn default_size(self) -> [f64; 2] {
        match self {
            Self::Mollweide | Self::Poles(_) => [800.0, 400.0],
            Self::Cut(Zone::Circle { .. }) | Self::Patch(..) => [400.0; 2],
            Self::Cut(Zone::Box { south, north, width, .. }) => {
                let aspect = (width / (north - south)).clamp(0.25, 16.0);
                let width = (400.0 * aspect).clamp(300.0, 800.0);
                [width, width / aspect]
            }
        }
    }

    /// The original cuts the height of a box, 400 Δlat / Δlon, to a whole number, so that rounding
    /// gives a square either 399 rows or 400. This is whether it gets 400.
    pub(super) fn is_whole_square(self) -> bool {
        let Self::Cut(Zone::Box { south, north, width, .. }) = self else { return false };
        (400.0..400.5).contains(&(400.0 * (north - south) / width))
    }

    /// The parts of a picture of this size.
    pub(super) fn projections(self, [width, height]: [usize; 2]) -> Result<Vec<Projection>> {
        let size @ [width, height] = [width as f64, height as f64];
        match self {
            Self::Mollweide => {
                Ok(vec![Projection::Mollweide { half: size.map(|side| side / 2.0) }])
            }
            Self::Poles(reach) => [(FRAC_PI_2, 0.25), (-FRAC_PI_2, 0.75)]
                .into_iter()
                .map(|(pole, across)| {
                    disc([pole, 0.0], reach, across * width, [width / 2.0, height])
                })
                .collect(),
            Self::Cut(Zone::Circle { latitude, longitude, radius }) => {
                Ok(vec![disc([latitude, longitude], radius.min(PI), width / 2.0, size)?])
            }
            Self::Cut(Zone::Box { south, north, west, width }) if south < north && width > 0.0 => {
                let extent = [north - south, width];
                Ok(vec![Projection::Plate { corner: [south, west], extent, size }])
            }
            Self::Cut(_) => Err(Error::argument("the zone to draw has no area")),
            Self::Patch(patch, map_frame) => {
                let (longitude, latitude) = patch.centre();
                let to_map = Rotation::between(patch.frame(), map_frame);
                let axes =
                    local_axes([latitude, longitude]).map(|axis| to_map.apply_to_vector(axis));
                Ok(vec![Projection::Tangent {
                    axes,
                    side: patch.step() * patch.size() as f64,
                    size,
                }])
            }
        }
    }
}

fn disc(towards: Direction, reach: f64, column: f64, [width, height]: Point) -> Result<Projection> {
    if !(reach > 0.0 && reach <= PI) {
        return Err(Error::argument(format!(
            "the radius to draw is {} degrees, but must be above 0 and at most 180",
            reach.to_degrees() as f32
        )));
    }
    let (centre, radius) = ([column - 0.5, height / 2.0 - 0.5], width.min(height) / 2.0 / RIM);
    Ok(Projection::Disc { axes: local_axes(towards), reach, centre, radius })
}

/// One connected piece of sky in a picture.
pub(super) enum Projection {
    Mollweide {
        half: Point,
    },
    /// Azimuthal and equidistant: the angle `reach` takes `radius` pixels.
    Disc {
        axes: [[f64; 3]; 3],
        reach: f64,
        centre: Point,
        radius: f64,
    },
    Plate {
        corner: Direction,
        extent: Direction,
        size: Point,
    },
    /// Gnomonic: a square with this side, in the plane that touches the unit sphere.
    Tangent {
        axes: [[f64; 3]; 3],
        side: f64,
        size: Point,
    },
}

impl Projection {
    /// What a point of the picture shows, if anything.
    pub fn direction(&self, [x, y]: Point) -> Option<Direction> {
        match *self {
            Self::Mollweide { half } => {
                let (u, v) = (RIM * (x - half[0]) / half[0], RIM * (half[1] - 1.0 - y) / half[1]);
                mollweide(-u, v)
            }
            Self::Disc { axes, reach, centre, radius } => {
                let (north, east) = (centre[1] - y, centre[0] - x);
                let angle = reach * north.hypot(east) / radius;
                (angle <= reach).then(|| travel(&axes, angle, east.atan2(north)))
            }
            // The original leaves the last row empty.
            Self::Plate { corner, extent, size } => {
                let shares = [(y + 1.0) / (size[1] - 1.0), x / size[0]];
                let inside = shares.iter().all(|share| (0.0..=1.0).contains(share));
                inside.then(|| [0, 1].map(|axis| corner[axis] + extent[axis] * shares[axis]))
            }
            Self::Tangent { axes, side, size } => {
                let [east, north] = [0.5 - (x + 0.5) / size[0], 0.5 - (y + 0.5) / size[1]];
                (east.abs().max(north.abs()) <= 0.5)
                    .then(|| travel(&axes, (side * north.hypot(east)).atan(), east.atan2(north)))
            }
        }
    }

    /// Where a direction appears, if it does.
    pub fn place(&self, direction @ [latitude, longitude]: Direction) -> Option<Point> {
        match *self {
            Self::Mollweide { half } => {
                let t = mollweide_angle(latitude);
                let u = (PI - (longitude + PI).rem_euclid(TAU)) / PI * t.cos();
                Some([half[0] * (1.0 + u / RIM), half[1] * (1.0 - t.sin() / RIM) - 1.0])
            }
            Self::Disc { axes, reach, centre, radius } => {
                let [out, north, east] = components(&axes, direction);
                let (angle, bearing) = (north.hypot(east).atan2(out), east.atan2(north));
                let distance = radius * angle / reach;
                (angle <= reach * (1.0 + 1e-9)).then(|| {
                    [centre[0] - distance * bearing.sin(), centre[1] - distance * bearing.cos()]
                })
            }
            Self::Plate { corner, extent, size } => {
                let down = (latitude - corner[0]) / extent[0];
                let across = (longitude - corner[1]).rem_euclid(TAU) / extent[1];
                ((0.0..=1.0).contains(&down) && across <= 1.0)
                    .then(|| [across * size[0], down * (size[1] - 1.0) - 1.0])
            }
            Self::Tangent { axes, side, size } => {
                let [out, north, east] = components(&axes, direction);
                let shares = [east, north].map(|part| 0.5 - part / out / side);
                let inside = out > 0.0 && shares.iter().all(|share| (0.0..=1.0).contains(share));
                inside.then(|| [0, 1].map(|axis| shares[axis] * size[axis] - 0.5))
            }
        }
    }

    /// The direction in the middle, and an angle from it beyond which nothing is shown.
    pub fn field_of_view(&self) -> (Direction, f64) {
        match *self {
            Self::Mollweide { .. } => ([0.0; 2], PI),
            Self::Disc { axes, reach, .. } => (travel(&axes, 0.0, 0.0), reach),
            Self::Plate { corner, extent, .. } => (
                [0, 1].map(|axis| corner[axis] + extent[axis] / 2.0),
                ((extent[0] + extent[1]) / 2.0).min(PI),
            ),
            Self::Tangent { axes, side, .. } => (travel(&axes, 0.0, 0.0), (side / SQRT_2).atan()),
        }
    }

    /// About how large an angle one pixel is.
    pub fn resolution(&self) -> f64 {
        match *self {
            Self::Mollweide { half } => PI / half[0].max(2.0 * half[1]),
            Self::Disc { reach, radius, .. } => reach / radius,
            Self::Plate { extent, size, .. } => (extent[0] / size[1]).max(extent[1] / size[0]),
            Self::Tangent { side, size, .. } => side / size[0].max(size[1]),
        }
    }
}

/// The t of 2t + sin 2t = π sin(latitude).
fn mollweide_angle(latitude: f64) -> f64 {
    // With g = π - 2|t| this is g - sin g = target, which is convex. The start is the root of its
    // cubic term, and keeps Newton's method fast at the poles.
    let target = PI * (1.0 - latitude.sin().abs());
    let mut gap = (6.0 * target).cbrt();
    if gap > 1e-3 {
        for _ in 0..5 {
            gap -= (gap - gap.sin() - target) / (1.0 - gap.cos());
        }
    }
    ((PI - gap) / 2.0).copysign(latitude)
}

/// The unit vectors outwards, northwards and eastwards.
pub(super) fn local_axes([latitude, longitude]: Direction) -> [[f64; 3]; 3] {
    let ((z, radius), (sin, cos)) = (latitude.sin_cos(), longitude.sin_cos());
    [[radius * cos, radius * sin, z], [-z * cos, -z * sin, radius], [-sin, cos, 0.0]]
}

fn components(axes: &[[f64; 3]; 3], direction: Direction) -> [f64; 3] {
    let [vector, ..] = local_axes(direction);
    axes.map(|axis| (0..3).map(|at| axis[at] * vector[at]).sum())
}

/// Where one arrives after `angle` along a great circle. The bearing runs from north through east.
pub(super) fn travel(axes: &[[f64; 3]; 3], angle: f64, bearing: f64) -> Direction {
    let parts = [angle.cos(), angle.sin() * bearing.cos(), angle.sin() * bearing.sin()];
    let [x, y, z] =
        [0, 1, 2].map(|at| (0..3).map(|axis| parts[axis] * axes[axis][at]).sum::<f64>());
    [z.atan2(x.hypot(y)), y.atan2(x)]
}

#[cfg(test)]
mod tests {
    use super::{Frame, Patch, View};
    use crate::plot::stencil::distance;

    #[test]
    fn every_view_places_a_direction_where_it_shows_it() {
        let cut = |zone: &str| View::Cut(zone.parse().unwrap());
        let patch =
            View::Patch(Patch::new(Frame::Equatorial, 1.0, -0.4, 0.7, 9).unwrap(), Frame::Galactic);
        for view in
            [View::Mollweide, View::Poles(1.0), cut("-20,350,35,30"), cut("70,100,40"), patch]
        {
            for projection in view.projections([200, 100]).unwrap() {
                let points = (0..200 * 100).map(|at| [(at % 200) as f64 + 0.3, (at / 200) as f64]);
                let shown: Vec<_> = points
                    .filter_map(|point| Some((point, projection.direction(point)?)))
                    .collect();
                assert!(shown.len() > 7000, "{view:?}");
                for (point, direction) in shown.into_iter().filter(|(point, _)| point[1] < 98.0) {
                    let back = projection.place(direction).unwrap();
                    assert!(distance(point, back) < 1e-6, "{view:?}: {point:?}, {back:?}");
                }
            }
        }
    }
}
