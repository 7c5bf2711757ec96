//! Arithmetic on the coefficients of one field.

use super::{Coefficient, Float, rounded};
use crate::ffi::c::constants::{ORDERS, choice};
use crate::ffi::c::convert::{copy_alm, layout};
use crate::ffi::guard::guard;
use crate::ffi::pointers::{count, length};
use crate::ops::harmonic::coefficients;
use crate::ops::harmonic::coefficients::Layout;
use crate::sky::coefficient_count;

/// Copies coefficients to another lmax or order. They are cut, or padded with zeros.
///
/// - alm (field by field): The coefficients of one field.
/// - new_lmax (default lmax): The highest multipole of the copy.
/// - new_order (one of GLESP_ORDER_*, default GLESP_ORDER_GLESP): The order of the copy.
/// - new_alm (out, coefficients[new_nalm]): The copy.
/// - new_nalm (= nalm(new_lmax)): The number of coefficients of the copy.
///
/// For: everyone, under coefficients.
/// Fortran 77: GLCOPY(lmax, order, alm, new_lmax, new_order, new_alm)
#[unsafe(export_name = symbol!(glesp_copy_alm))]
pub unsafe extern "C" fn glesp_copy_alm(
    lmax: i32,
    order: i32,
    alm: *const Float,
    nalm: i64,
    new_lmax: i32,
    new_order: i32,
    new_alm: *mut Float,
    new_nalm: i64,
) -> i32 {
    guard(|arguments| {
        let (from, nalm) = layout(lmax, order, nalm)?;
        let new_order = choice("new_order", new_order, &ORDERS)?;
        let to = Layout::new(count("new_lmax", new_lmax)?, new_order)?;
        let owner = format_args!("new_lmax {new_lmax}");
        let new_nalm = length("new_nalm", new_nalm, owner, coefficient_count(to.lmax()))?;
        let source = arguments.input("alm", alm.cast::<Coefficient>(), nalm)?;
        let target = arguments.output("new_alm", new_alm.cast::<Coefficient>(), new_nalm)?;
        copy_alm((from, source), (to, target));
        Ok(())
    })
}

/// Sets the coefficients outside a range of multipoles to zero.
///
/// - low, high: The first and the last multipole to keep.
/// - alm (in-out, field by field): The coefficients of one field.
///
/// For: everyone, under coefficients.
/// Fortran 77: GLBAND(lmax, alm, low, high)
#[unsafe(export_name = symbol!(glesp_keep_multipoles))]
pub unsafe extern "C" fn glesp_keep_multipoles(
    lmax: i32,
    order: i32,
    low: i32,
    high: i32,
    alm: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let (layout, nalm) = layout(lmax, order, nalm)?;
        let alm = arguments.output("alm", alm.cast::<Coefficient>(), nalm)?;
        coefficients::keep_multipoles(layout, alm, count("low", low)?..=count("high", high)?)
    })
}

/// Sets alm to x alm + y other_alm.
///
/// - x, y: The two factors.
/// - alm (in-out): The coefficients of one field.
/// - other_alm (coefficients[nalm], optional): Those of another. Without them the result is x alm.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: see DIFALM
/// Fortran: glesp_combine_alm(x, alm, y, other_alm)
#[unsafe(export_name = symbol!(glesp_combine_alm))]
pub unsafe extern "C" fn glesp_combine_alm(
    x: f64,
    alm: *mut Float,
    y: f64,
    other_alm: *const Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let nalm = count("nalm", nalm)?;
        let alm = arguments.output("alm", alm.cast::<Coefficient>(), nalm)?;
        if other_alm.is_null() {
            return coefficients::scale(alm, x);
        }
        coefficients::combine(x, alm, y, arguments.input("other_alm", other_alm.cast(), nalm)?)
    })
}

/// Gives the amplitude and the phase of each coefficient.
///
/// - amplitude (out, values[nalm], optional): The absolute values.
/// - phase (out, values[nalm], optional, in radians): The phases, from 0 up to 2 pi.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLAMPH(lmax, alm, amplitude, phase) with nalm = nalm(lmax)
#[unsafe(export_name = symbol!(glesp_amplitudes_phases))]
pub unsafe extern "C" fn glesp_amplitudes_phases(
    alm: *const Float,
    amplitude: *mut Float,
    phase: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let alm = arguments.input("alm", alm.cast::<Coefficient>(), count("nalm", nalm)?)?;
        let each =
            |part: fn(Coefficient) -> f64| alm.iter().map(move |&value| rounded(part(value)));
        arguments.fill("amplitude", amplitude, each(coefficients::amplitude))?;
        arguments.fill("phase", phase, each(coefficients::phase))
    })
}
