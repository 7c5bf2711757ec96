//! The choices of an estimator.

use super::Bins;
use super::pixel_window::pixel_window;
use crate::ops::harmonic::beam::Beam;
use crate::ops::harmonic::regrid::well_determined_lmax;
use crate::sky::conventions::Convention;
use crate::{Analysis, Error, ErrorKind, Grid, Method, Result, Spectra};

/// The steps of healpy's and NaMaster's analyses.
const USUAL_STEPS: usize = 3;

/// Everything about an [`Estimator`](super::Estimator) but its grid and masks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The maps are analysed up to this multipole, and the masks up to twice that.
    pub lmax: usize,
    /// The bins, which end at or before `lmax`.
    pub bins: Bins,
    /// Whether the maps may hold Q and U. Without them the coupling takes less time and memory.
    pub polarization: bool,
    /// Whether B is estimated free of E. It needs masks that fall smoothly to 0.
    pub pure_b: bool,
    /// Whether pure B also uses Q and U where the mask is 0. It leaks far less, if they are good.
    pub beyond_edge: bool,
    /// The beam of the first map.
    pub beam: Option<Beam>,
    /// The beam of the second map, if it is not that of the first.
    pub second_beam: Option<Beam>,
    /// Whether the maps hold averages over their pixels.
    pub pixel_window: bool,
    /// C_l of the noise as it is in the maps, which is taken off. It must reach `lmax`. Beyond its
    /// end it is white, at its last level: end it with a 0 if the noise ends there.
    pub noise: Option<Spectra>,
    /// The variance in each pixel of T of noise that is independent between pixels. It is taken off
    /// too. Like `noise`, it is what both maps of a cross-spectrum share.
    pub variance_t: Option<Vec<f64>>,
    /// The same for Q and for U, or the mean of the two.
    pub variance_p: Option<Vec<f64>>,
    /// The steps of each analysis after its first pass. `None` takes 3 where they converge.
    pub steps: Option<usize>,
    /// The number of threads, as for a [`Plan`](crate::Plan).
    pub threads: usize,
    /// The E and B that the band powers, the noise and a model are of.
    pub convention: Convention,
}

impl Settings {
    /// All six spectra, corrected for the mask alone.
    pub fn new(lmax: usize, bins: Bins) -> Self {
        Self {
            lmax,
            bins,
            polarization: true,
            pure_b: false,
            beyond_edge: false,
            beam: None,
            second_beam: None,
            pixel_window: false,
            noise: None,
            variance_t: None,
            variance_p: None,
            steps: None,
            threads: 0,
            convention: Convention::default(),
        }
    }

    pub(super) fn check(&self, grid: &Grid) -> Result<()> {
        let (lmax, most) = (self.lmax, grid.band_limit());
        self.bins.check_within(lmax)?;
        if lmax > most {
            let message = format!("lmax is {lmax}, but {grid} holds at most {most}: lower lmax");
            return Err(Error::new(ErrorKind::Undetermined, message));
        }
        if self.pure_b && !self.polarization {
            return Err(Error::argument("pure B needs maps of Q and U"));
        }
        if self.beyond_edge && !self.pure_b {
            return Err(Error::argument("only pure B can use the data beyond the mask's edge"));
        }
        let Some(noise) = &self.noise else { return Ok(()) };
        if noise.lmax() < lmax {
            return Err(Error::argument(format!(
                "the noise spectrum ends at l = {}, but lmax is {lmax}: extend it or lower lmax",
                noise.lmax()
            )));
        }
        check_values(noise, "the noise spectrum")
    }

    /// The variances of T and of polarization, in the convention of the band powers.
    pub(super) fn take_variances(&mut self) -> [Option<Vec<f64>>; 2] {
        let mut of_p = self.variance_p.take().filter(|_| self.polarization);
        of_p.iter_mut().flatten().for_each(|value| *value /= self.convention.factor().powi(2));
        [self.variance_t.take(), of_p]
    }

    /// How far the masks' spectrum is taken.
    pub(super) fn mask_lmax(&self, grid: &Grid) -> usize {
        (2 * self.lmax).min(grid.band_limit()).min(crate::limits::MAX_LMAX)
    }

    /// A masked map has no band limit, so no analysis of it is exact.
    pub(super) fn analysis(&self, grid: &Grid, lmax: usize) -> Analysis {
        // Steps on a band would fit the sky beyond it, which is to count as masked.
        let converges = grid.healpix_layout().is_some()
            || lmax <= well_determined_lmax(grid) && grid.extent() == [-1.0, 1.0];
        let steps = self.steps.unwrap_or(if converges { USUAL_STEPS } else { 0 });
        Analysis { method: Method::Steps(steps), nyquist: None }
    }

    /// All that has smoothed each of the two maps.
    pub(super) fn smoothing(&self, grid: &Grid) -> Result<[Beam; 2]> {
        let pixels = self.pixel_window.then(|| pixel_window(grid, self.lmax)).transpose()?;
        let with_pixels = |beam: Option<&Beam>| {
            let mut whole = Beam::gaussian(0.0, self.lmax)?;
            for part in beam.into_iter().chain(&pixels) {
                whole = whole.times(part);
            }
            self.check_beam(&whole).map(|()| whole)
        };
        let second = self.second_beam.as_ref().or(self.beam.as_ref());
        Ok([with_pixels(self.beam.as_ref())?, with_pixels(second)?])
    }

    fn check_beam(&self, beam: &Beam) -> Result<()> {
        let fields = [beam.temperature(), beam.polarization(), beam.b_mode()];
        for factors in &fields[..if self.polarization { 3 } else { 1 }] {
            if factors.len() <= self.lmax {
                return Err(Error::argument(format!(
                    "the beam ends at l = {}, but lmax is {}: extend it or lower lmax",
                    factors.len() - 1,
                    self.lmax
                )));
            }
            // Below this, the product of two beams and a coupling would underflow.
            let is_lost = |l: usize| factors[l].abs() < 1e-100;
            if let Some(lost) = self.bins.ranges().find(|range| range.clone().all(is_lost)) {
                return Err(Error::argument(format!(
                    "the beam leaves nothing of l = {} to {}: end the bins before that",
                    lost.start,
                    lost.end - 1
                )));
            }
        }
        Ok(())
    }
}

/// Refuses spectra with a NaN or an infinity, and calls them `name`.
pub(super) fn check_values(spectra: &Spectra, name: &str) -> Result<()> {
    for (kind, cl) in spectra.iter() {
        if let Some(l) = cl.iter().position(|value| !value.is_finite()) {
            let message = format!("{name} {kind:?} is {} at l = {l}", cl[l]);
            return Err(Error::new(ErrorKind::BadValue, message));
        }
    }
    Ok(())
}
