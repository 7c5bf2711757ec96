//! Moves coefficients between the caller's arrays and columns of one order each.

use super::{Input, Meaning, Output, Places, Run, Shape, Shared, in_its_precision, is_suspect};
use crate::simd::{Aligned, Vector, add_squares, prefetch, total};
use crate::sky::is_missing;
use crate::{Complex64, Error, ErrorKind, Order, Real, Result, memory};
use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};
use std::ops::Range;

/// Orders that are moved together. In GLESP order they are neighbours, and fill two cache lines.
pub(in crate::transform) const GROUP: usize = 8;

/// Zeros before l = m in a column, and after lmax, so that sums need no special ends.
pub(in crate::transform) const LEAD: usize = 4;
pub(in crate::transform) const TRAIL: usize = 16;

/// How many multipoles ahead to prefetch: in GLESP order each lies on another page.
const AHEAD: usize = 12;

/// The increasing orders m of a pass. They are named by their position in this list.
#[derive(Debug)]
pub(in crate::transform) struct Orders {
    lmax: usize,
    ms: Vec<usize>,
    /// Where each starts in an array that is packed order after order, and where the last ends.
    starts: Vec<usize>,
}

impl Orders {
    pub fn new(lmax: usize, ms: impl ExactSizeIterator<Item = usize>) -> Result<Self> {
        let ms = memory::collect(ms, "the orders")?;
        let mut starts = memory::zeroed(ms.len() + 1, "the orders")?;
        for (position, m) in ms.iter().enumerate() {
            starts[position + 1] = starts[position] + lmax + 1 - m;
        }
        Ok(Self { lmax, ms, starts })
    }

    pub fn all(&self) -> Range<usize> {
        0..self.ms.len()
    }

    pub fn m(&self, position: usize) -> usize {
        self.ms[position]
    }

    pub fn count_below(&self, limit: usize) -> usize {
        self.ms.partition_point(|&m| m < limit)
    }

    /// The place of some orders in a packed array.
    pub fn packed(&self, positions: Range<usize>) -> Range<usize> {
        self.starts[positions.start]..self.starts[positions.end]
    }
}

/// Some positions, in groups that end at multiples of `size`.
#[inline(always)]
pub(in crate::transform) fn groups(
    Range { start, end }: Range<usize>,
    size: usize,
) -> impl Iterator<Item = Range<usize>> {
    let groups = if start < end { start / size..end.div_ceil(size) } else { 0..0 };
    groups.map(move |group| start.max(group * size)..end.min((group + 1) * size))
}

/// Arrays of coefficients, one for each field.
pub(in crate::transform) struct Coefficients<'a, A> {
    pub arrays: Vec<A>,
    /// [`Order::Healpix`] stands for any array that is packed order after order; [`Order::Glesp`]
    /// needs all orders from 0.
    pub order: Order,
    /// If there are any, they count and `order` does not.
    pub places: Option<&'a Places>,
    pub meaning: Meaning,
    /// Whether to read a missing value is an error.
    pub is_checked: bool,
}

impl<A> Coefficients<'_, A> {
    pub fn packed(arrays: Vec<A>) -> Self {
        let meaning = Meaning::default();
        Self { arrays, order: Order::Healpix, places: None, meaning, is_checked: true }
    }

    #[inline(always)]
    fn is_by_degree(&self) -> bool {
        self.places.is_none() && self.order == Order::Glesp
    }

    /// Where an order lies, unless the arrays go by degree, and whether it has imaginary parts.
    #[inline(always)]
    fn run(&self, orders: &Orders, position: usize) -> (Run, bool) {
        let packed = orders.packed(position..position + 1);
        match self.places {
            Some(places) => (places.runs()[position], places.numbers().width(position) == 2),
            None => (Run { start: 2 * packed.start, stride: 2, count: packed.len() }, true),
        }
    }
}

impl Coefficients<'_, Input<'_>> {
    /// The first array, if it is dense, in double precision, and surely has no missing value.
    #[inline(always)]
    pub fn plain<V: Vector>(&self) -> Option<&[Complex64]> {
        let (Input::Double(values), None) = (self.arrays[0], self.places) else { return None };
        let mut squares = [V::zero(); 4];
        add_squares(values, &mut squares);
        (!is_suspect(total(squares))).then(|| bytemuck::cast_slice(values))
    }
}

/// A group of columns for each field: [`LEAD`] zeros, l = m..=lmax, and [`TRAIL`] zeros.
#[derive(Debug, Default)]
pub(in crate::transform) struct Columns {
    values: Aligned,
    stride: usize,
    fields: usize,
}

impl Columns {
    pub fn ensure(&mut self, lmax: usize, fields: usize) -> Result<()> {
        // An odd number of cache lines keeps the columns in different sets.
        (self.stride, self.fields) = (((LEAD + lmax + 1 + TRAIL).div_ceil(4) | 1) * 4, fields);
        self.values.ensure(2 * GROUP * fields * self.stride, "columns of coefficients")
    }

    /// The columns of the group's member `member`, field after field, and their distance.
    #[inline(always)]
    pub fn of_member(&mut self, member: usize) -> (&mut [Complex64], usize) {
        let size = self.fields * self.stride;
        (&mut self.values.view_mut::<Complex64>()[member * size..][..size], self.stride)
    }

    /// Reads a group of orders. A field without an array gets zeros.
    #[inline(always)]
    pub fn gather(&mut self, source: &Coefficients<Input>, orders: &Orders, group: Range<usize>) {
        let size = self.fields * self.stride;
        for (field, array) in source.arrays.iter().enumerate() {
            let columns = &mut self.values.view_mut::<Complex64>()[field * self.stride + LEAD..];
            in_its_precision!(Input, array, |values| {
                gather(values, source, orders, &group, columns, size);
            });
            for (member, position) in group.clone().enumerate() {
                let (m, column) = (orders.m(position), &mut columns[member * size..]);
                let length = orders.lmax + 1 - m;
                column[length..][..TRAIL].fill(Complex64::ZERO);
                if m == 0 {
                    column[..length].iter_mut().for_each(|value| value.im = 0.0);
                }
            }
        }
        for member in (0..group.len()).filter(|_| source.meaning.is_gradient) {
            let (columns, stride) = self.of_member(member);
            columns[stride..].fill(Complex64::ZERO);
        }
    }

    /// The same, where a missing value is an error if `source` says so. The caller can locate it.
    #[inline(always)]
    pub fn gather_checked<V: Vector>(
        &mut self,
        source: &Coefficients<Input>,
        orders: &Orders,
        group: Range<usize>,
    ) -> Result<()> {
        self.gather(source, orders, group.clone());
        let starts = |member: usize| self.fields * member..self.fields * (member + 1);
        let (values, stride) = (self.values.view::<f64>(), self.stride);
        let column = |at: usize, position| {
            let length = (orders.lmax + 1 - orders.m(position)).next_multiple_of(8);
            &values[2 * (at * stride + LEAD)..][..2 * length]
        };
        let mut squares = [V::zero(); 4];
        for (member, position) in group.clone().enumerate().filter(|_| source.is_checked) {
            for at in starts(member) {
                add_squares(column(at, position), &mut squares);
            }
        }
        let has_missing = |&(member, position): &(usize, usize)| {
            starts(member).any(|at| column(at, position).iter().any(|&value| is_missing(value)))
        };
        match is_suspect(total(squares)).then(|| group.enumerate().find(has_missing)).flatten() {
            None => Ok(()),
            Some((_, position)) => {
                let message =
                    format!("a coefficient with m = {} is not a number", orders.m(position));
                Err(Error::new(ErrorKind::BadValue, message))
            }
        }
    }

    /// Turns what the caller's coefficients mean into what the sums take, or else applies the
    /// transpose. Multipoles below the spin become 0, even if they were NaN.
    pub fn convert<const TO_SUMS: bool>(
        &mut self,
        meaning: Meaning,
        (shape, spin): (Shape, usize),
        orders: &Orders,
        group: Range<usize>,
    ) {
        for (member, m) in group.map(|position| orders.m(position)).enumerate() {
            let (columns, stride) = self.of_member(member);
            for (field, column) in columns.chunks_exact_mut(stride).enumerate() {
                let column = &mut column[LEAD..=LEAD + orders.lmax - m];
                if field >= shape.scalars {
                    column.iter_mut().zip(m..spin).for_each(|(value, _)| *value = Complex64::ZERO);
                }
                if meaning.are_real && m > 0 {
                    let factor = if TO_SUMS { FRAC_1_SQRT_2 } else { SQRT_2 };
                    column.iter_mut().for_each(|value| *value *= factor);
                }
                if meaning.is_gradient && field == 0 {
                    let factors = (m as i32..).map(f64::from).map(|l| (l * (l + 1.0)).sqrt());
                    column.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
                }
            }
        }
    }

    /// Writes a group of orders, or adds them to what is there.
    ///
    /// # Safety
    /// No other thread may use these orders of `target`.
    #[inline(always)]
    pub unsafe fn scatter(
        &self,
        target: &Coefficients<Output>,
        orders: &Orders,
        group: Range<usize>,
        add: bool,
    ) {
        for (field, array) in target.arrays.iter().enumerate() {
            let columns = (
                &self.values.view::<Complex64>()[field * self.stride + LEAD..],
                self.fields * self.stride,
            );
            // SAFETY: the caller holds these orders alone.
            in_its_precision!(Output, array, |values| unsafe {
                scatter(columns, orders, &group, values, target, add);
            });
        }
    }
}

#[inline(always)]
fn gather<R: Real>(
    values: &[R],
    source: &Coefficients<Input>,
    orders: &Orders,
    group: &Range<usize>,
    columns: &mut [Complex64],
    distance: usize,
) {
    let widen = |[re, im]: [R; 2]| Complex64::new(re.into(), im.into());
    let order = source.order;
    if !source.is_by_degree() {
        for (member, position) in group.clone().enumerate() {
            let (run, is_complex) = source.run(orders, position);
            let column = columns[member * distance..][..run.count].iter_mut();
            if !is_complex {
                let value = |index| values[run.place(index)].into();
                column.enumerate().for_each(|(index, to)| *to = Complex64::new(value(index), 0.0));
            } else if run.stride == 2 {
                let row = values[run.start..].as_chunks().0;
                column.zip(row).for_each(|(to, &from)| *to = widen(from));
            } else {
                for (index, to) in column.enumerate() {
                    *to = widen(values[run.place(index)..][..2].as_chunks().0[0]);
                }
            }
        }
        return;
    }
    let values = values.as_chunks::<2>().0;
    for l in group.start..=orders.lmax {
        prefetch_group(values.as_ptr().wrapping_add(order.position(0, l + AHEAD, group.start)));
        let row = &values[order.position(0, l, group.start)..];
        let columns = &mut columns[l - group.start..];
        if l >= group.end && group.len() == GROUP {
            let columns = &mut columns[..=(GROUP - 1) * (distance - 1)];
            for (member, &from) in row[..GROUP].iter().enumerate() {
                columns[member * (distance - 1)] = widen(from);
            }
        } else {
            for (member, &from) in row[..group.end.min(l + 1) - group.start].iter().enumerate() {
                columns[member * (distance - 1)] = widen(from);
            }
        }
    }
}

/// # Safety
/// No other thread may use these orders of `values`.
#[inline(always)]
unsafe fn scatter<R: Real>(
    (columns, distance): (&[Complex64], usize),
    orders: &Orders,
    group: &Range<usize>,
    values: &Shared<R>,
    target: &Coefficients<Output>,
    add: bool,
) {
    // SAFETY: the ranges below hold only the group's orders, and one is used at a time.
    let reals = |start: usize, count: usize| unsafe { values.part(start..start + count) };
    let part = |start: usize, count: usize| reals(start, 2 * count).as_chunks_mut::<2>().0;
    let put = |to: &mut [R; 2], from: Complex64| {
        let sum = if add { from + Complex64::new(to[0].into(), to[1].into()) } else { from };
        *to = [R::from_f64(sum.re), R::from_f64(sum.im)];
    };
    let order = target.order;
    if !target.is_by_degree() {
        for (member, position) in group.clone().enumerate() {
            let (run, is_complex) = target.run(orders, position);
            let column = columns[member * distance..][..run.count].iter();
            if !is_complex {
                for (index, from) in column.enumerate() {
                    let to = &mut reals(run.place(index), 1)[0];
                    *to = R::from_f64(if add { from.re + (*to).into() } else { from.re });
                }
            } else if run.stride == 2 {
                let places = part(run.start, run.count);
                places.iter_mut().zip(column).for_each(|(to, &from)| put(to, from));
            } else {
                for (index, &from) in column.enumerate() {
                    put(&mut part(run.place(index), 1)[0], from);
                }
            }
        }
        return;
    }
    for l in group.start..=orders.lmax {
        let ahead = values.address(2 * order.position(0, l + AHEAD, group.start));
        prefetch_group(ahead.cast::<[R; 2]>());
        let start = order.position(0, l, group.start);
        let columns = &columns[l - group.start..];
        if l >= group.end && group.len() == GROUP {
            let columns = &columns[..=(GROUP - 1) * (distance - 1)];
            for (member, to) in part(2 * start, GROUP)[..GROUP].iter_mut().enumerate() {
                put(to, columns[member * (distance - 1)]);
            }
        } else {
            let row = part(2 * start, group.end.min(l + 1) - group.start);
            for (member, to) in row.iter_mut().enumerate() {
                put(to, columns[member * (distance - 1)]);
            }
        }
    }
}

#[inline(always)]
fn prefetch_group<T>(first: *const T) {
    for member in [0, GROUP / 2, GROUP - 1] {
        prefetch(first.wrapping_add(member));
    }
}
