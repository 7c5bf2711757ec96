//! An estimator's masks and equations, and the way from pseudo-spectra to band powers.

use super::analyser::Analyser;
use super::coverage::{Coverage, Masks};
use super::equations::Equations;
use super::noise::{Split, value};
use super::pseudo::{E, Leg, Pair, Pseudo, T};
use super::pure::Derivatives;
use super::resolution::check_resolved;
use super::weighting::spectrum;
use super::{BandPowers, Bins, Settings};
use crate::threads::Threads;
use crate::{Alm, Error, Fields, Grid, Real, Result, Spectra, memory};

pub(super) struct Engine {
    /// Its variances have gone into `coverage`.
    pub settings: Settings,
    pub analyser: Analyser,
    pub coverage: Coverage,
    pub equations: Equations,
    /// The coefficients of each map's mask of T, as far as a dipole couples them to lmax.
    pub t_masks: Vec<Alm>,
    /// The spectrum between the two masks of each product.
    mask_spectra: Vec<Vec<f64>>,
    /// The binned pseudo-spectra of the noise, by kind.
    noise: [Vec<f64>; 6],
}

impl Engine {
    pub fn new<R: Real>(grid: &Grid, masks: [Masks<R>; 2], mut settings: Settings) -> Result<Self> {
        settings.check(grid)?;
        let beams = settings.smoothing(grid)?;
        let mut coverage = Coverage::new(grid, masks, settings.polarization)?;
        let wide = Analyser::for_masks(grid, &settings)?;
        let of_polarization = [E, 3 + E].map(|leg| coverage.place(leg));
        let mut coefficients = Vec::new();
        for (place, mask) in coverage.masks.iter_mut().enumerate() {
            let alm = wide.scalar(&mask.weights)?;
            if settings.pure_b && of_polarization.contains(&place) {
                let derivatives = Derivatives::new(&wide.plan, &mask.weights, &alm, mask.name)?;
                let kept = (!settings.beyond_edge).then_some(&mask.weights[..]);
                mask.derivatives = Some(derivatives.within(kept));
            }
            coefficients.push(alm);
        }
        coverage.multiply(settings.take_variances())?;
        let between = |[a, b]: [usize; 2]| spectrum(&coefficients[a], &coefficients[b]);
        let mask_spectra = coverage.products.iter().map(|product| between(product.masks));
        let mask_spectra = mask_spectra.collect::<Result<Vec<_>>>()?;
        let sides = if coverage.is_shared() { &[T][..] } else { &[T, 3 + T] };
        let of_t = |&leg| coefficients[coverage.place(leg)].with_lmax(settings.lmax + 1);
        let t_masks = sides.iter().map(of_t).collect::<Result<_>>()?;
        drop((wide, coefficients));

        let analyser = Analyser::new(grid, settings.lmax, &settings, settings.threads)?;
        let (threads, mask_cl) =
            (analyser.plan.threads(), |legs| &mask_spectra[coverage.even(legs)][..]);
        let mut checked = Vec::new();
        for legs in [Pair(T, T), Pair(T, E), Pair(E, E)].map(Pair::legs) {
            if !checked.contains(&coverage.even(legs)) {
                check_overlap(&coverage, legs)?;
                check_resolved(mask_cl(legs), coverage.overlap(legs), &settings.bins, threads)?;
                checked.push(coverage.even(legs));
            }
        }
        let equations = Equations::new(mask_cl, &settings, beams, threads)?;
        let noise = Default::default();
        let mut engine =
            Self { settings, analyser, coverage, equations, t_masks, mask_spectra, noise };
        for pair in engine.reported() {
            engine.noise[pair.kind() as usize] = engine.binned_noise(pair)?;
        }
        Ok(engine)
    }

    pub fn bins(&self) -> &Bins {
        &self.settings.bins
    }

    pub fn threads(&self) -> &Threads {
        self.analyser.plan.threads()
    }

    /// The fields that the maps may have.
    pub fn fields(&self) -> Fields<()> {
        Fields { t: Some(()), pol: self.settings.polarization.then_some([(); 2]) }
    }

    /// The pairs of the spectra that those give.
    pub fn reported(&self) -> impl Iterator<Item = Pair> + use<> {
        Pair::REPORTED.into_iter().take(if self.settings.polarization { 6 } else { 1 })
    }

    pub fn mask_cl(&self, legs: [Leg; 2]) -> &[f64] {
        &self.mask_spectra[self.coverage.even(legs)]
    }

    /// A noise's spectra, as far as the masks couple them to the bins.
    pub fn split<'a>(&self, noise: &'a Spectra, to: Pair) -> Split<'a> {
        Split::new(noise, to, self.settings.pure_b, self.equations.width)
    }

    /// The mean pseudo-C_l of white noise with C_l = 1.
    pub fn white(&self, legs: [Leg; 2], l: usize) -> f64 {
        self.coverage.white(self.coverage.even(legs), legs, l)
    }

    /// The mean pseudo-C_l of the noise that the maps of variances stand for.
    pub fn uneven(&self, legs: [Leg; 2], l: usize) -> f64 {
        self.coverage.uneven(legs).map_or(0.0, |product| self.coverage.white(product, legs, l))
    }

    fn binned_noise(&self, to: Pair) -> Result<Vec<f64>> {
        let split = self.settings.noise.as_ref().map(|noise| self.split(noise, to));
        let level = split.map_or(0.0, |split| split.level);
        let mut sums = self
            .bins()
            .average(|l| level * self.white(to.legs(), l) + self.uneven(to.legs(), l))?;
        if let Some(split) = split {
            let rest = self.equations.coupled(to, split.end, |from, l| split.rest(from, l))?;
            sums.iter_mut().zip(rest).for_each(|(sum, rest)| *sum += rest);
        }
        Ok(sums)
    }

    /// The bins of a pseudo-spectrum, less the noise.
    pub fn signal(&self, pseudo: &Pseudo, pair: Pair) -> Result<Option<Vec<f64>>> {
        let Some(cl) = pseudo.get(pair.legs()) else { return Ok(None) };
        let sums = self.bins().average(|l| cl[l])?;
        let noise = &self.noise[pair.kind() as usize];
        memory::collect(sums.iter().zip(noise).map(|(sum, noise)| sum - noise), "a spectrum")
            .map(Some)
    }

    pub fn band_powers(&self, pseudo: &Pseudo) -> Result<BandPowers> {
        self.equations.solve(|pair| self.signal(pseudo, pair))
    }

    /// The mean band powers of skies with these spectra.
    pub fn expected(&self, sky: &Spectra) -> Result<BandPowers> {
        let seen = |from: Pair, l| value(sky, from, l) * self.equations.smoothing(from.legs(), l);
        self.equations
            .solve(|to| self.equations.coupled(to, self.settings.lmax + 1, seen).map(Some))
    }
}

fn check_overlap(coverage: &Coverage, legs: [Leg; 2]) -> Result<()> {
    let [first, second] = legs.map(|leg| coverage.mask(leg).name);
    if coverage.overlap(legs) != 0.0 || first == second {
        return Ok(());
    }
    Err(Error::argument(format!(
        "{first} and {second} keep no pixel in common: a cross-spectrum needs masks that overlap"
    )))
}
