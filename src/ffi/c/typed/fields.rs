//! Any number of scalar fields, and correlation functions.

use super::{Coefficient, Float, rounded};
use crate::ffi::c::constants::GLESP_FILE_DOUBLE;
use crate::ffi::c::convert::{layout, multipoles, threads, widened};
use crate::ffi::c::file_flags::{COORDSYS, metadata};
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{check_not_null, count, handle, optional_text, path as path_of, store};
use crate::ffi::subroutine::LDCL;
use crate::io::{Field, write_named_maps};
use crate::limits::check_range;
use crate::ops::harmonic::correlation::{cl_to_correlation, correlation_to_cl};
use crate::ops::harmonic::fields::{GaussianFields, MAX_FIELDS, field_spectra, scalar_product};
use crate::{Error, Fields, Result};
use std::ffi::c_char;

/// Draws any number of Gaussian scalar fields. One seed gives the same common modes at any lmax,
/// order and thread count, and fields that are added at the end leave the others as they were.
///
/// - lmax (default nl - 1): The highest multipole.
/// - cl (spectra[nl, nfield, nfield]): C_l between any two fields. The matrix may be singular.
/// - seed: The seed of the random numbers.
/// - alm (out, coefficients[nalm, nfield]): The coefficients of each field.
///
/// For: everyone, under skies.
/// Fortran 77: GLSKYN(lmax, nfield, cl, seed, alm) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_simulate_fields))]
pub unsafe extern "C" fn glesp_simulate_fields(
    lmax: i32,
    order: i32,
    cl: *const Float,
    nl: i32,
    nfield: i32,
    seed: i64,
    nthreads: i32,
    alm: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let ((layout, nalm), n) = (layout(lmax, order, nalm)?, fields(nfield)?);
        let matrix = arguments.input(
            "cl",
            cl,
            LDCL.stride("cl", multipoles(nl, layout.lmax())?)? * n * n,
        )?;
        let alm = arguments.output("alm", alm.cast::<Coefficient>(), nalm * n)?;
        GaussianFields::new(matrix, n, layout.lmax())?.draw_into(
            seed.cast_unsigned(),
            layout.order(),
            alm,
            &threads(nthreads)?,
        )
    })
}

/// Gives the spectra between any two of some scalar fields.
///
/// - alm (coefficients[nalm, nfield]): The coefficients of each field.
/// - cl (out, spectra[nl, nfield, nfield]): The matrix of C_l. Values above lmax are zero.
///
/// For: everyone, under spectra.
/// Fortran 77: GLSPCN(lmax, nfield, alm, cl)
#[unsafe(export_name = symbol!(glesp_field_spectra))]
pub unsafe extern "C" fn glesp_field_spectra(
    lmax: i32,
    order: i32,
    alm: *const Float,
    nalm: i64,
    nfield: i32,
    nthreads: i32,
    cl: *mut Float,
    nl: i32,
) -> i32 {
    guard(|arguments| {
        let ((layout, nalm), n) = (layout(lmax, order, nalm)?, fields(nfield)?);
        let (alm, nl) = (
            arguments.input("alm", alm.cast::<Coefficient>(), nalm * n)?,
            multipoles(nl, layout.lmax())?,
        );
        let stride = LDCL.stride("cl", nl)?;
        let (out, matrix) = (
            arguments.output("cl", cl, stride * n * n)?,
            field_spectra(layout, alm, n, &threads(nthreads)?)?,
        );
        for (column, found) in out.chunks_mut(stride).zip(matrix.chunks(layout.lmax() + 1)) {
            column[..nl]
                .iter_mut()
                .enumerate()
                .for_each(|(l, place)| *place = rounded(found.get(l).copied().unwrap_or(0.0)));
        }
        Ok(())
    })
}

/// Gives the scalar product of two sets of coefficients: the sum of x conj(y) over all fields, l, and
/// m from -l to l. That is the integral of the product of their maps.
///
/// - alm_x, alm_y (coefficients[nalm, nfield]): The two sets, which may be one and the same.
/// - total (out): The sum.
///
/// For: everyone, under coefficients.
/// Fortran 77: GLDOT(lmax, nfield, alm_x, alm_y, total)
#[unsafe(export_name = symbol!(glesp_scalar_product))]
pub unsafe extern "C" fn glesp_scalar_product(
    lmax: i32,
    order: i32,
    alm_x: *const Float,
    alm_y: *const Float,
    nalm: i64,
    nfield: i32,
    total: *mut f64,
) -> i32 {
    guard(|arguments| {
        let ((layout, nalm), n) = (layout(lmax, order, nalm)?, fields(nfield)?);
        let x = arguments.input("alm_x", alm_x.cast::<Coefficient>(), nalm * n)?;
        let y = arguments.input("alm_y", alm_y.cast(), nalm * n)?;
        check_not_null("total", total)?;
        let blame = |error: Error| {
            error.about(if scalar_product(layout, x, x, n).is_err() { "alm_x" } else { "alm_y" })
        };
        scalar_product(layout, x, y, n).map(|sum| store(total, sum)).map_err(blame)
    })
}

/// Writes any number of maps, each under its name. The kind of file is as for glesp_write_maps. A
/// reader that is opened for fields reads them back.
///
/// - flags (sum of GLESP_FILE_* and GLESP_COORDSYS_*, default GLESP_FILE_DEFAULT): The precision and the frame.
/// - maps (map[npix, nfield]): The maps.
/// - columns: Their names, such as "F090,F150,F220".
///
/// For: everyone, under files.
/// Fortran 77: GLWFLD(path, flags, unit, grid, nfield, maps, columns)
#[unsafe(export_name = symbol!(glesp_write_fields))]
pub unsafe extern "C" fn glesp_write_fields(
    path: *const c_char,
    flags: i32,
    unit: *const c_char,
    grid: *const glesp_grid,
    maps: *const Float,
    npix: i64,
    nfield: i32,
    columns: *const c_char,
) -> i32 {
    guard(|arguments| {
        let (grid, n) = (handle("grid", grid)?, fields(nfield)?);
        let maps = arguments.input("maps", maps, grid.map_length(npix)? * n)?;
        // As for a pair, no flag may name a lone field.
        let mut metadata = metadata(
            flags,
            GLESP_FILE_DOUBLE | COORDSYS,
            Fields::polarization((), ()),
            [Field::Q, Field::U],
        )?;
        metadata.unit = optional_text("unit", unit)?;
        let list = optional_text("columns", columns)?.unwrap_or_default();
        let names: Vec<_> = list.split_terminator(',').map(str::trim).collect();
        if names.len() != n {
            return Err(Error::argument(format!(
                "columns has {} name(s), but nfield is {n}",
                names.len()
            )));
        }
        write_named_maps(path_of(path)?, &grid.0, &names, maps, &metadata)
    })
}

/// Gives a correlation function: the sum over l of (2l + 1) C_l d(l, spin1, spin2, theta) / (4 pi),
/// with Wigner's function d. The spins are 0 and 0 for TT, 2 and 0 for TE, 2 and 2 for EE + BB, and 2
/// and -2 for EE - BB.
///
/// - cl (multipoles[nl]): The spectrum, as C_l.
/// - nl: The number of multipoles, from l = 0.
/// - spin1, spin2 (default 0): The spins of the two fields.
/// - theta (values[n], in radians): The angles between two points, from 0 to pi.
/// - xi (out, values[n]): The correlation at each.
/// - n: The number of angles.
///
/// For: everyone, under spectra.
/// Fortran 77: GLCLXI(lmax, cl, spin1, spin2, n, theta, xi) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_cl_to_correlation))]
pub unsafe extern "C" fn glesp_cl_to_correlation(
    cl: *const Float,
    nl: i32,
    spin1: i32,
    spin2: i32,
    theta: *const Float,
    xi: *mut Float,
    n: i64,
) -> i32 {
    guard(|arguments| {
        let cl = widened(arguments.input("cl", cl, multipoles(nl, 0)?)?, "a spectrum")?;
        let theta = widened(arguments.input("theta", theta, count("n", n)?)?, "the angles")?;
        let out = arguments.output("xi", xi, theta.len())?;
        out.iter_mut()
            .zip(cl_to_correlation(&cl, [spin1, spin2], &theta)?)
            .for_each(|(place, value)| *place = rounded(value));
        Ok(())
    })
}

/// Gives the spectrum of a correlation function, and so undoes glesp_cl_to_correlation. It is exact for
/// more than lmax Gauss nodes, and for more than 2 lmax evenly spaced angles from 0 to pi.
///
/// - xi (values[nangle]): The correlation at each angle.
/// - theta (values[nangle], in radians): The angles, in any order.
/// - nangle: The number of angles.
/// - spin1, spin2 (default 0): The spins of the two fields.
/// - cl (out, multipoles[nl]): The spectrum, as C_l.
/// - nl: The number of multipoles, from l = 0.
///
/// For: everyone, under spectra.
/// Fortran 77: GLXICL(nangle, xi, theta, spin1, spin2, lmax, cl) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_correlation_to_cl))]
pub unsafe extern "C" fn glesp_correlation_to_cl(
    xi: *const Float,
    theta: *const Float,
    nangle: i32,
    spin1: i32,
    spin2: i32,
    cl: *mut Float,
    nl: i32,
) -> i32 {
    guard(|arguments| {
        check_range("nangle", count("nangle", nangle)?, 1, crate::limits::MAX_RINGS)?;
        let read =
            |name, start| widened(arguments.input(name, start, nangle as usize)?, "the angles");
        let (xi, theta, out) = (
            read("xi", xi)?,
            read("theta", theta)?,
            arguments.output("cl", cl, multipoles(nl, 0)?)?,
        );
        let found = correlation_to_cl(&xi, [spin1, spin2], &theta, out.len() - 1)?;
        out.iter_mut().zip(found).for_each(|(place, value)| *place = rounded(value));
        Ok(())
    })
}

fn fields(nfield: i32) -> Result<usize> {
    let given = count("nfield", nfield)?;
    check_range("nfield", given, 1, MAX_FIELDS).map(|()| given)
}
