//! Complex arithmetic in lanes, and transforms of 2, 3, 4, 5 and 8 points.

use crate::Complex64;
use crate::simd::Vector;
use std::f64::consts::FRAC_1_SQRT_2;

/// One complex number in each lane: the real parts, and the imaginary parts.
pub(super) type Point<V> = [V; 2];

/// A complex factor: one for all lanes, or one for each.
pub(super) trait Factor<V>: Copy {
    fn point(self) -> Point<V>;
}

impl<V: Vector> Factor<V> for Complex64 {
    #[inline(always)]
    fn point(self) -> Point<V> {
        [V::splat(self.re), V::splat(self.im)]
    }
}

impl<V: Vector> Factor<V> for Point<V> {
    #[inline(always)]
    fn point(self) -> Point<V> {
        self
    }
}

/// a b, or a conj(b).
#[inline(always)]
pub(super) fn multiply<V: Vector, const CONJUGATE: bool>(
    a: Point<V>,
    b: impl Factor<V>,
) -> Point<V> {
    let b = b.point();
    if CONJUGATE {
        [a[1].mul_add(b[1], a[0] * b[0]), a[0].neg_mul_add(b[1], a[1] * b[0])]
    } else {
        [a[1].neg_mul_add(b[1], a[0] * b[0]), a[0].mul_add(b[1], a[1] * b[0])]
    }
}

#[inline(always)]
pub(super) fn add<V: Vector>(a: Point<V>, b: Point<V>) -> Point<V> {
    [a[0] + b[0], a[1] + b[1]]
}

/// a + b and a - b.
#[inline(always)]
pub(super) fn both<V: Vector>(a: Point<V>, b: Point<V>) -> (Point<V>, Point<V>) {
    (add(a, b), [a[0] - b[0], a[1] - b[1]])
}

/// a - ib and a + ib, or the other way round going back.
#[inline(always)]
pub(super) fn both_turned<V: Vector, const BACK: bool>(
    a: Point<V>,
    b: Point<V>,
) -> (Point<V>, Point<V>) {
    let (minus, plus) = ([a[0] + b[1], a[1] - b[0]], [a[0] - b[1], a[1] + b[0]]);
    if BACK { (plus, minus) } else { (minus, plus) }
}

#[inline(always)]
pub(super) fn scaled<V: Vector>(a: Point<V>, factor: f64) -> Point<V> {
    [a[0] * V::splat(factor), a[1] * V::splat(factor)]
}

/// a + factor b
#[inline(always)]
fn add_scaled<V: Vector>(a: Point<V>, b: Point<V>, factor: f64) -> Point<V> {
    [b[0].mul_add(V::splat(factor), a[0]), b[1].mul_add(V::splat(factor), a[1])]
}

/// x_k ← Σ_j x_j exp(∓2πi jk / R), with the lower sign going back.
#[inline(always)]
pub(super) fn butterfly<V: Vector, const R: usize, const BACK: bool>(points: &mut [Point<V>; R]) {
    match &mut points[..] {
        [a, b] => (*a, *b) = both(*a, *b),
        [a, b, c] => {
            let (sum, difference) = both(*b, *c);
            (*b, *c) =
                both_turned::<V, BACK>(add_scaled(*a, sum, -0.5), scaled(difference, SIN_THIRD));
            *a = add(*a, sum);
        }
        [a, b, c, d] => [*a, *b, *c, *d] = four::<V, BACK>([*a, *b, *c, *d]),
        [a, b, c, d, e] => {
            let ((sum1, difference1), (sum2, difference2)) = (both(*b, *e), both(*c, *d));
            let ([cos1, sin1], [cos2, sin2]) = FIFTHS;
            (*b, *e) = both_turned::<V, BACK>(
                add_scaled(add_scaled(*a, sum1, cos1), sum2, cos2),
                add_scaled(scaled(difference1, sin1), difference2, sin2),
            );
            (*c, *d) = both_turned::<V, BACK>(
                add_scaled(add_scaled(*a, sum1, cos2), sum2, cos1),
                add_scaled(scaled(difference1, sin2), difference2, -sin1),
            );
            *a = add(*a, add(sum1, sum2));
        }
        [a, b, c, d, e, f, g, h] => {
            let odd = four::<V, BACK>([*b, *d, *f, *h]);
            // √2 exp(∓iπ/4) times the first, and -√2 exp(∓3iπ/4) times the third.
            let first = both_turned::<V, BACK>(odd[1], odd[1]).0;
            let third = both_turned::<V, BACK>(odd[3], odd[3]).1;
            let even = four::<V, BACK>([*a, *c, *e, *g]);
            (*a, *e) = both(even[0], odd[0]);
            (*c, *g) = both_turned::<V, BACK>(even[2], odd[2]);
            *b = add_scaled(even[1], first, FRAC_1_SQRT_2);
            *f = add_scaled(even[1], first, -FRAC_1_SQRT_2);
            *d = add_scaled(even[3], third, -FRAC_1_SQRT_2);
            *h = add_scaled(even[3], third, FRAC_1_SQRT_2);
        }
        _ => unreachable!("no butterfly has {R} points"),
    }
}

/// sin(2π/3)
const SIN_THIRD: f64 = 0.866_025_403_784_438_6;
/// The cosine and sine of 2π/5, and of 4π/5.
const FIFTHS: ([f64; 2], [f64; 2]) = (
    [0.309_016_994_374_947_45, 0.951_056_516_295_153_5],
    [-0.809_016_994_374_947_5, 0.587_785_252_292_473_1],
);

#[inline(always)]
fn four<V: Vector, const BACK: bool>([a, b, c, d]: [Point<V>; 4]) -> [Point<V>; 4] {
    let ((even_sum, even_difference), (odd_sum, odd_difference)) = (both(a, c), both(b, d));
    let (first, third) = both_turned::<V, BACK>(even_difference, odd_difference);
    let (zeroth, second) = both(even_sum, odd_sum);
    [zeroth, first, second, third]
}
