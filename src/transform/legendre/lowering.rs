//! Fields of a low spin s as scalar sums to lmax + s, divided by sin^s θ.
//!
//! The Clebsch-Gordan series of sin θ times a function W± of spin t has three of spin t - 1:
//!
//! ```text
//! sin θ W±_l = -ε_{l+1} √((l-t+1)(l-t+2)) / (l+1) W±_{l+1}  ±  m √((l-t+1)(l+t)) / l(l+1) W±_l
//!              + ε_l √((l+t-1)(l+t)) / l W±_{l-1}
//! ```
//!
//! So s sweeps over the coefficients take the place of 7 of the 12 FMA on every ring. Spin 2 has
//! its two sweeps in one, in [`mixing`](super::mixing).

use super::mixing::times_i;
use crate::transform::arrays::columns::{LEAD, TRAIL};
use crate::{Complex64, Result, memory};

/// What one sweep has for one l, but for the factors that depend on m.
#[derive(Clone, Copy, Debug)]
struct Weights {
    /// From l to l + 1.
    up: f64,
    /// From one field to the other.
    across: f64,
    /// From l + 1 to l.
    down: f64,
}

#[derive(Debug)]
pub(super) struct Lowering {
    lmax: usize,
    /// For t = 1..=s, and each l.
    sweeps: Vec<Vec<Weights>>,
}

impl Lowering {
    pub fn new(lmax: usize, spin: usize) -> Result<Self> {
        let sweep = |t: f64| {
            // The sign of re ± i im = -Σ W± (G ± iC) goes into one sweep.
            let sign = if t == 1.0 { -1.0 } else { 1.0 };
            let root = |l: f64, square: f64| if l < t { 0.0 } else { sign * square.sqrt() };
            let weights = (0..lmax + 1 + spin).map(|l| l as f64).map(|l| Weights {
                up: -root(l, (l - t + 1.0) * (l - t + 2.0)) / (l + 1.0),
                across: root(l, (l - t + 1.0) * (l + t)) / (l * (l + 1.0)).max(1.0),
                down: root(l + 1.0, (l + t) * (l + t + 1.0)) / (l + 1.0),
            });
            memory::collect(weights, "the plan")
        };
        Ok(Self { lmax, sweeps: (1..=spin).map(|t| sweep(t as f64)).collect::<Result<_>>()? })
    }

    /// From the columns of G and C to the scalar coefficients of sin^s θ times the two maps.
    /// `epsilon` is laid out as a column.
    #[inline(always)]
    pub fn to_scalars(
        &self,
        m: usize,
        epsilon: &[f64],
        from: [&[Complex64]; 2],
        [x, y]: [&mut [Complex64]; 2],
    ) {
        let length = LEAD + self.lmax + 1 - m + TRAIL;
        x[..length].copy_from_slice(&from[0][..length]);
        y[..length].copy_from_slice(&from[1][..length]);
        for weights in self.sweeps.iter().rev() {
            sweep::<false>(m, &weights[m..], epsilon, [x, y]);
        }
    }

    /// The transpose of [`to_scalars`](Self::to_scalars). It spoils its input.
    #[inline(always)]
    pub fn to_spin(
        &self,
        m: usize,
        epsilon: &[f64],
        [x, y]: [&mut [Complex64]; 2],
        to: [&mut [Complex64]; 2],
    ) {
        for weights in &self.sweeps {
            sweep::<true>(m, &weights[m..], epsilon, [x, y]);
        }
        let multipoles = LEAD..LEAD + self.lmax + 1 - m;
        for (to, from) in to.into_iter().zip([x, y]) {
            to[multipoles.clone()].copy_from_slice(&from[multipoles.clone()]);
        }
    }
}

#[inline(always)]
fn sweep<const TRANSPOSED: bool>(
    m: usize,
    weights: &[Weights],
    epsilon: &[f64],
    [x, y]: [&mut [Complex64]; 2],
) {
    let count = weights.len();
    let (x, y) = (&mut x[LEAD..][..=count], &mut y[LEAD..][..=count]);
    let mut carried = [Complex64::ZERO; 2];
    for (j, (weights, epsilon)) in weights.iter().zip(&epsilon[LEAD + 1..][..count]).enumerate() {
        let (up, down) = (weights.up * epsilon, weights.down * epsilon);
        let (up, down) = if TRANSPOSED { (down, up) } else { (up, down) };
        let (across, own) = (weights.across * m as f64, [x[j], y[j]]);
        x[j] = carried[0] + times_i(own[1]) * across + x[j + 1] * down;
        y[j] = carried[1] - times_i(own[0]) * across + y[j + 1] * down;
        carried = [own[0] * up, own[1] * up];
    }
}
