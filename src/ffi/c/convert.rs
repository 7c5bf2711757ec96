//! Between the caller's flat arrays and the library's types.

use super::constants::coefficient_order;
use super::doubts;
use crate::ffi::pointers::{self, Arguments, count};
use crate::ffi::subroutine::LDCL;
use crate::limits::{MAX_LMAX, check_range};
use crate::ops::harmonic::beam::Beam;
use crate::ops::harmonic::coefficients::Layout;
use crate::sky::coefficient_count;
use crate::threads::Threads;
use crate::{Alm, Complex, Error, Real, Result, Spectra, SpectrumKind, memory};

/// The length of one field's coefficients, which the caller states as `nalm`.
pub(super) fn alm_length(lmax: usize, nalm: i64) -> Result<usize> {
    pointers::length("nalm", nalm, format_args!("lmax {lmax}"), coefficient_count(lmax))
}

/// The layout and the length of an array of coefficients.
pub(super) fn layout(lmax: i32, order: i32, nalm: i64) -> Result<(Layout, usize)> {
    let layout = Layout::new(count("lmax", lmax)?, coefficient_order(order)?)?;
    Ok((layout, alm_length(layout.lmax(), nalm)?))
}

pub(super) fn threads(nthreads: i32) -> Result<Threads> {
    count("nthreads", nthreads).map(Threads::new)
}

/// Copies coefficients to another layout and precision: cut at its lmax, or padded with zeros.
pub(super) fn copy_alm<R: Real, S: Real>(
    (from, source): (Layout, &[Complex<R>]),
    (to, target): (Layout, &mut [Complex<S>]),
) {
    for l in 0..=to.lmax() {
        for m in 0..=l {
            let known =
                (l <= from.lmax()).then(|| source[from.order().position(from.lmax(), l, m)]);
            let Complex { re, im } = known.unwrap_or_default();
            target[to.order().position(to.lmax(), l, m)] =
                Complex::new(S::from_f64(re.into()), S::from_f64(im.into()));
        }
    }
}

pub(super) fn to_alm<R: Real>(layout: Layout, values: &[Complex<R>]) -> Result<Alm> {
    let mut alm = Alm::zeros(layout.lmax())?;
    copy_alm((layout, values), (Layout::of(&alm), alm.values_mut()));
    Ok(alm)
}

pub(super) fn from_alm<R: Real>(alm: &Alm, layout: Layout, values: &mut [Complex<R>]) {
    copy_alm((Layout::of(alm), alm.values()), (layout, values));
}

pub(in crate::ffi) fn widened<R: Real>(values: &[R], what: &str) -> Result<Vec<f64>> {
    memory::collect(values.iter().map(|&value| value.into()), what)
}

/// The length `nl` of an array over l, which must reach `lmax`.
pub(super) fn multipoles(nl: i32, lmax: usize) -> Result<usize> {
    let nl = count("nl", nl)?;
    if nl <= lmax {
        return Err(Error::argument(format!("nl is {nl}, but lmax {lmax} needs {}", lmax + 1)));
    }
    Ok(nl)
}

/// The argument `name` as the factors of a beam.
pub(super) fn beam_factors<R: Real>(name: &str, values: &[R]) -> Result<Vec<f64>> {
    let factors = widened(values, "a beam")?;
    Beam::check_factors(&factors).map_err(|error| error.about(name))?;
    Ok(factors)
}

/// The start of each of the first `nspec` spectra in the caller's table, with `nl` values in each.
fn columns(nl: i32, nspec: i32, lmax: usize) -> Result<(Vec<(SpectrumKind, usize)>, usize)> {
    let (most, count) = (SpectrumKind::ALL.len(), count("nspec", nspec)?);
    if count > most && (1..=most as i32).contains(&nl) {
        return Err(Error::argument(format!(
            "nspec is {nspec}, but there are six at most. With only {nl} multipoles, cl seems to be \
             transposed. If it comes from CAMB, see also that it holds C_l, and not D_l"
        )));
    }
    check_range("nspec", count, 1, most)?;
    let nl = multipoles(nl, lmax)?;
    let stride = LDCL.stride("cl", nl)?;
    Ok((SpectrumKind::ALL.into_iter().zip((0..count).map(|at| at * stride)).collect(), nl))
}

/// The caller's table `cl`, which must reach `lmax`.
pub(super) unsafe fn spectra_input<R: Real>(
    arguments: &Arguments,
    table: (*const R, i32, i32),
    lmax: usize,
) -> Result<Spectra> {
    named_spectra(arguments, "cl", table, lmax)
}

/// The same for a table of another name.
pub(super) unsafe fn named_spectra<R: Real>(
    arguments: &Arguments,
    name: &'static str,
    (cl, nl, nspec): (*const R, i32, i32),
    lmax: usize,
) -> Result<Spectra> {
    let (columns, nl) = columns(nl, nspec, lmax)?;
    check_range("nl", nl, 1, MAX_LMAX + 1)?;
    let mut spectra = Spectra::new(nl - 1)?;
    for (kind, start) in columns {
        let column = arguments.input(name, cl.wrapping_add(start), nl)?;
        let places = spectra.get_or_insert(kind)?.iter_mut();
        places.zip(column).for_each(|(place, &value)| *place = value.into());
    }
    doubts::about_spectra(&spectra);
    Ok(spectra)
}

/// Fills the caller's table `cl`, which must reach `lmax`. What `spectra` lacks is zero.
pub(super) unsafe fn spectra_output<R: Real>(
    arguments: &Arguments,
    (cl, nl, nspec): (*mut R, i32, i32),
    lmax: usize,
    spectra: &Spectra,
) -> Result<()> {
    let (columns, nl) = columns(nl, nspec, lmax)?;
    columns.into_iter().try_for_each(|(kind, start)| {
        let values = spectra.get(kind).unwrap_or_default().iter().copied();
        let padded = values.chain(std::iter::repeat(0.0));
        let column = arguments.output("cl", cl.wrapping_add(start), nl)?;
        column.iter_mut().zip(padded).for_each(|(place, value)| *place = R::from_f64(value));
        Ok(())
    })
}

/// Fills the caller's buffer, which must have room for the text and a NUL.
pub(super) unsafe fn text_output(
    arguments: &Arguments,
    (name, start): (&'static str, *mut std::ffi::c_char),
    capacity: i32,
    text: String,
) -> Result<()> {
    let text = text + "\0";
    if count("capacity", capacity)? < text.len() {
        let needed = text.len();
        return Err(Error::argument(format!("capacity is {capacity}, but {needed} is needed")));
    }
    arguments.output(name, start.cast(), text.len())?.copy_from_slice(text.as_bytes());
    Ok(())
}
