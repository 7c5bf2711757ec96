//! Maps as flat arrays, for any plotting program.

use super::sample::Sampler;
use crate::geometry::angle::checked_latitude;
use crate::geometry::frames::Rotation;
use crate::sky::is_missing;
use crate::threads::Threads;
use crate::{Error, Fields, Real, Result, memory};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// How the sphere is laid flat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Projection {
    /// The whole sky in an ellipse 2π wide, with equal areas.
    Mollweide,
    /// The plane that touches the centre, on which great circles are straight.
    Gnomonic,
    /// A hemisphere as it looks from afar, in a circle of radius 1.
    Orthographic,
    /// Longitude and latitude themselves.
    Cartesian,
}

impl Projection {
    /// The latitude and longitude of a point, if it shows any, with (0, 0) in the centre.
    fn direction(self, east: f64, north: f64) -> Option<[f64; 2]> {
        let of_vector = |out: f64| [north.atan2(out.hypot(east)), east.atan2(out)];
        match self {
            Self::Mollweide => mollweide(east / PI, north / FRAC_PI_2),
            Self::Gnomonic => Some(of_vector(1.0)),
            Self::Orthographic => Some(1.0 - east * east - north * north)
                .filter(|&rest| rest >= 0.0)
                .map(|rest| of_vector(rest.sqrt())),
            Self::Cartesian => {
                (east.abs() <= PI && north.abs() <= FRAC_PI_2).then_some([north, east])
            }
        }
    }

    fn whole(self) -> Option<[f64; 2]> {
        match self {
            Self::Gnomonic => None,
            Self::Orthographic => Some([2.0; 2]),
            _ => Some([TAU, PI]),
        }
    }
}

/// The latitude and longitude of a point of Mollweide's ellipse, in units of its half axes.
pub(crate) fn mollweide(east: f64, north: f64) -> Option<[f64; 2]> {
    (east * east + north * north <= 1.0).then(|| {
        let t = north.asin();
        let height = (2.0 * t + (2.0 * t).sin()) / PI;
        [height.clamp(-1.0, 1.0).asin(), PI * east / t.cos()]
    })
}

/// An image of the sky as seen from inside, with square pixels: north is up and east is left. It is
/// stored row after row from the bottom.
#[derive(Clone, Copy, Debug)]
pub struct FlatView {
    projection: Projection,
    to_map: Rotation,
    size: [usize; 2],
    step: f64,
}

impl FlatView {
    /// `size` is columns and rows, about the direction `[longitude, latitude]`. `side` is the width
    /// in the projection's plane, in radians; without it the whole projection fits in.
    pub fn new(
        projection: Projection,
        [longitude, latitude]: [f64; 2],
        side: Option<f64>,
        size: [usize; 2],
    ) -> Result<Self> {
        let [columns, rows] = size.map(|count| count as f64);
        let step = match (side, projection.whole()) {
            _ if size.contains(&0) => {
                return Err(Error::argument(format!(
                    "ncolumn x nrow is {columns} x {rows}, which is no image"
                )));
            }
            (Some(side), _) if side > 0.0 && side <= TAU => side / columns,
            (Some(side), _) => {
                return Err(Error::argument(format!(
                    "the side is {side}, but must be above 0 and at most 2 pi radians"
                )));
            }
            (None, Some([width, height])) => (width / columns).max(height / rows),
            (None, None) => {
                return Err(Error::argument(
                    "the gnomonic projection has no edge, so it needs a side",
                ));
            }
        };
        crate::limits::check_finite("the longitude", longitude)?;
        let to_map = Rotation::from_euler(0.0, -checked_latitude(latitude)?, longitude)?;
        Ok(Self { projection, to_map, size, step })
    }

    /// Fills `[theta, phi]` with the direction of each pixel's centre, or with NaN outside the sky.
    /// `image` gets the values of a lone map there, and NaN where those are missing.
    pub fn project<R: Real>(
        &self,
        map: &Sampler<R>,
        image: &mut [R],
        [theta, phi]: [&mut [R]; 2],
        threads: &Threads,
    ) -> Result<()> {
        let ([columns, rows], nothing) = (self.size, R::from_f64(f64::NAN));
        if [image.len(), theta.len(), phi.len()] != [columns.saturating_mul(rows); 3] {
            return Err(Error::argument(format!("each array needs {columns} x {rows} values")));
        }
        let offset = |at: usize, count: usize| (at as f64 + 0.5 - count as f64 / 2.0) * self.step;
        let mut is_outside: Vec<bool> = memory::zeroed(image.len(), "an image")?;
        let lines = theta
            .chunks_mut(columns)
            .zip(phi.chunks_mut(columns))
            .zip(is_outside.chunks_mut(columns));
        threads.for_each(lines.enumerate(), |(row, ((theta, phi), is_outside))| {
            for column in 0..columns {
                let shown = self.projection.direction(-offset(column, columns), offset(row, rows));
                let [latitude, longitude] = shown.unwrap_or_default();
                let direction = self.to_map.apply(FRAC_PI_2 - latitude, longitude);
                (theta[column], phi[column], is_outside[column]) =
                    (R::from_f64(direction.0), R::from_f64(direction.1), shown.is_none());
            }
            Ok(())
        })?;
        map.at_each([theta, phi], Fields::temperature(image), threads)?;
        for (at, is_outside) in is_outside.into_iter().enumerate() {
            if is_outside {
                (theta[at], phi[at]) = (nothing, nothing);
            }
            if is_outside || is_missing(image[at].into()) {
                image[at] = nothing;
            }
        }
        Ok(())
    }
}
