//! How much of a map its multipoles up to some lmax leave out.

use crate::{Alm, Analysis, Fields, GridKind, Map, Method, Plan, Real, Result};
use std::f64::consts::PI;
use std::fmt;

/// A loss of less than this share of the variance is not worth a note.
pub const NEGLIGIBLE_SHARE: f64 = 1e-4;

/// The share of a map's power that rounding to float32 may account for.
const ROUNDING: f64 = 1e-12;

/// Shows a share as a percentage with two digits or more.
#[derive(Clone, Copy, Debug)]
pub struct Percent(pub f64);

impl fmt::Display for Percent {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = 100.0 * self.0;
        let decimals = (1.0 - percent.log10().floor()).clamp(0.0, 6.0) as usize;
        write!(formatter, "{percent:.decimals$}%")
    }
}

/// The share of the variance of `maps` that `alm`, their analysis by `plan`, does not give back:
/// that of T or that of Q and U together, whichever is larger.
pub fn share_left_out<R: Real>(
    plan: &Plan,
    maps: &Fields<Map<R>>,
    alm: &Fields<Alm>,
    analysis: Analysis,
) -> Result<f64> {
    let is_projection = plan.grid().kind() == Some(GridKind::N) && analysis.method == Method::Exact;
    let fitted =
        if is_projection { Fields { t: None, pol: None } } else { plan.to_maps::<R>(alm)? };
    let parts = apart(maps).into_iter().zip(apart(alm)).zip(apart(&fitted));
    let mut largest = 0.0;
    for ((maps, alm), fitted) in parts {
        // Squares of the values themselves might overflow or vanish.
        let sizes = alm.into_iter().flat_map(Alm::values).map(|a| a.re.abs().max(a.im.abs()));
        let scale = sizes.fold(0.0, f64::max).recip();
        if !scale.is_normal() {
            continue;
        }
        let power: f64 =
            maps.into_iter().map(|map| integral(map, |_, value| (scale * value).powi(2))).sum();
        let lost = if is_projection {
            let size = maps.pol.map_or(1.0, |_| plan.signs().coefficients.factor());
            power - alm.into_iter().map(|alm| power_of_coefficients(alm, size * scale)).sum::<f64>()
        } else {
            maps.into_iter()
                .zip(fitted)
                .map(|(map, fitted)| power_of_residual(map, fitted, scale))
                .sum()
        };
        let of_mean =
            maps.t.map_or(0.0, |map| integral(map, |_, value| scale * value).powi(2) / (4.0 * PI));
        if lost > ROUNDING * power {
            largest = f64::max(largest, lost / (power - of_mean).max(lost));
        }
    }
    Ok(largest)
}

/// Parseval's sum, which equals the quadrature of the squared map where that is exact.
fn power_of_coefficients(alm: &Alm, scale: f64) -> f64 {
    let of_multipole = |l| {
        let twice: f64 = alm.multipole(l).iter().map(|a| 2.0 * (a * scale).norm_sqr()).sum();
        twice - (alm[(l, 0)] * scale).norm_sqr()
    };
    (0..=alm.lmax()).map(of_multipole).sum()
}

fn power_of_residual<R: Real>(map: &Map<R>, fitted: &Map<R>, scale: f64) -> f64 {
    integral(map, |pixel, value| (scale * (value - fitted.values()[pixel].into())).powi(2))
}

/// Temperature and polarization.
fn apart<S>(fields: &Fields<S>) -> [Fields<&S>; 2] {
    [Fields { pol: None, ..fields.as_ref() }, Fields { t: None, ..fields.as_ref() }]
}

/// The quadrature over the sphere of `integrand(pixel, value)`.
fn integral<R: Real>(map: &Map<R>, integrand: impl Fn(usize, f64) -> f64) -> f64 {
    let (grid, values) = (map.grid(), map.values());
    let rings = grid.rings().iter().enumerate().filter(|(_, ring)| ring.count > 0);
    let of_ring = rings.map(|(j, ring)| {
        let pixels = (0..ring.count).map(|k| grid.index(j, k));
        let sum: f64 = pixels.map(|pixel| integrand(pixel, values[pixel].into())).sum();
        2.0 * PI * ring.weight * sum / ring.count as f64
    });
    of_ring.sum()
}
