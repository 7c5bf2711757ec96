//! Reflections and rotations of maps, by sampling. Q and U turn as the tensor that they are.
//!
//! With interpolation, pixels that land on pixels keep their values exactly, and the others smooth
//! the map a little. Exact sampling and the rotation of coefficients do not smooth it.

use super::sample::{Sampler, new_maps};
use crate::geometry::angle::ROUNDING;
use crate::geometry::frames::Rotation;
use crate::ops::harmonic::conventions::flip_u;
use crate::ops::points::Origin;
use crate::threads::Threads;
use crate::{Fields, Map, Real, Result};
use std::f64::consts::PI;

/// A way to move the sky.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Motion {
    /// East for west: φ to -φ. U changes sign.
    MirrorEastWest,
    /// North for south: θ to π - θ. U changes sign.
    MirrorNorthSouth,
    /// Through the centre: each direction to its opposite. U changes sign.
    MirrorInCentre,
    /// Through the polar axis: φ to φ + π.
    MirrorInAxis,
    /// Any rotation.
    Rotate(Rotation),
}

impl Motion {
    /// The factor, 1 or -1, that U gets if Q and U each move alone. `None` if they mix.
    pub fn factor_of_u(&self) -> Option<f64> {
        match self {
            Self::MirrorEastWest | Self::MirrorNorthSouth | Self::MirrorInCentre => Some(-1.0),
            Self::MirrorInAxis => Some(1.0),
            Self::Rotate(rotation) => {
                let [x, y, _] = rotation.apply_to_vector([0.0, 0.0, 1.0]);
                (x.hypot(y) <= ROUNDING).then_some(1.0)
            }
        }
    }

    /// The moved maps, on the sampler's grid.
    pub fn apply<R: Real>(&self, maps: &Sampler<R>, threads: &Threads) -> Result<Fields<Map<R>>> {
        new_maps(maps.grid(), maps.shape(), |out| self.apply_into(maps, out, threads))
    }

    /// Fills the caller's maps, which are on the sampler's grid.
    pub fn apply_into<R: Real>(
        &self,
        maps: &Sampler<R>,
        mut out: Fields<&mut [R]>,
        threads: &Threads,
    ) -> Result<()> {
        let at = |theta, phi| Origin { theta, phi, turn: 0.0 };
        let filled = out.as_mut().map(|map| &mut **map);
        maps.fill(maps.grid(), filled, threads, |theta, phi| match self {
            Self::MirrorEastWest => at(theta, -phi),
            Self::MirrorNorthSouth => at(PI - theta, phi),
            Self::MirrorInCentre => at(PI - theta, phi + PI),
            Self::MirrorInAxis => at(theta, phi + PI),
            Self::Rotate(rotation) => origin(&rotation.inverse(), theta, phi, 0.0),
        })?;
        if let Some([_, u]) = out.pol.filter(|_| self.factor_of_u() == Some(-1.0)) {
            flip_u(u);
        }
        Ok(())
    }
}

/// Where `to_map` takes (θ, φ), with Q and U brought back to the axes at (θ, φ) and `turn` added to
/// their angle.
pub(crate) fn origin(to_map: &Rotation, theta: f64, phi: f64, turn: f64) -> Origin {
    let turn = turn - to_map.polarization_turn(theta, phi);
    let (theta, phi) = to_map.apply(theta, phi);
    Origin { theta, phi, turn }
}
