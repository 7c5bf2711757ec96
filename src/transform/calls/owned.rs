//! Transforms of [`Alm`] and [`Map`], which allocate their results.

use crate::transform::arrays::{Access, Input, Output};
use crate::transform::{Analysis, Plan, Report};
use crate::{Alm, Error, Fields, Map, Order, Real, Result};

impl Plan {
    /// New maps in either precision. The coefficients must have the plan's lmax.
    pub fn to_maps<R: Real>(&self, alm: &Fields<Alm>) -> Result<Fields<Map<R>>> {
        self.check_glesp_order()?;
        let mut maps = alm.shape().try_map(|()| Map::zeros(self.grid()))?;
        let from = alm.as_ref().map(|alm| Input::new::<f64>(alm.values()));
        let to = maps.as_mut().map(|map| Output::new::<R>(map.values_mut()));
        self.synthesize_in(Access::default(), &[from], &mut [to])?;
        Ok(maps)
    }

    /// The exact coefficients of maps on the plan's grid.
    pub fn to_coefficients<R: Real>(&self, maps: &Fields<Map<R>>) -> Result<Fields<Alm>> {
        Ok(self.to_coefficients_with(maps, Analysis::default())?.0)
    }

    /// The coefficients of maps on the plan's grid, by a chosen method.
    pub fn to_coefficients_with<R: Real>(
        &self,
        maps: &Fields<Map<R>>,
        analysis: Analysis,
    ) -> Result<(Fields<Alm>, Report)> {
        self.check_glesp_order()?;
        if let Some(map) = maps.iter().find(|map| map.grid() != self.grid()) {
            let (theirs, ours) = (map.grid(), self.grid());
            return Err(Error::argument(format!("a map is on {theirs}, but the plan on {ours}")));
        }
        let mut alm = maps.shape().try_map(|()| Alm::zeros(self.lmax()))?;
        let from = maps.as_ref().map(|map| Input::new::<R>(map.values()));
        let to = alm.as_mut().map(|alm| Output::new::<f64>(alm.values_mut()));
        let report = self.analyze_in(Access::default(), &[from], &mut [to], Some(analysis))?;
        Ok((alm, report))
    }

    fn check_glesp_order(&self) -> Result<()> {
        match self.order() {
            Order::Glesp => Ok(()),
            Order::Healpix => Err(Error::argument("an Alm needs a plan in GLESP order")),
        }
    }
}
