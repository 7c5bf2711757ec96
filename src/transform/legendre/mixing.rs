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
//! Analysis is the transpose. Columns are laid out as in [`Columns`](crate::transform::columns).

use crate::simd::Vector;
use crate::transform::columns::{LEAD, TRAIL};
use crate::{Complex64, Result, memory};
use bytemuck::{cast_slice, cast_slice_mut};

/// The factors that depend on l alone.
#[derive(Debug)]
pub(super) struct Degrees {
    /// √n
    roots: Vec<f64>,
    /// 1 / √(4l² - 1)
    epsilon_norms: Vec<f64>,
    /// Those of Y_{l-2} to Y_{l+2} above, divided by -M_l. They are 0 for l < 2.
    spin: [Vec<f64>; 5],
}

impl Degrees {
    pub fn new(lmax: usize) -> Result<Self> {
        let table = |length: usize, value: &dyn Fn(f64) -> f64| {
            memory::collect((0..length).map(|l| value(l as f64)), "the plan")
        };
        let spin = |value: fn(f64) -> f64| {
            let norm = |l: f64| -2.0 / ((l * l - 1.0) * l * (l + 2.0)).sqrt();
            table(lmax + 1, &|l| if l < 2.0 { 0.0 } else { value(l) * norm(l) })
        };
        Ok(Self {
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
pub(super) struct Mixer {
    /// The number of multipoles, lmax + 1 - m.
    count: usize,
    pub epsilon: Vec<f64>,
    spin: [Vec<f64>; 5],
}

impl Mixer {
    pub fn new(lmax: usize) -> Result<Self> {
        let column = || memory::zeroed(LEAD + lmax + 1 + TRAIL, "the weights of an order");
        let spin = [column()?, column()?, column()?, column()?, column()?];
        Ok(Self { count: 0, epsilon: column()?, spin })
    }

    #[inline(always)]
    pub fn prepare(&mut self, degrees: &Degrees, m: usize, lmax: usize, polarized: bool) {
        let count = lmax + 1 - m;
        self.count = count;
        let factors = degrees.roots.iter().zip(&degrees.roots[2 * m..]);
        let factors = factors.zip(&degrees.epsilon_norms[m..]);
        for (epsilon, ((below, above), norm)) in self.epsilon[LEAD..].iter_mut().zip(factors) {
            *epsilon = below * above * norm;
        }
        if !polarized {
            return;
        }
        let order = m as f64;
        for (neighbour, (weights, factors)) in self.spin.iter_mut().zip(&degrees.spin).enumerate() {
            let (weights, rest) = weights[LEAD..].split_at_mut(count);
            let factors = &factors[m..][..count];
            // ε_{l-1} to ε_{l+2}
            let epsilon = |shift: usize| &self.epsilon[LEAD - 1 + shift..][..count];
            match neighbour {
                0 | 4 => {
                    let (first, second) = (epsilon(neighbour / 2), epsilon(neighbour / 2 + 1));
                    for j in 0..count {
                        weights[j] = factors[j] * first[j] * second[j];
                    }
                }
                1 | 3 => {
                    let epsilon = epsilon(neighbour / 2 + 1);
                    for j in 0..count {
                        weights[j] = factors[j] * order * epsilon[j];
                    }
                }
                _ => {
                    for j in 0..count {
                        let l = order + f64::from(j as i32);
                        weights[j] = factors[j] * (3.0 * order * order - l * (l + 1.0));
                    }
                }
            }
            rest[..TRAIL].fill(0.0);
        }
    }

    /// For each step, the term of the part that is even in x, and of the odd part over x.
    #[inline(always)]
    pub fn to_terms(&self, column: &[Complex64], scales: &[f64], terms: &mut [[f64; 4]]) {
        let steps = terms.len();
        let values = &column[LEAD..].as_chunks::<2>().0[..steps + 1];
        let epsilon = &self.epsilon[LEAD + 1..].as_chunks::<2>().0[..steps];
        let scales = &scales[..steps];
        for k in 0..steps {
            let even = values[k][0] * epsilon[k][0] + values[k + 1][0] * epsilon[k][1];
            terms[k] = bytemuck::cast([even * scales[k], values[k][1] * scales[k]]);
        }
    }

    /// The transpose of [`to_terms`](Self::to_terms). It writes two values for each step.
    #[inline(always)]
    pub fn to_column(&self, totals: &[[f64; 4]], scales: &[f64], column: &mut [Complex64]) {
        let values = column[LEAD..].as_chunks_mut::<2>().0.iter_mut();
        let epsilon = self.epsilon[LEAD..].as_chunks::<2>().0;
        let mut before = Complex64::ZERO;
        for (((values, epsilon), &total), &scale) in values.zip(epsilon).zip(totals).zip(scales) {
            let [even, odd]: [Complex64; 2] = bytemuck::cast(total);
            let even = even * scale;
            *values = [before * epsilon[0] + even * epsilon[1], odd * scale];
            before = even;
        }
    }

    /// From the columns of E and B to the scalar coefficients of sin²θ Q and sin²θ U.
    #[inline(always)]
    pub fn to_scalars<V: Vector>(&self, from: [&[Complex64]; 2], [q, u]: [&mut [Complex64]; 2]) {
        // Y_l collects from the multipoles l - 2 to l + 2, each of which sees it from its side.
        let weight = |place: usize| &self.spin[4 - place][LEAD + place - 2..];
        let weights = [weight(0), weight(1), weight(2), weight(3), weight(4)];
        combine::<V>(weights, self.count + 2, from, [q, u]);
        for column in [q, u] {
            column[LEAD + self.count + 2..LEAD + self.count + TRAIL].fill(Complex64::ZERO);
        }
    }

    /// The transpose of [`to_scalars`](Self::to_scalars).
    #[inline(always)]
    pub fn to_spin<V: Vector>(&self, from: [&[Complex64]; 2], to: [&mut [Complex64]; 2]) {
        let weight = |place: usize| &self.spin[place][LEAD..];
        combine::<V>([weight(0), weight(1), weight(2), weight(3), weight(4)], self.count, from, to);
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
    let x_out = cast_slice_mut::<_, f64>(&mut x_out[LEAD..]).chunks_exact_mut(V::LANES);
    let y_out = cast_slice_mut::<_, f64>(&mut y_out[LEAD..]).chunks_exact_mut(V::LANES);
    let signs = V::load(&[-1.0, 1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0]);
    for (index, (x_out, y_out)) in x_out.zip(y_out).enumerate().take(vectors) {
        let (x, y) =
            (&x[index * V::LANES..][..V::LANES + 8], &y[index * V::LANES..][..V::LANES + 8]);
        // By field, and by whether the distance in l is odd.
        let mut sums = [[V::zero(); 2]; 2];
        for (place, weights) in weights.iter().enumerate() {
            let weight = V::load_doubled(&weights[index * width..]);
            for (sums, values) in sums.iter_mut().zip([x, y]) {
                sums[place % 2] = V::load(&values[2 * place..]).mul_add(weight, sums[place % 2]);
            }
        }
        sums[1][1].swap_pairs().mul_add(signs, sums[0][0]).store(x_out);
        sums[0][1].swap_pairs().neg_mul_add(signs, sums[1][0]).store(y_out);
    }
}

#[inline(always)]
pub(super) fn times_i(value: Complex64) -> Complex64 {
    Complex64::new(-value.im, value.re)
}
