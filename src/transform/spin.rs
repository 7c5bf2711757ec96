//! Fields of any spin, and gradients.
//!
//! A plan's pair of fields has one spin, which is 2 in every plan that a caller makes. For another
//! spin it keeps a sibling, since other orders then reach each ring.

use super::checks::{check_coefficient_values, check_length, check_pixel_values};
use super::{Analysis, Plan, PlanOptions, Report};
use crate::sky::coefficient_count;
use crate::{Complex, Complex64, Error, ErrorKind, Fields, Order, Real, Result, memory};
use std::sync::{Arc, Mutex};

/// Enough for pure B, or for lensing with its second derivatives.
const SIBLINGS_KEPT: usize = 3;

const ALM_NAMES: [&str; 2] = ["alm_g", "alm_c"];
const MAP_NAMES: [&str; 2] = ["re", "im"];
const GRADIENT_NAMES: [&str; 2] = ["d_theta", "d_phi"];

/// The plans for other spins, the latest first. A forked child may inherit the lock held, so no
/// one waits for it.
#[derive(Default)]
pub(super) struct Siblings(Mutex<Vec<Arc<Plan>>>);

impl Siblings {
    pub fn memory_bytes(&self) -> usize {
        self.0.try_lock().map_or(0, |kept| kept.iter().map(|plan| plan.memory_bytes()).sum())
    }
}

impl Plan {
    /// The maps re + i im = -Σ (G + iC) sY_lm of the coefficients `[G, C]`, for a spin s from 1 to
    /// lmax. Spin 2 gives Q and U from E and B, with the plan's signs. Coefficients below l = s are not used.
    pub fn synthesize_spin<R: Real>(
        &self,
        spin: usize,
        alm: [&[Complex<R>]; 2],
        maps: [&mut [R]; 2],
    ) -> Result<()> {
        self.check_spin(spin, alm.map(<[_]>::len), maps.each_ref().map(|map| map.len()))?;
        let outcome = self.with_spin(spin, |plan| plan.synthesize(pair(alm), pair(maps)));
        naming(outcome, ALM_NAMES, alm, check_coefficient_values)
    }

    /// The inverse of [`synthesize_spin`](Self::synthesize_spin), exact as [`Plan::analyze`] is.
    pub fn analyze_spin<R: Real>(
        &self,
        spin: usize,
        maps: [&[R]; 2],
        alm: [&mut [Complex<R>]; 2],
    ) -> Result<Report> {
        self.analyze_spin_with(spin, maps, alm, Analysis::default())
    }

    /// [`analyze_spin`](Self::analyze_spin) by a chosen method.
    pub fn analyze_spin_with<R: Real>(
        &self,
        spin: usize,
        maps: [&[R]; 2],
        alm: [&mut [Complex<R>]; 2],
        analysis: Analysis,
    ) -> Result<Report> {
        self.check_spin(spin, alm.each_ref().map(|alm| alm.len()), maps.map(<[_]>::len))?;
        let outcome =
            self.with_spin(spin, |plan| plan.analyze_with(pair(maps), pair(alm), analysis));
        naming(outcome, MAP_NAMES, maps, check_pixel_values)
    }

    /// The transpose of [`synthesize_spin`](Self::synthesize_spin), in the sense of
    /// [`synthesize_adjoint`](Self::synthesize_adjoint).
    pub fn synthesize_spin_adjoint<R: Real>(
        &self,
        spin: usize,
        maps: [&[R]; 2],
        alm: [&mut [Complex<R>]; 2],
    ) -> Result<()> {
        self.check_spin(spin, alm.each_ref().map(|alm| alm.len()), maps.map(<[_]>::len))?;
        let outcome = self.with_spin(spin, |plan| plan.synthesize_adjoint(pair(maps), pair(alm)));
        naming(outcome, MAP_NAMES, maps, check_pixel_values)
    }

    /// The maps of ∂f/∂θ and of (∂f/∂φ) / sin θ, from the coefficients of f. They are the field of
    /// spin 1 with G = √(l(l+1)) f and no C.
    pub fn gradient<R: Real>(&self, alm: &[Complex<R>], maps: [&mut [R]; 2]) -> Result<()> {
        let [mut g, c] = self.gradient_arrays(alm.len(), maps.each_ref().map(|map| map.len()))?;
        check_coefficient_values("alm", alm)?;
        self.times_gradient_factors(alm, &mut g)?;
        self.with_spin(1, |plan| plan.synthesize_mixed(&[pair([&g[..], &c])], &mut [pair(maps)]))
    }

    /// The transpose of [`gradient`](Self::gradient): minus the divergence, summed over pixels.
    pub fn gradient_adjoint<R: Real>(&self, maps: [&[R]; 2], alm: &mut [Complex<R>]) -> Result<()> {
        let [mut g, mut c] = self.gradient_arrays(alm.len(), maps.map(<[_]>::len))?;
        let both = pair([&mut g[..], &mut c]);
        let outcome = self.with_spin(1, |plan| plan.adjoint_mixed(&[pair(maps)], &mut [both]));
        naming(outcome, GRADIENT_NAMES, maps, check_pixel_values)?;
        self.times_gradient_factors(&g, alm)
    }

    /// Checks the lengths of a gradient's arguments, and makes room for G and C.
    fn gradient_arrays(&self, nalm: usize, npix: [usize; 2]) -> Result<[Vec<Complex64>; 2]> {
        check_length("alm", "coefficients", nalm, coefficient_count(self.lmax))?;
        for (name, npix) in GRADIENT_NAMES.into_iter().zip(npix) {
            check_length(name, "pixels", npix, self.grid.npix())?;
        }
        Ok([memory::zeroed(nalm, "the gradient")?, memory::zeroed(nalm, "the gradient")?])
    }

    /// to = √(l(l+1)) from
    fn times_gradient_factors<A: Real, B: Real>(
        &self,
        from: &[Complex<A>],
        mut to: &mut [Complex<B>],
    ) -> Result<()> {
        let factors = (0..self.lmax + 1).map(|l| (l as f64 * (l + 1) as f64).sqrt());
        let factors = memory::collect(factors, "the gradient")?;
        let mut from = from;
        // A run is one l in GLESP's order, and one m in HEALPix's.
        let runs = (0..self.lmax + 1).map(move |run| {
            let (length, step) = match self.order {
                Order::Glesp => (run + 1, 0),
                Order::Healpix => (self.lmax + 1 - run, 1),
            };
            let from = from.split_off(..length).unwrap_or_default();
            (run, step, from, to.split_off_mut(..length).unwrap_or_default())
        });
        self.threads.for_each(runs, |(first, step, from, to)| {
            for (index, (to, from)) in to.iter_mut().zip(from).enumerate() {
                let scaled = |part: A| B::from_f64(part.into() * factors[first + step * index]);
                *to = Complex::new(scaled(from.re), scaled(from.im));
            }
            Ok(())
        })
    }

    fn check_spin(&self, spin: usize, nalm: [usize; 2], npix: [usize; 2]) -> Result<()> {
        if !(1..=self.lmax).contains(&spin) {
            let message = format!("spin is {spin}, but must be from 1 to lmax = {}", self.lmax);
            return Err(Error::argument(message));
        }
        (0..2).try_for_each(|at| {
            check_length(ALM_NAMES[at], "coefficients", nalm[at], coefficient_count(self.lmax))?;
            check_length(MAP_NAMES[at], "pixels", npix[at], self.grid.npix())
        })
    }

    /// Runs `work` on the plan whose pair of fields has this spin.
    fn with_spin<T>(&self, spin: usize, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        if spin == self.spin && !self.signs.spares_spin_calls {
            return work(self);
        }
        let kept = || self.siblings.0.try_lock().ok();
        let found = kept().and_then(|kept| kept.iter().find(|plan| plan.spin == spin).cloned());
        let sibling = match found {
            Some(sibling) => sibling,
            None => Arc::new(self.sibling(spin)?),
        };
        if let Some(mut kept) = kept() {
            kept.retain(|plan| plan.spin != spin);
            kept.insert(0, sibling.clone());
            kept.truncate(SIBLINGS_KEPT);
        }
        work(&sibling)
    }

    /// It shares this plan's workers, and its room for modes.
    fn sibling(&self, spin: usize) -> Result<Self> {
        let (order, progress) = (self.order, self.progress.clone());
        let options = PlanOptions { order, progress, threads: 1, cutoff: self.legendre.cutoff() };
        let plan = Self::of_spin(spin, self.instruction_set, &self.grid, self.lmax, options)?;
        Ok(Self { threads: self.threads.clone(), modes: self.modes.clone(), ..plan })
    }
}

fn pair<T>(arrays: [T; 2]) -> Fields<T> {
    Fields { t: None, pol: Some(arrays) }
}

/// Gives a bad value the name of the caller's array, where the engine speaks of polarization.
fn naming<T, V>(
    outcome: Result<T>,
    names: [&str; 2],
    arrays: [&[V]; 2],
    check: fn(&str, &[V]) -> Result<()>,
) -> Result<T> {
    if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::BadValue) {
        names.into_iter().zip(arrays).try_for_each(|(name, array)| check(name, array))?;
    }
    outcome
}
