//! Turns the coefficients of one order into the terms of the scalar recursion, and back.
//!
//! The recursion gives only q_k = Y_{m+2k+1} / x. The functions between follow from
//! Y_l = ε_{l+1} q_k + ε_l q_{k-1}, for l = m + 2k.
//!
//! Polarization becomes scalar sums to lmax + 2. With M_l = √((l-1) l (l+1) (l+2)) / 2:
//!
//! ```text
//! sin²θ M F_l = l(l-1)/2 ε_{l+1} ε_{l+2} Y_{l+2} + (l+1)(l+2)/2 ε_l ε_{l-1} Y_{l-2}
//!             + (l+2)(l-1)(3m² - l(l+1)) / ((2l-1)(2l+3)) Y_l
//! sin²θ M Φ_l = -m(l-1) ε_{l+1} Y_{l+1} + m(l+2) ε_l Y_{l-1}
//! Q_m = -Σ (F E + iΦ B)        U_m = -Σ (F B - iΦ E)
//! ```
//!
//! Analysis is the transpose. Columns are laid out as in [`Columns`](crate::transform::arrays::columns).

use crate::simd::Vector;
use crate::transform::arrays::columns::{LEAD, TRAIL};
use crate::{Complex64, Result, memory};
use bytemuck::{cast_slice, cast_slice_mut};

/// The factors that depend on l alone.
#[derive(Debug)]
pub(super) struct Degrees {
    lmax: usize,
    /// √n
    roots: Vec<f64>,
    /// 1 / √(4l² - 1)
    epsilon_norms: Vec<f64>,
    /// Those of Y_{l-2} to Y_{l+2} above, divided by -M_l. They are 0 for l < 2 and beyond lmax.
    spin: [Vec<f64>; 5],
}

impl Degrees {
    pub fn new(lmax: usize) -> Result<Self> {
        let table = |length: usize, value: &dyn Fn(f64) -> f64| {
            memory::collect((0..length).map(|l| value(l as f64)), "the plan")
        };
        let spin = |value: fn(f64) -> f64| {
            let norm = |l: f64| -2.0 / ((l * l - 1.0) * l * (l + 2.0)).sqrt();
            table(lmax + TRAIL, &|l| {
                if l < 2.0 || l > lmax as f64 { 0.0 } else { value(l) * norm(l) }
            })
        };
        Ok(Self {
            lmax,
            roots: table(2 * lmax + 1 + TRAIL, &f64::sqrt)?,
            epsilon_norms: table(lmax + 1 + TRAIL, &|l| 1.0 / (4.0 * l * l - 1.0).abs().sqrt())?,
            spin: [
                spin(|l| (l + 1.0) * (l + 2.0) / 2.0)?,
                spin(|l| l + 2.0)?,
                spin(|l| (l + 2.0) * (l - 1.0) / ((2.0 * l - 1.0) * (2.0 * l + 3.0)))?,
                spin(|l| 1.0 - l)?,
                spin(|l| l * (l - 1.0) / 2.0)?,
            ],
        })
    }
}

/// The weights of one order, each laid out as a column.
#[derive(Debug, Default)]
pub(in crate::transform) struct Mixer {
    pub m: usize,
    /// The number of multipoles, lmax + 1 - m.
    count: usize,
    pub epsilon: Vec<f64>,
    /// For each place in a column, as [`to_terms`] takes them.
    weights: [Vec<f64>; 2],
    spin: [Vec<f64>; 5],
}

impl Mixer {
    /// For orders with up to `span` multipoles above their first.
    pub fn new(span: usize, polarized: bool) -> Result<Self> {
        let zeros = |length| memory::zeroed(length, "the weights of an order");
        let column = || zeros(LEAD + span + 1 + TRAIL);
        let of_spin = || if polarized { column() } else { zeros(0) };
        let spin = [of_spin()?, of_spin()?, of_spin()?, of_spin()?, of_spin()?];
        Ok(Self { m: 0, count: 0, epsilon: column()?, weights: [column()?, column()?], spin })
    }

    /// One to keep, as from [`prepare`](Self::prepare).
    pub(super) fn of_order<V: Vector>(
        degrees: &Degrees,
        m: usize,
        scales: &[f64],
        polarized: bool,
    ) -> Result<Self> {
        let mut mixer = Self::new(degrees.lmax - m, polarized)?;
        V::outline(
            #[inline(always)]
            || mixer.prepare::<V>(degrees, m, scales, polarized),
        );
        Ok(mixer)
    }

    /// Each term is multiplied by its scale.
    #[inline(always)]
    pub(super) fn prepare<V: Vector>(
        &mut self,
        degrees: &Degrees,
        m: usize,
        scales: &[f64],
        polarized: bool,
    ) {
        let count = degrees.lmax + 1 - m;
        (self.m, self.count) = (m, count);
        let factors = degrees.roots.iter().zip(&degrees.roots[2 * m..]);
        let factors = factors.zip(&degrees.epsilon_norms[m..]);
        for (epsilon, ((below, above), norm)) in self.epsilon[LEAD..].iter_mut().zip(factors) {
            *epsilon = below * above * norm;
        }
        let [own, next] = self.weights.each_mut().map(|weights| weights.as_chunks_mut::<2>().0);
        let epsilon = self.epsilon[LEAD + 1..].as_chunks::<2>().0;
        for (((own, next), epsilon), &scale) in own.iter_mut().zip(next).zip(epsilon).zip(scales) {
            (*own, *next) = ([epsilon[0] * scale, scale], [epsilon[1] * scale, 0.0]);
        }
        if !polarized {
            return;
        }
        // The factors are 0 beyond lmax, as far as the sums read.
        let length = (count + 6).next_multiple_of(V::LANES);
        let [a, b, c, d, e] = &mut self.spin;
        let weights = [a, b, c, d, e].map(|weights| &mut weights[LEAD..][..length]);
        let factors = degrees.spin.each_ref().map(|factors| &factors[m..][..length]);
        let (order, epsilon) = (V::splat(m as f64), &self.epsilon[LEAD - 1..][..length + 3]);
        let mut l = order + V::load(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        for at in (0..length / V::LANES).map(|index| index * V::LANES) {
            // ε_{l-1} to ε_{l+2}
            let near = &epsilon[at..at + V::LANES + 3];
            let (before, own) = (V::load(near), V::load(&near[1..]));
            let (next, last) = (V::load(&near[2..]), V::load(&near[3..]));
            let middle = V::splat(3.0) * order * order - l * (l + V::splat(1.0));
            let pairs =
                [(before, own), (order, own), (middle, V::splat(1.0)), (order, next), (next, last)];
            for (place, (first, second)) in pairs.into_iter().enumerate() {
                (V::load(&factors[place][at..]) * first * second).store(&mut weights[place][at..]);
            }
            l = l + V::splat(V::LANES as f64);
        }
    }

    #[inline(always)]
    pub fn weights(&self) -> [&[f64]; 2] {
        [&self.weights[0], &self.weights[1]]
    }

    /// From the columns of E and B to the scalar coefficients of sin²θ Q and sin²θ U.
    #[inline(always)]
    pub fn to_scalars<V: Vector>(&self, from: [&[Complex64]; 2], [q, u]: [&mut [Complex64]; 2]) {
        // Y_l collects from the multipoles l - 2 to l + 2, each of which sees it from its side.
        let [e, d, c, b, a] = &self.spin;
        let weights = [&a[LEAD - 2..], &b[LEAD - 1..], &c[LEAD..], &d[LEAD + 1..], &e[LEAD + 2..]];
        combine::<V>(weights, self.count + 2, from, [q, u]);
        for column in [q, u] {
            column[LEAD + self.count + 2..][..TRAIL - 2].fill(Complex64::ZERO);
        }
    }

    /// The transpose of [`to_scalars`](Self::to_scalars).
    #[inline(always)]
    pub fn to_spin<V: Vector>(&self, from: [&[Complex64]; 2], to: [&mut [Complex64]; 2]) {
        let [a, b, c, d, e] = &self.spin;
        combine::<V>(
            [&a[LEAD..], &b[LEAD..], &c[LEAD..], &d[LEAD..], &e[LEAD..]],
            self.count,
            from,
            to,
        );
    }
}

/// For each step, the term of the part that is even in x, and of the odd part over x. Each takes the
/// coefficient at its own place and the one at l + 2.
#[inline(always)]
pub(super) fn to_terms<V: Vector>(
    column: &[Complex64],
    weights: [&[f64]; 2],
    terms: &mut [[f64; 4]],
) {
    let values = cast_slice(&column[LEAD..]);
    weigh::<V>([values, &values[4..]], weights, terms.as_flattened_mut());
}

/// The transpose of [`to_terms`].
#[inline(always)]
pub(super) fn to_column<V: Vector>(
    totals: &[[f64; 4]],
    [own, next]: [&[f64]; 2],
    column: &mut [Complex64],
) {
    let (totals, values) = (totals.as_flattened(), cast_slice_mut(&mut column[LEAD..]));
    for at in 0..4 {
        values[at] = totals[at] * own[at / 2];
    }
    weigh::<V>([&totals[4..], totals], [&own[2..], next], &mut values[4..totals.len()]);
}

/// The sum of two arrays of complex numbers, each times its real weights.
#[inline(always)]
fn weigh<V: Vector>([x, y]: [&[f64]; 2], [a, b]: [&[f64]; 2], sums: &mut [f64]) {
    let (length, width) = (sums.len(), V::LANES / 2);
    assert!(x.len().min(y.len()) >= length && a.len().min(b.len()) >= length / 2);
    for index in 0..length / V::LANES {
        // SAFETY: these vectors, and half vectors of weights, end within the lengths asserted.
        unsafe {
            let (at, half) = (index * V::LANES, index * width);
            let own = V::load(part(x, at, V::LANES)) * V::load_doubled(part(a, half, width));
            let next = V::load(part(y, at, V::LANES)) * V::load_doubled(part(b, half, width));
            (own + next).store(sums.get_unchecked_mut(at..at + V::LANES));
        }
    }
    for at in length - length % V::LANES..length {
        sums[at] = x[at] * a[at / 2] + y[at] * b[at / 2];
    }
}

/// Each output takes its own input at l - 2, l and l + 2, and ±i times the other at l ± 1. It
/// writes whole vectors, so up to three values more than `count`.
#[inline(always)]
fn combine<V: Vector>(
    weights: [&[f64]; 5],
    count: usize,
    [x, y]: [&[Complex64]; 2],
    [x_out, y_out]: [&mut [Complex64]; 2],
) {
    let (width, vectors) = (V::LANES / 2, count.div_ceil(V::LANES / 2));
    let (x, y): (&[f64], &[f64]) = (cast_slice(&x[LEAD - 2..]), cast_slice(&y[LEAD - 2..]));
    let x_out: &mut [f64] = cast_slice_mut(&mut x_out[LEAD..][..vectors * width]);
    let y_out: &mut [f64] = cast_slice_mut(&mut y_out[LEAD..][..vectors * width]);
    assert!(x.len().min(y.len()) >= x_out.len() + 8);
    assert!(weights.iter().all(|weights| weights.len() >= vectors * width));
    let signs = V::load(&[-1.0, 1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0]);
    for index in 0..vectors {
        // By field, and by whether the distance in l is odd.
        let (at, mut sums) = (index * V::LANES, [[V::zero(); 2]; 2]);
        // SAFETY: these vectors, and half vectors of weights, end within the lengths above.
        unsafe {
            for (place, weights) in weights.iter().enumerate() {
                let weight = V::load_doubled(part(weights, index * width, width));
                for (sums, values) in sums.iter_mut().zip([x, y]) {
                    let value = V::load(part(values, at + 2 * place, V::LANES));
                    sums[place % 2] = value.mul_add(weight, sums[place % 2]);
                }
            }
            let out = at..at + V::LANES;
            sums[1][1]
                .swap_pairs()
                .mul_add(signs, sums[0][0])
                .store(x_out.get_unchecked_mut(out.clone()));
            sums[0][1]
                .swap_pairs()
                .neg_mul_add(signs, sums[1][0])
                .store(y_out.get_unchecked_mut(out));
        }
    }
}

/// Without a check, which would take as long as the arithmetic of these loops.
///
/// # Safety
/// The part must lie within `values`.
#[inline(always)]
unsafe fn part(values: &[f64], start: usize, count: usize) -> &[f64] {
    // SAFETY: the caller's promise.
    unsafe { values.get_unchecked(start..start + count) }
}

#[inline(always)]
pub(super) fn times_i(value: Complex64) -> Complex64 {
    Complex64::new(-value.im, value.re)
}
