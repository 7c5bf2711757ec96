//! A non-uniform FFT, for rings whose length n has a large prime factor.
//!
//! One FFT of a fast length L >= 4M gives the function at other, evenly spaced points, and each
//! pixel is a weighted sum of the 17 nearest. That is half the FFTs of Bluestein's method, and
//! shorter ones. With z the distance over half the width W, the weight and its spectrum are
//!
//! ```text
//! ψ(z) = sinh(β √(1 - z²)) / √(1 - z²)        ψ̂(m) = πW/2 · I₀(√(β² - (πWm/L)²))
//! ```
//!
//! The modes are divided by ψ̂ beforehand. For β = 3πW/4 it is zero at all their aliases, and what
//! is cut off at |z| = 1 is 1e-15 of a mode.

use super::butterflies::{Point, add};
use super::fft::Fft;
use crate::fork::{OnceBox, get_or_make};
use crate::simd::{MAX_LANES, Vector, prefetch};
use crate::{Result, memory};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// W. With L a little above n, four neighbouring pixels then draw on 20 points.
pub(super) const WIDTH: f64 = 16.9;
const BETA: f64 = 0.75 * PI * WIDTH;

/// The points that are repeated before the first and after the last, so that no sum wraps around.
pub(super) const MARGIN: usize = 24;

/// Sums that share their loads. With real and imaginary parts they hide the latency of an FMA.
pub(super) const ROWS: usize = 4;

/// How many columns of weights ahead to prefetch.
const AHEAD: usize = 128;

const WHAT: &str = "the tables of an FFT";

/// The way between rings of one length and the points of one FFT.
#[derive(Debug)]
pub(in crate::transform) struct Gridding {
    count: usize,
    length: usize,
    /// 1 / ψ̂(m)
    pub corrections: Vec<f64>,
    /// To pixels, and to points. Each is made at its first use.
    bands: [OnceBox<Band>; 2],
}

impl Gridding {
    /// The FFT for rings of `count` pixels and |m| <= `reach`, in a plan whose orders go up to
    /// `mmax`. There are two at most, since each has its tables. `None` for rings so short that a
    /// sum would outgrow the margins.
    pub fn length_for(count: usize, reach: usize, mmax: usize) -> Option<usize> {
        let whole = Fft::fast_length((4 * mmax).max(count / 4).max(4 * MARGIN));
        let length = if 8 * reach <= whole && 2 * whole >= count { whole / 2 } else { whole };
        (whole <= 3 * count).then_some(length)
    }

    pub fn length(&self) -> usize {
        self.length
    }

    /// For rings of `count` pixels and an FFT of `length` points.
    pub fn new(count: usize, length: usize) -> Result<Self> {
        let correction = |m: usize| 1.0 / spectrum(m as f64 / length as f64);
        let corrections = memory::collect((0..length / 4 + 1).map(correction), WHAT)?;
        Ok(Self { count, length, corrections, bands: Default::default() })
    }

    /// About how many bytes the tables take once both directions have been used.
    pub fn memory_bytes(&self) -> usize {
        size_of::<f64>() * (2 * WIDTH as usize * self.count + 3 * (self.count + self.length))
    }

    /// From the points with their margins to the pixels.
    pub(super) fn to_pixels(&self) -> Result<&Band> {
        let (n, length) = (self.count as i64, self.length as i64);
        get_or_make(&self.bands[0], || self.band(self.count, [length, n, MARGIN as i64 * n]))
    }

    /// The transpose of [`to_pixels`](Self::to_pixels). It takes zeros past the last pixel.
    pub(super) fn to_points(&self) -> Result<&Band> {
        let (n, length) = (self.count as i64, self.length as i64);
        let rows = self.length + 2 * MARGIN;
        get_or_make(&self.bands[1], || self.band(rows, [n, length, -(MARGIN as i64) * n]))
    }

    /// In units of 2π / nL, the rows lie at `offset` + i `row_step` and the columns at j `step`.
    fn band(&self, rows: usize, [row_step, step, offset]: [i64; 3]) -> Result<Band> {
        let radius = WIDTH / 2.0 * self.count as f64;
        let span = 2.0 * radius + ((ROWS - 1) as i64 * row_step) as f64;
        let (window, blocks) = ((span / step as f64).ceil() as usize, rows.div_ceil(ROWS));
        let mut starts = memory::with_capacity(blocks, WHAT)?;
        let mut weights = memory::with_capacity(blocks * window, WHAT)?;
        for block in 0..blocks {
            let first = offset + (block * ROWS) as i64 * row_step;
            let start = ((first as f64 - radius) / step as f64).ceil().max(0.0) as usize;
            starts.push(start);
            weights.extend((start..start + window).map(|column| {
                let distance = |row: usize| first + row as i64 * row_step - column as i64 * step;
                std::array::from_fn(|row| kernel(distance(row) as f64 / radius))
            }));
        }
        Ok(Band { window, starts, weights })
    }
}

/// A banded matrix, in blocks of [`ROWS`] rows.
#[derive(Debug)]
pub(super) struct Band {
    /// The columns of a block, and where each block's start.
    window: usize,
    starts: Vec<usize>,
    weights: Vec<[f64; ROWS]>,
}

impl Band {
    /// The columns that some rows draw on.
    #[inline(always)]
    pub fn columns(&self, rows: Range<usize>) -> Range<usize> {
        self.starts[rows.start / ROWS]..self.starts[(rows.end - 1) / ROWS] + self.window
    }

    /// Fills `sums` with the rows from `first` on, in whole blocks. `values` start at the first
    /// column that these draw on.
    #[inline(always)]
    pub fn apply<V: Vector>(&self, first: usize, values: &[Point<V>], sums: &mut [Point<V>]) {
        V::outline(
            #[inline(always)]
            || {
                let starts = &self.starts[first / ROWS..];
                let weights = self.weights[first / ROWS * self.window..].chunks_exact(self.window);
                let blocks = sums.as_chunks_mut::<ROWS>().0.iter_mut().zip(starts).zip(weights);
                for ((sums, start), weights) in blocks {
                    // The table comes from the last cache, and is read in one stream.
                    weights.iter().step_by(2).for_each(|weight| {
                        prefetch(std::ptr::from_ref(weight).wrapping_add(AHEAD))
                    });
                    weighted_sums(values[start - starts[0]..].iter(), weights.as_flattened(), sums);
                }
            },
        );
    }
}

/// sums[row] = Σ_j values[j] weights[j · rows + row], for a number of rows that is known when compiled.
#[inline(always)]
pub(super) fn weighted_sums<'a, V: Vector>(
    values: impl Iterator<Item = &'a Point<V>>,
    weights: &[f64],
    sums: &mut [Point<V>],
) {
    let mut totals = [[V::zero(); 2]; MAX_LANES];
    for (value, weights) in values.zip(weights.chunks_exact(sums.len())) {
        for (total, &weight) in totals.iter_mut().zip(weights) {
            total[0] = value[0].mul_add(V::splat(weight), total[0]);
            total[1] = value[1].mul_add(V::splat(weight), total[1]);
        }
    }
    for (sum, total) in sums.iter_mut().zip(&totals) {
        *sum = *total;
    }
}

/// Repeats the points at each end in the margin at the other.
#[inline(always)]
pub(super) fn fill_margins<V: Vector>(points: &mut [Point<V>]) {
    let length = points.len() - 2 * MARGIN;
    points.copy_within(length..length + MARGIN, 0);
    points.copy_within(MARGIN..2 * MARGIN, MARGIN + length);
}

/// The transpose of [`fill_margins`].
#[inline(always)]
pub(super) fn fold_margins<V: Vector>(points: &mut [Point<V>]) {
    let length = points.len() - 2 * MARGIN;
    for k in 0..MARGIN {
        for (inside, outside) in [(length + k, k), (MARGIN + k, MARGIN + length + k)] {
            points[inside] = add(points[inside], points[outside]);
        }
    }
}

/// 2 exp(-β) ψ(z), in a form that keeps the digits of the exponent.
pub(super) fn kernel(z: f64) -> f64 {
    if z.abs() >= 1.0 {
        return 0.0;
    }
    let root = (1.0 - z * z).sqrt();
    let rising = (-BETA * z * z / (1.0 + root)).exp();
    (rising - (-2.0 * BETA).exp() / rising) / root
}

/// 2 exp(-β) ψ̂ at m = `share` · L, by the asymptotic series of I₀. Its argument is above 37.
pub(super) fn spectrum(share: f64) -> f64 {
    let xi = PI * WIDTH * share;
    let y = (BETA * BETA - xi * xi).sqrt();
    let factor = |k: f64| (2.0 * k - 1.0).powi(2) / (8.0 * k * y);
    let series = (1..16).rev().fold(1.0, |sum, k| 1.0 + sum * factor(f64::from(k)));
    PI * WIDTH * (-xi * xi / (BETA + y)).exp() / (TAU * y).sqrt() * series
}
