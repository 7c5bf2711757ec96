//! On a grid with many more rings than lmax + 1, the sums over l run on few rings, and their modes
//! are interpolated. The highest orders have sums so short that they stay on the grid's own rings.

use super::columns::Orders;
use super::fourier::{Meridians, Strip};
use super::layout::{Layout, TILE};
use super::modes::{ColumnGroup, Modes};
use super::pass::{Block, Pass};
use super::{Plan, PlanOptions};
use crate::Result;
use crate::fork::get_or_make;
use crate::simd::{Aligned, Kernel, MAX_LANES, Vector};

/// Interpolation rounds more than short sums do, and far less than those from this lmax on.
const LEAST_LMAX: usize = 192;

/// What one order of one field costs, in terms of the sums for one l and pair of rings: for each of
/// the few rings in each block, and for each pair of the many.
const FFT_COST: f64 = 60.0;
const WEIGHING_COST: f64 = 40.0;

/// The least share of the sums that is worth the memory for the modes of the few rings.
const LEAST_GAIN: f64 = 0.12;

pub(super) struct Interpolation {
    /// The plan of the few rings.
    pub plan: Box<Plan>,
    /// The lowest orders.
    pub orders: Orders,
    meridians: Meridians,
}

impl Plan {
    /// `None` where it would not pay. That depends on sizes alone, and so do the results.
    pub(super) fn interpolation(&self) -> Result<Option<&Interpolation>> {
        Ok(get_or_make(&self.interpolation, || Interpolation::new(self))?.as_ref())
    }
}

impl Interpolation {
    pub fn new(many: &Plan) -> Result<Option<Self>> {
        let (grid, lmax) = (&many.grid, many.lmax);
        // Given rings may lie far apart in one vector, and a cut-off is meant for each ring.
        let is_regular = grid.is_gauss() || grid.healpix_layout().is_some();
        if lmax < LEAST_LMAX
            || 4 * grid.nx() < 5 * lmax
            || !is_regular
            || many.legendre.has_cutoff()
        {
            return Ok(None);
        }
        let (rings, set) = (Meridians::grid(lmax)?, many.instruction_set);
        let count = orders_that_gain(
            &many.layout,
            &Layout::new(&rings, lmax, many.spin, set.lanes())?,
            lmax,
        );
        if count == 0 {
            return Ok(None);
        }
        let options =
            PlanOptions { threads: 1, progress: many.progress.clone(), ..Default::default() };
        let mut plan = Plan::of_spin(many.spin, set, &rings, lmax, options)?;
        plan.threads = many.threads.clone();
        let meridians = Meridians::new(&many.layout, lmax)?;
        Ok(Some(Self { plan: plan.into(), orders: Orders::new(lmax, 0..count)?, meridians }))
    }

    /// How many orders are interpolated.
    pub fn count(&self) -> usize {
        self.orders.all().len()
    }

    pub fn memory_bytes(&self) -> usize {
        self.plan.memory_bytes() + self.meridians.memory_bytes()
    }

    /// All the few rings as one block, for the fields of `pass`.
    pub fn block<'a>(&'a self, pass: Pass, storage: &'a mut Aligned) -> Result<Block<'a>> {
        let (layout, orders) = (&self.plan.layout, &self.orders);
        let modes =
            Modes::new(storage, layout, 0..layout.tile_count(), orders, pass.shape.fields())?;
        let pass = Pass { plan: &self.plan, shape: pass.shape, orders };
        Ok(Block { pass, modes, is_first: true, share: Some(0.0..1.0) })
    }

    /// Overwrites the lowest orders of `many`.
    pub fn interpolate(&self, few: &mut Block, many: &mut Block) -> Result<()> {
        self.run(few, many, None)
    }

    /// The transpose. The first block of the many rings overwrites `few`, and the others add to it.
    pub fn collect(&self, few: &mut Block, many: &mut Block) -> Result<()> {
        self.run(few, many, Some(!many.is_first))
    }

    fn run(&self, few: &mut Block, many: &mut Block, add_to_few: Option<bool>) -> Result<()> {
        let (pass @ Pass { plan, .. }, size) = (many.pass, 2 * many.pass.plan.layout.lanes);
        // The few rings include the equator, which all orders reach.
        let reached = plan.layout.orders[many.modes.tiles().start].next_multiple_of(size);
        let orders = 0..if many.is_first { self.count() } else { self.count().min(reached) };
        plan.threads.for_each_with(
            few.modes
                .column_groups(orders.clone(), size)
                .zip(many.modes.column_groups(orders, size)),
            || Ok(plan.scratch.lease()),
            |scratch, (few, many)| {
                let scratch = &mut scratch.meridians;
                plan.instruction_set.run(Task {
                    tables: self,
                    pass,
                    few,
                    many,
                    add_to_few,
                    scratch,
                })
            },
        )
    }
}

/// How many of the lowest orders are faster by interpolation, or 0 if the whole gains too little.
fn orders_that_gain(many: &Layout, few: &Layout, lmax: usize) -> usize {
    let width = (TILE * many.lanes) as f64;
    // A tile joins the sums of an order at about l = m / sin θ.
    let sums = |layout: &Layout, m: usize| -> f64 {
        let reached = layout.orders[..layout.tiles_reached(m)].iter();
        width * lmax as f64 * reached.map(|&orders| 1.0 - m as f64 / orders as f64).sum::<f64>()
    };
    let gain = |m: usize| {
        let blocks = many.blocks(0..many.tile_count()).filter(|tiles| many.orders[tiles.start] > m);
        let cost = FFT_COST * (2 * few.pairs.len() * blocks.count()) as f64
            + WEIGHING_COST * width * many.tiles_reached(m) as f64;
        sums(many, m) - sums(few, m) - cost
    };
    let groups = || (0..=lmax).step_by(2 * MAX_LANES);
    let gains = || groups().map(gain).take_while(|&gain| gain > 0.0);
    let is_worthwhile =
        gains().sum::<f64>() > LEAST_GAIN * groups().map(|m| sums(many, m)).sum::<f64>();
    if is_worthwhile { (gains().count() * 2 * MAX_LANES).min(lmax + 1) } else { 0 }
}

struct Task<'a> {
    tables: &'a Interpolation,
    pass: Pass<'a>,
    few: ColumnGroup<'a>,
    many: ColumnGroup<'a>,
    /// `None` on the way to the many rings.
    add_to_few: Option<bool>,
    scratch: &'a mut Aligned,
}

impl Kernel for Task<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Vector>(mut self) -> Result<()> {
        let (Pass { plan, shape, .. }, meridians) = (self.pass, &self.tables.meridians);
        for field in 0..shape.fields() {
            let sign =
                if field < shape.scalars || plan.spin.is_multiple_of(2) { 1.0 } else { -1.0 };
            let few =
                &mut Strip { layout: &self.tables.plan.layout, group: &mut self.few, field, sign };
            let many = &mut Strip { layout: &plan.layout, group: &mut self.many, field, sign };
            match self.add_to_few {
                None => meridians.interpolate::<V>(few, many, self.scratch)?,
                Some(add) => meridians.collect::<V>(few, many, add, self.scratch)?,
            }
        }
        Ok(())
    }
}
