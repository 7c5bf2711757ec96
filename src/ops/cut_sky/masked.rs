//! The coefficients of one sky or two, as seen through their masks.

use super::analyser::Analyser;
use super::coverage::Coverage;
use super::pseudo::{B, E, Leg, Pseudo, T};
use super::weighting::spectrum;
use crate::ops::harmonic::coefficients::scale;
use crate::sky::conventions::Convention;
use crate::{Alm, Fields, Real, Result};

/// T, E, B and, if B is pure, the plain B.
type Side = [Option<Alm>; 4];

pub(super) struct Masked {
    /// One, if the second map and its masks are the first.
    sides: Vec<Side>,
}

impl Masked {
    /// What the maps hold under a mask has no effect, unless pure B is to look there.
    pub fn new<R: Real>(
        coverage: &Coverage,
        analyser: &Analyser,
        convention: Convention,
        first: Fields<&[R]>,
        second: Option<Fields<&[R]>>,
    ) -> Result<Self> {
        let side = |start: Leg, maps: Fields<&[R]>| -> Result<Side> {
            let (of_t, of_p) = (coverage.mask(start + T), coverage.mask(start + E));
            let t = maps.t.map(|t| of_t.times(&coverage.grid, "T", t)).transpose()?;
            let times = |name, map| of_p.times(&coverage.grid, name, map);
            let pol = maps.pol.map(|[q, u]| Result::Ok([times("Q", q)?, times("U", u)?]));
            let weighted = Fields { t, pol: pol.transpose()? };
            let mut alm = analyser.fields(weighted.as_ref().map(Vec::as_slice))?;
            let mut plain = None;
            if let (Some(derivatives), Some(given), Some(work), Some([_, b])) =
                (&of_p.derivatives, maps.pol, weighted.pol, &mut alm.pol)
            {
                let copy = plain.insert(b.with_lmax(b.lmax())?);
                scale(copy.values_mut(), convention.factor().recip())?;
                derivatives.purify(analyser, given, work, b)?;
            }
            convention.export(alm.as_mut().map(Alm::values_mut));
            let [e, b] = alm.pol.map_or([None, None], |pol| pol.map(Some));
            Ok([alm.t, e, b, plain])
        };
        let mut sides = vec![side(0, first)?];
        if second.is_some() || !coverage.is_shared() {
            let other = side(3, second.unwrap_or(first));
            sides.push(other.map_err(|error| error.about("the second map"))?);
        }
        Ok(Self { sides })
    }

    pub fn get(&self, leg: Leg) -> Option<&Alm> {
        self.sides[leg / 3 % self.sides.len()][leg % 3].as_ref()
    }

    pub fn pseudo(&self) -> Result<Pseudo> {
        let between = |a, b| self.get(a).zip(self.get(b)).map(|(a, b)| spectrum(a, b)).transpose();
        Pseudo::new(self.sides.len(), between)
    }

    /// The pseudo-BB that is not purified, if the other is.
    pub fn plain_bb(&self) -> Result<Option<Vec<f64>>> {
        let [a, b] = [0, self.sides.len() - 1].map(|side| self.sides[side][B + 1].as_ref());
        a.zip(b).map(|(a, b)| spectrum(a, b)).transpose()
    }
}
