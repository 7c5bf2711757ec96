//! Symmetric beams: smoothing and deconvolution.

use super::coefficients::{Layout, check_products, multiply};
use crate::limits::check_lmax;
use crate::{Alm, Complex, Error, Fields, Real, Result, memory, notes};
use std::f64::consts::LN_2;

const FULL_CIRCLE_ARCMINUTES: f64 = 360.0 * 60.0;

/// Beyond this gain the rounding of a float32 grows to a thousandth of the largest coefficient.
pub(crate) const TOLERABLE_GAIN: f64 = 1e4;

/// A factor B_l for each of T, E and B.
#[derive(Clone, Debug, PartialEq)]
pub struct Beam {
    factors: [Vec<f64>; 3],
}

impl Beam {
    /// exp(-l(l+1)σ²/2) for T, and a further exp(2σ²) for E and B, where σ = FWHM / sqrt(8 ln 2).
    pub fn gaussian(fwhm_arcminutes: f64, lmax: usize) -> Result<Self> {
        check_lmax(lmax)?;
        if !(0.0..=FULL_CIRCLE_ARCMINUTES).contains(&fwhm_arcminutes) {
            return Err(Error::argument(format!(
                "the FWHM is {fwhm_arcminutes}, but must be from 0 to {FULL_CIRCLE_ARCMINUTES} \
                 arcminutes"
            )));
        }
        let variance = (fwhm_arcminutes / 60.0).to_radians().powi(2) / (8.0 * LN_2);
        let of_spin = |spin: f64| {
            let factor = |l: usize| ((spin * spin - (l * (l + 1)) as f64) * variance / 2.0).exp();
            memory::collect((0..lmax + 1).map(factor), "a beam")
        };
        Ok(Self { factors: [of_spin(0.0)?, of_spin(2.0)?, of_spin(2.0)?] })
    }

    /// Given factors, from l = 0. Without factors of their own, E and B get those of T.
    pub fn tabulated(temperature: &[f64], polarization: Option<&[f64]>) -> Result<Self> {
        Self::of_fields(Fields { t: Some(temperature), pol: polarization.map(|both| [both; 2]) })
    }

    /// Like [`tabulated`](Self::tabulated), where E and B may differ.
    pub fn of_fields(factors: Fields<&[f64]>) -> Result<Self> {
        let copy = |factors: &[f64]| {
            Self::check_factors(factors)?;
            memory::collect(factors.iter().copied(), "a beam")
        };
        let t = factors.t.unwrap_or_default();
        let [e, b] = factors.pol.unwrap_or([t; 2]);
        Ok(Self { factors: [copy(t)?, copy(e)?, copy(b)?] })
    }

    pub(crate) fn check_factors(factors: &[f64]) -> Result<()> {
        match factors.iter().position(|factor| !factor.is_finite()) {
            Some(l) => Err(Error::argument(format!("the beam is {} at l = {l}", factors[l]))),
            None if factors.is_empty() => Err(Error::argument("the beam has no values")),
            None => Ok(()),
        }
    }

    /// This beam followed by another, as far as both reach.
    #[must_use]
    pub fn times(mut self, other: &Self) -> Self {
        for (ours, theirs) in self.factors.iter_mut().zip(&other.factors) {
            ours.truncate(theirs.len());
            ours.iter_mut().zip(theirs).for_each(|(ours, theirs)| *ours *= theirs);
        }
        self
    }

    /// The factors 1 / (B_l + α), which undo this beam. α > 0 bounds them where B_l is small and
    /// not negative. A [note](crate::notes) tells of a beam that changes sign, or nearly vanishes.
    /// Where B_l + α is zero the factor is infinite, and applying it is an error.
    pub fn inverse(mut self, alpha: f64) -> Result<Self> {
        if !(0.0..f64::INFINITY).contains(&alpha) {
            return Err(Error::argument(format!("alpha is {alpha}, but must be 0 or more")));
        }
        if let Some(doubt) = self
            .factors
            .iter()
            .zip([0, 2, 2])
            .find_map(|(factors, first)| doubt_about_inverse(factors, first, alpha))
        {
            notes::record(doubt);
        }
        let factors = self.factors.iter_mut().flatten();
        factors.for_each(|factor| *factor = (*factor + alpha).recip());
        // E and B start at l = 2, so tables may hold zeros before that.
        let unused = self.factors[1..].iter_mut().flat_map(|field| field.iter_mut().take(2));
        unused.filter(|factor| factor.is_infinite()).for_each(|factor| *factor = 0.0);
        Ok(self)
    }

    /// The factors for T, indexed by l.
    pub fn temperature(&self) -> &[f64] {
        &self.factors[0]
    }

    /// The factors for E, indexed by l. B has the same, unless it was given its own.
    pub fn polarization(&self) -> &[f64] {
        &self.factors[1]
    }

    /// The factors for B, indexed by l.
    pub fn b_mode(&self) -> &[f64] {
        &self.factors[2]
    }

    /// Multiplies the fields that are present. After an error none has changed.
    pub fn apply<R: Real>(&self, layout: Layout, alm: Fields<&mut [Complex<R>]>) -> Result<()> {
        let factors = [self.temperature(), self.polarization(), self.b_mode()];
        let labelled = [("T", factors[0]), ("E", factors[1]), ("B", factors[2])];
        for ((name, factors), field) in alm.as_ref().named(labelled) {
            let (last, lmax) = (factors.len() - 1, layout.lmax());
            if last < lmax {
                let message = format!("the beam ends at l = {last}, but lmax is {lmax}");
                return Err(Error::argument(message));
            }
            check_products(layout, field, factors).map_err(|error| error.about(name))?;
        }
        alm.named(factors).try_for_each(|(factors, field)| multiply(layout, field, factors))
    }

    /// Like [`apply`](Self::apply), for fields that share one lmax.
    pub fn apply_to(&self, alm: &mut Fields<Alm>) -> Result<()> {
        self.apply(Layout::of_fields(alm)?, alm.as_mut().map(Alm::values_mut))
    }
}

/// Why dividing by B_l + α, from l = `first` on, may not give the sky back.
fn doubt_about_inverse(factors: &[f64], first: usize, alpha: f64) -> Option<String> {
    let used = || factors.iter().copied().enumerate().skip(first);
    let gains = used().map(|(l, factor)| (l, (factor + alpha).abs().recip()));
    let (worst, gain) = gains.max_by(|a, b| a.1.total_cmp(&b.1))?;
    let peak = used().map(|(_, factor)| factor.abs()).fold(0.0, f64::max);
    let amplified = format!("deconvolution multiplies l = {worst} by {gain:.3e}");
    // Tables cut off with zeros may hold rounding of either sign.
    match used().find(|&(_, factor)| factor < -1e-12 * peak) {
        Some((l, _)) if alpha > 0.0 => Some(format!(
            "the beam is negative at l = {l}, where alpha does not bound 1 / (B_l + alpha): {amplified}"
        )),
        Some((l, _)) => Some(format!("the beam passes through zero and is negative at l = {l}: {amplified}")),
        None => (gain.is_finite() && gain * peak > TOLERABLE_GAIN * (1.0 + 1e-9)).then(|| {
            format!("the beam is nearly zero: {amplified}, noise and rounding too; a larger alpha bounds that")
        }),
    }
}
