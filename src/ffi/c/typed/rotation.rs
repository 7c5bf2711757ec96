//! Rotations and changes of coordinates.

use super::{Float, alm_outputs, rounded};
use crate::Result;
use crate::ffi::c::constants::frame;
use crate::ffi::c::convert::{from_alm, layout, threads, to_alm};
use crate::ffi::guard::guard;
use crate::ffi::pointers::{Arguments, count};
use crate::geometry::frames::Rotation;
use crate::ops::harmonic::coefficients::Layout;
use crate::ops::harmonic::rotation::rotate;

/// Rotates a sky as HEALPix's rotate_alm does. Q and U turn as the tensor that they are.
///
/// - psi, theta, phi (in radians): The rotation is by psi about z, then theta about y, then phi
///   about z, with fixed axes.
/// - alm_t, alm_e, alm_b (in-out): The coefficients of T, E and B.
///
/// For: everyone, under coefficients.
/// Fortran 77: GLROT(nf, lmax, alm_t, alm_e, alm_b, psi, theta, phi)
#[unsafe(export_name = symbol!(glesp_rotate))]
pub unsafe extern "C" fn glesp_rotate(
    lmax: i32,
    order: i32,
    psi: f64,
    theta: f64,
    phi: f64,
    nthreads: i32,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let rotation = Rotation::from_euler(psi, theta, phi)?;
        turn(arguments, &rotation, nthreads, layout(lmax, order, nalm)?, [alm_t, alm_e, alm_b])
    })
}

/// Takes a sky from one system of coordinates to another.
///
/// - from, to (one of GLESP_FRAME_*): The old and the new coordinates.
/// - alm_t, alm_e, alm_b (in-out): The coefficients of T, E and B.
///
/// For: everyone, under coefficients.
/// Fortran 77: GLFRAM(nf, lmax, alm_t, alm_e, alm_b, from, to)
#[unsafe(export_name = symbol!(glesp_change_frame))]
pub unsafe extern "C" fn glesp_change_frame(
    lmax: i32,
    order: i32,
    from: i32,
    to: i32,
    nthreads: i32,
    alm_t: *mut Float,
    alm_e: *mut Float,
    alm_b: *mut Float,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let rotation = Rotation::between(frame("from", from)?, frame("to", to)?);
        turn(arguments, &rotation, nthreads, layout(lmax, order, nalm)?, [alm_t, alm_e, alm_b])
    })
}

/// Gives the rotation that changes one system of coordinates to another.
///
/// - from, to (one of GLESP_FRAME_*): The old and the new coordinates.
/// - angles (out, values[3], in radians): psi, theta and phi, as glesp_rotate takes them.
///
/// For: everyone, under coefficients.
/// Fortran 77: GLEULR
#[unsafe(export_name = symbol!(glesp_frame_angles))]
pub unsafe extern "C" fn glesp_frame_angles(from: i32, to: i32, angles: *mut Float) -> i32 {
    guard(|arguments| {
        let euler = Rotation::between(frame("from", from)?, frame("to", to)?).euler();
        arguments.output("angles", angles, 3)?.copy_from_slice(&euler.map(rounded));
        Ok(())
    })
}

/// Moves directions as glesp_rotate moves the sky.
///
/// - psi, theta, phi (in radians): The rotation is by psi about z, then theta about y, then phi
///   about z, with fixed axes.
/// - colatitude, longitude (in-out, values[n], in radians): The directions.
/// - gamma (out, values[n], optional, in radians): What the rotation adds to the polarization angle
///   at each. Q + iU is multiplied by exp(2i gamma).
///
/// For: everyone, under coefficients.
/// Fortran 77: GLRDIR(psi, theta, phi, n, colatitude, longitude, gamma)
#[unsafe(export_name = symbol!(glesp_rotate_directions))]
#[allow(clippy::useless_conversion, reason = "`Float` is `f64` in one of the two copies")]
pub unsafe extern "C" fn glesp_rotate_directions(
    psi: f64,
    theta: f64,
    phi: f64,
    colatitude: *mut Float,
    longitude: *mut Float,
    gamma: *mut Float,
    n: i64,
) -> i32 {
    guard(|arguments| {
        let (rotation, n) = (Rotation::from_euler(psi, theta, phi)?, count("n", n)?);
        let colatitude = arguments.output("colatitude", colatitude, n)?;
        let longitude = arguments.output("longitude", longitude, n)?;
        let turn_at =
            |i: usize| rotation.polarization_turn(colatitude[i].into(), longitude[i].into());
        arguments.fill("gamma", gamma, (0..n).map(turn_at).map(rounded))?;
        for (theta, phi) in colatitude.iter_mut().zip(longitude) {
            let moved = rotation.apply((*theta).into(), (*phi).into());
            (*theta, *phi) = (rounded(moved.0), rounded(moved.1));
        }
        Ok(())
    })
}

/// Works on a copy in double precision, so that a failure changes nothing.
unsafe fn turn(
    arguments: &Arguments,
    rotation: &Rotation,
    nthreads: i32,
    (layout, nalm): (Layout, usize),
    starts: [*mut Float; 3],
) -> Result<()> {
    let fields = alm_outputs(arguments, starts, nalm)?;
    let mut sky = fields.as_ref().try_map(|values| to_alm(layout, values))?;
    rotate(&mut sky, rotation, &threads(nthreads)?)?;
    sky.iter().zip(fields).for_each(|(alm, values)| from_alm(alm, layout, values));
    Ok(())
}
