//! The Legendre stage of a small plan for T, where copying and preparing would take half the time.

use super::arrays::{Input, in_its_precision, is_suspect, sum_of_squares};
use super::columns::GROUP;
use super::legendre::{self, Job};
use super::modes::ColumnGroup;
use super::pass::{Block, Flow, Pass};
use crate::Result;
use crate::simd::{Kernel, Vector};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

impl Block<'_> {
    /// Tells whether it has done the stage. The general way gives the same bits, and is also the one
    /// that looks for a missing value once there may be one.
    pub fn try_small(&mut self, positions: Range<usize>, flow: Flow) -> Result<bool> {
        let pass @ Pass { plan, shape, orders } = self.pass;
        let is_whole = self.modes.tiles().len() == plan.layout.tile_count()
            && plan.layout.orders[0] == plan.lmax + 1
            && orders.all().len() == plan.lmax + 1
            && positions == orders.all();
        let is_plain = shape.spins == 0
            && plan.progress.is_none()
            && !matches!(flow, Flow::ToCoefficients(_, true));
        if !(is_whole && is_plain && plan.legendre.is_small(shape.scalars)) {
            return Ok(false);
        }
        let suspect = AtomicBool::new(false);
        plan.share_out(self.modes.column_groups(positions, GROUP), |scratch, group| {
            let scratch = &mut scratch.legendre;
            if plan.instruction_set.run(Task { pass, flow, group, scratch })? {
                suspect.store(true, Ordering::Relaxed);
            }
            Ok(())
        })?;
        Ok(!suspect.into_inner())
    }
}

struct Task<'a> {
    pass: Pass<'a>,
    flow: Flow<'a>,
    group: ColumnGroup<'a>,
    scratch: &'a mut legendre::Scratch,
}

impl Kernel for Task<'_> {
    /// Whether a coefficient may be missing.
    type Output = Result<bool>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<bool> {
        let Self { pass: Pass { plan, shape, orders }, flow, mut group, scratch } = self;
        let (layout, mut squares) = (&plan.layout, 0.0);
        scratch.ensure(plan.lmax, V::LANES, 1)?;
        if let Flow::FromCoefficients(source) = flow {
            // In either order, the parts of all tasks together cover the array.
            let part = orders.packed(group.positions());
            squares = in_its_precision!(Input, source.arrays[0], |values| {
                sum_of_squares::<V, _>(&values[2 * part.start..2 * part.end])
            });
        }
        for m in group.positions() {
            let (tiles, modes) = (0..layout.tiles_reached(m), group.column(m));
            let mut job = Job { layout, m, shape, tiles, columns: &mut [], stride: 0, modes };
            match flow {
                Flow::FromCoefficients(source) => {
                    plan.legendre.synthesize_small::<V>(&mut job, source, scratch)?
                }
                // SAFETY: the stage borrows `target` alone, and gives each group to one task.
                Flow::ToCoefficients(target, _) => unsafe {
                    plan.legendre.analyze_small::<V>(&mut job, target, scratch)?
                },
            }
        }
        Ok(is_suspect(squares))
    }
}
