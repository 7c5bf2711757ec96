//! The sums over l, for a group of orders m at a time: coefficients ↔ the modes of some rings.
//!
//! A task takes one group all the way, so its modes never leave the caches.

use crate::double_double::DoubleDouble;
use crate::ops::harmonic::coefficients::Layout;
use crate::simd::prefetch;
use crate::transform::arrays::{Input, Output, Shared, in_its_precision};
use crate::{Complex64, Fields, Grid, Order, Plan, Real, Result, memory};
use std::ops::Range;

/// The orders in a group. The last group may have fewer.
pub(super) const GROUP: usize = 16;

/// In GLESP order each multipole of a group lies on another page, and is asked for this far ahead.
const AHEAD: usize = 8;

/// The caller's coefficients.
#[derive(Clone, Copy)]
pub(super) struct Coefficients<A> {
    pub layout: Layout,
    pub arrays: Fields<A>,
}

impl<A> Coefficients<A> {
    pub fn fields(&self) -> usize {
        self.arrays.iter().count()
    }

    pub fn groups(&self) -> usize {
        (self.layout.lmax() + 1).div_ceil(GROUP)
    }
}

/// Rings at any latitudes, numbered from the north.
pub(super) struct Rings {
    /// Each task runs it on its own thread.
    plan: Plan,
    numbers: Vec<usize>,
}

impl Rings {
    /// `cosine(j)` is cos θ of ring j.
    pub fn new(lmax: usize, count: usize, cosine: impl Fn(usize) -> DoubleDouble) -> Result<Self> {
        let grid = Grid::at_cosines((0..count).rev().map(cosine))?;
        let numbers = memory::collect((0..count).rev(), "the rings")?;
        Ok(Self { plan: Plan::new(&grid, lmax, Order::Healpix, 1)?, numbers })
    }
}

/// One thread's work space.
pub(super) struct Group {
    layout: Layout,
    shape: Fields<()>,
    ms: Vec<usize>,
    /// For each field, order after order.
    columns: Vec<Complex64>,
    /// For each field, ring after ring.
    modes: Vec<Complex64>,
}

impl Group {
    /// With room for the modes of this many rings.
    pub fn new<A>(alm: &Coefficients<A>, rings: usize) -> Result<Self> {
        let room = |length| memory::zeroed(alm.fields() * GROUP * length, "a group of orders");
        Ok(Self {
            layout: alm.layout,
            shape: alm.arrays.shape(),
            ms: memory::with_capacity(GROUP, "a group of orders")?,
            columns: room(alm.layout.lmax() + 1)?,
            modes: room(rings)?,
        })
    }

    pub fn orders(&self) -> Range<usize> {
        self.ms[0]..self.ms[0] + self.ms.len()
    }

    /// Starts on a group, with coefficients of zero.
    pub fn clear(&mut self, group: usize) {
        self.select(group);
        let length = self.shape.iter().count() * self.packed().len();
        self.columns[..length].fill(Complex64::ZERO);
    }

    /// Starts on a group, with the caller's coefficients.
    pub fn gather(&mut self, group: usize, alm: &Coefficients<Input>) {
        self.select(group);
        let (layout, orders, length) = (self.layout, self.orders(), self.packed().len());
        for (array, columns) in alm.arrays.iter().zip(self.columns.chunks_exact_mut(length)) {
            in_its_precision!(Input, array, |values| gather(values, layout, &orders, columns));
        }
    }

    /// Overwrites this group of the caller's coefficients.
    ///
    /// # Safety
    /// No other thread may use this group of `alm`.
    pub unsafe fn scatter(&self, alm: &Coefficients<Output>) {
        let (layout, orders, length) = (self.layout, self.orders(), self.packed().len());
        for (array, columns) in alm.arrays.iter().zip(self.columns.chunks_exact(length)) {
            // SAFETY: the caller's promise is passed on.
            in_its_precision!(Output, array, |values| unsafe {
                scatter(columns, layout, &orders, values);
            });
        }
    }

    /// The modes of each field: for each of the rings, those of the group's orders.
    pub fn modes(&mut self, rings: &Rings) -> impl Iterator<Item = &mut [Complex64]> {
        let fields = self.shape.iter().count();
        self.modes.chunks_exact_mut(rings.numbers.len() * self.ms.len()).take(fields)
    }

    /// Sets the modes from the coefficients.
    pub fn synthesize(&mut self, rings: &Rings) -> Result<()> {
        let (packed, modes) = (self.packed().len(), rings.numbers.len() * self.ms.len());
        let alm = in_fields(self.shape, self.columns.chunks_exact(packed));
        let modes = in_fields(self.shape, self.modes.chunks_exact_mut(modes));
        rings.plan.coefficients_to_modes(&self.ms, &rings.numbers, alm, modes)
    }

    /// Adds to the coefficients what the modes give: the transpose of `synthesize`.
    pub fn accumulate(&mut self, rings: &Rings) -> Result<()> {
        let (packed, modes) = (self.packed().len(), rings.numbers.len() * self.ms.len());
        let alm = in_fields(self.shape, self.columns.chunks_exact_mut(packed));
        let modes = in_fields(self.shape, self.modes.chunks_exact(modes));
        rings.plan.modes_to_coefficients(&self.ms, &rings.numbers, modes, alm)
    }

    fn select(&mut self, group: usize) {
        self.ms.clear();
        self.ms.extend((group * GROUP..=self.layout.lmax()).take(GROUP));
    }

    fn packed(&self) -> Range<usize> {
        packed(self.layout.lmax(), &self.orders())
    }
}

fn in_fields<S: Default>(shape: Fields<()>, mut parts: impl Iterator<Item = S>) -> Fields<S> {
    shape.map(|()| parts.next().unwrap_or_default())
}

/// The place of some orders in an array in HEALPix order.
fn packed(lmax: usize, orders: &Range<usize>) -> Range<usize> {
    let position = |l, m| Order::Healpix.position(lmax, l, m);
    position(orders.start, orders.start)..position(lmax, orders.end - 1) + 1
}

/// For each l in GLESP order: where the caller has these orders, and where the columns have each.
fn rows(
    lmax: usize,
    orders: &Range<usize>,
) -> impl Iterator<Item = (usize, Range<usize>, impl Iterator<Item = usize>)> {
    let (Range { start, end }, origin) = (orders.clone(), packed(lmax, orders).start);
    (start..=lmax).map(move |l| {
        let position = |l, m| Order::Glesp.position(lmax, l, m);
        let places = (start..end).map(move |m| Order::Healpix.position(lmax, l, m) - origin);
        (position(l + AHEAD, start), position(l, start)..position(l, end.min(l + 1)), places)
    })
}

fn prefetch_row<R>(first: *const R) {
    (0..=2 * GROUP).step_by(8).for_each(|offset| prefetch(first.wrapping_add(offset)));
}

fn gather<R: Real>(values: &[R], layout: Layout, orders: &Range<usize>, columns: &mut [Complex64]) {
    let (pairs, lmax) = (values.as_chunks().0, layout.lmax());
    let widen = |&[re, im]: &[R; 2]| Complex64::new(re.into(), im.into());
    if layout.order() == Order::Healpix {
        let pairs = &pairs[packed(lmax, orders)];
        return columns.iter_mut().zip(pairs).for_each(|(to, from)| *to = widen(from));
    }
    for (ahead, row, places) in rows(lmax, orders) {
        prefetch_row(values.as_ptr().wrapping_add(2 * ahead));
        pairs[row].iter().zip(places).for_each(|(from, place)| columns[place] = widen(from));
    }
}

/// # Safety
/// No other thread may use these orders of `values`.
unsafe fn scatter<R: Real>(
    columns: &[Complex64],
    layout: Layout,
    orders: &Range<usize>,
    values: &Shared<R>,
) {
    // SAFETY: the ranges below hold only these orders, and one is used at a time.
    let part = |range: Range<usize>| unsafe { values.part(2 * range.start..2 * range.end) };
    let narrow = |value: Complex64| [R::from_f64(value.re), R::from_f64(value.im)];
    if layout.order() == Order::Healpix {
        let pairs = part(packed(layout.lmax(), orders)).as_chunks_mut().0;
        return pairs.iter_mut().zip(columns).for_each(|(to, &from)| *to = narrow(from));
    }
    for (ahead, row, places) in rows(layout.lmax(), orders) {
        prefetch_row(values.address(2 * ahead));
        let pairs = part(row).as_chunks_mut().0;
        pairs.iter_mut().zip(places).for_each(|(to, place)| *to = narrow(columns[place]));
    }
}
