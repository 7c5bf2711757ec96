//! Rings whose modes go straight into an FFT and come straight out of it, one order at a time.

use super::Scratch;
use super::butterflies::Point;
use super::fft::Fft;
use super::pixels::{Hemisphere, RingPlaces, load_pixels, store_pixels};
use super::rings::{pack, unpack};
use super::routes::{Fourier, Route, Way};
use crate::simd::{Aligned, Vector};
use crate::transform::arrays::{Input, Output};
use crate::transform::layout::{Layout, TILE};
use crate::transform::modes::Mode;
use crate::{Grid, Result, memory};
use std::f64::consts::PI;

/// Rings that all have one length, start at φ = 0 and have room for their modes.
#[derive(Debug)]
pub(in crate::transform) struct StraightRings {
    fft: usize,
    /// Where the FFT keeps m and -m, for each order.
    places: Vec<[u32; 2]>,
    /// For each vector.
    hemispheres: Vec<[Hemisphere<'static>; 2]>,
    /// For each lane: 2π w / n, and the ½ that comes with parting north from south.
    weights: Aligned,
}

/// The spectra of the two vectors of a tile.
pub(in crate::transform) struct Spectra<'a, V> {
    fft: &'a Fft,
    places: &'a [[u32; 2]],
    hemispheres: &'a [[Hemisphere<'static>; 2]],
    weights: [V; TILE],
    points: [&'a mut [Point<V>]; TILE],
}

impl StraightRings {
    /// `None` if the rings of the grid are not of that kind.
    pub fn new(fourier: &Fourier, layout: &Layout, grid: &Grid) -> Result<Option<Self>> {
        let (count, orders) = (grid.np(), layout.orders[0]);
        let Route { fft, way: Way::Direct, .. } = fourier.routes[0] else { return Ok(None) };
        let is_alike = grid.rings().iter().all(|ring| (ring.count, ring.first_phi) == (count, 0.0));
        if !is_alike || 2 * orders > count + 1 {
            return Ok(None);
        }
        let bins = fourier.ffts[fft].places();
        let places = (0..orders).map(|m| [bins[m], bins[(count - m) % count]]);
        let hemispheres = layout.pairs.chunks(layout.lanes).map(|pairs| {
            [0, 1].map(|part| Hemisphere::new(part, pairs, RingPlaces::Map(grid)).in_one_piece())
        });
        let mut weights = Aligned::zeroed(layout.pairs.len(), "the plan")?;
        for (weight, pair) in weights.iter_mut().zip(&layout.pairs) {
            *weight = PI * pair.ring.weight / count as f64;
        }
        Ok(Some(Self {
            fft,
            places: memory::collect(places, "the plan")?,
            hemispheres: memory::collect(hemispheres, "the plan")?,
            weights,
        }))
    }

    /// Room for the spectra of a tile. The content is arbitrary.
    #[inline(always)]
    pub fn spectra<'a, V: Vector>(
        &'a self,
        fourier: &'a Fourier,
        tile: usize,
        scratch: &'a mut Scratch,
    ) -> Result<Spectra<'a, V>> {
        let fft = &fourier.ffts[self.fft];
        scratch.points.ensure(2 * TILE * fft.length() * V::LANES, "the FFT of the rings")?;
        let (first, second) = scratch.points.view_mut().split_at_mut(fft.length());
        Ok(Spectra {
            fft,
            places: &self.places,
            hemispheres: &self.hemispheres[TILE * tile..],
            weights: self.weights.view()[tile],
            points: [first, &mut second[..fft.length()]],
        })
    }
}

impl<V: Vector> Spectra<'_, V> {
    /// The imaginary parts of m = 0 must be zero.
    #[inline(always)]
    pub fn put(&mut self, m: usize, modes: [Mode<V>; TILE]) {
        let [up, down] = self.places[m];
        for (points, mode) in self.points.iter_mut().zip(&modes) {
            (points[up as usize], points[down as usize]) = pack(mode, None);
        }
    }

    /// Writes the pixels, once the first `orders` modes have been put.
    ///
    /// # Safety
    /// No other thread may use the rings of this tile in `map`.
    #[inline(always)]
    pub unsafe fn store(self, orders: usize, map: &Output) {
        let unused = &self.fft.places()[orders..self.fft.length() + 1 - orders];
        for (points, hemispheres) in self.points.into_iter().zip(self.hemispheres) {
            unused.iter().for_each(|&place| points[place as usize] = [V::zero(); 2]);
            self.fft.backward(points);
            // SAFETY: the caller's promise is passed on.
            unsafe { store_pixels(hemispheres, points, 0, map) };
        }
    }

    /// Makes the spectra from the pixels. Tells whether one may be missing.
    #[inline(always)]
    pub fn load(&mut self, map: &Input) -> bool {
        let mut suspect = false;
        for (points, hemispheres) in self.points.iter_mut().zip(self.hemispheres) {
            suspect |= load_pixels(hemispheres, map, 0, points);
            self.fft.forward(points);
        }
        suspect
    }

    /// The modes of one order, with the weights of the quadrature.
    #[inline(always)]
    pub fn take(&self, m: usize) -> [Mode<V>; TILE] {
        let ([up, down], [first, second]) = (self.places[m].map(|at| at as usize), &self.points);
        [
            unpack(first[up], first[down], self.weights[0], None),
            unpack(second[up], second[down], self.weights[1], None),
        ]
    }
}
