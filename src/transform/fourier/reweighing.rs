//! The exact quadrature on equiangular rings that are too few for their own weights.
//!
//! Followed over both poles, the mode of one order is a Fourier series in θ that the N points of the
//! circle determine (McEwen and Wiaux, arXiv:1110.6298). A convolution S gives it half a step on,
//! and on all 2N points the weights of Clenshaw and Curtis are exact. A Legendre function is such a
//! series too, so the new points' share goes back by the transpose, and the sums keep their rings:
//!
//! ```text
//! weighted modes = w_own f + Sᵀ w_between S f        S_pq = (-1)^(p-q) cot(π (p - q + ½) / N) / N
//! ```
//!
//! Only the lowest orders need this. For the others, sin θ times a function has no kink at the poles
//! and no frequency that could alias, so the trapezoidal rule in θ gives the same.

use super::arcs::Strip;
use super::butterflies::{Point, add, scaled};
use super::fft::Fft;
use crate::simd::{Aligned, Vector};
use crate::{Complex64, Equiangular, Grid, Result, long_fft, memory};
use std::f64::consts::PI;

const WHAT: &str = "the weights along a meridian";

#[derive(Debug)]
pub(in crate::transform) struct Reweighing {
    /// How many of the lowest orders need it.
    pub orders: usize,
    /// For each ring, that of the trapezoidal rule. A pole gets one that can be taken off again.
    pub weights: Vec<f64>,
    /// For each point of the circle: 1 over its ring's weight, w_own and w_between.
    factors: Vec<[f64; 3]>,
    /// Of N points, or else of 2N - 1 or more.
    fft: Fft,
    /// That of S, as the FFT has it and divided by its length.
    spectrum: Vec<Complex64>,
}

impl Reweighing {
    /// `length` is that of the FFT.
    pub fn new(grid: &Grid, rule: Equiangular, orders: usize, length: usize) -> Result<Self> {
        let (steps, shift) = (rule.steps(grid.nx()), usize::from(rule == Equiangular::Fejer));
        let (points, step) = (2 * steps, PI / steps as f64);
        let weight =
            |ring: &crate::Ring| step * if ring.sin_theta > 0.0 { ring.sin_theta } else { step };
        let weights = memory::collect(grid.rings().iter().map(weight), WHAT)?;

        // A ring of the finer grid lies twice on the circle, and a pole once.
        let (finer, folded) =
            (Equiangular::ClenshawCurtis.weights(points + 1)?, |q: usize| q.min(2 * points - q));
        let on_circle =
            |q: usize| finer[folded(q)] * if q.is_multiple_of(points) { 1.0 } else { 0.5 };
        let factors = (0..points)
            .map(|p| 2 * p + shift)
            .map(|q| [weights[folded(q) / 2].recip(), on_circle(q), on_circle(q + 1)]);
        let (factors, fft) = (memory::collect(factors, WHAT)?, Fft::new(length)?);
        Ok(Self { orders, spectrum: spectrum_of_shift(points, &fft)?, weights, factors, fft })
    }

    pub fn memory_bytes(&self) -> usize {
        size_of_val(&self.factors[..]) + 3 * size_of_val(&self.spectrum[..])
    }

    /// Takes modes from the trapezoidal [`weights`](Self::weights) to the exact ones.
    #[inline(always)]
    pub fn apply<V: Vector>(&self, strip: &mut Strip, scratch: &mut Aligned) -> Result<()> {
        let (nx, points, length) = (self.weights.len(), self.factors.len(), self.fft.length());
        scratch.ensure(2 * (points + length) * V::LANES, WHAT)?;
        let (circle, shifted) =
            scratch.view_mut::<Point<V>>()[..points + length].split_at_mut(points);
        strip.read_circle(nx, circle);
        for ((point, shifted), &[undo, own, _]) in
            circle.iter_mut().zip(&mut *shifted).zip(&self.factors)
        {
            (*shifted, *point) = (scaled(*point, undo), scaled(*point, undo * own));
        }
        shifted[points..].fill([V::zero(); 2]);
        self.fft.convolve::<V, false>(shifted, &self.spectrum);
        for (shifted, &[.., between]) in shifted.iter_mut().zip(&self.factors) {
            *shifted = scaled(*shifted, between);
        }
        shifted[points..].fill([V::zero(); 2]);
        self.fft.convolve::<V, true>(shifted, &self.spectrum);
        for (point, &shifted) in circle.iter_mut().zip(&*shifted) {
            *point = add(*point, shifted);
        }
        strip.write_circle(nx, circle, false);
        Ok(())
    }
}

fn spectrum_of_shift(points: usize, fft: &Fft) -> Result<Vec<Complex64>> {
    let length = fft.length();
    let mut taps: Vec<Complex64> = memory::zeroed(length, WHAT)?;
    for d in 0..points {
        let angle = PI * (d as f64 + 0.5 - if 2 * d < points { 0.0 } else { points as f64 })
            / points as f64;
        let tap =
            if d.is_multiple_of(2) { 1.0 } else { -1.0 } / angle.tan() / (points * length) as f64;
        taps[d] = tap.into();
        if d > 0 {
            taps[length + d - points] = tap.into();
        }
    }
    let once = long_fft::Fft::new(length, rustfft::FftDirection::Forward)?;
    once.run(&mut taps, &mut memory::zeroed(once.scratch_length(), WHAT)?);
    let mut spectrum = memory::zeroed(length, WHAT)?;
    fft.places().iter().zip(taps).for_each(|(&place, value)| spectrum[place as usize] = value);
    Ok(spectrum)
}
