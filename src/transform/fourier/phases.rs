//! The factors that differ from lane to lane of a vector of rings. They take a fifth of the time of a
//! small HEALPix transform, so a small plan keeps them.

use super::butterflies::Point;
use super::chirp::{Chirp, half_turns};
use super::{Fft, Fourier, RingFft, Way};
use crate::Result;
use crate::double_double::DoubleDouble;
use crate::simd::{Aligned, Vector};
use crate::transform::lanes::layout::{Layout, Pair, TILE};

#[derive(Debug, Default)]
pub(super) struct Phases {
    /// exp(imφ₀) for so many orders, which are none if all rings start at 0.
    shifts: (Aligned, usize),
    chirps: Aligned,
}

impl Phases {
    /// For rings of `counts` pixels.
    #[inline(always)]
    pub fn fill<V: Vector>(
        &mut self,
        (pairs, counts): (&[Pair], V),
        orders: usize,
        (method, fft): (RingFft, &Fft),
    ) -> Result<()> {
        if method.way == Way::ChirpInEachLane {
            Chirp::fill(&mut self.chirps, counts, method.longest, orders - 1, fft)?;
        }
        let (storage, count) = &mut self.shifts;
        *count = if is_shifted(pairs) { orders } else { 0 };
        if *count == 0 {
            return Ok(());
        }
        storage.ensure(2 * orders * V::LANES, "the phases of the rings")?;
        // In half turns, and to twice the digits, since m would magnify their rounding.
        let (mut high, mut low) = (V::zero(), V::zero());
        for (lane, pair) in pairs.iter().enumerate() {
            let turns = DoubleDouble::from(pair.ring.first_phi) / DoubleDouble::PI;
            (high.lanes_mut()[lane], low.lanes_mut()[lane]) = (turns.high % 2.0, turns.low);
        }
        for (m, shift) in storage.view_mut::<Point<V>>()[..orders].iter_mut().enumerate() {
            let m = V::splat(m as f64);
            let whole = (m * high).round();
            *shift = half_turns(whole, m.mul_add(low, m.mul_sub(high, whole)));
        }
        Ok(())
    }

    #[inline(always)]
    pub fn shifts<V: Vector>(&self) -> &[Point<V>] {
        if self.shifts.1 == 0 { &[] } else { &self.shifts.0.view()[..self.shifts.1] }
    }

    #[inline(always)]
    pub fn chirp<V: Vector>(&self, fft: &Fft) -> Chirp<'_, Point<V>> {
        Chirp::of(self.chirps.view(), fft)
    }
}

impl Fourier {
    /// The size of the [`Phases`] of all vectors.
    pub fn phase_bytes(layout: &Layout, methods: &[RingFft]) -> usize {
        let points = methods.iter().enumerate().map(|(vector, method)| {
            usize::from(is_shifted(layout.vector(vector))) * layout.orders[vector / TILE]
                + usize::from(method.way == Way::ChirpInEachLane) * 2 * method.length
        });
        points.sum::<usize>() * 2 * layout.lanes * size_of::<f64>()
    }
}

fn is_shifted(pairs: &[Pair]) -> bool {
    pairs.iter().any(|pair| pair.ring.first_phi != 0.0)
}
