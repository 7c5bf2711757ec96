//! Rotations of the sphere, and the astronomical coordinate frames.

use crate::{Error, Result};
use std::f64::consts::{PI, TAU};
use std::fmt;
use std::str::FromStr;

/// Right ascension and declination of the north Galactic pole, and Galactic longitude of the north
/// celestial pole, in degrees: the J2000 values of the Hipparcos catalogue.
const GALACTIC_POLE_RIGHT_ASCENSION: f64 = 192.85948;
const GALACTIC_POLE_DECLINATION: f64 = 27.12825;
const CELESTIAL_POLE_LONGITUDE: f64 = 122.93192;
/// The mean obliquity of the ecliptic at J2000 (IAU 1976), in degrees.
const OBLIQUITY: f64 = 84381.448 / 3600.0;

pub(super) type Vector = [f64; 3];

/// An astronomical coordinate frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Frame {
    /// Galactic longitude and latitude.
    Galactic,
    /// Right ascension and declination, J2000.
    Equatorial,
    /// Ecliptic longitude and latitude, J2000.
    Ecliptic,
}

impl Frame {
    /// The letter that HEALPix's `COORDSYS` keyword has for this frame: G, C or E.
    pub fn letter(self) -> char {
        match self {
            Self::Galactic => 'G',
            Self::Equatorial => 'C',
            Self::Ecliptic => 'E',
        }
    }

    fn to_equatorial(self) -> Rotation {
        match self {
            Self::Galactic => Rotation::about_z(PI - CELESTIAL_POLE_LONGITUDE.to_radians())
                .then(&Rotation::about_y((90.0 - GALACTIC_POLE_DECLINATION).to_radians()))
                .then(&Rotation::about_z(GALACTIC_POLE_RIGHT_ASCENSION.to_radians())),
            Self::Equatorial => Rotation::IDENTITY,
            Self::Ecliptic => Rotation::about_x(OBLIQUITY.to_radians()),
        }
    }
}

/// Reads a frame's name or HEALPix's letter for it, in either case. E is the ecliptic.
impl FromStr for Frame {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "g" | "galactic" => Ok(Self::Galactic),
            "c" | "q" | "equatorial" | "celestial" => Ok(Self::Equatorial),
            "e" | "ecliptic" => Ok(Self::Ecliptic),
            _ => Err(Error::argument(format!(
                "'{text}' is not a frame: use G (galactic), C (equatorial) or E (ecliptic)"
            ))),
        }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Galactic => "galactic",
            Self::Equatorial => "equatorial",
            Self::Ecliptic => "ecliptic",
        })
    }
}

/// An active rotation R: what lay in the direction n lies in the direction R n afterwards.
///
/// Directions are colatitude θ and longitude φ. All angles are in radians.
///
/// ```
/// use glesp::geometry::frames::{Frame, Rotation};
///
/// let (theta, phi) = Rotation::between(Frame::Galactic, Frame::Equatorial).apply(0.0, 0.0);
/// assert!((phi.to_degrees() - 192.859).abs() < 1e-3);
/// assert!((90.0 - theta.to_degrees() - 27.128).abs() < 1e-3);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rotation {
    rows: [Vector; 3],
}

impl Rotation {
    /// Leaves everything in place.
    pub const IDENTITY: Self = Self { rows: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] };

    /// By `psi` about z, then `theta` about y, then `phi` about z. The axes stay fixed and the sky
    /// turns anticlockwise, as in HEALPix's `rotate_alm`.
    pub fn from_euler(psi: f64, theta: f64, phi: f64) -> Result<Self> {
        for (name, angle) in [("psi", psi), ("theta", theta), ("phi", phi)] {
            if !angle.is_finite() {
                return Err(Error::argument(format!("the Euler angle {name} is {angle}")));
            }
        }
        Ok(Self::about_z(psi).then(&Self::about_y(theta)).then(&Self::about_z(phi)))
    }

    /// Takes a direction's coordinates in the frame `from` to its coordinates in the frame `to`.
    pub fn between(from: Frame, to: Frame) -> Self {
        if from == to {
            return Self::IDENTITY;
        }
        from.to_equatorial().then(&to.to_equatorial().inverse())
    }

    /// `[psi, theta, phi]` for [`from_euler`](Self::from_euler), with `theta` from 0 to π.
    pub fn euler(&self) -> [f64; 3] {
        let [x, y, z] = self.rows;
        let (theta, phi) = direction_of([x[2], y[2], z[2]]);
        // Near theta = 0 or π, phi is mostly rounding. Taking psi from what is left cancels that.
        let [sin_psi, cos_psi, _] = self.then(&Self::about_z(-phi)).rows[1];
        [sin_psi.atan2(cos_psi), theta, phi]
    }

    /// The matrix, row by row, that multiplies a column (x, y, z).
    pub fn matrix(&self) -> [[f64; 3]; 3] {
        self.rows
    }

    /// The rotation that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        Self { rows: [0, 1, 2].map(|column| self.rows.map(|row| row[column])) }
    }

    /// This rotation, followed by `next`.
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        let transposed = self.inverse();
        Self { rows: next.rows.map(|row| transposed.apply_to_vector(row)) }
    }

    /// Where the vector (x, y, z) goes.
    pub fn apply_to_vector(&self, vector: [f64; 3]) -> [f64; 3] {
        self.rows.map(|row| dot(row, vector))
    }

    /// Where the direction (θ, φ) goes, with φ from 0 up to 2π.
    pub fn apply(&self, theta: f64, phi: f64) -> (f64, f64) {
        let [outward, ..] = local_axes(theta, phi);
        direction_of(self.apply_to_vector(outward))
    }

    /// The angle γ that the rotation adds to the polarization angle of what lay at (θ, φ).
    ///
    /// In the COSMO convention, Q + iU at [`apply`](Self::apply)`(theta, phi)` afterwards is
    /// exp(2iγ) times Q + iU at (θ, φ) before. In the IAU convention γ has the other sign.
    pub fn polarization_turn(&self, theta: f64, phi: f64) -> f64 {
        let [outward, south, _] = local_axes(theta, phi).map(|axis| self.apply_to_vector(axis));
        let (new_theta, new_phi) = direction_of(outward);
        let [_, new_south, new_east] = local_axes(new_theta, new_phi);
        dot(south, new_east).atan2(dot(south, new_south))
    }

    fn about_x(angle: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self { rows: [[1.0, 0.0, 0.0], [0.0, cos, -sin], [0.0, sin, cos]] }
    }

    fn about_y(angle: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self { rows: [[cos, 0.0, sin], [0.0, 1.0, 0.0], [-sin, 0.0, cos]] }
    }

    fn about_z(angle: f64) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self { rows: [[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]] }
    }
}

pub(super) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The unit vectors along r, θ and φ.
pub(super) fn local_axes(theta: f64, phi: f64) -> [Vector; 3] {
    let ((sin_theta, cos_theta), (sin_phi, cos_phi)) = (theta.sin_cos(), phi.sin_cos());
    [
        [sin_theta * cos_phi, sin_theta * sin_phi, cos_theta],
        [cos_theta * cos_phi, cos_theta * sin_phi, -sin_theta],
        [-sin_phi, cos_phi, 0.0],
    ]
}

pub(super) fn direction_of([x, y, z]: Vector) -> (f64, f64) {
    // Adding zero clears a negative zero, which would put a pole at the longitude π.
    let phi = (y + 0.0).atan2(x + 0.0).rem_euclid(TAU);
    (x.hypot(y).atan2(z), if phi == TAU { 0.0 } else { phi })
}
