//! The transpose of synthesis, for map makers and conjugate gradients.

use super::Plan;
use super::arrays::{Input, Shape};
use super::checks::{check_each_sky, check_no_overflow, check_pixels};
use super::columns::Coefficients;
use super::flow::Target;
use super::fourier::RingPlaces;
use super::pass::Pass;
use super::whole::outputs;
use crate::{Complex, Fields, Real, Result};

impl Plan {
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
        self.adjoint_mixed(&[maps], &mut [alm])
    }

    /// The transpose of [`synthesize_batch`](Self::synthesize_batch).
    pub fn synthesize_batch_adjoint<R: Real>(
        &self,
        maps: &[Fields<&[R]>],
        alm: &mut [Fields<&mut [Complex<R>]>],
    ) -> Result<()> {
        self.adjoint_mixed(maps, alm)
    }

    pub(super) fn adjoint_mixed<C: Real, R: Real>(
        &self,
        maps: &[Fields<&[R]>],
        alm: &mut [Fields<&mut [Complex<C>]>],
    ) -> Result<()> {
        let Some((fields, at_once)) = self.check_batch(alm, maps)? else { return Ok(()) };
        let orders = &self.all_orders;
        for (some, alm) in maps.chunks(at_once).zip(alm.chunks_mut(at_once)) {
            let pass = Pass { plan: self, shape: Shape::of(fields, some.len()), orders };
            let pixels = Shape::list(some.iter().map(|sky| sky.map(Input::new::<R>)));
            let arrays = Shape::list(alm.iter_mut().map(outputs::<C, _>));
            let coefficients = Coefficients { arrays, order: self.order };
            let target = Target { positions: orders.all(), coefficients, add: false };
            pass.run(0..self.layout.tile_count(), None, &mut [target], |block| {
                if block.load_unweighted_pixels(RingPlaces::Map(&self.grid), &pixels)? {
                    check_each_sky(maps.len(), |sky| check_pixels(maps[sky]))?;
                }
                block.apply_signs()
            })?;
        }
        check_no_overflow(alm)
    }
}
