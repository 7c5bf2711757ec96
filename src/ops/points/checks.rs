//! Checks of the arguments, with messages that name the array and the place.

use crate::sky::is_missing;
use crate::threads::Threads;
use crate::{Error, ErrorKind, Fields, Real, Result, notes};
use std::f64::consts::PI;

/// The smallest tolerance that can be asked for.
pub const LEAST_TOLERANCE: f64 = 1e-13;

pub(super) const COEFFICIENT_NAMES: [&str; 3] = ["alm_t", "alm_e", "alm_b"];
pub(super) const VALUE_NAMES: [&str; 3] = ["t", "q", "u"];

/// The relative rms error of the sums over l grows by about this much with each multipole.
const ROUNDING_PER_MULTIPOLE: f64 = 4e-17;

const VALUES_IN_TASK: usize = 1 << 16;

/// Refuses a tolerance that is not from [`LEAST_TOLERANCE`] to below 1.
pub fn check_tolerance(tolerance: f64) -> Result<()> {
    if (LEAST_TOLERANCE..1.0).contains(&tolerance) {
        return Ok(());
    }
    Err(Error::argument(format!(
        "tolerance is {tolerance:e}, but must be from {LEAST_TOLERANCE:e} to below 1"
    )))
}

/// The tolerance to work to: results of the type `R` gain nothing from one far below its rounding.
pub(super) fn working_tolerance<R: Real>(tolerance: f64, lmax: usize) -> Result<f64> {
    check_tolerance(tolerance)?;
    if size_of::<R>() == size_of::<f32>() {
        return Ok(tolerance.max(2e-8));
    }
    let rounding = ROUNDING_PER_MULTIPOLE * lmax as f64;
    if tolerance < rounding {
        notes::record(format_args!(
            "the tolerance is {tolerance:e}, but at lmax {lmax} rounding may leave {rounding:.1e}"
        ));
    }
    Ok(tolerance)
}

/// Coefficients and values hold the same fields, with the lengths that are needed.
pub(super) fn check_lengths<A, B>(
    (alm, coefficients): (&Fields<impl AsRef<[A]>>, usize),
    (values, count): (&Fields<impl AsRef<[B]>>, usize),
) -> Result<()> {
    if alm.shape() != values.shape() {
        return Err(Error::argument("the coefficients and the values hold different fields"));
    }
    for (name, array) in alm.as_ref().named(COEFFICIENT_NAMES) {
        check_length(name, array.as_ref(), coefficients)?;
    }
    let mut values = values.as_ref().named(VALUE_NAMES);
    values.try_for_each(|(name, array)| check_length(name, array.as_ref(), count))
}

pub(super) fn check_length<T>(name: &str, values: &[T], needed: usize) -> Result<()> {
    match values.len() {
        given if given == needed => Ok(()),
        given => Err(Error::argument(format!("{name} has {given} values, but needs {needed}"))),
    }
}

pub(super) fn check_directions<R: Real>([theta, phi]: [&[R]; 2], threads: &Threads) -> Result<()> {
    check_length("phi", phi, theta.len())?;
    // The float32 that is nearest to π lies above it, also once it is widened.
    let south = f64::from(PI as f32);
    let is_outside = |theta: f64| !((0.0..=PI).contains(&theta) | (theta == south));
    refuse_first(theta, is_outside, threads, |at| {
        Error::argument(format!("theta at index {at} is {:?}, but must be from 0 to pi", theta[at]))
    })?;
    let is_not_finite = |phi: f64| !phi.is_finite();
    refuse_first(phi, is_not_finite, threads, |at| {
        Error::argument(format!("phi at index {at} is {:?}, but must be finite", phi[at]))
    })
}

/// Refuses NaN, infinities and the mark of an unseen pixel. An item consists of numbers of type `R`.
pub(super) fn check_numbers<R: Real, T: bytemuck::Pod>(
    name: &str,
    items: &[T],
    threads: &Threads,
) -> Result<()> {
    let numbers: &[R] = bytemuck::cast_slice(items);
    refuse_first(numbers, is_missing, threads, |at| {
        let index = at * size_of::<R>() / size_of::<T>();
        Error::new(ErrorKind::BadValue, format!("{name} at index {index} holds {:?}", numbers[at]))
    })
}

fn refuse_first<R: Real>(
    values: &[R],
    is_bad: impl Fn(f64) -> bool + Sync,
    threads: &Threads,
    refusal: impl Fn(usize) -> Error + Sync,
) -> Result<()> {
    threads.for_each(values.chunks(VALUES_IN_TASK).enumerate(), |(task, values)| {
        // A loop with no early exit runs in vectors.
        if !values.iter().fold(false, |found, &value| found | is_bad(value.into())) {
            return Ok(());
        }
        let good = values.iter().take_while(|&&value| !is_bad(value.into())).count();
        Err(refusal(task * VALUES_IN_TASK + good))
    })
}
