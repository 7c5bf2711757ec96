//! Whether a grid determines the coefficients.

use super::Normal;
use super::space::{PARTS, Packed};
use crate::transform::Plan;
use crate::transform::plan::Conditioning;
use crate::transform::route::Exact;
use crate::{Complex64, Error, ErrorKind, Fields, HealpixOrder, Result};

/// How closely random coefficients must come back. One lost among 10⁹ would show as 3e-5.
const PROBE_TOLERANCE: f64 = 1e-9;

const AMPLE: Conditioning = Conditioning { weakest: 1.0, steps: 0 };

impl Normal<'_> {
    /// Real and imaginary parts have a variance of 1, wherever a sky has any.
    pub(super) fn random_sky(&self, fields: Fields<()>, state: &mut u64) -> Result<Packed> {
        let (mut sky, lmax, spin) = (self.zeros(fields)?, self.plan.lmax(), self.plan.request.spin);
        let mut random = || {
            *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            ((*state >> 11) as f64 / (1u64 << 53) as f64 - 0.5) * 12f64.sqrt()
        };
        for (lowest, values) in sky.as_mut().named([0, spin, spin]) {
            let degrees = self.orders.all().flat_map(|m| (m..=lmax).map(move |l| (l, m)));
            for (value, (_, m)) in values.iter_mut().zip(degrees).filter(|(_, (l, _))| *l >= lowest)
            {
                *value = Complex64::new(random(), if m == 0 { 0.0 } else { random() });
            }
        }
        Ok(sky)
    }

    /// For T and for polarization, `None` unless random coefficients come back. A solver alone cannot tell: if some combination
    /// vanishes at every pixel, the equations are still met.
    fn try_random_sky(&self, fields: Fields<()>) -> Result<[Option<Conditioning>; 2]> {
        let (space, mut sky) = (self.space(), self.random_sky(fields, &mut 1)?);
        let mut back = self.zeros(fields)?;
        self.apply(&sky, &mut back)?;
        let steps = self.conjugate_gradients(&mut back)?.steps;
        space.update(&mut back, [1.0; 2], &sky, [-1.0; 2])?;
        let (errors, sizes) = (space.norms(&back)?, space.norms(&sky)?);
        // What is left lies mostly along the weakest directions, so its Rayleigh quotient finds them.
        self.apply(&back, &mut sky)?;
        let products = space.products(&back, &sky)?;
        let weakest = |part: usize| (products[part] / errors[part].powi(2)).abs().min(1.0);
        let is_back = |part: usize| errors[part] <= PROBE_TOLERANCE * sizes[part];
        Ok([0, 1].map(|part| is_back(part).then(|| Conditioning { weakest: weakest(part), steps })))
    }
}

impl Plan {
    /// The worst of the fields that are known to be determined.
    pub(super) fn conditioning(&self, fields: Fields<()>) -> Conditioning {
        let known = fields.named(PARTS).filter_map(|(part, ())| *self.determined[part].get()?);
        known.fold(AMPLE, |a, b| Conditioning {
            weakest: a.weakest.min(b.weakest),
            steps: a.steps.max(b.steps),
        })
    }

    /// What an exact analysis has to solve after its pass, if anything. An error that names the
    /// size needed, unless the grid determines these fields.
    pub(in crate::transform) fn exact_system(
        &self,
        fields: Fields<()>,
    ) -> Result<Option<Normal<'_>>> {
        let (grid, lmax, is_triangle) =
            (self.grid(), self.lmax(), self.request.mmax == self.lmax());
        if matches!(self.route.exact, Exact::OnePass | Exact::Reweighed { .. }) {
            return Ok(None);
        }
        let limit = self.healpix_limits().map_or(grid.band_limit(), |[_, highest]| highest);
        if is_triangle && (lmax > limit || grid.npix() < (lmax + 1).pow(2)) {
            return Err(self.undetermined());
        }
        let normal = Normal::new(self, None)?;
        let known = |part: usize| !self.route.needs_trial || self.determined[part].get().is_some();
        let untried =
            Fields { t: fields.t.filter(|()| !known(0)), pol: fields.pol.filter(|_| !known(1)) };
        if let Some(normal) = normal.as_ref().filter(|_| untried.iter().next().is_some()) {
            let found = normal.try_random_sky(untried)?;
            for (part, ()) in untried.named(PARTS) {
                self.determined[part].get_or_init(|| Box::new(found[part]));
            }
        }
        let has_failed =
            |(part, ()): (usize, ())| matches!(self.determined[part].get(), Some(None));
        if fields.named(PARTS).any(has_failed) { Err(self.undetermined()) } else { Ok(normal) }
    }

    /// The lmax up to which a trial on HEALPix passes, and that beyond which it fails. From
    /// √6 nside on, polar rings are too short for their modes. The rest is a fit to trials up to
    /// nside 512, in which the factor at the last lmax to pass rose from 2.7 to 2.9.
    fn healpix_limits(&self) -> Option<[usize; 2]> {
        let (nside, _) = self.grid().healpix_layout().filter(|_| self.request.spin <= 2)?;
        let limit = |factor: f64| 6f64.sqrt() * nside as f64 + factor * (nside as f64).sqrt();
        Some(
            [2.6, 2.72 + 0.04 * (nside as f64).log2()]
                .map(|factor| (limit(factor) as usize).min(self.grid().band_limit())),
        )
    }

    fn undetermined(&self) -> Error {
        let (grid, lmax) = (self.grid(), self.lmax());
        let needed = match (grid.healpix_layout(), grid.equiangular()) {
            (Some((nside, order)), _) => {
                let finer = match order {
                    HealpixOrder::Ring => lmax.div_ceil(2),
                    HealpixOrder::Nested => lmax.div_ceil(2).next_power_of_two(),
                };
                let largest = self.healpix_limits().map_or(2 * nside, |[sure, _]| sure);
                format!(
                    "an exact analysis works up to lmax {largest}, and best up to {}. For this lmax take \
                     nside >= {finer}{}",
                    2 * nside,
                    if lmax <= grid.band_limit() { ", or pass 3 iterations for healpy's approximation" } else { "" }
                )
            }
            _ if grid.extent() != [-1.0, 1.0] => {
                "its rings are a band of the sky, so ask for a single pass, which counts the rest as 0".into()
            }
            (_, Some(rule)) => format!(
                "such rings need nx >= {} and np >= {}",
                lmax + 1 + grid.nx() - rule.steps(grid.nx()),
                2 * lmax + 1
            ),
            _ => format!(
                "grid N needs nx >= {} and np >= {}; grids A and S need up to nx = {} and np = {}",
                lmax + 1,
                2 * lmax + 1,
                2 * lmax + 1,
                4 * lmax + 2
            ),
        };
        let message =
            format!("{grid} cannot determine the coefficients up to lmax {lmax}: {needed}");
        Error::new(ErrorKind::Undetermined, message)
    }
}
