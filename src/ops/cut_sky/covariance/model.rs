//! The skies that a covariance is for.

use crate::ops::cut_sky::BandPowers;
use crate::ops::cut_sky::engine::Engine;
use crate::ops::cut_sky::noise::value;
use crate::ops::cut_sky::pseudo::{B, E, Leg, Pair, Pseudo, T};
use crate::ops::cut_sky::terms::{couple, terms};
use crate::ops::harmonic::simulate::GaussianSky;
use crate::{Error, Result, Spectra, SpectrumKind};

/// What the maps hold, besides the estimator's own noise. Spectra that are absent are 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Model {
    /// C_l of the sky before any beam. It counts up to lmax.
    pub sky: Spectra,
    /// For a cross-spectrum: the noise of each map that the other does not share.
    pub own_noise: [Option<Spectra>; 2],
}

impl Model {
    /// A sky with no further noise.
    pub fn new(sky: Spectra) -> Self {
        Self { sky, own_noise: [None, None] }
    }

    /// 1 if both maps and their masks are the same.
    pub(super) fn sides(&self, engine: &Engine) -> usize {
        let [first, second] = &engine.equations.beams;
        let is_one =
            engine.coverage.is_shared() && first == second && self.own_noise == [None, None];
        if is_one { 1 } else { 2 }
    }

    /// The mean pseudo-spectra.
    pub(in crate::ops::cut_sky) fn mean(&self, engine: &Engine) -> Result<Pseudo> {
        let (settings, lmax) = (&engine.settings, engine.settings.lmax);
        gaussian(engine, &self.sky, "the model")?;
        for noise in self.own_noise.iter().chain([&settings.noise]).flatten() {
            gaussian(engine, noise, "the noise")?;
        }
        Pseudo::new(self.sides(engine), |a: Leg, b: Leg| {
            let to = Pair::of_legs(a, b);
            if !settings.polarization && to != Pair(T, T) {
                return Ok(None);
            }
            let own = self.own_noise[a / 3].as_ref().filter(|_| a / 3 == b / 3);
            let noises: Vec<_> =
                settings.noise.iter().chain(own).map(|n| engine.split(n, to)).collect();
            let held = |from: Pair, l: usize| {
                let legs = [a - to.0 + from.0, b - to.1 + from.1];
                let sky = (l <= lmax)
                    .then(|| value(&self.sky, from, l) * engine.equations.smoothing(legs, l));
                sky.unwrap_or(0.0) + noises.iter().map(|noise| noise.rest(from, l)).sum::<f64>()
            };
            let (terms, ends) = (terms(to, settings.pure_b), [engine.equations.width, lmax]);
            let mut pseudo = couple(&terms, engine.mask_cl([a, b]), held, ends, engine.threads())?;
            let level: f64 = noises.iter().map(|noise| noise.level).sum();
            for (l, cl) in pseudo.iter_mut().enumerate() {
                *cl += level * engine.white([a, b], l) + engine.uneven([a, b], l);
                // Rounding may leave a power that is 0 below that.
                *cl = if a == b { cl.max(0.0) } else { *cl };
            }
            Ok(Some(pseudo))
        })
    }

    /// Within a bin, a power has the shape of its pseudo-spectrum. One that is negative becomes 0.
    pub(in crate::ops::cut_sky) fn fit(
        engine: &Engine,
        pseudo: &Pseudo,
        powers: &BandPowers,
    ) -> Result<Self> {
        let (bins, lmax) = (engine.bins(), engine.settings.lmax);
        let nearest_bins = || (2..=lmax).map(|l| (bins.nearest(l), l));
        let seen = |legs: [Leg; 2], l: usize| {
            pseudo.get(legs).map_or(0.0, |cl| cl[l] / engine.white(legs, l))
        };
        let mut model = Self::new(Spectra::new(lmax)?);
        for (field, kind) in SpectrumKind::ALL.into_iter().enumerate().take(3) {
            let legs = Pair(field, field).legs();
            let shape = |l: usize| {
                let [first, second] = legs.map(|leg| seen([leg; 2], l).sqrt());
                let shape = first * second / engine.equations.smoothing(legs, l).abs();
                if shape.is_finite() { shape } else { 0.0 }
            };
            let (means, sky) = (bins.average(shape)?, model.sky.get_or_insert(kind)?);
            let Some(bands) = powers.get(kind) else { continue };
            for (bin, l) in nearest_bins().filter(|&(bin, _)| means[bin] > 0.0) {
                sky[l] = shape(l) * bands[bin].max(0.0) / means[bin];
            }
        }
        for (bin, l) in nearest_bins() {
            for (pair, correlation) in Pair::REPORTED[3..].iter().zip(correlations(powers, bin)) {
                let [x, y] =
                    [pair.0, pair.1].map(|field| value(&model.sky, Pair(field, field), l).sqrt());
                model.sky.get_or_insert(pair.kind())?[l] = correlation * x * y;
            }
        }
        for leg in (0..6).filter(|&leg| pseudo.sides == 2 && pseudo.get([leg; 2]).is_some()) {
            let (pair, equations) = (Pair::of_legs(leg, leg), &engine.equations);
            // The sky is in the cross-spectrum too, with the other map's beam.
            let ratio = |l| equations.smoothing([leg; 2], l) / equations.smoothing(pair.legs(), l);
            let shared = |l: usize| {
                let noise =
                    engine.settings.noise.as_ref().map_or(0.0, |noise| value(noise, pair, l))
                        + engine.uneven(pair.legs(), l) / engine.white(pair.legs(), l);
                let sky = (seen(pair.legs(), l) - noise) * ratio(l);
                noise + if sky.is_finite() { sky } else { 0.0 }
            };
            let excess = bins.average(|l| seen([leg; 2], l) - shared(l))?;
            let units = bins.average(|_| 1.0)?;
            let noise = model.own_noise[leg / 3]
                .get_or_insert(Spectra::new(lmax)?)
                .get_or_insert(pair.kind())?;
            nearest_bins().for_each(|(bin, l)| noise[l] = excess[bin].max(0.0) / units[bin]);
        }
        Ok(model)
    }
}

/// The coefficients TE, TB and EB of a bin, made smaller until a sky can have them.
fn correlations(powers: &BandPowers, bin: usize) -> [f64; 3] {
    let band = |pair: Pair| powers.get(pair.kind()).map_or(0.0, |bands| bands[bin]);
    let mut found = [Pair(T, E), Pair(T, B), Pair(E, B)].map(|pair| {
        let correlation =
            band(pair) / band(Pair(pair.0, pair.0)).sqrt() / band(Pair(pair.1, pair.1)).sqrt();
        if correlation.is_finite() { correlation.clamp(-1.0, 1.0) } else { 0.0 }
    });
    let determinant = |[x, y, z]: [f64; 3]| 1.0 + 2.0 * x * y * z - x * x - y * y - z * z;
    while determinant(found) < 0.01 {
        found = found.map(|correlation| 0.95 * correlation);
    }
    found
}

/// The skies of some spectra, with the estimator's fields and lmax. Errors call them `name`.
pub(super) fn gaussian(engine: &Engine, spectra: &Spectra, name: &str) -> Result<GaussianSky> {
    let (given, lmax) = (spectra.lmax(), engine.settings.lmax);
    if given < lmax {
        return Err(Error::argument(format!("{name} ends at l = {given}, but lmax is {lmax}")));
    }
    let mut whole = Spectra::new(lmax)?;
    for pair in Pair::REPORTED {
        let cl = whole.get_or_insert(pair.kind())?.iter_mut();
        cl.enumerate().for_each(|(l, cl)| *cl = value(spectra, pair, l));
    }
    GaussianSky::new(&whole, lmax, engine.fields()).map_err(|error| error.about(name))
}
