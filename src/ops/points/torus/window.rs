//! The window of the non-uniform FFT along one axis, and its values as polynomials.
//!
//! A series of degree lmax is divided by the window's transform and sampled on a circle. The sum of
//! `width` samples times the window then gives the series anywhere between. The window is Kaiser
//! and Bessel's, whose transform has a closed form. With d in samples and ν in cycles a sample:
//!
//! ```text
//! I₀(β √(1 - (2d / width)²))   ↔   width sinh(q) / q,     q² = β² - (π width ν)²
//! ```

use crate::Complex64;
use crate::double_double::DoubleDouble;
use crate::ops::points::directions::LARGEST_LONGITUDE;
use crate::simd::Vector;
use std::f64::consts::PI;

/// The widest window.
pub(super) const MOST_TAPS: usize = 17;
const MOST_TERMS: usize = MOST_TAPS + 3;

/// The vectors of points whose weights are computed together, to hide the latency of an FMA.
pub(super) const TOGETHER: usize = 4;

/// Sample r lies at the angle (r - (width - 1) / 2) 2π / `samples`. So the first sample of an angle
/// is the nearest integer to angle · `samples` / 2π.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub lmax: usize,
    pub samples: usize,
    pub width: usize,
}

impl Window {
    /// The choice of Beatty, Nishimura and Pauly (2005).
    fn beta(self) -> f64 {
        let reach = self.width as f64 * (1.0 - self.lmax as f64 / self.samples as f64);
        PI * (reach * reach - 0.8).sqrt()
    }

    /// The transform at the frequency k.
    fn transform(self, k: usize) -> f64 {
        let frequency = PI * (self.width * k) as f64 / self.samples as f64;
        let q = (self.beta().powi(2) - frequency * frequency).sqrt();
        self.width as f64 * q.sinh() / q
    }

    /// By how much an error of the weights or of the samples grows at the highest frequency.
    fn magnification(self) -> f64 {
        self.transform(0) / self.transform(self.lmax)
    }

    /// The relative rms error of the highest frequency, which is the worst: that of its aliases,
    /// whose side lobes add up to under 0.35 width, and that of rounding.
    pub fn error(self) -> f64 {
        0.35 * self.width as f64 / self.transform(self.lmax) + 2e-15 * self.magnification()
    }

    /// What multiplies the coefficient of exp(ikx) before an inverse FFT gives the samples.
    pub fn correction(self, k: usize) -> Complex64 {
        let half_turns = (k * (self.width - 1) % (2 * self.samples)) as f64 / self.samples as f64;
        Complex64::cis(-PI * half_turns) * (self.transform(0) / self.transform(k))
    }

    /// The weight of a sample at a distance, such that the weights of a point add up to about 1.
    fn weight(self, distance: f64) -> f64 {
        let z = 2.0 * distance / self.width as f64;
        let quarter_square = self.beta().powi(2) * (1.0 - z) * (1.0 + z) / 4.0;
        let terms = 20 + self.beta() as u32;
        let bessel =
            (1..terms).rev().fold(1.0, |sum, k| 1.0 + sum * quarter_square / f64::from(k * k));
        bessel / self.transform(0)
    }
}

/// The weight of each sample, as a polynomial in a point's offset from -½ to ½. Samples that mirror
/// each other share its even and odd part.
pub(super) struct Taps {
    pub window: Window,
    /// Samples a radian, and the same in two parts, of which the first has few digits.
    pub scale: f64,
    scale_parts: [f64; 2],
    /// For each sample up to the middle, the coefficients of x^2k and x^(2k+1).
    polynomials: [[[f64; 2]; MOST_TERMS / 2]; MOST_TAPS.div_ceil(2)],
    pairs_of_terms: usize,
}

impl Taps {
    pub fn new(window: Window) -> Self {
        let scale = DoubleDouble::from(window.samples as f64 / 2.0) / DoubleDouble::PI;
        let short = f64::from(scale.high as f32);
        let negligible = window.error() / window.magnification() / 10.0;
        let mut series = [[0.0; MOST_TERMS]; MOST_TAPS.div_ceil(2)];
        let mut terms = 2;
        for (tap, series) in series[..window.width.div_ceil(2)].iter_mut().enumerate() {
            let centre = tap as f64 - (window.width - 1) as f64 / 2.0;
            *series = chebyshev_series(|t| window.weight(centre - t / 2.0));
            terms = terms.max(series.iter().rposition(|c| c.abs() > negligible).unwrap_or(0) + 1);
        }
        let pairs_of_terms = terms.div_ceil(2);
        Self {
            window,
            scale: scale.high,
            scale_parts: [short, (scale - short).high],
            polynomials: series.map(|series| bytemuck::cast(powers(&series[..2 * pairs_of_terms]))),
            pairs_of_terms,
        }
    }

    /// The first sample of each angle, and the offset from it. A plain product would lose as many
    /// digits of the offset as the sample's number has.
    #[inline(always)]
    pub fn locate<V: Vector>(&self, angle: V) -> (V, V) {
        let first = (angle * V::splat(self.scale)).round();
        // This leaves 27 bits, so that the product with the short scale is exact.
        let shift = V::splat(LARGEST_LONGITUDE * 1.5 * (1 << 26) as f64);
        let short = (angle + shift) - shift;
        let [high, low] = self.scale_parts;
        let rest = (angle - short).mul_add(V::splat(self.scale), short * V::splat(low));
        (first, short.mul_sub(V::splat(high), first) + rest)
    }

    /// Calls `keep(sample, weights)` for each sample of the window.
    #[inline(always)]
    pub fn weigh<V: Vector>(
        &self,
        offsets: &[V; TOGETHER],
        mut keep: impl FnMut(usize, [V; TOGETHER]),
    ) {
        let (width, mut squares) = (self.window.width, *offsets);
        for square in &mut squares {
            *square = *square * *square;
        }
        for (tap, polynomial) in self.polynomials[..width.div_ceil(2)].iter().enumerate() {
            let (lower, top) = polynomial[..self.pairs_of_terms].split_at(self.pairs_of_terms - 1);
            let (mut even, mut odd) =
                ([V::splat(top[0][0]); TOGETHER], [V::splat(top[0][1]); TOGETHER]);
            for pair in lower.iter().rev() {
                for i in 0..TOGETHER {
                    even[i] = even[i].mul_add(squares[i], V::splat(pair[0]));
                    odd[i] = odd[i].mul_add(squares[i], V::splat(pair[1]));
                }
            }
            for i in 0..TOGETHER {
                let part = odd[i] * offsets[i];
                (even[i], odd[i]) = (even[i] + part, even[i] - part);
            }
            keep(width - 1 - tap, odd);
            keep(tap, even);
        }
    }
}

/// The coefficients of T_k(t) for a function on -1..1, from its values at Chebyshev's nodes.
fn chebyshev_series(function: impl Fn(f64) -> f64) -> [f64; MOST_TERMS] {
    let cosine = |k: usize, node: usize| {
        (PI * (k * (2 * node + 1) % (4 * MOST_TERMS)) as f64 / (2 * MOST_TERMS) as f64).cos()
    };
    let values: [f64; MOST_TERMS] = std::array::from_fn(|node| function(cosine(1, node)));
    std::array::from_fn(|k| {
        let sum: f64 = values.iter().enumerate().map(|(node, value)| value * cosine(k, node)).sum();
        sum * if k == 0 { 1.0 } else { 2.0 } / MOST_TERMS as f64
    })
}

/// Σ c_k T_k(2x) in powers of x, by Clenshaw's recurrence.
fn powers(series: &[f64]) -> [f64; MOST_TERMS] {
    let (mut next, mut after) = ([0.0; MOST_TERMS], [0.0; MOST_TERMS]);
    for (k, &coefficient) in series.iter().enumerate().rev() {
        let factor = if k == 0 { 2.0 } else { 4.0 };
        let term = |power: usize| if power == 0 { coefficient } else { factor * next[power - 1] };
        (next, after) = (std::array::from_fn(|power| term(power) - after[power]), next);
    }
    next
}
