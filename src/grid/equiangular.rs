//! Rings that are evenly spaced in θ from pole to pole, and their quadrature.
//!
//! With s steps between the poles, the Fourier series of sin θ gives the weights
//!
//! ```text
//! w = 2/s (1 - Σ_{0 < 2k <= s} 2 cos 2kθ / (4k² - 1))
//! ```
//!
//! where the term 2k = s and a ring on a pole count half. n rings integrate any polynomial in
//! cos θ of a degree below n.

use super::Ring;
use crate::double_double::DoubleDouble;
use crate::long_fft::Fft;
use crate::{Complex64, Result, memory};
use std::f64::consts::PI;

/// Where evenly spaced rings lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Equiangular {
    /// The first and the last ring are the poles.
    ClenshawCurtis,
    /// They lie half a step from the poles: Fejér's first rule.
    Fejer,
}

impl Equiangular {
    /// The steps from pole to pole on a grid of `nx` rings.
    pub(crate) fn steps(self, nx: usize) -> usize {
        nx - usize::from(self == Self::ClenshawCurtis)
    }

    /// Ring `j` from the south, without weight or pixels.
    pub(super) fn node(self, nx: usize, j: usize) -> Ring {
        let from_equator = j as f64 - (nx - 1) as f64 / 2.0;
        let from_pole = DoubleDouble::from(0.5)
            - DoubleDouble::from(from_equator.abs()) / self.steps(nx) as f64;
        match from_equator {
            0.0 => Ring::at(0.0.into(), 0.0, 0),
            side => Ring::off_pole(from_pole * DoubleDouble::PI, side > 0.0),
        }
    }

    /// The weight of each of `nx` rings.
    #[doc(hidden)]
    pub fn weights(self, nx: usize) -> Result<Vec<f64>> {
        const WHAT: &str = "the weights of the rings";
        let (steps, has_poles) = (self.steps(nx), self == Self::ClenshawCurtis);
        let term = |k: usize| {
            let share = if k == 0 || 2 * k == steps { 1.0 } else { f64::from(2 * k < steps) * 2.0 };
            let phase = if has_poles { 0.0 } else { PI * k as f64 / steps as f64 };
            Complex64::cis(phase) * share / (1.0 - 4.0 * (k * k) as f64)
        };
        let mut sums = memory::collect((0..steps).map(term), WHAT)?;
        let fft = Fft::new(steps, rustfft::FftDirection::Inverse)?;
        fft.run(&mut sums, &mut memory::zeroed(fft.scratch_length(), WHAT)?);
        let weight =
            |j: usize| if has_poles && j == 0 { 1.0 } else { 2.0 } * sums[j].re / steps as f64;
        memory::collect((0..nx).map(|j| weight(j.min(nx - 1 - j))), WHAT)
    }

    /// The rings from the south, without pixels yet.
    pub(super) fn rings(self, nx: usize) -> Result<Vec<Ring>> {
        let weights = self.weights(nx)?;
        let ring = |j: usize| Ring { weight: weights[j], ..self.node(nx, j) };
        memory::collect((0..nx).map(ring), "the rings")
    }
}
