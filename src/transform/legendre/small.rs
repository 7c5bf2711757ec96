//! One scalar field on a small plan: straight between the caller's arrays and the modes, by the plan's
//! [`Kept`] tables.

use super::kept::Kept;
use super::recursion::Family;
use super::sums::{CHUNK, Sweep, chunks};
use super::{Job, Legendre, Scratch};
use crate::simd::Vector;
use crate::transform::arrays::{Input, Output, Shared, in_its_precision};
use crate::transform::columns::Coefficients;
use crate::transform::layout::TILE;
use crate::{Complex64, Order, Real, Result};
use std::ops::Range;

impl Legendre {
    /// Whether the next pass over this many scalar fields, on all rings, is to take this way.
    pub fn is_small(&self, fields: usize) -> bool {
        self.kept.serve(fields)
    }

    /// Overwrites the job's modes, from `source` in place of its columns. Missing values pass.
    #[inline(always)]
    pub fn synthesize_small<V: Vector>(
        &self,
        job: &mut Job,
        source: &Coefficients<Input>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let kept = self.kept::<V>(job, scratch)?;
        let terms = &mut scratch.terms.view_mut::<[f64; 4]>()[..kept.weights.len()];
        let places = Places::new(source.order, self.lmax, job.m);
        in_its_precision!(Input, source.arrays[0], |values| {
            to_terms(values, places, &kept.weights, terms)
        });
        if job.m == 0 {
            terms.iter_mut().for_each(|term| (term[1], term[3]) = (0.0, 0.0));
        }
        let sweep = self.kept_sweep::<V>(job, kept, &mut scratch.offsets)?;
        self.prefetch_order(job.m + 1);
        self.synthesize_one_field(&sweep, job, 0, terms);
        Ok(())
    }

    /// Overwrites the job's order in `target`, in place of its columns.
    ///
    /// # Safety
    /// No other thread may use this order of `target`.
    #[inline(always)]
    pub unsafe fn analyze_small<V: Vector>(
        &self,
        job: &mut Job,
        target: &Coefficients<Output>,
        scratch: &mut Scratch,
    ) -> Result<()> {
        let kept = self.kept::<V>(job, scratch)?;
        let totals = &mut scratch.terms.view_mut::<[f64; 4]>()[..kept.weights.len()];
        let data = &mut scratch.sums.view_mut::<[[V; 4]; CHUNK * TILE]>()[..1];
        let sweep = self.kept_sweep::<V>(job, kept, &mut scratch.offsets)?;
        self.prefetch_order(job.m + 1);
        totals.fill([0.0; 4]);
        for tiles in chunks(V::LANES, job.tiles.clone()) {
            self.load_data(job, tiles.clone(), 0, &mut data[0]);
            sweep.sum_over_rings(tiles, data, totals, scratch.kept.view_mut());
        }
        if job.m == 0 {
            totals.iter_mut().for_each(|total| (total[1], total[3]) = (0.0, 0.0));
        }
        let places = Places::new(target.order, self.lmax, job.m);
        // SAFETY: the caller holds this order alone.
        in_its_precision!(Output, &target.arrays[0], |values| unsafe {
            to_values(totals, &kept.weights, places, values)
        });
        Ok(())
    }

    #[inline(always)]
    fn kept_sweep<'a, V: Vector>(
        &'a self,
        job: &Job,
        kept: &'a Kept,
        [low, high]: &mut [Vec<f64>; 2],
    ) -> Result<Sweep<'a, V>> {
        let recursion = self.recursion::<V>(Family::Scalar, job.layout, job.m, [low, high])?;
        let (variable, first_high_tile) = Family::Scalar.variable(&self.latitudes);
        let offsets = [&kept.offsets[0][..], &kept.offsets[1]];
        Ok(Sweep { recursion, variable, offsets, first_high_tile, steps: kept.weights.len() })
    }
}

/// Where an array has l = m, m + 1, ... of one order.
struct Places {
    count: usize,
    next: usize,
    stride: usize,
    growth: usize,
}

impl Places {
    #[inline(always)]
    fn new(order: Order, lmax: usize, m: usize) -> Self {
        let (stride, growth) = if order == Order::Glesp { (m + 1, 1) } else { (1, 0) };
        Self { count: lmax + 1 - m, next: order.position(lmax, m, m), stride, growth }
    }

    /// The next `count` places, if they follow each other.
    #[inline(always)]
    fn advance_by(&mut self, count: usize) -> Option<Range<usize>> {
        let run = (self.growth == 0).then_some(self.next..self.next + count)?;
        self.next = run.end;
        Some(run)
    }

    #[inline(always)]
    fn advance(&mut self) -> usize {
        let place = self.next;
        (self.next, self.stride) = (place + self.stride, self.stride + self.growth);
        place
    }
}

/// Keeps the compiler from putting several steps into one vector, whose shuffles cost more.
#[inline(always)]
pub(super) fn step_by_step() {
    std::hint::black_box(());
}

/// As [`Mixer::to_terms`](super::mixing::Mixer::to_terms).
#[inline(always)]
fn to_terms<R: Real>(
    values: &[R],
    mut places: Places,
    weights: &[[f64; 3]],
    terms: &mut [[f64; 4]],
) {
    let (count, zero) = (places.count, Complex64::ZERO);
    let values = values.as_chunks::<2>().0;
    let widen = |[re, im]: [R; 2]| Complex64::new(re.into(), im.into());
    let next = |places: &mut Places| widen(values[places.advance()]);
    let term =
        |[first, odd, second]: [Complex64; 3], [below, above, scale]: [f64; 3]| -> [f64; 4] {
            bytemuck::cast([(first * below + second * above) * scale, odd * scale])
        };
    let (whole, mut first) = ((count - 1) / 2, next(&mut places));
    let steps = terms[..whole].iter_mut().zip(weights);
    if let Some(run) = places.advance_by(2 * whole) {
        for ((to, &weights), &[odd, second]) in steps.zip(values[run].as_chunks().0) {
            (*to, first) = (term([first, widen(odd), widen(second)], weights), widen(second));
            step_by_step();
        }
    } else {
        for (to, &weights) in steps {
            let (odd, second) = (next(&mut places), next(&mut places));
            (*to, first) = (term([first, odd, second], weights), second);
        }
    }
    let odd = if count.is_multiple_of(2) { next(&mut places) } else { zero };
    // The steps are rounded up by three at most.
    for (more, to) in terms[whole..].iter_mut().enumerate().take(4) {
        *to = if more == 0 { term([first, odd, zero], weights[whole]) } else { [0.0; 4] };
    }
}

/// As [`Mixer::to_column`](super::mixing::Mixer::to_column).
///
/// # Safety
/// No other thread may use these places.
#[inline(always)]
unsafe fn to_values<R: Real>(
    totals: &[[f64; 4]],
    weights: &[[f64; 3]],
    mut places: Places,
    values: &Shared<R>,
) {
    let (count, mut carried) = (places.count, Complex64::ZERO);
    let narrow = |value: Complex64| [R::from_f64(value.re), R::from_f64(value.im)];
    let run = places.advance_by(count / 2 * 2);
    let mut put = |value: Complex64| {
        let start = 2 * places.advance();
        // SAFETY: this is one of the places, which the caller holds alone.
        unsafe { values.part(start..start + 2) }.copy_from_slice(&narrow(value));
    };
    let mut values_of = |total: [f64; 4], [below, above, scale]: [f64; 3]| {
        let [even, odd]: [Complex64; 2] = bytemuck::cast(total.map(|total| total * scale));
        [std::mem::replace(&mut carried, even * above) + even * below, odd]
    };
    let steps = totals[..count / 2].iter().zip(weights);
    if let Some(run) = run {
        // SAFETY: these are some of the places, which the caller holds alone.
        let pairs = unsafe { values.part(2 * run.start..2 * run.end) }.as_chunks_mut::<4>().0;
        for ((&total, &weights), pair) in steps.zip(pairs) {
            let [even, odd] = values_of(total, weights);
            pair.copy_from_slice([narrow(even), narrow(odd)].as_flattened());
            step_by_step();
        }
    } else {
        for (&total, &weights) in steps {
            let [even, odd] = values_of(total, weights);
            put(even);
            put(odd);
        }
    }
    if count % 2 == 1 {
        put(values_of(totals[count / 2], weights[count / 2])[0]);
    }
}
