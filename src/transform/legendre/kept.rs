//! What a small plan keeps of each order, so that a transform of T has nothing to prepare.
//!
//! These are the very numbers that any plan computes as it goes, so the results have the same bits.

use super::recursion::Family;
use super::sums::{Sweep, chunks};
use super::{Job, Legendre, Scratch};
use crate::simd::{Aligned, Vector, prefetch};
use crate::transform::columns::LEAD;
use crate::transform::layout::{Layout, TILE};
use crate::{Result, memory};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Beyond this, preparing an order is a small part of its work, and the tables leave the caches.
const LARGEST_LMAX: usize = 400;

/// Reading the functions saves a third of the sums, as long as they come from a cache.
const MOST_FUNCTION_BYTES: usize = 2500 << 10;

/// The passes that go without, so that a plan for one or two transforms makes no tables.
const PASSES_WITHOUT: usize = 2;

const WHAT: &str = "the tables of a small plan";

#[derive(Debug)]
pub(super) struct KeptOrders {
    /// For each m, those of synthesis and of analysis. A large plan has none.
    orders: Vec<[OnceLock<Kept>; 2]>,
    has_functions: bool,
    passes: AtomicUsize,
}

/// The tables of one order and one direction.
#[derive(Debug)]
pub(super) struct Kept {
    /// For each step: ε_{l+1}, ε_{l+2} and √a_k, with l = m + 2k.
    pub weights: Vec<[f64; 3]>,
    /// b_k, if there are no functions.
    pub offsets: [Vec<f64>; 2],
    /// The step at which each tile joins.
    pub entries: Vec<usize>,
    /// p_k of one tile and two steps at a time, in the order of their use: tile after tile for
    /// synthesis, and step after step for analysis.
    pub functions: Option<Aligned>,
}

/// An item of [`Kept::functions`].
pub(super) type Functions<V> = [[V; TILE]; 2];

impl KeptOrders {
    pub fn new(layout: &Layout, lmax: usize) -> Result<Self> {
        let count = if lmax <= LARGEST_LMAX { lmax + 1 } else { 0 };
        // Sums over several chunks are added in another order.
        let is_one_chunk = chunks(layout.lanes, 0..layout.tile_count()).count() == 1;
        Ok(Self {
            orders: memory::collect((0..count).map(|_| Default::default()), "the plan")?,
            has_functions: is_one_chunk && function_bytes(layout, lmax) <= MOST_FUNCTION_BYTES,
            passes: AtomicUsize::new(0),
        })
    }

    /// About how many bytes the tables take once both directions have been used.
    pub fn memory_bytes(&self, layout: &Layout) -> usize {
        let count = self.orders.len();
        2 * (10 * count * count
            + if self.has_functions { function_bytes(layout, count) } else { 0 })
    }

    /// Whether a pass over this many scalar fields is to use the tables. Several fields share the
    /// recursion, which saves as much.
    pub fn serve(&self, fields: usize) -> bool {
        !self.orders.is_empty()
            && (fields == 1 || self.has_functions)
            && (self.passes.load(Ordering::Relaxed) >= PASSES_WITHOUT
                || self.passes.fetch_add(1, Ordering::Relaxed) >= PASSES_WITHOUT)
    }
}

fn function_bytes(layout: &Layout, lmax: usize) -> usize {
    let steps: usize = layout.orders.iter().map(|orders| orders * (lmax + 4) / 4).sum();
    steps * TILE * layout.lanes * size_of::<f64>()
}

impl Legendre {
    /// The tables of the job's order, whose tiles are all that it reaches.
    #[inline(always)]
    pub(super) fn kept<V: Vector>(
        &self,
        job: &Job,
        is_analysis: bool,
        scratch: &mut Scratch,
    ) -> Result<&Kept> {
        let slot = &self.kept.orders[job.m][usize::from(is_analysis)];
        if let Some(kept) = slot.get() {
            return Ok(kept);
        }
        // Made outside the cell: it may fail, and a fork meanwhile must not leave the cell busy.
        let made = V::outline(
            #[inline(always)]
            || self.make_kept::<V>(job, is_analysis, scratch),
        )?;
        Ok(slot.get_or_init(|| made))
    }

    /// Asks for the many short tables of an order, which the CPU does not see coming.
    #[inline(always)]
    pub(super) fn prefetch_order(&self, m: usize, is_analysis: bool) {
        let kept = self.kept.orders.get(m).and_then(|kept| kept[usize::from(is_analysis)].get());
        if let Some(kept) = kept
            && let Some(recursion) = self.recursions[m][0].get()
        {
            let [low, high] = &kept.offsets;
            for table in
                [kept.weights.as_flattened(), low, high, &recursion.slopes, &recursion.states]
            {
                table.iter().step_by(8).for_each(|value| prefetch(value));
            }
            prefetch(recursion.entries.as_ptr());
        }
    }

    #[inline(always)]
    fn make_kept<V: Vector>(
        &self,
        job: &Job,
        is_analysis: bool,
        scratch: &mut Scratch,
    ) -> Result<Kept> {
        let sweep = self.sweep::<V>(Family::Scalar, job, self.lmax, &mut scratch.offsets)?;
        scratch.mixer.prepare(&self.degrees, job.m, self.lmax, false);
        let (epsilon, scales) = (&scratch.mixer.epsilon[LEAD + 1..], &sweep.recursion.scales);
        let weights = (0..sweep.steps).map(|k| [epsilon[2 * k], epsilon[2 * k + 1], scales[k]]);
        let entries = job.tiles.clone().map(|tile| sweep.entry(tile).min(sweep.steps));
        let entries = memory::collect(entries, WHAT)?;
        let (mut offsets, mut functions) = <([Vec<f64>; 2], _)>::default();
        if self.kept.has_functions {
            functions = Some(tabulate(&sweep, &entries, is_analysis)?);
        } else {
            for (kept, offsets) in offsets.iter_mut().zip(sweep.offsets) {
                *kept = memory::collect(offsets[..sweep.steps].iter().copied(), WHAT)?;
            }
        }
        Ok(Kept { weights: memory::collect(weights, WHAT)?, offsets, entries, functions })
    }
}

#[inline(always)]
fn tabulate<V: Vector>(sweep: &Sweep<V>, entries: &[usize], by_step: bool) -> Result<Aligned> {
    // How many items the tiles have for the steps before `end`.
    let items = |entries: &[usize], end: usize| -> usize {
        entries.iter().map(|&entry| end.saturating_sub(entry) / 2).sum()
    };
    let mut table = Aligned::zeroed(items(entries, sweep.steps) * 2 * TILE * V::LANES, WHAT)?;
    let functions = table.view_mut::<Functions<V>>();
    for (tile, &entry) in entries.iter().enumerate() {
        let (mut state, start) = (sweep.state(tile), items(&entries[..tile], sweep.steps));
        let [slopes, offsets] = sweep.factors(tile, 0..sweep.steps);
        for k in entry..sweep.steps {
            let item =
                if by_step { items(entries, k & !1) + tile } else { start + (k - entry) / 2 };
            for (half, [before, now]) in state.iter_mut().enumerate() {
                functions[item][k % 2][half] = *now;
                let factor =
                    sweep.variable[tile][half].mul_add(V::splat(slopes[k]), V::splat(offsets[k]));
                (*before, *now) = (*now, factor.mul_sub(*now, *before));
            }
        }
    }
    Ok(table)
}
