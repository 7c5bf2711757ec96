//! What a small plan keeps of each order, so that a transform of T has nothing to prepare.
//!
//! These are the very numbers that any plan computes as it goes, so the results have the same bits.

use super::recursion::Family;
use super::{Job, Legendre, Scratch};
use crate::fork::{OnceBox, get_or_make};
use crate::simd::{Vector, prefetch};
use crate::transform::columns::LEAD;
use crate::{Result, memory};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Beyond this, preparing an order is a small part of its work, and the tables leave the caches.
const LARGEST_LMAX: usize = 400;

/// The passes that go without, so that a plan for one or two transforms makes no tables.
const PASSES_WITHOUT: usize = 2;

const WHAT: &str = "the tables of a small plan";

/// Counts the first passes of a plan.
#[derive(Debug, Default)]
pub(in crate::transform) struct Warmup(AtomicUsize);

impl Warmup {
    /// Counts a pass, and tells whether it is to use tables.
    pub fn is_over(&self) -> bool {
        self.0.load(Ordering::Relaxed) >= PASSES_WITHOUT
            || self.0.fetch_add(1, Ordering::Relaxed) >= PASSES_WITHOUT
    }
}

#[derive(Debug)]
pub(super) struct KeptOrders {
    /// For each m. A large plan has none.
    orders: Vec<OnceBox<Kept>>,
    warmup: Warmup,
}

/// The tables of one order.
#[derive(Debug)]
pub(super) struct Kept {
    /// For each step: ε_{l+1}, ε_{l+2} and √a_k, with l = m + 2k.
    pub weights: Vec<[f64; 3]>,
    /// b_k
    pub offsets: [Vec<f64>; 2],
}

impl KeptOrders {
    pub fn new(lmax: usize) -> Result<Self> {
        let count = if lmax <= LARGEST_LMAX { lmax + 1 } else { 0 };
        let orders = memory::collect((0..count).map(|_| OnceBox::new()), "the plan")?;
        Ok(Self { orders, warmup: Warmup::default() })
    }

    /// About how many bytes the tables take once they have been made.
    pub fn memory_bytes(&self) -> usize {
        10 * self.orders.len().pow(2)
    }

    /// Whether a pass over this many scalar fields is to use the tables. Several fields share the
    /// recursion, which saves as much.
    pub fn serve(&self, fields: usize) -> bool {
        !self.orders.is_empty() && fields == 1 && self.warmup.is_over()
    }
}

impl Legendre {
    /// The tables of the job's order.
    #[inline(always)]
    pub(super) fn kept<V: Vector>(&self, job: &Job, scratch: &mut Scratch) -> Result<&Kept> {
        get_or_make(&self.kept.orders[job.m], || {
            V::outline(
                #[inline(always)]
                || self.make_kept::<V>(job, scratch),
            )
        })
    }

    /// Asks for the many short tables of an order, which the CPU does not see coming.
    #[inline(always)]
    pub(super) fn prefetch_order(&self, m: usize) {
        let kept = self.kept.orders.get(m).and_then(OnceBox::get);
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
    fn make_kept<V: Vector>(&self, job: &Job, scratch: &mut Scratch) -> Result<Kept> {
        let sweep =
            self.sweep::<V>(Family::Scalar, job.layout, job.m, self.lmax, &mut scratch.offsets)?;
        scratch.mixer.prepare(&self.degrees, job.m, self.lmax, false);
        let (epsilon, scales) = (&scratch.mixer.epsilon[LEAD + 1..], &sweep.recursion.scales);
        let weights = (0..sweep.steps).map(|k| [epsilon[2 * k], epsilon[2 * k + 1], scales[k]]);
        let keep = |offsets: &[f64]| memory::collect(offsets[..sweep.steps].iter().copied(), WHAT);
        let offsets = [keep(sweep.offsets[0])?, keep(sweep.offsets[1])?];
        Ok(Kept { weights: memory::collect(weights, WHAT)?, offsets })
    }
}
