//! Marks of missing pixels that another program took for values, and scaled or negated.

use super::{UNSEEN, is_missing};
use crate::{Real, notes};

/// The mark is still larger than this after any change of unit between K and nK.
const LEAST_MARK: f64 = 1e15;
/// Marks stand this many powers of two above all else. Column densities of 1e21 do not.
const GAP: usize = 20;

/// Whether any value is huge or infinite, the usual mark aside. One quick pass.
pub(crate) fn has_huge<R: Real>(map: &[R]) -> bool {
    let (limit, mark) = (R::from_f64(LEAST_MARK), R::from_f64(UNSEEN));
    let (negative_limit, single_mark) =
        (R::from_f64(-LEAST_MARK), R::from_f64(f64::from(UNSEEN as f32)));
    let is_huge = |v: R| (v > limit) | (v < negative_limit) & (v != mark) & (v != single_mark);
    map.iter().fold(false, |any, &value| any | is_huge(value))
}

/// Turns the mark times ±10ⁿ back into the mark, and tells of other values as far from the rest.
pub(crate) fn restore<R: Real>(map: &mut [R]) {
    let Some(floor) = floor_of_outliers(map) else { return };
    let is_outlier = |value: f64| value.abs() >= floor && !is_missing(value);
    let has_sky = map.iter().any(|&value| (f64::MIN_POSITIVE..floor).contains(&value.into().abs()));
    let are_all_marks =
        map.iter().map(|&v| v.into()).filter(|&v| is_outlier(v)).all(is_scaled_mark);
    if !has_sky && !are_all_marks {
        return;
    }
    let (mut marks, mut others) = ((0, 0.0), (0, 0.0));
    for value in map.iter_mut().filter(|value| is_outlier((**value).into())) {
        let found = (*value).into();
        if is_scaled_mark(found) {
            (marks, *value) = ((marks.0 + 1, found), R::from_f64(UNSEEN));
        } else {
            others = (others.0 + 1, found);
        }
    }
    if let (count @ 1.., example) = marks {
        notes::record(format_args!(
            "{count} pixel(s) hold {example:.4e}, which is HEALPix's mark of an unseen pixel scaled \
             or negated: they are read as missing"
        ));
    }
    if let (count @ 1.., example) = others {
        notes::record(format_args!(
            "{count} pixel(s) hold values such as {example:.4e}, far beyond all others: they are \
             read as they are, but may be marks of missing pixels"
        ));
    }
}

/// Tells of values far beyond all others in a caller's map, which is used as it is.
pub(crate) fn note_outliers<R: Real>(name: &str, map: &[R]) {
    let Some(floor) = has_huge(map).then(|| floor_of_outliers(map)).flatten() else { return };
    let values = || map.iter().map(|&value| -> f64 { value.into() });
    let has_sky = values().any(|value| (f64::MIN_POSITIVE..floor).contains(&value.abs()));
    let outlier = values().find(|&value| value.abs() >= floor && !is_missing(value));
    if let Some(example) = outlier.filter(|_| has_sky) {
        notes::record(format_args!(
            "{name} holds values such as {example:.4e}, far beyond all others, which count as they \
             are. If they are HEALPix's mark of a missing pixel after some arithmetic, change the \
             mark to NaN first"
        ));
    }
}

fn is_scaled_mark(value: f64) -> bool {
    let decades = (value / UNSEEN).abs().log10();
    (decades - decades.round()).abs() < 1e-6
}

/// The least huge power of two that has values just above it and none for a long way below.
fn floor_of_outliers<R: Real>(map: &[R]) -> Option<f64> {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    let exponent = |value: f64| (value.abs().to_bits() >> FRACTION_BITS) as usize;
    let mut is_used = [false; 2048];
    let values = map.iter().map(|&value| value.into()).filter(|&value| !is_missing(value));
    values.for_each(|value| is_used[exponent(value)] = true);
    let is_floor = |&at: &usize| is_used[at] && !is_used[at - GAP..at].contains(&true);
    let floor = (exponent(LEAST_MARK)..is_used.len()).find(is_floor)?;
    Some(f64::from_bits((floor as u64) << FRACTION_BITS))
}
