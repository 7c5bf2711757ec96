//! The one way in which an estimator analyses its masks and maps.

use super::Settings;
use crate::{Alm, Analysis, Fields, Grid, Order, Plan, Result};

/// A plan, and how it analyses.
pub(super) struct Analyser {
    pub plan: Plan,
    pub analysis: Analysis,
}

impl Analyser {
    pub fn new(grid: &Grid, lmax: usize, settings: &Settings, threads: usize) -> Result<Self> {
        let plan = Plan::new(grid, lmax, Order::Glesp, threads)?;
        Ok(Self { plan, analysis: settings.analysis(grid, lmax) })
    }

    pub fn for_masks(grid: &Grid, settings: &Settings) -> Result<Self> {
        Self::new(grid, settings.mask_lmax(grid), settings, settings.threads)
    }

    pub fn scalar(&self, map: &[f64]) -> Result<Alm> {
        Ok(self.fields(Fields::temperature(map))?.t.expect("a map of T gives its coefficients"))
    }

    pub fn fields(&self, maps: Fields<&[f64]>) -> Result<Fields<Alm>> {
        let mut alm = maps.try_map(|_| Alm::zeros(self.plan.lmax()))?;
        self.plan.analyze_with(maps, alm.as_mut().map(Alm::values_mut), self.analysis)?;
        Ok(alm)
    }
}
