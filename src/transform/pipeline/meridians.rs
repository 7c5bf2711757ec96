//! The steps along meridians, between the two stages: interpolation in θ, and reweighing.

use super::{Block, Pass};
use crate::Result;
use crate::simd::{Aligned, with_vectors};
use crate::transform::fourier::{Reweighing, Strip};
use crate::transform::lanes::modes::Modes;
use crate::transform::plan::{Interpolation, Scratch};
use std::ops::Range;

impl Interpolation {
    /// All the few rings as one block.
    pub(super) fn block<'a>(&'a self, many: Pass<'a>, room: &'a mut Aligned) -> Result<Block<'a>> {
        let own = &self.plan.all_orders;
        let orders = if many.orders.all().end < own.all().end { many.orders } else { own };
        let pass = Pass { plan: &self.plan, orders, ..many };
        let modes = pass.whole_modes(pass.orders.all().end, room)?;
        Ok(Block { pass, modes, is_first: true, share: Some(0.0..1.0) })
    }

    /// Overwrites some orders of `many`. The transpose goes back, where the first block of the many
    /// rings overwrites `few` and the others add to it.
    pub(super) fn run<const BACK: bool>(
        &self,
        few: &mut Block,
        many: &mut Block,
        mut orders: Range<usize>,
    ) -> Result<()> {
        let (pass @ Pass { plan, shape, .. }, add) = (many.pass, !many.is_first);
        let size = 2 * plan.layout.lanes;
        if add {
            orders.end =
                orders.end.min(plan.layout.orders[many.modes.tiles().start].next_multiple_of(size));
        }
        let few = few.modes.column_groups(orders.clone(), size);
        let groups = few.zip(many.modes.column_groups(orders, size));
        plan.share_out(groups, |Scratch { meridians: room, .. }, (mut few, mut many)| {
            (0..shape.fields()).try_for_each(|field| {
                let sign = pass.sign_past_pole(field);
                let few = &mut Strip { layout: &self.plan.layout, group: &mut few, field, sign };
                let many = &mut Strip { layout: &plan.layout, group: &mut many, field, sign };
                with_vectors!(plan.instruction_set, |V| match BACK {
                    false => self.meridians.interpolate::<V>(few, many, room),
                    true => self.meridians.collect::<V>(few, many, add, room),
                })
            })
        })
    }
}

impl Pass<'_> {
    /// Gives the lowest orders, which `modes` has on all rings, their exact weights.
    pub(super) fn reweigh(self, tables: &Reweighing, modes: &mut Modes) -> Result<()> {
        let (plan, layout) = (self.plan, &self.plan.layout);
        plan.share_out(
            modes.column_groups(0..tables.orders, 2 * layout.lanes),
            |scratch, mut group| {
                (0..self.shape.fields()).try_for_each(|field| {
                    let strip = &mut Strip {
                        layout,
                        group: &mut group,
                        field,
                        sign: self.sign_past_pole(field),
                    };
                    with_vectors!(plan.instruction_set, |V| tables
                        .apply::<V>(strip, &mut scratch.meridians))
                })
            },
        )
    }

    fn sign_past_pole(self, field: usize) -> f64 {
        let is_even = field < self.shape.scalars || self.plan.request.spin.is_multiple_of(2);
        if is_even { 1.0 } else { -1.0 }
    }
}
