//! The only place where the caller's pointers become references.
//!
//! # Safety
//! Every unsafe function here asks the same of a pointer: it is NULL, or it leads to as many
//! values as stated, which no other thread changes during the call. All else is checked.

use super::subroutine::{Subroutine, refuse_integers};
use crate::{Complex32, Error, Fields, Result, memory, overflow};
use bytemuck::Pod;
use std::any::TypeId;
use std::cell::{Cell, RefCell};
use std::ffi::{CStr, OsStr, c_char};
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::{ptr, slice};

/// The arrays of one call. It refuses overlaps, and outputs of other fields than the inputs. It
/// stands in for arrays that are not aligned.
#[derive(Default)]
pub(super) struct Arguments {
    claims: RefCell<Vec<Claim>>,
    input_group: Cell<Option<Group>>,
    output_group: Cell<Option<Group>>,
}

/// The names of T and the polarization pair, and which of them are NULL.
type Group = ([&'static str; 3], [bool; 3]);

struct Claim {
    name: &'static str,
    bytes: Range<*mut u8>,
    is_output: bool,
    element: TypeId,
    aligned_copy: Option<Vec<u64>>,
}

// A claim is exclusive, so each `&mut` that comes from `&self` is the only one to its memory.
#[allow(clippy::mut_from_ref)]
impl Arguments {
    /// An array to read.
    pub(super) unsafe fn input<T: Pod>(
        &self,
        name: &'static str,
        start: *const T,
        length: usize,
    ) -> Result<&[T]> {
        // SAFETY: `claim` gives aligned memory that lives as long as `self` and meets no output.
        let values = unsafe { &*self.claim(name, start.cast_mut(), length, false)? };
        check_type(name, values).map(|()| values)
    }

    /// An array to change in place.
    pub(super) unsafe fn changed<T: Pod>(
        &self,
        name: &'static str,
        start: *mut T,
        length: usize,
    ) -> Result<&mut [T]> {
        // SAFETY: the caller's promise is passed on.
        let values = unsafe { self.output(name, start, length) }?;
        check_type(name, values).map(|()| values)
    }

    /// An array to write.
    pub(super) unsafe fn output<T: Pod>(
        &self,
        name: &'static str,
        start: *mut T,
        length: usize,
    ) -> Result<&mut [T]> {
        // SAFETY: `claim` gives aligned memory that lives as long as `self` and meets no other.
        unsafe { Ok(&mut *self.claim(name, start, length, true)?) }
    }

    /// Writes `values` to an array of their number, unless the caller passed NULL for it.
    pub(super) unsafe fn fill<T: Pod>(
        &self,
        name: &'static str,
        start: *mut T,
        values: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> Result<()> {
        if !start.is_null() {
            let values = values.into_iter();
            // SAFETY: the caller's promise is passed on.
            let places = unsafe { self.output(name, start, values.len()) }?;
            places.iter_mut().zip(values).for_each(|(place, value)| *place = value);
        }
        Ok(())
    }

    /// T and the polarization pair, to read. Either part may be NULL.
    pub(super) unsafe fn inputs<T: Pod>(
        &self,
        names: [&'static str; 3],
        starts: [*const T; 3],
        length: usize,
    ) -> Result<Fields<&[T]>> {
        // SAFETY: the caller's promise is passed on.
        let input = |at: usize| unsafe { self.input(names[at], starts[at], length) };
        self.present(&self.input_group, (names, starts.map(<*const T>::is_null)))?.try_map(input)
    }

    /// T and the polarization pair, to write. Either part may be NULL.
    pub(super) unsafe fn outputs<T: Pod>(
        &self,
        names: [&'static str; 3],
        starts: [*mut T; 3],
        length: usize,
    ) -> Result<Fields<&mut [T]>> {
        // SAFETY: the caller's promise is passed on.
        let output = |at: usize| unsafe { self.output(names[at], starts[at], length) };
        self.present(&self.output_group, (names, starts.map(<*mut T>::is_null)))?.try_map(output)
    }

    /// Refuses outputs in single precision that have overflowed. The call must be done with them.
    pub(super) fn check_no_overflow(self) -> Result<()> {
        let singles = [TypeId::of::<f32>(), TypeId::of::<Complex32>()];
        let claims = self.claims.into_inner();
        let mut outputs = claims.iter().filter(|c| c.is_output && singles.contains(&c.element));
        outputs.try_for_each(|Claim { name, bytes, aligned_copy, .. }| {
            let start = aligned_copy
                .as_ref()
                .map_or(bytes.start.cast_const().cast(), |copy| copy.as_ptr().cast());
            let length = (bytes.end.addr() - bytes.start.addr()) / size_of::<f32>();
            // SAFETY: this is what `claim` gave out, and `self` is no longer borrowed.
            overflow::check::<f32>(name, unsafe { slice::from_raw_parts(start, length) })
        })
    }

    /// The places of a group's fields, if they are those on the call's other side.
    fn present(&self, side: &Cell<Option<Group>>, group: Group) -> Result<Fields<usize>> {
        let places = present(group.0, group.1)?;
        side.set(Some(group));
        if let (Some(input), Some(output)) = (self.input_group.get(), self.output_group.get()) {
            check_has_fields_of(input, output).and(check_has_fields_of(output, input))?;
        }
        Ok(places)
    }

    unsafe fn claim<T: Pod>(
        &self,
        name: &'static str,
        start: *mut T,
        length: usize,
        is_output: bool,
    ) -> Result<*mut [T]> {
        const { assert!(align_of::<T>() <= align_of::<u64>()) };
        if length == 0 {
            return Ok(ptr::slice_from_raw_parts_mut(ptr::dangling_mut(), 0));
        }
        let size = byte_count(name, start, length)?;
        let bytes = start.cast::<u8>()..start.cast::<u8>().wrapping_add(size);
        let mut claims = self.claims.borrow_mut();
        let meets = |other: &Claim| other.bytes.start < bytes.end && bytes.start < other.bytes.end;
        if let Some(other) = claims.iter().find(|c| (is_output || c.is_output) && meets(c)) {
            return Err(Error::argument(format!("{name} overlaps {}", other.name)));
        }
        let mut claim =
            Claim { name, bytes, is_output, element: TypeId::of::<T>(), aligned_copy: None };
        let mut aligned = start;
        if !start.is_aligned() {
            let copy = claim.aligned_copy.insert(memory::zeroed(size.div_ceil(8), name)?);
            aligned = copy.as_mut_ptr().cast();
            // SAFETY: both hold `size` bytes, and the copy is new.
            unsafe { ptr::copy_nonoverlapping(claim.bytes.start, aligned.cast(), size) };
        }
        claims.push(claim);
        Ok(ptr::slice_from_raw_parts_mut(aligned, length))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        if let (true, Some(copy)) = (self.is_output, &self.aligned_copy) {
            let size = self.bytes.end.addr() - self.bytes.start.addr();
            // SAFETY: the caller's array is an output of `size` bytes, and the copy is as long.
            unsafe { ptr::copy_nonoverlapping(copy.as_ptr().cast(), self.bytes.start, size) };
        }
    }
}

/// Fortran 77 passes no types, so only the values can tell integers from real numbers.
fn check_type<T: Pod>(name: &str, values: &[T]) -> Result<()> {
    let is_real = [TypeId::of::<f32>(), TypeId::of::<f64>()].contains(&TypeId::of::<T>());
    if !is_real || !Subroutine::is_running() {
        return Ok(());
    }
    refuse_integers(name, bytemuck::cast_slice(values), size_of::<T>())
}

fn byte_count<T>(name: &str, start: *const T, length: usize) -> Result<usize> {
    check_not_null(name, start)?;
    let fits = |size: &usize| *size <= isize::MAX as usize && start.addr() <= usize::MAX - size;
    let size = length.checked_mul(size_of::<T>()).filter(fits);
    size.ok_or_else(|| Error::argument(format!("{name} cannot hold {length} values")))
}

/// The places, out of three, of the fields that are not NULL.
fn present([t, first, second]: [&str; 3], is_null: [bool; 3]) -> Result<Fields<usize>> {
    let message = match is_null {
        [true, true, true] => format!("{t}, {first} and {second} are all NULL"),
        [_, true, false] => format!("{first} is NULL, but {second} is not"),
        [_, false, true] => format!("{second} is NULL, but {first} is not"),
        [no_t, no_pol, _] => {
            return Ok(Fields { t: (!no_t).then_some(0), pol: (!no_pol).then_some([1, 2]) });
        }
    };
    Err(Error::argument(message))
}

fn check_has_fields_of((own, lacks): Group, (other, other_lacks): Group) -> Result<()> {
    let message = match [0, 1].map(|field| lacks[field] && !other_lacks[field]) {
        [true, _] => format!("{} is NULL, but {} is not", own[0], other[0]),
        [_, true] => {
            format!("{} and {} are NULL, but {} and {} are not", own[1], own[2], other[1], other[2])
        }
        _ => return Ok(()),
    };
    Err(Error::argument(format!("{message}: inputs and outputs must have the same fields")))
}

pub(super) fn check_not_null<T>(name: &str, pointer: *const T) -> Result<()> {
    if pointer.is_null() { Err(Error::argument(format!("{name} is NULL"))) } else { Ok(()) }
}

/// A size or an index, which must not be negative.
pub(super) fn count(name: &str, value: impl Into<i64>) -> Result<usize> {
    let value = value.into();
    usize::try_from(value)
        .map_err(|_| Error::argument(format!("{name} is {value}, but must not be negative")))
}

/// The length that the caller states for an array, which must be the one that `owner` has.
pub(super) fn length(
    name: &str,
    stated: impl Into<i64>,
    owner: impl std::fmt::Display,
    needed: usize,
) -> Result<usize> {
    let stated = stated.into();
    if usize::try_from(stated) == Ok(needed) {
        return Ok(needed);
    }
    Err(Error::argument(format!("{name} is {stated}, but {owner} has {needed}")))
}

/// One value, passed by address.
pub(super) unsafe fn scalar<T: Pod>(name: &str, address: *const T) -> Result<T> {
    check_not_null(name, address)?;
    // SAFETY: the address leads to a value, and every bit pattern is one.
    Ok(unsafe { address.read_unaligned() })
}

/// Stores one value, unless the caller passed NULL for it.
pub(super) unsafe fn store<T>(address: *mut T, value: T) {
    if !address.is_null() {
        // SAFETY: the address leads to room for a value.
        unsafe { address.write_unaligned(value) };
    }
}

/// The bytes of a C string, without its NUL.
pub(super) unsafe fn text<'call>(name: &str, start: *const c_char) -> Result<&'call [u8]> {
    check_not_null(name, start)?;
    // SAFETY: a C string ends in a NUL.
    Ok(unsafe { CStr::from_ptr(start) }.to_bytes())
}

/// A C string that may be left out, as NULL or as blanks.
pub(super) unsafe fn optional_text(name: &str, start: *const c_char) -> Result<Option<String>> {
    // SAFETY: the caller's promise is passed on.
    let bytes = if start.is_null() { b"" } else { unsafe { text(name, start) }?.trim_ascii_end() };
    Ok((!bytes.is_empty()).then(|| String::from_utf8_lossy(bytes).into_owned()))
}

/// The name of a file, in any encoding.
pub(super) unsafe fn path<'call>(start: *const c_char) -> Result<&'call Path> {
    // SAFETY: the caller's promise is passed on.
    Ok(Path::new(OsStr::from_bytes(unsafe { text("path", start) }?)))
}

/// The bytes of a Fortran string, without the blanks that pad it. A NUL ends it too.
pub(super) unsafe fn padded_text<'call>(
    name: &str,
    start: *const c_char,
    length: usize,
) -> Result<&'call [u8]> {
    check_not_null(name, start)?;
    // SAFETY: the string has `length` bytes.
    let bytes: &[u8] = unsafe { slice::from_raw_parts(start.cast(), length) };
    Ok(bytes.split(|&byte| byte == 0).next().unwrap_or(bytes).trim_ascii_end())
}

/// The object behind a handle that [`create`] gave out.
pub(super) unsafe fn handle<'call, T>(name: &str, handle: *const T) -> Result<&'call T> {
    check_not_null(name, handle)?;
    // SAFETY: the handle came from a `Box` that is not yet freed, and objects never change.
    Ok(unsafe { &*handle })
}

/// Hands the caller a new object through `out`. Entry points use `guard_creation`.
pub(super) unsafe fn create<T>(out: *mut *mut T, make: impl FnOnce() -> Result<T>) -> Result<()> {
    check_not_null("out", out)?;
    let handle = Box::into_raw(Box::new(make()?));
    // SAFETY: `out` leads to room for a pointer.
    unsafe { store(out, handle) };
    Ok(())
}

/// Frees a handle that [`create`] gave out. NULL is ignored.
pub(super) unsafe fn destroy<T>(handle: *mut T) -> Result<()> {
    if !handle.is_null() {
        // SAFETY: the handle came from `Box::into_raw`, and the caller frees it once.
        drop(unsafe { Box::from_raw(handle) });
    }
    Ok(())
}
