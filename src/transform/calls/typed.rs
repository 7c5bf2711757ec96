//! Transforms of T, Q and U in slices of one precision, laid out as the plan says.

use crate::transform::arrays::{Access, Input, Output};
use crate::transform::{Analysis, Plan, Report};
use crate::{Complex, Fields, Real, Result};

impl Plan {
    /// Coefficients to maps. The imaginary part of m = 0, and E and B below l = 2, are not used.
    pub fn synthesize<R: Real>(
        &self,
        alm: Fields<&[Complex<R>]>,
        maps: Fields<&mut [R]>,
    ) -> Result<()> {
        self.synthesize_batch(&[alm], &mut [maps])
    }

    /// Maps to coefficients, exactly. A missing pixel is an error, and so is a grid that cannot
    /// determine the coefficients.
    pub fn analyze<R: Real>(
        &self,
        maps: Fields<&[R]>,
        alm: Fields<&mut [Complex<R>]>,
    ) -> Result<Report> {
        self.analyze_with(maps, alm, Analysis::default())
    }

    /// Maps to coefficients, by a chosen method.
    pub fn analyze_with<R: Real>(
        &self,
        maps: Fields<&[R]>,
        alm: Fields<&mut [Complex<R>]>,
        analysis: Analysis,
    ) -> Result<Report> {
        self.analyze_batch(&[maps], &mut [alm], analysis)
    }

    /// Many skies at once, which all hold the same fields. Each comes out as it would alone.
    pub fn synthesize_batch<R: Real>(
        &self,
        alm: &[Fields<&[Complex<R>]>],
        maps: &mut [Fields<&mut [R]>],
    ) -> Result<()> {
        self.synthesize_in(Access::default(), &inputs::<R, _>(alm), &mut outputs::<R, _>(maps))
    }

    /// Many skies at once, which all hold the same fields. The report is that of the worst sky.
    pub fn analyze_batch<R: Real>(
        &self,
        maps: &[Fields<&[R]>],
        alm: &mut [Fields<&mut [Complex<R>]>],
        analysis: Analysis,
    ) -> Result<Report> {
        let (maps, alm) = (&inputs::<R, _>(maps), &mut outputs::<R, _>(alm));
        self.analyze_in(Access::default(), maps, alm, Some(analysis))
    }

    /// The transpose of [`synthesize`](Self::synthesize): a_lm = Σ t conj Y_lm over the pixels, with
    /// no weights, and likewise E and B. Any grid will do.
    ///
    /// The scalar product of maps is the sum over pixels. That of coefficients is the sum over all
    /// m, so each stored m > 0 counts twice.
    pub fn synthesize_adjoint<R: Real>(
        &self,
        maps: Fields<&[R]>,
        alm: Fields<&mut [Complex<R>]>,
    ) -> Result<()> {
        self.synthesize_batch_adjoint(&[maps], &mut [alm])
    }

    /// The transpose of [`synthesize_batch`](Self::synthesize_batch).
    pub fn synthesize_batch_adjoint<R: Real>(
        &self,
        maps: &[Fields<&[R]>],
        alm: &mut [Fields<&mut [Complex<R>]>],
    ) -> Result<()> {
        let (maps, alm) = (&inputs::<R, _>(maps), &mut outputs::<R, _>(alm));
        self.analyze_in(Access::default(), maps, alm, None).map(drop)
    }
}

/// The items consist of numbers of the type `R`.
fn inputs<'a, R: Real, T: bytemuck::Pod>(skies: &[Fields<&'a [T]>]) -> Vec<Fields<Input<'a>>> {
    skies.iter().map(|sky| sky.map(Input::new::<R>)).collect()
}

fn outputs<'a, R: Real, T: bytemuck::Pod>(
    skies: &'a mut [Fields<&mut [T]>],
) -> Vec<Fields<Output<'a>>> {
    skies.iter_mut().map(|sky| sky.as_mut().map(|values| Output::new::<R>(values))).collect()
}
