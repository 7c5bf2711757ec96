//! Fields of any spin, and gradients.

use super::skies::Call;
use crate::transform::arrays::{Access, Input, Meaning, Output};
use crate::transform::{Analysis, Plan, Report};
use crate::{Complex, Error, Fields, Real, Result};

impl Plan {
    /// The maps re + i im = -Σ (G + iC) sY_lm of the coefficients `[G, C]`, for a spin s from 0 to
    /// lmax. Spin 2 gives Q and U from E and B, with the plan's signs. Coefficients below l = s are not used.
    pub fn synthesize_spin<R: Real>(
        &self,
        spin: usize,
        alm: [&[Complex<R>]; 2],
        maps: [&mut [R]; 2],
    ) -> Result<()> {
        if spin == 0 {
            let mut maps = maps.map(Fields::temperature);
            self.synthesize_batch(&alm.map(Fields::temperature), &mut maps)?;
            maps.into_iter().flatten().for_each(negate::<R>);
            return Ok(());
        }
        let (alm, maps) = (pair(alm).map(Input::new::<R>), pair(maps).map(Output::new::<R>));
        self.with_spin(self.checked(spin)?, |plan| {
            plan.named(false).synthesize(&[alm], &mut [maps])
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
        self.sum_spin(spin, maps, alm, Some(analysis))
    }

    /// The transpose of [`synthesize_spin`](Self::synthesize_spin), in the sense of
    /// [`synthesize_adjoint`](Self::synthesize_adjoint).
    pub fn synthesize_spin_adjoint<R: Real>(
        &self,
        spin: usize,
        maps: [&[R]; 2],
        alm: [&mut [Complex<R>]; 2],
    ) -> Result<()> {
        self.sum_spin(spin, maps, alm, None).map(drop)
    }

    /// The maps of ∂f/∂θ and of (∂f/∂φ) / sin θ, from the coefficients of f. They are the field of
    /// spin 1 with G = √(l(l+1)) f and no C.
    pub fn gradient<R: Real>(&self, alm: &[Complex<R>], maps: [&mut [R]; 2]) -> Result<()> {
        let (alm, maps) = (Input::new::<R>(alm), pair(maps).map(Output::new::<R>));
        self.with_spin(1, |plan| {
            plan.named(true).synthesize(&[Fields::temperature(alm)], &mut [maps])
        })
    }

    /// The transpose of [`gradient`](Self::gradient): minus the divergence, summed over pixels.
    pub fn gradient_adjoint<R: Real>(&self, maps: [&[R]; 2], alm: &mut [Complex<R>]) -> Result<()> {
        let (maps, alm) = (pair(maps).map(Input::new::<R>), Output::new::<R>(alm));
        self.with_spin(1, |plan| {
            plan.named(true).analyze(&[maps], &mut [Fields::temperature(alm)], None).map(drop)
        })
    }

    fn sum_spin<R: Real>(
        &self,
        spin: usize,
        maps: [&[R]; 2],
        alm: [&mut [Complex<R>]; 2],
        analysis: Option<Analysis>,
    ) -> Result<Report> {
        if spin == 0 {
            return self.sum_scalars(maps, alm, analysis);
        }
        let (maps, alm) = (pair(maps).map(Input::new::<R>), pair(alm).map(Output::new::<R>));
        self.with_spin(self.checked(spin)?, |plan| {
            plan.named(false).analyze(&[maps], &mut [alm], analysis)
        })
    }

    /// With spin 0 the two parts do not mix, and only the sign differs from that of T.
    fn sum_scalars<R: Real>(
        &self,
        maps: [&[R]; 2],
        mut alm: [&mut [Complex<R>]; 2],
        analysis: Option<Analysis>,
    ) -> Result<Report> {
        let maps = maps.map(|map| Fields::temperature(Input::new::<R>(map)));
        let sums = &mut alm.each_mut().map(|alm| Fields::temperature(Output::new::<R>(alm)));
        let report = Call::new(self, Access::default()).analyze(&maps, sums, analysis)?;
        alm.into_iter().for_each(|alm| negate::<R>(bytemuck::cast_slice_mut(alm)));
        Ok(report)
    }

    /// A call whose errors name the caller's arrays, where the engine speaks of polarization.
    fn named(&self, is_gradient: bool) -> Call<'_> {
        let meaning = Meaning { is_gradient, ..Default::default() };
        let mut call = Call::new(self, Access { meaning, ..Default::default() });
        call.coefficients.names = ["alm", "alm_g", "alm_c"];
        call.pixels.names = if is_gradient { ["", "d_theta", "d_phi"] } else { ["", "re", "im"] };
        call
    }

    fn checked(&self, spin: usize) -> Result<usize> {
        let message = || format!("spin is {spin}, but must be from 0 to lmax = {}", self.lmax());
        if spin <= self.lmax() { Ok(spin) } else { Err(Error::argument(message())) }
    }
}

fn pair<T>(arrays: [T; 2]) -> Fields<T> {
    Fields { t: None, pol: Some(arrays) }
}

fn negate<R: Real>(values: &mut [R]) {
    values.iter_mut().for_each(|value| *value = R::from_f64(-(*value).into()));
}
