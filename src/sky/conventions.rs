//! Other signs and normalizations of polarization.
//!
//! The library computes in one convention: Q ± iU = -Σ (E_lm ± i B_lm) ±2Y_lm, which is equation 2
//! of the GLESP-pol paper and HEALPix's COSMO. A plan, a layout of coefficients and an estimator
//! each take another, and convert on the way in and out.

use crate::{Complex, Error, Fields, Real, Result, Spectra, SpectrumKind};
use std::f64::consts::SQRT_2;
use std::str::FromStr;

/// The sign of E and B.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EbSign {
    /// That of the paper's equation 2, and of HEALPix.
    #[default]
    Standard,
    /// That of the paper's appendix, whose e and b are -E and -B.
    Appendix,
}

impl EbSign {
    /// What `GLESP_EB_SIGN` asks for: `standard` or `appendix`. Unset or empty is the standard.
    pub fn from_environment() -> Result<Self> {
        const NAME: &str = "GLESP_EB_SIGN";
        match std::env::var_os(NAME).filter(|value| !value.is_empty()) {
            None => Ok(Self::Standard),
            Some(value) => {
                value.to_string_lossy().parse().map_err(|error: Error| error.about(NAME))
            }
        }
    }
}

impl FromStr for EbSign {
    type Err = Error;
    fn from_str(word: &str) -> Result<Self> {
        match word.trim().to_ascii_lowercase().as_str() {
            "standard" => Ok(Self::Standard),
            "appendix" => Ok(Self::Appendix),
            _ => Err(Error::argument(format!("{word:?} is not one of standard, appendix"))),
        }
    }
}

/// The size of the polarization coefficients.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Normalization {
    /// E and B.
    #[default]
    EB,
    /// G = E / √2 and C = B / √2, after Kamionkowski, Kosowsky and Stebbins. The sign is a separate
    /// choice: their C^TG = -C^TE / √2 comes with [`EbSign::Appendix`].
    GC,
}

/// How a caller's polarization coefficients relate to the library's E and B.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Convention {
    /// Their sign.
    pub sign: EbSign,
    /// Their size.
    pub normalization: Normalization,
}

impl Convention {
    /// E and B with the sign of [`EbSign::from_environment`].
    pub fn from_environment() -> Result<Self> {
        Ok(Self { sign: EbSign::from_environment()?, ..Self::default() })
    }

    /// The library's E and B over the caller's.
    pub(crate) fn factor(self) -> f64 {
        let size = if self.normalization == Normalization::GC { SQRT_2 } else { 1.0 };
        if self.sign == EbSign::Appendix { -size } else { size }
    }

    /// Takes the caller's coefficients to the library's, before a synthesis.
    pub fn import<R: Real>(self, alm: Fields<&mut [Complex<R>]>) {
        scale_polarization(alm.map(parts), self.factor());
    }

    /// Takes the library's coefficients to the caller's, after an analysis.
    pub fn export<R: Real>(self, alm: Fields<&mut [Complex<R>]>) {
        scale_polarization(alm.map(parts), self.factor().recip());
    }

    /// Corrects maps that were synthesized from the caller's coefficients as they stood. This
    /// stands in for [`import`](Self::import) where those must not change.
    pub fn correct_maps<R: Real>(self, maps: Fields<&mut [R]>) {
        scale_polarization(maps, self.factor());
    }

    /// Takes spectra of the library's E and B, such as a theory's, to those of the caller's.
    pub fn export_spectra(self, spectra: &mut Spectra) -> Result<()> {
        use SpectrumKind::{BB, EB, EE, TB, TE};
        for (kind, power) in [(TE, 1), (TB, 1), (EE, 2), (BB, 2), (EB, 2)] {
            if spectra.get(kind).is_some() {
                scale(spectra.get_or_insert(kind)?, self.factor().powi(-power));
            }
        }
        Ok(())
    }
}

/// All that sets the polarization of a plan's caller apart from the library's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signs {
    /// The sign and size of E and B.
    pub coefficients: Convention,
    /// Whether U has the IAU's sign.
    pub is_iau: bool,
    /// Whether the calls for any spin keep the library's own convention even at spin 2.
    pub(crate) spares_spin_calls: bool,
}

impl From<Convention> for Signs {
    fn from(coefficients: Convention) -> Self {
        Self { coefficients, ..Self::default() }
    }
}

impl Signs {
    /// The caller's Q and U, over those that the library's formula makes of the caller's E and B.
    pub(crate) fn map_factors(self) -> [f64; 2] {
        let factor = self.coefficients.factor();
        [factor, if self.is_iau { -factor } else { factor }]
    }

    /// Corrects values that were summed from the caller's coefficients as they stood.
    pub(crate) fn correct_maps<R: Real>(self, maps: Fields<&mut [R]>) {
        maps.pol.into_iter().flatten().zip(self.map_factors()).for_each(|(map, by)| scale(map, by));
    }
}

/// Takes U from the COSMO convention to the IAU's, or back. Missing pixels keep their mark.
pub fn flip_u<R: Real>(u: &mut [R]) {
    let known = u.iter_mut().filter(|value| !crate::sky::is_missing((**value).into()));
    known.for_each(|value| *value = R::from_f64(0.0 - (*value).into()));
}

fn parts<R: Real>(alm: &mut [Complex<R>]) -> &mut [R] {
    bytemuck::cast_slice_mut(alm)
}

fn scale_polarization<R: Real>(fields: Fields<&mut [R]>, factor: f64) {
    fields.pol.into_iter().flatten().for_each(|field| scale(field, factor));
}

pub(crate) fn scale<R: Real>(values: &mut [R], factor: f64) {
    if factor != 1.0 {
        // Adding 0 keeps zeros from turning into -0.
        values.iter_mut().for_each(|value| *value = R::from_f64((*value).into() * factor + 0.0));
    }
}
