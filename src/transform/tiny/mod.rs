//! Whole transforms of T on a tiny plan, which keeps its Legendre functions.
//!
//! The general way gives the same bits, and is also the one that looks for a missing value once
//! there may be one.

mod analysis;
mod synthesis;

use super::Plan;
use super::fourier::StraightRings;
use super::legendre::{Table, Warmup};
use crate::Result;
use crate::fork::{OnceBox, get_or_make};
use crate::simd::{Kernel, Vector};

#[derive(Debug, Default)]
pub(super) struct Tiny {
    warmup: Warmup,
    /// Those of synthesis and of analysis, or `None` once the plan is known not to be tiny.
    tables: [OnceBox<Option<Tables>>; 2],
}

/// What one direction needs.
#[derive(Debug)]
pub(super) struct Tables {
    legendre: Table,
    straight: Option<StraightRings>,
}

impl Plan {
    /// About how many bytes the tables take once both directions have been used.
    pub(super) fn tiny_bytes(&self) -> usize {
        2 * Table::bytes_if_worthwhile(&self.layout, self.lmax).unwrap_or(0)
    }

    /// The tables for the next transform of T, if it is to take this way.
    pub(super) fn tiny_tables(&self, is_analysis: bool) -> Result<Option<&Tables>> {
        if !self.tiny.warmup.is_over() {
            return Ok(None);
        }
        let tables = get_or_make(&self.tiny.tables[usize::from(is_analysis)], || {
            let is_tiny = Table::bytes_if_worthwhile(&self.layout, self.lmax).is_some()
                && self.progress.is_none()
                && self.tables.is_empty()
                && self.interpolation()?.is_none();
            let make = || self.instruction_set.run(Tabulate { plan: self, is_analysis });
            is_tiny.then(make).transpose()
        })?;
        Ok(tables.as_ref())
    }
}

struct Tabulate<'a> {
    plan: &'a Plan,
    is_analysis: bool,
}

impl Kernel for Tabulate<'_> {
    type Output = Result<Tables>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<Tables> {
        let Self { plan, is_analysis } = self;
        let (layout, scratch) = (&plan.layout, &mut plan.scratch.lease().legendre);
        scratch.ensure(plan.lmax, V::LANES, 1)?;
        Ok(Tables {
            legendre: Table::new::<V>(&plan.legendre, layout, plan.order, is_analysis, scratch)?,
            straight: StraightRings::new(&plan.fourier, layout, &plan.grid)?,
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::{Grid, GridKind, Order, Plan};

    /// Every way gives the same bits, so no test of results can tell which one was taken.
    #[test]
    fn the_third_transform_finds_tables_if_they_fit() {
        for (lmax, np, is_straight) in [
            (63, 128, Some(true)),
            (63, 262, Some(false)),
            (127, 256, Some(true)),
            (255, 512, None),
        ] {
            let grid = Grid::gauss(GridKind::N, lmax + 1, np, 0).unwrap();
            let plan = Plan::new(&grid, lmax, Order::Glesp, 1).unwrap();
            let next = || plan.tiny_tables(false).unwrap().map(|tables| tables.straight.is_some());
            assert_eq!([next(), next(), next()], [None, None, is_straight], "{grid}");
        }
    }
}
