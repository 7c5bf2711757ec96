//! The Legendre functions of a small plan in one table.
//!
//! These are the very numbers that any plan computes as it goes, so the results have the same bits.

mod sums;

pub(in crate::transform) use sums::Parities;

use super::mixing::Mixer;
use super::recursion::State;
use super::sums::{Sweep, chunks};
use super::{Legendre, Scratch};
use crate::simd::{Aligned, Vector};
use crate::transform::arrays::Shape;
use crate::transform::lanes::layout::{Layout, TILE};
use crate::{Result, memory};
use std::ops::Range;

const WHAT: &str = "the tables of a small plan";

/// p_k of one tile, for the two steps of a round.
type Functions<V> = [[V; TILE]; 2];

/// The table of one direction. Its rounds of two steps are counted through all orders.
#[derive(Debug)]
pub(in crate::transform) struct Table {
    shape: Shape,
    /// For T alone: those of each order's terms, two for each step.
    weights: [Vec<f64>; 2],
    /// With Q and U: those of each order.
    mixers: Vec<Mixer>,
    /// The first round of each order, and the end of the last.
    starts: Vec<usize>,
    /// For each order and tile: the round at which the tile joins.
    entries: Vec<u32>,
    tiles: usize,
    /// In the order of their use: by tile, order and round for synthesis, and by order, round and
    /// tile for analysis.
    functions: Aligned,
    /// The first of the [`Functions`] of each tile, or of each order.
    firsts: Vec<usize>,
}

impl Table {
    /// About the size of a table, unless its sums would not have the bits of the recursion's.
    pub fn bytes(layout: &Layout, lmax: usize) -> Option<usize> {
        let steps: usize = layout.orders.iter().map(|orders| orders * (lmax + 4) / 4).sum();
        let is_one_chunk = chunks(layout.lanes, 0..layout.tile_count()).count() == 1;
        is_one_chunk.then_some((steps * TILE * layout.lanes + (lmax + 4).pow(2)) * size_of::<f64>())
    }

    /// For the orders up to `mmax`.
    #[inline(always)]
    pub fn new<V: Vector>(
        legendre: &Legendre,
        layout: &Layout,
        (mmax, shape): (usize, Shape),
        is_analysis: bool,
        scratch: &mut Scratch,
    ) -> Result<Self> {
        let (lmax, tiles) = (legendre.lmax, layout.tile_count());
        let count = |m: usize| (lmax + 2 * shape.spins - m) / 4 + 1;
        let mixed = shape.spins * (mmax + 1);
        let mut mixers = memory::with_capacity(mixed, WHAT)?;
        let room = || memory::with_capacity((mixed..=mmax).map(|m| 4 * count(m)).sum(), WHAT);
        let mut weights = [room()?, room()?];
        let mut starts = memory::zeroed(mmax + 2, WHAT)?;
        let mut entries = memory::zeroed((mmax + 1) * tiles, WHAT)?;
        for m in 0..=mmax {
            let sweep = legendre.scalar_sweep::<V>(layout, m, shape, &mut scratch.constants)?;
            let mixer = Mixer::of_order::<V>(&legendre.degrees, m, sweep.scales, m < mixed)?;
            if m < mixed {
                mixers.push(mixer);
            } else {
                // What lies beyond lmax has no weight, so that it may be anything finite.
                for ((all, own), ahead) in weights.iter_mut().zip(mixer.weights()).zip([0, 2]) {
                    all.extend(
                        (0..4 * count(m))
                            .map(|at| if m + at + ahead <= lmax { own[at] } else { 0.0 }),
                    );
                }
            }
            starts[m + 1] = starts[m] + count(m);
            for tile in 0..tiles {
                let entry = if m < layout.orders[tile] { sweep.entry(tile) / 2 } else { count(m) };
                entries[m * tiles + tile] = (starts[m] + entry.min(count(m))) as u32;
            }
        }
        let (functions, firsts) = Default::default();
        let mut table = Self { shape, weights, mixers, starts, entries, tiles, functions, firsts };
        table.tabulate::<V>(legendre, layout, is_analysis, scratch)?;
        Ok(table)
    }

    /// Makes `functions` and `firsts`.
    #[inline(always)]
    fn tabulate<V: Vector>(
        &mut self,
        legendre: &Legendre,
        layout: &Layout,
        is_analysis: bool,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let (mmax, tiles) = (self.starts.len() - 2, self.tiles);
        let list = |m: usize, tile: usize| if is_analysis { m } else { tile };
        let mut firsts = memory::zeroed::<usize>(list(mmax + 1, tiles) + 1, WHAT)?;
        for (m, tile) in (0..=mmax).flat_map(|m| (0..tiles).map(move |tile| (m, tile))) {
            firsts[list(m, tile) + 1] += self.rounds_of(m, tile).len();
        }
        (1..firsts.len()).for_each(|index| firsts[index] += firsts[index - 1]);
        let mut functions = Aligned::zeroed(firsts[firsts.len() - 1] * 2 * TILE * V::LANES, WHAT)?;
        let mut ends = memory::collect(firsts.iter().copied(), WHAT)?;
        let mut states = memory::zeroed(tiles, WHAT)?;
        for m in 0..=mmax {
            let sweep =
                legendre.scalar_sweep::<V>(layout, m, self.shape, &mut scratch.constants)?;
            for round in self.starts[m]..self.starts[m + 1] {
                for (tile, state) in states.iter_mut().enumerate() {
                    let entry = self.rounds_of(m, tile).start;
                    if round == entry {
                        *state = sweep.state(tile);
                    }
                    if round >= entry {
                        let end = &mut ends[list(m, tile)];
                        functions.view_mut()[*end] =
                            recur(&sweep, tile, round - self.starts[m], state);
                        *end += 1;
                    }
                }
            }
        }
        (self.functions, self.firsts) = (functions, firsts);
        Ok(())
    }

    /// Those in which a tile takes part in an order.
    #[inline(always)]
    fn rounds_of(&self, m: usize, tile: usize) -> Range<usize> {
        self.entries[m * self.tiles + tile] as usize..self.starts[m + 1]
    }
}

/// Takes a tile through one round of an order.
#[inline(always)]
fn recur<V: Vector>(
    sweep: &Sweep<V>,
    tile: usize,
    round: usize,
    state: &mut State<V>,
) -> Functions<V> {
    let [slopes, offsets] = sweep.factors(tile, 2 * round..2 * round + 2);
    let mut functions = [[V::zero(); TILE]; 2];
    for step in 0..2 {
        let (slope, offset) = (V::splat(slopes[step]), V::splat(offsets[step]));
        for (half, [before, now]) in state.iter_mut().enumerate() {
            functions[step][half] = *now;
            let factor = sweep.variable[tile][half].mul_add(slope, offset);
            (*before, *now) = (*now, factor.mul_sub(*now, *before));
        }
    }
    functions
}
