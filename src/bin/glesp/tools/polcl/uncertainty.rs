//! polcl's error bars and covariance.

use crate::cli::{CommandLine, Context};
use glesp::ops::cut_sky::{BandPowers, Covariance, Estimator, Measurement, Skies};
use glesp::{Result, Spectra, SpectrumKind, notes};

/// A model is doubted if its error bars differ by this factor from those of the maps.
const MOST_MISMATCH: f64 = 2.0;

pub struct Uncertainty {
    needs_errors: bool,
    needs_covariance: bool,
    skies: Option<Skies>,
}

impl Uncertainty {
    pub fn parse(line: &CommandLine) -> Result<Self> {
        line.only_with(&["-seed"], &["-sims"])?;
        let seed = line.integer("-seed").unwrap_or(1) as u64;
        Ok(Self {
            needs_errors: line.has_any(&["-errors", "-plot"]),
            needs_covariance: line.has_any(&["-cov", "-sims"]),
            skies: line.count("-sims").map(|count| Skies::new(count, seed)),
        })
    }

    /// Where there is a covariance, the error bars are its own.
    pub fn find(
        &self,
        estimator: &Estimator,
        measurement: &Measurement,
        sky: Option<&Spectra>,
        context: &Context,
    ) -> Result<(Option<BandPowers>, Option<Covariance>)> {
        if !self.needs_covariance {
            return Ok((self.needs_errors.then(|| measurement.errors()).transpose()?, None));
        }
        let (mut model, mut skies) = (measurement.model()?, self.skies.clone());
        model.sky = sky.cloned().unwrap_or(model.sky);
        skies.iter_mut().for_each(|skies| skies.progress = context.progress("simulating", 1));
        let covariance = estimator.covariance(&model, skies.as_ref())?;
        let errors = covariance.errors()?;
        if let Some(Ok(own)) = sky.map(|_| notes::collect(|| measurement.errors()).0) {
            compare(&errors, &own, context);
        }
        Ok((Some(errors), Some(covariance)))
    }
}

/// A model in another unit, or noise that was not given, shows in the median bin.
fn compare(errors: &BandPowers, own: &BandPowers, context: &Context) {
    for (kind, own) in own.iter().filter(|(kind, _)| SpectrumKind::ALL[..3].contains(kind)) {
        let bars = errors.get(kind).unwrap_or_default().iter();
        let mut ratios: Vec<f64> = bars.zip(own).map(|(bar, own)| bar / own).collect();
        ratios.sort_by(f64::total_cmp);
        let ratio = ratios[ratios.len() / 2];
        if ratio.max(ratio.recip()) > MOST_MISMATCH {
            context.warn(format_args!(
                "the model gives {kind:?} error bars of {ratio:.2e} times those that the maps' own \
                 spectra give: check its unit, and give the noise with -noise or -var"
            ));
        }
    }
}
