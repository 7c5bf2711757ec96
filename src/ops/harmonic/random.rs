//! Gaussian random numbers that are a function of (seed, field, l, m) alone.
//!
//! Seeds must give the same skies in every release and on every machine. So the generator and the
//! logarithm are spelled out here, and no operation is fused. The numbers come in batches, by loops
//! without branches, which the compiler turns into vector code.

use crate::Complex64;

/// The most numbers that are made at a time: one for each bit of a word.
pub(super) const BATCH: usize = 64;

/// Philox4x64-10 (Salmon, Moraes, Dror and Shaw 2011), which NumPy and C++26 also have. Several
/// counters fill each other's waits for a product.
#[inline(always)]
fn philox<const N: usize>(mut counters: [[u64; 4]; N], mut key: [u64; 2]) -> [[u64; 4]; N] {
    const MULTIPLIERS: [u128; 2] = [0xD2E7_470E_E14C_6C93, 0xCA5A_8263_9512_1157];
    const KEY_STEPS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xBB67_AE85_84CA_A73B];
    for _ in 0..10 {
        for counter in &mut counters {
            let first = MULTIPLIERS[0] * u128::from(counter[0]);
            let second = MULTIPLIERS[1] * u128::from(counter[2]);
            *counter = [
                (second >> 64) as u64 ^ counter[1] ^ key[0],
                second as u64,
                (first >> 64) as u64 ^ counter[3] ^ key[1],
                first as u64,
            ];
        }
        key = [key[0].wrapping_add(KEY_STEPS[0]), key[1].wrapping_add(KEY_STEPS[1])];
    }
    counters
}

/// The top 53 bits as a signed fraction, from -1 up to 1. AVX2 cannot convert such integers, so the
/// lower 52 become a number from 1 to 2, and the sign bit decides whether 1 or 2 is taken off.
#[inline(always)]
fn uniform(word: u64) -> f64 {
    const ONE: u64 = 1f64.to_bits();
    f64::from_bits(ONE | word << 1 >> 12) - f64::from_bits(ONE + (word >> 63 << 52))
}

/// The natural logarithm of a positive normal number, with the same bits as fdlibm's.
///
/// For x = 2^k (1 + f) with 1 + f from √½ to √2, and s = f / (2 + f):
/// ln(1 + f) = f - f²/2 + s (f²/2 + 2s²/3 + 2s⁴/5 + ...), with the series in minimax form.
#[inline(always)]
fn logarithm(x: f64) -> f64 {
    const SERIES: [u64; 7] = [
        0x3FE5_5555_5555_5593,
        0x3FD9_9999_9997_FA04,
        0x3FD2_4924_9422_9359,
        0x3FCC_71C5_1D8E_78AF,
        0x3FC7_4664_96CB_03DE,
        0x3FC3_9A09_D078_C69F,
        0x3FC2_F112_DF3E_5244,
    ];
    const LN_2_PARTS: [u64; 2] = [0x3FE6_2E42_FEE0_0000, 0x3DEA_39EF_3579_3C76];
    const ROOT_OF_HALF: u64 = 0x3FE6_A09E << 32;
    const WHOLE: f64 = (1u64 << 52) as f64;
    let shifted = x.to_bits() + (1f64.to_bits() - ROOT_OF_HALF);
    let k = f64::from_bits(WHOLE.to_bits() | shifted >> 52) - (WHOLE + 1023.0);
    let f = f64::from_bits((shifted << 12 >> 12) + ROOT_OF_HALF) - 1.0;
    let (s, half_square) = (f / (2.0 + f), 0.5 * f * f);
    let (s2, c) = (s * s, |n: usize| f64::from_bits(SERIES[n]));
    let s4 = s2 * s2;
    let series =
        s2 * (c(0) + s4 * (c(2) + s4 * (c(4) + s4 * c(6)))) + s4 * (c(1) + s4 * (c(3) + s4 * c(5)));
    let (high, low) = (f64::from_bits(LN_2_PARTS[0]), f64::from_bits(LN_2_PARTS[1]));
    s * (half_square + series) + k * low - half_square + f + k * high
}

#[inline(always)]
fn is_inside(square: f64) -> bool {
    (0.0 < square) & (square < 1.0)
}

/// Marsaglia's polar method takes the first pair of words that lies inside the unit circle. If
/// neither does, this is the second.
#[inline(always)]
fn point([a, b, c, d]: [u64; 4]) -> (f64, f64) {
    let (x, y) = (uniform(a), uniform(b));
    let keep = u64::from(is_inside(x * x + y * y)).wrapping_neg();
    (uniform(a & keep | c & !keep), uniform(b & keep | d & !keep))
}

/// Gaussian coefficients with a mean square of 1, which are real at m = 0.
pub(super) struct UnitCoefficients {
    words: [[u64; BATCH]; 4],
    re: [f64; BATCH],
    im: [f64; BATCH],
}

impl UnitCoefficients {
    pub fn new() -> Self {
        Self { words: [[0; BATCH]; 4], re: [0.0; BATCH], im: [0.0; BATCH] }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Complex64 {
        Complex64::new(self.re[index], self.im[index])
    }

    /// Draws `count` coefficients. `mode` gives the l and m of each, and m = 0 may only come first
    /// or throughout.
    #[inline(always)]
    pub fn draw(
        &mut self,
        seed: u64,
        field: usize,
        count: usize,
        mode: impl Fn(usize) -> (usize, usize),
    ) {
        let counter = |index: usize, attempt: u64| {
            let (l, m) = mode(index);
            [l as u64, m as u64, field as u64, attempt]
        };
        let ([a, b, c, d], re, im) = (&mut self.words, &mut self.re, &mut self.im);
        let count = count.min(BATCH);
        for first in (0..count.div_ceil(2)).map(|pair| 2 * pair) {
            let words = philox([counter(first, 0), counter(first + 1, 0)], [seed, 0]);
            for (index, words) in (first..).zip(words) {
                [a[index], b[index], c[index], d[index]] = words;
            }
            // Vector units have no 64-bit product, and their imitation of it is slower.
            std::hint::black_box(());
        }
        for index in 0..count {
            (re[index], im[index]) = point([a[index], b[index], c[index], d[index]]);
        }
        // One in 22 has missed the circle twice. They are listed first, since a branch on each
        // would be mispredicted.
        let mut missed = 0u64;
        for index in 0..count {
            missed |= u64::from(!is_inside(re[index] * re[index] + im[index] * im[index])) << index;
        }
        while missed != 0 {
            let index = missed.trailing_zeros() as usize;
            missed &= missed - 1;
            for attempt in 1.. {
                let (x, y) = point(philox([counter(index, attempt)], [seed, 0])[0]);
                if is_inside(x * x + y * y) {
                    (re[index], im[index]) = (x, y);
                    break;
                }
            }
        }
        for (re, im) in re[..count].iter_mut().zip(&mut im[..count]) {
            let square = *re * *re + *im * *im;
            let factor = (-logarithm(square) / square).sqrt();
            (*re, *im) = (*re * factor, *im * factor);
        }
        for index in (0..count).take_while(|&index| mode(index).1 == 0) {
            (re[index], im[index]) = (re[index] * std::f64::consts::SQRT_2, 0.0);
        }
    }
}

/// One of many seeds that are independent of `seed` and of one another.
pub(crate) fn derived_seed(seed: u64, number: u64) -> u64 {
    philox([[number, 0, 0, 0]], [seed, 1])[0][0]
}

/// Gaussian numbers of variance 1 for the pixels from `first` on. No coefficient has their counters.
pub(crate) fn unit_noise(seed: u64, field: usize, first: usize, pixels: &mut [f64]) {
    let mut numbers = UnitCoefficients::new();
    for (start, batch) in (first..).step_by(2 * BATCH).zip(pixels.chunks_mut(2 * BATCH)) {
        numbers.draw(seed, field, batch.len().div_ceil(2), |index| (start + 2 * index, usize::MAX));
        for (index, pixel) in batch.iter_mut().enumerate() {
            let part = if index % 2 == 0 { &numbers.re } else { &numbers.im };
            *pixel = std::f64::consts::SQRT_2 * part[index / 2];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The definition, one number at a time.
    fn unit_coefficient(seed: u64, field: usize, l: usize, m: usize) -> Complex64 {
        let fraction = |word: u64| (word as i64 >> 11) as f64 * f64::EPSILON;
        let words = (0..).map(|n| philox([[l as u64, m as u64, field as u64, n]], [seed, 0])[0]);
        let point = (words.flat_map(|[a, b, c, d]| [(a, b), (c, d)]))
            .map(|(x, y)| Complex64::new(fraction(x), fraction(y)))
            .find(|point| 0.0 < point.norm_sqr() && point.norm_sqr() < 1.0)
            .unwrap();
        let value = point * (-libm::log(point.norm_sqr()) / point.norm_sqr()).sqrt();
        if m == 0 { (value.re * std::f64::consts::SQRT_2).into() } else { value }
    }

    #[test]
    fn batches_have_the_bits_of_the_definition() {
        let mut batch = UnitCoefficients::new();
        for l in BATCH..2000 {
            let (seed, field) = (u64::MAX / l as u64, l % 3);
            batch.draw(seed, field, BATCH, |m| (l, m));
            assert!((0..BATCH).all(|m| batch.get(m) == unit_coefficient(seed, field, l, m)));
        }
    }

    #[test]
    fn the_logarithm_has_the_bits_of_libm() {
        let near = |x: f64| (x.to_bits() - 3..x.to_bits() + 3).map(f64::from_bits);
        let edges = [1.0, 0.5, std::f64::consts::FRAC_1_SQRT_2, f64::from_bits(0x3FE6_A09E << 32)];
        for x in edges.into_iter().flat_map(near) {
            for x in (0..105).map(|halvings| x * 0.5f64.powi(halvings)) {
                assert_eq!(logarithm(x).to_bits(), libm::log(x).to_bits(), "{x:e}");
            }
        }
    }
}
