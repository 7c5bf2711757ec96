//! The sky seen through a lensing potential.

use super::checks::{check_length, check_lengths, check_numbers, working_tolerance};
use super::deflection::deflect;
use super::directions::Directions;
use super::evaluate::{checked_coefficients, evaluate_checked};
use crate::limits::check_lmax;
use crate::ops::harmonic::coefficients::Layout;
use crate::sky::coefficient_count;
use crate::{
    Alm, Complex, Complex64, Error, Fields, Grid, GridKind, Map, Order, Plan, PlanOptions,
};
use crate::{Real, Result, memory, notes};

/// Lensing spreads power to higher multipoles. In the standard model, what goes further than this
/// would alias into BB by about a thousandth.
const SPREAD: usize = 1536;

/// Lensed maps on the plan's grid, to a relative rms error of `tolerance`.
///
/// Each pixel takes the value at the end of the geodesic along the gradient of `potential`, with Q
/// and U carried back by parallel transport. All coefficients have the plan's lmax and order. Bad
/// input leaves `maps` untouched.
pub fn lens<R: Real>(
    plan: &Plan,
    alm: Fields<&[Complex<R>]>,
    potential: &[Complex<R>],
    tolerance: f64,
    maps: Fields<&mut [R]>,
) -> Result<()> {
    lens_mixed(plan, alm, potential, tolerance, maps)
}

/// Like [`lens`], into new maps of either precision.
pub fn lensed_maps<R: Real>(
    plan: &Plan,
    alm: &Fields<Alm>,
    potential: &Alm,
    tolerance: f64,
) -> Result<Fields<Map<R>>> {
    if plan.order() != Order::Glesp {
        return Err(Error::argument("an Alm needs a plan in GLESP order"));
    }
    let mut maps = alm.shape().try_map(|()| Map::zeros(plan.grid()))?;
    let (alm, pixels) = (alm.as_ref().map(Alm::values), maps.as_mut().map(Map::values_mut));
    lens_mixed(plan, alm, potential.values(), tolerance, pixels)?;
    Ok(maps)
}

/// The coefficients of a lensed sky up to `lmax`. `alm` and `potential` share an lmax of their own,
/// which should lie well above it, since lensing brings power down from there.
pub fn lensed_coefficients(
    alm: &Fields<Alm>,
    potential: &Alm,
    lmax: usize,
    tolerance: f64,
    options: PlanOptions,
) -> Result<Fields<Alm>> {
    check_lmax(lmax)?;
    // The grid integrates the product of a wanted multipole and any that the lensed sky has.
    let unlensed = Layout::of_fields(alm)?.lmax();
    let degree = lmax + unlensed + SPREAD.min(2 * unlensed + 16);
    let degree = degree.max(2 * lmax);
    let lengths = [1, 3, 5, 9, 15].map(|odd| odd * (degree + 1).div_ceil(odd).next_power_of_two());
    let np = lengths.into_iter().min().unwrap_or(degree + 1);
    let grid = Grid::gauss(GridKind::N, degree / 2 + 1, np, 0)?;
    let plan = |lmax| {
        Plan::with_options(&grid, lmax, PlanOptions { order: Order::Glesp, ..options.clone() })
    };
    let maps = lensed_maps::<f64>(&plan(unlensed)?, alm, potential, tolerance)?;
    plan(lmax)?.to_coefficients(&maps)
}

fn lens_mixed<C: Real, R: Real>(
    plan: &Plan,
    alm: Fields<&[Complex<C>]>,
    potential: &[Complex<C>],
    tolerance: f64,
    maps: Fields<&mut [R]>,
) -> Result<()> {
    let (tolerance, threads) = (working_tolerance::<R>(tolerance, plan.lmax())?, plan.threads());
    let (count, npix) = (coefficient_count(plan.lmax()), plan.grid().npix());
    check_lengths((&alm, count), (&maps, npix))?;
    check_length("alm_phi", potential, count)?;
    let alm = checked_coefficients(Layout::new(plan.lmax(), plan.order())?, alm, threads)?;
    check_numbers::<C, _>("alm_phi", potential, threads)?;

    let [mut theta, mut phi] = gradient(plan, potential)?;
    note_if_implausible(&theta, &phi);
    let mut turns = memory::zeroed(maps.pol.as_ref().map_or(0, |_| npix), "the deflection")?;
    deflect(plan.grid(), [&mut theta, &mut phi], &mut turns, threads)?;
    let turns = maps.pol.as_ref().map(|_| &turns[..]);
    let directions = Directions { turns, ..Directions::new([&theta[..], &phi]) };
    evaluate_checked((&alm, plan.signs()), &directions, tolerance, maps, threads)
}

/// In double precision, since an error of a direction counts lmax times in the value.
fn gradient<C: Real>(plan: &Plan, potential: &[Complex<C>]) -> Result<[Vec<f64>; 2]> {
    let map = || memory::zeroed(plan.grid().npix(), "the deflection");
    let mut maps = [map()?, map()?];
    let widened;
    let potential: &[Complex64] = if size_of::<C>() == size_of::<f64>() {
        bytemuck::cast_slice(potential)
    } else {
        let values = potential.iter().map(|value| Complex64::new(value.re.into(), value.im.into()));
        widened = memory::collect(values, "the potential")?;
        &widened
    };
    plan.gradient(potential, maps.each_mut().map(Vec::as_mut_slice))?;
    Ok(maps)
}

/// A convergence is l(l+1) / 2 times the potential, and so deflects by many degrees in its place.
fn note_if_implausible(south: &[f64], east: &[f64]) {
    const SAMPLES: usize = 10_000;
    const MOST_ARCMINUTES: f64 = 30.0;
    let sample = south.iter().zip(east).step_by(south.len() / SAMPLES + 1);
    let mean = sample.clone().map(|(a, b)| a * a + b * b).sum::<f64>() / sample.len() as f64;
    let arcminutes = 60.0 * mean.sqrt().to_degrees();
    if arcminutes > MOST_ARCMINUTES {
        notes::record(format_args!(
            "the potential deflects by {:.2e} degrees rms, where 0.04 is usual: check its scaling. \
             A convergence gives the potential as 2 kappa_lm / (l (l + 1))",
            arcminutes / 60.0
        ));
    }
}
