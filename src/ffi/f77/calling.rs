//! How Fortran 77 passes arguments: all by address, with the lengths of strings after the last.

use super::mismatch::narrowed;
use crate::Result;
use crate::ffi::guard::guard_always;
use crate::ffi::pointers::{padded_text, scalar, store, text};
use crate::ffi::subroutine::refuse_integers;
use bytemuck::Pod;
use std::ffi::{CString, c_char};
use std::iter::repeat;

/// Defines subroutines whose last argument is `IERR`.
///
/// Scalars reach the body as values, and arrays as pointers; `i32` and `i64` are both an `INTEGER`
/// to the caller. The `CHARACTER` arguments are listed again in brackets, in their order, and reach
/// the body as [`Text`] says. The body gives the code of the C call that it ends in.
macro_rules! subroutines {
    ($(
        $(#[$comment:meta])*
        fn $name:ident($($argument:ident: $kind:ty),* $(,)?) $([$($text:ident: $length:ident),*])?
        $body:block
    )*) => {$(
        $(#[$comment])*
        #[unsafe(export_name = symbol!($name))]
        unsafe extern "C" fn $name(
            $($argument: <$kind as $crate::ffi::f77::calling::Argument<Integer>>::Passed,)*
            ierr: *mut Integer,
            $($($length: $crate::ffi::f77::calling::HiddenLength,)*)?
        ) {
            use $crate::ffi::f77::calling::Argument;
            let code = $crate::ffi::guard::guard_status(|_| {
                let _subroutine = $crate::ffi::subroutine::Subroutine::enter();
                $(let $argument =
                    <$kind as Argument<Integer>>::receive(stringify!($argument), $argument)?;)*
                $($(let $text =
                    $crate::ffi::f77::calling::Text::with($text, stringify!($text), $length)?;)*)?
                $body
            });
            $crate::ffi::pointers::store(ierr, code.into());
        }
    )*};
}

/// A `CHARACTER*(*)` argument.
pub(super) type Characters = *const c_char;

/// The length of a `CHARACTER` argument. It is an `int` from g77, f2c and gfortran before 8, and a
/// `size_t` since. Both fill one register or stack slot, of which only the low half is sure.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct HiddenLength(usize);

impl HiddenLength {
    fn get(self) -> usize {
        usize::try_from(self.0 as i32).unwrap_or(0)
    }
}

/// A `CHARACTER*(*)` argument to write.
pub(super) struct Room {
    start: *mut c_char,
    length: usize,
}

impl Room {
    pub(super) fn new(start: *mut c_char, length: HiddenLength) -> Self {
        Self { start, length: if start.is_null() { 0 } else { length.get() } }
    }

    /// Copies a C string as a Fortran assignment does: cut, or padded with blanks.
    pub(super) unsafe fn assign(&self, source: *const c_char) {
        // This allocates nothing, since it also tells that memory has run out.
        guard_always(|_| {
            let bytes = text("text", source)?.iter().copied().chain(repeat(b' '));
            (0..self.length)
                .zip(bytes)
                .for_each(|(at, byte)| store(self.start.add(at).cast(), byte));
            Ok(())
        });
    }
}

/// What a `CHARACTER` argument becomes, once its length is known.
pub(super) trait Text {
    type Whole;
    unsafe fn with(self, name: &str, length: HiddenLength) -> Result<Self::Whole>;
}

/// An input loses its padding, as C wants it.
impl Text for Characters {
    type Whole = CString;
    unsafe fn with(self, name: &str, length: HiddenLength) -> Result<CString> {
        Ok(CString::new(padded_text(name, self, length.get())?).unwrap_or_default())
    }
}

impl Text for *mut c_char {
    type Whole = Room;
    unsafe fn with(self, _: &str, length: HiddenLength) -> Result<Room> {
        Ok(Room::new(self, length))
    }
}

/// A type that a subroutine's body takes, from a caller whose `INTEGER` is `I`.
pub(super) trait Argument<I>: Sized {
    /// What the compiler passes for it.
    type Passed;
    unsafe fn receive(name: &str, passed: Self::Passed) -> Result<Self>;
}

macro_rules! scalars {
    ($($kind:ty: $passed:ty => $convert:expr),*) => {$(
        impl<I: Pod + Into<i64>> Argument<I> for $kind {
            type Passed = *const $passed;
            unsafe fn receive(name: &str, passed: Self::Passed) -> Result<Self> {
                $convert(name, scalar(name, passed)?.into())
            }
        }
    )*};
}
scalars!(i32: I => narrowed, i64: I => narrowed, f32: f32 => real, f64: f64 => real);

fn real<T: Pod>(name: &str, value: T) -> Result<T> {
    refuse_integers(name, bytemuck::bytes_of(&value), size_of::<T>()).map(|()| value)
}

macro_rules! arrays {
    ($($pointer:ty),*) => {$(
        impl<I, T> Argument<I> for $pointer {
            type Passed = Self;
            unsafe fn receive(_: &str, passed: Self) -> Result<Self> {
                Ok(passed)
            }
        }
    )*};
}
arrays!(*const T, *mut T);
