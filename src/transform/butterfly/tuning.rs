//! Makes a tuned plan.

use super::candidate::{Candidate, Part};
use super::choice::{self, take};
use super::ladder::Ladder;
use super::matrix::Latitude;
use super::tree::Builder;
use super::zones::Zones;
use super::{Family, Tables, machine};
use crate::double_double::DoubleDouble;
use crate::fork::OnceBox;
use crate::simd::{Aligned, MAX_LANES, Vector, with_vectors};
use crate::threads::Threads;
use crate::transform::Plan;
use crate::transform::arrays::FIELDS_AT_ONCE;
use crate::transform::lanes::layout::{BLOCK_PAIRS, TILE};
use crate::transform::plan::Interpolation;
use crate::transform::route::Request;
use crate::{Result, memory};

const WHAT: &str = "the tables of a tuned plan";

/// A cut-off above this changes the results of the direct sums, and tables would not follow it.
const HIGHEST_CUTOFF: f64 = 1e-14;

impl Plan {
    /// A second plan that gives the same results to rounding, sooner, from tables of at most
    /// `max_bytes`. 0 stands for an eighth of the memory that the process may use.
    ///
    /// Orders whose tables would not pay, or do not fit, keep the direct sums, and so does a plan
    /// with a cut-off. The results depend on the budget in their last digits, but not on the
    /// number of threads.
    ///
    /// ```
    /// # use glesp::{Grid, GridKind, Order, Plan};
    /// let grid = Grid::gauss(GridKind::N, 256, 512, 0)?;
    /// let plan = Plan::new(&grid, 255, Order::Glesp, 0)?.tune(10 << 20)?;
    /// assert!(plan.table_bytes() <= 10 << 20);
    /// # Ok::<(), glesp::Error>(())
    /// ```
    pub fn tune(&self, max_bytes: usize) -> Result<Self> {
        self.tune_for(max_bytes, false)
    }

    /// As [`tune`](Self::tune), with tables for transforms of `f32`. Those are faster still, and
    /// have a relative rms error of at most 1e-6. Transforms of `f64` take the direct sums.
    pub fn tune_single(&self, max_bytes: usize) -> Result<Self> {
        self.tune_for(max_bytes, true)
    }

    pub(crate) fn tune_for(&self, max_bytes: usize, is_single: bool) -> Result<Self> {
        let budget = if max_bytes == 0 { machine::usable_bytes() / 8 } else { max_bytes };
        let budget = if self.request.cutoff > HIGHEST_CUTOFF { 0 } else { budget };
        let pays = |candidate: &Candidate, weights| candidate.gain(weights as f64) > 0.0;
        self.with_tables(budget, is_single, choice::ranked, pays)
    }

    /// The size of the tables that [`tune`](Self::tune) made, which is 0 in any other plan.
    pub fn table_bytes(&self) -> usize {
        let few = self.companions.interpolation.get();
        self.tables.bytes() + few.map_or(0, |few| few.plan.tables.bytes())
    }

    /// A plan like this one, with the tables of those candidates that fit in turn, and that pay
    /// with the number of weights which they come out with.
    pub(super) fn with_tables(
        &self,
        budget: usize,
        is_single: bool,
        choose: impl FnOnce(&[Part], usize) -> Result<Vec<Candidate>>,
        pays: impl Fn(&Candidate, usize) -> bool,
    ) -> Result<Self> {
        // Each block of rings takes the coefficients down the ladder anew. So blocks become twice as
        // large if half the budget holds the further modes of a batch.
        let [before, after] = [1, 2].map(|times| self.layout.block_bytes(times * BLOCK_PAIRS));
        let further = FIELDS_AT_ONCE * after.saturating_sub(before);
        let (times, budget) =
            if further <= budget / 2 { (2, budget - further) } else { (1, budget) };
        let mut plan = self
            .relative(Request { block_pairs: Some(times * BLOCK_PAIRS), ..self.request.clone() })?;
        (plan.signs, plan.threads) = (self.signs, Threads::new(self.threads.count()));
        // It gets tables too, so it stays out of its cell until those are made.
        let few =
            plan.route.interpolated.map(|sizes| Interpolation::new(&plan, sizes)).transpose()?;
        let parts = plan.parts(few.as_ref(), is_single);
        let sines: usize = parts.iter().map(|part| part.plan.layout.pairs.len() + MAX_LANES).sum();
        let room = budget.saturating_sub(size_of::<f64>() * sines);
        let families = plan.make_families(&parts, choose(&parts, room)?, room, pays)?;
        let tables = parts.into_iter().zip(families).map(|(part, families)| tables(part, families));
        let mut tables = tables.collect::<Result<Vec<_>>>()?.into_iter();
        plan.tables = tables.next().unwrap_or_default();
        let mut orders = plan.tables.order_count();
        if let Some(mut few) = few {
            few.plan.tables = tables.next().unwrap_or_default();
            orders += few.plan.tables.order_count();
            plan.companions.interpolation = OnceBox::with_value(Box::new(few));
        }
        plan.route.take_tables(orders, is_single);
        Ok(plan)
    }

    /// The plan's own rings, and the few rings on which it sums its lowest orders, if it does.
    fn parts<'a>(&'a self, few: Option<&'a Interpolation>, is_single: bool) -> Vec<Part<'a>> {
        let few = few.map(|few| {
            let blocks = std::iter::once(0..few.plan.layout.tile_count()).collect();
            Part { plan: &few.plan, blocks, orders: few.plan.all_orders.all(), is_single }
        });
        let blocks = self.layout.blocks(0..self.layout.tile_count()).collect();
        let orders = few.as_ref().map_or(0, |few| few.orders.end)..self.all_orders.all().end;
        [Part { plan: self, blocks, orders, is_single }].into_iter().chain(few).collect()
    }

    /// The families of each part. Each round makes those that are likely to fit in the room that
    /// is `left`, and keeps them in their order, whichever thread ends first.
    fn make_families(
        &self,
        parts: &[Part],
        mut waiting: Vec<Candidate>,
        mut left: usize,
        pays: impl Fn(&Candidate, usize) -> bool,
    ) -> Result<Vec<Vec<Family>>> {
        let families = parts.iter().map(|_| memory::with_capacity(waiting.len(), WHAT));
        let mut families = families.collect::<Result<Vec<_>>>()?;
        loop {
            let (mut room, mut round) = (left, memory::with_capacity(waiting.len(), WHAT)?);
            let taken = waiting.extract_if(.., |one| take(&mut room, one.estimated_bytes()));
            round.extend(taken.map(|candidate| (candidate, None)));
            if round.is_empty() {
                return Ok(families);
            }
            let prepare = || Ok(Builder::default());
            self.threads.for_each_with(
                round.iter_mut(),
                prepare,
                |builder, (candidate, made)| {
                    let part = &parts[candidate.part];
                    *made = Some(with_vectors!(self.instruction_set, |V| family::<V>(
                        part, candidate, builder
                    ))?);
                    Ok(())
                },
            )?;
            for (candidate, made) in round {
                families[candidate.part].extend(made.filter(|family: &Family| {
                    let weights = family.trees.iter().map(Zones::weight_count).sum();
                    pays(&candidate, weights) && take(&mut left, family.bytes())
                }));
            }
        }
    }
}

impl Part<'_> {
    /// Q and U are sums divided by sin²θ down to sin²θ = 3 / lmax, so errors count that much more.
    /// In double precision a weight of 1 / sin θ measures best: a steeper one takes digits from the
    /// other rings.
    fn latitude(&self, lane: usize, m: usize) -> Latitude {
        let Plan { legendre, layout, .. } = self.plan;
        let lowest = (3.0 / (self.plan.lmax() + 3) as f64).sqrt();
        let sine = layout.pairs[lane].ring.sin_theta.max(lowest);
        let weight = 1.0 / if self.is_single_at(m) { sine * sine } else { sine };
        Latitude { square: legendre.square(layout, lane), weight }
    }
}

fn tables(part: Part, families: Vec<Family>) -> Result<Tables> {
    if families.is_empty() {
        return Ok(Tables::default());
    }
    let lanes = part.plan.layout.pairs.len();
    let mut sines = Aligned::zeroed(lanes, WHAT)?;
    for lane in 0..lanes {
        sines[lane] =
            (DoubleDouble::ONE - part.plan.legendre.square(&part.plan.layout, lane)).sqrt().high;
    }
    Ok(Tables::new(part, families, sines))
}

/// Makes one family's tables.
#[inline(always)]
fn family<V: Vector>(part: &Part, candidate: &Candidate, builder: &mut Builder) -> Result<Family> {
    let Candidate { orders, steps, .. } = candidate;
    let (plan, m, width) = (part.plan, orders.start, TILE * V::LANES);
    let mut trees = memory::with_capacity(part.blocks.len(), WHAT)?;
    for tiles in part.reached_blocks(m) {
        let is_whole = 4 * tiles.len() > 3 * plan.layout.tiles_reached(m);
        let rings = (width * tiles.start..width * tiles.end).map(|lane| part.latitude(lane, m));
        let rings = memory::collect(rings, WHAT)?;
        builder.matrix.fill(m, *steps, &rings)?;
        trees.push(Zones::new::<V>(builder, &rings, is_whole, part.is_single_at(m))?);
    }
    let ladder = Ladder::new(m, orders.len().div_ceil(2), *steps)?;
    Ok(Family { orders: orders.clone(), ladder, trees })
}
