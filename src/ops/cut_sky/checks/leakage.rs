//! Whether a mask is smooth enough for pure B.

use crate::ops::cut_sky::covariance::{Model, Sampler};
use crate::ops::cut_sky::engine::Engine;
use crate::ops::cut_sky::noise::value;
use crate::ops::cut_sky::pseudo::{B, E, Pair};
use crate::ops::harmonic::spectra::lcdm;
use crate::{Result, Spectra, SpectrumKind, notes};

/// Bins of which the beam leaves less are not judged.
const LEAST_LEFT: f64 = 0.01;

/// Passes one sky with the standard model's E and no B through the estimator, and notes a bin in
/// which it shows more B than lensing makes.
pub(in crate::ops::cut_sky) fn judge_pure_b(engine: &Engine) -> Result<()> {
    let (standard, bins) = (lcdm()?, engine.bins());
    let mut sky = Spectra::new(engine.settings.lmax)?;
    let ee = sky.get_or_insert(SpectrumKind::EE)?.iter_mut();
    ee.enumerate().for_each(|(l, ee)| *ee = value(&standard, Pair(E, E), l));
    let pseudo = Sampler::new(engine, &Model::new(sky), false)?.pseudo(&engine.analyser, 1)?;
    let binned = |pair: Pair| pseudo.get(pair.legs()).map(|cl| bins.average(|l| cl[l])).transpose();
    let (leaked, lensing) =
        (engine.equations.solve(binned)?, bins.average(|l| value(&standard, Pair(B, B), l))?);
    let leaked = leaked.get(SpectrumKind::BB).unwrap_or_default();
    let ratios = bins
        .ranges()
        .zip(leaked.iter().zip(lensing).map(|(leaked, lensing)| leaked.abs() / lensing));
    let is_seen = |l: usize| {
        l <= standard.lmax() && engine.equations.smoothing(Pair(B, B).legs(), l).abs() > LEAST_LEFT
    };
    let worst =
        ratios.filter(|(range, _)| is_seen(range.end - 1)).max_by(|a, b| a.1.total_cmp(&b.1));
    if let Some((range, ratio)) = worst.filter(|(_, ratio)| *ratio > 1.0) {
        let beyond = match engine.settings.beyond_edge {
            true => "",
            false => ", or let B use the data beyond the mask's edge if they are good",
        };
        notes::record(format_args!(
            "the mask is too sharp for B to be pure: the standard model's E leaks {ratio:.1} times \
             its lensing BB into l = {} to {}; widen the taper, use the taper C1, raise lmax{beyond}",
            range.start,
            range.end - 1
        ));
    }
    Ok(())
}
