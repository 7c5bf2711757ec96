//! The data that a tree works on: rows of 32 reals, which are eight orders of one field.
//!
//! An order has four reals in a row, as in the direct sums: the complex sum that is even in x,
//! and the odd one over x. Two orders fill a cache line, and such lines form a plane of their own.
//! In single precision a line holds those of two planes.

use super::precision::Precision;
use crate::Result;
use crate::simd::{Aligned, Vector, add_squares, total};
use std::marker::PhantomData;
use std::ops::Range;

pub(super) const PLANES: usize = 4;

/// One row of one plane: an even order and the odd one after it.
pub(super) type Line = [[f64; 4]; 2];
pub(super) const LINE: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Panel<R = f64> {
    values: Aligned,
    height: usize,
    /// Whether all values are known to be 0.
    is_clear: bool,
    precision: PhantomData<R>,
}

impl<R: Precision> Panel<R> {
    /// Makes room for `height` rows of arbitrary content.
    pub fn resize(&mut self, height: usize) -> Result<()> {
        // The planes start a quarter of a page apart, and so in different sets of the cache.
        self.height = height.next_multiple_of(64) + 16;
        self.values.ensure(R::PLANES * self.height * LINE, "the work space of a tuned plan")
    }

    /// Fills the panel with zeros, unless it has not been used since [`declare_clear`](Self::declare_clear).
    pub fn clear(&mut self) {
        if !self.is_clear {
            self.values.fill(0.0);
        }
    }

    /// Records that the last use has left only zeros.
    pub fn declare_clear(&mut self) {
        self.is_clear = true;
    }

    pub fn height(&self) -> usize {
        self.height
    }

    #[inline(always)]
    pub fn plane(&mut self, plane: usize) -> &mut [Line] {
        self.is_clear = false;
        &mut self.values.view_mut()[plane * self.height..][..self.height]
    }

    /// Plane after plane.
    #[inline(always)]
    pub fn values(&mut self) -> &mut [f64] {
        self.is_clear = false;
        &mut self.values[..R::PLANES * self.height * LINE]
    }
}

impl Panel<f32> {
    /// Copies some rows of `wide`, or moves them if `TAKES`. They are scaled to a norm near 1, since
    /// singles have little range. Returns the factor that undoes this.
    #[inline(always)]
    pub fn narrow<V: Vector, const TAKES: bool>(
        &mut self,
        wide: &mut Panel,
        rows: Range<usize>,
    ) -> f64 {
        let mut squares = [V::zero(); 4];
        for plane in 0..PLANES {
            let values = wide.plane(plane)[rows.clone()].as_flattened().as_flattened();
            add_squares(values, &mut squares);
        }
        let unit = libm::ldexp(1.0, libm::frexp(total(squares).sqrt()).1);
        // To add this and take it off again leaves 0 of what would later be subnormal.
        let (scale, shift) = (V::splat(unit.recip()), V::splat(0.01));
        for plane in 0..PLANES {
            let lines = wide.plane(plane)[rows.clone()].iter_mut();
            for (from, to) in lines.zip(self.half_lines(plane, rows.clone())) {
                let values = from.as_flattened_mut();
                for at in (0..LINE / V::LANES).map(|part| part * V::LANES) {
                    (V::load(&values[at..]).mul_add(scale, shift) - shift)
                        .store_single(&mut to[at..]);
                }
                if TAKES {
                    *from = Line::default();
                }
            }
        }
        unit
    }

    /// Writes some rows, times `unit`, to `wide`. If `ADDS`, it adds them and leaves zeros here.
    #[inline(always)]
    pub fn widen<V: Vector, const ADDS: bool>(
        &mut self,
        wide: &mut Panel,
        rows: Range<usize>,
        unit: f64,
    ) {
        for plane in 0..PLANES {
            let lines = wide.plane(plane)[rows.clone()].iter_mut();
            for (to, from) in lines.zip(self.half_lines(plane, rows.clone())) {
                let values = to.as_flattened_mut();
                for at in (0..LINE / V::LANES).map(|part| part * V::LANES) {
                    let value = V::load_single(&from[at..]) * V::splat(unit);
                    (if ADDS { value + V::load(&values[at..]) } else { value })
                        .store(&mut values[at..]);
                }
                if ADDS {
                    *from = [0.0; LINE];
                }
            }
        }
    }

    /// What stands for some rows of a plane in double precision.
    #[inline(always)]
    fn half_lines(
        &mut self,
        plane: usize,
        rows: Range<usize>,
    ) -> impl Iterator<Item = &mut [f32; LINE]> {
        let lines: &mut [[[f32; LINE]; 2]] =
            bytemuck::cast_slice_mut(&mut self.plane(plane / 2)[rows]);
        lines.iter_mut().map(move |line| &mut line[plane % 2])
    }
}
