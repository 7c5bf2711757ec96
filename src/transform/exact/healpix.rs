//! The exact analysis of HEALPix maps up to lmax = 2 nside, by a cheap model of R.
//!
//! R - 1 comes from the seams of the grid and from the aliases of the shortest rings, so a model M
//! needs few rings. It is inverted by conjugate gradients on the orders that reach the poles, and
//! by 2 - M on the others, where M - 1 is about 1 / (30 nside). Then a += M⁻¹ (b - R a) gains ten
//! digits or so with each pass of the true R, and one pass is enough on large maps.

use super::solvers::TOLERANCE;
use super::space::{Packed, worst_ratio};
use super::{Normal, Term, seams};
use crate::fork::get_or_make;
use crate::transform::arrays::columns::Orders;
use crate::transform::lanes::folding::Folding;
use crate::transform::lanes::layout::Weights;
use crate::transform::plan::Seams;
use crate::transform::route::Request;
use crate::transform::{Plan, Report};
use crate::{Grid, Result, Ring};

/// The model leaves out aliases, and errors of its own solution, that are smaller than this.
const MODEL_TOLERANCE: f64 = 1e-11;

impl Normal<'_> {
    /// Replaces b by the solution. The steps of the report are the passes of R.
    pub(super) fn solve_by_model(&self, values: &mut Packed) -> Result<Report> {
        let seams = get_or_make(&self.plan.companions.seams, || Seams::new(self.plan))?;
        let ([whole, polar], space) = (seams.operators(self.plan)?, self.space());
        let invert = |residual: &Packed, tolerance: f64, result: &mut Packed| {
            space.assign(result, residual)?;
            whole.subtract_terms(residual, result)?;
            let mut low = polar.space().copy(residual)?;
            polar.conjugate_gradients(&mut low, tolerance.max(MODEL_TOLERANCE))?;
            space.assign(result, &low)
        };
        let sizes = space.norms(values)?;
        let mut residual = std::mem::replace(values, space.zeros(values.shape())?);
        invert(&residual, 0.0, values)?;
        self.subtract_terms(values, &mut residual)?;
        let (mut step, mut before, mut steps) = (space.zeros(values.shape())?, 1.0, 1);
        loop {
            let error = worst_ratio(space.norms(&residual)?, sizes);
            invert(&residual, TOLERANCE / 10.0 / error, &mut step)?;
            space.update(values, [1.0; 2], &step, [1.0; 2])?;
            // A residual lies where the model is worst, so it may fall by less than b did.
            let gain = (100.0 * error / before).min(1.0);
            if error * gain <= TOLERANCE || error > before / 2.0 {
                return Ok(Report { steps, residual: Some(error * gain) });
            }
            self.subtract_terms(&step, &mut residual)?;
            (before, steps) = (error, steps + 1);
        }
    }
}

impl Seams {
    fn new(plan: &Plan) -> Result<Self> {
        let nside = plan.grid().healpix_layout().map_or(0, |(nside, _)| nside);
        let (x, weights): (Vec<f64>, _) = seams::rings(nside, plan.lmax())?.into_iter().unzip();
        let grid = Grid::from_rings(&x, &vec![(2 * plan.lmax() + 1).next_power_of_two(); x.len()])?;
        let request = Request { grid, cutoff: 0.0, reports_progress: false, ..plan.request };
        Ok(Self { plan: plan.relative(request)?, weights })
    }

    /// M without aliases on all orders, and with them on the orders that they affect.
    fn operators<'a>(&'a self, plan: &'a Plan) -> Result<[Normal<'a>; 2]> {
        let (layout, lmax) = (&plan.layout, plan.lmax());
        let seams = Term {
            plan: &self.plan,
            tiles: 0..self.plan.layout.tile_count(),
            folding: Folding { weights: Weights::Given(&self.weights), ..Folding::WHOLE },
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
            operator(plan.all_orders.all().end, vec![seams.clone()])?,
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
