//! Band powers of masked maps, by the method of Hivon et al. (astro-ph/0105302).

use super::analyser::Analyser;
use super::equations::{Equations, Pair, System};
use super::pure::Derivatives;
use super::resolution::check_resolved;
use super::scatter::Scatter;
use super::settings::check_values;
use super::weighting::{Weighting, spectrum};
use super::{BandPowers, Bins, Settings};
use crate::fork::{OnceBox, get_or_make};
use crate::{Alm, Error, ErrorKind, Fields, Grid, Order, Plan, Real, Result};
use crate::{Spectra, SpectrumKind, memory, notes};

/// The coupling by one mask or two, solved once and kept for any number of skies.
///
/// Any number of threads may use an estimator at once.
pub struct Estimator {
    settings: Settings,
    analyser: Analyser,
    /// One, or one for each map.
    masks: Vec<Weighting>,
    equations: Equations,
    /// The binned pseudo-spectra of the noise, for each system.
    noise: Vec<Vec<f64>>,
    scatter: OnceBox<Scatter>,
}

/// The coefficients T, E, B of the first and the second masked map, as far as they are present.
type Seen<'a> = [[Option<&'a Alm>; 3]; 2];

impl Estimator {
    /// A mask is the weight of each pixel; 0 or a missing value leaves the pixel out. Without a
    /// second mask, both maps of a cross-spectrum have the first.
    pub fn new<R: Real>(
        grid: &Grid,
        mask: &[R],
        second_mask: Option<&[R]>,
        settings: Settings,
    ) -> Result<Self> {
        settings.check(grid)?;
        let beams = settings.smoothing(grid)?;
        let named = [("the mask", Some(mask)), ("the second mask", second_mask)];
        let weighting =
            |&(name, mask): &(&str, Option<&[R]>)| Some(Weighting::new(grid, mask?, name));
        let mut masks = named.iter().filter_map(weighting).collect::<Result<Vec<_>>>()?;
        let overlap = masks[0].overlap(&masks[masks.len() - 1], grid);
        if overlap == 0.0 && masks.len() == 2 {
            return Err(Error::argument(
                "the two masks keep no pixel in common: a cross-spectrum needs masks that overlap",
            ));
        }
        let wide = analyser(grid, settings.mask_lmax(grid), &settings)?;
        let mut coefficients = Vec::new();
        for (mask, (name, _)) in masks.iter_mut().zip(named) {
            let alm = wide.scalar(&mask.weights)?;
            if settings.pure_b {
                mask.derivatives = Some(Derivatives::new(&wide.plan, &mask.weights, &alm, name)?);
            }
            coefficients.push(alm);
        }
        let mask_cl = spectrum(&coefficients[0], &coefficients[masks.len() - 1])?;
        drop((wide, coefficients));
        let analyser = analyser(grid, settings.lmax, &settings)?;
        check_resolved(&mask_cl, overlap, &settings.bins, analyser.plan.threads())?;
        let equations = Equations::new(&mask_cl, &settings, beams, analyser.plan.threads())?;
        let quiet = Spectra::new(0)?;
        let noise = settings.noise.as_ref().unwrap_or(&quiet);
        let noise = equations.systems.iter().map(|s| equations.coupled(s.pairs, noise, None));
        let noise = noise.collect::<Result<_>>()?;
        if let first @ 3.. = settings.bins.edges()[0] {
            notes::record(format_args!(
                "the bins start at l = {first}, so what the mask carries into them from lower l \
                 is not taken off"
            ));
        }
        Ok(Self { settings, analyser, masks, equations, noise, scatter: OnceBox::new() })
    }

    /// The grid of the maps.
    pub fn grid(&self) -> &Grid {
        self.analyser.plan.grid()
    }

    /// The largest multipole.
    pub fn lmax(&self) -> usize {
        self.settings.lmax
    }

    /// The bins.
    pub fn bins(&self) -> &Bins {
        &self.settings.bins
    }

    /// The spectra of one sky, or each XY whose X is in the first and whose Y is in the second. A
    /// pixel may be missing only where its mask is 0: see [`mask_missing`](super::mask_missing).
    pub fn estimate<R: Real>(
        &self,
        first: Fields<&[R]>,
        second: Option<Fields<&[R]>>,
    ) -> Result<BandPowers> {
        self.with_coefficients(first, second, |seen| self.band_powers(seen))
    }

    /// Like [`estimate`](Self::estimate), with approximate standard deviations second.
    pub fn estimate_with_errors<R: Real>(
        &self,
        first: Fields<&[R]>,
        second: Option<Fields<&[R]>>,
    ) -> Result<(BandPowers, BandPowers)> {
        self.with_coefficients(first, second, |seen| {
            Ok((self.band_powers(seen)?, self.errors(seen)?))
        })
    }

    /// The mean band powers of skies with these spectra, which count up to lmax.
    pub fn expected(&self, model: &Spectra) -> Result<BandPowers> {
        let expected = self.for_each_system(|_, system| {
            let mut powers = self.equations.coupled(system.pairs, model, Some(self.lmax()))?;
            system.factors.solve(&mut powers);
            Ok(Some(powers))
        });
        // Only after a failure, since a bad value that no bin uses does no harm.
        expected.or_else(|error| check_values(model, "the model's spectrum").and(Err(error)))
    }

    /// The band-power windows: `w[bin * (lmax + 1) + l]` is what C_l of `from` adds to the mean of
    /// that bin of `to`. Apart from a spectrum's own, only those between EE and BB are not 0.
    pub fn windows(&self, to: SpectrumKind, from: SpectrumKind) -> Result<Vec<f64>> {
        let length = self.bins().count() * (self.lmax() + 1);
        for system in &self.equations.systems {
            if let Some(block) = system.pairs.iter().position(|pair| pair.kind() == to) {
                let windows = self.equations.windows(system, from, self.lmax())?;
                let wanted = windows[block * length..][..length].iter().copied();
                return memory::collect(wanted, "the band-power windows");
            }
        }
        Err(without_polarization())
    }

    fn with_coefficients<R: Real, T>(
        &self,
        first: Fields<&[R]>,
        second: Option<Fields<&[R]>>,
        work: impl FnOnce(Seen) -> Result<T>,
    ) -> Result<T> {
        let other = second.unwrap_or(first);
        if !self.settings.polarization && (first.pol.is_some() || other.pol.is_some()) {
            return Err(without_polarization());
        }
        if (first.t.is_none() || other.iter().count() == 0) && first.pol.and(other.pol).is_none() {
            return Err(Error::argument(
                "the maps give none of the six spectra: the first needs T, or both need Q and U",
            ));
        }
        let analyse = |mask: &Weighting, maps| {
            let mut alm = mask.pseudo_coefficients(&self.analyser, maps)?;
            self.settings.convention.export(alm.as_mut().map(Alm::values_mut));
            Ok::<_, Error>(alm)
        };
        let ours = analyse(&self.masks[0], first)?;
        let theirs = match (second, self.masks.get(1)) {
            (None, None) => None,
            (_, mask) => {
                let alm = analyse(mask.unwrap_or(&self.masks[0]), other);
                Some(alm.map_err(|error| error.about("the second map"))?)
            }
        };
        work([&ours, theirs.as_ref().unwrap_or(&ours)].map(|alm| {
            let [e, b] = alm.pol.as_ref().map_or([None; 2], |pol| pol.each_ref().map(Some));
            [alm.t.as_ref(), e, b]
        }))
    }

    fn band_powers(&self, seen: Seen) -> Result<BandPowers> {
        self.for_each_system(|index, system| {
            let Some(fields) = fields_of(system, seen) else { return Ok(None) };
            let mut powers = memory::with_capacity(self.noise[index].len(), "a spectrum")?;
            for [x, y] in fields {
                powers.extend(self.bins().average(&spectrum(x, y)?));
            }
            powers.iter_mut().zip(&self.noise[index]).for_each(|(power, noise)| *power -= noise);
            system.factors.solve(&mut powers);
            Ok(Some(powers))
        })
    }

    fn errors(&self, seen: Seen) -> Result<BandPowers> {
        let scatter = self.scatter()?;
        self.for_each_system(|_, system| {
            let Some(fields) = fields_of(system, seen) else { return Ok(None) };
            let spectra =
                |[x, y]: [&Alm; 2]| Ok([spectrum(x, x)?, spectrum(y, y)?, spectrum(x, y)?]);
            let pseudo = fields.into_iter().map(spectra).collect::<Result<Vec<_>>>()?;
            scatter.deviations(self.bins(), system, &pseudo).map(Some)
        })
    }

    fn scatter(&self) -> Result<&Scatter> {
        get_or_make(&self.scatter, || {
            let (grid, first, second) =
                (self.grid(), &self.masks[0], &self.masks[self.masks.len() - 1]);
            let product = first.weights.iter().zip(&second.weights).map(|(a, b)| a * b);
            let wide = analyser(grid, self.settings.mask_lmax(grid), &self.settings)?;
            let alm = wide.scalar(&memory::collect(product, "a mask")?)?;
            let pairs = [(first, first), (second, second), (first, second)];
            let overlaps = pairs.map(|(a, b)| a.overlap(b, grid));
            Scatter::new(&spectrum(&alm, &alm)?, overlaps, self.bins(), wide.plan.threads())
        })
    }

    /// Sorts the unknowns of each system that has them by spectrum.
    fn for_each_system(
        &self,
        unknowns: impl Fn(usize, &System) -> Result<Option<Vec<f64>>>,
    ) -> Result<BandPowers> {
        let mut powers = BandPowers::default();
        for (index, system) in self.equations.systems.iter().enumerate() {
            let values = unknowns(index, system)?.unwrap_or_default();
            let blocks = system.pairs.iter().zip(values.chunks(self.bins().count()));
            for (pair, values) in blocks.filter(|(pair, _)| pair.is_reported()) {
                if values.iter().any(|value| !value.is_finite()) {
                    let message = format!(
                        "{:?} is not finite: scale the maps and masks nearer to 1, or end the \
                         bins before the beam has died away",
                        pair.kind()
                    );
                    return Err(Error::new(ErrorKind::BadValue, message));
                }
                powers.set(pair.kind(), values)?;
            }
        }
        Ok(powers)
    }
}

impl std::fmt::Debug for Estimator {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (grid, lmax, bins) = (self.grid(), self.lmax(), self.bins().count());
        write!(formatter, "Estimator({grid}, lmax = {lmax}, {bins} bins)")
    }
}

fn analyser(grid: &Grid, lmax: usize, settings: &Settings) -> Result<Analyser> {
    let plan = Plan::new(grid, lmax, Order::Glesp, settings.threads)?;
    Ok(Analyser { plan, analysis: settings.analysis(grid, lmax) })
}

/// The two fields of each of a system's spectra, if the maps have them all.
fn fields_of<'a>(system: &System, [first, second]: Seen<'a>) -> Option<Vec<[&'a Alm; 2]>> {
    system.pairs.iter().map(|&Pair(x, y)| Some([first[x]?, second[y]?])).collect()
}

fn without_polarization() -> Error {
    Error::argument("the estimator was made for T alone: make one with polarization")
}
