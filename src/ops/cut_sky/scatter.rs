//! Approximate error bars of band powers, from the maps' own pseudo-spectra.
//!
//! If spectra vary slowly across the width of the coupling, a Gaussian sky's pseudo-spectra have
//! Cov(C^XY_l, C^XY_l') = (C^XX C^YY + (C^XY)²) m00(l, l') / (2l'+1), where m00 is the coupling by
//! the product of the two masks. Each C stands for a pseudo-spectrum
//! over the mean of its masks' product, so it holds the noise and what has leaked from E.

use super::Bins;
use super::coupling::scalar_rows;
use super::equations::System;
use crate::threads::Threads;
use crate::{Result, memory};

/// What the error bars need of the masks.
pub(super) struct Scatter {
    /// The binned rows of m00 for the product of the masks.
    rows: Vec<f64>,
    /// The means of the first mask squared, of the second squared, and of their product.
    overlaps: [f64; 3],
}

impl Scatter {
    pub fn new(cl: &[f64], overlaps: [f64; 3], bins: &Bins, threads: &Threads) -> Result<Self> {
        Ok(Self { rows: scalar_rows(cl, bins, threads)?, overlaps })
    }

    /// The standard deviation of each unknown of a system. `pseudo` has XX, YY and XY for each of
    /// its pairs. The pseudo-spectra of different pairs count as independent.
    pub fn deviations(
        &self,
        bins: &Bins,
        system: &System,
        pseudo: &[[Vec<f64>; 3]],
    ) -> Result<Vec<f64>> {
        let (count, size) = (bins.count(), pseudo.len() * bins.count());
        let mut covariance: Vec<f64> = memory::zeroed(size * size, "a covariance")?;
        for (block, spectra) in pseudo.iter().enumerate() {
            let amplitudes = self.amplitudes(bins, spectra)?;
            for (i, row) in self.rows.chunks(bins.lmax() + 1).enumerate() {
                let place = (block * count + i) * size + block * count;
                for (j, range) in bins.ranges().enumerate() {
                    let modes: f64 = range.map(|l| per_mode(bins, row, j, l)).sum();
                    covariance[place + j] = amplitudes[i] * amplitudes[j] * modes;
                }
            }
        }
        // A⁻¹ (A⁻¹ C)ᵀ, since C is symmetric.
        system.factors.solve(&mut covariance);
        for i in 0..size {
            (0..i).for_each(|j| covariance.swap(i * size + j, j * size + i));
        }
        system.factors.solve(&mut covariance);
        let variances = covariance.iter().step_by(size + 1);
        memory::collect(variances.map(|variance| variance.max(0.0).sqrt()), "the error bars")
    }

    /// The root of C^XX C^YY + (C^XY)² for each bin, with each l weighted as in the bin's variance.
    fn amplitudes(&self, bins: &Bins, spectra: &[Vec<f64>; 3]) -> Result<Vec<f64>> {
        let square = |l: usize| {
            let [xx, yy, xy] = [0, 1, 2].map(|which| spectra[which][l] / self.overlaps[which]);
            xx * yy + xy * xy
        };
        let rows = self.rows.chunks(bins.lmax() + 1).zip(bins.ranges()).enumerate();
        let amplitudes = rows.map(|(bin, (row, range))| {
            let weight = |l: usize| per_mode(bins, row, bin, l).abs();
            let sum: f64 = range.clone().map(|l| weight(l) * square(l)).sum();
            (sum / range.map(weight).sum::<f64>()).sqrt()
        });
        memory::collect(amplitudes, "the error bars")
    }
}

fn per_mode(bins: &Bins, row: &[f64], bin: usize, l: usize) -> f64 {
    row[l] * bins.weight(bin, l) / (2 * l + 1) as f64
}
