//! Analysis beyond one pass of quadrature.
//!
//! One pass gives b = R a, where R is analysis after synthesis. R is applied in mode space, with no
//! FFT. On enough Gauss rings R = 1 + K, where K comes from the short rings near the poles and acts
//! on low m alone: there, solving R a = b costs a few percent of a transform.

mod determined;
mod healpix;
mod packed;
mod seams;
mod solvers;

pub(super) use determined::Conditioning;
pub(super) use healpix::HealpixModel;
pub(super) use packed::Packed;

use super::Plan;
use super::arrays::{Input, Output, Shape};
use super::columns::{Coefficients, Orders};
use super::flow::Target;
use super::folding::Folding;
use super::pass::{Block, Pass};
use crate::{Order, Result};
use std::ops::Range;

/// The operator R, on the orders where it is not 1.
pub(super) struct Normal<'a> {
    plan: &'a Plan,
    pub orders: Orders,
    /// Whether R is 1 plus the terms, or the terms alone.
    has_identity: bool,
    terms: Vec<Term<'a>>,
}

/// Analysis after synthesis, on some of a plan's tiles.
#[derive(Clone)]
struct Term<'a> {
    plan: &'a Plan,
    tiles: Range<usize>,
    folding: Folding<'a>,
}

impl<'a> Normal<'a> {
    /// `None` if one pass is exact.
    pub fn new(plan: &'a Plan, nyquist: Option<f64>) -> Result<Option<Self>> {
        let (grid, layout, lmax) = (&plan.grid, &plan.layout, plan.lmax);
        let aliases_only = grid.is_gauss() && grid.nx() > lmax && nyquist.is_none();
        let first = if aliases_only { plan.first_aliased_tile } else { 0 };
        let Some(&reached) = layout.orders.get(first) else { return Ok(None) };
        let folding = Folding { aliases_only, nyquist, ..Folding::WHOLE };
        Ok(Some(Self {
            plan,
            orders: Orders::new(lmax, 0..if aliases_only { reached } else { lmax + 1 })?,
            has_identity: aliases_only,
            terms: vec![Term { plan, tiles: first..layout.tile_count(), folding }],
        }))
    }

    /// The plan's tiles that take part.
    pub fn tiles(&self) -> Range<usize> {
        self.terms[0].tiles.clone()
    }

    /// result = R values
    fn apply(&self, values: &Packed, result: &mut Packed) -> Result<()> {
        if self.has_identity {
            self.assign(result, values)?;
        }
        self.pass_terms(values, result, 1.0, self.has_identity)
    }

    /// result -= R values, leaving out the identity if R has it apart from its terms.
    fn subtract_terms(&self, values: &Packed, result: &mut Packed) -> Result<()> {
        self.pass_terms(values, result, -1.0, true)
    }

    fn pass_terms(
        &self,
        values: &Packed,
        result: &mut Packed,
        factor: f64,
        add: bool,
    ) -> Result<()> {
        let arrays = values.iter().map(|values| Input::new::<f64>(values)).collect();
        let source = Coefficients { arrays, order: Order::Healpix };
        let arrays = result.iter_mut().map(|values| Output::new::<f64>(values)).collect();
        let coefficients = Coefficients { arrays, order: Order::Healpix };
        let mut target = [Target { positions: self.orders.all(), coefficients, add }];
        self.terms.iter().try_for_each(|Term { plan, tiles, folding }| {
            let pass = Pass { plan, shape: Shape::of(values.shape(), 1), orders: &self.orders };
            let fold = |block: &mut Block| block.fold(Folding { factor, ..*folding });
            pass.run(tiles.clone(), Some(&source), &mut target, fold)?;
            target[0].add = true;
            Ok(())
        })
    }
}
