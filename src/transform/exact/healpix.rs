//! The exact analysis of HEALPix maps up to lmax = 2 nside.
//!
//! With an approximate [inverse](super::inverse) P, each step a += P (b - R a) gains up to eight
//! digits. R - 1 comes from the [seams](super::seams) of the grid and from the aliases of its
//! shortest rings. So on large grids R itself is applied through those few rings, exactly to rounding.

use super::inverse::{Inverse, correct};
use super::space::{PARTS, Packed, Space, worst_ratio};
use super::{Normal, Term, seams};
use crate::fork::get_or_make;
use crate::transform::arrays::columns::Orders;
use crate::transform::lanes::folding::{Folding, Laps};
use crate::transform::lanes::layout::Weights;
use crate::transform::plan::Seams;
use crate::transform::route::{Exact, Request};
use crate::transform::{Plan, Report};
use crate::{Fields, Grid, Result, Ring};

/// The model leaves out the aliases of a ring if its functions have squares below this.
const NEGLIGIBLE_ALIAS: f64 = 1e-14;

/// The orders that reach the few rings on which the sums round most.
const ROUNDED_ORDERS: usize = 16;

/// How far the inverse goes.
#[derive(Clone, Copy)]
struct Reach {
    /// Those that have terms, and those whose aliases count.
    orders: usize,
    polar_orders: usize,
    tolerance: f64,
    /// A bound of 1 - P R.
    contraction: f64,
}

impl Reach {
    /// A pass over all rings is dear, so the inverse is then so good that one is enough. The cheaper
    /// the model's passes, the less is worth learning. At last that is the poles alone, which leaves
    /// the seam between cap and belt, with its eigenvalue of 0.07 / nside.
    fn of(plan: &Plan) -> Self {
        let (all, nside) = (plan.all_orders.all().end, nside(plan));
        let (orders, polar_orders, tolerance) = match (is_modelled(plan), nside) {
            (false, _) => (all, all.min(72), 3e-8),
            (true, ..256) => (all, all.min(44), 7e-6),
            (true, _) => (all.min(28), all.min(28), 1e-4),
        };
        let seam = if orders < all { 0.07 / nside as f64 } else { 0.0 };
        Self { orders, polar_orders, tolerance, contraction: seam.max(tolerance) }
    }
}

pub(super) fn is_modelled(plan: &Plan) -> bool {
    plan.route.exact == Exact::Healpix { is_modelled: true }
}

fn nside(plan: &Plan) -> usize {
    plan.grid().healpix_layout().map_or(0, |(nside, _)| nside)
}

impl<'a> Normal<'a> {
    /// Replaces b by the solution. The steps of the report are the passes of R.
    pub(super) fn solve_healpix(&self, values: &mut Packed) -> Result<Report> {
        let (plan, space, fields, reach) =
            (self.plan, self.space(), values.shape(), Reach::of(self.plan));
        let mut inverses = [None; 2];
        for (part, ()) in fields.named(PARTS) {
            inverses[part] =
                Some(get_or_make(&plan.companions.inverses[part], || self.inverse(part, reach))?);
        }
        let operator = self.of_healpix(self.orders.all().end, Laps::All, is_modelled(plan))?;
        let length = self.orders.packed(0..reach.orders).len();
        let mut low = Space { length, ..space }.zeros(fields)?;
        // Turns a residual r into the step P r, and leaves their difference in `low`.
        let to_step = |residual: &mut Packed, low: &mut Packed| {
            correct(plan, inverses, residual, low)?;
            space.update(residual, [1.0; 2], low, [1.0; 2])
        };
        let sizes = space.norms(values)?;
        to_step(values, &mut low)?;
        let (mut residual, mut step, mut before) = (space.zeros(fields)?, None, 1.0);
        let mut steps = 0;
        loop {
            steps += 1;
            operator.apply_complement(step.as_ref().unwrap_or(values), &mut residual)?;
            space.update(&mut residual, [1.0; 2], &low, [-1.0; 2])?;
            if steps == 1 && is_modelled(plan) && !self.is_single {
                self.add_polar_rounding(values, &mut residual)?;
            }
            let error = worst_ratio(space.norms(&residual)?, sizes);
            to_step(&mut residual, &mut low)?;
            space.update(values, [1.0; 2], &residual, [1.0; 2])?;
            let gain = error / before;
            let left = error * gain.max(reach.contraction);
            if left <= space.tolerance || gain > 0.5 || left.is_nan() {
                return Ok(Report { steps, residual: Some(left) });
            }
            let spare = step.take().map_or_else(|| space.zeros(fields), Ok)?;
            (step, before) = (Some(std::mem::replace(&mut residual, spare)), error);
        }
    }

    fn inverse(&self, part: usize, reach: Reach) -> Result<Inverse> {
        let fields = Fields { t: (part == 0).then_some(()), pol: (part == 1).then_some([(); 2]) };
        let operator = |orders, laps| self.of_healpix(orders, laps, is_modelled(self.plan));
        let whole = operator(reach.orders, Laps::All)?;
        let own = operator(reach.orders, Laps::Own)?;
        let polar = operator(reach.polar_orders, Laps::All)?;
        Inverse::new(fields, [&whole, &own, &polar], reach.tolerance)
    }

    /// Adds to a residual what the model lacks of the true rings at `values`. That is the rounding of
    /// the sums over l, which next to the poles is a hundred times what it is elsewhere.
    fn add_polar_rounding(&self, values: &Packed, residual: &mut Packed) -> Result<()> {
        for (is_modelled, sign) in [(false, 1.0), (true, -1.0)] {
            let own =
                self.of_healpix(self.orders.count_below(ROUNDED_ORDERS), Laps::Own, is_modelled)?;
            let mut complement = own.zeros(values.shape())?;
            own.apply_complement(values, &mut complement)?;
            own.space().update(residual, [1.0; 2], &complement, [sign; 2])?;
        }
        Ok(())
    }

    /// R on the lowest orders, with its aliases or without.
    fn of_healpix(&self, orders: usize, laps: Laps, is_modelled: bool) -> Result<Self> {
        let (plan, all) = (self.plan, self.plan.layout.tile_count());
        let mut terms = Vec::new();
        if is_modelled {
            let Seams { plan: seams, weights } =
                get_or_make(&plan.companions.seams, || Seams::new(plan))?;
            let folding = Folding { weights: Weights::Given(weights), ..Folding::WHOLE };
            terms.push(Term { plan: seams, tiles: 0..seams.layout.tile_count(), folding });
            let first = plan.layout.first_tile_with(|ring| matters_at_pole(ring, plan.lmax()));
            let folding = Folding { laps: Laps::Aliases, ..Folding::WHOLE };
            terms.extend((laps == Laps::All).then_some(Term { plan, tiles: first..all, folding }));
        } else {
            terms.push(Term { plan, tiles: 0..all, folding: Folding { laps, ..Folding::WHOLE } });
        }
        let orders = Orders::new(plan.lmax(), 0..orders)?;
        Ok(Self { plan, orders, has_identity: is_modelled, terms, is_single: false })
    }
}

impl Seams {
    fn new(plan: &Plan) -> Result<Self> {
        let (x, weights): (Vec<f64>, _) =
            seams::rings(nside(plan), plan.lmax())?.into_iter().unzip();
        let grid = Grid::from_rings(&x, &vec![(2 * plan.lmax() + 1).next_power_of_two(); x.len()])?;
        let request = Request { grid, cutoff: 0.0, reports_progress: false, ..plan.request };
        Ok(Self { plan: plan.relative(request)?, weights })
    }
}

/// Whether a ring of a polar cap has aliases for the model. The largest is at half its length, and
/// about J_m(lmax sin θ)², by Debye's formula. The very shortest always count.
fn matters_at_pole(ring: &Ring, lmax: usize) -> bool {
    let (m, reach) = (ring.count as f64 / 2.0 - 2.0, (lmax as f64 + 0.5) * ring.sin_theta);
    let decay = || m * (m / reach).acosh() - (m * m - reach * reach).sqrt();
    ring.cos_theta.abs() > 0.7 && (m <= reach || (-2.0 * decay()).exp() > NEGLIGIBLE_ALIAS)
}
