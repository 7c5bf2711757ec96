//! Moves coefficients between the caller's arrays and columns of one order each.

use super::{Input, Output, Places, Run, Shared, in_its_precision, is_suspect};
use crate::simd::{Aligned, Vector, prefetch};
use crate::sky::is_missing;
use crate::{Complex64, Error, ErrorKind, Order, Real, Result, memory};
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

/// Arrays of coefficients, one for each field.
pub(in crate::transform) struct Coefficients<'a, A> {
    pub arrays: Vec<A>,
    /// [`Order::Healpix`] stands for any array that is packed order after order; [`Order::Glesp`]
    /// needs all orders from 0.
    pub order: Order,
    /// If there are any, they count and `order` does not.
    pub places: Option<&'a Places>,
    /// Whether to read a missing value is an error.
    pub is_checked: bool,
}

impl<A> Coefficients<'_, A> {
    pub fn packed(arrays: Vec<A>) -> Self {
        Self { arrays, order: Order::Healpix, places: None, is_checked: true }
    }

    #[inline(always)]
    fn is_by_degree(&self) -> bool {
        self.places.is_none() && self.order == Order::Glesp
    }

    /// Where an order lies, unless the arrays go by degree.
    #[inline(always)]
    fn run(&self, orders: &Orders, position: usize) -> Run {
        match self.places {
            Some(places) => places.runs()[position],
            None => Run::dense(orders.packed(position..position + 1)),
        }
    }
}

impl Coefficients<'_, Input<'_>> {
    /// The first array, if it is dense, in double precision, and surely has no missing value.
    #[inline(always)]
    pub fn plain<V: Vector>(&self) -> Option<&[Complex64]> {
        let (Input::Double(values), None) = (self.arrays[0], self.places) else { return None };
        let (rows, mut squares) = (values.len() / 16 * 16, [V::zero(); 4]);
        add_squares(&values[..rows], &mut squares);
        let rest = values[rows..].iter().map(|value| value * value).sum::<f64>();
        (!is_suspect(total(squares) + rest)).then(|| bytemuck::cast_slice(values))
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

    /// Reads a group of orders.
    #[inline(always)]
    pub fn gather(&mut self, source: &Coefficients<Input>, orders: &Orders, group: Range<usize>) {
        let size = self.fields * self.stride;
        for (field, array) in source.arrays.iter().enumerate() {
            let columns = &mut self.values.view_mut::<Complex64>()[field * self.stride + LEAD..];
            in_its_precision!(Input, array, |values| {
                gather(values.as_chunks().0, source, orders, &group, columns, size);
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
fn total<V: Vector>(sums: [V; 4]) -> f64 {
    ((sums[0] + sums[1]) + (sums[2] + sums[3])).lanes().iter().sum()
}

/// The length of `values` is a multiple of 16.
#[inline(always)]
fn add_squares<V: Vector>(values: &[f64], sums: &mut [V; 4]) {
    for row in values.as_chunks::<16>().0 {
        for (index, values) in row.chunks_exact(V::LANES).enumerate() {
            sums[index % 4] = V::load(values).mul_add(V::load(values), sums[index % 4]);
        }
    }
}

#[inline(always)]
fn gather<R: Real>(
    values: &[[R; 2]],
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
            let run = source.run(orders, position);
            let column = columns[member * distance..][..run.count].iter_mut();
            if run.stride == 1 {
                column.zip(&values[run.start..]).for_each(|(to, &from)| *to = widen(from));
            } else {
                column.enumerate().for_each(|(index, to)| *to = widen(values[run.place(index)]));
            }
        }
        return;
    }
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
    let part = |range: Range<usize>| -> &mut [[R; 2]] {
        // SAFETY: the ranges below hold only the group's orders, and one is used at a time.
        bytemuck::cast_slice_mut(unsafe { values.part(2 * range.start..2 * range.end) })
    };
    let put = |to: &mut [R; 2], from: Complex64| {
        let sum = if add { from + Complex64::new(to[0].into(), to[1].into()) } else { from };
        *to = [R::from_f64(sum.re), R::from_f64(sum.im)];
    };
    let order = target.order;
    if !target.is_by_degree() {
        for (member, position) in group.clone().enumerate() {
            let run = target.run(orders, position);
            let column = &columns[member * distance..][..run.count];
            if run.stride == 1 {
                let places = part(run.start..run.start + run.count);
                places.iter_mut().zip(column).for_each(|(to, &from)| put(to, from));
            } else {
                for (index, &from) in column.iter().enumerate() {
                    put(&mut part(run.place(index)..run.place(index) + 1)[0], from);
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
            for (member, to) in part(start..start + GROUP)[..GROUP].iter_mut().enumerate() {
                put(to, columns[member * (distance - 1)]);
            }
        } else {
            let row = part(start..start + group.end.min(l + 1) - group.start);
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
