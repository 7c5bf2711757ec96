//! What a table for some orders would cost and save.
//!
//! All rests on counts of operations and none on a clock, so that the same request gives the same
//! plan, and the same last digits. Times are in FMA for one field.

use super::ladder::Ladder;
use crate::transform::Plan;
use crate::transform::lanes::layout::TILE;
use std::ops::Range;

/// A step of the direct sums on a pair of rings. It is 6 for T alone and 4.33 in a large batch,
/// and a table must pay for any fields.
const DIRECT: f64 = 4.5;
/// The use of a weight by one order, and the wait for it to come from memory once.
const WEIGHT: f64 = 4.0;
const FETCH: f64 = 8.0;
/// A rotation of one term, and what else a term costs beyond the direct sums.
const ROTATION: f64 = 12.0;
const TERM: f64 = 20.0;

/// What a table for single precision takes of the time and memory of one for double.
const SINGLE_SHARE: f64 = 0.4;
/// The orders up to lmax over this keep double precision.
const DOUBLE_DIVISOR: usize = 64;

/// The orders that a whole transform sums on the rings of one plan.
pub(super) struct Part<'a> {
    pub plan: &'a Plan,
    /// The blocks of tiles in which it does so.
    pub blocks: Vec<Range<usize>>,
    /// They start at a multiple of eight.
    pub orders: Range<usize>,
    pub is_single: bool,
}

impl Part<'_> {
    /// Whether the family that starts at m is in single precision. The odd step of the ladder
    /// magnifies rounding by √(lmax / m), and the lowest orders hold most of a real sky's power.
    pub fn is_single_at(&self, m: usize) -> bool {
        self.is_single && m * DOUBLE_DIVISOR > self.plan.lmax()
    }

    /// Of each block, the tiles that an order reaches.
    pub fn reached_blocks(&self, m: usize) -> impl ExactSizeIterator<Item = Range<usize>> {
        let end = self.plan.layout.tiles_reached(m);
        let blocks = &self.blocks[..self.blocks.partition_point(|block| block.start < end)];
        blocks.iter().map(move |block| block.start..block.end.min(end))
    }

    /// How many values of an order's functions matter. On a tile that the orders below M reach,
    /// those of m rise at about l = lmax m / M.
    fn area(&self, m: usize) -> f64 {
        let (layout, lmax) = (&self.plan.layout, self.plan.lmax());
        let first = |reach: usize| if reach > lmax { m } else { m * lmax / reach };
        let degrees = layout.reach.iter().map(|&reach| (lmax + 3).saturating_sub(first(reach)));
        (degrees.sum::<usize>() * TILE * layout.lanes) as f64 / 2.0
    }

    /// A fit to the trees of lmax 255 to 4095, good to 10%. Rings beyond lmax + 1 add no rank.
    fn estimated_weights(&self, m: usize) -> f64 {
        let area = self.area(m);
        let density = 2.0 * self.plan.layout.pairs.len() as f64 / (self.plan.lmax() + 1) as f64;
        let share = if self.is_single_at(m) { SINGLE_SHARE } else { 1.0 };
        share * 1.17 * area / (1.0 + (area * density * density.sqrt()).sqrt() / 800.0)
    }
}

/// Some orders that could share a table.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    /// The index of their [`Part`].
    pub part: usize,
    pub orders: Range<usize>,
    /// The terms of the first order, for sums to lmax + 2.
    pub steps: usize,
    /// The time of one order's direct sums, less that of its way down the ladder.
    allowance: f64,
    estimated_weights: f64,
}

impl Candidate {
    pub fn new(parts: &[Part], index: usize, orders: Range<usize>) -> Self {
        let (part, m) = (&parts[index], orders.start);
        let steps = (part.plan.lmax() + 2 - m) / 2 + 1;
        let terms = (part.reached_blocks(m).len() * steps) as f64;
        let ladder = terms * (TERM + ROTATION * orders.len() as f64 / 4.0);
        let allowance = DIRECT * part.area(m + orders.len() / 2) - ladder;
        Self { part: index, orders, steps, allowance, estimated_weights: part.estimated_weights(m) }
    }

    /// The time that a table with so many weights saves.
    pub fn gain(&self, weights: f64) -> f64 {
        (self.allowance - WEIGHT * weights) * self.orders.len() as f64 - FETCH * weights
    }

    pub fn estimated_gain(&self) -> f64 {
        self.gain(self.estimated_weights)
    }

    pub fn estimated_bytes(&self) -> usize {
        size_of::<f64>() * self.estimated_weights as usize
            + Ladder::bytes(self.orders.len().div_ceil(2), self.steps)
    }
}
