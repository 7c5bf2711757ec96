//! The flow of a small plan, which keeps its Legendre functions. It has the bits of the stages.
//!
//! Each [tile](super::tile) is one task, from the terms of the sums to the pixels, or from the
//! pixels to the data of each order. So the modes never leave a core.

use super::tile::{Middle, Tile};
use super::{Pass, Target};
use crate::fork::get_or_make;
use crate::simd::{Vector, with_vectors};
use crate::transform::Plan;
use crate::transform::arrays::columns::{Coefficients, GROUP, LEAD, groups};
use crate::transform::arrays::{Input, Shared};
use crate::transform::lanes::layout::TILE;
use crate::transform::lanes::modes::{ColumnGroup, Modes};
use crate::transform::legendre::Table;
use crate::transform::plan::Scratch;
use crate::{Order, Result};
use std::sync::atomic::{AtomicBool, Ordering};

impl<'a> Pass<'a> {
    /// For one sky: makes the modes of each tile from `source` if there is one, does the `middle`,
    /// and sums the modes into the `targets`. `check` runs if a pixel may be missing.
    pub(in crate::transform) fn run_fused(
        self,
        source: Option<&Coefficients<Input>>,
        middle: Middle,
        check: &dyn Fn() -> Result<()>,
        targets: &mut [Target],
    ) -> Result<()> {
        let (Self { plan, shape, orders, .. }, suspect) = (self, AtomicBool::new(false));
        let (set, layout, tiles) = (plan.instruction_set, &plan.layout, plan.layout.tile_count());
        let source =
            source.map(|source| self.table(false).map(|table| (source, table))).transpose()?;
        let work = |scratch: &mut Scratch, tile: Tile| {
            if with_vectors!(set, |V| tile.run::<V>(middle, scratch))? {
                suspect.store(true, Ordering::Relaxed);
            }
            Ok(())
        };
        // Each thread makes all the terms, which is quicker than fetching half from another core.
        let prepare = |scratch: &mut Scratch| match source {
            Some((source, table)) => {
                with_vectors!(set, |V| self.write_terms::<V>(source, table, scratch))
            }
            None => Ok(()),
        };
        let tile = |index| Tile { pass: self, index, source, data: None, polar: None };
        if targets.is_empty() {
            return plan
                .share_out_after(0..tiles, prepare, |scratch, index| work(scratch, tile(index)));
        }

        let (mut room, mut polar_room) = (plan.modes[0].lease(), None);
        let size = orders.all().len() * shape.fields() * self.distance() * TILE * 4 * layout.lanes;
        room.ensure(size, "the ring modes")?;
        let data = &Shared::new(&mut room[..size]);
        let first = if shape.spins > 0 { plan.route.sums.first_polar_tile } else { tiles };
        let polar = (first < tiles).then(|| polar_room.insert(plan.modes[1].lease()));
        let polar =
            polar.map(|room| Modes::new(room, layout, first..tiles, orders, shape.fields()));
        let mut polar = polar.transpose()?;
        let mut rows = polar.as_mut().map(Modes::tile_rows);
        let tasks = (0..tiles).map(move |index| {
            (index, rows.as_mut().filter(|_| index >= first).and_then(Iterator::next))
        });
        plan.share_out_after(tasks, prepare, |scratch, (index, polar)| {
            work(scratch, Tile { data: Some(data), polar, ..tile(index) })
        })?;
        if suspect.into_inner() {
            check()?;
        }
        let (table, data) = (self.table(true)?, &room[..size]);
        targets.iter().try_for_each(|target| {
            let positions = target.positions.clone();
            let mut polar =
                polar.as_mut().map(|modes| modes.column_groups(positions.clone(), GROUP));
            let groups = groups(positions, GROUP);
            let groups = groups.map(move |group| (group, polar.as_mut().and_then(Iterator::next)));
            plan.share_out(groups, |scratch, (group, polar)| {
                with_vectors!(set, |V| {
                    self.sum_tiles::<V>(table, group.clone(), (data, polar), scratch)?;
                    // SAFETY: the pass borrows the targets alone, and gives each order to one task.
                    unsafe {
                        scratch.columns.scatter(&target.coefficients, orders, group, target.add)
                    };
                    Ok(())
                })
            })
        })
    }

    fn table(self, is_analysis: bool) -> Result<&'a Table> {
        let Self { plan, shape, .. } = self;
        let fields = shape.fields() - 1;
        get_or_make(&plan.fused[fields][usize::from(is_analysis)], || {
            let (Plan { legendre, layout, .. }, room) = (plan, &mut plan.scratch.lease().legendre);
            room.ensure(plan.lmax(), layout.lanes, 1)?;
            with_vectors!(plan.instruction_set, |V| Table::new::<V>(
                legendre,
                layout,
                (plan.request.mmax, shape),
                is_analysis,
                room
            ))
        })
    }

    /// From the data of one field and order to the next, in tiles. It is odd, so that those of a
    /// tile fall in different sets of the cache.
    pub(super) fn distance(self) -> usize {
        self.plan.layout.tile_count() | 1
    }

    #[inline(always)]
    fn write_terms<V: Vector>(
        self,
        source: &Coefficients<Input>,
        table: &Table,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (Self { plan, shape, orders, .. }, Scratch { columns, terms, legendre, .. }) =
            (self, scratch);
        terms.ensure(table.term_count(), "the sums over l")?;
        columns.ensure(plan.lmax(), shape.fields())?;
        let terms = terms.view_mut();
        if shape.spins > 0 {
            legendre.ensure(plan.lmax(), V::LANES, shape.fields())?;
            for group in groups(orders.all(), GROUP) {
                self.gather::<V>(source, group.clone(), columns)?;
                for (member, m) in group.enumerate() {
                    table.mix::<V>((&plan.legendre, m), columns.of_member(member), terms, legendre);
                }
            }
            return Ok(());
        }
        let plain = source.plain::<V>().unwrap_or_default();
        for group in groups(orders.all(), GROUP) {
            // A plain, packed array serves as the columns, but for m = 0 and near its end.
            let is_inside = group.start > 0 && orders.packed(group.clone()).end + 4 < plain.len();
            let is_in_place = is_inside && source.order == Order::Healpix;
            if plain.is_empty() {
                columns.gather_checked::<V>(source, orders, group.clone())?;
            } else if !is_in_place {
                columns.gather(source, orders, group.clone());
            }
            for (member, m) in group.enumerate() {
                let column = match is_in_place {
                    true => &plain[orders.packed(m..m).start - LEAD..],
                    false => columns.of_member(member).0,
                };
                table.write_terms::<V>(m, column, terms);
            }
        }
        Ok(())
    }

    /// The columns of some orders, from the data of all tiles and the modes of the polar ones.
    #[inline(always)]
    fn sum_tiles<V: Vector>(
        self,
        table: &Table,
        group: std::ops::Range<usize>,
        (data, mut polar): (&[f64], Option<ColumnGroup>),
        Scratch { columns, terms, legendre, .. }: &mut Scratch,
    ) -> Result<()> {
        let (Self { plan, shape, orders, .. }, layout) = (self, &self.plan.layout);
        terms.ensure(table.term_count(), "the sums over the rings")?;
        columns.ensure(plan.lmax(), shape.fields())?;
        legendre.ensure(plan.lmax(), V::LANES, shape.fields())?;
        let (data, totals) = (bytemuck::cast_slice(data), terms.view_mut());
        for (member, m) in group.clone().enumerate() {
            let (own, stride) = columns.of_member(member);
            let data = (&data[m * shape.fields() * self.distance()..], self.distance());
            table.analyze::<V>((&plan.legendre, m), data, (own, stride), totals, legendre);
            match &mut polar {
                Some(polar) => {
                    let job = &mut self.job(m, (own, stride), polar);
                    plan.legendre.finish_analysis::<V>(job, legendre)?
                }
                None if m == 0 => own.iter_mut().for_each(|value| value.im = 0.0),
                None => {}
            }
        }
        if shape.spins > 0 {
            columns.convert::<false>(Default::default(), (shape, layout.spin), orders, group);
        }
        Ok(())
    }
}
