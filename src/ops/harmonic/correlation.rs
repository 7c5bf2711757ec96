//! Correlation functions: ξ(θ) = Σ (2l+1) C_l d^l_ab(θ) / 4π, for fields of spins a and b.

use super::wigner::{Angles, Recursion, Spins};
use crate::geometry::angle::checked_colatitude;
use crate::limits::{MAX_LMAX, check_lmax};
use crate::{Error, ErrorKind, Grid, Result, memory, notes};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// ξ at the angles `theta`, in radians. C_l below the larger spin is not used.
pub fn cl_to_correlation(cl: &[f64], spins: [i32; 2], theta: &[f64]) -> Result<Vec<f64>> {
    check_lmax(cl.len().saturating_sub(1))?;
    check_finite("the spectrum", cl)?;
    let recursion = Recursion::new(checked(spins)?, cl.len())?;
    let terms = cl.iter().enumerate().map(|(l, cl)| (2 * l + 1) as f64 * cl / (4.0 * PI));
    let (terms, mut xi) =
        (memory::collect(terms, "a spectrum")?, memory::zeroed(theta.len(), "the values")?);
    for (places, angles) in hemispheres(theta)? {
        places
            .iter()
            .zip(angles.series(&recursion, &terms)?.iter())
            .for_each(|(&at, &value)| xi[at] = value);
    }
    Ok(xi)
}

/// C_l = 2π ∫ ξ d^l_ab d cos θ up to `lmax`, from ξ at angles in any order.
///
/// It is exact for a ξ that ends at `lmax` if the angles are more than `lmax` Gauss nodes, or more
/// than 2 `lmax` evenly spaced ones from 0 to π. Otherwise there is a note.
pub fn correlation_to_cl(
    xi: &[f64],
    spins: [i32; 2],
    theta: &[f64],
    lmax: usize,
) -> Result<Vec<f64>> {
    check_lmax(lmax)?;
    check_finite("xi", xi)?;
    if xi.len() != theta.len() {
        return Err(Error::argument(format!(
            "xi has {} values, but theta {}",
            xi.len(),
            theta.len()
        )));
    }
    let recursion = Recursion::new(checked(spins)?, lmax + 1)?;
    let counts = memory::collect(theta.iter().map(|_| 1), "the angles")?;
    let nodes = Grid::from_colatitudes(theta, &counts, None, None)?;
    if !nodes.integrates(lmax) {
        notes::record(format_args!(
            "the integral over theta is approximate, and ends where theta does: it is exact for {} \
             Gauss nodes, or {} evenly spaced angles from 0 to pi",
            lmax + 1,
            2 * lmax + 1
        ));
    }
    let (rings, spectrum) = (nodes.rings(), || memory::zeroed(lmax + 1, "a spectrum"));
    let (mut cl, mut unused) = (spectrum()?, spectrum()?);
    for (places, angles) in
        hemispheres(&memory::collect(rings.iter().map(|ring| ring.theta()), "the angles")?)?
    {
        let mut terms = angles.zeros()?;
        terms
            .iter_mut()
            .zip(places)
            .for_each(|(term, j)| *term = TAU * rings[j].weight * xi[rings[j].offset]);
        angles.project(&recursion, &terms, None, [&mut cl, &mut unused])?;
    }
    Ok(cl)
}

fn checked([a, b]: [i32; 2]) -> Result<Spins> {
    match [("spin1", a), ("spin2", b)]
        .into_iter()
        .find(|(_, spin)| spin.unsigned_abs() as usize > MAX_LMAX)
    {
        Some((name, spin)) => {
            Err(Error::argument(format!("{name} is {spin}, but must be within ±{MAX_LMAX}")))
        }
        None => Ok(Spins(a, b)),
    }
}

fn check_finite(name: &str, values: &[f64]) -> Result<()> {
    let Some(at) = values.iter().position(|value| !value.is_finite()) else { return Ok(()) };
    Err(Error::new(
        ErrorKind::BadValue,
        format!("{name} is {} at place {at}, counted from 0", values[at]),
    ))
}

/// The places of the angles in the north and in the south, and those angles.
fn hemispheres(theta: &[f64]) -> Result<[(Vec<usize>, Angles); 2]> {
    for (&angle, number) in theta.iter().zip(1..) {
        checked_colatitude(angle, 0.0)
            .map_err(|error| error.about(format_args!("angle {number} of {}", theta.len())))?;
    }
    let half = |pole: f64| {
        let mut places = memory::with_capacity(theta.len(), "the angles")?;
        places.extend((0..theta.len()).filter(|&at| (theta[at] <= FRAC_PI_2) == (pole > 0.0)));
        let from_pole = |&at: &usize| {
            if pole > 0.0 { (theta[at] / 2.0).sin() } else { (theta[at] / 2.0).cos() }
        };
        let angles = Angles::new(pole, places.iter().map(|at| 2.0 * from_pole(at).powi(2)))?;
        Result::Ok((places, angles))
    };
    Ok([half(1.0)?, half(-1.0)?])
}
