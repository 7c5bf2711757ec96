//! Transforms of whole skies in the caller's arrays, one or many, however those are laid out.

use crate::sky::coefficient_count;
use crate::transform::arrays::checks::{Side, check_each_sky};
use crate::transform::arrays::columns::Coefficients;
use crate::transform::arrays::{Access, FIELDS_AT_ONCE, Input, Meaning, Output, Shape};
use crate::transform::exact::Normal;
use crate::transform::fourier::{Pixels, RingPlaces};
use crate::transform::lanes::layout::Weights;
use crate::transform::pipeline::{Pass, Quadrature, Target};
use crate::transform::route::Flow;
use crate::transform::{Analysis, Method, Plan, Report};
use crate::{Error, ErrorKind, Fields, Order, Result};

/// The caller's arrays on both sides of one call.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    plan: &'a Plan,
    access: Access<'a>,
    pub coefficients: Side<'a>,
    pub pixels: Side<'a>,
}

impl Plan {
    /// Synthesis of skies that all hold the same fields.
    #[doc(hidden)]
    pub fn synthesize_in(
        &self,
        access: Access,
        alm: &[Fields<Input>],
        maps: &mut [Fields<Output>],
    ) -> Result<()> {
        Call::new(self, access).synthesize(alm, maps)
    }

    /// Their analysis, or without one the transpose of synthesis.
    #[doc(hidden)]
    pub fn analyze_in(
        &self,
        access: Access,
        maps: &[Fields<Input>],
        alm: &mut [Fields<Output>],
        analysis: Option<Analysis>,
    ) -> Result<Report> {
        Call::new(self, access).analyze(maps, alm, analysis)
    }
}

impl<'a> Call<'a> {
    pub fn new(plan: &'a Plan, access: Access<'a>) -> Self {
        let nalm = match plan.order {
            Order::Glesp => coefficient_count(plan.lmax()),
            Order::Healpix => plan.all_orders.packed(plan.all_orders.all()).len(),
        };
        let coefficients = Side::coefficients(nalm).at(access.coefficients);
        let pixels = Side::pixels(plan.grid().npix()).at(access.rings);
        Self { plan, access, coefficients, pixels }
    }

    pub fn synthesize(self, alm: &[Fields<Input>], maps: &mut [Fields<Output>]) -> Result<()> {
        let Some(fields) = self.check(lengths(alm), output_lengths(maps))? else { return Ok(()) };
        self.pixels.check_writable()?;
        let (flow, at_once) = self.flow(fields, self.access.weights.is_none());
        let rings = (self.rings(), self.access.weights);
        let mut groups = alm.chunks(at_once).zip(maps.chunks_mut(at_once));
        let outcome = groups.try_for_each(|(alm, maps)| {
            let source = self.in_place(Shape::list(alm.iter().copied()));
            let maps = &Shape::list(maps.iter_mut().map(reborrowed));
            let pixels = Pixels { maps, adds: self.access.adds };
            self.pass(fields, alm.len(), self.is_single(alm))
                .synthesize(flow, &source, rings, pixels)
        });
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::BadValue) {
            check_each_sky(alm.iter(), |&sky| self.coefficients.check_values(sky))?;
        }
        outcome.and_then(|()| self.check_results(self.pixels, maps))
    }

    /// The report is that of the worst sky.
    pub fn analyze(
        self,
        maps: &[Fields<Input>],
        alm: &mut [Fields<Output>],
        analysis: Option<Analysis>,
    ) -> Result<Report> {
        analysis.map_or(Ok(()), Analysis::check)?;
        let Some(fields) = self.check(output_lengths(alm), lengths(maps))? else {
            return Ok(Report::default());
        };
        self.coefficients.check_writable()?;
        let Analysis { method, nyquist } =
            analysis.unwrap_or(Analysis { method: Method::Steps(0), nyquist: None });
        let (mut normal, reweighing, steps) = match method {
            Method::Exact => (self.plan.exact_system(fields)?, self.plan.reweighing()?, 0),
            Method::Steps(0) => (None, None, 0),
            Method::Steps(steps) => (Normal::new(self.plan, nyquist)?, None, steps),
        };
        // A grid that needs a trial may magnify errors.
        let is_single =
            self.is_single(maps) && !(method == Method::Exact && self.plan.route.needs_trial);
        normal.iter_mut().for_each(|normal| normal.is_single = is_single);
        let weights = reweighing.map_or(Weights::Own, |tables| Weights::Given(&tables.weights));
        let weights = analysis.map(|_| weights).or(self.access.weights.map(Weights::OfPixels));
        let (rings, add) = (self.rings(), self.access.adds);
        let check = &|| match self.access.is_unchecked {
            true => Ok(()),
            false => check_each_sky(maps.iter(), |&sky| self.pixels.check_values(sky)),
        };
        let (flow, at_once) = self.flow(fields, reweighing.is_none() && nyquist.is_none());
        let split = normal.as_ref().map_or(0, |normal| normal.orders.all().end);
        let mut worst = Report { steps, residual: None };
        for (maps, alm) in maps.chunks(at_once).zip(alm.chunks_mut(at_once)) {
            // The orders that are yet to be corrected stay in double precision.
            let zeros = normal.iter().flat_map(|normal| alm.iter().map(|_| normal.zeros(fields)));
            let mut low = zeros.collect::<Result<Vec<_>>>()?;
            let (pass, maps) =
                (self.pass(fields, maps.len(), is_single), &Shape::list(maps.iter().copied()));
            let packed = low.iter_mut().map(|sky| sky.as_mut().map(|low| Output::new::<f64>(low)));
            let packed = Coefficients::packed(Shape::list(packed));
            let own = self.in_place(Shape::list(alm.iter_mut().map(reborrowed)));
            let from = Quadrature { maps, rings, weights, reweighing, nyquist, check };
            let first = Target { positions: 0..split, coefficients: packed, add: false };
            let rest = Target { positions: split..pass.orders.all().end, coefficients: own, add };
            pass.analyze(flow, from, &mut [first, rest])?;
            for ((low, alm), normal) in low.iter_mut().zip(alm).zip(normal.iter().cycle()) {
                let report = normal.solve(low, method)?;
                worst.steps = worst.steps.max(report.steps);
                if report.residual > worst.residual {
                    worst.residual = report.residual;
                }
                let source = low.iter().map(|low| Input::new::<f64>(low)).collect();
                let coefficients = self.in_place(reborrowed(alm).into_iter().collect());
                let target = &mut Target { positions: 0..split, coefficients, add };
                self.pass(fields, 1, is_single).copy(&Coefficients::packed(source), target)?;
            }
        }
        self.check_results(self.coefficients, alm).map(|()| worst)
    }

    /// The flow, and how many skies go together.
    fn flow(self, fields: Fields<()>, is_plain: bool) -> (Flow, usize) {
        let is_plain = is_plain
            && self.access.meaning == Meaning::default()
            && self.rings().of_modes().is_none();
        match self.plan.flow(Shape::of(fields, 1), is_plain) {
            Flow::Staged if self.access.meaning.is_gradient => (Flow::Staged, 1),
            Flow::Staged => (Flow::Staged, FIELDS_AT_ONCE / fields.iter().count()),
            fused => (fused, 1),
        }
    }

    fn pass(self, fields: Fields<()>, skies: usize, is_single: bool) -> Pass<'a> {
        let (plan, shape) = (self.plan, Shape::of(fields, skies));
        Pass { plan, shape, orders: &plan.all_orders, is_single }
    }

    /// Whether both the plan and the input are for single precision.
    fn is_single(self, skies: &[Fields<Input>]) -> bool {
        let mut arrays = skies.iter().flat_map(Fields::iter);
        self.plan.route.is_single && arrays.all(|values| matches!(values, Input::Single(_)))
    }

    fn rings(self) -> RingPlaces<'a> {
        self.access.rings.map_or(RingPlaces::Map(self.plan.grid()), RingPlaces::Listed)
    }

    fn in_place<A>(self, arrays: Vec<A>) -> Coefficients<'a, A> {
        let Access { coefficients: places, meaning, is_unchecked, .. } = self.access;
        Coefficients { arrays, order: self.plan.order, places, meaning, is_checked: !is_unchecked }
    }

    /// The fields that every sky holds, unless there is no work. Lengths count real numbers.
    fn check(
        self,
        alm: impl ExactSizeIterator<Item = Fields<usize>>,
        maps: impl ExactSizeIterator<Item = Fields<usize>>,
    ) -> Result<Option<Fields<()>>> {
        if alm.len() != maps.len() {
            let (alm, maps) = (alm.len(), maps.len());
            return Err(Error::argument(format!(
                "{alm} skies of coefficients, but {maps} of maps"
            )));
        }
        let (orders, rings) = (self.plan.all_orders.all(), self.plan.grid().rings().iter());
        let modes = self.rings().of_modes().map(|_| orders.len());
        self.coefficients.check_runs(orders.map(|m| self.plan.lmax() + 1 - m), false)?;
        self.pixels.check_runs(rings.map(|ring| modes.unwrap_or(ring.count)), true)?;
        let mut first = None;
        check_each_sky(alm.zip(maps), |(alm, maps)| {
            if *first.get_or_insert(maps.shape()) != maps.shape() {
                return Err(Error::argument("it holds other fields than the first"));
            }
            let alm = alm.map(|length| length / self.coefficients.item.1);
            if !self.access.meaning.is_gradient {
                return self.coefficients.check_sides(alm, self.pixels, maps);
            }
            self.coefficients.check_lengths(alm).and_then(|()| self.pixels.check_lengths(maps))
        })?;
        Ok(first.filter(|fields| fields.iter().next().is_some()))
    }

    fn check_results(self, side: Side, skies: &mut [Fields<Output>]) -> Result<()> {
        let check =
            |sky: &mut Fields<Output>| side.check_no_overflow(sky.as_mut().map(Output::as_input));
        if self.access.is_unchecked { Ok(()) } else { check_each_sky(skies.iter_mut(), check) }
    }
}

fn reborrowed<'a>(sky: &'a mut Fields<Output>) -> Fields<Output<'a>> {
    sky.as_mut().map(Output::reborrow)
}

fn lengths(skies: &[Fields<Input>]) -> impl ExactSizeIterator<Item = Fields<usize>> {
    skies.iter().map(|sky| sky.map(Input::len))
}

fn output_lengths(skies: &[Fields<Output>]) -> impl ExactSizeIterator<Item = Fields<usize>> {
    skies.iter().map(|sky| sky.as_ref().map(Output::len))
}
