//! Moments, histograms and counts of a map's pixels.
//!
//! Missing pixels are left out, and so are those that a [mask](super::mask) removes.

use super::mask::keeps;
use crate::geometry::pixels::{area_in_ring, check_length};
use crate::limits::check_range;
use crate::sky::is_missing;
use crate::{Error, Grid, Real, Result, memory};

/// The most bins in a histogram.
pub const MAX_BINS: usize = 1 << 24;

/// The extremes and moments of pixels, weighted by their areas. Without a pixel they are NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// How many pixels count.
    pub count: usize,
    /// How many more would, but are missing.
    pub missing: usize,
    /// The area of those that count, in steradians.
    pub area: f64,
    /// The least value.
    pub min: f64,
    /// The greatest value.
    pub max: f64,
    /// The place of a pixel with the least value.
    pub min_pixel: usize,
    /// The place of a pixel with the greatest value.
    pub max_pixel: usize,
    /// The mean.
    pub mean: f64,
    /// The root of the mean square, about zero.
    pub rms: f64,
    /// The standard deviation σ, about the mean.
    pub sigma: f64,
    /// The third central moment over σ³, or 0 for a constant.
    pub skewness: f64,
    /// The fourth central moment over σ⁴, less 3; or 0 for a constant.
    pub kurtosis: f64,
}

/// One bin of a histogram. It holds its lower edge, and the last holds both.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bin {
    /// The value in the middle.
    pub centre: f64,
    /// The number of pixels.
    pub count: usize,
    /// Their area in steradians.
    pub area: f64,
}

/// A pixel's place, value and area.
pub(crate) type Sample = (usize, f64, f64);

/// The statistics of a map.
pub fn statistics<R: Real>(grid: &Grid, values: &[R], mask: Option<&[R]>) -> Result<Statistics> {
    Ok(Statistics::of(samples(grid, values, mask)?))
}

/// `bins` equal bins over `range`, or from the least to the greatest value. Values outside are
/// left out. The bins of a constant map reach half of the constant, at least 1/2, to each side.
pub fn histogram<R: Real>(
    grid: &Grid,
    values: &[R],
    mask: Option<&[R]>,
    bins: usize,
    range: Option<(f64, f64)>,
) -> Result<Vec<Bin>> {
    check_range("the number of bins", bins, 1, MAX_BINS)?;
    let samples = samples(grid, values, mask)?;
    let (low, high) = range.unwrap_or_else(|| {
        let Statistics { min, max, .. } = Statistics::first_pass(samples.clone());
        let constant = if min.is_nan() { 0.0 } else { min };
        let margin = constant.abs().max(1.0) / 2.0;
        if min < max { (min, max) } else { (constant - margin, constant + margin) }
    });
    if !(low < high && (high - low).is_finite()) {
        return Err(Error::argument(format!(
            "a histogram cannot run from {low} to {high}: low must be below high, and both finite"
        )));
    }
    let centre = |i: usize| low + (high - low) * ((i as f64 + 0.5) / bins as f64);
    let empty = (0..bins).map(|i| Bin { centre: centre(i), count: 0, area: 0.0 });
    let mut histogram = memory::collect(empty, "a histogram")?;
    samples.filter(is_within::<R>(low, high)).for_each(|(_, value, area)| {
        let position = ((value - low) / (high - low) * bins as f64) as usize;
        let bin = &mut histogram[position.min(bins - 1)];
        bin.count += 1;
        bin.area += area;
    });
    Ok(histogram)
}

/// The number of pixels from `level - tolerance` to `level + tolerance`, both included, and their
/// area in steradians.
pub fn count_near_level<R: Real>(
    grid: &Grid,
    values: &[R],
    mask: Option<&[R]>,
    level: f64,
    tolerance: f64,
) -> Result<(usize, f64)> {
    if !level.is_finite() || tolerance.is_nan() || tolerance < 0.0 {
        return Err(Error::argument(format!(
            "the level {level} must be finite, and its tolerance {tolerance} not negative"
        )));
    }
    let near =
        samples(grid, values, mask)?.filter(is_within::<R>(level - tolerance, level + tolerance));
    Ok(near.fold((0, 0.0), |(count, sum), (.., area)| (count + 1, sum + area)))
}

/// The ends are rounded as the map was, so that a float32 0.1 lies at the level 0.1.
fn is_within<R: Real>(low: f64, high: f64) -> impl Fn(&Sample) -> bool {
    let range = R::from_f64(low).into()..=R::from_f64(high).into();
    move |(_, value, _)| range.contains(value) && !is_missing(*value)
}

fn samples<R: Real>(
    grid: &Grid,
    values: &[R],
    mask: Option<&[R]>,
) -> Result<impl Iterator<Item = Sample> + Clone> {
    check_length(grid, values, "the map")?;
    mask.map_or(Ok(()), |mask| check_length(grid, mask, "the mask"))?;
    Ok(grid.rings().iter().enumerate().flat_map(move |(j, ring)| {
        // All HEALPix pixels have one area, so a ring's range serves in the NESTED order too.
        let area = area_in_ring(grid, j);
        ring.pixels()
            .filter(move |&pixel| mask.is_none_or(|mask| keeps(mask[pixel])))
            .map(move |pixel| (pixel, values[pixel].into(), area))
    }))
}

impl Statistics {
    /// Central moments take a second pass, in units of the range, so that neither a large mean nor
    /// a tiny or huge unit costs digits.
    pub(crate) fn of(samples: impl Iterator<Item = Sample> + Clone) -> Self {
        let first = Self::first_pass(samples.clone());
        if first.count == 0 {
            return first;
        }
        if first.min == first.max {
            let (mean, rms) = (first.min, first.min.abs());
            return Self { mean, rms, sigma: 0.0, skewness: 0.0, kurtosis: 0.0, ..first };
        }
        let unit = first.max - first.min;
        let present = samples.filter(|&(_, value, _)| !is_missing(value));
        let sums = present.fold([0.0; 4], |[s1, s2, s3, s4], (_, value, area)| {
            let d = (value - first.mean) / unit;
            [s1 + area * d, s2 + area * d * d, s3 + area * d * d * d, s4 + area * (d * d) * (d * d)]
        });
        // `shift` is the rounding error of the first mean.
        let [shift, m2, m3, m4] = sums.map(|sum| sum / first.area);
        let variance = m2 - shift * shift;
        let third = m3 - shift * (3.0 * m2 - 2.0 * shift * shift);
        let fourth = m4 - shift * (4.0 * m3 - shift * (6.0 * m2 - 3.0 * shift * shift));
        let (mean, sigma) = (first.mean + shift * unit, variance.sqrt() * unit);
        let (skewness, kurtosis) = (third / variance.powf(1.5), fourth / variance.powi(2) - 3.0);
        Self { mean, rms: mean.hypot(sigma), sigma, skewness, kurtosis, ..first }
    }

    /// Counts, extremes and the mean.
    fn first_pass(samples: impl Iterator<Item = Sample>) -> Self {
        let unknown = f64::NAN;
        let mut found = Self {
            count: 0,
            missing: 0,
            area: 0.0,
            min: unknown,
            max: unknown,
            min_pixel: 0,
            max_pixel: 0,
            mean: 0.0,
            rms: unknown,
            sigma: unknown,
            skewness: unknown,
            kurtosis: unknown,
        };
        samples.for_each(|(pixel, value, area)| {
            if is_missing(value) {
                found.missing += 1;
                return;
            }
            if found.count == 0 || value < found.min {
                (found.min, found.min_pixel) = (value, pixel);
            }
            if found.count == 0 || value > found.max {
                (found.max, found.max_pixel) = (value, pixel);
            }
            found.count += 1;
            found.area += area;
            found.mean += area * value;
        });
        Self { mean: found.mean / found.area, ..found }
    }
}
