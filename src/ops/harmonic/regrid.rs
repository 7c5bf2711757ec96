//! Maps from one grid to another, through their coefficients.

use super::loss::{NEGLIGIBLE_SHARE, Percent, share_left_out};
use crate::{Analysis, Error, Fields, Grid, Map, Order, Plan, PlanOptions};
use crate::{Real, Report, Result, notes};

/// The lmax that a grid is usually made for: (nx - 1) / 2 for GLESP, and 2 nside for HEALPix.
pub fn usual_lmax(grid: &Grid) -> usize {
    let usual = grid.healpix_layout().map_or((grid.nx() - 1) / 2, |(nside, _)| 2 * nside);
    usual.min(grid.band_limit())
}

/// The largest lmax that `source` determines well and `target` can hold.
pub fn shared_lmax(source: &Grid, target: &Grid) -> usize {
    well_determined_lmax(source).min(target.band_limit())
}

/// The largest lmax at which an analysis on this grid is well conditioned.
pub fn well_determined_lmax(grid: &Grid) -> usize {
    let is_rectangle = grid.integrates(0) && grid.npix() == grid.nx() * grid.np();
    if is_rectangle { grid.band_limit() } else { usual_lmax(grid) }
}

/// The multipoles up to `lmax` of some maps, on another grid. The maps are freed before the new
/// ones are made. Q and U go through E and B, so they stay right near the poles. A
/// [note](crate::notes) tells the share of the variance that is lost, unless that is negligible.
pub fn regrid<R: Real, S: Real>(
    maps: Fields<Map<R>>,
    target: &Grid,
    lmax: usize,
    analysis: Analysis,
    options: PlanOptions,
) -> Result<(Fields<Map<S>>, Report)> {
    let source = maps.iter().next().ok_or_else(|| Error::argument("there is no map"))?.grid();
    let options = PlanOptions { order: Order::Glesp, ..options };
    let plan = Plan::with_options(source, lmax, options.clone())?;
    let (alm, report) = plan.to_coefficients_with(&maps, analysis)?;
    let lost = share_left_out(&plan, &maps, &alm, analysis)?;
    if lost > NEGLIGIBLE_SHARE {
        notes::record(format_args!(
            "the multipoles up to {lmax} leave out {} of the map's variance, which is lost; \
             averaging keeps the flux of sources and the edges of masks",
            Percent(lost)
        ));
    }
    drop((plan, maps));
    Ok((Plan::with_options(target, lmax, options)?.to_maps(&alm)?, report))
}
