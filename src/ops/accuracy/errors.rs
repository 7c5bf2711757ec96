//! The measures of the study's errors. One that divides by nothing is NaN.

use crate::geometry::pixels::area_in_ring;
use crate::ops::harmonic::coefficients::Layout;
use crate::ops::harmonic::spectra::cross_spectrum;
use crate::{Alm, Complex64, Map, Result, memory};

/// The share of the sky that counts as the polar caps: 8.1 degrees around each pole.
pub const POLAR_CAPS: f64 = 0.01;

/// The errors of the real or of the imaginary parts: the paper's equations for R, I and r, y.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartErrors {
    /// The root mean square of the error, in the unit of the coefficients.
    pub absolute: f64,
    /// The median of |error / part|, over the parts that are not zero.
    pub relative: f64,
    /// The greatest |error / part|.
    pub worst_relative: f64,
}

impl PartErrors {
    /// From pairs of a part and its error, of which there are at most `count`.
    fn new(pairs: impl Iterator<Item = (f64, f64)>, count: usize) -> Result<Self> {
        let mut ratios: Vec<f64> = memory::with_capacity(count, "relative errors")?;
        let (mut squares, mut seen) = (0.0, 0.0);
        for (part, error) in pairs {
            (squares, seen) = (squares + error * error, seen + 1.0);
            ratios.extend((part != 0.0).then(|| (error / part).abs()));
        }
        let worst_relative = ratios.iter().copied().fold(f64::NAN, f64::max);
        let relative = match ratios.len() {
            0 => f64::NAN,
            length => *ratios.select_nth_unstable_by(length / 2, f64::total_cmp).1,
        };
        Ok(Self { absolute: f64::sqrt(squares / seen), relative, worst_relative })
    }
}

/// The errors of one field's coefficients.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FieldErrors {
    /// Of the real parts.
    pub real: PartErrors,
    /// Of the imaginary parts, for m > 0.
    pub imaginary: PartErrors,
    /// ΔC_l / C_l for each l.
    pub spectrum: Vec<f64>,
    /// The root mean square of |error| over l, for each m.
    pub by_order: Vec<f64>,
}

impl FieldErrors {
    /// `difference` is what came back minus `sent`.
    pub fn new(sent: &Alm, difference: &Alm) -> Result<Self> {
        let (layout, lmax) = (Layout::of(sent), sent.lmax());
        // |a + d|² - |a|² = 2 a·d + |d|², which loses no digits to the subtraction.
        let [a, d] = [sent.values(), difference.values()];
        let power = cross_spectrum(layout, a, a)?;
        let (mixed, own) = (cross_spectrum(layout, a, d)?, cross_spectrum(layout, d, d)?);
        let change = |l: usize| {
            if power[l] == 0.0 { f64::NAN } else { (2.0 * mixed[l] + own[l]) / power[l] }
        };

        let mut by_order: Vec<f64> = memory::zeroed(lmax + 1, "errors")?;
        for l in 0..=lmax {
            by_order
                .iter_mut()
                .zip(difference.multipole(l))
                .for_each(|(sum, d)| *sum += d.norm_sqr());
        }
        by_order
            .iter_mut()
            .enumerate()
            .for_each(|(m, sum)| *sum = (*sum / (lmax + 1 - m) as f64).sqrt());

        let parts = |first_m: usize, part: fn(&Complex64) -> f64| {
            let pairs = (0..=lmax)
                .flat_map(|l| sent.multipole(l).iter().zip(difference.multipole(l)).skip(first_m));
            PartErrors::new(pairs.map(|(a, d)| (part(a), part(d))), a.len())
        };
        Ok(Self {
            real: parts(0, |value| value.re)?,
            imaginary: parts(1, |value| value.im)?,
            spectrum: memory::collect((0..lmax + 1).map(change), "errors")?,
            by_order,
        })
    }

    /// The share of the squared error, summed over l and all m from -l to l, that lies in ±m.
    pub fn share_of_order(&self, m: usize) -> f64 {
        let squares = |m: usize| {
            let count = self.by_order.len().saturating_sub(m) * if m == 0 { 1 } else { 2 };
            self.by_order.get(m).map_or(0.0, |rms| count as f64 * rms * rms)
        };
        squares(m) / (0..self.by_order.len()).map(squares).sum::<f64>()
    }

    /// The greatest |ΔC_l / C_l|.
    pub fn worst_in_spectrum(&self) -> f64 {
        self.spectrum.iter().map(|change| change.abs()).fold(f64::NAN, f64::max)
    }
}

/// Where the errors of one map lie.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapErrors {
    /// The root mean square in each ring, from south to north.
    pub by_ring: Vec<f64>,
    /// The share of the squared error, weighted by area, that lies in the [`POLAR_CAPS`].
    pub polar_share: f64,
}

impl MapErrors {
    /// From a map of errors.
    pub fn new(errors: &Map) -> Result<Self> {
        let grid = errors.grid();
        let mut by_ring = memory::with_capacity(grid.nx(), "errors")?;
        let (mut polar, mut whole) = (0.0, 0.0);
        for (j, ring) in grid.rings().iter().enumerate() {
            let squares: f64 =
                (0..ring.count).map(|k| errors.values()[grid.index(j, k)].powi(2)).sum();
            by_ring.push((squares / ring.count as f64).sqrt());
            let weighted = squares * area_in_ring(grid, j);
            whole += weighted;
            polar += if ring.cos_theta.abs() > 1.0 - POLAR_CAPS { weighted } else { 0.0 };
        }
        Ok(Self { by_ring, polar_share: polar / whole })
    }
}
