//! Band powers of masked maps, by the method of Hivon et al. (astro-ph/0105302).

use super::checks::{self, judge_pure_b};
use super::covariance::{Covariance, Formula, Model, Skies};
use super::engine::Engine;
use super::masked::Masked;
use super::pseudo::{Pair, Pseudo};
use super::settings::check_values;
use super::{BandPowers, Bins, Masks, Settings};
use crate::fork::{OnceBox, get_or_make};
use crate::{Error, Fields, Grid, Real, Result, Spectra, SpectrumKind, memory, notes};

/// The coupling by the masks, solved once and kept for any number of skies.
///
/// Any number of threads may use an estimator at once.
pub struct Estimator {
    engine: Engine,
    formula: OnceBox<Formula>,
}

/// The band powers of some maps, and what else follows from their spectra.
pub struct Measurement<'a> {
    /// The band powers, with their [marks](BandPowers::marks).
    pub powers: BandPowers,
    estimator: &'a Estimator,
    pseudo: Pseudo,
}

impl Estimator {
    /// [`with_masks`](Self::with_masks), where one mask serves T, Q and U of a map.
    pub fn new<R: Real>(
        grid: &Grid,
        mask: &[R],
        second_mask: Option<&[R]>,
        settings: Settings,
    ) -> Result<Self> {
        let second = second_mask.map(|t| Masks { t, p: None });
        Self::with_masks(grid, Masks { t: mask, p: None }, second, settings)
    }

    /// Without second masks, both maps of a cross-spectrum have the first.
    pub fn with_masks<R: Real>(
        grid: &Grid,
        first: Masks<R>,
        second: Option<Masks<R>>,
        settings: Settings,
    ) -> Result<Self> {
        let engine = Engine::new(grid, [first, second.unwrap_or(first)], settings)?;
        if let first @ 3.. = engine.bins().edges()[0] {
            notes::record(format_args!(
                "the bins start at l = {first}, so what the mask carries into them from lower l \
                 is not taken off"
            ));
        }
        if engine.settings.pure_b {
            judge_pure_b(&engine)?;
        }
        Ok(Self { engine, formula: OnceBox::new() })
    }

    /// The grid of the maps.
    pub fn grid(&self) -> &Grid {
        &self.engine.coverage.grid
    }

    /// The largest multipole.
    pub fn lmax(&self) -> usize {
        self.engine.settings.lmax
    }

    /// The bins.
    pub fn bins(&self) -> &Bins {
        self.engine.bins()
    }

    /// The spectra of one sky, or each XY whose X is in the first and whose Y is in the second. A
    /// pixel may be missing only where its mask is 0: see [`mask_missing`](super::mask_missing).
    /// Bins that are found to be biased are marked, and each mark is also a note.
    pub fn measure<R: Real>(
        &self,
        first: Fields<&[R]>,
        second: Option<Fields<&[R]>>,
    ) -> Result<Measurement<'_>> {
        let (engine, other) = (&self.engine, second.unwrap_or(first));
        if !engine.settings.polarization && (first.pol.is_some() || other.pol.is_some()) {
            return Err(without_polarization());
        }
        if (first.t.is_none() || other.iter().count() == 0) && first.pol.and(other.pol).is_none() {
            return Err(Error::argument(
                "the maps give none of the six spectra: the first needs T, or both need Q and U",
            ));
        }
        let convention = engine.settings.convention;
        let masked = Masked::new(&engine.coverage, &engine.analyser, convention, first, second)?;
        let pseudo = masked.pseudo()?;
        let mut powers = engine.band_powers(&pseudo)?;
        powers.marks = checks::marks(engine, [first, other], &masked, &pseudo)?;
        powers.marks.iter().for_each(notes::record);
        Ok(Measurement { powers, estimator: self, pseudo })
    }

    /// The band powers of [`measure`](Self::measure).
    pub fn estimate<R: Real>(
        &self,
        first: Fields<&[R]>,
        second: Option<Fields<&[R]>>,
    ) -> Result<BandPowers> {
        Ok(self.measure(first, second)?.powers)
    }

    /// The band powers and the [errors](Measurement::errors) of [`measure`](Self::measure).
    pub fn estimate_with_errors<R: Real>(
        &self,
        first: Fields<&[R]>,
        second: Option<Fields<&[R]>>,
    ) -> Result<(BandPowers, BandPowers)> {
        let measurement = self.measure(first, second)?;
        let errors = measurement.errors()?;
        Ok((measurement.powers, errors))
    }

    /// The band powers of the caller's own pseudo-spectra: those of the maps times their masks.
    /// The noise and the beams are taken off. BE is taken to be EB.
    pub fn decouple(&self, pseudo: &Spectra) -> Result<BandPowers> {
        let (given, needed) = (pseudo.lmax(), self.bins().lmax());
        if given < needed {
            let message =
                format!("the pseudo-spectra end at l = {given}, but the bins at {needed}");
            return Err(Error::argument(message));
        }
        check_values(pseudo, "the pseudo-spectrum")?;
        if pseudo.get(SpectrumKind::EE).is_some() != pseudo.get(SpectrumKind::BB).is_some() {
            return Err(Error::argument(
                "a mask mixes EE and BB: give both pseudo-spectra, or neither",
            ));
        }
        let copy = |cl: &[f64]| memory::collect(cl.iter().copied(), "a spectrum");
        let between = |a, b| pseudo.get(Pair::of_legs(a, b).kind()).map(copy).transpose();
        self.engine.band_powers(&Pseudo::new(1, between)?)
    }

    /// The mean band powers of skies with these spectra, which count up to lmax.
    pub fn expected(&self, model: &Spectra) -> Result<BandPowers> {
        let expected = self.engine.expected(model);
        // Only after a failure, since a bad value that no bin uses does no harm.
        expected.or_else(|error| check_values(model, "the model's spectrum").and(Err(error)))
    }

    /// The covariance of the band powers of Gaussian skies, with the estimator's masks, beams and
    /// noise. It comes from simulated skies, or without them from an approximate formula.
    pub fn covariance(&self, model: &Model, skies: Option<&Skies>) -> Result<Covariance> {
        match skies {
            Some(skies) => skies.covariance(&self.engine, model),
            None => self.formula()?.covariance(&self.engine, &model.mean(&self.engine)?),
        }
    }

    /// The band-power windows: `w[bin * (lmax + 1) + l]` is what C_l of `from` adds to the mean of
    /// that bin of `to`. Apart from a spectrum's own, only those between EE and BB are not 0.
    pub fn windows(&self, to: SpectrumKind, from: SpectrumKind) -> Result<Vec<f64>> {
        let (equations, length) = (&self.engine.equations, self.bins().count() * (self.lmax() + 1));
        for system in &equations.systems {
            if let Some(block) = system.pairs.iter().position(|pair| pair.kind() == to) {
                let windows = equations.windows(system, from, self.lmax())?;
                let wanted = windows[block * length..][..length].iter().copied();
                return memory::collect(wanted, "the band-power windows");
            }
        }
        Err(without_polarization())
    }

    fn formula(&self) -> Result<&Formula> {
        get_or_make(&self.formula, || Formula::new(&self.engine))
    }
}

impl Measurement<'_> {
    /// Approximate standard deviations, by formula from the maps' own pseudo-spectra.
    pub fn errors(&self) -> Result<BandPowers> {
        self.estimator.formula()?.errors(&self.estimator.engine, &self.pseudo)
    }

    /// A sky with about these band powers and, for two maps, the noise that each has of its own.
    pub fn model(&self) -> Result<Model> {
        Model::fit(&self.estimator.engine, &self.pseudo, &self.powers)
    }
}

impl std::fmt::Debug for Estimator {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (grid, lmax, bins) = (self.grid(), self.lmax(), self.bins().count());
        write!(formatter, "Estimator({grid}, lmax = {lmax}, {bins} bins)")
    }
}

impl std::fmt::Debug for Measurement<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.powers.fmt(formatter)
    }
}

fn without_polarization() -> Error {
    Error::argument("the estimator was made for T alone: make one with polarization")
}
