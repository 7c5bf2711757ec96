//! Signs that the caller's `REAL` or `INTEGER` is not as wide as the subroutine takes it to be.
//!
//! Fortran 77 passes no types, so only the values can tell.

use crate::{Error, Real, Result};

/// An `INTEGER*8` array, read in halves, has 0 in every second place.
pub(super) fn check_counts(nphi: &[i32]) -> Result<()> {
    let high = usize::from(cfg!(target_endian = "little"));
    let half = |start| nphi.iter().skip(start).step_by(2).filter(|&&count| count != 0);
    if half(high).next().is_some() || half(1 - high).nth(1).is_none() {
        return Ok(());
    }
    Err(Error::argument(format!(
        "nphi reads as {:?}..., so its integers seem to have 8 bytes: with -fdefault-integer-8, \
         link -lglesp_i8 (or -lglesp_r8i8) before -lglesp",
        &nphi[..nphi.len().min(4)]
    )))
}

fn are_rings<R: Real>(x: &[R]) -> bool {
    let x = || x.iter().map(|&value| -> f64 { value.into() });
    x().all(|value| value.abs() <= 1.0) && x().is_sorted_by(|south, north| south < north)
}

/// Real `DOUBLE PRECISION` nodes never read as nodes in `REAL`: their upper halves exceed 1.
pub(super) fn check_nodes<R: Real>(x: &[R]) -> Result<()> {
    let halves: &[f32] = bytemuck::cast_slice(x);
    if halves.len() == x.len() || x.len() < 4 || !are_rings(&halves[..x.len()]) {
        return Ok(());
    }
    Err(Error::argument(
        "x holds REAL*4 values, but this subroutine takes 8 bytes: call the name without D, and \
         link -lglesp_r8 only with -fdefault-real-8",
    ))
}

/// Adds the likely cause to the refusal of a grid, if `x` cannot be its nodes.
pub(super) fn explain<R: Real>(x: &[R], refusal: Error) -> Error {
    if are_rings(x) {
        return refusal;
    }
    let cosines = || x.iter().map(|&value| -> f64 { value.into() });
    // Numbers of the wrong width may fall too, but are then nearly all 0.
    let falls = cosines().rev().is_sorted_by(|south, north| north - south > 1e-12);
    if falls && cosines().all(|value| value.abs() <= 1.0) {
        let advice =
            "These run from the north: reverse them, or make the grid with GLCOLA or HPXGRD";
        return Error::new(refusal.kind(), format!("{refusal}. {advice}"));
    }
    let advice = match size_of::<R>() {
        4 => "REAL*4: with -fdefault-real-8, link -lglesp_r8 (or -lglesp_r8i8) before -lglesp",
        _ => "REAL*8: with -fdefault-real-8, DOUBLE PRECISION is only so with -fdefault-double-8",
    };
    Error::new(refusal.kind(), format!("{refusal}. Perhaps x is not {advice}"))
}

/// An `INTEGER` of either width, as a C call takes it.
pub(super) fn narrowed<N: TryFrom<i64>>(name: &str, value: i64) -> Result<N> {
    N::try_from(value).map_err(|_| {
        Error::argument(format!(
            "{name} is {value}, which is too large. Perhaps it is not INTEGER*8: link -lglesp_i8 \
             only with -fdefault-integer-8"
        ))
    })
}
