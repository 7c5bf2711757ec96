//! Whether a mask keeps enough sky to tell bins apart.

use super::Bins;
use super::coupling::{M00, binned_rows};
use super::equations::sum_columns;
use super::linear::Factors;
use crate::threads::Threads;
use crate::{Error, ErrorKind, Result, memory};
use std::f64::consts::PI;

/// Bins count as resolved while their errors grow by less than this through the inversion.
const MOST_AMPLIFICATION: f64 = 100.0;

/// Bins Δl wide need pairs of kept pixels at all angles up to about π / Δl. That holds for every
/// spin alike, so m00 decides. `overlap` is the mean of the masks' product.
pub(super) fn check_resolved(
    mask_cl: &[f64],
    overlap: f64,
    bins: &Bins,
    threads: &Threads,
) -> Result<()> {
    // The mask's spectrum ends too early to show that a few pixels hold only a few modes.
    let modes = mask_cl[0] / (4.0 * PI * overlap) * (bins.lmax() + 1).pow(2) as f64;
    let is_resolved = |bins: &Bins| -> Result<bool> {
        if modes.abs() < bins.count() as f64 {
            return Ok(false);
        }
        let (count, rows) = (bins.count(), binned_rows(M00, mask_cl, bins, threads)?);
        let mut matrix: Vec<f64> = memory::zeroed(count * count, "the binned coupling")?;
        for (row, sums) in rows.chunks(bins.lmax() + 1).zip(matrix.chunks_mut(count)) {
            sum_columns(bins, row, |_| 1.0, sums);
        }
        let diagonal = memory::collect(matrix.iter().step_by(count + 1).copied(), "a matrix")?;
        let factors = Factors::new(count, matrix, threads)?;
        Ok(factors.amplification(diagonal.into_iter())? <= MOST_AMPLIFICATION)
    };
    if is_resolved(&Bins::from_edges(bins.edges())?)? {
        return Ok(());
    }
    let narrowest = bins.ranges().map(|range| range.len()).min().unwrap_or(1);
    let mut advice = "keep more of the sky, or raise lmax and widen the bins".to_string();
    let widths = std::iter::successors(Some(narrowest), |width| Some(width + width.div_ceil(4)));
    for width in widths.skip(1).take_while(|width| 2 * width < bins.lmax()) {
        if is_resolved(&Bins::of_width(width, bins.lmax())?)? {
            advice = format!("make the bins at least {width} wide, or keep more of the sky");
            break;
        }
    }
    let message =
        format!("the mask keeps too little sky to resolve bins of width {narrowest}: {advice}");
    Err(Error::new(ErrorKind::Undetermined, message))
}
