//! The least-squares fit of low multipoles to the part of a map that a mask keeps.
//!
//! The normal matrix is Σ weight · Y_lm conj(Y_l'm') over the pixels. It depends on the weights only
//! through their multipoles up to 2 lmax, so it is built on a small Gauss grid that holds those.

use super::linear::Factors;
use crate::geometry::pixels::{area_in_ring, check_length};
use crate::limits::check_range;
use crate::ops::pixel::mask::keeps;
use crate::sky::is_missing;
use crate::{Alm, Analysis, Error, ErrorKind, Fields, Grid, GridKind, Method, Order, Plan};
use crate::{Real, Result, memory};

/// The largest lmax of a fit, whose time grows as lmax⁶.
pub const MAX_FITTED_L: usize = 64;

/// Beyond this, the normal equations keep too few digits for a second pass to mend them.
const MOST_AMPLIFICATION: f64 = 1e11;

/// Fits the multipoles up to `lmax`, weighted by pixel area times mask, and takes them off every
/// pixel that is not missing. Returns the fit. `threads` is as for a [`Plan`].
pub fn remove_multipoles<R: Real>(
    grid: &Grid,
    lmax: usize,
    map: &mut [R],
    mask: Option<&[R]>,
    threads: usize,
) -> Result<Alm> {
    check_range("the lmax of a fit", lmax, 0, MAX_FITTED_L)?;
    check_length(grid, map, "the map")?;
    mask.map_or(Ok(()), |mask| check_length(grid, mask, "the mask"))?;
    let weight = |pixel: usize| match mask.map(|mask| mask[pixel]) {
        _ if is_missing(map[pixel].into()) => 0.0,
        Some(weight) if !keeps(weight) => 0.0,
        weight => weight.map_or(1.0, Into::into),
    };
    let kept = (0..map.len()).filter(|&pixel| weight(pixel) != 0.0).count();
    if kept == 0 {
        return Err(Error::argument(
            "no pixel is left to fit: each is missing in the map, or 0 in the mask",
        ));
    }
    let plan = Plan::new(grid, lmax, Order::Glesp, threads)?;
    let mut work: Vec<f64> = memory::zeroed(grid.npix(), "a map")?;
    let wide = Plan::new(grid, 2 * lmax, Order::Glesp, threads)?;
    let normal = normal_matrix(&sum_over_areas(&wide, &mut work, |pixel, _| weight(pixel))?)?;
    // Each element is rounded in proportion to the first, which is the total weight.
    let total = std::iter::repeat(normal[0]);
    let normal = Factors::new((lmax + 1).pow(2), normal, plan.threads())?;
    if normal.amplification(total)? > MOST_AMPLIFICATION {
        let message = format!(
            "the {kept} pixels that are kept cannot tell the multipoles up to l = {lmax} apart: \
             fit fewer multipoles, or keep more of the sky"
        );
        return Err(Error::new(ErrorKind::Undetermined, message));
    }
    // The second pass fits what the rounding of the first has left.
    let mut fit = Alm::zeros(lmax)?;
    work.fill(0.0);
    for _ in 0..2 {
        let residual = |pixel: usize, fitted: f64| match weight(pixel) {
            0.0 => 0.0,
            weight => weight * (map[pixel].into() - fitted),
        };
        let sums = sum_over_areas(&plan, &mut work, residual)?;
        let mut change = memory::zeroed((lmax + 1).pow(2), "a fit")?;
        unpack(&sums, &mut change);
        normal.solve(&mut change);
        unknowns(lmax).zip(change).for_each(|(place, change)| parts(&mut fit)[place] += change);
        plan.synthesize(Fields::temperature(fit.values()), Fields::temperature(&mut work))?;
    }
    for (value, fitted) in map.iter_mut().zip(work).filter(|(v, _)| !is_missing((**v).into())) {
        *value = R::from_f64((*value).into() - fitted);
    }
    Ok(fit)
}

/// Σ area · value(pixel, work[pixel]) · conj(Y_lm) over the pixels. `work` is overwritten.
fn sum_over_areas(plan: &Plan, work: &mut [f64], value: impl Fn(usize, f64) -> f64) -> Result<Alm> {
    let grid = plan.grid();
    for (j, ring) in grid.rings().iter().enumerate() {
        let area = area_in_ring(grid, j);
        for pixel in (0..ring.count).map(|k| grid.index(j, k)) {
            work[pixel] = area * value(pixel, work[pixel]);
        }
    }
    let mut alm = Alm::zeros(plan.lmax())?;
    plan.synthesize_adjoint(Fields::temperature(work), Fields::temperature(alm.values_mut()))?;
    Ok(alm)
}

fn one_pass(plan: &Plan, map: &[f64]) -> Result<Alm> {
    let mut alm = Alm::zeros(plan.lmax())?;
    let analysis = Analysis { method: Method::Steps(0), nyquist: None };
    plan.analyze_with(Fields::temperature(map), Fields::temperature(alm.values_mut()), analysis)?;
    Ok(alm)
}

/// Column j is the analysis of the weights times the map of unknown j.
fn normal_matrix(weights: &Alm) -> Result<Vec<f64>> {
    let lmax = weights.lmax() / 2;
    let size = (lmax + 1).pow(2);
    let grid = Grid::gauss(GridKind::N, 2 * lmax + 1, (4 * lmax + 1).next_power_of_two(), 0)?;
    let mut smooth: Vec<f64> = memory::zeroed(grid.npix(), "a map")?;
    Plan::new(&grid, 2 * lmax, Order::Glesp, 1)?
        .synthesize(Fields::temperature(weights.values()), Fields::temperature(&mut smooth))?;
    let plan = Plan::new(&grid, lmax, Order::Glesp, 1)?;
    let mut matrix: Vec<f64> = memory::zeroed(size * size, "the normal equations")?;
    let mut map: Vec<f64> = memory::zeroed(grid.npix(), "a map")?;
    let mut column: Vec<f64> = memory::zeroed(size, "the normal equations")?;
    for (j, place) in unknowns(lmax).enumerate() {
        let mut unit = Alm::zeros(lmax)?;
        parts(&mut unit)[place] = 1.0;
        plan.synthesize(Fields::temperature(unit.values()), Fields::temperature(&mut map))?;
        map.iter_mut().zip(&smooth).for_each(|(value, weight)| *value *= weight);
        unpack(&one_pass(&plan, &map)?, &mut column);
        matrix.chunks_mut(size).zip(&column).for_each(|(row, value)| row[j] = *value);
    }
    Ok(matrix)
}

/// The places among [`parts`] of the real numbers to fit: all but the imaginary part of m = 0.
fn unknowns(lmax: usize) -> impl Iterator<Item = usize> {
    (0..=lmax).flat_map(|l| (0..2 * l + 2).filter(|&k| k != 1).map(move |k| l * (l + 1) + k))
}

fn parts(alm: &mut Alm) -> &mut [f64] {
    bytemuck::cast_slice_mut(alm.values_mut())
}

fn unpack(alm: &Alm, numbers: &mut [f64]) {
    let parts: &[f64] = bytemuck::cast_slice(alm.values());
    numbers.iter_mut().zip(unknowns(alm.lmax())).for_each(|(to, place)| *to = parts[place]);
}
