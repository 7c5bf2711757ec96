//! One pass over a block of tiles: each stage, shared between threads.

use super::Plan;
use super::arrays::{Input, Output, Shape};
use super::butterfly;
use super::columns::{Coefficients, Columns, GROUP, Orders};
use super::folding::{Folding, cut_at_nyquist};
use super::fourier::{self, Direction, RingPlaces};
use super::legendre::{self, Job};
use super::modes::{ColumnGroup, Modes, Rows};
use super::pool::Lease;
use crate::simd::{Aligned, Kernel, Vector};
use crate::sky::conventions;
use crate::{Complex64, Result};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// One thread's work space.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    columns: Columns,
    pub legendre: legendre::Scratch,
    pub meridians: Aligned,
    butterfly: butterfly::Scratch,
    pub fourier: fourier::Scratch,
    /// For a tiny plan: the terms or totals of its orders, and the modes of one tile.
    pub terms: Aligned,
    pub modes: Aligned,
    bins: Vec<Complex64>,
}

/// Some fields and orders on their way through a plan.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    pub plan: &'a Plan,
    pub shape: Shape,
    pub orders: &'a Orders,
}

/// A block of tiles, with room for its modes.
pub(super) struct Block<'a> {
    pub pass: Pass<'a>,
    pub modes: Modes<'a>,
    pub is_first: bool,
    /// The part of the pass that this block is, if progress is reported.
    pub share: Option<Range<f64>>,
}

#[derive(Clone, Copy)]
pub(super) enum Flow<'a> {
    FromCoefficients(&'a Coefficients<Input<'a>>),
    /// With whether to add.
    ToCoefficients(&'a Coefficients<Output<'a>>, bool),
}

impl Plan {
    /// Runs the tasks of a stage on the plan's threads.
    pub(super) fn share_out<T: Send>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(&mut Scratch, T) -> Result<()> + Sync,
    ) -> Result<()> {
        self.share_out_after(tasks, |_| Ok(()), work)
    }

    /// The same, where each thread first runs `prepare` on its work space.
    pub(super) fn share_out_after<T: Send>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        prepare: impl Fn(&mut Scratch) -> Result<()> + Sync,
        work: impl Fn(&mut Scratch, T) -> Result<()> + Sync,
    ) -> Result<()> {
        /// Up to here a transform's data stay in the cores' caches from call to call.
        const CACHED_PIXELS: usize = 1 << 20;
        let lease = || {
            let mut scratch = self.scratch.lease();
            prepare(&mut scratch).map(|()| scratch)
        };
        let work = |scratch: &mut Lease<_>, task| work(scratch, task);
        if self.grid.npix().max(2 * self.lmax.pow(2)) <= CACHED_PIXELS {
            self.threads.for_each_steadily(tasks, lease, work)
        } else {
            self.threads.for_each_with(tasks, lease, work)
        }
    }
}

impl Pass<'_> {
    /// Runs `work` on one block after another, so that modes never take a large map's memory.
    pub fn for_each_block(
        self,
        tiles: Range<usize>,
        mut work: impl FnMut(&mut Block) -> Result<()>,
    ) -> Result<()> {
        let (layout, mut storage) = (&self.plan.layout, self.plan.modes.lease());
        let is_whole = tiles.len() == layout.tile_count();
        let count = layout.blocks(tiles.clone()).count() as f64;
        for (index, tiles) in layout.blocks(tiles).enumerate() {
            let modes = Modes::new(&mut storage, layout, tiles, self.orders, self.shape.fields())?;
            let share = is_whole.then(|| index as f64 / count..(index + 1) as f64 / count);
            work(&mut Block { pass: self, modes, is_first: index == 0, share })?;
        }
        Ok(())
    }
}

impl Block<'_> {
    /// Overwrites the modes of the orders at `positions`.
    pub fn load_coefficients(
        &mut self,
        positions: Range<usize>,
        source: &Coefficients<Input>,
    ) -> Result<()> {
        self.legendre(positions, Flow::FromCoefficients(source))
    }

    /// Writes the orders at `positions`, or adds to them.
    pub fn store_coefficients(
        &mut self,
        positions: Range<usize>,
        target: &mut Coefficients<Output>,
        add: bool,
    ) -> Result<()> {
        self.legendre(positions, Flow::ToCoefficients(target, add))
    }

    fn legendre(&mut self, mut positions: Range<usize>, flow: Flow) -> Result<()> {
        let (pass @ Pass { plan, orders, .. }, tiles) = (self.pass, self.modes.tiles());
        let reached = orders.count_below(plan.layout.orders[tiles.start]);
        if !matches!(flow, Flow::ToCoefficients(_, false)) {
            positions.end = positions.end.min(reached).max(positions.start);
        }
        if plan.tables.is_empty() && self.try_small(positions.clone(), flow)? {
            return Ok(());
        }
        let progress = plan.progress.as_ref().zip(self.share.clone());
        let (done, total) = (AtomicUsize::new(0), orders.packed(0..positions.end).len());
        done.store(orders.packed(0..positions.start).len(), Ordering::Relaxed);
        plan.share_out(self.modes.column_groups(positions, GROUP), |scratch, group| {
            let size = orders.packed(group.positions()).len();
            let tiles = tiles.clone();
            plan.instruction_set.run(LegendreTask { pass, flow, tiles, group, scratch })?;
            if let Some((report, share)) = &progress {
                let part = (done.fetch_add(size, Ordering::Relaxed) + size) as f64 / total as f64;
                report(share.start + (share.end - share.start) * part);
            }
            Ok(())
        })
    }

    pub fn store_pixels(&mut self, places: RingPlaces, maps: &mut [Output]) -> Result<()> {
        self.fourier(places, &Direction::ToPixels(maps)).map(drop)
    }

    /// Tells whether a pixel may be missing.
    pub fn load_pixels(&mut self, places: RingPlaces, maps: &[Input]) -> Result<bool> {
        self.fourier(places, &Direction::ToModes { maps, weighted: true })
    }

    /// The transpose of [`store_pixels`](Self::store_pixels).
    pub fn load_unweighted_pixels(&mut self, places: RingPlaces, maps: &[Input]) -> Result<bool> {
        self.fourier(places, &Direction::ToModes { maps, weighted: false })
    }

    fn fourier(&mut self, places: RingPlaces, direction: &Direction) -> Result<bool> {
        let (plan, suspect) = (self.pass.plan, AtomicBool::new(false));
        self.for_each_vector(|rows, scratch| {
            if plan.instruction_set.run(FourierTask { plan, rows, places, direction, scratch })? {
                suspect.store(true, Ordering::Relaxed);
            }
            Ok(())
        })?;
        Ok(suspect.into_inner())
    }

    /// Gives the modes of Q and U the plan's signs, as a synthesis and its transpose need.
    pub fn apply_signs(&mut self) -> Result<()> {
        self.scale_polarization(self.pass.plan.signs.map_factors())
    }

    /// The inverse of that, for an analysis.
    pub fn undo_signs(&mut self) -> Result<()> {
        self.scale_polarization(self.pass.plan.signs.map_factors().map(f64::recip))
    }

    fn scale_polarization(&mut self, factors: [f64; 2]) -> Result<()> {
        let shape = self.pass.shape;
        if shape.spins == 0 || factors == [1.0; 2] {
            return Ok(());
        }
        self.for_each_vector(|mut rows, _| {
            let fields = (shape.scalars..shape.fields()).zip(factors.into_iter().cycle());
            fields.for_each(|(field, factor)| conventions::scale(rows.field(field), factor));
            Ok(())
        })
    }

    pub fn fold(&mut self, folding: Folding) -> Result<()> {
        let Pass { plan, shape, .. } = self.pass;
        self.for_each_vector(|mut rows, scratch| {
            let pairs = plan.layout.vector(rows.vector());
            (0..shape.fields())
                .try_for_each(|field| folding.apply(pairs, rows.field(field), &mut scratch.bins))
        })
    }

    pub fn cut_at_nyquist(&mut self, nyquist: f64) -> Result<()> {
        let Pass { plan, shape, .. } = self.pass;
        self.for_each_vector(|mut rows, _| {
            let pairs = plan.layout.vector(rows.vector());
            (0..shape.fields()).for_each(|field| cut_at_nyquist(pairs, rows.field(field), nyquist));
            Ok(())
        })
    }

    pub fn for_each_vector(
        &mut self,
        work: impl Fn(Rows, &mut Scratch) -> Result<()> + Sync,
    ) -> Result<()> {
        self.pass.plan.share_out(self.modes.rows(), |scratch, rows| work(rows, scratch))
    }
}

struct LegendreTask<'a> {
    pass: Pass<'a>,
    flow: Flow<'a>,
    tiles: Range<usize>,
    group: ColumnGroup<'a>,
    scratch: &'a mut Scratch,
}

impl Kernel for LegendreTask<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<()> {
        let Self { pass: Pass { plan, shape, orders }, flow, tiles, mut group, scratch } = self;
        let (layout, positions) = (&plan.layout, group.positions());
        scratch.columns.ensure(plan.lmax, shape.fields())?;
        scratch.legendre.ensure(plan.lmax, V::LANES, shape.fields())?;
        if let Flow::FromCoefficients(source) = flow {
            scratch.columns.gather::<V>(source, orders, positions.clone())?;
        }
        if let Some(table) = plan.tables.find(&tiles, orders, &positions) {
            let Scratch { columns, legendre, butterfly, .. } = scratch;
            let task = butterfly::Task { plan, shape, table, group, columns, legendre };
            match flow {
                Flow::FromCoefficients(_) => task.synthesize::<V>(butterfly)?,
                Flow::ToCoefficients(..) => task.analyze::<V>(butterfly)?,
            }
        } else {
            for (member, position) in positions.clone().enumerate() {
                let (m, modes) = (orders.m(position), group.column(position));
                let tiles = tiles.start..tiles.end.min(layout.tiles_reached(m));
                let (columns, stride) = scratch.columns.of_member(member);
                let mut job = Job { layout, m, shape, tiles, columns, stride, modes };
                match flow {
                    Flow::FromCoefficients(_) => {
                        plan.legendre.synthesize::<V>(&mut job, &mut scratch.legendre)?
                    }
                    Flow::ToCoefficients(..) => {
                        plan.legendre.analyze::<V>(&mut job, &mut scratch.legendre)?
                    }
                }
            }
        }
        if let Flow::ToCoefficients(target, add) = flow {
            // SAFETY: the stage borrows `target` alone, and gives each group to one task.
            unsafe { scratch.columns.scatter(target, orders, positions, add) };
        }
        Ok(())
    }
}

struct FourierTask<'a> {
    plan: &'a Plan,
    rows: Rows<'a>,
    places: RingPlaces<'a>,
    direction: &'a Direction<'a>,
    scratch: &'a mut Scratch,
}

impl Kernel for FourierTask<'_> {
    type Output = Result<bool>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<bool> {
        let Self { plan, mut rows, places, direction, scratch } = self;
        // SAFETY: the stage borrows the maps alone and gives each vector to one task, and a ring
        // is in one vector only.
        unsafe {
            plan.fourier.transform::<V>(
                &plan.layout,
                &mut rows,
                places,
                direction,
                &mut scratch.fourier,
            )
        }
    }
}
