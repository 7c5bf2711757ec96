//! The directions of a call, and its values there, in either precision.

use crate::Real;
use crate::transform::arrays::{Input, Output, in_its_precision};
use std::f64::consts::PI;

/// Longitudes up to this size are used as they are.
pub(super) const LARGEST_LONGITUDE: f64 = 64.0;

/// Directions that have been checked.
#[derive(Clone, Copy)]
pub(super) struct Directions<'a> {
    pub theta: Input<'a>,
    pub phi: Input<'a>,
    /// tan χ for each direction, if Q + iU is to be multiplied by exp(2iχ).
    pub turns: Option<&'a [f64]>,
}

impl<'a> Directions<'a> {
    pub fn new<R: Real>([theta, phi]: [&'a [R]; 2]) -> Self {
        Self { theta: Input::new::<R>(theta), phi: Input::new::<R>(phi), turns: None }
    }

    pub fn count(&self) -> usize {
        in_its_precision!(Input, self.theta, |theta| theta.len())
    }

    /// θ from 0 to π, and φ within ±[`LARGEST_LONGITUDE`].
    #[inline(always)]
    pub fn get(&self, index: usize) -> (f64, f64) {
        let (theta, phi) = (read(self.theta, index), read(self.phi, index));
        let phi = if phi.abs() <= LARGEST_LONGITUDE { phi } else { reduced(phi) };
        (if theta < PI { theta } else { PI }, phi)
    }

    /// Writes the values of one direction, of which Q and U are the last two.
    ///
    /// # Safety
    /// No other thread may use this index of `outputs`.
    #[inline(always)]
    pub unsafe fn write(&self, index: usize, values: &mut [f64], outputs: &[Output]) {
        if let (Some(turns), [.., q, u]) = (self.turns, &mut *values) {
            let tangent = turns[index];
            let scale = 2.0 / (1.0 + tangent * tangent);
            let (cosine, sine) = (scale - 1.0, scale * tangent);
            (*q, *u) = (*q * cosine - *u * sine, *q * sine + *u * cosine);
        }
        for (output, &value) in outputs.iter().zip(&*values) {
            in_its_precision!(Output, output, |output| {
                // SAFETY: the caller holds this index alone.
                let place = unsafe { output.part(index..index + 1) };
                place[0] = Real::from_f64(value);
            });
        }
    }
}

#[inline(always)]
pub(super) fn read(values: Input, index: usize) -> f64 {
    match values {
        Input::Single(values) => values[index].into(),
        Input::Double(values) => values[index],
    }
}

/// The remainder by a rounded 2π would be wrong by the number of turns times its error.
#[cold]
fn reduced(phi: f64) -> f64 {
    phi.sin().atan2(phi.cos())
}
