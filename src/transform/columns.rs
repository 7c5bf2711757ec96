//! Moves coefficients between the caller's arrays and columns of one order each.

use super::arrays::{Input, Output, Shared, in_its_precision, is_suspect};
use crate::simd::{Vector, prefetch};
use crate::sky::is_missing;
use crate::{Complex64, Error, ErrorKind, Order, Real, Result, memory};
use std::ops::Range;

/// Orders that are moved together. In GLESP order they are neighbours, and fill two cache lines.
pub(super) const GROUP: usize = 8;

/// Zeros before l = m in a column, and after lmax, so that sums need no special ends.
pub(super) const LEAD: usize = 4;
pub(super) const TRAIL: usize = 16;

/// How many multipoles ahead to prefetch: in GLESP order each lies on another page.
const AHEAD: usize = 12;

/// The increasing orders m of a pass. They are named by their position in this list.
#[derive(Debug)]
pub(super) struct Orders {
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

/// Arrays of coefficients, one for each field. [`Order::Healpix`] stands for any array that is
/// packed order after order; [`Order::Glesp`] needs all orders from 0.
pub(super) struct Coefficients<A> {
    pub arrays: Vec<A>,
    pub order: Order,
}

/// A group of columns for each field: [`LEAD`] zeros, l = m..=lmax, and [`TRAIL`] zeros.
#[derive(Debug, Default)]
pub(super) struct Columns {
    values: Vec<Complex64>,
    stride: usize,
    fields: usize,
}

impl Columns {
    pub fn ensure(&mut self, lmax: usize, fields: usize) -> Result<()> {
        // An odd number of cache lines keeps the columns in different sets.
        (self.stride, self.fields) = (((LEAD + lmax + 1 + TRAIL).div_ceil(4) | 1) * 4, fields);
        if self.values.len() < GROUP * fields * self.stride {
            self.values = memory::zeroed(GROUP * fields * self.stride, "columns of coefficients")?;
        }
        Ok(())
    }

    /// The columns of the group's member `member`, field after field, and their distance.
    #[inline(always)]
    pub fn of_member(&mut self, member: usize) -> (&mut [Complex64], usize) {
        let size = self.fields * self.stride;
        (&mut self.values[member * size..][..size], self.stride)
    }

    /// Reads a group of orders. A missing value is an error, which the caller can locate.
    #[inline(always)]
    pub fn gather<V: Vector>(
        &mut self,
        source: &Coefficients<Input>,
        orders: &Orders,
        group: Range<usize>,
    ) -> Result<()> {
        let size = self.fields * self.stride;
        for (field, array) in source.arrays.iter().enumerate() {
            let columns = &mut self.values[field * self.stride + LEAD..];
            in_its_precision!(Input, array, |values| {
                gather(values.as_chunks().0, source.order, orders, &group, columns, size);
            });
            for (member, position) in group.clone().enumerate() {
                let (m, column) = (orders.m(position), &mut columns[member * size..]);
                let length = orders.lmax + 1 - m;
                column[length..][..TRAIL].fill(Complex64::ZERO);
                if m == 0 {
                    column[..length].iter_mut().for_each(|value| value.im = 0.0);
                }
                if has_missing::<V>(bytemuck::cast_slice(&column[..length.next_multiple_of(8)])) {
                    let message = format!("a coefficient with m = {m} is not a number");
                    return Err(Error::new(ErrorKind::BadValue, message));
                }
            }
        }
        Ok(())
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
            let columns = (&self.values[field * self.stride + LEAD..], self.fields * self.stride);
            // SAFETY: the caller holds these orders alone.
            in_its_precision!(Output, array, |values| unsafe {
                scatter(columns, orders, &group, values, target.order, add);
            });
        }
    }
}

#[inline(always)]
fn has_missing<V: Vector>(values: &[f64]) -> bool {
    let (mut even, mut odd) = (V::zero(), V::zero());
    for pair in values.chunks_exact(2 * V::LANES) {
        let (first, second) = (V::load(pair), V::load(&pair[V::LANES..]));
        (even, odd) = (first.mul_add(first, even), second.mul_add(second, odd));
    }
    is_suspect((even + odd).lanes().iter().sum()) && values.iter().any(|&value| is_missing(value))
}

#[inline(always)]
fn gather<R: Real>(
    values: &[[R; 2]],
    order: Order,
    orders: &Orders,
    group: &Range<usize>,
    columns: &mut [Complex64],
    distance: usize,
) {
    let widen = |[re, im]: [R; 2]| Complex64::new(re.into(), im.into());
    if order == Order::Healpix {
        for (member, position) in group.clone().enumerate() {
            let packed = &values[orders.packed(position..position + 1)];
            for (to, &from) in columns[member * distance..].iter_mut().zip(packed) {
                *to = widen(from);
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
    order: Order,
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
    if order == Order::Healpix {
        for (member, position) in group.clone().enumerate() {
            let packed = part(orders.packed(position..position + 1));
            for (to, &from) in packed.iter_mut().zip(&columns[member * distance..]) {
                put(to, from);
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
