//! Fields of any spin, and gradients.

use super::skies::Call;
use crate::transform::arrays::{Access, Input, Output};
use crate::transform::{Analysis, Plan, Report};
use crate::{Complex, Complex64, Error, Fields, Order, Real, Result, memory};

const ALM_NAMES: [&str; 3] = ["alm", "alm_g", "alm_c"];
const MAP_NAMES: [&str; 3] = ["", "re", "im"];
const GRADIENT_NAMES: [&str; 3] = ["", "d_theta", "d_phi"];

impl Plan {
    /// The maps re + i im = -Σ (G + iC) sY_lm of the coefficients `[G, C]`, for a spin s from 1 to
    /// lmax. Spin 2 gives Q and U from E and B, with the plan's signs. Coefficients below l = s are not used.
    pub fn synthesize_spin<R: Real>(
        &self,
        spin: usize,
        alm: [&[Complex<R>]; 2],
        maps: [&mut [R]; 2],
    ) -> Result<()> {
        let (alm, maps) = (pair(alm).map(Input::new::<R>), pair(maps).map(Output::new::<R>));
        self.with_spin(self.checked(spin)?, |plan| {
            plan.named(MAP_NAMES).synthesize(&[alm], &mut [maps])
        })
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
        self.sum_spin::<R>(
            self.checked(spin)?,
            MAP_NAMES,
            maps,
            alm.map(Output::new::<R>),
            Some(analysis),
        )
    }

    /// The transpose of [`synthesize_spin`](Self::synthesize_spin), in the sense of
    /// [`synthesize_adjoint`](Self::synthesize_adjoint).
    pub fn synthesize_spin_adjoint<R: Real>(
        &self,
        spin: usize,
        maps: [&[R]; 2],
        alm: [&mut [Complex<R>]; 2],
    ) -> Result<()> {
        self.sum_spin::<R>(self.checked(spin)?, MAP_NAMES, maps, alm.map(Output::new::<R>), None)
            .map(drop)
    }

    /// The maps of ∂f/∂θ and of (∂f/∂φ) / sin θ, from the coefficients of f. They are the field of
    /// spin 1 with G = √(l(l+1)) f and no C.
    pub fn gradient<R: Real>(&self, alm: &[Complex<R>], maps: [&mut [R]; 2]) -> Result<()> {
        let [mut g, c] = self.gradient_arrays(alm.len())?;
        self.named(GRADIENT_NAMES)
            .coefficients
            .check_values(Fields::temperature(Input::new::<R>(alm)))?;
        self.times_gradient_factors(alm, &mut g)?;
        let (alm, maps) =
            (pair([&g[..], &c]).map(Input::new::<f64>), pair(maps).map(Output::new::<R>));
        self.with_spin(1, |plan| plan.named(GRADIENT_NAMES).synthesize(&[alm], &mut [maps]))
    }

    /// The transpose of [`gradient`](Self::gradient): minus the divergence, summed over pixels.
    pub fn gradient_adjoint<R: Real>(&self, maps: [&[R]; 2], alm: &mut [Complex<R>]) -> Result<()> {
        let [mut g, mut c] = self.gradient_arrays(alm.len())?;
        self.sum_spin(1, GRADIENT_NAMES, maps, [&mut g[..], &mut c].map(Output::new::<f64>), None)?;
        self.times_gradient_factors(&g, alm)
    }

    /// Checks the length of a gradient's coefficients, and makes room for G and C.
    fn gradient_arrays(&self, nalm: usize) -> Result<[Vec<Complex64>; 2]> {
        self.named(GRADIENT_NAMES).coefficients.check_lengths(Fields::temperature(nalm))?;
        Ok([memory::zeroed(nalm, "the gradient")?, memory::zeroed(nalm, "the gradient")?])
    }

    /// to = √(l(l+1)) from
    fn times_gradient_factors<A: Real, B: Real>(
        &self,
        from: &[Complex<A>],
        mut to: &mut [Complex<B>],
    ) -> Result<()> {
        let factors = (0..self.lmax() + 1).map(|l| (l as f64 * (l + 1) as f64).sqrt());
        let factors = memory::collect(factors, "the gradient")?;
        let mut from = from;
        // A run is one l in GLESP's order, and one m in HEALPix's.
        let runs = (0..self.lmax() + 1).map(move |run| {
            let (length, step) = match self.order {
                Order::Glesp => (run + 1, 0),
                Order::Healpix => (self.lmax() + 1 - run, 1),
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

    fn sum_spin<R: Real>(
        &self,
        spin: usize,
        names: [&'static str; 3],
        maps: [&[R]; 2],
        alm: [Output; 2],
        analysis: Option<Analysis>,
    ) -> Result<Report> {
        let maps = pair(maps).map(Input::new::<R>);
        self.with_spin(spin, |plan| plan.named(names).analyze(&[maps], &mut [pair(alm)], analysis))
    }

    /// A call whose errors name the caller's arrays, where the engine speaks of polarization.
    fn named(&self, names: [&'static str; 3]) -> Call<'_> {
        let mut call = Call::new(self, Access::default());
        (call.coefficients.names, call.pixels.names) = (ALM_NAMES, names);
        call
    }

    fn checked(&self, spin: usize) -> Result<usize> {
        let message = || format!("spin is {spin}, but must be from 1 to lmax = {}", self.lmax());
        if (1..=self.lmax()).contains(&spin) { Ok(spin) } else { Err(Error::argument(message())) }
    }
}

fn pair<T>(arrays: [T; 2]) -> Fields<T> {
    Fields { t: None, pol: Some(arrays) }
}
