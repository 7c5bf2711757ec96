//! A picture in memory.

use super::palette::{BLACK, Colour, WHITE};
use crate::limits::check_range;
use crate::{Result, memory};

/// The greatest width or height of a picture, in pixels: all that a GIF can state.
pub(super) const MAX_PICTURE_SIDE: usize = u16::MAX as usize;

/// Coloured pixels, row by row from the top.
#[derive(Debug)]
pub struct Picture {
    width: usize,
    height: usize,
    pixels: Vec<Colour>,
    /// The colours that open the file's table, in this order, whether they are used or not.
    pub(super) reserved: Vec<Colour>,
}

impl Picture {
    /// A white picture.
    pub(super) fn new(width: usize, height: usize) -> Result<Self> {
        check_range("the picture's width", width, 1, MAX_PICTURE_SIDE)?;
        check_range("the picture's height", height, 1, MAX_PICTURE_SIDE)?;
        let pixels = memory::collect(std::iter::repeat_n(WHITE, width * height), "a picture")?;
        Ok(Self { width, height, pixels, reserved: vec![BLACK, WHITE] })
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// All pixels, row by row from the top.
    pub fn pixels(&self) -> &[Colour] {
        &self.pixels
    }

    pub(super) fn magnification(&self) -> f64 {
        magnification(self.width)
    }

    pub(super) fn row_mut(&mut self, row: usize) -> &mut [Colour] {
        &mut self.pixels[row * self.width..][..self.width]
    }

    pub(super) fn paste(&mut self, other: &Self, left: usize, top: usize) {
        for (row, pixels) in other.pixels.chunks(other.width).enumerate() {
            self.row_mut(top + row)[left..][..other.width].copy_from_slice(pixels);
        }
        if other.reserved.len() > self.reserved.len() {
            self.reserved.clone_from(&other.reserved);
        }
    }
}

/// By how much letters and lines grow in a picture wider than the default.
pub(super) fn magnification(width: usize) -> f64 {
    (width as f64 / 800.0).max(1.0)
}
