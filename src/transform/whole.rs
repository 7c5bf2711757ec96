//! Transforms of whole maps in the caller's arrays, one sky or many.

use super::arrays::{FIELDS_AT_ONCE, Input, Output, Shape, Shared};
use super::checks::{Arrays, check_coefficients, check_each_sky, check_pixels, check_sides};
use super::checks::{MAP_NAMES, check_no_overflow};
use super::columns::{Coefficients, GROUP, Orders};
use super::correction::{Normal, Packed};
use super::flow::Target;
use super::fourier::RingPlaces;
use super::pass::Pass;
use super::{Analysis, Method, Plan, Report};
use crate::sky::coefficient_count;
use crate::{Complex, Error, ErrorKind, Fields, Order, Real, Result, overflow};

impl Plan {
    /// Coefficients to maps. The imaginary part of m = 0, and E and B below l = 2, are not used.
    pub fn synthesize<R: Real>(
        &self,
        alm: Fields<&[Complex<R>]>,
        maps: Fields<&mut [R]>,
    ) -> Result<()> {
        self.synthesize_batch(&[alm], &mut [maps])
    }

    /// Maps to coefficients, exactly. A missing pixel is an error, and so is a grid that cannot
    /// determine the coefficients.
    pub fn analyze<R: Real>(
        &self,
        maps: Fields<&[R]>,
        alm: Fields<&mut [Complex<R>]>,
    ) -> Result<Report> {
        self.analyze_with(maps, alm, Analysis::default())
    }

    /// Maps to coefficients, by a chosen method.
    pub fn analyze_with<R: Real>(
        &self,
        maps: Fields<&[R]>,
        alm: Fields<&mut [Complex<R>]>,
        analysis: Analysis,
    ) -> Result<Report> {
        self.analyze_batch(&[maps], &mut [alm], analysis)
    }

    /// Many skies at once, which all hold the same fields. Each comes out as it would alone.
    pub fn synthesize_batch<R: Real>(
        &self,
        alm: &[Fields<&[Complex<R>]>],
        maps: &mut [Fields<&mut [R]>],
    ) -> Result<()> {
        self.synthesize_mixed(alm, maps)
    }

    /// Many skies at once, which all hold the same fields. The report is that of the worst sky.
    pub fn analyze_batch<R: Real>(
        &self,
        maps: &[Fields<&[R]>],
        alm: &mut [Fields<&mut [Complex<R>]>],
        analysis: Analysis,
    ) -> Result<Report> {
        self.analyze_mixed(maps, alm, analysis)
    }

    pub(super) fn synthesize_mixed<C: Real, R: Real>(
        &self,
        alm: &[Fields<&[Complex<C>]>],
        maps: &mut [Fields<&mut [R]>],
    ) -> Result<()> {
        self.sum_to_maps(alm, maps)?;
        check_each_sky(maps.len(), |sky| overflow::check_fields::<R, _>(MAP_NAMES, &maps[sky]))
    }

    pub(super) fn analyze_mixed<C: Real, R: Real>(
        &self,
        maps: &[Fields<&[R]>],
        alm: &mut [Fields<&mut [Complex<C>]>],
        analysis: Analysis,
    ) -> Result<Report> {
        let report = self.sum_to_coefficients(maps, alm, analysis)?;
        check_no_overflow(alm).map(|()| report)
    }

    fn sum_to_maps<C: Real, R: Real>(
        &self,
        alm: &[Fields<&[Complex<C>]>],
        maps: &mut [Fields<&mut [R]>],
    ) -> Result<()> {
        let Some((fields, at_once)) = self.check_batch(alm, maps)? else { return Ok(()) };
        if fields.pol.is_none()
            && let Some(tiny) = self.tiny_tables(false)?
            && all_done(temperatures(alm, maps), |(alm, map)| {
                tiny.synthesize(self, Input::new::<C>(alm), &mut Output::new::<R>(map))
            })?
        {
            return Ok(());
        }
        let orders = &self.all_orders;
        let mut groups = alm.chunks(at_once).zip(maps.chunks_mut(at_once));
        let outcome = groups.try_for_each(|(alm, maps)| {
            let pass = Pass { plan: self, shape: Shape::of(fields, alm.len()), orders };
            let arrays = Shape::list(alm.iter().map(|sky| sky.map(Input::new::<C>)));
            let source = Coefficients { arrays, order: self.order };
            let mut maps = Shape::list(maps.iter_mut().map(outputs::<R, _>));
            pass.run(0..self.layout.tile_count(), Some(&source), &mut [], |block| {
                block.apply_signs()?;
                block.store_pixels(RingPlaces::Map(&self.grid), &mut maps)
            })
        });
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::BadValue) {
            check_each_sky(alm.len(), |sky| check_coefficients(alm[sky]))?;
        }
        outcome
    }

    fn sum_to_coefficients<C: Real, R: Real>(
        &self,
        maps: &[Fields<&[R]>],
        alm: &mut [Fields<&mut [Complex<C>]>],
        analysis: Analysis,
    ) -> Result<Report> {
        analysis.check()?;
        let Some((fields, at_once)) = self.check_batch(alm, maps)? else {
            return Ok(Report::default());
        };
        let (normal, mut worst) = match analysis.method {
            Method::Exact => {
                self.check_determined(fields)?;
                (Normal::new(self, None)?, Report::default())
            }
            Method::Steps(0) => (None, Report::default()),
            Method::Steps(steps) => {
                (Normal::new(self, analysis.nyquist)?, Report { steps, residual: None })
            }
        };
        if fields.pol.is_none()
            && normal.is_none()
            && analysis.nyquist.is_none()
            && let Some(tiny) = self.tiny_tables(true)?
            && all_done(temperatures(maps, alm), |(map, alm)| {
                tiny.analyze(self, Input::new::<R>(map), &mut Output::new::<C>(alm))
            })?
        {
            return Ok(worst);
        }
        let check = || check_each_sky(maps.len(), |sky| check_pixels(maps[sky]));
        for (maps, alm) in maps.chunks(at_once).zip(alm.chunks_mut(at_once)) {
            let Some(normal) = &normal else {
                self.quadrature(maps, alm, None, analysis.nyquist, &check)?;
                continue;
            };
            let mut low = maps.iter().map(|_| normal.zeros(fields)).collect::<Result<Vec<_>>>()?;
            let low_orders = normal.orders.all().len();
            self.quadrature(maps, alm, Some((&mut low, low_orders)), analysis.nyquist, &check)?;
            for (low, alm) in low.iter_mut().zip(alm) {
                let report = normal.solve(low, analysis.method)?;
                worst.steps = worst.steps.max(report.steps);
                if report.residual > worst.residual {
                    worst.residual = report.residual;
                }
                for (low, alm) in low.iter().zip(alm.iter_mut()) {
                    self.unpack(low, &normal.orders, alm)?;
                }
            }
        }
        Ok(worst)
    }

    /// One pass. The orders that are yet to be corrected go to `low`, and stay in double precision.
    fn quadrature<C: Real, R: Real>(
        &self,
        maps: &[Fields<&[R]>],
        alm: &mut [Fields<&mut [Complex<C>]>],
        low: Option<(&mut [Packed], usize)>,
        nyquist: Option<f64>,
        check_pixels: &dyn Fn() -> Result<()>,
    ) -> Result<()> {
        let orders = &self.all_orders;
        let pass = Pass { plan: self, shape: Shape::of(maps[0].shape(), maps.len()), orders };
        let maps = Shape::list(maps.iter().map(|sky| sky.map(Input::new::<R>)));
        let (low, low_orders) = low.unwrap_or_default();
        let low = low.iter_mut().map(|sky| sky.as_mut().map(|values| Output::new::<f64>(values)));
        let low = Coefficients { arrays: Shape::list(low), order: Order::Healpix };
        let arrays = Shape::list(alm.iter_mut().map(outputs::<C, _>));
        let high = Coefficients { arrays, order: self.order };
        let mut targets = [(0..low_orders, low), (low_orders..self.lmax + 1, high)]
            .map(|(positions, coefficients)| Target { positions, coefficients, add: false });
        pass.run(0..self.layout.tile_count(), None, &mut targets, |block| {
            if block.load_pixels(RingPlaces::Map(&self.grid), &maps)? {
                check_pixels()?;
            }
            block.undo_signs()?;
            nyquist.map_or(Ok(()), |nyquist| block.cut_at_nyquist(nyquist))
        })
    }

    /// Puts the first orders, packed, into the caller's array.
    fn unpack<R: Real>(
        &self,
        packed: &[Complex<f64>],
        orders: &Orders,
        alm: &mut [Complex<R>],
    ) -> Result<()> {
        let (alm, count) = (Shared::new(alm), orders.all().len());
        // A group of orders at a time, since in GLESP order they are neighbours.
        self.threads.for_each((0..count).step_by(GROUP), |first| {
            for l in first..=self.lmax {
                for m in first..count.min(first + GROUP).min(l + 1) {
                    let Complex { re, im } = packed[orders.packed(m..m).start + l - m];
                    let place = self.order.position(self.lmax, l, m);
                    // SAFETY: each order belongs to one task.
                    let value = unsafe { &mut alm.part(place..place + 1)[0] };
                    *value = Complex::new(R::from_f64(re), R::from_f64(im));
                }
            }
            Ok(())
        })
    }

    /// The fields that every sky holds and how many skies go together, unless there is no work.
    pub(super) fn check_batch<C, R>(
        &self,
        alm: &[Fields<impl AsRef<[Complex<C>]>>],
        maps: &[Fields<impl AsRef<[R]>>],
    ) -> Result<Option<(Fields<()>, usize)>> {
        if alm.len() != maps.len() {
            let (coefficients, maps) = (alm.len(), maps.len());
            return Err(Error::argument(format!(
                "{coefficients} skies of coefficients, but {maps} of maps"
            )));
        }
        check_each_sky(alm.len(), |sky| {
            if alm[sky].shape() != alm[0].shape() {
                return Err(Error::argument("it holds other fields than the first"));
            }
            let lengths = alm[sky].as_ref().map(|values| values.as_ref().len());
            check_sides(
                Arrays("coefficients", lengths, coefficient_count(self.lmax)),
                Arrays(
                    "pixels",
                    maps[sky].as_ref().map(|map| map.as_ref().len()),
                    self.grid.npix(),
                ),
            )
        })?;
        let fields = alm.first().map(Fields::shape);
        Ok(fields
            .and_then(|fields| Some((fields, FIELDS_AT_ONCE.checked_div(fields.iter().count())?))))
    }
}

/// T of each sky, on both sides of a transform.
fn temperatures<'a, A, B>(
    from: &'a [Fields<&[A]>],
    to: &'a mut [Fields<&mut [B]>],
) -> impl Iterator<Item = (&'a [A], &'a mut [B])> {
    from.iter().zip(to).filter_map(|(from, to)| from.t.zip(to.t.as_deref_mut()))
}

/// Whether `attempt` succeeds on every item. It stops at the first that it declines.
fn all_done<T>(
    items: impl Iterator<Item = T>,
    attempt: impl FnMut(T) -> Result<bool>,
) -> Result<bool> {
    items.map(attempt).find(|outcome| !matches!(outcome, Ok(true))).unwrap_or(Ok(true))
}

pub(super) fn outputs<'a, R: Real, T: bytemuck::Pod>(
    sky: &'a mut Fields<&mut [T]>,
) -> Fields<Output<'a>> {
    sky.as_mut().map(|values| Output::new::<R>(values))
}
