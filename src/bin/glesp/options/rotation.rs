//! The flags of a rotation by Euler angles.

use crate::cli::CommandLine;
use glesp::Result;
use glesp::geometry::angle::AngleUnit;
use glesp::geometry::frames::Rotation;

/// The rotation by the flags for psi, theta and phi, if any of them is given.
pub fn euler(line: &CommandLine, flags: [&str; 3]) -> Result<Option<Rotation>> {
    let [psi, theta, phi] =
        flags.map(|flag| line.angle(flag, AngleUnit::Radians).map(|angle| angle.unwrap_or(0.0)));
    line.has_any(&flags).then(|| Rotation::from_euler(psi?, theta?, phi?)).transpose()
}
