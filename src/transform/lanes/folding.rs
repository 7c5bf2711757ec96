//! What going to pixels and back does to the modes of a ring, without the pixels.
//!
//! A ring of n pixels from φ₀ on returns 2πw Σ_t g_{m+tn} exp(itnφ₀), where g_-m = conj g_m.

use super::layout::{Pair, Weights};
use crate::simd::MAX_LANES;
use crate::{Complex64, Result, Ring, memory};
use num_complex::ComplexFloat;
use std::f64::consts::TAU;
use std::ops::Mul;

#[derive(Clone, Copy)]
pub(in crate::transform) struct Folding<'a> {
    /// Leaves out the term t = 0, which on Gauss rings sums to the identity.
    pub aliases_only: bool,
    /// A ring of n pixels counts only for m <= nyquist · n.
    pub nyquist: Option<f64>,
    pub weights: Weights<'a>,
    /// Multiplies the result.
    pub factor: f64,
}

impl Folding<'_> {
    /// All that happens to the modes in a plain pass.
    pub const WHOLE: Self =
        Self { aliases_only: false, nyquist: None, weights: Weights::Own, factor: 1.0 };

    /// Folds one field of a vector of rings. `bins` is work space.
    pub fn apply(self, pairs: &[Pair], row: &mut [f64], bins: &mut Vec<Complex64>) -> Result<()> {
        let lanes = pairs.len();
        if bins.len() < row.len() / (2 * lanes) {
            *bins = memory::zeroed(row.len() / (2 * lanes), "the aliases of a ring")?;
        }
        // Most rings are long enough to be only multiplied, and that goes for all lanes at once.
        let (orders, mut factors) = (row.len() / (4 * lanes), [1.0; 4 * MAX_LANES]);
        for (lane, pair) in pairs.iter().enumerate() {
            for part in 0..2 {
                let (weight, n) =
                    (TAU * self.factor * self.weights.of(pair, part), pair.ring.count);
                let (re, im) = (2 * part * lanes + lane, (2 * part + 1) * lanes + lane);
                let own = if self.aliases_only { weight } else { 0.0 };
                if n == 0 || n + 1 >= 2 * orders {
                    factors[re] = if n == 0 { 0.0 } else { weight } - own;
                    factors[im] = factors[re];
                } else {
                    let modes = RingModes { row, stride: 4 * lanes, re, im };
                    fold(&pair.ring, [weight, own], modes, bins);
                }
            }
        }
        for mode in row.chunks_exact_mut(4 * lanes) {
            mode.iter_mut().zip(&factors).for_each(|(value, factor)| *value *= factor);
        }
        if let Some(nyquist) = self.nyquist {
            cut_at_nyquist(pairs, row, nyquist);
        }
        Ok(())
    }
}

/// Folds a short ring, times the first weight, and takes off each mode itself, times the second.
fn fold(ring: &Ring, weights: [f64; 2], modes: RingModes, bins: &mut [Complex64]) {
    let n = ring.count;
    let lap = Complex64::cis(n as f64 * ring.first_phi);
    // GLESP's rings and HEALPix's turn each lap by ±1, and that takes half the time.
    if lap.im.abs() < 1e-15 {
        fold_by(lap.re, n, weights, modes, bins);
    } else {
        fold_by(lap, n, weights, modes, bins);
    }
}

/// `lap` is exp(inφ₀).
fn fold_by<F>(
    lap: F,
    n: usize,
    [weight, own]: [f64; 2],
    mut modes: RingModes,
    bins: &mut [Complex64],
) where
    F: ComplexFloat + Mul<f64, Output = F>,
    Complex64: Mul<F, Output = Complex64>,
{
    let orders = modes.row.len() / modes.stride;
    let phases = || std::iter::successors(Some(F::one()), |&phase| Some(phase * lap));
    let turns = || phases().zip((0..orders).step_by(n));
    bins[..n].fill(Complex64::ZERO);
    for (phase, start) in turns() {
        for (bin, m) in (start..orders.min(start + n)).enumerate() {
            let mode = modes.get(m) * phase;
            bins[bin] += mode;
            if bin > 0 {
                bins[n - bin] += (mode * lap).conj();
            } else if m > 0 {
                bins[0] += mode.conj();
            }
        }
    }
    for (phase, start) in turns() {
        let factor = phase.conj() * weight;
        for (bin, m) in (start..orders.min(start + n)).enumerate() {
            modes.set(m, bins[bin] * factor - modes.get(m).scale(own));
        }
    }
}

/// Zeroes the modes with m > nyquist · n in one field of a vector of rings.
pub(in crate::transform) fn cut_at_nyquist(pairs: &[Pair], row: &mut [f64], nyquist: f64) {
    for (lane, pair) in pairs.iter().enumerate() {
        let kept = ((nyquist * pair.ring.count as f64) as usize).saturating_add(1);
        for mode in row.chunks_exact_mut(4 * pairs.len()).skip(kept) {
            mode.iter_mut().skip(lane).step_by(pairs.len()).for_each(|value| *value = 0.0);
        }
    }
}

/// The modes of one ring among those of a vector.
struct RingModes<'a> {
    row: &'a mut [f64],
    stride: usize,
    re: usize,
    im: usize,
}

impl RingModes<'_> {
    fn get(&self, m: usize) -> Complex64 {
        Complex64::new(self.row[m * self.stride + self.re], self.row[m * self.stride + self.im])
    }

    fn set(&mut self, m: usize, mode: Complex64) {
        self.row[m * self.stride + self.re] = mode.re;
        self.row[m * self.stride + self.im] = mode.im;
    }
}
