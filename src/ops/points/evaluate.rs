//! T, Q and U at a list of directions, and the transpose of that.

use super::checks::{COEFFICIENT_NAMES, VALUE_NAMES};
use super::checks::{check_directions, check_lengths, check_numbers, working_tolerance};
use super::directions::Directions;
use super::orders::Coefficients;
use super::{direct, torus};
use crate::ops::harmonic::coefficients::Layout;
use crate::sky::coefficient_count;
use crate::sky::conventions::Signs;
use crate::threads::Threads;
use crate::transform::arrays::{Input, Output};
use crate::{Complex, Fields, Real, Result, overflow};

/// T, Q and U at the directions `[theta, phi]`, to a relative rms error of `tolerance`.
///
/// θ is from 0 to π, and φ is any finite angle. At a pole, Q and U refer to the axes of the meridian
/// φ. The tolerance is from [`LEAST_TOLERANCE`](super::LEAST_TOLERANCE) to below 1, and rounding
/// adds about 4e-17 lmax to the error. Bad input leaves `values` untouched.
pub fn evaluate<R: Real>(
    layout: Layout,
    alm: Fields<&[Complex<R>]>,
    directions: [&[R]; 2],
    tolerance: f64,
    values: Fields<&mut [R]>,
    threads: &Threads,
) -> Result<()> {
    let tolerance = working_tolerance::<R>(tolerance, layout.lmax())?;
    check_lengths((&alm, coefficient_count(layout.lmax())), (&values, directions[0].len()))?;
    check_directions(directions, threads)?;
    let alm = checked_coefficients(layout, alm, threads)?;
    let signs = layout.convention().into();
    evaluate_checked((&alm, signs), &Directions::new(directions), tolerance, values, threads)
}

/// The transpose of [`evaluate`]: a_lm = Σ t conj(Y_lm) over the directions, and the same with
/// the harmonics of spin 2 for E and B. It overwrites `alm`, unless the input is bad.
pub fn evaluate_adjoint<R: Real>(
    layout: Layout,
    values: Fields<&[R]>,
    directions: [&[R]; 2],
    tolerance: f64,
    mut alm: Fields<&mut [Complex<R>]>,
    threads: &Threads,
) -> Result<()> {
    let (tolerance, count) =
        (working_tolerance::<R>(tolerance, layout.lmax())?, directions[0].len());
    check_lengths((&alm, coefficient_count(layout.lmax())), (&values, count))?;
    check_directions(directions, threads)?;
    for (name, values) in values.named(VALUE_NAMES) {
        check_numbers::<R, _>(name, values, threads)?;
    }
    let values: Vec<_> = values.into_iter().map(Input::new::<R>).collect();
    if count == 0 || values.is_empty() {
        alm.iter_mut().for_each(|alm| bytemuck::fill_zeroes(alm));
        return Ok(());
    }
    let (directions, arrays) =
        (Directions::new(directions), alm.as_mut().map(|alm| Output::new::<R>(alm)));
    let sums = &mut Coefficients { layout, arrays };
    if count <= direct::most_directions(layout.lmax()) {
        direct::adjoint(&values, &directions, sums, threads)?;
    } else {
        torus::adjoint(&values, &directions, tolerance, sums, threads)?;
    }
    // A convention is a factor, and so its own transpose.
    layout.convention().import(alm.as_mut().map(|alm| &mut **alm));
    overflow::check_fields::<R, _>(COEFFICIENT_NAMES, &alm)
}

pub(super) fn checked_coefficients<'a, R: Real>(
    layout: Layout,
    alm: Fields<&'a [Complex<R>]>,
    threads: &Threads,
) -> Result<Coefficients<Input<'a>>> {
    for (name, alm) in alm.named(COEFFICIENT_NAMES) {
        check_numbers::<R, _>(name, alm, threads)?;
    }
    Ok(Coefficients { layout, arrays: alm.map(Input::new::<R>) })
}

pub(super) fn evaluate_checked<R: Real>(
    (alm, signs): (&Coefficients<Input>, Signs),
    directions: &Directions,
    tolerance: f64,
    mut values: Fields<&mut [R]>,
    threads: &Threads,
) -> Result<()> {
    let sums = &mut values.iter_mut().map(|values| Output::new::<R>(values)).collect::<Vec<_>>();
    match directions.count() {
        count if count == 0 || sums.is_empty() => {}
        count if count <= direct::most_directions(alm.layout.lmax()) => {
            direct::evaluate(alm, directions, sums, threads)?;
        }
        _ => torus::evaluate(alm, directions, tolerance, sums, threads)?,
    }
    signs.correct_maps(values.as_mut().map(|values| &mut **values));
    overflow::check_fields::<R, _>(VALUE_NAMES, &values)
}
