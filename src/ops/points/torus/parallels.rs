//! Along φ: the modes of one row of the torus ↔ its samples.
//!
//! The n real samples are the n / 2 complex numbers x_2k + i x_2k+1, whose frequency m modulo n / 2
//! is X_m (1 + i exp(2πi m / n)), for m of either sign. So an FFT leaves the row as it is needed.

use super::window::Window;
use super::{Cell, Way};
use crate::long_fft::Fft;
use crate::ops::points::orders::GROUP;
use crate::simd::{Aligned, prefetch};
use crate::{Complex64, Result, memory};
use rustfft::FftDirection::{Forward, Inverse};
use std::f64::consts::TAU;

/// A row ends with a copy of this many of its first samples, so that no window wraps around.
pub(super) const OVERHANG: usize = 24;

/// How many cells ahead to prefetch: each lies on another page.
const AHEAD: usize = 4;

pub(super) struct Parallels {
    samples: usize,
    fft: Fft,
    /// For each order, the factors of its positive and its negative frequency.
    factors: Vec<[[Complex64; 2]; GROUP]>,
}

impl Parallels {
    pub fn new(window: Window, way: Way) -> Result<Self> {
        let Window { lmax, samples, .. } = window;
        let mut factors: Vec<[[Complex64; 2]; GROUP]> =
            memory::zeroed((lmax + 1).div_ceil(GROUP), "the window's transform")?;
        for (m, factors) in factors.as_flattened_mut()[..=lmax].iter_mut().enumerate() {
            let step = Complex64::cis(TAU * m as f64 / samples as f64);
            let of = |correction, step| correction * (Complex64::ONE + Complex64::I * step);
            let correction = window.correction(m);
            let (up, down) = (of(correction, step), of(correction.conj(), step.conj()));
            // Both signs of m = 0 are one term, and the adjoint counts each order once.
            *factors = match way {
                Way::Forward if m == 0 => [up / 2.0, down / 2.0],
                Way::Forward => [up, down],
                Way::Adjoint => [up.conj() / 2.0, down / 2.0],
            };
        }
        let fft = Fft::new(samples / 2, if way == Way::Forward { Inverse } else { Forward })?;
        Ok(Self { samples, fft, factors })
    }

    pub fn scratch(&self) -> Result<Aligned> {
        Aligned::zeroed(2 * self.fft.scratch_length(), "the FFTs along phi")
    }

    /// A row's samples and its overhang, from its cells, which lie `stride` apart.
    #[inline(always)]
    pub fn synthesize(
        &self,
        cells: &[Cell],
        stride: usize,
        row: &mut [f64],
        scratch: &mut Aligned,
    ) {
        let half = self.samples / 2;
        let series: &mut [Complex64] = bytemuck::cast_slice_mut(&mut row[..2 * half + 2]);
        series.fill(Complex64::ZERO);
        for (group, factors) in self.factors.iter().enumerate() {
            prefetch_cell(cells.as_ptr().wrapping_add((group + AHEAD) * stride));
            let (cell, first) = (&cells[group * stride], group * GROUP);
            let up = &mut series[first..][..GROUP];
            for i in 0..GROUP {
                up[i] += cell[i] * factors[i][0];
            }
            let down = &mut series[half + 1 - first - GROUP..][..GROUP];
            for i in 0..GROUP {
                down[GROUP - 1 - i] += cell[i].conj() * factors[i][1];
            }
        }
        series[0] += series[half];
        self.fft.run(series, scratch.view_mut());
        row.copy_within(..OVERHANG, self.samples);
    }

    /// The adjoint of [`synthesize`](Self::synthesize). It leaves zeros in the row.
    #[inline(always)]
    pub fn analyze(
        &self,
        row: &mut [f64],
        cells: &mut [Cell],
        stride: usize,
        scratch: &mut Aligned,
    ) {
        let (half, (start, overhang)) = (self.samples / 2, row.split_at_mut(self.samples));
        start.iter_mut().zip(&overhang[..OVERHANG]).for_each(|(sample, copy)| *sample += copy);
        let series: &mut [Complex64] = bytemuck::cast_slice_mut(&mut row[..2 * half + 2]);
        self.fft.run(series, scratch.view_mut());
        series[half] = series[0];
        for (group, factors) in self.factors.iter().enumerate() {
            prefetch_cell(cells.as_ptr().wrapping_add((group + AHEAD) * stride));
            let (cell, first) = (&mut cells[group * stride], group * GROUP);
            let (up, down) =
                (&series[first..][..GROUP], &series[half + 1 - first - GROUP..][..GROUP]);
            for i in 0..GROUP {
                cell[i] = up[i] * factors[i][0] + down[GROUP - 1 - i].conj() * factors[i][1];
            }
        }
        row.fill(0.0);
    }
}

#[inline(always)]
fn prefetch_cell(cell: *const Cell) {
    for line in 0..size_of::<Cell>() / 64 {
        prefetch(cell.cast::<[u8; 64]>().wrapping_add(line));
    }
}
