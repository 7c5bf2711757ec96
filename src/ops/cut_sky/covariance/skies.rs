//! The covariance of simulated skies.

use super::{Covariance, Model, Sampler};
use crate::ops::cut_sky::analyser::Analyser;
use crate::ops::cut_sky::engine::Engine;
use crate::ops::harmonic::random::derived_seed;
use crate::threads::Threads;
use crate::transform::Progress;
use crate::{Error, Result, memory, notes};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Up to this size each thread has skies of its own. Larger ones are shared, to save memory.
const MOST_PIXELS_ALONE: usize = 1 << 20;

/// How many skies to simulate. The result does not depend on the number of threads.
#[derive(Clone)]
#[non_exhaustive]
pub struct Skies {
    /// Their number, which is at least 2.
    pub count: usize,
    /// The seed of them all. They are not the skies that [`GaussianSky`] draws from small seeds.
    ///
    /// [`GaussianSky`]: crate::ops::harmonic::simulate::GaussianSky
    pub seed: u64,
    /// Is told which fraction of them is done.
    pub progress: Option<Progress>,
}

impl std::fmt::Debug for Skies {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Skies({}, seed = {})", self.count, self.seed)
    }
}

impl Skies {
    /// Without a report of progress.
    pub fn new(count: usize, seed: u64) -> Self {
        Self { count, seed, progress: None }
    }

    pub(in crate::ops::cut_sky) fn covariance(
        &self,
        engine: &Engine,
        model: &Model,
    ) -> Result<Covariance> {
        if self.count < 2 {
            return Err(Error::argument(format!(
                "a covariance needs at least 2 skies, not {}",
                self.count
            )));
        }
        let mut covariance = Covariance::zeros(engine.bins())?;
        let size = engine.reported().count() * engine.bins().count();
        let mut table = self.band_powers(engine, model, size)?;
        for place in 0..size {
            let mean = table[place..].iter().step_by(size).sum::<f64>() / self.count as f64;
            table[place..].iter_mut().step_by(size).for_each(|value| *value -= mean);
        }
        let rows = covariance.values.chunks_mut(6 * engine.bins().count()).take(size);
        engine.threads().for_each(rows.enumerate(), |(place, row)| {
            for sky in table.chunks(size) {
                row.iter_mut().zip(sky).for_each(|(sum, value)| *sum += sky[place] * value);
            }
            row.iter_mut().for_each(|sum| *sum /= (self.count - 1) as f64);
            Ok(())
        })?;
        if self.count <= size {
            notes::record(format_args!(
                "{} skies give error bars, but the covariance of all {size} band powers has no \
                 inverse: that takes several times {size} skies",
                self.count
            ));
        }
        covariance.checked()
    }

    /// A row of `size` for each sky.
    fn band_powers(&self, engine: &Engine, model: &Model, size: usize) -> Result<Vec<f64>> {
        let (sampler, settings) = (Sampler::new(engine, model, true)?, &engine.settings);
        let mut table: Vec<f64> =
            memory::zeroed(self.count.saturating_mul(size), "the skies' band powers")?;
        let (grid, done) = (&engine.coverage.grid, AtomicUsize::new(0));
        let is_small = grid.npix() <= MOST_PIXELS_ALONE;
        let alone =
            is_small.then(|| Analyser::new(grid, settings.lmax, settings, 1)).transpose()?;
        let threads = if is_small { engine.threads().clone() } else { Threads::new(1) };
        threads.for_each(table.chunks_mut(size).zip(0..), |(row, sky)| {
            let analyser = alone.as_ref().unwrap_or(&engine.analyser);
            let powers =
                engine.band_powers(&sampler.pseudo(analyser, derived_seed(self.seed, sky))?)?;
            row.iter_mut()
                .zip(powers.iter().flat_map(|(_, bands)| bands))
                .for_each(|(to, band)| *to = *band);
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            self.progress.iter().for_each(|report| report(done as f64 / self.count as f64));
            Ok(())
        })?;
        Ok(table)
    }
}
