//! The caller's arrays, in either precision, as the engine sees them.
//!
//! What is public here serves the project's own layers, and may change in any release.

pub(super) mod checks;
pub(super) mod columns;
mod places;

pub use places::{Access, Meaning, Numbers, Places, Run};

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
pub struct Shared<'a, T> {
    start: *mut T,
    length: usize,
    borrow: PhantomData<&'a mut [T]>,
}

// SAFETY: this is a `&mut [T]`, and whoever takes a part promises that no one else holds it.
unsafe impl<T: Send> Sync for Shared<'_, T> {}

impl<'a, T> Shared<'a, T> {
    pub(crate) fn new(values: &'a mut [T]) -> Self {
        Self { start: values.as_mut_ptr(), length: values.len(), borrow: PhantomData }
    }

    /// # Safety
    /// While the part lives, no other part may overlap it.
    #[inline(always)]
    #[allow(clippy::mut_from_ref)]
    pub(crate) unsafe fn part(&self, range: Range<usize>) -> &mut [T] {
        assert!(range.start <= range.end && range.end <= self.length);
        // SAFETY: the range is inside the borrowed array, and the caller holds it alone.
        unsafe { std::slice::from_raw_parts_mut(self.start.add(range.start), range.len()) }
    }

    /// `count` items of the type `Item`, from the `first` on and `stride` apart.
    ///
    /// # Safety
    /// As for [`part`](Self::part), for each item. The array must be aligned for them, and any of
    /// its bits must be a valid one.
    #[inline(always)]
    pub(crate) unsafe fn every<Item: 'a>(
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

    /// The same array.
    ///
    /// # Safety
    /// The two must never write the same element at once, nor one what the other reads.
    pub(crate) unsafe fn alias(&self) -> Self {
        Self { ..*self }
    }

    fn values(&mut self) -> &[T] {
        // SAFETY: the array is borrowed, and no part of it lives while `self` is borrowed alone.
        unsafe { std::slice::from_raw_parts(self.start, self.length) }
    }

    /// The address of an element, unchecked.
    #[inline(always)]
    pub(crate) fn address(&self, index: usize) -> *mut T {
        self.start.wrapping_add(index)
    }
}

/// Real numbers to read. Complex ones count as two.
#[derive(Clone, Copy)]
pub enum Input<'a> {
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

    pub(super) fn len(self) -> usize {
        in_its_precision!(Self, self, |values| values.len())
    }
}

/// Real numbers to write. Complex ones count as two.
pub enum Output<'a> {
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

    /// An array of `length` numbers, whose gaps may belong to other fields.
    ///
    /// # Safety
    /// `start` is aligned and not NULL. For the time of one unchecked call, the caller has the array's
    /// [`Places`] alone.
    pub unsafe fn from_raw<R: Real>(start: *mut R, length: usize) -> Self {
        match size_of::<R>() {
            4 => Self::Single(Shared { start: start.cast(), length, borrow: PhantomData }),
            _ => Self::Double(Shared { start: start.cast(), length, borrow: PhantomData }),
        }
    }

    pub(super) fn len(&self) -> usize {
        in_its_precision!(Self, self, |values| values.length)
    }

    /// What the array holds now.
    pub(super) fn as_input(&mut self) -> Input<'_> {
        match self {
            Self::Single(values) => Input::Single(values.values()),
            Self::Double(values) => Input::Double(values.values()),
        }
    }

    pub(super) fn reborrow(&mut self) -> Output<'_> {
        // SAFETY: `self` is borrowed for as long as the result lives.
        unsafe {
            match self {
                Self::Single(values) => Self::Single(values.alias()),
                Self::Double(values) => Self::Double(values.alias()),
            }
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

/// Whether values with this sum of squares may hold NaN, an infinity or the mark -1.6375e30,
/// even after a change from µK to K.
#[inline(always)]
pub(crate) fn is_suspect(squares: f64) -> bool {
    squares.is_nan() || squares > 1e46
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
