//! How IDL's CALL_EXTERNAL passes arguments: `argc` addresses in `argv`.
//!
//! An address tells neither type nor length, so `argv[0]` leads to a table of `LONG64` pairs: the
//! type code and the number of elements of each other argument, as `SIZE` gives them.

use crate::ffi::pointers::{Arguments, count, padded_text};
use crate::{Complex64, Error, Result};
use bytemuck::Pod;
use std::ffi::{CString, c_void};

/// Defines entry points. The body gets checked values and slices, and gives a C error code.
/// A block that starts with `#![keeps_notes]` leaves the notes of the call before it.
macro_rules! routines {
    (#![keeps_notes] $($rest:tt)*) => {
        routines! { @within |body| $crate::ffi::guard::guard_query(|a| body(a).map(drop)), $($rest)* }
    };
    (@within $guard:expr, $(
        $(#[$comment:meta])*
        fn $name:ident($($argument:ident: $kind:ty),* $(,)?) $body:block
    )*) => {$(
        $(#[$comment])*
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name(argc: i32, argv: *const *mut std::ffi::c_void) -> i32 {
            use $crate::ffi::idl::calling::{Argument, unpack};
            let guard: $crate::ffi::idl::calling::Guard = $guard;
            guard(&|arguments| {
                let names = [$(stringify!($argument)),*];
                let [$($argument),*] = unpack(arguments, stringify!($name), names, argc, argv)?;
                $(let $argument: $kind = Argument::receive($argument)?;)*
                $body
            })
        }
    )*};
    ($($rest:tt)*) => {
        routines! { @within |body| $crate::ffi::guard::guard_unreported(body), $($rest)* }
    };
}

/// What runs the body of an entry point.
pub(super) type Guard = fn(&dyn Fn(&Arguments) -> Result<i32>) -> i32;

/// One argument as it arrives.
pub(super) struct Passed<'call> {
    arguments: &'call Arguments,
    name: &'static str,
    address: *mut c_void,
    type_code: i64,
    length: i64,
}

pub(super) unsafe fn unpack<'call, const N: usize>(
    arguments: &'call Arguments,
    routine: &str,
    names: [&'static str; N],
    argc: i32,
    argv: *const *mut c_void,
) -> Result<[Passed<'call>; N]> {
    if usize::try_from(argc) != Ok(N + 1) {
        let (needed, names) = (N + 1, names.join(", "));
        return Err(Error::argument(format!(
            "{routine} got {argc} arguments, but takes {needed}: types and lengths, {names}"
        )));
    }
    let addresses = arguments.input("argv", argv.cast::<usize>(), N + 1)?;
    let address = |at: usize| std::ptr::with_exposed_provenance_mut::<c_void>(addresses[at]);
    let table = arguments.input("the table of types", address(0).cast::<[i64; 2]>(), N)?;
    Ok(std::array::from_fn(|at| {
        let [type_code, length] = table[at];
        Passed { arguments, name: names[at], address: address(at + 1), type_code, length }
    }))
}

impl Passed<'_> {
    /// The start and the length of an array of `T`.
    fn elements<T: Element>(&self) -> Result<(*mut T, usize)> {
        let Self { name, type_code, .. } = *self;
        if type_code != T::TYPE_CODE {
            let needed = format_args!("{} ({})", T::TYPE_CODE, T::TYPE_NAME);
            return Err(Error::argument(format!(
                "{name} has type {type_code}, but needs {needed}"
            )));
        }
        Ok((self.address.cast(), count(name, self.length)?))
    }
}

/// A number that IDL has too.
pub(super) trait Element: Pod {
    const TYPE_CODE: i64;
    const TYPE_NAME: &str;
}

/// A type that an entry point's body takes.
pub(super) trait Argument<'call>: Sized {
    unsafe fn receive(passed: Passed<'call>) -> Result<Self>;
}

macro_rules! elements {
    ($($kind:ty = $code:literal $name:literal),*) => {$(
        impl Element for $kind {
            const TYPE_CODE: i64 = $code;
            const TYPE_NAME: &str = $name;
        }

        impl Argument<'_> for $kind {
            unsafe fn receive(passed: Passed) -> Result<Self> {
                let name = passed.name;
                match <&[Self]>::receive(passed)? {
                    &[value] => Ok(value),
                    _ => Err(Error::argument(format!("{name} must be one number"))),
                }
            }
        }
    )*};
}
elements!(u8 = 1 "BYTE", i32 = 3 "LONG", f64 = 5 "DOUBLE", Complex64 = 9 "DCOMPLEX", i64 = 14 "LONG64");

impl<'call, T: Element> Argument<'call> for &'call [T] {
    unsafe fn receive(passed: Passed<'call>) -> Result<Self> {
        let (start, length) = passed.elements()?;
        passed.arguments.input(passed.name, start, length)
    }
}

impl<'call, T: Element> Argument<'call> for &'call mut [T] {
    unsafe fn receive(passed: Passed<'call>) -> Result<Self> {
        let (start, length) = passed.elements()?;
        passed.arguments.output(passed.name, start, length)
    }
}

/// IDL cannot pass NULL, so an `INT`, which no call takes, stands for an array that is absent.
impl<'call, A: Argument<'call>> Argument<'call> for Option<A> {
    unsafe fn receive(passed: Passed<'call>) -> Result<Self> {
        const INT: i64 = 2;
        (passed.type_code != INT).then(|| A::receive(passed)).transpose()
    }
}

/// Text comes as `BYTE`, since the layout of a `STRING` differs between versions of IDL.
impl Argument<'_> for CString {
    unsafe fn receive(passed: Passed) -> Result<Self> {
        let (start, length) = passed.elements::<u8>()?;
        Ok(CString::new(padded_text(passed.name, start.cast(), length)?).unwrap_or_default())
    }
}
