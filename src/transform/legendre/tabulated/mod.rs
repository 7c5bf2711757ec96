//! The Legendre functions of a tiny plan in one table.
//!
//! These are the very numbers that any plan computes as it goes, so the results have the same bits.

mod sums;

pub(in crate::transform) use sums::Parities;

use super::recursion::{Family, State};
use super::sums::{Sweep, chunks};
use super::{Legendre, Scratch};
use crate::simd::{Aligned, Vector};
use crate::transform::columns::LEAD;
use crate::transform::layout::{Layout, TILE};
use crate::{Order, Result, memory};
use std::ops::Range;

/// Reading the functions saves a third of the sums, as long as they come from a cache.
const MOST_BYTES: usize = 4_500_000;

const WHAT: &str = "the tables of a small plan";

/// p_k of one tile, for the two steps of a round.
type Functions<V> = [[V; TILE]; 2];

/// The step k of an order, with l = m + 2k.
#[derive(Clone, Copy, Debug)]
struct Step {
    /// Where the caller's array has l and l + 1. Beyond lmax, synthesis reads the first
    /// coefficient with a weight of 0, and analysis has a place beyond the array.
    places: [u32; 2],
    /// ε_{l+1} and ε_{l+2}.
    epsilon: [f64; 2],
    /// √a_k, for the even and the odd sum.
    scales: [f64; 2],
}

/// The table of one direction. Its rounds of two steps are counted through all orders.
#[derive(Debug)]
pub(in crate::transform) struct Table {
    rounds: Vec<[Step; 2]>,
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
    /// About the size of a table, unless the recursion would be as fast.
    pub fn bytes_if_worthwhile(layout: &Layout, lmax: usize) -> Option<usize> {
        let steps: usize = layout.orders.iter().map(|orders| orders * (lmax + 4) / 4).sum();
        let bytes = steps * TILE * layout.lanes * size_of::<f64>()
            + (lmax + 4).pow(2) / 4 * size_of::<Step>();
        // Sums over several chunks are added in another order.
        let is_one_chunk = chunks(layout.lanes, 0..layout.tile_count()).count() == 1;
        (is_one_chunk && bytes <= MOST_BYTES).then_some(bytes)
    }

    #[inline(always)]
    pub fn new<V: Vector>(
        legendre: &Legendre,
        layout: &Layout,
        order: Order,
        is_analysis: bool,
        scratch: &mut Scratch,
    ) -> Result<Self> {
        let (lmax, tiles) = (legendre.lmax, layout.tile_count());
        let count = |m: usize| (lmax - m) / 4 + 1;
        let mut rounds = memory::with_capacity((0..=lmax).map(count).sum(), WHAT)?;
        let mut starts = memory::zeroed(lmax + 2, WHAT)?;
        let mut entries = memory::zeroed((lmax + 1) * tiles, WHAT)?;
        let nowhere = if is_analysis { u32::MAX } else { 0 };
        for m in 0..=lmax {
            let sweep =
                legendre.sweep::<V>(Family::Scalar, layout, m, lmax, &mut scratch.offsets)?;
            scratch.mixer.prepare(&legendre.degrees, m, lmax, false);
            let (epsilon, scales) = (&scratch.mixer.epsilon[LEAD + 1..], &sweep.recursion.scales);
            let place = |l| if l <= lmax { order.position(lmax, l, m) as u32 } else { nowhere };
            let weight = |l, weight| if l <= lmax { weight } else { 0.0 };
            let step = |k: usize| {
                let l = m + 2 * k;
                Step {
                    places: [place(l), place(l + 1)],
                    epsilon: [weight(l, epsilon[2 * k]), weight(l + 2, epsilon[2 * k + 1])],
                    scales: [scales[k], weight(l + 1, scales[k])],
                }
            };
            rounds.extend((0..count(m)).map(|round| [step(2 * round), step(2 * round + 1)]));
            starts[m + 1] = rounds.len();
            for tile in 0..tiles {
                let entry = if m < layout.orders[tile] { sweep.entry(tile) / 2 } else { count(m) };
                entries[m * tiles + tile] = (starts[m] + entry.min(count(m))) as u32;
            }
        }
        let (functions, firsts) = Default::default();
        let mut table = Self { rounds, starts, entries, tiles, functions, firsts };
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
        let (lmax, tiles) = (legendre.lmax, self.tiles);
        let list = |m: usize, tile: usize| if is_analysis { m } else { tile };
        let mut firsts = memory::zeroed::<usize>(list(lmax + 1, tiles) + 1, WHAT)?;
        for (m, tile) in (0..=lmax).flat_map(|m| (0..tiles).map(move |tile| (m, tile))) {
            firsts[list(m, tile) + 1] += self.rounds_of(m, tile).len();
        }
        (1..firsts.len()).for_each(|index| firsts[index] += firsts[index - 1]);
        let mut functions = Aligned::zeroed(firsts[firsts.len() - 1] * 2 * TILE * V::LANES, WHAT)?;
        let mut ends = memory::collect(firsts.iter().copied(), WHAT)?;
        let mut states = memory::zeroed(tiles, WHAT)?;
        for m in 0..=lmax {
            let sweep =
                legendre.sweep::<V>(Family::Scalar, layout, m, lmax, &mut scratch.offsets)?;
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
