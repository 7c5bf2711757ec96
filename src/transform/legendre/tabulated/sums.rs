//! Sums that only read a [`Table`], between columns of coefficients and the modes.

use super::{Functions, Table};
use crate::Complex64;
use crate::simd::{Vector, prefetch};
use crate::transform::lanes::layout::TILE;
use crate::transform::lanes::modes::Mode;
use crate::transform::legendre::mixing::{to_column, to_terms};
use crate::transform::legendre::scalar::{to_mode, to_parities};
use crate::transform::legendre::sums::{add_lanes, add_products, add_terms};
use crate::transform::legendre::{Legendre, Scratch};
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

/// The factors of the even and of the odd sum in the two vectors of a tile.
pub(in crate::transform) type Factors<V> = [(V, V); TILE];

impl<V: Vector> Parities<V> {
    #[inline(always)]
    pub fn of(modes: [Mode<V>; TILE], [first, second]: Factors<V>) -> Self {
        Self([to_parities(&modes[0], first.0, first.1), to_parities(&modes[1], second.0, second.1)])
    }
}

impl Legendre {
    /// Those of T, or else of Q and U, for the order m.
    #[inline(always)]
    pub fn factors<V: Vector>(&self, tile: usize, is_scalar: bool, m: usize) -> Factors<V> {
        let (vector, polar) = (TILE * tile, self.sums.first_polar_tile_of(m));
        [
            self.parity_factors(vector, is_scalar, polar),
            self.parity_factors(vector + 1, is_scalar, polar),
        ]
    }
}

/// The synthesis of one tile, order after order.
pub(in crate::transform) struct TileSums<'a, V> {
    /// For each order that is left: the tile's first round, and the end of its last.
    rounds: Zip<StepBy<Iter<'a, u32>>, Iter<'a, usize>>,
    functions: &'a [Functions<V>],
    terms: &'a [Round],
}

impl<V: Vector> TileSums<'_, V> {
    #[inline(always)]
    pub fn next_modes(&mut self, [first, second]: Factors<V>) -> [Mode<V>; TILE] {
        let (&entry, &end) = self.rounds.next().expect("no tile has more orders than the table");
        let (terms, mut sums) = (&self.terms[entry as usize..end], [[V::zero(); 4]; TILE]);
        let (functions, rest) = self.functions.split_at(terms.len());
        for (values, terms) in functions.iter().zip(terms) {
            add_terms(values[0], &terms[0], &mut sums);
            add_terms(values[1], &terms[1], &mut sums);
        }
        self.functions = rest;
        [to_mode(&sums[0], first.0, first.1), to_mode(&sums[1], second.0, second.1)]
    }
}

impl Table {
    /// How many doubles the terms or totals of all orders take, field after field.
    pub fn term_count(&self) -> usize {
        self.shape.fields() * self.rounds() * size_of::<Round>() / size_of::<f64>()
    }

    #[inline(always)]
    fn rounds(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    #[inline(always)]
    fn weights_of(&self, m: usize) -> [&[f64]; 2] {
        [&self.weights[0][4 * self.starts[m]..], &self.weights[1][4 * self.starts[m]..]]
    }

    /// Fills the part of `terms` that belongs to the order m, for T alone.
    #[inline(always)]
    pub fn write_terms<V: Vector>(&self, m: usize, column: &[Complex64], terms: &mut [Round]) {
        let terms = terms[self.starts[m]..self.starts[m + 1]].as_flattened_mut();
        to_terms::<V>(column, self.weights_of(m), terms);
    }

    /// The same with Q and U.
    #[inline(always)]
    pub fn mix<V: Vector>(
        &self,
        (legendre, m): (&Legendre, usize),
        (columns, stride): (&mut [Complex64], usize),
        terms: &mut [Round],
        Scratch { scalars, .. }: &mut Scratch,
    ) {
        let (mixer, own) = (&self.mixers[m], &self.starts[m..]);
        let terms = terms.chunks_exact_mut(self.rounds()).take(self.shape.fields());
        let terms = terms.map(|terms| terms[own[0]..own[1]].as_flattened_mut());
        legendre.mix::<V>(self.shape, (columns, stride), mixer, scalars, terms);
    }

    #[inline(always)]
    pub fn tile<'a, V: Vector>(
        &'a self,
        tile: usize,
        field: usize,
        terms: &'a [Round],
    ) -> TileSums<'a, V> {
        TileSums {
            rounds: self.entries[tile..].iter().step_by(self.tiles).zip(&self.starts[1..]),
            functions: &self.functions.view()[self.firsts[tile]..],
            terms: &terms[field * self.rounds()..],
        }
    }

    /// The columns of an order, from the `data` of its fields, which lie `distance` apart. `totals`
    /// is work space.
    #[inline(always)]
    pub fn analyze<V: Vector>(
        &self,
        (legendre, m): (&Legendre, usize),
        (data, distance): (&[Parities<V>], usize),
        (columns, stride): (&mut [Complex64], usize),
        totals: &mut [Round],
        Scratch { scalars, .. }: &mut Scratch,
    ) {
        let (shape, rounds) = (self.shape, self.starts[m + 1] - self.starts[m]);
        if shape.spins == 0 {
            self.project(m, data, &mut totals[..rounds]);
            to_column::<V>(totals[..rounds].as_flattened(), self.weights_of(m), columns);
            return;
        }
        for field in 0..shape.fields() {
            // Half of the next order's data come from another core.
            let next = data.iter().skip((shape.fields() + field) * distance).take(self.tiles);
            next.flat_map(|data| bytemuck::cast_slice::<_, [f64; 8]>(&data.0))
                .for_each(|line| prefetch(line));
            self.project(m, &data[field * distance..], &mut totals[field * rounds..][..rounds]);
        }
        let totals =
            (0..shape.fields()).map(|field| totals[field * rounds..][..rounds].as_flattened());
        legendre.unmix::<V>(shape, (columns, stride), &self.mixers[m], scalars, totals);
    }

    /// Σ p_k data over the lanes of all tiles that have joined.
    #[inline(always)]
    fn project<V: Vector>(&self, m: usize, data: &[Parities<V>], totals: &mut [Round]) {
        let mut functions = &self.functions.view::<Functions<V>>()[self.firsts[m]..];
        let (entries, mut joined) = (&self.entries[m * self.tiles..][..self.tiles], 0);
        for (round, totals) in (self.starts[m]..self.starts[m + 1]).zip(totals) {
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
