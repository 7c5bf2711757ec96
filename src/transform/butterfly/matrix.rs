//! The functions q_k = Y_{m+2k+1} / x of one order on some rings, good to the last bit.
//!
//! Noise has full rank, so the matrix must be more exact than its compression is to be. It comes
//! from the scalar recursion of the direct sums, in double-double arithmetic.

use crate::double_double::DoubleDouble;
use crate::simd::Aligned;
use crate::{Result, memory};
use std::ops::Range;

const WHAT: &str = "the matrix of a tuned plan";

/// Rings that recur side by side, so that the compiler can put them in vectors.
const ABREAST: usize = 16;

/// A value above 2 to this power is scaled down by as much. It cannot overflow in [`UNCHECKED`] steps.
const RESCALE: i32 = 256;
const UNCHECKED: usize = 8;

/// What the matrix needs to know of a pair of rings.
#[derive(Clone, Copy, Debug)]
pub(super) struct Latitude {
    /// x², rounded as in the direct sums.
    pub square: DoubleDouble,
    /// How much an error on this ring counts.
    pub weight: f64,
}

/// Column after column.
#[derive(Debug, Default)]
pub(super) struct Matrix {
    values: Aligned,
    stride: usize,
    pub weights: Vec<f64>,
    pub steps: usize,
}

impl Matrix {
    #[inline(always)]
    pub fn fill(&mut self, m: usize, steps: usize, rings: &[Latitude]) -> Result<()> {
        self.weights = memory::collect(rings.iter().map(|ring| ring.weight), WHAT)?;
        // An odd number of cache lines keeps the columns in different sets.
        (self.stride, self.steps) = (rings.len().next_multiple_of(ABREAST) + 8, steps);
        self.values.ensure(steps * self.stride, WHAT)?;
        let recursion = recursion(m, steps)?;
        let first = (first_square(m) / recursion[0].slope).sqrt();
        let first = if m.is_multiple_of(2) { first } else { -first };
        for (index, rings) in rings.chunks(ABREAST).enumerate() {
            let mut walkers = Walkers::new(m, first, rings);
            let columns = self.values.chunks_exact_mut(self.stride);
            for (k, (step, column)) in recursion.iter().zip(columns).enumerate() {
                walkers.advance(step, &mut column.as_chunks_mut().0[index]);
                if k.is_multiple_of(UNCHECKED) {
                    walkers.rescale();
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn column(&self, step: usize, rings: Range<usize>) -> &[f64] {
        &self.values[step * self.stride..][rings]
    }

    /// The sum of the weighted squares of a part of a column.
    #[inline(always)]
    pub fn weighted_square(&self, step: usize, rings: Range<usize>) -> f64 {
        let values = self.column(step, rings.clone()).iter().zip(&self.weights[rings]);
        values.map(|(value, weight)| (value * weight) * (value * weight)).sum()
    }
}

/// p_{k+1} = (slope x² + offset) p_k - p_{k-1}, and q_k = scale p_k.
struct Step {
    slope: DoubleDouble,
    offset: DoubleDouble,
    scale: f64,
}

#[inline(always)]
fn recursion(m: usize, steps: usize) -> Result<Vec<Step>> {
    let epsilon_square = |l: usize| {
        DoubleDouble::from(((l - m) * (l + m)) as f64) / (4.0 * (l as f64).powi(2) - 1.0)
    };
    let mut recursion = memory::with_capacity(steps, WHAT)?;
    let mut slope = DoubleDouble::ONE / (epsilon_square(m + 2) * epsilon_square(m + 3)).sqrt();
    for l in (m + 1..).step_by(2).take(steps) {
        let offset = -slope * (epsilon_square(l) + epsilon_square(l + 1));
        recursion.push(Step { slope, offset, scale: slope.sqrt().high });
        slope = DoubleDouble::ONE / (slope * epsilon_square(l + 1) * epsilon_square(l + 2));
    }
    Ok(recursion)
}

/// (q_0 / sin^m θ)² = (2m + 3)!! / (2m)!! / 4π
#[inline(always)]
fn first_square(m: usize) -> DoubleDouble {
    let start = DoubleDouble::from(0.75) / DoubleDouble::PI;
    (1..=m).fold(start, |product, k| product * (k as f64 + 1.5) / k as f64)
}

/// High and low parts apart.
#[derive(Clone, Copy, Default)]
struct Lanes([[f64; ABREAST]; 2]);

impl Lanes {
    #[inline(always)]
    fn get(&self, lane: usize) -> DoubleDouble {
        DoubleDouble { high: self.0[0][lane], low: self.0[1][lane] }
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, value: DoubleDouble) {
        (self.0[0][lane], self.0[1][lane]) = (value.high, value.low);
    }
}

/// The recursion on some rings. Each has an exponent of its own, since sin^m θ underflows.
#[derive(Default)]
struct Walkers {
    squares: Lanes,
    before: Lanes,
    now: Lanes,
    exponents: [i32; ABREAST],
    /// 2^exponent, or 0 while the function is far below rounding.
    factors: [f64; ABREAST],
}

impl Walkers {
    #[inline(always)]
    fn new(m: usize, first: DoubleDouble, rings: &[Latitude]) -> Self {
        let mut walkers = Self::default();
        for (lane, ring) in rings.iter().enumerate() {
            let (power, exponent) = power((DoubleDouble::ONE - ring.square).sqrt(), m);
            walkers.squares.set(lane, ring.square);
            walkers.now.set(lane, power * first);
            walkers.set_exponent(lane, exponent);
        }
        walkers
    }

    #[inline(always)]
    fn set_exponent(&mut self, lane: usize, exponent: i32) {
        self.exponents[lane] = exponent;
        self.factors[lane] = if exponent < -400 { 0.0 } else { libm::ldexp(1.0, exponent) };
    }

    #[inline(always)]
    fn advance(&mut self, step: &Step, values: &mut [f64; ABREAST]) {
        for (lane, value) in values.iter_mut().enumerate() {
            let now = self.now.get(lane);
            *value = now.high * step.scale * self.factors[lane];
            let factor = self.squares.get(lane) * step.slope + step.offset;
            self.now.set(lane, factor * now - self.before.get(lane));
            self.before.set(lane, now);
        }
    }

    #[inline(always)]
    fn rescale(&mut self) {
        let shrink = 0.5f64.powi(RESCALE);
        for lane in 0..ABREAST {
            if self.now.get(lane).high.abs() * shrink > 1.0 {
                self.now.set(lane, self.now.get(lane) * shrink);
                self.before.set(lane, self.before.get(lane) * shrink);
                self.set_exponent(lane, self.exponents[lane] + RESCALE);
            }
        }
    }
}

/// base^n, as a number near 1 and a power of two.
#[inline(always)]
fn power(base: DoubleDouble, n: usize) -> (DoubleDouble, i32) {
    let (mut value, mut exponent) = (DoubleDouble::ONE, 0);
    for bit in (0..usize::BITS - n.leading_zeros()).rev() {
        value = if n >> bit & 1 == 1 { value * value * base } else { value * value };
        let shift = libm::frexp(value.high).1;
        (value, exponent) = (value * libm::ldexp(1.0, -shift), 2 * exponent + shift);
    }
    (value, exponent)
}
