//! Point sources and ellipses, added to a map.

use crate::geometry::angle::checked_colatitude;
use crate::geometry::cap::disc;
use crate::geometry::frames::Rotation;
use crate::geometry::pixels::{Edges, check_length, locate};
use crate::sky::is_missing;
use crate::{Error, Grid, Real, Result};
use std::f64::consts::{LN_2, PI, TAU};

/// A Gaussian is drawn out to this many half widths, where it has fallen to 2⁻²⁵: below a float32's
/// rounding of its peak.
const GAUSSIAN_REACH: f64 = 5.0;

/// How the brightness of an ellipse is spread.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Profile {
    /// The amplitude inside, and nothing outside.
    #[default]
    Flat,
    /// A Gaussian with the amplitude at its peak. The axes are its full widths at half maximum.
    Gaussian,
}

/// The extent of a source, in radians. The default is a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ellipse {
    /// The full length of the minor axis.
    pub minor: f64,
    /// The full length of the major axis.
    pub major: f64,
    /// The position angle of the major axis, from north through east.
    pub angle: f64,
    /// Flat or Gaussian.
    pub profile: Profile,
}

/// Something bright at one place on the sky.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    /// The colatitude in radians.
    pub theta: f64,
    /// The longitude in radians.
    pub phi: f64,
    /// What it adds to the pixel that holds it, in the map's unit.
    pub amplitude: f64,
    /// Its extent.
    pub ellipse: Ellipse,
}

impl Source {
    /// A source without extent.
    pub fn point(theta: f64, phi: f64, amplitude: f64) -> Self {
        Self { theta, phi, amplitude, ellipse: Ellipse::default() }
    }

    /// The same source after a rotation, such as a change of frame.
    #[must_use]
    pub fn rotated(&self, rotation: &Rotation) -> Self {
        let (theta, phi) = rotation.apply(self.theta, self.phi);
        // Position angles run against the polarization angles of the COSMO convention.
        let angle = self.ellipse.angle - rotation.polarization_turn(self.theta, self.phi);
        Self { theta, phi, ellipse: Ellipse { angle, ..self.ellipse }, ..*self }
    }

    /// Refuses a source that is nowhere, or has an impossible size.
    pub fn check(&self) -> Result<()> {
        checked_colatitude(self.theta, self.phi)?;
        let Ellipse { minor, major, angle, .. } = self.ellipse;
        for (name, value) in [("amplitude", self.amplitude), ("position angle", angle)] {
            if !value.is_finite() {
                return Err(Error::argument(format!("the {name} is {value}")));
            }
        }
        for (name, axis) in [("minor", minor), ("major", major)] {
            if !(0.0..=TAU).contains(&axis) {
                let message = format!(
                    "the axes of an ellipse must be from 0 to 360 degrees, and the {name} axis is not"
                );
                return Err(Error::argument(message));
            }
        }
        Ok(())
    }

    /// Adds the source to a map, at the centres of its pixels. A point, and an ellipse that holds
    /// no centre, add their amplitude to the pixel that holds them. Missing pixels stay missing.
    pub fn add_to<R: Real>(&self, grid: &Grid, values: &mut [R]) -> Result<()> {
        check_length(grid, values, "the map")?;
        self.check()?;
        if !R::from_f64(self.amplitude).into().is_finite() {
            return Err(Error::argument(format!(
                "the amplitude {:e} overflows float32",
                self.amplitude
            )));
        }
        let mut add = |(ring, k), share: f64| {
            let value = &mut values[grid.index(ring, k)];
            if !is_missing((*value).into()) {
                *value = R::from_f64((*value).into() + share * self.amplitude);
            }
        };
        let Ellipse { minor, major, profile, .. } = self.ellipse;
        let theta = self.theta.clamp(0.0, PI);
        let reach = if profile == Profile::Gaussian { GAUSSIAN_REACH } else { 1.0 };
        let radius = reach * major.max(minor) / 2.0;
        let holds_a_centre =
            minor.min(major) > 0.0 && self.within(grid, radius).any(|(_, squared)| squared <= 1.0);
        if !holds_a_centre {
            add(locate(grid, theta, self.phi), Edges::of(grid).contains(theta).into());
            return Ok(());
        }
        for (place, squared) in self.within(grid, radius).filter(|&(_, s)| s <= reach * reach) {
            add(place, if profile == Profile::Gaussian { (-LN_2 * squared).exp() } else { 1.0 });
        }
        Ok(())
    }

    /// The pixels within `radius`, with their squared distance in units of the ellipse's half axes.
    fn within(&self, grid: &Grid, radius: f64) -> impl Iterator<Item = ((usize, usize), f64)> {
        let Ellipse { minor, major, angle, .. } = self.ellipse;
        let (sin_theta, cos_theta) = self.theta.sin_cos();
        disc(grid, self.theta, self.phi, radius).map(move |(j, k)| {
            let ring = &grid.rings()[j];
            let (sin_apart, cos_apart) = (ring.phi(k) - self.phi).sin_cos();
            let east = ring.sin_theta * sin_apart;
            let north = sin_theta * ring.cos_theta - cos_theta * ring.sin_theta * cos_apart;
            let up = cos_theta * ring.cos_theta + sin_theta * ring.sin_theta * cos_apart;
            let distance = east.hypot(north).atan2(up);
            let (across, along) = (east.atan2(north) - angle).sin_cos();
            ((j, k), (2.0 * distance * (along / major).hypot(across / minor)).powi(2))
        })
    }
}
