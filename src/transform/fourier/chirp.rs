//! The tables of Bluestein's method, which gives a ring of any length n by a convolution.
//!
//! With c(k) = exp(iπk²/n):  Σ_m Z_m exp(2πi mj/n) = c(j) Σ_m Z_m c(m) conj c(j - m).
//! Only |m| <= M is wanted, so the convolution needs a length of n + 2M and not 2n. Each lane may
//! have its own n.

use super::butterflies::Point;
use super::fft::Fft;
use crate::simd::{Aligned, Vector};
use crate::{Complex64, Result, memory};
use std::f64::consts::PI;

/// c(k) for k >= 0, and the spectrum of conj c divided by the length.
pub(super) struct Chirp<'a, F> {
    pub values: &'a [F],
    pub spectrum: &'a [F],
}

impl<'a, F> Chirp<'a, F> {
    /// `table` holds the spectrum, and then the values.
    #[inline(always)]
    pub fn of(table: &'a [F], fft: &Fft) -> Self {
        let (spectrum, values) = table.split_at(fft.length());
        Self { values, spectrum }
    }
}

impl<V: Vector> Chirp<'_, Point<V>> {
    /// Makes the table for rings of `counts` pixels, at most `longest`, and for |m| <= `reach`.
    #[inline(always)]
    pub fn fill(
        table: &mut Aligned,
        counts: V,
        longest: usize,
        reach: usize,
        fft: &Fft,
    ) -> Result<()> {
        let length = fft.length();
        table.ensure(4 * length * V::LANES, "the chirps of the rings")?;
        let (spectrum, values) = table.view_mut::<Point<V>>().split_at_mut(length);
        let values = &mut values[..longest + reach];
        let (inverses, norm) = (V::splat(1.0) / counts, V::splat(1.0 / length as f64));
        for (k, (value, tap)) in values.iter_mut().zip(&mut *spectrum).enumerate() {
            // The whole half turns come out exactly.
            let square = V::splat((k as f64).powi(2));
            let whole = (square * inverses).round();
            *value = half_turns(whole, whole.neg_mul_add(counts, square) / counts);
            *tap = [value[0] * norm, V::zero() - value[1] * norm];
        }
        spectrum[values.len()..length - reach].fill([V::zero(); 2]);
        for k in 1..=reach {
            spectrum[length - k] = spectrum[k];
        }
        fft.forward(spectrum);
        Ok(())
    }
}

/// One thread's latest table for rings of one length.
#[derive(Debug, Default)]
pub(super) struct SharedChirp {
    in_lanes: Aligned,
    table: Vec<Complex64>,
    /// The n and the length that it is for.
    key: (usize, usize),
}

impl SharedChirp {
    /// For rings that all have `count` pixels, and for any m that the length allows.
    #[inline(always)]
    pub fn for_all_lanes<V: Vector>(
        &mut self,
        count: usize,
        fft: &Fft,
    ) -> Result<Chirp<'_, Complex64>> {
        let length = fft.length();
        if self.key != (count, length) {
            Chirp::fill(
                &mut self.in_lanes,
                V::splat(count as f64),
                count,
                (length - count) / 2,
                fft,
            )?;
            let first_lane = |[re, im]: &Point<V>| Complex64::new(re.lanes()[0], im.lanes()[0]);
            let points = self.in_lanes.view()[..2 * length].iter();
            self.table = memory::collect(points.map(first_lane), "the chirps of the rings")?;
            self.key = (count, length);
        }
        Ok(Chirp::of(&self.table, fft))
    }
}

/// exp(iπ (whole + rest)), for a whole number and a rest of up to ½, by Taylor's series.
#[inline(always)]
pub(super) fn half_turns<V: Vector>(whole: V, rest: V) -> Point<V> {
    let parity = (whole * V::splat(0.5)).round().neg_mul_add(V::splat(2.0), whole);
    let sign = (parity * parity).neg_mul_add(V::splat(2.0), V::splat(1.0));
    let angle = rest * V::splat(PI);
    let (square, mut cosine, mut sine) = (angle * angle, V::zero(), V::zero());
    for power in (0..INVERSE_FACTORIALS.len() / 2).rev() {
        cosine = square.neg_mul_add(cosine, V::splat(INVERSE_FACTORIALS[2 * power]));
        sine = square.neg_mul_add(sine, V::splat(INVERSE_FACTORIALS[2 * power + 1]));
    }
    [cosine * sign, sine * (angle * sign)]
}

/// The first term left out, (π/2)²² / 22!, is 2e-17.
const INVERSE_FACTORIALS: [f64; 22] = {
    let (mut table, mut factorial, mut n) = ([1.0; 22], 1.0, 1);
    while n < table.len() {
        factorial *= n as f64;
        table[n] = 1.0 / factorial;
        n += 1;
    }
    table
};
