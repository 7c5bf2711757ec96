//! Solves R a = b, exactly or by a fixed number of steps, and says so when that fails.

use super::Normal;
use super::space::{Packed, Parts, Space, scale, worst_ratio};
use crate::transform::route::Exact;
use crate::transform::{Method, Report};
use crate::{Error, ErrorKind, Result, notes};

/// An exact analysis stops at this residual, relative to b: a change below rounding.
pub(crate) const TOLERANCE: f64 = 1e-16;
/// The same in single precision, and with the model of HEALPix, whose passes are no more exact.
pub(super) const SINGLE_TOLERANCE: f64 = 1e-8;
pub(super) const MODEL_TOLERANCE: f64 = 1e-15;
/// Conjugate gradients give up if the residual has not fallen tenfold in this many steps, and twice
/// those that a random sky took: a sky with little power in the weak directions has long plateaus.
const PATIENCE: usize = 40;
/// A result that may be further off than this, relative to its norm, gets a note.
const LARGEST_SILENT_ERROR: f64 = 1e-12;
/// A step below this is rounding, whether it grows or not.
const NOISE: f64 = 1e-12;

/// Overwrites its second argument with R times the first.
pub(crate) type Operator<'a> = &'a dyn Fn(&Packed, &mut Packed) -> Result<()>;

impl Normal<'_> {
    /// Replaces b by the coefficients.
    pub fn solve(&self, values: &mut Packed, method: Method) -> Result<Report> {
        self.space().scaled(values, |values| match (method, self.plan.route.exact) {
            (Method::Steps(steps), _) => self.iterate(values, steps),
            (Method::Exact, Exact::Healpix { .. }) => self.solve_healpix(values),
            (Method::Exact, _) => self.conjugate_gradients(values),
        })
    }

    pub(super) fn conjugate_gradients(&self, values: &mut Packed) -> Result<Report> {
        self.space().conjugate_gradients(&|from, to| self.apply(from, to), values)
    }

    /// a ← a + b - R a
    ///
    /// Each step is the last times the symmetric 1 - R. So once they grow, they grow for ever.
    fn iterate(&self, values: &mut Packed, steps: usize) -> Result<Report> {
        // Beyond this a value could pass for the mark of a missing one.
        const LARGEST: f64 = 1e30;
        let space = self.space();
        let (first_pass, mut step) = (space.copy(values)?, space.zeros(values.shape())?);
        let first = space.norms(values)?;
        let (mut latest, mut has_grown) = (first, false);
        for done in 1..=steps {
            self.apply(values, &mut step)?;
            space.update(&mut step, [-1.0; 2], &first_pass, [1.0; 2])?;
            space.update(values, [1.0; 2], &step, [1.0; 2])?;
            let before = std::mem::replace(&mut latest, space.norms(&step)?);
            has_grown =
                (0..2).any(|part| latest[part] > 1.001 * before[part] + NOISE * first[part]);
            if latest.iter().any(|&size| size > LARGEST) {
                let message = format!("after {done} steps of {steps}, {}", self.divergence());
                return Err(Error::new(ErrorKind::Undetermined, message));
            }
        }
        if has_grown {
            notes::record(self.divergence());
        }
        Ok(Report { steps, residual: None })
    }

    fn divergence(&self) -> String {
        let (grid, lmax) = (self.plan.grid(), self.plan.lmax());
        let remedy = match grid.band_limit() {
            limit if limit < lmax => format!("an lmax of at most {limit}"),
            _ => "the exact analysis, a lower lmax".into(),
        };
        format!(
            "the steps of correction diverge on {grid} at lmax {lmax}, and each makes the \
             coefficients worse; use {remedy} or a finer grid, or take no steps"
        )
    }
}

impl Space<'_> {
    /// Replaces b by the solution of R a = b, as an exact analysis does.
    pub fn solve(&self, operator: Operator, values: &mut Packed) -> Result<Report> {
        self.scaled(values, |values| self.conjugate_gradients(operator, values))
    }

    /// Runs a solver on values whose squares are safe, and notes a result that may be inexact.
    fn scaled(
        &self,
        values: &mut Packed,
        solver: impl FnOnce(&mut Packed) -> Result<Report>,
    ) -> Result<Report> {
        let scales = self.safe_scales(values)?;
        scale(values, scales);
        let report = solver(values)?;
        scale(values, scales.map(f64::recip));
        if let Some(residual) = report.residual {
            self.note_if_inexact(residual, self.plan.conditioning(values.shape()).weakest);
        }
        Ok(report)
    }

    fn note_if_inexact(&self, residual: f64, weakest: f64) {
        let (grid, lmax) = (self.plan.grid(), self.plan.lmax());
        let error = residual.max(f64::EPSILON) / weakest;
        let cause = match residual > self.tolerance {
            true => format!("the exact analysis did not converge on {grid} at lmax {lmax}"),
            false if error <= LARGEST_SILENT_ERROR.max(self.tolerance) => return,
            false => format!("{grid} determines the coefficients up to lmax {lmax} only weakly"),
        };
        notes::record(format_args!(
            "{cause}, so the result may be wrong by {error:.0e} of its norm, and noise or rounding in the \
             map grows up to {:.0} times; use a lower lmax or a finer grid",
            weakest.sqrt().recip()
        ));
    }

    /// From the guess a = b, down to the tolerance.
    fn conjugate_gradients(&self, apply: Operator, values: &mut Packed) -> Result<Report> {
        let tolerance = self.tolerance;
        let mut image = self.zeros(values.shape())?;
        apply(values, &mut image)?;
        let mut residual = self.copy(values)?;
        self.update(&mut residual, [1.0; 2], &image, [-1.0; 2])?;
        let mut direction = self.copy(&residual)?;
        let sizes = self.norms(values)?;
        let mut squares = self.products(&residual, &residual)?;
        // The trials of two processes may differ, with their processors.
        let [tried, processes] =
            self.total([self.plan.conditioning(values.shape()).steps as f64, 1.0])?;
        let patience = PATIENCE + 2 * (tried / processes) as usize;
        let (mut steps, mut milestone) = (0, (0, f64::INFINITY));
        loop {
            let errors = squares.map(f64::sqrt);
            let worst = worst_ratio(errors, sizes);
            if worst < milestone.1 / 10.0 {
                milestone = (steps, worst);
            }
            if worst <= tolerance || steps >= milestone.0 + patience {
                return Ok(Report { steps, residual: Some(worst) });
            }
            apply(&direction, &mut image)?;
            let curvatures = self.products(&direction, &image)?;
            let is_open = |at: usize| errors[at] > tolerance * sizes[at] && curvatures[at] > 0.0;
            let ratio = |above: Parts, below: Parts| {
                [0, 1].map(|part| if is_open(part) { above[part] / below[part] } else { 0.0 })
            };
            let lengths = ratio(squares, curvatures);
            self.update(values, [1.0; 2], &direction, lengths)?;
            self.update(&mut residual, [1.0; 2], &image, lengths.map(|length| -length))?;
            let before = std::mem::replace(&mut squares, self.products(&residual, &residual)?);
            self.update(&mut direction, ratio(squares, before), &residual, [1.0; 2])?;
            steps += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Complex64, Fields, Grid, HealpixOrder, Order, Plan};

    /// An analysis refuses such a grid beforehand, so only the solver itself can be given one.
    #[test]
    fn gradients_that_stall_say_so() {
        let grid = Grid::healpix(4, HealpixOrder::Ring).unwrap();
        let notes_at = |lmax: usize| {
            let plan = Plan::new(&grid, lmax, Order::Healpix, 1).unwrap();
            let normal = Normal::new(&plan, None).unwrap().unwrap();
            let mut values = normal.zeros(Fields::temperature(())).unwrap();
            for (k, value) in values.iter_mut().flatten().enumerate() {
                *value = Complex64::from(((k * k) as f64).cos());
            }
            notes::collect(|| normal.solve(&mut values, Method::Exact).unwrap()).1
        };
        assert!(notes_at(8).is_empty());
        assert!(notes_at(14)[0].contains("did not converge"));
    }
}
