//! The exact analysis of HEALPix maps up to lmax = 2 nside, by a cheap model of R.
//!
//! R - 1 comes from the seams of the grid and from the aliases of the shortest rings, so a model M
//! needs few rings. It is inverted by conjugate gradients on the orders that reach the poles, and
//! by 2 - M on the others, where M - 1 is about 1 / (30 nside). Then a += M⁻¹ (b - R a) gains ten
//! digits or so with each pass of the true R, and one pass is enough on large maps.

use super::packed::{Packed, worst_ratio};
use super::solvers::TOLERANCE;
use super::{Normal, Term, seams};
use crate::fork::get_or_make;
use crate::transform::columns::Orders;
use crate::transform::folding::Folding;
use crate::transform::{Plan, PlanOptions, Report};
use crate::{Grid, Result, Ring};

/// On smaller grids the seams are too close for a model to save time.
const LEAST_NSIDE: usize = 96;

/// The model leaves out aliases, and errors of its own solution, that are smaller than this.
const MODEL_TOLERANCE: f64 = 1e-11;

pub(in crate::transform) struct HealpixModel {
    /// Rings without aliases, which stand for the seams.
    plan: Box<Plan>,
    weights: Vec<f64>,
}

impl Plan {
    /// `None` if the model does not serve this plan.
    pub(super) fn healpix_model(&self) -> Result<Option<&HealpixModel>> {
        let nside = self.grid.healpix_layout().map_or(0, |(nside, _)| nside);
        if nside < LEAST_NSIDE || self.lmax > 2 * nside || self.spin > 2 {
            return Ok(None);
        }
        get_or_make(&self.healpix_model, || self.make_healpix_model(nside)).map(Some)
    }

    fn make_healpix_model(&self, nside: usize) -> Result<HealpixModel> {
        let (x, weights): (Vec<f64>, _) = seams::rings(nside, self.lmax)?.into_iter().unzip();
        let unaliased = (2 * self.lmax + 1).next_power_of_two();
        let grid = Grid::from_rings(&x, &vec![unaliased; x.len()])?;
        let options = PlanOptions { threads: 1, ..Default::default() };
        let mut plan = Self::of_spin(self.spin, self.instruction_set, &grid, self.lmax, options)?;
        plan.threads = self.threads.clone();
        Ok(HealpixModel { plan: plan.into(), weights })
    }
}

impl HealpixModel {
    pub fn memory_bytes(&self) -> usize {
        self.plan.memory_bytes()
    }

    /// Replaces b by the solution of `normal`. The steps of the report are the passes of R.
    pub(super) fn solve(&self, normal: &Normal, values: &mut Packed) -> Result<Report> {
        let [whole, polar] = self.operators(normal.plan)?;
        let invert = |residual: &Packed, tolerance: f64, result: &mut Packed| {
            normal.assign(result, residual)?;
            whole.subtract_terms(residual, result)?;
            let mut low = polar.copy(residual)?;
            polar.conjugate_gradients(&mut low, tolerance.max(MODEL_TOLERANCE))?;
            normal.assign(result, &low)
        };
        let sizes = normal.norms(values)?;
        let mut residual = std::mem::replace(values, normal.zeros(values.shape())?);
        invert(&residual, 0.0, values)?;
        normal.subtract_terms(values, &mut residual)?;
        let (mut step, mut before, mut steps) = (normal.zeros(values.shape())?, 1.0, 1);
        loop {
            let error = worst_ratio(normal.norms(&residual)?, sizes);
            invert(&residual, TOLERANCE / 10.0 / error, &mut step)?;
            normal.update(values, [1.0; 2], &step, [1.0; 2])?;
            // A residual lies where the model is worst, so it may fall by less than b did.
            let gain = (100.0 * error / before).min(1.0);
            if error * gain <= TOLERANCE || error > before / 2.0 {
                return Ok(Report { steps, residual: Some(error * gain) });
            }
            normal.subtract_terms(&step, &mut residual)?;
            (before, steps) = (error, steps + 1);
        }
    }

    /// M without aliases on all orders, and with them on the orders that they affect.
    fn operators<'a>(&'a self, plan: &'a Plan) -> Result<[Normal<'a>; 2]> {
        let (layout, lmax) = (&plan.layout, plan.lmax);
        let seams = Term {
            plan: &self.plan,
            tiles: 0..self.plan.layout.tile_count(),
            folding: Folding { weights: Some(&self.weights), ..Folding::WHOLE },
        };
        let first = layout.first_tile_with(|ring| matters_at_pole(ring, lmax));
        let aliases = Term {
            plan,
            tiles: first..layout.tile_count(),
            folding: Folding { aliases_only: true, ..Folding::WHOLE },
        };
        let operator = |orders: usize, terms: Vec<Term<'a>>| -> Result<Normal<'a>> {
            Ok(Normal { plan, orders: Orders::new(lmax, 0..orders)?, has_identity: true, terms })
        };
        Ok([
            operator(lmax + 1, vec![seams.clone()])?,
            operator(layout.orders[first], vec![seams, aliases])?,
        ])
    }
}

/// Whether a ring of a polar cap has aliases for the model. The largest is at half its length, and
/// about J_m(lmax sin θ)², by Debye's formula. The very shortest always count.
fn matters_at_pole(ring: &Ring, lmax: usize) -> bool {
    let (m, reach) = (ring.count as f64 / 2.0 - 2.0, (lmax as f64 + 0.5) * ring.sin_theta);
    let decay = || m * (m / reach).acosh() - (m * m - reach * reach).sqrt();
    ring.cos_theta.abs() > 0.7 && (m <= reach || (-2.0 * decay()).exp() > MODEL_TOLERANCE * 100.0)
}
