//! The two widths of numbers, and what the narrow one loses.

use crate::sky::is_missing;
use crate::{Error, Real, Result, notes};

/// The width of the numbers in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Precision {
    /// float32, as the original GLESP writes.
    #[default]
    Single,
    /// float64.
    Double,
}

/// Below this float32 has fewer digits, and soon none.
const LEAST_SINGLE: f64 = f32::MIN_POSITIVE as f64;

/// The largest size of a value that is not missing.
pub(super) fn peak<R: Real>(values: &[R]) -> f64 {
    let sizes = values.iter().map(|&value| value.into()).filter(|&value| !is_missing(value));
    sizes.fold(0.0, |peak, value: f64| peak.max(value.abs()))
}

/// Whether a value keeps all its digits as a float32. Beside one such value, those that vanish
/// are below its rounding, as the tail of a beam is.
pub(super) fn is_sizeable<R: Real>(value: R) -> bool {
    value.into().abs() >= LEAST_SINGLE && !is_missing(value.into())
}

impl Precision {
    /// Tells of each field to be written that is too small for this width.
    pub(super) fn note_if_lost<'a, R: Real>(self, fields: impl IntoIterator<Item = &'a [R]>) {
        if self == Self::Double || size_of::<R>() == 4 {
            return;
        }
        let small = fields.into_iter().filter(|values| !values.iter().copied().any(is_sizeable));
        for largest in small.map(peak).filter(|&largest| largest > 0.0) {
            notes::record(format_args!(
                "values of {largest:.1e} at most are too small for float32, and are lost in the \
                 output: write float64 (-double)"
            ));
        }
    }
}

/// Refuses a field of this peak that `R` cannot hold, and notes one that vanishes in it.
pub(super) fn check_fits_in<R: Real>(peak: f64) -> Result<()> {
    if R::from_f64(peak).into().is_infinite() {
        return Err(Error::format(format!("{peak:.1e} is too large for float32: read float64")));
    }
    if size_of::<R>() == 4 && peak > 0.0 && peak < LEAST_SINGLE {
        notes::record(format_args!(
            "values of {peak:.1e} at most are too small for float32, and are lost: read float64"
        ));
    }
    Ok(())
}
