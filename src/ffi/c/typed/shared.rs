//! What the calls in this folder share. `Float` and `symbol!` come from `double` or `single`.

use super::Float;
use crate::ffi::c::convert::copy_alm;
use crate::ffi::pointers::Arguments;
use crate::ops::harmonic::coefficients::Layout;
use crate::sky::coefficient_count;
use crate::{Fields, Plan, Real, Result, memory, notes};
use std::borrow::Cow;

/// One coefficient: two of the caller's numbers.
pub(in crate::ffi) type Coefficient = crate::Complex<Float>;

pub(in crate::ffi) const ALM_NAMES: [&str; 3] = ["alm_t", "alm_e", "alm_b"];
pub(in crate::ffi) const MAP_NAMES: [&str; 3] = ["t", "q", "u"];

pub(in crate::ffi) unsafe fn alm_inputs(
    arguments: &Arguments,
    starts: [*const Float; 3],
    nalm: usize,
) -> Result<Fields<&[Coefficient]>> {
    arguments.inputs(ALM_NAMES, starts.map(<*const Float>::cast), nalm)
}

#[allow(clippy::mut_from_ref, reason = "as for `Arguments::output`")]
pub(in crate::ffi) unsafe fn alm_outputs(
    arguments: &Arguments,
    starts: [*mut Float; 3],
    nalm: usize,
) -> Result<Fields<&mut [Coefficient]>> {
    arguments.outputs(ALM_NAMES, starts.map(<*mut Float>::cast), nalm)
}

/// One field of any number of skies, cut at a plan's lmax or padded to it with zeros.
pub(in crate::ffi) fn fitted<'a>(
    plan: &Plan,
    from: Layout,
    skies: &'a [Coefficient],
) -> Result<Cow<'a, [Coefficient]>> {
    if from.lmax() == plan.lmax() {
        return Ok(skies.into());
    }
    let (to, length) = (Layout::new(plan.lmax(), plan.order())?, coefficient_count(plan.lmax()));
    let sources = skies.chunks(coefficient_count(from.lmax()));
    let mut copy = memory::zeroed(sources.len().saturating_mul(length), "coefficients")?;
    sources.zip(copy.chunks_mut(length)).for_each(|(old, new)| copy_alm((from, old), (to, new)));
    let nonzero = |all: &[Coefficient]| all.iter().filter(|&&a| a != Default::default()).count();
    if nonzero(&copy) < nonzero(skies) {
        notes::record(format_args!(
            "the coefficients go to l = {}, but the plan sums them only to {}",
            from.lmax(),
            to.lmax()
        ));
    }
    Ok(copy.into())
}

/// A result in the caller's precision.
pub(in crate::ffi) fn rounded(value: f64) -> Float {
    Float::from_f64(value)
}

/// An array to read, unless the caller passed NULL for it.
pub(in crate::ffi) unsafe fn optional<'a>(
    arguments: &'a Arguments,
    name: &'static str,
    start: *const Float,
    length: usize,
) -> Result<Option<&'a [Float]>> {
    (!start.is_null()).then(|| arguments.input(name, start, length)).transpose()
}

/// Works through `n` items of a list. An error says which it was, counted from 1.
pub(in crate::ffi) fn each_item(
    what: &str,
    n: usize,
    mut work: impl FnMut(usize) -> Result<()>,
) -> Result<()> {
    (0..n).try_for_each(|i| {
        work(i).map_err(|error| error.about(format_args!("{what} {} of {n}", i + 1)))
    })
}
