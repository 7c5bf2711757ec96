//! Sums that only read a [`Table`], between the caller's arrays and the modes.

use super::{Functions, Table};
use crate::simd::Vector;
use crate::transform::arrays::Shared;
use crate::transform::layout::TILE;
use crate::transform::legendre::Legendre;
use crate::transform::legendre::scalar::{to_mode, to_parities};
use crate::transform::legendre::small::step_by_step;
use crate::transform::legendre::sums::{add_lanes, add_products, add_terms};
use crate::transform::modes::Mode;
use crate::{Complex64, Real};
use std::iter::{StepBy, Zip};
use std::ops::Range;
use std::slice::Iter;

/// Four numbers for each step of a round: the terms of a synthesis, or the totals of an analysis.
type Round = [[f64; 4]; 2];

/// The parts of one order's modes that are even and odd in x, in the two vectors of a tile.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(in crate::transform) struct Parities<V>([[V; 4]; TILE]);

// SAFETY: the type is vectors without padding, and any bits are valid vectors.
unsafe impl<V: Vector> bytemuck::Zeroable for Parities<V> {}
// SAFETY: as above.
unsafe impl<V: Vector> bytemuck::Pod for Parities<V> {}

impl<V: Vector> Parities<V> {
    #[inline(always)]
    pub fn of(modes: [Mode<V>; TILE], cosines: [V; TILE]) -> Self {
        let one = V::splat(1.0);
        Self([to_parities(&modes[0], one, cosines[0]), to_parities(&modes[1], one, cosines[1])])
    }
}

impl Legendre {
    /// |cos θ| in a tile.
    #[inline(always)]
    pub fn cosines<V: Vector>(&self, tile: usize) -> [V; TILE] {
        self.latitudes.cosines.view()[tile]
    }
}

/// The synthesis of one tile, order after order.
pub(in crate::transform) struct TileSums<'a, V> {
    /// For each order that is left: the tile's first round, and the end of its last.
    rounds: Zip<StepBy<Iter<'a, u32>>, Iter<'a, usize>>,
    functions: &'a [Functions<V>],
    terms: &'a [Round],
    cosines: [V; TILE],
}

impl<V: Vector> TileSums<'_, V> {
    #[inline(always)]
    pub fn next_modes(&mut self) -> [Mode<V>; TILE] {
        let (&entry, &end) = self.rounds.next().expect("no tile has more orders than the table");
        let (terms, mut sums) = (&self.terms[entry as usize..end], [[V::zero(); 4]; TILE]);
        let (functions, rest) = self.functions.split_at(terms.len());
        for (values, terms) in functions.iter().zip(terms) {
            add_terms(values[0], &terms[0], &mut sums);
            add_terms(values[1], &terms[1], &mut sums);
        }
        self.functions = rest;
        let (one, cosines) = (V::splat(1.0), self.cosines);
        [to_mode(&sums[0], one, cosines[0]), to_mode(&sums[1], one, cosines[1])]
    }
}

impl Table {
    /// How many doubles the terms or totals of all orders take.
    pub fn term_count(&self) -> usize {
        self.rounds.len() * size_of::<Round>() / size_of::<f64>()
    }

    /// As [`Mixer::to_terms`](super::super::mixing::Mixer::to_terms), for all orders. The values
    /// must be finite.
    #[inline(always)]
    pub fn to_terms<R: Real>(&self, values: &[R], terms: &mut [Round]) {
        let values = values.as_chunks::<2>().0;
        let value = |place: u32| {
            let [re, im] = values[place as usize];
            Complex64::new(re.into(), im.into())
        };
        // From the last step back. One that ends an order has no weight for the next.
        let mut second = Complex64::ZERO;
        for (steps, terms) in self.rounds.iter().zip(&mut *terms).rev() {
            for (step, term) in steps.iter().zip(terms).rev() {
                let ([first, odd], [below, above]) = (step.places.map(value), step.epsilon);
                let term: &mut [Complex64; 2] = bytemuck::cast_mut(term);
                term[0] = (first * below + second * above) * step.scales[0];
                step_by_step();
                (term[1], second) = (odd * step.scales[1], first);
                step_by_step();
            }
        }
        for term in terms[..self.starts[1]].as_flattened_mut() {
            (term[1], term[3]) = (0.0, 0.0);
        }
    }

    #[inline(always)]
    pub fn tile<'a, V: Vector>(
        &'a self,
        legendre: &Legendre,
        tile: usize,
        terms: &'a [Round],
    ) -> TileSums<'a, V> {
        TileSums {
            rounds: self.entries[tile..].iter().step_by(self.tiles).zip(&self.starts[1..]),
            functions: &self.functions.view()[self.firsts[tile]..],
            terms,
            cosines: legendre.cosines(tile),
        }
    }

    /// The `totals` of some orders: Σ p_k data over the lanes of all tiles that have joined. The
    /// data of the order m start at m · `stride`.
    #[inline(always)]
    pub fn project<V: Vector>(
        &self,
        orders: Range<usize>,
        data: &[Parities<V>],
        stride: usize,
        totals: &mut [Round],
    ) {
        let mut functions = &self.functions.view::<Functions<V>>()[self.firsts[orders.start]..];
        let mut totals = totals.iter_mut();
        for m in orders {
            let entries = &self.entries[m * self.tiles..][..self.tiles];
            let (data, mut joined) = (&data[m * stride..][..self.tiles], 0);
            for (round, totals) in (self.starts[m]..self.starts[m + 1]).zip(&mut totals) {
                while entries.get(joined).is_some_and(|&entry| entry as usize <= round) {
                    joined += 1;
                }
                let (now, mut sums);
                ((now, functions), sums) = (functions.split_at(joined), [[V::zero(); 4]; 2]);
                for (values, Parities(data)) in now.iter().zip(data) {
                    for half in 0..TILE {
                        add_products([values[0][half], values[1][half]], &data[half], &mut sums);
                    }
                }
                // To add -0 changes nothing, so the compiler leaves that out.
                *totals = [[-0.0; 4]; 2];
                add_lanes(sums, totals);
            }
        }
    }

    /// As [`Mixer::to_column`](super::super::mixing::Mixer::to_column), for some orders.
    ///
    /// # Safety
    /// No other thread may use these orders of `values`.
    #[inline(always)]
    pub unsafe fn to_values<R: Real>(
        &self,
        orders: Range<usize>,
        totals: &[Round],
        values: &Shared<R>,
    ) {
        let values = values.pairs();
        let put = |place: u32, value: Complex64| {
            // SAFETY: the place belongs to these orders, which the caller holds alone.
            if let Some(to) = unsafe { values.get(place as usize) } {
                *to = [R::from_f64(value.re), R::from_f64(value.im)];
            }
        };
        // A step that ends an order carries nothing on to the next.
        let mut carried = Complex64::ZERO;
        let rounds = &self.rounds[self.starts[orders.start]..self.starts[orders.end]];
        for (steps, totals) in rounds.iter().zip(totals) {
            for (step, &total) in steps.iter().zip(totals) {
                let [even, odd]: [Complex64; 2] = bytemuck::cast(total);
                let even = even * step.scales[0];
                put(step.places[0], carried + even * step.epsilon[0]);
                put(step.places[1], odd * step.scales[1]);
                carried = even * step.epsilon[1];
            }
        }
    }
}
