//! The vectors of a solver, and their arithmetic.
//!
//! T and polarization are separate systems that share each pass, so every factor is a pair.

use crate::{Complex64, Fields, Plan, Result, memory};

/// Some orders of one sky, packed one after another.
pub(crate) type Packed = Fields<Vec<Complex64>>;

/// One number for T, and one for polarization.
pub(crate) type Parts = [f64; 2];

/// Which system each field belongs to.
pub(super) const PARTS: [usize; 3] = [0, 1, 1];

/// Values that a thread takes at a time. It is fixed, so that sums do not depend on the threads.
const STRETCH: usize = 1 << 15;

const WHAT: &str = "the correction of an analysis";

/// Adds up two numbers over all processes, and gives each the same sums.
pub(crate) type Sum<'a> = &'a dyn Fn(Parts) -> Result<Parts>;

/// Vectors of one length, whose orders may be spread over processes. Those then make the same calls.
#[derive(Clone, Copy)]
pub(crate) struct Space<'a> {
    pub plan: &'a Plan,
    /// The values of a field in this process, and how many of them, the first, have m = 0.
    pub length: usize,
    pub zonal: usize,
    pub sum: Option<Sum<'a>>,
    /// The residual, relative to b, at which an exact analysis stops.
    pub tolerance: f64,
}

impl Space<'_> {
    pub(super) fn total(&self, own: Parts) -> Result<Parts> {
        self.sum.map_or(Ok(own), |sum| sum(own))
    }

    pub fn zeros(&self, fields: Fields<()>) -> Result<Packed> {
        fields.try_map(|()| memory::zeroed(self.length, WHAT))
    }

    /// `values` may have more orders than this space, and those are left out.
    pub(super) fn copy(&self, values: &Packed) -> Result<Packed> {
        let mut copy = self.zeros(values.shape())?;
        self.assign(&mut copy, values).map(|()| copy)
    }

    /// Overwrites the orders that both have.
    pub(super) fn assign(&self, values: &mut Packed, other: &Packed) -> Result<()> {
        self.combine(values, other, |_, _, b| b)
    }

    /// values ← own · values + factor · other
    pub(super) fn update(
        &self,
        values: &mut Packed,
        own: Parts,
        other: &Packed,
        factor: Parts,
    ) -> Result<()> {
        self.combine(values, other, |part, a, b| a * own[part] + b * factor[part])
    }

    fn combine(
        &self,
        values: &mut Packed,
        other: &Packed,
        rule: impl Fn(usize, Complex64, Complex64) -> Complex64 + Sync,
    ) -> Result<()> {
        values.as_mut().named(PARTS).zip(other.iter()).try_for_each(|((part, values), other)| {
            let stretches = values.chunks_mut(STRETCH).zip(other.chunks(STRETCH));
            self.plan.threads.for_each(stretches, |(values, other)| {
                values.iter_mut().zip(other).for_each(|(a, &b)| *a = rule(part, *a, b));
                Ok(())
            })
        })
    }

    /// The scalar products in which R is symmetric: m > 0 counts twice.
    pub(super) fn products(&self, first: &Packed, second: &Packed) -> Result<Parts> {
        let (mut sums, zonal) = ([0.0; 2], self.zonal);
        for ((part, a), b) in first.as_ref().named(PARTS).zip(second.iter()) {
            let mut dots = vec![0.0; a.len().div_ceil(STRETCH)];
            let stretches = a[zonal..].chunks(STRETCH).zip(b[zonal..].chunks(STRETCH));
            self.plan.threads.for_each(stretches.zip(&mut dots), |((a, b), sum)| {
                *sum = dot(a, b);
                Ok(())
            })?;
            sums[part] += dot(&a[..zonal], &b[..zonal]) + 2.0 * dots.iter().sum::<f64>();
        }
        self.total(sums)
    }

    pub(super) fn norms(&self, values: &Packed) -> Result<Parts> {
        Ok(self.products(values, values)?.map(f64::sqrt))
    }

    /// Powers of two that bring values near 1, if their squares could leave the range of a double.
    pub(super) fn safe_scales(&self, values: &Packed) -> Result<Parts> {
        let (norms, mut largest) = (self.norms(values)?, [0.0f64; 2]);
        for (part, values) in values.as_ref().named(PARTS) {
            if !(1e-20..1e20).contains(&norms[part]) {
                largest[part] = values.iter().map(|a| a.l1_norm()).fold(largest[part], f64::max);
            }
        }
        let exponent = |largest: f64| libm::frexp(largest.min(f64::MAX)).1.clamp(-1020, 1020);
        Ok(self.total(largest)?.map(|largest| libm::ldexp(1.0, -exponent(largest))))
    }
}

/// The values of each field.
pub(super) fn length_of(values: &Packed) -> usize {
    values.iter().next().map_or(0, Vec::len)
}

pub(super) fn scale(values: &mut Packed, factors: Parts) {
    for (part, values) in values.as_mut().named(PARTS).filter(|&(part, _)| factors[part] != 1.0) {
        values.iter_mut().for_each(|value| *value *= factors[part]);
    }
}

/// The larger of the two ratios, in which 0 / 0 counts as 0.
pub(super) fn worst_ratio(above: Parts, below: Parts) -> f64 {
    let ratio = |part: usize| above[part] / below[part].max(f64::MIN_POSITIVE);
    ratio(0).max(ratio(1))
}

fn dot(first: &[Complex64], second: &[Complex64]) -> f64 {
    // Several sums, so that none waits for itself.
    let mut sums = [Complex64::ZERO; 4];
    let add = |sum: &mut Complex64, a: Complex64, b: Complex64| {
        *sum += Complex64::new(a.re * b.re, a.im * b.im)
    };
    let ((first, first_rest), (second, second_rest)) =
        (first.as_chunks::<4>(), second.as_chunks::<4>());
    for (a, b) in first.iter().zip(second) {
        (0..4).for_each(|part| add(&mut sums[part], a[part], b[part]));
    }
    first_rest.iter().zip(second_rest).for_each(|(&a, &b)| add(&mut sums[0], a, b));
    sums.iter().map(|sum| sum.re + sum.im).sum()
}
