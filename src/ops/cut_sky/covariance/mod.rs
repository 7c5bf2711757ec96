//! The covariance of band powers, by a formula or from simulated skies.

mod formula;
mod model;
mod sampler;
mod skies;

pub(super) use formula::Formula;
pub use model::Model;
pub(super) use sampler::Sampler;
pub use skies::Skies;

use super::{BandPowers, Bins};
use crate::{Error, ErrorKind, Result, SpectrumKind, memory};

/// The covariance between all bins of the six spectra. That of spectra which are not known is 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Covariance {
    bins: Bins,
    values: Vec<f64>,
}

impl Covariance {
    fn zeros(bins: &Bins) -> Result<Self> {
        let values = memory::zeroed((6 * bins.count()).pow(2), "the covariance")?;
        Ok(Self { bins: bins.clone(), values })
    }

    /// The rows of the matrix. Bin i of a spectrum has the place `kind as usize * count + i`.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.values.chunks(6 * self.bins.count())
    }

    /// The standard deviation of each bin.
    pub fn errors(&self) -> Result<BandPowers> {
        let mut errors = BandPowers::default();
        for kind in SpectrumKind::ALL {
            let places =
                (kind as usize * self.bins.count()..).map(|at| at * (self.rows().len() + 1));
            errors.set(kind, &deviations(&self.bins, kind, places.map(|at| self.values[at]))?)?;
        }
        Ok(errors)
    }

    fn checked(self) -> Result<Self> {
        self.errors().map(|_| self)
    }
}

fn deviations(
    bins: &Bins,
    kind: SpectrumKind,
    variances: impl Iterator<Item = f64>,
) -> Result<Vec<f64>> {
    let mut deviations = memory::with_capacity(bins.count(), "the error bars")?;
    for (range, variance) in bins.ranges().zip(variances) {
        if !(variance >= 0.0 && variance.is_finite()) {
            let cure = match variance.is_finite() {
                true => "the formula fails for this mask, so widen the bins or use simulated skies",
                false => {
                    "scale the maps nearer to 1, or end the bins before the beam has died away"
                }
            };
            let (first, last) = (range.start, range.end - 1);
            let message = format!(
                "the variance of {kind:?} at l = {first} to {last} is {variance:.1e}: {cure}"
            );
            return Err(Error::new(ErrorKind::BadValue, message));
        }
        deviations.push(variance.sqrt());
    }
    Ok(deviations)
}
