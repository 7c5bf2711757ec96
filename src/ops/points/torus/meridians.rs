//! Along θ: the modes of evenly spaced rings ↔ the modes of the torus's rows.
//!
//! Continued over the poles, the mode m of T, Q or U is a Fourier series in θ of degree lmax, with
//! g(-θ) = (-1)^m g(θ). So the sum of an even and an odd order takes one FFT, and parts again by
//! symmetry. The N rings lie at θ = (j + ½) π / N.

use super::window::Window;
use super::{Cell, Way};
use crate::long_fft::Fft;
use crate::ops::points::orders::GROUP;
use crate::simd::Aligned;
use crate::{Complex64, Result, memory};
use rustfft::FftDirection::{Forward, Inverse};
use std::f64::consts::PI;

const PAIRS: usize = GROUP / 2;

pub(super) struct Meridians {
    window: Window,
    rings: usize,
    /// To the series, and from it.
    ffts: [Fft; 2],
    /// For the frequencies 0..=lmax. The negative ones have the conjugates.
    factors: Vec<Complex64>,
}

/// One thread's work space: a circle of samples for each pair of orders.
pub(super) struct Circles {
    values: Aligned,
    stride: usize,
    scratch: Aligned,
}

impl Circles {
    pub fn clear(&mut self) {
        self.values.fill(0.0);
    }
}

impl Meridians {
    pub fn new(window: Window, rings: usize, way: Way) -> Result<Self> {
        let factors = (0..window.lmax + 1).map(|k| {
            let half_step = Complex64::cis(-PI * k as f64 / (2 * rings) as f64);
            // 1 / 2N for the FFT, and ½ for parting the orders.
            let factor = window.correction(k) * half_step / (4 * rings) as f64;
            if way == Way::Adjoint { factor.conj() } else { factor }
        });
        let factors = memory::collect(factors, "the window's transform")?;
        let (from, to) = match way {
            Way::Forward => (2 * rings, window.samples),
            Way::Adjoint => (window.samples, 2 * rings),
        };
        Ok(Self {
            window,
            rings,
            ffts: [Fft::new(from, Forward)?, Fft::new(to, Inverse)?],
            factors,
        })
    }

    pub fn circles(&self) -> Result<Circles> {
        // An odd number of cache lines keeps the circles in different sets.
        let stride = 4 * (self.window.samples.max(2 * self.rings).div_ceil(4) | 1);
        let scratch = self.ffts[0].scratch_length().max(self.ffts[1].scratch_length());
        let room = |length| Aligned::zeroed(2 * length, "the FFTs along theta");
        Ok(Circles { values: room(PAIRS * stride)?, stride, scratch: room(scratch)? })
    }

    /// Fills the circles from the modes of one field on the rings.
    pub fn load_rings(&self, modes: &[Complex64], circles: &mut Circles) {
        let (values, stride) = (circles.values.view_mut::<Complex64>(), circles.stride);
        for (ring, modes) in modes.chunks_exact(modes.len() / self.rings).enumerate() {
            let mut padded = [Complex64::ZERO; GROUP];
            let cell = <&Cell>::try_from(modes).unwrap_or_else(|_| {
                padded[..modes.len()].copy_from_slice(modes);
                &padded
            });
            let mirror = 2 * self.rings - 1 - ring;
            for (pair, [even, odd]) in cell.as_chunks().0.iter().enumerate() {
                values[pair * stride + ring] = even + odd;
                values[pair * stride + mirror] = even - odd;
            }
        }
    }

    /// The transpose of [`load_rings`](Self::load_rings).
    pub fn store_rings(&self, circles: &Circles, modes: &mut [Complex64]) {
        let width = modes.len() / self.rings;
        for (ring, modes) in modes.chunks_exact_mut(width).enumerate() {
            let cell = parted(circles, ring, 2 * self.rings - 1 - ring);
            match <&mut Cell>::try_from(&mut *modes) {
                Ok(whole) => *whole = cell,
                Err(_) => modes.copy_from_slice(&cell[..width]),
            }
        }
    }

    /// Takes each circle from the rings to the rows, or back.
    pub fn resample(&self, circles: &mut Circles) {
        let ([first, second], lmax) = (&self.ffts, self.window.lmax);
        let (from, to, scratch) = (first.length(), second.length(), circles.scratch.view_mut());
        for circle in circles.values.view_mut::<Complex64>().chunks_exact_mut(circles.stride) {
            first.run(circle, scratch);
            circle.copy_within(from - lmax..from, to - lmax);
            circle[lmax + 1..to - lmax].fill(Complex64::ZERO);
            circle.iter_mut().zip(&self.factors).for_each(|(value, factor)| *value *= factor);
            for (value, factor) in circle[..to].iter_mut().rev().zip(&self.factors[1..]) {
                *value *= factor.conj();
            }
            second.run(circle, scratch);
        }
    }

    /// Fills the cells of the rows from `first` on.
    pub fn store_rows(&self, circles: &Circles, first: usize, cells: &mut [Cell]) {
        for (row, cell) in (first..).zip(cells) {
            *cell = parted(circles, row, self.mirror(row));
        }
    }

    /// The transpose of [`store_rows`](Self::store_rows), which adds to the circles.
    pub fn add_rows(&self, first: usize, cells: &[Cell], circles: &mut Circles) {
        let (values, stride) = (circles.values.view_mut::<Complex64>(), circles.stride);
        for (row, cell) in (first..).zip(cells) {
            let mirror = self.mirror(row);
            for (pair, [even, odd]) in cell.as_chunks().0.iter().enumerate() {
                values[pair * stride + row] += even + odd;
                values[pair * stride + mirror] += even - odd;
            }
        }
    }

    /// The row at -θ.
    fn mirror(&self, row: usize) -> usize {
        let Window { samples, width, .. } = self.window;
        if row < width { width - 1 - row } else { samples + width - 1 - row }
    }
}

/// Twice the even and the odd part of each circle at one place.
#[inline(always)]
fn parted(circles: &Circles, place: usize, mirror: usize) -> Cell {
    let (values, mut cell) = (circles.values.view::<Complex64>(), [Complex64::ZERO; GROUP]);
    for (pair, parts) in cell.as_chunks_mut().0.iter_mut().enumerate() {
        let start = pair * circles.stride;
        let (here, there) = (values[start + place], values[start + mirror]);
        *parts = [here + there, here - there];
    }
    cell
}
