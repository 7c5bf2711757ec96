//! Arithmetic on maps, pixel by pixel. A missing pixel stays missing, with the mark that it had.

use crate::limits::check_finite;
use crate::sky::is_missing;
use crate::{Error, Real, Result};

/// Multiplies a map by `factor`.
pub fn scale<R: Real>(values: &mut [R], factor: f64) -> Result<()> {
    check_finite("the factor", factor)?;
    check_fits::<R>(values.iter().map(|&value| [value.into(), 0.0]), [factor, 0.0])?;
    for value in values.iter_mut().filter(|value| !is_missing((**value).into())) {
        *value = R::from_f64(factor * (*value).into());
    }
    Ok(())
}

/// Makes `a` into `x a + y b`.
pub fn combine<R: Real>(x: f64, a: &mut [R], y: f64, b: &[R]) -> Result<()> {
    check_finite("the factor x", x).and(check_finite("the factor y", y))?;
    check_fits::<R>(a.iter().zip(b).map(|(&a, &b)| [a.into(), b.into()]), [x, y])?;
    merge(a, b, |a, b| x * a + y * b)
}

/// Makes `q` into the polarization angle atan2(U, Q) / 2, in radians from -π/2 to π/2.
pub fn polarization_angle<R: Real>(q: &mut [R], u: &[R]) -> Result<()> {
    // Adding zero clears a negative zero, which would give an unpolarized pixel an angle of 90°.
    merge(q, u, |q, u| (u + 0.0).atan2(q + 0.0) / 2.0)
}

/// Makes `q` into the polarized intensity sqrt(Q² + U²).
pub fn polarized_intensity<R: Real>(q: &mut [R], u: &[R]) -> Result<()> {
    merge(q, u, f64::hypot)
}

fn merge<R: Real>(a: &mut [R], b: &[R], operation: impl Fn(f64, f64) -> f64) -> Result<()> {
    if a.len() != b.len() {
        return Err(Error::argument(format!("the maps have {} and {} pixels", a.len(), b.len())));
    }
    for (a, &b) in a.iter_mut().zip(b) {
        *a = match ((*a).into(), b.into()) {
            (first, _) if is_missing(first) => *a,
            (_, second) if is_missing(second) => b,
            (first, second) => R::from_f64(operation(first, second)),
        };
    }
    Ok(())
}

/// Refuses, before anything changes, a sum that would become infinite and so count as missing.
fn check_fits<R: Real>(mut pairs: impl Iterator<Item = [f64; 2]>, [x, y]: [f64; 2]) -> Result<()> {
    let overflows = |[a, b]: [f64; 2]| {
        !R::from_f64(x * a + y * b).into().is_finite() && !is_missing(a) && !is_missing(b)
    };
    if pairs.any(overflows) {
        return Err(Error::argument(format!("the result overflows float{}", 8 * size_of::<R>())));
    }
    Ok(())
}
