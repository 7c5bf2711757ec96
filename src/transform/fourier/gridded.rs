//! The rings of one vector on their way through a non-uniform FFT.

use super::butterflies::{Point, scaled};
use super::gridding::{Band, Gridding, MARGIN, ROWS, fill_margins, fold_margins};
use super::pixels::{STRETCH, load_pixels, store_pixels};
use super::rings::{RingVector, pack, unpack};
use super::{Direction, Pixels};
use crate::Result;
use crate::simd::{Aligned, Vector};
use crate::transform::arrays::{Input, Output};
use crate::transform::lanes::modes::{Mode, Rows};

impl<V: Vector> RingVector<'_, V> {
    /// The points have a margin at either end. `stretch` is work space. Tells whether a pixel that
    /// was read may be missing.
    ///
    /// # Safety
    /// No other thread may write these rings.
    #[inline(always)]
    pub unsafe fn transform_gridded(
        &mut self,
        rows: &mut Rows,
        direction: &Direction,
        gridding: &Gridding,
        stretch: &mut Aligned,
    ) -> Result<bool> {
        // The pixels under a stretch of points, and those that its ends draw on.
        let most = (STRETCH + 2 * MARGIN) * self.longest.div_ceil(self.fft.length());
        stretch.ensure(2 * most * V::LANES, "the FFT of the rings")?;
        let (stretch, mut suspect) = (stretch.view_mut(), false);
        match direction {
            &Direction::ToPixels(Pixels { maps, adds }) => {
                let band = gridding.to_pixels()?;
                for (field, map) in maps.iter().enumerate() {
                    self.modes_to_grid(bytemuck::cast_slice(rows.field(field)), gridding);
                    // SAFETY: the caller's promise is passed on.
                    unsafe { self.grid_to_pixels(band, (map, adds), stretch) };
                }
            }
            Direction::ToModes { maps, .. } => {
                let band = gridding.to_points()?;
                for (field, map) in maps.iter().enumerate() {
                    suspect |= self.pixels_to_grid(band, map, stretch);
                    self.grid_to_modes(bytemuck::cast_slice_mut(rows.field(field)), gridding);
                }
            }
        }
        Ok(suspect)
    }

    #[inline(always)]
    fn modes_to_grid(&mut self, modes: &[Mode<V>], gridding: &Gridding) {
        let (length, places) = (self.fft.length(), self.fft.places());
        let points = &mut self.points[MARGIN..][..length];
        points.fill([V::zero(); 2]);
        points[0] = scaled([modes[0][0], modes[0][2]], gridding.corrections[0]);
        for (m, mode) in modes.iter().enumerate().skip(1) {
            let (positive, negative) = pack(mode, self.shifts.get(m));
            points[places[m] as usize] = scaled(positive, gridding.corrections[m]);
            points[places[length - m] as usize] = scaled(negative, gridding.corrections[m]);
        }
        self.fft.backward(points);
        fill_margins(self.points);
    }

    #[inline(always)]
    fn grid_to_modes(&mut self, modes: &mut [Mode<V>], gridding: &Gridding) {
        let (length, places) = (self.fft.length(), self.fft.places());
        fold_margins(self.points);
        let points = &mut self.points[MARGIN..][..length];
        self.fft.forward(points);
        for (m, mode) in modes.iter_mut().enumerate() {
            let (up, down) = (places[m], if m == 0 { 0 } else { places[length - m] });
            let weights = scaled(self.weights, gridding.corrections[m]);
            *mode = unpack(points[up as usize], points[down as usize], weights, self.shifts.get(m));
        }
    }

    /// # Safety
    /// No other thread may use these rings of `map`.
    #[inline(always)]
    unsafe fn grid_to_pixels(&self, band: &Band, map: (&Output, bool), stretch: &mut [Point<V>]) {
        for start in (0..self.longest).step_by(STRETCH) {
            let count = STRETCH.min(self.longest - start);
            let points = &self.points[band.columns(start..start + count)];
            band.apply(start, points, &mut stretch[..count.next_multiple_of(ROWS)]);
            // SAFETY: the caller's promise is passed on.
            unsafe { store_pixels(self.hemispheres, &stretch[..count], start, map) };
        }
    }

    #[inline(always)]
    fn pixels_to_grid(&mut self, band: &Band, map: &Input, stretch: &mut [Point<V>]) -> bool {
        let mut suspect = false;
        for (start, points) in (0..).step_by(STRETCH).zip(self.points.chunks_mut(STRETCH)) {
            let wanted = band.columns(start..start + points.len());
            let pixels = &mut stretch[..wanted.len().next_multiple_of(V::LANES)];
            suspect |= load_pixels(self.hemispheres, map, wanted.start, pixels);
            band.apply(start, pixels, points);
        }
        suspect
    }
}
