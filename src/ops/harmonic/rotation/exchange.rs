//! The exchange of the axes x and z, on one multipole.
//!
//! Its matrix X is real, symmetric and its own inverse, and equals Wigner's d(π/2) but for signs.
//! Row k is the eigenvector of J_x with the eigenvalue k. With α_m = sqrt((l - m)(l + m + 1)),
//!
//! ```text
//! α_{m-1} X_{k,m-1} = 2k X_{k,m} - α_m X_{k,m+1}
//! ```
//!
//! A row dies away outside the circle k² + m² = l², so the recursion is stable downwards in m. It
//! starts from 1 where the row has fallen below rounding (Miller's method), and the known values
//! at m = 0 and 1 then give the scale. Nothing can underflow, and the matrix is never stored.

use super::kernel::{Rows, Step};
use crate::simd::{InstructionSet, Kernel, Vector};
use crate::{Complex64, Result, memory};
use bytemuck::{cast_slice, cast_slice_mut};

/// A row starts where it has fallen by exp(-DECAY) from its value on the circle.
const DECAY: f64 = 36.0;

/// What all multipoles share.
pub(super) struct Tables {
    lmax: usize,
    instructions: InstructionSet,
    /// sqrt(n), up to n = 2 lmax + 1.
    roots: Vec<f64>,
    /// (2n choose n) / 4ⁿ, up to n = lmax.
    central: Vec<f64>,
}

impl Tables {
    pub(super) fn new(lmax: usize, instructions: InstructionSet) -> Result<Self> {
        let what = "the tables of a rotation";
        let roots = memory::collect((0..2 * lmax + 2).map(|n| (n as f64).sqrt()), what)?;
        let mut central = memory::zeroed(lmax + 1, what)?;
        central[0] = 1.0;
        for n in 1..=lmax {
            central[n] = central[n - 1] * (2 * n - 1) as f64 / (2 * n) as f64;
        }
        Ok(Self { lmax, instructions, roots, central })
    }

    /// The factor that gives row `k` its true size, from its last two values a and b.
    ///
    /// Around m = 0 a row is a wave with cos ω = k / sqrt(l(l+1)). Its squared amplitude times
    /// sin²ω is (a - b cos ω)² + (b sin ω)², whatever rounding did to its phase. The true value
    /// follows from P_l^k, or its slope, at the equator.
    fn scale_of_row(&self, l: usize, k: usize, [a, b]: [f64; 2]) -> f64 {
        let product = self.central[(l + k) / 2] * self.central[(l - k) / 2];
        let (is_even, l, k) = ((l + k).is_multiple_of(2), l as f64, k as f64);
        let total = l * (l + 1.0);
        let found = (a * total.sqrt() - b * k).powi(2) + b * b * (total - k * k);
        (product * (if is_even { total } else { l * l } - k * k) / found).sqrt()
    }
}

/// One thread's recursion for one l. Step j belongs to m = l - j, and the steps come in pairs: an
/// even l ends at m = -1.
pub(super) struct Exchange<'a, const FIELDS: usize> {
    tables: &'a Tables,
    l: usize,
    /// X_{k,l-j} = scales[j] u_j, chosen so that u_j = factor_j k u_{j-1} - u_{j-2}.
    scales: Vec<f64>,
    steps: Vec<Step<FIELDS>>,
}

impl<'a, const FIELDS: usize> Exchange<'a, FIELDS> {
    pub(super) fn new(tables: &'a Tables) -> Result<Self> {
        let (length, what) = (tables.lmax + 2, "the recursion of a rotation");
        let steps = memory::collect((0..length).map(|_| Step::ZERO), what)?;
        Ok(Self { tables, l: 0, scales: memory::zeroed(length, what)?, steps })
    }

    fn length(&self) -> usize {
        (self.l + 1).next_multiple_of(2)
    }

    /// Turns to the multipole `l`, which is at least 1.
    pub(super) fn prepare(&mut self, l: usize) {
        self.l = l;
        let alpha = |j: usize| self.tables.roots[j] * self.tables.roots[2 * l + 1 - j];
        self.scales[0] = 1.0;
        for j in 1..self.length() {
            let scale = if j == 1 { 1.0 } else { self.scales[j - 2] * (alpha(j - 1) / alpha(j)) };
            self.steps[j].factor = 2.0 * self.scales[j - 1] / (alpha(j) * scale);
            self.scales[j] = scale;
        }
    }

    /// Replaces each field's a_m by Σ X_{m,m'} a_m', over m' = -l..=l.
    pub(super) fn apply(&mut self, multipole: &mut [&mut [Complex64]; FIELDS]) {
        self.load(multipole);
        self.tables.instructions.run(Multiply { exchange: self, multipole });
    }

    /// The rows k = first, first + 2, ... fill the lanes. Spare lanes repeat the last row.
    #[inline(always)]
    fn multiply<V: Vector, const VECTORS: usize>(&self, output: &mut [&mut [Complex64]; FIELDS]) {
        let (l, length, width) = (self.l, self.length(), VECTORS * V::LANES);
        for parity in 0..2 {
            for first in (parity..l + 1).step_by(2 * width) {
                let count = width.min((l - first) / 2 + 1);
                let mut k = [V::zero(); VECTORS];
                for (lane, k) in cast_slice_mut::<V, f64>(&mut k).iter_mut().enumerate() {
                    *k = (first + 2 * lane.min(count - 1)) as f64;
                }
                let steps = &self.steps[self.first_step(first)..length];
                let rows = V::outline(
                    #[inline(always)]
                    || Rows::sum(steps, k, parity),
                );
                for lane in 0..count {
                    let (k, of) = (first + 2 * lane, |row: &[V]| cast_slice::<V, f64>(row)[lane]);
                    let even = of(&rows.latest[0]) * self.scales[length - 2];
                    let odd = of(&rows.latest[1]) * self.scales[length - 1];
                    let scale = self.tables.scale_of_row(l, k, [even, odd]);
                    for (field, values) in output.iter_mut().enumerate() {
                        values[k].re = scale * of(&rows.sums[parity][field]);
                        values[k].im = scale * of(&rows.sums[1 - parity][field]);
                    }
                }
            }
        }
    }

    /// The sky is real, so m and -m together give twice the real or the imaginary part.
    fn load(&mut self, multipole: &[&mut [Complex64]; FIELDS]) {
        let l = self.l;
        for (field, values) in multipole.iter().enumerate() {
            let steps = self.steps.iter_mut().zip(&self.scales);
            for ((step, scale), value) in steps.zip(values.iter().rev()) {
                step.parts[0][field] = 2.0 * scale * value.re;
                step.parts[1][field] = 2.0 * scale * value.im;
            }
            self.steps[l].parts[0][field] /= 2.0;
            self.steps[l].parts[1][field] = 0.0;
        }
        self.steps[l + 1] = Step { factor: self.steps[l + 1].factor, ..Step::ZERO };
    }

    /// An even step before which row `k`, and every higher one, is negligible.
    ///
    /// At a distance δ beyond the edge e of the circle, a row falls at the rate
    /// atanh(sqrt(2eδ + δ²) / k) or faster. Each term under the root alone bounds δ.
    fn first_step(&self, k: usize) -> usize {
        let (l, k) = (self.l as f64, k as f64);
        let edge = ((l + 0.5).powi(2) - k * k).sqrt();
        let margin =
            ((1.5 * DECAY * k).powi(2) / (2.0 * edge)).cbrt().min((2.0 * DECAY * k).sqrt());
        (l - edge - margin).max(0.0) as usize / 2 * 2
    }
}

struct Multiply<'a, 'b, const FIELDS: usize> {
    exchange: &'a Exchange<'a, FIELDS>,
    multipole: &'a mut [&'b mut [Complex64]; FIELDS],
}

impl<const FIELDS: usize> Kernel for Multiply<'_, '_, FIELDS> {
    type Output = ();

    /// A vector of rows takes 3 + 2 FIELDS registers.
    #[inline(always)]
    fn run<V: Vector>(self) {
        match (V::REGISTERS, FIELDS) {
            (32, 1 | 2) => self.exchange.multiply::<V, 4>(self.multipole),
            (32, _) | (_, 1) => self.exchange.multiply::<V, 3>(self.multipole),
            _ => self.exchange.multiply::<V, 2>(self.multipole),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exchanged(exchange: &mut Exchange<1>, values: &[Complex64]) -> Vec<Complex64> {
        let mut values = values.to_vec();
        exchange.apply(&mut [&mut values]);
        values
    }

    /// X is its own inverse and takes J_z to J_x. That fixes it but for one sign.
    fn check(l: usize, instructions: InstructionSet) {
        let tables = Tables::new(l, instructions).unwrap();
        let mut exchange = Exchange::new(&tables).unwrap();
        exchange.prepare(l);
        let a: Vec<_> = (0..=l).map(|m| Complex64::cis((m * m) as f64)).collect();
        let b = exchanged(&mut exchange, &a);
        let back = exchanged(&mut exchange, &b);
        let along_z: Vec<_> = (0..=l).map(|m| Complex64::I * m as f64 * a[m]).collect();
        let along_x = exchanged(&mut exchange, &along_z);
        let alpha = |m: usize| (((l - m) * (l + m + 1)) as f64).sqrt();
        let tolerance = 1e-15 * (l + 10) as f64;
        for m in 1..=l {
            let above = b.get(m + 1).map_or(Complex64::ZERO, |b| b * alpha(m));
            let expected = Complex64::I * (above + b[m - 1] * alpha(m - 1)) / 2.0;
            assert!((along_x[m] - expected).norm() < tolerance * l as f64, "l = {l}, m = {m}");
            assert!((back[m] - a[m]).norm() < tolerance, "l = {l}, m = {m}");
        }
    }

    #[test]
    fn the_exchange_is_stable_on_every_instruction_set() {
        for instructions in InstructionSet::available() {
            (1..140).chain([4095, 4096]).for_each(|l| check(l, instructions));
        }
        check(16_384, InstructionSet::select().unwrap());
    }
}
