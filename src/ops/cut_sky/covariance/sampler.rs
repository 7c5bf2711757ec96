//! Maps of a model, and their band powers.
//!
//! The spectra are all in the caller's convention, and so the maps are made and analysed as if that
//! were the standard one.

use super::model::{Model, gaussian};
use crate::ops::cut_sky::analyser::Analyser;
use crate::ops::cut_sky::coverage::areas;
use crate::ops::cut_sky::engine::Engine;
use crate::ops::cut_sky::masked::Masked;
use crate::ops::cut_sky::noise::value;
use crate::ops::cut_sky::pseudo::{E, Pair, Pseudo, T};
use crate::ops::harmonic::coefficients::combine;
use crate::ops::harmonic::random::{derived_seed, unit_noise};
use crate::ops::harmonic::simulate::GaussianSky;
use crate::sky::conventions::Convention;
use crate::{Alm, Fields, Result, Spectra, memory};

type Maps = Fields<Vec<f64>>;

pub(in crate::ops::cut_sky) struct Sampler<'a> {
    engine: &'a Engine,
    sky: GaussianSky,
    sides: usize,
    /// That of the first map, of the second, and of both.
    noises: [Option<Noise>; 3],
    has_variances: bool,
}

/// White noise in the pixels, whose multipoles up to lmax are drawn anew unless they are white too.
struct Noise {
    /// Of T, and of Q and U.
    levels: [f64; 2],
    coloured: Option<GaussianSky>,
}

impl Noise {
    fn new(engine: &Engine, spectra: &Spectra) -> Result<Self> {
        let (lmax, sky) = (engine.settings.lmax, gaussian(engine, spectra, "the noise")?);
        let above =
            |field| value(spectra, Pair(field, field), spectra.lmax().min(lmax + 1)).max(0.0);
        let levels = [above(T), (above(1) + above(2)) / 2.0];
        let is_white = engine.reported().all(|pair| {
            let level = if pair.0 == pair.1 { levels[pair.0.min(E)] } else { 0.0 };
            (2..=lmax).all(|l| value(spectra, pair, l) == level)
        });
        Ok(Self { levels, coloured: (!is_white).then_some(sky) })
    }
}

impl<'a> Sampler<'a> {
    /// Without `has_noise`, the estimator's own is left out.
    pub fn new(engine: &'a Engine, model: &Model, has_noise: bool) -> Result<Self> {
        let noise = |spectra: Option<&Spectra>| {
            spectra.map(|spectra| Noise::new(engine, spectra)).transpose()
        };
        let shared = noise(engine.settings.noise.as_ref().filter(|_| has_noise))?;
        let noises =
            [noise(model.own_noise[0].as_ref())?, noise(model.own_noise[1].as_ref())?, shared];
        let has_variances = has_noise && engine.coverage.variances.iter().any(Option::is_some);
        let sky = gaussian(engine, &model.sky, "the model")?;
        Ok(Self { engine, sky, sides: model.sides(engine), noises, has_variances })
    }

    pub fn pseudo(&self, analyser: &Analyser, seed: u64) -> Result<Pseudo> {
        let maps = (0..self.sides)
            .map(|side| self.maps(analyser, side, seed))
            .collect::<Result<Vec<_>>>()?;
        let slices = |side: usize| maps.get(side).map(|maps| maps.as_ref().map(Vec::as_slice));
        let first = maps[0].as_ref().map(Vec::as_slice);
        Masked::new(&self.engine.coverage, analyser, Convention::default(), first, slices(1))?
            .pseudo()
    }

    fn maps(&self, analyser: &Analyser, side: usize, seed: u64) -> Result<Maps> {
        let (coverage, threads) = (&self.engine.coverage, analyser.plan.threads());
        let mut alm = self.sky.draw(seed, threads)?;
        self.engine.equations.beams[side].apply_to(&mut alm)?;
        let mut in_pixels = Vec::new();
        for (source, noise) in
            [side, 2].into_iter().filter_map(|at| Some((at, self.noises[at].as_ref()?)))
        {
            let seed = derived_seed(seed, source as u64);
            let white = self.pixel_noise(seed, |group, _, area| noise.levels[group] / area)?;
            if let Some(coloured) = &noise.coloured {
                add(&mut alm, 1.0, &coloured.draw(seed, threads)?)?;
                add(&mut alm, -1.0, &analyser.fields(white.as_ref().map(Vec::as_slice))?)?;
            }
            in_pixels.push(white);
        }
        if self.has_variances {
            let variance = |group: usize, pixel: usize, _| {
                coverage.variances[group].as_ref().map_or(0.0, |map| map[pixel])
            };
            in_pixels.push(self.pixel_noise(derived_seed(seed, 3), variance)?);
        }
        let mut maps = analyser.plan.to_maps::<f64>(&alm)?.map(|map| map.into_values());
        for noise in &in_pixels {
            for (map, noise) in maps.iter_mut().zip(noise.iter()) {
                map.iter_mut().zip(noise).for_each(|(value, noise)| *value += noise);
            }
        }
        Ok(maps)
    }

    /// `variance` gets 0 for T or 1 for Q and U, the pixel, and its area.
    fn pixel_noise(&self, seed: u64, variance: impl Fn(usize, usize, f64) -> f64) -> Result<Maps> {
        let grid = &self.engine.coverage.grid;
        let mut maps =
            self.engine.fields().try_map(|()| memory::zeroed(grid.npix(), "a map of noise"))?;
        for (field, map) in maps.iter_mut().enumerate() {
            for (pixels, area) in areas(grid) {
                unit_noise(seed, field, pixels.start, &mut map[pixels.clone()]);
                pixels.for_each(|pixel| {
                    map[pixel] *= variance(field.min(E), pixel, area.abs()).sqrt()
                });
            }
        }
        Ok(maps)
    }
}

fn add(sum: &mut Fields<Alm>, sign: f64, term: &Fields<Alm>) -> Result<()> {
    let mut fields = sum.iter_mut().zip(term.iter());
    fields.try_for_each(|(sum, term)| combine(1.0, sum.values_mut(), sign, term.values()))
}
