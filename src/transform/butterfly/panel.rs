//! The data that a tree works on: rows of 32 reals, which are eight orders of one field.
//!
//! An order has four reals in a row, as in the direct sums: the complex sum that is even in x,
//! and the odd one over x. Two orders fill a cache line, and such lines form a plane of their own.

use crate::Result;
use crate::simd::Aligned;

pub(super) const PLANES: usize = 4;

/// One row of one plane: an even order and the odd one after it.
pub(super) type Line = [[f64; 4]; 2];
pub(super) const LINE: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Panel {
    values: Aligned,
    height: usize,
    /// Whether all values are known to be 0.
    is_clear: bool,
}

impl Panel {
    /// Makes room for `height` rows of arbitrary content.
    pub fn resize(&mut self, height: usize) -> Result<()> {
        // The planes start a quarter of a page apart, and so in different sets of the cache.
        self.height = height.next_multiple_of(64) + 16;
        self.values.ensure(PLANES * self.height * LINE, "the work space of a tuned plan")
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
        &mut self.values[..PLANES * self.height * LINE]
    }
}
