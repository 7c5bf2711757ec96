//! Analysis beyond one pass of quadrature.
//!
//! One pass gives b = R a, where R is analysis after synthesis. R is applied in mode space, with no
//! FFT. On enough Gauss rings R = 1 + K, where K comes from the short rings near the poles and acts
//! on low m alone: there, solving R a = b costs a few percent of a transform.

mod determined;
mod healpix;
mod seams;
mod solvers;
mod space;

pub(crate) use space::{Packed, Space};

use super::Plan;
use super::arrays::columns::{Coefficients, Orders};
use super::arrays::{Input, Output, Shape};
use super::lanes::folding::Folding;
use super::pipeline::{Block, Pass, Target};
use super::route::Exact;
use crate::{Fields, Result};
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
    /// The round trip of a pass with the rings' own weights, or `None` if that is 1.
    pub fn new(plan: &'a Plan, nyquist: Option<f64>) -> Result<Option<Self>> {
        let (first, orders, aliases_only) = match (plan.route.exact, nyquist) {
            (Exact::OnePass, None) => return Ok(None),
            (Exact::Aliases { first_tile, orders }, None) => (first_tile, orders, true),
            _ => (0, plan.all_orders.all().end, false),
        };
        let folding = Folding { aliases_only, nyquist, ..Folding::WHOLE };
        Ok(Some(Self {
            plan,
            orders: Orders::new(plan.lmax(), 0..orders)?,
            has_identity: aliases_only,
            terms: vec![Term { plan, tiles: first..plan.layout.tile_count(), folding }],
        }))
    }

    /// The vectors that R acts on.
    fn space(&self) -> Space<'a> {
        let (length, zonal) = (self.orders.packed(self.orders.all()).len(), self.plan.lmax() + 1);
        Space { plan: self.plan, length, zonal, sum: None }
    }

    pub fn zeros(&self, fields: Fields<()>) -> Result<Packed> {
        self.space().zeros(fields)
    }

    /// The plan's tiles that take part.
    pub fn tiles(&self) -> Range<usize> {
        self.terms[0].tiles.clone()
    }

    /// result = R values
    fn apply(&self, values: &Packed, result: &mut Packed) -> Result<()> {
        if self.has_identity {
            self.space().assign(result, values)?;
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
        let source =
            Coefficients::packed(values.iter().map(|values| Input::new::<f64>(values)).collect());
        let coefficients = Coefficients::packed(
            result.iter_mut().map(|values| Output::new::<f64>(values)).collect(),
        );
        let mut target = [Target { positions: self.orders.all(), coefficients, add }];
        self.terms.iter().try_for_each(|Term { plan, tiles, folding }| {
            let pass = Pass { plan, shape: Shape::of(values.shape(), 1), orders: &self.orders };
            let fold = |block: &mut Block| block.fold(Folding { factor, ..*folding });
            pass.run(tiles.clone(), Some(&source), None, &mut target, fold)?;
            target[0].add = true;
            Ok(())
        })
    }
}
