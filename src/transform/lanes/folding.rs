//! What going to pixels and back does to the modes of a ring, without the pixels.
//!
//! A ring of n pixels from φ₀ on returns 2πw Σ_t g_{m+tn} exp(itnφ₀), where g_-m = conj g_m.

use super::layout::{Layout, Pair, Weights};
use super::modes::{Mode, Rows};
use crate::simd::Vector;
use crate::{Complex64, Result, memory};
use bytemuck::cast_slice_mut;
use num_complex::ComplexFloat;
use std::f64::consts::{PI, TAU};
use std::ops::Mul;

/// Which terms of that sum count.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::transform) enum Laps {
    All,
    /// t = 0 alone, which on Gauss rings sums to the identity.
    Own,
    Aliases,
}

#[derive(Clone, Copy)]
pub(in crate::transform) struct Folding<'a> {
    pub laps: Laps,
    /// A ring of n pixels counts only for m <= nyquist · n.
    pub nyquist: Option<f64>,
    pub weights: Weights<'a>,
    /// Multiplies the result.
    pub factor: f64,
}

/// One mode of the northern and of the southern ring.
pub(in crate::transform) type Both = [Complex64; 2];

impl Folding<'_> {
    /// All that happens to the modes in a plain pass.
    pub const WHOLE: Self =
        Self { laps: Laps::All, nyquist: None, weights: Weights::Own, factor: 1.0 };

    /// Folds the fields of a vector of rings. `bins` is work space.
    #[inline(always)]
    pub fn apply<V: Vector>(
        self,
        layout: &Layout,
        rows: &mut Rows,
        fields: usize,
        bins: &mut Vec<Both>,
    ) -> Result<()> {
        let (pairs, own) =
            (layout.vector(rows.vector()), f64::from(u8::from(self.laps != Laps::Aliases)));
        let orders = rows.field(0).len() / (4 * V::LANES);
        if bins.len() < orders {
            *bins = memory::zeroed(orders, "the aliases of a ring")?;
        }
        let mut weights = [V::zero(); 2];
        for (lane, pair) in pairs.iter().enumerate() {
            let (n, turn) = (pair.ring.count, pair.ring.count as f64 * pair.ring.first_phi);
            let has_aliases = self.laps != Laps::Own && n > 0 && n + 1 < 2 * orders;
            let share = match (n, has_aliases) {
                (0, _) => own - 1.0,
                (_, false) => own,
                (_, true) => 1.0,
            };
            for (part, weights) in weights.iter_mut().enumerate() {
                weights.lanes_mut()[lane] = TAU * self.factor * share * self.weights.of(pair, part);
            }
            // GLESP's rings and HEALPix's turn each lap by ±1, and that takes half the time.
            let sign = [(0.0, 1.0), (PI, -1.0)].into_iter().find(|at| (turn - at.0).abs() < 1e-15);
            for field in (0..fields).filter(|_| has_aliases) {
                let modes = PairModes::<V> { modes: cast_slice_mut(rows.field(field)), lane };
                match sign {
                    Some((_, sign)) => modes.fold(n, sign, own, bins),
                    None => modes.fold(n, Complex64::cis(turn), own, bins),
                }
            }
        }
        for field in 0..fields {
            let [north, south] = weights;
            for mode in cast_slice_mut::<_, Mode<V>>(rows.field(field)) {
                *mode = [mode[0] * north, mode[1] * north, mode[2] * south, mode[3] * south];
            }
            if let Some(nyquist) = self.nyquist {
                cut_at_nyquist(pairs, rows.field(field), nyquist);
            }
        }
        Ok(())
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

/// The modes of one pair of rings among those of a vector.
struct PairModes<'a, V> {
    modes: &'a mut [Mode<V>],
    lane: usize,
}

impl<V: Vector> PairModes<'_, V> {
    #[inline(always)]
    fn get(&self, m: usize) -> Both {
        let ([a, b, c, d], lane) = (&self.modes[m], self.lane % V::LANES);
        [
            Complex64::new(a.lanes()[lane], b.lanes()[lane]),
            Complex64::new(c.lanes()[lane], d.lanes()[lane]),
        ]
    }

    #[inline(always)]
    fn set(&mut self, m: usize, modes: Both) {
        for (vector, value) in self.modes[m].iter_mut().zip(bytemuck::cast::<_, [f64; 4]>(modes)) {
            vector.lanes_mut()[self.lane % V::LANES] = value;
        }
    }

    /// Replaces each mode by its aliases on rings of n pixels, plus `own` times itself. `lap` is
    /// exp(inφ₀).
    #[inline(always)]
    fn fold<F>(mut self, n: usize, lap: F, own: f64, bins: &mut [Both])
    where
        F: ComplexFloat,
        Complex64: Mul<F, Output = Complex64>,
    {
        let orders = self.modes.len();
        let times = |[north, south]: Both, factor: F| [north * factor, south * factor];
        let mirrored = |[north, south]: Both| [(north * lap).conj(), (south * lap).conj()];
        let plus = |a: Both, b: Both, by: f64| [a[0] + b[0].scale(by), a[1] + b[1].scale(by)];
        if orders <= n && own == 1.0 {
            // Only m and n - m meet, and the lowest orders have no partner.
            for m in n + 1 - orders..=n / 2 {
                let (low, high) = (self.get(m), self.get(n - m));
                self.set(m, plus(low, mirrored(high), 1.0));
                self.set(n - m, plus(high, mirrored(low), 1.0));
            }
            return;
        }
        let (bins, mut phase) = (&mut bins[..n.min(orders)], F::one());
        bins.fill(Both::default());
        for start in (0..orders).step_by(n) {
            for (bin, m) in bins.iter_mut().zip(start..orders) {
                *bin = plus(*bin, times(self.get(m), phase), 1.0);
            }
            phase = phase * lap;
        }
        // The negative orders fill the same bins, mirrored.
        let zonal = self.get(0);
        bins[0] =
            plus(bins[0], [(bins[0][0] - zonal[0]).conj(), (bins[0][1] - zonal[1]).conj()], 1.0);
        for bin in n + 1 - bins.len()..=n / 2 {
            let (low, high) = (bins[bin], bins[n - bin]);
            (bins[bin], bins[n - bin]) =
                (plus(low, mirrored(high), 1.0), plus(high, mirrored(low), 1.0));
        }
        phase = F::one();
        for start in (0..orders).step_by(n) {
            for (&bin, m) in bins.iter().zip(start..orders) {
                self.set(m, plus(times(bin, phase.conj()), self.get(m), own - 1.0));
            }
            phase = phase * lap;
        }
    }
}
