//! Tuned plans: the Legendre stage from tables, by a butterfly that neighbouring orders share.
//!
//! The sums of a family of orders become sums of its first order ([`ladder`]). That order's matrix
//! ([`matrix`]) is compressed once ([`tree`]) into small dense products ([`products`]), which then
//! serve every order, parity and field of the family. Analysis is the transpose.

mod candidate;
mod choice;
mod ladder;
mod machine;
mod matrix;
mod multiply;
mod panel;
mod precision;
mod products;
mod rings;
mod skeleton;
mod task;
#[cfg(test)]
mod tests;
mod tree;
mod tuning;
mod zones;

pub(super) use task::{Scratch, Task};

use super::arrays::columns::Orders;
use crate::simd::Aligned;
use candidate::Part;
use ladder::Ladder;
use std::ops::Range;
use zones::Zones;

/// All tables of a plan.
#[derive(Debug, Default)]
pub(super) struct Tables {
    /// By increasing orders.
    families: Vec<Family>,
    /// The blocks of tiles of a pass over the whole sphere.
    blocks: Vec<Range<usize>>,
    /// For each lane, the sin θ that belongs to its rounded x².
    sines: Aligned,
    /// The most rows that any products use, in double and in single precision.
    heights: [usize; 2],
    /// Whether they serve only passes in single precision.
    is_single: bool,
}

/// Orders that share their tables. They start at a multiple of eight.
#[derive(Debug)]
struct Family {
    orders: Range<usize>,
    ladder: Ladder,
    /// For each block that the first order reaches.
    trees: Vec<Zones>,
}

/// The table of one family in one block.
#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    first: usize,
    ladder: &'a Ladder,
    zones: &'a Zones,
}

impl Tables {
    fn new(
        Part { blocks, is_single, .. }: Part,
        mut families: Vec<Family>,
        sines: Aligned,
    ) -> Self {
        families.sort_unstable_by_key(|family| family.orders.start);
        let trees = families.iter().flat_map(|family| &family.trees);
        let heights = trees.map(Zones::heights).fold([0; 2], |[a, b], [c, d]| [a.max(c), b.max(d)]);
        Self { families, blocks, sines, heights, is_single }
    }

    /// How many orders have a table.
    fn order_count(&self) -> usize {
        self.families.iter().map(|family| family.orders.len()).sum()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.sines[..]) + self.families.iter().map(Family::bytes).sum::<usize>()
    }

    /// The table for a task. A pass over some rings or scattered orders has none.
    #[inline]
    pub fn find(
        &self,
        tiles: &Range<usize>,
        orders: &Orders,
        positions: &Range<usize>,
        is_single: bool,
    ) -> Option<Table<'_>> {
        if self.is_single && !is_single {
            return None;
        }
        let block = self.blocks.iter().position(|block| block == tiles)?;
        let last = positions.clone().next_back().filter(|&last| orders.m(last) == last)?;
        let below = self.families.partition_point(|family| family.orders.end <= last);
        let family = self.families.get(below).filter(|family| family.orders.contains(&last))?;
        let zones = family.trees.get(block)?;
        Some(Table { first: family.orders.start, ladder: &family.ladder, zones })
    }
}

impl Family {
    fn bytes(&self) -> usize {
        let ladder = Ladder::bytes(self.orders.len().div_ceil(2), self.ladder.scales(0).len());
        size_of::<Self>() + ladder + self.trees.iter().map(Zones::bytes).sum::<usize>()
    }
}
