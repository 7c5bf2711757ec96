//! Whether a grid determines the coefficients.

use super::Normal;
use super::packed::PARTS;
use super::solvers::TOLERANCE;
use crate::transform::Plan;
use crate::{Complex64, Error, ErrorKind, Fields, Result};

/// How closely random coefficients must come back. One lost among 10⁹ would show as 3e-5.
const PROBE_TOLERANCE: f64 = 1e-9;

/// How well a grid determines T, or polarization.
#[derive(Clone, Copy, Debug)]
pub(in crate::transform) struct Conditioning {
    /// About the least eigenvalue of R. Errors of the equations grow by its inverse.
    pub weakest: f64,
    /// The steps that a random sky took.
    pub steps: usize,
}

impl Conditioning {
    const AMPLE: Self = Self { weakest: 1.0, steps: 0 };
}

impl Normal<'_> {
    /// The worst of the fields that are known to be determined.
    pub(super) fn conditioning(&self, fields: Fields<()>) -> Conditioning {
        let known = fields.named(PARTS).filter_map(|(part, ())| self.plan.determined[part].get());
        known.fold(Conditioning::AMPLE, |a, b| Conditioning {
            weakest: a.weakest.min(b.weakest),
            steps: a.steps.max(b.steps),
        })
    }

    /// `None` unless random coefficients come back. A solver alone cannot tell: if some combination
    /// vanishes at every pixel, the equations are still met.
    fn try_random_sky(&self, fields: Fields<()>) -> Result<Option<[Conditioning; 2]>> {
        let (mut sky, lmax) = (self.zeros(fields)?, self.plan.lmax);
        let mut state = 1u64;
        let mut random = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 11) as f64 / (1u64 << 53) as f64 - 0.5
        };
        for (lowest, values) in sky.as_mut().named([0, self.plan.spin, self.plan.spin]) {
            let degrees = self.orders.all().flat_map(|m| (m..=lmax).map(move |l| (l, m)));
            for (value, (_, m)) in values.iter_mut().zip(degrees).filter(|(_, (l, _))| *l >= lowest)
            {
                *value = Complex64::new(random(), if m == 0 { 0.0 } else { random() });
            }
        }
        let mut back = self.zeros(fields)?;
        self.apply(&sky, &mut back)?;
        let steps = self.conjugate_gradients(&mut back, TOLERANCE)?.steps;
        self.update(&mut back, [1.0; 2], &sky, [-1.0; 2])?;
        let (errors, sizes) = (self.norms(&back)?, self.norms(&sky)?);
        if !(0..2).all(|part| errors[part] <= PROBE_TOLERANCE * sizes[part]) {
            return Ok(None);
        }
        // What is left lies mostly along the weakest directions, so its Rayleigh quotient finds them.
        self.apply(&back, &mut sky)?;
        let products = self.products(&back, &sky)?;
        let weakest = |part: usize| (products[part] / errors[part].powi(2)).abs().min(1.0);
        Ok(Some([0, 1].map(|part| Conditioning { weakest: weakest(part), steps })))
    }
}

impl Plan {
    /// Whether R is so close to 1 that it needs no trial.
    fn is_ample(&self) -> bool {
        let (grid, lmax) = (&self.grid, self.lmax);
        if let Some((nside, _)) = grid.healpix_layout() {
            return lmax <= 2 * nside && self.spin <= 2;
        }
        // Such a ring confuses only orders that are past their turning point m = l sin θ + s.
        let reach = |sin_theta: f64| (lmax as f64 * sin_theta + self.spin as f64).min(lmax as f64);
        let needed = |sin_theta: f64| 2.0 * reach(sin_theta) + 1.0;
        grid.is_gauss()
            && grid.rings().iter().all(|ring| ring.count as f64 >= needed(ring.sin_theta))
    }

    /// An error that names the size needed, unless the grid determines these fields.
    pub(in crate::transform) fn check_determined(&self, fields: Fields<()>) -> Result<()> {
        let (grid, lmax) = (&self.grid, self.lmax);
        let mut determined = lmax <= grid.band_limit() && grid.npix() >= (lmax + 1).pow(2);
        let known = |part: usize| self.determined[part].get().is_some();
        let untried =
            Fields { t: fields.t.filter(|()| !known(0)), pol: fields.pol.filter(|_| !known(1)) };
        if determined && untried.iter().next().is_some() {
            let normal = if self.is_ample() { None } else { Normal::new(self, None)? };
            let ample = Ok(Some([Conditioning::AMPLE; 2]));
            match normal.map_or(ample, |normal| normal.try_random_sky(untried))? {
                Some(found) => untried.named(PARTS).for_each(|(part, ())| {
                    self.determined[part].get_or_init(|| Box::new(found[part]));
                }),
                None => determined = false,
            }
        }
        if determined {
            return Ok(());
        }
        let needed = match grid.healpix_layout() {
            Some((nside, _)) => format!(
                "that needs nside >= {}, and this nside is sure of lmax <= {}",
                lmax.div_ceil(2).next_power_of_two(),
                2 * nside
            ),
            None => format!(
                "grid N needs nx >= {} and np >= {}; grids A and S need up to nx = {} and np = {}",
                lmax + 1,
                2 * lmax + 1,
                2 * lmax + 1,
                4 * lmax + 2
            ),
        };
        let message =
            format!("{grid} cannot determine the coefficients up to lmax {lmax}: {needed}");
        Err(Error::new(ErrorKind::Undetermined, message))
    }
}
