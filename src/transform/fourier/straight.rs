//! Rings whose modes go straight into an FFT and come straight out of it, one order at a time.
//!
//! They all have the length of that FFT, start at φ = 0 and have room for their modes.

use super::butterflies::Point;
use super::fft::Fft;
use super::pixels::{Hemisphere, RingPlaces, load_pixels, store_pixels};
use super::rings::{pack, unpack};
use super::{Fourier, Scratch, factors};
use crate::Result;
use crate::simd::Vector;
use crate::transform::arrays::{Input, Output};
use crate::transform::lanes::layout::{Layout, Pair, TILE, Weights};
use crate::transform::lanes::modes::Mode;

/// The spectra of the two vectors of a tile.
pub(in crate::transform) struct Spectra<'a, V> {
    fft: &'a Fft,
    places: &'a [u32],
    pairs: [&'a [Pair]; TILE],
    weights: [[V; 2]; TILE],
    points: [&'a mut [Point<V>]; TILE],
}

impl Fourier {
    /// Room for the spectra of a tile. The content is arbitrary.
    #[inline(always)]
    pub fn spectra<'a, V: Vector>(
        &'a self,
        layout: &'a Layout,
        tile: usize,
        scratch: &'a mut Scratch,
    ) -> Result<Spectra<'a, V>> {
        let fft = &self.ffts[0];
        scratch.points.ensure(2 * TILE * fft.length() * V::LANES, "the FFT of the rings")?;
        let (first, second) = scratch.points.view_mut().split_at_mut(fft.length());
        Ok(Spectra {
            fft,
            places: fft.places(),
            pairs: layout.tile(tile).split_at(V::LANES).into(),
            weights: [[V::zero(); 2]; TILE],
            points: [first, &mut second[..fft.length()]],
        })
    }
}

impl<V: Vector> Spectra<'_, V> {
    /// Where the FFT keeps m and -m.
    #[inline(always)]
    fn places(&self, m: usize) -> [usize; 2] {
        let down = self.places.get(self.places.len() - m).copied().unwrap_or(0);
        [self.places[m] as usize, down as usize]
    }

    /// The imaginary parts of m = 0 must be zero.
    #[inline(always)]
    pub fn put(&mut self, m: usize, modes: [Mode<V>; TILE]) {
        let [up, down] = self.places(m);
        for (points, mode) in self.points.iter_mut().zip(&modes) {
            (points[up], points[down]) = pack(mode, None);
        }
    }

    /// Writes the pixels of one map, once the first `orders` modes have been put.
    ///
    /// # Safety
    /// No other thread may use the rings of this tile in the map.
    #[inline(always)]
    pub unsafe fn store(self, orders: usize, rings: RingPlaces, map: (&Output, bool)) {
        let unused = &self.fft.places()[orders..self.fft.length() + 1 - orders];
        for (points, pairs) in self.points.into_iter().zip(self.pairs) {
            unused.iter().for_each(|&place| points[place as usize] = [V::zero(); 2]);
            self.fft.backward(points);
            // SAFETY: the caller's promise is passed on.
            unsafe { store_pixels(&Hemisphere::both(pairs, rings), points, 0, map) };
        }
    }

    /// Makes the spectra from the pixels. Tells whether one may be missing.
    #[inline(always)]
    pub fn load(&mut self, rings: RingPlaces, map: &Input, weights: Option<Weights>) -> bool {
        let mut suspect = false;
        for (half, pairs) in self.pairs.into_iter().enumerate() {
            suspect |= load_pixels(&Hemisphere::both(pairs, rings), map, 0, self.points[half]);
            self.fft.forward(self.points[half]);
            self.weights[half] = factors(pairs, V::splat(self.fft.length() as f64), weights);
        }
        suspect
    }

    /// The modes of one order, with the weights of the quadrature.
    #[inline(always)]
    pub fn take(&self, m: usize) -> [Mode<V>; TILE] {
        let ([up, down], [first, second]) = (self.places(m), &self.points);
        [
            unpack(first[up], first[down], self.weights[0], None),
            unpack(second[up], second[down], self.weights[1], None),
        ]
    }
}
