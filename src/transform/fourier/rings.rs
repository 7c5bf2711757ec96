//! The rings of one vector on their way through an FFT, alone or in Bluestein's convolution.
//!
//! North + i south has the modes Z_m = N_m + i S_m and Z_-m = conj N_m + i conj S_m.

use super::butterflies::{Factor, Point, add, multiply};
use super::chirp::Chirp;
use super::fft::Fft;
use super::pixels::{Hemisphere, STRETCH, load_pixels, store_pixels};
use super::{Direction, Pixels};
use crate::simd::Vector;
use crate::transform::arrays::{Input, Output};
use crate::transform::lanes::modes::{Mode, Rows};

/// The rings of one vector, ready for any number of fields.
pub(super) struct RingVector<'a, V> {
    pub fft: &'a Fft,
    pub hemispheres: &'a [Hemisphere<'a>; 2],
    pub longest: usize,
    pub weights: [V; 2],
    pub shifts: &'a [Point<V>],
    pub points: &'a mut [Point<V>],
}

impl<V: Vector> RingVector<'_, V> {
    /// # Safety
    /// No other thread may write these rings.
    #[inline(always)]
    pub unsafe fn transform<F: Factor<V>>(
        &mut self,
        rows: &mut Rows,
        direction: &Direction,
        chirp: Option<&Chirp<F>>,
    ) -> bool {
        let mut suspect = false;
        match direction {
            &Direction::ToPixels(Pixels { maps, adds }) => {
                for (field, map) in maps.iter().enumerate() {
                    self.modes_to_points(bytemuck::cast_slice(rows.field(field)), chirp);
                    // SAFETY: the caller's promise is passed on.
                    unsafe { self.points_to_pixels((map, adds), chirp) };
                }
            }
            Direction::ToModes { maps, .. } => {
                for (field, map) in maps.iter().enumerate() {
                    suspect |= self.pixels_to_points(map, chirp);
                    self.points_to_modes(bytemuck::cast_slice_mut(rows.field(field)), chirp);
                }
            }
        }
        suspect
    }

    #[inline(always)]
    fn modes_to_points<F: Factor<V>>(&mut self, modes: &[Mode<V>], chirp: Option<&Chirp<F>>) {
        let (points, length) = (&mut *self.points, self.fft.length());
        let signed = modes.iter().enumerate().skip(1);
        if let Some(chirp) = chirp {
            points[0] = [modes[0][0], modes[0][2]];
            for (m, mode) in signed {
                let (positive, negative) = pack(mode, self.shifts.get(m));
                points[m] = multiply::<V, false>(positive, chirp.values[m]);
                points[length - m] = multiply::<V, false>(negative, chirp.values[m]);
            }
            points[modes.len()..=length - modes.len()].fill([V::zero(); 2]);
            self.fft.convolve::<V, false>(points, chirp.spectrum);
        } else if 2 * modes.len() <= length + 1 {
            let (places, shifts) = (self.fft.places(), self.shifts);
            V::outline(
                #[inline(always)]
                || place_modes(modes, shifts, places, points),
            );
            self.fft.backward(points);
        } else {
            points.fill([V::zero(); 2]);
            points[0] = [modes[0][0], modes[0][2]];
            // On a short ring, modes fold onto each other.
            let mut bins = Bins::new(self.fft);
            for (m, mode) in signed {
                let ((positive, negative), (up, down)) =
                    (pack(mode, self.shifts.get(m)), bins.next());
                points[up] = add(points[up], positive);
                points[down] = add(points[down], negative);
            }
            self.fft.backward(points);
        }
    }

    #[inline(always)]
    fn points_to_modes<F: Factor<V>>(&mut self, modes: &mut [Mode<V>], chirp: Option<&Chirp<F>>) {
        let (points, length) = (&mut *self.points, self.fft.length());
        if let Some(chirp) = chirp {
            points[self.longest..].fill([V::zero(); 2]);
            self.fft.convolve::<V, true>(points, chirp.spectrum);
            for (m, mode) in modes.iter_mut().enumerate().skip(1) {
                let positive = multiply::<V, true>(points[m], chirp.values[m]);
                let negative = multiply::<V, true>(points[length - m], chirp.values[m]);
                *mode = unpack(positive, negative, self.weights, self.shifts.get(m));
            }
        } else if 2 * modes.len() <= length + 1 {
            self.fft.forward(points);
            let (places, shifts, weights) = (self.fft.places(), self.shifts, self.weights);
            V::outline(
                #[inline(always)]
                || take_modes(points, places, shifts, weights, modes),
            );
        } else {
            self.fft.forward(points);
            let mut bins = Bins::new(self.fft);
            for (m, mode) in modes.iter_mut().enumerate().skip(1) {
                let (up, down) = bins.next();
                *mode = unpack(points[up], points[down], self.weights, self.shifts.get(m));
            }
        }
        modes[0] = unpack(points[0], points[0], self.weights, None);
    }

    /// # Safety
    /// No other thread may use these rings of `map`.
    #[inline(always)]
    unsafe fn points_to_pixels<F: Factor<V>>(
        &mut self,
        map: (&Output, bool),
        chirp: Option<&Chirp<F>>,
    ) {
        for (index, points) in self.points[..self.longest].chunks_mut(STRETCH).enumerate() {
            apply_chirp::<V, F, false>(points, index * STRETCH, chirp);
            // SAFETY: the caller's promise is passed on.
            unsafe { store_pixels(self.hemispheres, points, index * STRETCH, map) };
        }
    }

    #[inline(always)]
    fn pixels_to_points<F: Factor<V>>(&mut self, map: &Input, chirp: Option<&Chirp<F>>) -> bool {
        let mut suspect = false;
        for (index, points) in self.points[..self.longest].chunks_mut(STRETCH).enumerate() {
            suspect |= load_pixels(self.hemispheres, map, index * STRETCH, points);
            apply_chirp::<V, F, true>(points, index * STRETCH, chirp);
        }
        suspect
    }
}

/// Fills the spectrum of a ring that is long enough for its modes.
#[inline(always)]
fn place_modes<V: Vector>(
    modes: &[Mode<V>],
    shifts: &[Point<V>],
    places: &[u32],
    points: &mut [Point<V>],
) {
    points[0] = [modes[0][0], modes[0][2]];
    let (up, down) = (&places[..modes.len()], &places[places.len() + 1 - modes.len()..]);
    for m in 1..modes.len() {
        (points[up[m] as usize], points[down[modes.len() - 1 - m] as usize]) =
            pack(&modes[m], shifts.get(m));
    }
    for &place in &places[modes.len()..places.len() + 1 - modes.len()] {
        points[place as usize] = [V::zero(); 2];
    }
}

/// The modes m > 0 from the spectrum of such a ring.
#[inline(always)]
fn take_modes<V: Vector>(
    points: &[Point<V>],
    places: &[u32],
    shifts: &[Point<V>],
    weights: [V; 2],
    modes: &mut [Mode<V>],
) {
    let (up, down) = (&places[..modes.len()], &places[places.len() + 1 - modes.len()..]);
    for m in 1..modes.len() {
        let (up, down) = (points[up[m] as usize], points[down[modes.len() - 1 - m] as usize]);
        modes[m] = unpack(up, down, weights, shifts.get(m));
    }
}

#[inline(always)]
fn apply_chirp<V: Vector, F: Factor<V>, const CONJUGATE: bool>(
    points: &mut [Point<V>],
    start: usize,
    chirp: Option<&Chirp<F>>,
) {
    if let Some(chirp) = chirp {
        for (point, &value) in points.iter_mut().zip(&chirp.values[start..]) {
            *point = multiply::<V, CONJUGATE>(*point, value);
        }
    }
}

/// Where an FFT keeps m and -m, for m = 1, 2, ...
struct Bins<'a> {
    places: &'a [u32],
    bin: usize,
}

impl<'a> Bins<'a> {
    fn new(fft: &'a Fft) -> Self {
        Self { places: fft.places(), bin: 0 }
    }

    #[inline(always)]
    fn next(&mut self) -> (usize, usize) {
        let down = self.places[self.places.len() - 1 - self.bin];
        self.bin = if self.bin + 1 == self.places.len() { 0 } else { self.bin + 1 };
        (self.places[self.bin] as usize, down as usize)
    }
}

/// Z_m and Z_-m.
#[inline(always)]
pub(super) fn pack<V: Vector>(mode: &Mode<V>, shift: Option<&Point<V>>) -> (Point<V>, Point<V>) {
    let (mut north, mut south) = ([mode[0], mode[1]], [mode[2], mode[3]]);
    if let Some(&shift) = shift {
        (north, south) = (multiply::<V, false>(north, shift), multiply::<V, false>(south, shift));
    }
    ([north[0] - south[1], north[1] + south[0]], [north[0] + south[1], south[0] - north[1]])
}

/// Twice the inverse of [`pack`], times the `weights` of north and south.
#[inline(always)]
pub(super) fn unpack<V: Vector>(
    up: Point<V>,
    down: Point<V>,
    weights: [V; 2],
    shift: Option<&Point<V>>,
) -> Mode<V> {
    let mut north = [(up[0] + down[0]) * weights[0], (up[1] - down[1]) * weights[0]];
    let mut south = [(up[1] + down[1]) * weights[1], (down[0] - up[0]) * weights[1]];
    if let Some(&shift) = shift {
        (north, south) = (multiply::<V, true>(north, shift), multiply::<V, true>(south, shift));
    }
    [north[0], north[1], south[0], south[1]]
}
