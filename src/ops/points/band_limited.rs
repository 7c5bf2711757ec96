//! Maps taken as sums of multipoles, which have a value in every direction.

use super::checks::working_tolerance;
use super::directions::Directions;
use super::evaluate::{checked_coefficients, evaluate_checked};
use crate::ops::harmonic::coefficients::Layout;
use crate::ops::harmonic::loss::{NEGLIGIBLE_SHARE, Percent, share_left_out};
use crate::ops::harmonic::regrid::well_determined_lmax;
use crate::sky::conventions::Signs;
use crate::threads::Threads;
use crate::{Alm, Analysis, Error, Fields, Map, Order, Plan, PlanOptions, Real, Result};
use crate::{memory, notes};

/// About the rounding of a transform at a large lmax.
const TOLERANCE: f64 = 1e-12;
const DIRECTIONS_IN_TASK: usize = 1 << 14;

/// The coefficients of maps up to `lmax`, by default as far as their grid determines them well. A
/// [note](crate::notes) tells the share of the variance that they leave out, unless it is negligible.
pub fn coefficients_of_maps<R: Real>(
    maps: &Fields<Map<R>>,
    lmax: Option<usize>,
    options: PlanOptions,
) -> Result<Fields<Alm>> {
    let grid = maps.iter().next().ok_or_else(|| Error::argument("there is no map"))?.grid();
    let lmax = lmax.unwrap_or_else(|| well_determined_lmax(grid));
    let plan = Plan::with_options(grid, lmax, PlanOptions { order: Order::Glesp, ..options })?;
    let alm = plan.to_coefficients(maps)?;
    let lost = share_left_out(&plan, maps, &alm, Analysis::default())?;
    if lost > NEGLIGIBLE_SHARE {
        notes::record(format_args!(
            "the values are those of the multipoles up to {lmax}, which leave out {} of the map's \
             variance",
            Percent(lost)
        ));
    }
    Ok(alm)
}

/// Where a value is taken from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    /// From 0 to π.
    pub theta: f64,
    pub phi: f64,
    /// What is then added to the angle of polarization.
    pub turn: f64,
}

/// Sets item i of arrays of `length` items to the value from `origin(i)`.
pub(crate) fn fill_exactly<R: Real>(
    alm: &Fields<Alm>,
    (out, length): (Fields<&mut [R]>, usize),
    threads: &Threads,
    origin: impl Fn(usize) -> Origin + Sync,
) -> Result<()> {
    let array = || memory::zeroed::<f64>(length, "the directions");
    let mut arrays = [array()?, array()?, array()?];
    let [theta, phi, turns] = arrays.each_mut().map(|array| array.chunks_mut(DIRECTIONS_IN_TASK));
    threads.for_each(theta.zip(phi).zip(turns).enumerate(), |(task, ((theta, phi), turns))| {
        for i in 0..theta.len() {
            let origin = origin(task * DIRECTIONS_IN_TASK + i);
            (theta[i], phi[i], turns[i]) = (origin.theta, origin.phi, origin.turn.tan());
        }
        Ok(())
    })?;
    let [theta, phi, turns] = arrays.each_ref().map(Vec::as_slice);
    let directions = Directions { turns: Some(turns), ..Directions::new([theta, phi]) };
    let alm =
        checked_coefficients(Layout::of_fields(alm)?, alm.as_ref().map(Alm::values), threads)?;
    let tolerance = working_tolerance::<R>(TOLERANCE, alm.layout.lmax())?;
    evaluate_checked((&alm, Signs::default()), &directions, tolerance, out, threads)
}
