//! Masks and missing pixels, in place.
//!
//! A pixel is missing if it holds NaN, an infinity or HEALPix's [`UNSEEN`](crate::sky::UNSEEN).
//! A mask removes the pixels where it is 0 or missing, and keeps the others.

use crate::geometry::pixels::{area_in_ring, check_length};
use crate::sky::is_missing;
use crate::{Error, Grid, Real, Result};

/// How many pixels are missing.
pub fn count_missing<R: Real>(values: &[R]) -> usize {
    values.iter().filter(|&&value| is_missing(value.into())).count()
}

/// Puts `fill` in the missing pixels, and counts them.
pub fn replace_missing<R: Real>(values: &mut [R], fill: f64) -> usize {
    let missing = values.iter_mut().filter(|value| is_missing((**value).into()));
    missing.fold(0, |count, value| {
        *value = R::from_f64(fill);
        count + 1
    })
}

/// Puts `fill` in the pixels that a mask removes, whatever they held, and counts the others.
/// Those are multiplied by the mask, so that an apodized one tapers them; missing ones stay so.
pub fn apply_mask<R: Real>(values: &mut [R], mask: &[R], fill: f64) -> Result<usize> {
    if mask.len() != values.len() {
        let (theirs, ours) = (mask.len(), values.len());
        return Err(Error::argument(format!("the mask has {theirs} pixels, but the map {ours}")));
    }
    let mut kept = 0;
    for (value, &weight) in values.iter_mut().zip(mask) {
        if !keeps(weight) {
            *value = R::from_f64(fill);
            continue;
        }
        kept += 1;
        if !is_missing((*value).into()) {
            *value = R::from_f64((*value).into() * weight.into());
        }
    }
    Ok(kept)
}

/// Makes a mask 1 where it keeps a pixel and 0 elsewhere, so that it tapers nothing.
pub fn make_binary<R: Real>(mask: &mut [R]) {
    mask.iter_mut().for_each(|weight| *weight = R::from_f64(keeps(*weight).into()));
}

/// Sets the weights to 0 that arithmetic has left in its place: those below 1e-12 of the largest,
/// and those below 1e-6 of it unless a taper leads down to them.
pub fn clear_rounding<R: Real>(mask: &mut [R]) {
    let sizes = || mask.iter().filter(|&&weight| keeps(weight)).map(|&weight| weight.into().abs());
    let (least, most) =
        sizes().fold((f64::INFINITY, 0.0), |(a, b), size: f64| (size.min(a), size.max(b)));
    if least > 1e-6 * most {
        return;
    }
    let is_taper = sizes().any(|size| 1e-6 * most < size && size < 1e-4 * most);
    let floor = most * if is_taper { 1e-12 } else { 1e-6 };
    let rounded = mask.iter_mut().filter(|weight| (**weight).into().abs() <= floor);
    rounded.for_each(|weight| *weight = R::from_f64(0.0));
}

/// Takes the mean of the kept pixels off them, and returns it; it is 0 if none is kept. Missing
/// pixels do not count. On Gauss and equiangular rings the mean has the quadrature's weights, so that a_00 of the
/// kept pixels vanishes; on other grids it has the pixels' areas.
pub fn remove_mean<R: Real>(grid: &Grid, values: &mut [R], mask: Option<&[R]>) -> Result<f64> {
    check_length(grid, values, "the map")?;
    mask.map_or(Ok(()), |mask| check_length(grid, mask, "the mask"))?;
    let counts =
        |pixel: usize, value: R| !is_missing(value.into()) && mask.is_none_or(|m| keeps(m[pixel]));
    let (mut sum, mut total_weight) = (0.0, 0.0);
    for (j, ring) in grid.rings().iter().enumerate().filter(|(_, ring)| ring.count > 0) {
        let weight = if grid.integrates(0) {
            ring.weight / ring.count as f64
        } else {
            area_in_ring(grid, j)
        };
        let (ring_sum, kept) = (0..ring.count)
            .map(|k| grid.index(j, k))
            .filter(|&pixel| counts(pixel, values[pixel]))
            .fold((0.0, 0.0), |(sum, kept), pixel| (sum + values[pixel].into(), kept + 1.0));
        sum += weight * ring_sum;
        total_weight += weight * kept;
    }
    let mean = if total_weight > 0.0 { sum / total_weight } else { 0.0 };
    for (pixel, value) in values.iter_mut().enumerate() {
        if counts(pixel, *value) {
            *value = R::from_f64((*value).into() - mean);
        }
    }
    Ok(mean)
}

pub(crate) fn keeps<R: Real>(weight: R) -> bool {
    weight.into() != 0.0 && !is_missing(weight.into())
}
