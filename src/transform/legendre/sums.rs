//! The inner loops: sums over l for synthesis, and over rings for analysis.
//!
//! A field has four numbers for each step, and so costs four FMA beside the recursion's two. The
//! first field runs the recursion; if there are more, it keeps the values for them.

use super::recursion::{Recursion, State, steps_at_once};
use crate::simd::Vector;
use crate::transform::lanes::layout::TILE;
use std::ops::Range;

/// Steps whose values synthesis keeps at a time, in the first-level cache.
const SEGMENT: usize = 128;

/// The most tiles that analysis sums over at a time.
pub(super) const CHUNK: usize = 24;

/// Vectors of work space. Analysis needs up to six for each vector of a chunk; synthesis less.
pub(super) const KEPT: usize = 6 * CHUNK * TILE;
const _: () = assert!(KEPT >= SEGMENT * TILE);

/// Splits tiles evenly into chunks whose data, for three fields, stay in the first-level cache.
#[inline(always)]
pub(super) fn chunks(lanes: usize, tiles: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let most = if lanes > 4 { 2 * CHUNK / 3 } else { CHUNK };
    let size =
        if tiles.len() <= most { most } else { tiles.len().div_ceil(tiles.len().div_ceil(most)) };
    tiles.clone().step_by(size).map(move |start| start..tiles.end.min(start + size))
}

/// One vector of rings in an analysis, after a round of `S` steps.
#[derive(Clone, Copy)]
#[repr(C)]
struct Walker<V, const S: usize> {
    /// p_k of that round. Unless more fields need them, only the last is stored.
    values: [V; S],
    next: V,
    y: V,
}

// SAFETY: the type is vectors without padding, and any bits are valid vectors.
unsafe impl<V: Vector, const S: usize> bytemuck::Zeroable for Walker<V, S> {}
// SAFETY: as above.
unsafe impl<V: Vector, const S: usize> bytemuck::Pod for Walker<V, S> {}

/// A recursion that is ready to run.
pub(super) struct Sweep<'a, V> {
    pub recursion: &'a Recursion,
    /// y for each tile.
    pub variable: &'a [[V; TILE]],
    /// b_k for the tiles before `first_high_tile`, and for the others.
    pub offsets: [&'a [f64]; 2],
    pub first_high_tile: usize,
    /// √a_k for each of the steps.
    pub scales: &'a [f64],
    /// A multiple of [`steps_at_once`].
    pub steps: usize,
}

impl<V: Vector> Sweep<'_, V> {
    #[inline(always)]
    pub fn entry(&self, tile: usize) -> usize {
        self.recursion.entries[tile - self.recursion.first_tile] as usize
    }

    #[inline(always)]
    pub fn state(&self, tile: usize) -> State<V> {
        self.recursion.states.view()[tile - self.recursion.first_tile]
    }

    /// The tile of a chunk that is the `index`th to join. A chunk lies on one side of the turn.
    #[inline(always)]
    pub fn joining(&self, tiles: &Range<usize>, index: usize) -> usize {
        if tiles.start < self.recursion.turn { tiles.end - 1 - index } else { tiles.start + index }
    }

    /// a_k and b_k of a tile.
    #[inline(always)]
    pub fn factors(&self, tile: usize, steps: Range<usize>) -> [&[f64]; 2] {
        let offsets = self.offsets[usize::from(tile >= self.first_high_tile)];
        [&self.recursion.slopes[steps.clone()], &offsets[steps]]
    }

    /// Σ_k p_k terms[k] in one tile.
    #[inline(always)]
    pub fn sum_one_field(&self, tile: usize, terms: &[[f64; 4]]) -> [[V; 4]; TILE] {
        let (steps, y) = (self.entry(tile).min(self.steps)..self.steps, &self.variable[tile]);
        let (factors, terms) = (self.factors(tile, steps.clone()), &terms[steps]);
        let mut sums = [[V::zero(); 4]; TILE];
        recur_and_sum::<V, false>(factors, y, &mut self.state(tile), terms, &mut sums, &mut []);
        sums
    }

    /// sums[field] = Σ_k p_k terms[field · steps + k] in one tile.
    #[inline(always)]
    pub fn sum_over_degrees(
        &self,
        tile: usize,
        terms: &[[f64; 4]],
        sums: &mut [[[V; 4]; TILE]],
        kept: &mut [V],
    ) {
        let (y, mut state) = (&self.variable[tile], self.state(tile));
        let kept = kept.as_chunks_mut::<TILE>().0;
        sums.fill([[V::zero(); 4]; TILE]);
        for start in (self.entry(tile)..self.steps).step_by(SEGMENT) {
            let steps = start..self.steps.min(start + SEGMENT);
            let factors = self.factors(tile, steps.clone());
            V::outline(
                #[inline(always)]
                || {
                    let own = &terms[steps.clone()];
                    recur_and_sum::<V, true>(factors, y, &mut state, own, &mut sums[0], kept);
                    for (field, sums) in sums.iter_mut().enumerate().skip(1) {
                        sum_kept(kept, &terms[field * self.steps..][steps.clone()], sums);
                    }
                },
            );
        }
    }

    /// totals[field · steps + k] += Σ p_k data[field][vector] over the lanes of some tiles, whose
    /// data are in the order of [`joining`](Self::joining).
    #[inline(always)]
    pub fn sum_over_rings(
        &self,
        tiles: Range<usize>,
        data: &[[[V; 4]; CHUNK * TILE]],
        totals: &mut [[f64; 4]],
        kept: &mut [V],
    ) {
        match (steps_at_once::<V>(), data.len()) {
            (2, 1) => self.project::<2, false>(tiles, data, totals, kept),
            (2, _) => self.project::<2, true>(tiles, data, totals, kept),
            (_, 1) => self.project::<4, false>(tiles, data, totals, kept),
            (_, _) => self.project::<4, true>(tiles, data, totals, kept),
        }
    }

    #[inline(always)]
    fn project<const S: usize, const KEEP: bool>(
        &self,
        tiles: Range<usize>,
        data: &[[[V; 4]; CHUNK * TILE]],
        totals: &mut [[f64; 4]],
        kept: &mut [V],
    ) {
        let walkers = bytemuck::cast_slice_mut(&mut kept[..(S + 2) * CHUNK * TILE]);
        let totals = totals.as_chunks_mut::<S>().0;
        let first_high = TILE * self.first_high_tile.saturating_sub(tiles.start);
        for index in 0..tiles.len() {
            let tile = self.joining(&tiles, index);
            let (joined, state) = (TILE * index, self.state(tile));
            for half in 0..TILE {
                let ([before, next], y) = (state[half], self.variable[tile][half]);
                walkers[joined + half] = Walker { values: [before; S], next, y };
            }
            let is_last = index + 1 == tiles.len();
            let until =
                if is_last { self.steps } else { self.entry(self.joining(&tiles, index + 1)) };
            let rounds = self.entry(tile) / S..until.min(self.steps) / S;
            if rounds.is_empty() {
                continue;
            }
            let (count, stride) = (joined + TILE, self.steps / S);
            let walkers = &mut walkers[..count];
            V::outline(
                #[inline(always)]
                || {
                    let slopes = self.recursion.slopes.as_chunks::<S>().0;
                    let [low, high] = self.offsets;
                    let (low, high) = (low.as_chunks::<S>().0, high.as_chunks::<S>().0);
                    let middle = first_high.min(count);
                    for round in rounds {
                        let mut sums = [[V::zero(); 4]; S];
                        for (part, offsets) in [(0..middle, low), (middle..count, high)] {
                            recur_and_project::<V, S, KEEP>(
                                [&slopes[round], &offsets[round]],
                                &mut walkers[part.clone()],
                                &data[0][part],
                                &mut sums,
                            );
                        }
                        add_lanes(sums, &mut totals[round]);
                        if KEEP {
                            for (field, data) in data.iter().enumerate().skip(1) {
                                add_lanes(
                                    project_kept(walkers, data),
                                    &mut totals[field * stride + round],
                                );
                            }
                        }
                    }
                },
            );
        }
    }
}

/// Two steps a turn, so that p_{k-1} and p_k trade places without a move.
#[inline(always)]
fn recur_and_sum<V: Vector, const KEEP: bool>(
    [slopes, offsets]: [&[f64]; 2],
    y: &[V; TILE],
    state: &mut State<V>,
    terms: &[[f64; 4]],
    sums: &mut [[V; 4]; TILE],
    kept: &mut [[V; TILE]],
) {
    let (mut p, mut totals) = (*state, *sums);
    let terms = terms.as_chunks::<2>().0;
    let slopes = &slopes.as_chunks::<2>().0[..terms.len()];
    let offsets = &offsets.as_chunks::<2>().0[..terms.len()];
    let kept = &mut kept.as_chunks_mut::<2>().0[..if KEEP { terms.len() } else { 0 }];
    for turn in 0..terms.len() {
        for step in 0..2 {
            let (now, other) = (1 - step, step);
            let values = [p[0][now], p[1][now]];
            if KEEP {
                kept[turn][step] = values;
            }
            let (a, b) = (V::splat(slopes[turn][step]), V::splat(offsets[turn][step]));
            for half in 0..TILE {
                let factor = V::reload(&y[half]).mul_add(a, b);
                p[half][other] = factor.mul_sub_in_order(values[half], p[half][other]);
            }
            // These sums fill the wait for the next values.
            add_terms(values, &terms[turn][step], &mut totals);
        }
    }
    (*state, *sums) = (p, totals);
}

#[inline(always)]
fn sum_kept<V: Vector>(kept: &[[V; TILE]], terms: &[[f64; 4]], sums: &mut [[V; 4]; TILE]) {
    let mut totals = *sums;
    for (values, terms) in kept.as_chunks::<2>().0.iter().zip(terms.as_chunks::<2>().0) {
        add_terms(values[0], &terms[0], &mut totals);
        add_terms(values[1], &terms[1], &mut totals);
    }
    *sums = totals;
}

#[inline(always)]
pub(super) fn add_terms<V: Vector>(
    values: [V; TILE],
    terms: &[f64; 4],
    totals: &mut [[V; 4]; TILE],
) {
    for (part, &term) in terms.iter().enumerate() {
        for half in 0..TILE {
            totals[half][part] = values[half].mul_add_in_order(V::splat(term), totals[half][part]);
        }
    }
}

/// Takes each vector through a round.
#[inline(always)]
fn recur_and_project<V: Vector, const S: usize, const KEEP: bool>(
    [slopes, offsets]: [&[f64; S]; 2],
    walkers: &mut [Walker<V, S>],
    data: &[[V; 4]],
    sums: &mut [[V; 4]; S],
) {
    let (slopes, offsets) = (*slopes, *offsets);
    for (walker, data) in walkers.iter_mut().zip(data) {
        let (mut before, mut now, y) = (walker.values[S - 1], walker.next, walker.y);
        let mut values = [now; S];
        for step in 0..S {
            values[step] = now;
            let factor = V::splat(slopes[step]).mul_add(y, V::splat(offsets[step]));
            (before, now) = (now, factor.mul_sub(now, before));
        }
        (walker.values[S - 1], walker.next) = (before, now);
        if KEEP {
            walker.values = values;
        }
        add_products(values, data, sums);
    }
}

#[inline(always)]
fn project_kept<V: Vector, const S: usize>(
    walkers: &[Walker<V, S>],
    data: &[[V; 4]],
) -> [[V; 4]; S] {
    let mut sums = [[V::zero(); 4]; S];
    for (walkers, data) in walkers.as_chunks::<TILE>().0.iter().zip(data.as_chunks::<TILE>().0) {
        for half in 0..TILE {
            add_products(walkers[half].values, &data[half], &mut sums);
        }
    }
    sums
}

#[inline(always)]
pub(super) fn add_products<V: Vector, const S: usize>(
    values: [V; S],
    data: &[V; 4],
    sums: &mut [[V; 4]; S],
) {
    for (part, &datum) in data.iter().enumerate() {
        for step in 0..S {
            sums[step][part] = values[step].mul_add_in_order(datum, sums[step][part]);
        }
    }
}

#[inline(always)]
pub(super) fn add_lanes<V: Vector, const S: usize>(sums: [[V; 4]; S], totals: &mut [[f64; 4]; S]) {
    for step in 0..S {
        V::add_sums(sums[step], &mut totals[step]);
    }
}
