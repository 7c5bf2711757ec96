//! B without leakage from E (Smith, astro-ph/0511629; Grain et al., arXiv:0903.2350).
//!
//! With P = Q + iU and N_l² = (l+2)! / (l-2)!, pure B_lm is Im of -∫ P conj(ð²(W Y_lm)) / N_l. If
//! the mask W and its slope vanish at the edge, that is ∫ W χ conj(Y_lm) / N_l, where the scalar
//! χ = Σ N_l B_lm Y_lm holds no E. The product rule gives the plain B_lm and two further terms.

use super::analyser::Analyser;
use crate::sky::is_missing;
use crate::{Alm, Error, Plan, Real, Result, memory, notes};

/// N_l
pub(super) fn spin_two_norm(l: usize) -> f64 {
    let product = (l * (l + 1)) as f64;
    (product * (product - 2.0)).max(0.0).sqrt()
}

pub(super) fn spin_one_norm(l: usize) -> f64 {
    ((l * (l + 1)) as f64).sqrt()
}

/// ðW and ð²W, each as its real and imaginary part.
pub(super) struct Derivatives([[Vec<f64>; 2]; 2]);

impl Derivatives {
    /// From a mask and its coefficients. `name` is the mask's, for messages.
    pub fn new(plan: &Plan, weights: &[f64], alm: &Alm, name: &str) -> Result<Self> {
        let mut kept = weights.iter().filter(|&&weight| weight != 0.0);
        let (level, has_edge) = (kept.next(), weights.contains(&0.0));
        if has_edge && kept.all(|weight| Some(weight) == level) {
            return Err(Error::argument(format!(
                "pure B needs a mask that falls smoothly to 0, but {name} has sharp edges: \
                 apodize it over several pixels"
            )));
        }
        let none = Alm::zeros(alm.lmax())?;
        let derivative = |spin: usize, norm: fn(usize) -> f64| -> Result<[Vec<f64>; 2]> {
            let mut raised = Alm::zeros(alm.lmax())?;
            add_scaled(&mut raised, alm, |l| -norm(l));
            let map = || memory::zeroed(weights.len(), "a mask's derivative");
            let [mut re, mut im] = [map()?, map()?];
            plan.synthesize_spin(spin, [raised.values(), none.values()], [&mut re, &mut im])?;
            Ok([re, im])
        };
        Ok(Self([derivative(1, spin_one_norm)?, derivative(2, spin_two_norm)?]))
    }

    /// Sets them to 0 where a mask is. They ring on beyond the edge, since they have a band limit.
    pub fn within(mut self, mask: Option<&[f64]>) -> Self {
        for map in self.0.iter_mut().flatten() {
            let pixels = map.iter_mut().zip(mask.unwrap_or_default());
            pixels.filter(|(_, w)| **w == 0.0).for_each(|(x, _)| *x = 0.0);
        }
        self
    }

    /// The real part of each derivative times the conjugate of another mask's.
    pub fn dot(&self, other: &Self, pixel: usize) -> [f64; 2] {
        let product =
            |order: usize, part: usize| self.0[order][part][pixel] * other.0[order][part][pixel];
        [0, 1].map(|order| product(order, 0) + product(order, 1))
    }

    /// Adds the two terms to the plain `b`. `work` is room for two maps.
    pub fn purify<R: Real>(
        &self,
        analyser: &Analyser,
        maps: [&[R]; 2],
        mut work: [Vec<f64>; 2],
        b: &mut Alm,
    ) -> Result<()> {
        let [first, second] = &self.0;
        let over_norm = |l: usize| if l < 2 { 0.0 } else { spin_two_norm(l).recip() };
        if times_conjugate(maps, first, &mut work) {
            notes::record(
                "pixels beyond the mask's edge are missing and count as 0, so pure B gains less from \
                 looking there",
            );
        }
        let [mut gradient, mut curl] = [Alm::zeros(b.lmax())?, Alm::zeros(b.lmax())?];
        let out = [gradient.values_mut(), curl.values_mut()];
        analyser.plan.analyze_spin_with(1, [&work[0][..], &work[1][..]], out, analyser.analysis)?;
        add_scaled(b, &curl, |l| 2.0 * spin_one_norm(l) * over_norm(l));
        times_conjugate(maps, second, &mut work);
        add_scaled(b, &analyser.scalar(&work[1])?, |l| -over_norm(l));
        Ok(())
    }
}

/// (Q + iU) conj(factor), with 0 for a missing pixel. Tells whether that has changed it.
fn times_conjugate<R: Real>(
    [q, u]: [&[R]; 2],
    [re, im]: &[Vec<f64>; 2],
    out: &mut [Vec<f64>; 2],
) -> bool {
    let mut lacks_data = false;
    for pixel in 0..q.len() {
        let (re, im, values) = (re[pixel], im[pixel], [q[pixel], u[pixel]].map(R::into));
        let is_absent = values.into_iter().any(is_missing);
        lacks_data |= is_absent && (re != 0.0 || im != 0.0);
        let [q, u] = if is_absent { [0.0; 2] } else { values };
        (out[0][pixel], out[1][pixel]) = (q * re + u * im, u * re - q * im);
    }
    lacks_data
}

fn add_scaled(sum: &mut Alm, term: &Alm, factor: impl Fn(usize) -> f64) {
    for l in 0..=sum.lmax() {
        let factor = factor(l);
        sum.multipole_mut(l).iter_mut().zip(term.multipole(l)).for_each(|(s, t)| *s += t * factor);
    }
}
