//! FFTs of one length in all lanes at once, in place.
//!
//! With a ring in each lane there are no shuffles. The forward transform leaves its result in
//! digit-reversed order and the backward one starts from that, so nothing is ever reordered.

use super::butterflies::{Factor, Point, butterfly, multiply};
use super::primes::{self, PrimePass};
use crate::simd::Vector;
use crate::{Complex64, Result, memory};
use std::f64::consts::FRAC_PI_2;

/// A part of the data this small goes through all its remaining passes in the first-level cache.
const CACHED_BYTES: usize = 20 << 10;

#[derive(Debug)]
pub(in crate::transform) struct Fft {
    length: usize,
    passes: Vec<Pass>,
    /// Where the forward transform leaves each frequency.
    places: Vec<u32>,
}

/// Splits each stretch of `span` points into `radix` shorter transforms.
#[derive(Debug)]
struct Pass {
    radix: usize,
    span: usize,
    /// exp(-2πi jr / span) for each j < span / radix and 0 < r < radix. The last pass has none.
    twiddles: Vec<Complex64>,
    /// Those of a [`PrimePass`], and else none.
    roots: Vec<Complex64>,
}

/// Works on the spectrum between the two transforms, given a part of it and where that starts.
type Filter<'a, V> = &'a dyn Fn(usize, &mut [Point<V>]);

impl Fft {
    /// Whether a length has no prime factor above 5.
    pub fn is_smooth(length: usize) -> bool {
        Self::prime_cost(length) == Some(0)
    }

    /// The sum of the prime factors above 5, which is the FMA for each point that they take.
    /// `None` if there is no FFT of that length.
    pub fn prime_cost(length: usize) -> Option<usize> {
        let radices = if length > 0 { radices(length) } else { return None };
        let cost = radices.iter().filter(|&&radix| is_large_prime(radix)).sum();
        (radices.iter().product::<usize>() == length).then_some(cost)
    }

    /// A fast length of at least `least`, from a short list, so that rings share tables.
    pub fn fast_length(least: usize) -> usize {
        let doubled = |odd: usize| odd * least.div_ceil(odd).next_power_of_two();
        [1, 3, 5, 9, 15].map(doubled).into_iter().min().unwrap_or(least)
    }

    pub fn new(length: usize) -> Result<Self> {
        const WHAT: &str = "the tables of an FFT";
        let (mut passes, mut span) = (Vec::new(), length);
        let mut places = memory::with_capacity(length, WHAT)?;
        places.push(0);
        for radix in radices(length) {
            let part = span / radix;
            let count = if part > 1 { part * (radix - 1) } else { 0 };
            let twiddle = |i| root_of_unity((i / (radix - 1)) * (i % (radix - 1) + 1), span);
            let half = if is_large_prime(radix) { radix / 2 } else { 0 };
            let root = |i| root_of_unity((i / half + 1) * (i % half + 1) % radix, radix).conj();
            passes.push(Pass {
                radix,
                span,
                twiddles: memory::collect((0..count).map(twiddle), WHAT)?,
                roots: memory::collect((0..half * half).map(root), WHAT)?,
            });
            let known = places.len();
            for digit in 1..radix {
                (0..known).for_each(|k| places.push(places[k] + (digit * part) as u32));
            }
            span = part;
        }
        Ok(Self { length, passes, places })
    }

    pub fn length(&self) -> usize {
        self.length
    }

    pub fn places(&self) -> &[u32] {
        &self.places
    }

    /// X_k = Σ_j x_j exp(-2πi jk / n), left at `places()[k]`.
    pub fn forward<V: Vector>(&self, data: &mut [Point<V>]) {
        descend(&self.passes, data, 0, (true, None, false));
    }

    /// The transpose of [`forward`](Self::forward): n times its inverse.
    pub fn backward<V: Vector>(&self, data: &mut [Point<V>]) {
        descend(&self.passes, data, 0, (false, None, true));
    }

    /// Forward, times `spectrum` or its conjugate, and backward.
    pub(super) fn convolve<V: Vector, const CONJUGATE: bool>(
        &self,
        data: &mut [Point<V>],
        spectrum: &[impl Factor<V>],
    ) {
        let filter = |start: usize, part: &mut [Point<V>]| {
            V::outline(
                #[inline(always)]
                || {
                    for (point, &factor) in part.iter_mut().zip(&spectrum[start..]) {
                        *point = multiply::<V, CONJUGATE>(*point, factor);
                    }
                },
            );
        };
        descend(&self.passes, data, 0, (true, Some(&filter), true));
    }
}

/// Depth first, so that each part is finished while it is in a cache.
fn descend<V: Vector>(
    passes: &[Pass],
    data: &mut [Point<V>],
    start: usize,
    stages @ (forward, filter, backward): (bool, Option<Filter<V>>, bool),
) {
    let (here, deeper) =
        passes.split_at(if size_of_val(data) > CACHED_BYTES { 1 } else { passes.len() });
    if forward {
        here.iter().for_each(|pass| pass.run::<V, false>(data));
    }
    if let Some(next) = deeper.first() {
        for (index, part) in data.chunks_exact_mut(next.span).enumerate() {
            descend(deeper, part, start + index * next.span, stages);
        }
    } else if let Some(filter) = filter {
        filter(start, data);
    }
    if backward {
        here.iter().rev().for_each(|pass| pass.run::<V, true>(data));
    }
}

impl Pass {
    fn run<V: Vector, const BACK: bool>(&self, data: &mut [Point<V>]) {
        match self.radix {
            2 => self.run_radix::<V, 2, BACK>(data),
            3 => self.run_radix::<V, 3, BACK>(data),
            4 => self.run_radix::<V, 4, BACK>(data),
            5 => self.run_radix::<V, 5, BACK>(data),
            8 => self.run_radix::<V, 8, BACK>(data),
            prime => {
                let (part, roots, twiddles) = (self.span / prime, &self.roots, &self.twiddles);
                PrimePass { prime, part, roots, twiddles }.run::<V, BACK>(data)
            }
        }
    }

    fn run_radix<V: Vector, const R: usize, const BACK: bool>(&self, data: &mut [Point<V>]) {
        V::outline(
            #[inline(always)]
            || {
                if self.span == R {
                    for points in data.as_chunks_mut::<R>().0 {
                        butterfly::<V, R, BACK>(points);
                    }
                    return;
                }
                let part = self.span / R;
                for stretch in data.chunks_exact_mut(R * part) {
                    for (j, twiddles) in (0..part).zip(self.twiddles.chunks_exact(R - 1)) {
                        let mut points = [[V::zero(); 2]; R];
                        for r in 0..R {
                            // SAFETY: j < part and r < R, and the stretch has R · part points.
                            points[r] = unsafe { *stretch.get_unchecked(j + r * part) };
                            if BACK && r > 0 {
                                points[r] = multiply::<V, true>(points[r], twiddles[r - 1]);
                            }
                        }
                        butterfly::<V, R, BACK>(&mut points);
                        for r in 0..R {
                            if !BACK && r > 0 {
                                points[r] = multiply::<V, false>(points[r], twiddles[r - 1]);
                            }
                            // SAFETY: as above.
                            unsafe { *stretch.get_unchecked_mut(j + r * part) = points[r] };
                        }
                    }
                }
            },
        );
    }
}

fn is_large_prime(radix: usize) -> bool {
    radix > 5 && radix % 2 == 1
}

/// The passes for the factors of a length, but for primes above [`primes::LARGEST`]. The last has no
/// twiddles, so it is the widest.
fn radices(length: usize) -> Vec<usize> {
    let mut twos = length.trailing_zeros() as usize;
    let (mut radices, mut rest) = (Vec::new(), length >> twos);
    for odd in [5, 3] {
        while rest.is_multiple_of(odd) {
            radices.push(odd);
            rest /= odd;
        }
    }
    let last = if twos >= 3 && twos % 2 == 1 { 3 } else { twos % 2 };
    twos -= last;
    radices.extend(std::iter::repeat_n(4, twos / 2));
    radices.extend((last > 0).then_some(1 << last));
    for odd in (7..=primes::LARGEST).step_by(2) {
        while rest.is_multiple_of(odd) {
            radices.push(odd);
            rest /= odd;
        }
    }
    radices
}

/// exp(-2πi k / n), from an angle of at most π/4.
fn root_of_unity(k: usize, n: usize) -> Complex64 {
    let quarters = (4 * k + n / 2) / n;
    let angle = FRAC_PI_2 * (((4 * k) as f64 - (quarters * n) as f64) / n as f64);
    let (sine, cosine) = angle.sin_cos();
    match quarters % 4 {
        0 => Complex64::new(cosine, -sine),
        1 => Complex64::new(-sine, -cosine),
        2 => Complex64::new(-cosine, sine),
        _ => Complex64::new(sine, cosine),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{InstructionSet, Kernel};
    use std::f64::consts::TAU;

    /// The largest error of both directions against the definition, for values of size 1.
    struct ErrorOf(usize);

    impl Kernel for ErrorOf {
        type Output = f64;

        #[inline(always)]
        fn run<V: Vector>(self) -> f64 {
            let (n, fft) = (self.0, Fft::new(self.0).unwrap());
            let value = |j: usize| Complex64::cis((j * j) as f64);
            let sum = |k: usize, sign: f64| -> Complex64 {
                let root = |j: usize| Complex64::cis(sign * TAU * (j * k % n) as f64 / n as f64);
                (0..n).map(|j| value(j) * root(j)).sum()
            };
            let (mut there, mut back) = (vec![[V::zero(); 2]; n], vec![[V::zero(); 2]; n]);
            for (j, &place) in fft.places().iter().enumerate() {
                (there[j], back[place as usize]) = (value(j).point(), value(j).point());
            }
            fft.forward(&mut there);
            fft.backward(&mut back);
            let last = |[re, im]: Point<V>| {
                Complex64::new(re.lanes()[V::LANES - 1], im.lanes()[V::LANES - 1])
            };
            let errors = (0..n).flat_map(|k| {
                [last(there[fft.places()[k] as usize]) - sum(k, -1.0), last(back[k]) - sum(k, 1.0)]
            });
            errors.map(|error| error.norm().abs()).max_by(f64::total_cmp).unwrap()
        }
    }

    #[test]
    fn every_kind_of_pass_agrees_with_the_definition() {
        let products = [7 * 7 * 11, 11 * 13 * 3, 13 * 17 * 2, 17 * 19, 8 * 127, 8 * 9 * 5];
        for length in (1..=primes::LARGEST).chain(products) {
            for set in InstructionSet::available().chain([InstructionSet::WIDE]) {
                let error = set.run(ErrorOf(length));
                assert!(error < 5e-15 * length as f64, "{length} on {}: {error:e}", set.name());
            }
        }
        assert_eq!([0, 131, 360, 1001].map(Fft::prime_cost), [None, None, Some(0), Some(31)]);
    }
}
