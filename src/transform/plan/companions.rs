//! The further plans that a plan makes when it first needs them.

use super::Plan;
use crate::fork::{OnceBox, get_or_make};
use crate::transform::exact::Inverse;
use crate::transform::fourier::Meridians;
use crate::transform::route::{Interpolated, Request};
use crate::{Equiangular, Grid, Result};
use std::sync::{Arc, Mutex};

/// Enough for pure B, or for lensing with its second derivatives.
const SIBLINGS_KEPT: usize = 3;

#[derive(Default)]
pub(in crate::transform) struct Companions {
    pub interpolation: OnceBox<Interpolation>,
    pub seams: OnceBox<Seams>,
    /// Of HEALPix's round trip, for T and for polarization.
    pub inverses: [OnceBox<Inverse>; 2],
    /// The plans for other spins, the latest first. A forked child may inherit the lock held, so no
    /// one waits for it.
    siblings: Mutex<Vec<Arc<Plan>>>,
}

/// On a grid with many more rings than lmax + 1, the sums over l run on few rings, and their modes
/// are interpolated. The highest orders have sums so short that they stay on the grid's own rings.
pub(in crate::transform) struct Interpolation {
    /// The plan of the few rings, and of the lowest orders.
    pub plan: Plan,
    pub meridians: Meridians,
}

/// Rings without aliases which stand for the seams of HEALPix, and their weights.
pub(in crate::transform) struct Seams {
    pub plan: Plan,
    pub weights: Vec<f64>,
}

impl Interpolation {
    pub fn new(many: &Plan, Interpolated { orders, rings }: Interpolated) -> Result<Self> {
        let grid = Grid::of_rule(Equiangular::Fejer, rings)?;
        let plan = many.relative(Request { grid, mmax: orders - 1, ..many.request })?;
        Ok(Self { plan, meridians: Meridians::new(&many.layout, many.lmax())? })
    }
}

impl Plan {
    pub(in crate::transform) fn interpolation(&self) -> Result<Option<&Interpolation>> {
        let made =
            |sizes| get_or_make(&self.companions.interpolation, || Interpolation::new(self, sizes));
        self.route.interpolated.map(made).transpose()
    }

    /// Runs `work` on the plan whose pair of fields has this spin. That is 2 in every plan that a
    /// caller makes, and another spin needs a sibling, since other orders then reach each ring.
    #[doc(hidden)]
    pub fn with_spin<T>(&self, spin: usize, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        if spin == self.request.spin && !self.signs.spares_spin_calls {
            return work(self);
        }
        let kept = || self.companions.siblings.try_lock().ok();
        let found =
            kept().and_then(|kept| kept.iter().find(|plan| plan.request.spin == spin).cloned());
        let sibling = match found {
            Some(sibling) => sibling,
            None => {
                let request = Request { spin, block_pairs: None, ..self.request.clone() };
                Arc::new(Self { modes: self.modes.clone(), ..self.relative(request)? })
            }
        };
        if let Some(mut kept) = kept() {
            kept.retain(|plan| plan.request.spin != spin);
            kept.insert(0, sibling.clone());
            kept.truncate(SIBLINGS_KEPT);
        }
        work(&sibling)
    }

    pub(super) fn companion_bytes(&self) -> usize {
        let (few, Companions { seams, inverses, siblings, .. }) =
            (self.interpolation().ok().flatten(), &self.companions);
        few.map_or(0, |few| few.plan.memory_bytes() + few.meridians.memory_bytes())
            + seams.get().map_or(0, |seams| seams.plan.memory_bytes())
            + inverses.iter().filter_map(OnceBox::get).map(Inverse::bytes).sum::<usize>()
            + siblings
                .try_lock()
                .map_or(0, |kept| kept.iter().map(|plan| plan.memory_bytes()).sum())
    }
}
