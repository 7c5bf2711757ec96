//! The lower factor L of a covariance L Lᵀ, which may be singular. Squares are stored row by row.

use crate::{Error, Result};

/// A correlation may pass 1 by this much: spectra are stored with few digits.
pub(super) const ROUNDING: f64 = 1e-5;

/// The largest share of a field's power that may be taken for rounding.
pub(super) const COARSEST: f64 = 4.0 * ROUNDING;

/// Checks and factors a matrix whose elements have a relative `precision`. One that is singular to
/// fewer digits, as from a text file, fails with that and takes a coarser one.
pub(super) fn factor(
    count: usize,
    at: impl Fn(usize, usize) -> f64 + Copy,
    precision: f64,
    lower: &mut [f64],
) -> Result<()> {
    check_elements(count, at)?;
    let mut outcome = Err(0);
    for floor in [0.0, 1e-10, 1e-7, COARSEST] {
        outcome = outcome.or_else(|_| to_precision(count, at, precision.max(floor), lower));
    }
    outcome.map_err(|row| {
        Error::argument(format!(
            "the matrix is not positive: the first {} fields cannot have these correlations together",
            row + 1
        ))
    })
}

fn check_elements(count: usize, at: impl Fn(usize, usize) -> f64) -> Result<()> {
    for (i, j) in (0..count).flat_map(|i| (0..=i).rev().map(move |j| (i, j))) {
        let ([value, mirrored], (first, second)) = ([at(i, j), at(j, i)], (j + 1, i + 1));
        let largest = at(i, i).sqrt() * at(j, j).sqrt();
        let fault = if i == j && !(value.is_finite() && value >= 0.0) {
            format!(
                "the power of field {first} of {count} is {value:e}, but must be finite and not negative"
            )
        } else if !(value.is_finite() && mirrored.is_finite())
            || (value - mirrored).abs() > ROUNDING * largest
        {
            format!(
                "the matrix is not symmetric: fields {first} and {second} of {count} have {mirrored:.6e} and {value:.6e}"
            )
        } else if value.abs() > largest * (1.0 + ROUNDING) {
            format!(
                "the matrix is not positive: fields {first} and {second} of {count} have {value:.6e}, but their powers allow {largest:.6e}"
            )
        } else {
            continue;
        };
        return Err(Error::argument(fault));
    }
    Ok(())
}

/// The error is the first row that is impossible. A field whose own power is within the rounding of
/// the elements gets a column of zeros.
pub(super) fn to_precision(
    count: usize,
    at: impl Fn(usize, usize) -> f64,
    precision: f64,
    lower: &mut [f64],
) -> std::result::Result<(), usize> {
    for (row, column) in (0..count).flat_map(|row| (0..=row).map(move |column| (row, column))) {
        let explained: f64 =
            (0..column).map(|k| lower[row * count + k] * lower[column * count + k]).sum();
        let (rest, scale) =
            (at(row, column) - explained, at(row, row).sqrt() * at(column, column).sqrt());
        let (value, is_possible) = match lower[column * count + column] {
            _ if row == column => {
                let is_own = rest > COARSEST * scale
                    || rest > precision * spread(count, &at, row, lower).powi(2);
                (if is_own { rest.sqrt() } else { 0.0 }, rest >= -COARSEST * scale)
            }
            0.0 => (0.0, rest.abs() <= precision.sqrt().max(ROUNDING) * scale),
            pivot => (rest / pivot, true),
        };
        if !is_possible {
            return Err(row);
        }
        lower[row * count + column] = value;
    }
    Ok(())
}

/// σ + Σ |w_k| σ_k, where Σ w_k f_k is the best guess of this field from the earlier ones. An error
/// ε in each element changes the power that is left by up to ε times its square.
fn spread(count: usize, at: impl Fn(usize, usize) -> f64, row: usize, lower: &[f64]) -> f64 {
    let (mut weights, mut sum) = (lower[row * count..][..row].to_vec(), at(row, row).sqrt());
    for k in (0..row).rev().filter(|k| lower[k * count + k] != 0.0) {
        let weight = weights[k] / lower[k * count + k];
        weights.iter_mut().zip(&lower[k * count..][..k]).for_each(|(rest, l)| *rest -= weight * l);
        sum += weight.abs() * at(k, k).sqrt();
    }
    sum
}
