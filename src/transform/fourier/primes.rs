//! Transforms of a prime number of points above 5, by their definition.
//!
//! With s_j = x_j + x_{p-j} and d_j = x_j - x_{p-j}, for j and k from 1 to (p - 1) / 2:
//!
//! ```text
//! X_k, X_{p-k} = x_0 + Σ_j s_j cos(2πjk / p) ∓ i Σ_j d_j sin(2πjk / p)
//! ```

use super::butterflies::{Point, add, both, both_turned, multiply};
use crate::Complex64;
use crate::simd::Vector;

/// A point costs as many FMA as the prime is large. Beyond this, other methods are always faster.
pub(super) const LARGEST: usize = 127;

/// One pass of an FFT, over stretches of `prime` · `part` points.
pub(super) struct PrimePass<'a> {
    pub prime: usize,
    pub part: usize,
    /// exp(2πi jk / p), for each k and j.
    pub roots: &'a [Complex64],
    /// As for any pass.
    pub twiddles: &'a [Complex64],
}

impl PrimePass<'_> {
    pub fn run<V: Vector, const BACK: bool>(&self, data: &mut [Point<V>]) {
        // The loops of the smallest are unrolled.
        match self.prime / 2 {
            3 => V::outline(
                #[inline(always)]
                || self.run_with::<V, BACK>(&mut [[[V::zero(); 2]; 2]; 3], data),
            ),
            5 => V::outline(
                #[inline(always)]
                || self.run_with::<V, BACK>(&mut [[[V::zero(); 2]; 2]; 5], data),
            ),
            6 => V::outline(
                #[inline(always)]
                || self.run_with::<V, BACK>(&mut [[[V::zero(); 2]; 2]; 6], data),
            ),
            half => V::outline(
                #[inline(always)]
                || self.run_with::<V, BACK>(&mut [[[V::zero(); 2]; 2]; LARGEST / 2][..half], data),
            ),
        }
    }

    /// `pairs` is room for s_j and d_j.
    #[inline(always)]
    fn run_with<V: Vector, const BACK: bool>(
        &self,
        pairs: &mut [[Point<V>; 2]],
        data: &mut [Point<V>],
    ) {
        let (half, part) = (pairs.len(), self.part);
        let (prime, roots) = (2 * half + 1, &self.roots[..half * half]);
        for stretch in data.chunks_exact_mut(prime * part) {
            if part == 1 {
                butterfly::<V, BACK>(&mut stretch[..prime], 1, roots, pairs);
                continue;
            }
            for (first, twiddles) in self.twiddles.chunks_exact(prime - 1).enumerate() {
                let points = &mut stretch[first..];
                if !BACK {
                    butterfly::<V, BACK>(points, part, roots, pairs);
                }
                for (r, &twiddle) in (1..prime).zip(twiddles) {
                    points[r * part] = multiply::<V, BACK>(points[r * part], twiddle);
                }
                if BACK {
                    butterfly::<V, BACK>(points, part, roots, pairs);
                }
            }
        }
    }
}

/// Transforms the points that are `stride` apart.
#[inline(always)]
fn butterfly<V: Vector, const BACK: bool>(
    points: &mut [Point<V>],
    stride: usize,
    roots: &[Complex64],
    pairs: &mut [[Point<V>; 2]],
) {
    let (half, zeroth) = (pairs.len(), points[0]);
    let (prime, mut total) = (2 * half + 1, zeroth);
    for j in 1..half + 1 {
        pairs[j - 1] = both(points[j * stride], points[(prime - j) * stride]).into();
        total = add(total, pairs[j - 1][0]);
    }
    points[0] = total;
    // Two k at a time give eight independent sums.
    for k in (0..half / 2).map(|turn| 2 * turn + 1) {
        let rows = [&roots[(k - 1) * half..], &roots[k * half..]];
        let [first, second] = sums::<V, 2, BACK>(zeroth, pairs, rows);
        (points[k * stride], points[(prime - k) * stride]) = first;
        (points[(k + 1) * stride], points[(prime - k - 1) * stride]) = second;
    }
    if half % 2 == 1 {
        let [last] = sums::<V, 1, BACK>(zeroth, pairs, [&roots[(half - 1) * half..]]);
        (points[half * stride], points[(half + 1) * stride]) = last;
    }
}

/// X_k and X_{p-k}, for the k of each row of roots.
#[inline(always)]
fn sums<V: Vector, const COUNT: usize, const BACK: bool>(
    zeroth: Point<V>,
    pairs: &[[Point<V>; 2]],
    mut rows: [&[Complex64]; COUNT],
) -> [(Point<V>, Point<V>); COUNT] {
    rows.iter_mut().for_each(|row| *row = &row[..pairs.len()]);
    let mut totals = [(zeroth, [V::zero(); 2]); COUNT];
    for (j, [sum, difference]) in pairs.iter().enumerate() {
        for ((even, odd), row) in totals.iter_mut().zip(rows) {
            let (cosine, sine) = (V::splat(row[j].re), V::splat(row[j].im));
            for part in 0..2 {
                even[part] = sum[part].mul_add(cosine, even[part]);
                odd[part] = difference[part].mul_add(sine, odd[part]);
            }
        }
    }
    for total in &mut totals {
        *total = both_turned::<V, BACK>(total.0, total.1);
    }
    totals
}
