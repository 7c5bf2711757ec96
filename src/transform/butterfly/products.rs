//! A compressed matrix as a list of small matrix products, which runs both ways.
//!
//! ```text
//! row[target_i] = row[start_i] + Σ_j weight_ij row[source_j]
//! ```
//!
//! The rows are those of a [`Panel`]. Row 0 holds zeros, then come the terms of the sums, then the
//! rings, then work space.

use super::multiply::multiply;
use super::panel::{LINE, Panel};
use super::precision::Precision;
use crate::simd::Vector;
use crate::{Result, memory};
use std::ops::Range;

const WHAT: &str = "the tables of a tuned plan";

/// The row of zeros, for a product that starts from nothing.
pub(super) const ZEROS: usize = 0;

#[derive(Clone, Copy, Debug)]
struct Product {
    targets: u32,
    sources: u32,
}

/// The lengths of the lists of some [`Products`].
#[derive(Clone, Copy)]
pub(super) struct Mark([usize; 3]);

#[derive(Debug, Default)]
pub(super) struct Products<R = f64> {
    list: Vec<Product>,
    /// For each product its targets, starts and sources, as places in a plane.
    places: Vec<u32>,
    /// For each product, target after target.
    weights: Vec<R>,
    steps: usize,
    rings: usize,
    /// Every row that is named lies below this.
    height: usize,
}

impl Products {
    /// Starts anew, for a matrix of this size.
    pub fn reset(&mut self, rings: usize, steps: usize) {
        self.cut_back(Mark([0; 3]));
        (self.rings, self.steps, self.height) = (rings, steps, 1 + steps + rings);
    }

    /// Appends a product. `pairs` are the target and the start of each of its rows.
    pub fn push(
        &mut self,
        pairs: &[[usize; 2]],
        sources: &[usize],
        weights: impl Iterator<Item = f64>,
    ) -> Result<()> {
        let count = pairs.len() * sources.len();
        memory::reserve(&mut self.list, 1, WHAT)?;
        memory::reserve(&mut self.places, 2 * pairs.len() + sources.len(), WHAT)?;
        memory::reserve(&mut self.weights, count, WHAT)?;
        let expected = self.weights.len() + count;
        weights.for_each(|weight| self.weights.push(weight));
        assert_eq!(self.weights.len(), expected);
        let side = |side: usize| pairs.iter().map(move |pair| pair[side]);
        for row in side(0).chain(side(1)).chain(sources.iter().copied()) {
            self.height = self.height.max(row + 1);
            self.places.push((row * LINE) as u32);
        }
        self.list.push(Product { targets: pairs.len() as u32, sources: sources.len() as u32 });
        Ok(())
    }

    pub fn mark(&self) -> Mark {
        Mark([self.list.len(), self.places.len(), self.weights.len()])
    }

    /// Drops the products after a mark.
    pub fn cut_back(&mut self, Mark([list, places, weights]): Mark) {
        self.list.truncate(list);
        self.places.truncate(places);
        self.weights.truncate(weights);
    }

    /// A copy in some precision, without spare room.
    pub fn compact<R: Precision>(&self) -> Result<Products<R>> {
        let mut weights = memory::zeroed(self.weights.len(), WHAT)?;
        for (to, &weight) in weights.iter_mut().zip(&self.weights) {
            *to = R::from_f64(if weight.abs() < R::LEAST_WEIGHT { 0.0 } else { weight });
        }
        Ok(Products {
            list: memory::collect(self.list.iter().copied(), WHAT)?,
            places: memory::collect(self.places.iter().copied(), WHAT)?,
            weights,
            steps: self.steps,
            rings: self.rings,
            height: self.height,
        })
    }
}

impl<R: Precision> Products<R> {
    pub fn term_rows(&self) -> Range<usize> {
        1..1 + self.steps
    }

    pub fn ring_rows(&self) -> Range<usize> {
        1 + self.steps..1 + self.steps + self.rings
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.list[..])
            + size_of_val(&self.places[..])
            + size_of_val(&self.weights[..])
    }

    /// The weights, where two singles count as one: they take that time and that memory.
    pub fn weight_count(&self) -> usize {
        size_of_val(&self.weights[..]) / size_of::<f64>()
    }

    /// From the terms to the rings.
    #[inline(always)]
    pub fn synthesize<V: Vector>(&self, panel: &mut Panel<R>) {
        assert!(panel.height() >= self.height);
        (0..R::PLANES).for_each(|plane| panel.plane(plane)[ZEROS] = Default::default());
        let (mut places, mut weights) = (&self.places[..], &self.weights[..]);
        for size in &self.list {
            let (rows, terms) = (size.targets as usize, size.sources as usize);
            let (own, own_weights);
            (own, places) = places.split_at(2 * rows + terms);
            (own_weights, weights) = weights.split_at(rows * terms);
            let lists = [&own[..rows], &own[rows..2 * rows], &own[2 * rows..]];
            // SAFETY: `push` saw to it that the rows are below the height, and counted the weights.
            unsafe { multiply::<V, R, false>(panel, lists, own_weights) };
        }
    }

    /// The transpose: adds the rings' part to the terms. Work space must hold zeros, and is left
    /// so, as are the rings.
    #[inline(always)]
    pub fn analyze<V: Vector>(&self, panel: &mut Panel<R>) {
        assert!(panel.height() >= self.height);
        let (mut places, mut weights) = (&self.places[..], &self.weights[..]);
        for size in self.list.iter().rev() {
            let (rows, terms) = (size.targets as usize, size.sources as usize);
            let (own, own_weights);
            (places, own) = places.split_at(places.len() - 2 * rows - terms);
            (weights, own_weights) = weights.split_at(weights.len() - rows * terms);
            let (targets, starts, sources) = (&own[..rows], &own[rows..2 * rows], &own[2 * rows..]);
            // SAFETY: as in `synthesize`.
            unsafe { multiply::<V, R, true>(panel, [sources, sources, targets], own_weights) };
            V::outline(
                #[inline(always)]
                || move_to_starts::<V, R>(panel, targets, starts),
            );
        }
    }
}

/// The time of a product, in that of one weight: its rows must be fetched and stored too.
pub(super) fn cost(targets: usize, sources: usize) -> usize {
    targets * sources + 3 * (targets + sources) + 20
}

/// The transpose of target = start.
#[inline(always)]
fn move_to_starts<V: Vector, R: Precision>(panel: &mut Panel<R>, targets: &[u32], starts: &[u32]) {
    let plane_size = panel.height() * LINE;
    for plane in panel.values().chunks_exact_mut(plane_size) {
        let lines = plane.as_chunks_mut::<LINE>().0;
        for (&target, &start) in targets.iter().zip(starts).filter(|(to, from)| to != from) {
            let line = std::mem::take(&mut lines[target as usize / LINE]);
            if start as usize != ZEROS {
                let sums = &mut lines[start as usize / LINE];
                for part in (0..LINE / V::LANES).map(|part| part * V::LANES) {
                    R::add(V::load(&sums[part..]), V::load(&line[part..])).store(&mut sums[part..]);
                }
            }
        }
    }
}
