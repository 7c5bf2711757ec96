//! The Legendre stage of eight orders by a table: columns ↔ terms ↔ a panel ↔ modes.

use super::Table;
use super::panel::PLANES;
use super::rings::Rings;
use super::zones::Panels;
use crate::Result;
use crate::simd::{Aligned, Vector};
use crate::transform::Plan;
use crate::transform::arrays::Shape;
use crate::transform::arrays::columns::{Columns, GROUP};
use crate::transform::lanes::modes::ColumnGroup;
use crate::transform::legendre::{self, Job};
use std::ops::Range;

const _: () = assert!(GROUP == 2 * PLANES);

/// One thread's work space.
#[derive(Debug, Default)]
pub(in crate::transform) struct Scratch {
    /// For each order of a task, the terms of its fields.
    terms: Aligned,
    panels: Panels,
}

/// The orders of `group` are their positions, and lie between two multiples of eight.
pub(in crate::transform) struct Task<'a, 'b> {
    pub plan: &'a Plan,
    pub shape: Shape,
    pub table: Table<'a>,
    pub group: ColumnGroup<'b>,
    pub columns: &'a mut Columns,
    pub legendre: &'a mut legendre::Scratch,
}

/// The room for the terms of each of the eight orders.
type Slots<'a> = [&'a mut [[f64; 4]]; GROUP];

impl<'b> Task<'_, 'b> {
    /// Overwrites the modes.
    #[inline(always)]
    pub fn synthesize<V: Vector>(mut self, scratch: &mut Scratch) -> Result<()> {
        let (plan, Table { ladder, zones, .. }) = (self.plan, self.table);
        let (slots, panels) = self.prepare(scratch)?;
        for m in self.group.positions() {
            let (scales, shape) = (self.scales(m), self.shape);
            let (job, scratch) = self.job(m);
            let terms = slots[m % GROUP].chunks_exact_mut(scales.len()).take(shape.fields());
            let mixer = plan.legendre.mixer::<V>(m, shape, &mut scratch.mixer, scales, false)?;
            let columns = (&*job.columns, job.stride);
            V::outline(
                #[inline(always)]
                || plan.legendre.mix::<V>(shape, columns, mixer, &mut scratch.scalars, terms),
            );
        }
        for field in 0..self.shape.fields() {
            for (plane, [even, odd]) in slots.as_chunks::<2>().0.iter().enumerate() {
                let rows = &mut panels.double.plane(plane)[zones.double.term_rows()];
                match self.pair(plane, field) {
                    Some((pair, own)) => V::outline(
                        #[inline(always)]
                        || ladder.lower::<V>(pair, [&even[own.clone()], &odd[own]], rows),
                    ),
                    None => rows.fill(Default::default()),
                }
            }
            zones.synthesize::<V>(panels);
            V::outline(
                #[inline(always)]
                || self.rings::<V>(field).store(&mut panels.double),
            );
        }
        for m in self.group.positions() {
            let (mut job, scratch) = self.job(m);
            plan.legendre.finish_synthesis::<V>(&mut job, scratch)?;
        }
        Ok(())
    }

    /// Overwrites the columns.
    #[inline(always)]
    pub fn analyze<V: Vector>(mut self, scratch: &mut Scratch) -> Result<()> {
        let (plan, Table { ladder, zones, .. }) = (self.plan, self.table);
        let (mut slots, panels) = self.prepare(scratch)?;
        panels.double.clear();
        for field in 0..self.shape.fields() {
            V::outline(
                #[inline(always)]
                || self.rings::<V>(field).load(&mut panels.double),
            );
            zones.analyze::<V>(panels);
            for (plane, [even, odd]) in slots.as_chunks_mut::<2>().0.iter_mut().enumerate() {
                if let Some((pair, own)) = self.pair(plane, field) {
                    let rows = &mut panels.double.plane(plane)[zones.double.term_rows()];
                    V::outline(
                        #[inline(always)]
                        || ladder.raise::<V>(pair, rows, [&mut even[own.clone()], &mut odd[own]]),
                    );
                }
            }
        }
        panels.double.declare_clear();
        for m in self.group.positions() {
            let (scales, shape) = (self.scales(m), self.shape);
            let (mut job, scratch) = self.job(m);
            let totals = slots[m % GROUP].chunks_exact(scales.len()).take(shape.fields());
            let mixer = plan.legendre.mixer::<V>(m, shape, &mut scratch.mixer, scales, false)?;
            let columns = (&mut *job.columns, job.stride);
            V::outline(
                #[inline(always)]
                || plan.legendre.unmix::<V>(shape, columns, mixer, &mut scratch.scalars, totals),
            );
            plan.legendre.finish_analysis::<V>(&mut job, scratch)?;
        }
        Ok(())
    }

    /// The slot of an order that the task lacks holds zeros.
    fn prepare<'s>(&self, scratch: &'s mut Scratch) -> Result<(Slots<'s>, &'s mut Panels)> {
        let size = self.shape.fields() * self.table.zones.double.term_rows().len();
        scratch.terms.ensure(4 * GROUP * size, "the work space of a tuned plan")?;
        let [double, single] = self.plan.tables.heights;
        scratch.panels.double.resize(double)?;
        scratch.panels.single.resize(single)?;
        let mut rest = scratch.terms.view_mut();
        let slots = std::array::from_fn(|member| {
            let slot = rest.split_off_mut(..size).unwrap_or_default();
            if !self.group.positions().contains(&(self.lowest() + member)) {
                slot.fill([0.0; 4]);
            }
            slot
        });
        Ok((slots, &mut scratch.panels))
    }

    /// The first of the eight orders.
    #[inline(always)]
    fn lowest(&self) -> usize {
        self.group.positions().start / GROUP * GROUP
    }

    #[inline(always)]
    fn scales<'s>(&self, m: usize) -> &'s [f64]
    where
        Self: 's,
    {
        self.table.ladder.scales(m - self.table.first)
    }

    /// A plane's pair of orders on the ladder, and where a field lies in their slots, unless the
    /// task has neither order.
    #[inline(always)]
    fn pair(&self, plane: usize, field: usize) -> Option<(usize, Range<usize>)> {
        let (m, orders) = (self.lowest() + 2 * plane, self.group.positions());
        (orders.contains(&m) || orders.contains(&(m + 1))).then(|| {
            let steps = self.scales(m).len();
            ((m - self.table.first) / 2, field * steps..(field + 1) * steps)
        })
    }

    /// The tiles of the block that an order reaches.
    #[inline(always)]
    fn tiles(&self, m: usize) -> Range<usize> {
        let block = self.group.tiles();
        block.start..block.end.min(self.plan.layout.tiles_reached(m))
    }

    #[inline(always)]
    fn job(&mut self, m: usize) -> (Job<'_>, &mut legendre::Scratch) {
        let (tiles, member) = (self.tiles(m), m - self.group.positions().start);
        let (columns, stride) = self.columns.of_member(member);
        let (layout, shape, modes) = (&self.plan.layout, self.shape, self.group.column(m));
        // The errors of a table do not fall with its functions, so no order is spared a polar tile.
        let first_polar_tile = self.plan.route.sums.first_polar_tile;
        (Job { layout, m, shape, tiles, first_polar_tile, columns, stride, modes }, self.legendre)
    }

    #[inline(always)]
    fn rings<V: Vector>(&mut self, field: usize) -> Rings<'_, 'b, V> {
        Rings {
            plan: self.plan,
            is_scalar: field < self.shape.scalars,
            field,
            rows: self.table.zones.double.ring_rows(),
            sines: self.plan.tables.sines.view(),
            group: &mut self.group,
        }
    }
}
