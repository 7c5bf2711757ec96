//! What differs in a call that is made for a Fortran 77 subroutine.

use crate::{Error, Result};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

thread_local! {
    static IS_IN_SUBROUTINE: Cell<bool> = const { Cell::new(false) };
}

/// While this lives, the thread's calls are made for a Fortran 77 subroutine.
pub(super) struct Subroutine(());

impl Subroutine {
    pub fn enter() -> Self {
        IS_IN_SUBROUTINE.set(true);
        Self(())
    }

    pub fn is_running() -> bool {
        IS_IN_SUBROUTINE.get()
    }
}

impl Drop for Subroutine {
    fn drop(&mut self) {
        IS_IN_SUBROUTINE.set(false);
    }
}

/// The first dimension of a kind of table, or 0 if that is just what a call uses. All threads share
/// it, so that one call of `GLLEAD` serves an OpenMP program.
pub(super) struct LeadingDimension(&'static str, AtomicUsize);

pub(super) static LDCL: LeadingDimension = LeadingDimension("LDCL", AtomicUsize::new(0));
pub(super) static LDBAND: LeadingDimension = LeadingDimension("LDBAND", AtomicUsize::new(0));

impl LeadingDimension {
    pub fn get(&self) -> usize {
        self.1.load(Ordering::Relaxed)
    }

    pub fn set(&self, rows: usize) {
        self.1.store(rows, Ordering::Relaxed);
    }

    /// The distance between the columns of a caller's table, of which a call uses `rows` rows.
    pub fn stride(&self, name: &str, rows: usize) -> Result<usize> {
        match if Subroutine::is_running() { self.get() } else { 0 } {
            0 => Ok(rows),
            stride if stride >= rows => Ok(stride),
            stride => Err(Error::argument(format!(
                "{name} needs a first dimension of {rows} or more, but GLLEAD has set {} to {stride}",
                self.0
            ))),
        }
    }
}

/// The `INTEGER` whose bits a `REAL` of 4 or 8 bytes has, if it is small. Read as a real number, such
/// an integer is denormal, or if it is negative a NaN that no arithmetic gives.
fn as_integer<const BYTES: usize>(bytes: &[u8; BYTES]) -> Option<i64> {
    let (integer, fraction_bits) = match BYTES {
        4 => (bytemuck::pod_read_unaligned::<i32>(bytes).into(), f32::MANTISSA_DIGITS - 1),
        _ => (bytemuck::pod_read_unaligned::<i64>(bytes), f64::MANTISSA_DIGITS - 1),
    };
    (1 - (1 << (fraction_bits - 1))..1 << fraction_bits).contains(&integer).then_some(integer)
}

/// Refuses real numbers of this width that are all small integers by their bits, and not all 0.
pub(super) fn refuse_integers(name: &str, bytes: &[u8], width: usize) -> Result<()> {
    fn example<const BYTES: usize>(bytes: &[u8]) -> Option<i64> {
        let mut integers = bytes.as_chunks::<BYTES>().0.iter().map(as_integer);
        // The greatest that is not 0. A true array ends the search at its first value that is not.
        integers.try_fold(0, |found, integer| match (found, integer?) {
            (0, only) | (only, 0) => Some(only),
            (found, integer) => Some(integer.max(found)),
        })
    }
    let found = if width == 4 { example::<4>(bytes) } else { example::<8>(bytes) };
    let message = match (found, bytes.len() == width) {
        (None | Some(0), _) => return Ok(()),
        // All bits set is a common way to write NaN.
        (Some(-1), true) if name == "fill" => return Ok(()),
        (Some(..0), false) => return Ok(()),
        (Some(_), true) => format!(
            "{name} has the bits of an INTEGER, but must be REAL*{width}: write a constant with a \
             point, as in 600.{}, and declare a variable whose name starts with I to N",
            if width == 4 { "" } else { "D0" }
        ),
        (Some(_), false) => format!(
            "{name} holds the bits of INTEGERs, but must be REAL*{width}: declare the array, since \
             a name that starts with I to N, such as MASK or MAP, is an INTEGER by default"
        ),
    };
    Err(Error::argument(message))
}
