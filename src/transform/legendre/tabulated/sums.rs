//! Sums that only read a [`Table`], between columns of coefficients and the modes.

use super::{Functions, Table};
use crate::Complex64;
use crate::simd::Vector;
use crate::transform::lanes::layout::TILE;
use crate::transform::lanes::modes::Mode;
use crate::transform::legendre::Legendre;
use crate::transform::legendre::mixing::{to_column, to_terms};
use crate::transform::legendre::scalar::{to_mode, to_parities};
use crate::transform::legendre::sums::{add_lanes, add_products, add_terms};
use std::iter::{StepBy, Zip};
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
        2 * self.weights[0].len()
    }

    #[inline(always)]
    fn weights_of(&self, m: usize) -> [&[f64]; 2] {
        [&self.weights[0][4 * self.starts[m]..], &self.weights[1][4 * self.starts[m]..]]
    }

    /// Fills the part of `terms` that belongs to the order m.
    #[inline(always)]
    pub fn write_terms<V: Vector>(&self, m: usize, column: &[Complex64], terms: &mut [Round]) {
        let terms = terms[self.starts[m]..self.starts[m + 1]].as_flattened_mut();
        to_terms::<V>(column, self.weights_of(m), terms);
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

    /// The column of an order, from its `totals`: Σ p_k data over the lanes of all tiles that have
    /// joined.
    #[inline(always)]
    pub fn project<V: Vector>(
        &self,
        m: usize,
        data: &[Parities<V>],
        totals: &mut [Round],
        column: &mut [Complex64],
    ) {
        let totals = &mut totals[..self.starts[m + 1] - self.starts[m]];
        let mut functions = &self.functions.view::<Functions<V>>()[self.firsts[m]..];
        let (entries, mut joined) = (&self.entries[m * self.tiles..][..self.tiles], 0);
        for (round, totals) in (self.starts[m]..self.starts[m + 1]).zip(&mut *totals) {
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
        to_column::<V>(totals.as_flattened(), self.weights_of(m), column);
        if m == 0 {
            column.iter_mut().for_each(|value| value.im = 0.0);
        }
    }
}
