//! The caller's arrays, in either precision, as the engine sees them.

use crate::simd::Vector;
use crate::{Fields, Real};
use std::marker::PhantomData;
use std::ops::Range;

/// Fields that share one recursion. More would gain under 5%, and leave the caches.
pub(super) const FIELDS_AT_ONCE: usize = 6;

/// How many scalar fields and how many polarization pairs a pass carries. Its arrays are listed in
/// that order: every T, then Q and U (or E and B) of each sky.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub scalars: usize,
    pub spins: usize,
}

impl Shape {
    pub fn of(fields: Fields<()>, skies: usize) -> Self {
        Self { scalars: fields.t.map_or(0, |()| skies), spins: fields.pol.map_or(0, |_| skies) }
    }

    pub fn fields(self) -> usize {
        self.scalars + 2 * self.spins
    }

    /// The arrays of some skies, in the order of a pass.
    pub fn list<S>(skies: impl Iterator<Item = Fields<S>>) -> Vec<S> {
        let (mut scalars, mut spins) = (Vec::new(), Vec::new());
        for sky in skies {
            scalars.extend(sky.t);
            spins.extend(sky.pol.into_iter().flatten());
        }
        scalars.extend(spins);
        scalars
    }
}

/// An array whose parts several threads write. Its users see to it that the parts are disjoint.
pub(crate) struct Shared<'a, T> {
    start: *mut T,
    length: usize,
    borrow: PhantomData<&'a mut [T]>,
}

// SAFETY: this is a `&mut [T]`, and whoever takes a part promises that no one else holds it.
unsafe impl<T: Send> Sync for Shared<'_, T> {}

impl<'a, T> Shared<'a, T> {
    pub fn new(values: &'a mut [T]) -> Self {
        Self { start: values.as_mut_ptr(), length: values.len(), borrow: PhantomData }
    }

    /// # Safety
    /// While the part lives, no other part may overlap it.
    #[inline(always)]
    #[allow(clippy::mut_from_ref)]
    pub unsafe fn part(&self, range: Range<usize>) -> &mut [T] {
        assert!(range.start <= range.end && range.end <= self.length);
        // SAFETY: the range is inside the borrowed array, and the caller holds it alone.
        unsafe { std::slice::from_raw_parts_mut(self.start.add(range.start), range.len()) }
    }

    /// An element, if there is one at `index`.
    ///
    /// # Safety
    /// As for [`part`](Self::part).
    #[inline(always)]
    #[allow(clippy::mut_from_ref)]
    pub unsafe fn get(&self, index: usize) -> Option<&mut T> {
        // SAFETY: the element is inside the borrowed array, and the caller holds it alone.
        (index < self.length).then(|| unsafe { &mut *self.start.add(index) })
    }

    /// `count` items of the type `Item`, from the `first` on and `stride` apart.
    ///
    /// # Safety
    /// As for [`part`](Self::part), for each item. The array must be aligned for them, and any of
    /// its bits must be a valid one.
    #[inline(always)]
    pub unsafe fn every<Item: 'a>(
        &self,
        first: usize,
        stride: usize,
        count: usize,
    ) -> impl Iterator<Item = &mut Item> {
        let (start, room) = (self.start.cast::<Item>(), self.length * size_of::<T>());
        assert!(first < stride && count * stride * size_of::<Item>() <= room);
        debug_assert!(start.is_aligned());
        // SAFETY: each item is inside the borrowed array and comes once, and the caller holds it.
        (0..count).map(move |index| unsafe { &mut *start.add(first + index * stride) })
    }

    /// The same array, two elements at a time.
    #[inline(always)]
    pub fn pairs(&self) -> Shared<'_, [T; 2]> {
        Shared { start: self.start.cast(), length: self.length / 2, borrow: PhantomData }
    }

    /// The address of an element, unchecked.
    #[inline(always)]
    pub fn address(&self, index: usize) -> *mut T {
        self.start.wrapping_add(index)
    }
}

/// Real numbers to read. Complex ones count as two.
#[derive(Clone, Copy)]
pub(crate) enum Input<'a> {
    Single(&'a [f32]),
    Double(&'a [f64]),
}

impl<'a> Input<'a> {
    /// `values` consist of numbers of the type `R`.
    pub fn new<R: Real>(values: &'a [impl bytemuck::Pod]) -> Self {
        match size_of::<R>() {
            4 => Self::Single(bytemuck::cast_slice(values)),
            _ => Self::Double(bytemuck::cast_slice(values)),
        }
    }
}

/// Real numbers to write. Complex ones count as two.
pub(crate) enum Output<'a> {
    Single(Shared<'a, f32>),
    Double(Shared<'a, f64>),
}

impl<'a> Output<'a> {
    /// `values` consist of numbers of the type `R`.
    pub fn new<R: Real>(values: &'a mut [impl bytemuck::Pod]) -> Self {
        match size_of::<R>() {
            4 => Self::Single(Shared::new(bytemuck::cast_slice_mut(values))),
            _ => Self::Double(Shared::new(bytemuck::cast_slice_mut(values))),
        }
    }
}

/// Evaluates an expression for whichever precision an [`Input`] or [`Output`] has.
macro_rules! in_its_precision {
    ($kind:ident, $array:expr, |$values:ident| $body:expr) => {
        match $array {
            $kind::Single($values) => $body,
            $kind::Double($values) => $body,
        }
    };
}
pub(crate) use in_its_precision;

/// Whether values with this sum of squares may hold NaN, an infinity or the mark -1.6375e30.
#[inline(always)]
pub(crate) fn is_suspect(squares: f64) -> bool {
    squares.is_nan() || squares > 1e60
}

#[inline(always)]
pub(super) fn load_vector<V: Vector, R: Real>(values: &[R]) -> V {
    match size_of::<R>() {
        4 => V::load_single(bytemuck::cast_slice(values)),
        _ => V::load(bytemuck::cast_slice(values)),
    }
}

#[inline(always)]
pub(super) fn store_vector<V: Vector, R: Real>(vector: V, values: &mut [R]) {
    match size_of::<R>() {
        4 => vector.store_single(bytemuck::cast_slice_mut(values)),
        _ => vector.store(bytemuck::cast_slice_mut(values)),
    }
}

/// For [`is_suspect`].
#[inline(always)]
pub(super) fn sum_of_squares<V: Vector, R: Real>(values: &[R]) -> f64 {
    let (rows, mut sums) = (values.chunks_exact(4 * V::LANES), [V::zero(); 4]);
    let (vectors, rest) = rows.remainder().split_at(rows.remainder().len() / V::LANES * V::LANES);
    let rest: f64 = rest.iter().map(|&value| value.into() * value.into()).sum();
    for (vector, sum) in vectors.chunks_exact(V::LANES).zip(&mut sums) {
        let values: V = load_vector(vector);
        *sum = values * values;
    }
    for row in rows {
        for (part, sum) in sums.iter_mut().enumerate() {
            let values: V = load_vector(&row[part * V::LANES..]);
            *sum = values.mul_add(values, *sum);
        }
    }
    ((sums[0] + sums[1]) + (sums[2] + sums[3])).lanes().iter().sum::<f64>() + rest
}
