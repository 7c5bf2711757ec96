//! Analysis beyond one pass of quadrature.
//!
//! One pass gives b = R a, where R is analysis after synthesis. R is applied in mode space, with no
//! FFT. On enough Gauss rings R = 1 + K, where K comes from the short rings near the poles and acts
//! on low m alone: there, solving R a = b costs a few percent of a transform.

mod basis;
mod class;
mod determined;
mod healpix;
mod inverse;
mod low_rank;
mod seams;
mod solvers;
mod space;

pub(super) use inverse::Inverse;
pub(crate) use solvers::TOLERANCE;
pub(crate) use space::{Packed, Space};

use super::Plan;
use super::arrays::columns::{Coefficients, Orders};
use super::arrays::{Input, Output, Shape};
use super::lanes::folding::{Folding, Laps};
use super::pipeline::{Pass, Target};
use super::route::Exact;
use crate::{Fields, Result};
use solvers::{MODEL_TOLERANCE, SINGLE_TOLERANCE};
use std::ops::Range;

/// The operator R, on the orders where it is not 1.
pub(super) struct Normal<'a> {
    plan: &'a Plan,
    pub orders: Orders,
    /// Whether R is 1 plus the terms, or the terms alone.
    has_identity: bool,
    terms: Vec<Term<'a>>,
    /// Whether single precision is enough, for passes and for the solution.
    pub is_single: bool,
}

/// Analysis after synthesis, on some of a plan's tiles.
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
        let laps = if aliases_only { Laps::Aliases } else { Laps::All };
        let folding = Folding { laps, nyquist, ..Folding::WHOLE };
        Ok(Some(Self {
            plan,
            orders: Orders::new(plan.lmax(), 0..orders)?,
            has_identity: aliases_only,
            terms: vec![Term { plan, tiles: first..plan.layout.tile_count(), folding }],
            is_single: false,
        }))
    }

    /// The vectors that R acts on.
    fn space(&self) -> Space<'a> {
        let (length, zonal) = (self.orders.packed(self.orders.all()).len(), self.plan.lmax() + 1);
        let tolerance = match (self.is_single, healpix::is_modelled(self.plan)) {
            (true, _) => SINGLE_TOLERANCE,
            (false, true) => MODEL_TOLERANCE,
            (false, false) => TOLERANCE,
        };
        Space { plan: self.plan, length, zonal, sum: None, tolerance }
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

    /// result = (1 - R) values
    fn apply_complement(&self, values: &Packed, result: &mut Packed) -> Result<()> {
        self.pass_terms(values, result, -1.0, false)?;
        if self.has_identity {
            Ok(())
        } else {
            self.space().update(result, [1.0; 2], values, [1.0; 2])
        }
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
            let pass = Pass {
                plan,
                shape: Shape::of(values.shape(), 1),
                orders: &self.orders,
                is_single: self.is_single,
            };
            pass.round_trip(tiles.clone(), &source, Folding { factor, ..*folding }, &mut target)?;
            target[0].add = true;
            Ok(())
        })
    }
}
