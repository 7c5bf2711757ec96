//! The one way in which an estimator analyses its masks and maps.

use crate::{Alm, Analysis, Fields, Plan, Result};

/// A plan, and how it analyses.
pub(super) struct Analyser {
    pub plan: Plan,
    pub analysis: Analysis,
}

impl Analyser {
    pub fn scalar(&self, map: &[f64]) -> Result<Alm> {
        let mut alm = Alm::zeros(self.plan.lmax())?;
        let (map, out) = (Fields::temperature(map), Fields::temperature(alm.values_mut()));
        self.plan.analyze_with(map, out, self.analysis)?;
        Ok(alm)
    }
}
