//! Between Fortran 77's arguments and those of the C calls.

use super::{Float, In, Integer, Out};
use crate::ffi::c::constants::{GLESP_CONVENTION_ENVIRONMENT, choice, healpix_order};
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::plan::glesp_plan;
use crate::ffi::f77::{cache, marks, mismatch, sizes};
use crate::ffi::pointers::{Arguments, count, scalar, store};
use crate::{Error, Grid, Real, Result, memory};
use bytemuck::Pod;
use std::ptr::{null_mut, with_exposed_provenance_mut};
use std::sync::Arc;

/// The grid `NX, X(NX), NPHI(NX)`, where `X` is longer if `GLCOLA` has filled it.
pub(super) unsafe fn rings(nx: i32, x: In, nphi: *const Integer) -> Result<Arc<glesp_grid>> {
    let (arguments, nx) = (Arguments::default(), glesp_grid::ring_count(nx)?);
    let first = scalar("x", x)?;
    let has_colatitudes = marks::marked(first).is_some();
    let length = if has_colatitudes { marks::length(nx) } else { nx };
    // Not as real numbers yet, since `mismatch` knows better what is wrong with such rings.
    let x = arguments.input("x", x.cast::<[Float; 1]>(), length)?.as_flattened();
    let unused = x[1..].iter().rev().take_while(|&&x| f64::from(x) == marks::UNUSED).count();
    let (x, nx) = if has_colatitudes { (x, nx) } else { (&x[..nx - unused], nx - unused) };
    let given = arguments.input("nphi", nphi, nx)?;
    let narrowed;
    let nphi = if size_of::<Integer>() == size_of::<i32>() {
        mismatch::check_counts(bytemuck::cast_slice(given))?;
        bytemuck::cast_slice(given)
    } else {
        narrowed = Integers::input("nphi", nphi, nx)?;
        &narrowed.values[..]
    };
    if has_colatitudes || marks::healpix_order(first).is_some() {
        return cache::grid(x, nphi);
    }
    mismatch::check_nodes(x)?;
    cache::grid(x, nphi).map_err(|refusal| mismatch::explain(x, refusal))
}

/// The grid `NSIDE, NEST`.
pub(super) fn healpix(nside: i32, nest: i32) -> Result<Arc<glesp_grid>> {
    let grid = Grid::healpix(count("nside", nside)?, healpix_order("nest", nest)?)?;
    sizes::pixels(&grid).map(|_| Arc::new(glesp_grid(grid)))
}

/// Without a convention, a program can choose the sign of E and B only through the environment.
pub(super) fn plan(
    grid: &glesp_grid,
    lmax: i32,
    convention: Option<i32>,
    cutoff: Float,
) -> Result<Arc<glesp_plan>> {
    cache::plan(&grid.0, lmax, convention.unwrap_or(GLESP_CONVENTION_ENVIRONMENT), cutoff.into())
}

/// Any other handle is kept in an `INTEGER*8`.
pub(super) unsafe fn handle<T>(kept: *const i64) -> Result<*mut T> {
    Ok(with_exposed_provenance_mut(scalar("the handle", kept)? as usize))
}

/// A handle to free. The caller's becomes 0, so that a second call does nothing.
pub(super) unsafe fn take_handle<T>(kept: *mut i64) -> Result<*mut T> {
    handle(kept).inspect(|_| store(kept, 0))
}

/// `NF` tells which of three arrays count: 1 is T, 2 the polarization pair, and 3 all. The others
/// become NULL.
pub(super) fn select<P: Default>(nf: i32, [t, first, second]: [P; 3]) -> Result<[P; 3]> {
    match nf {
        1 => Ok([t, P::default(), P::default()]),
        2 => Ok([P::default(), first, second]),
        3 => Ok([t, first, second]),
        _ => Err(Error::argument(format!(
            "nf is {nf}, but must be 1 (temperature), 2 (polarization) or 3 (both)"
        ))),
    }
}

/// The array if its flag is 1, and NULL if that is 0.
pub(super) fn flagged<P: Copy + Default>(name: &str, flag: i32, array: P) -> Result<P> {
    choice(name, flag, &[P::default(), array])
}

/// The value of a formula, in the type that it is needed in.
pub(super) fn fit<N: TryFrom<i128>>(name: &str, value: i128) -> Result<N> {
    N::try_from(value)
        .map_err(|_| Error::argument(format!("{name} is {value}, which is out of range")))
}

pub(super) fn nalm(lmax: i128) -> Result<i128> {
    sizes::coefficients(fit("lmax", lmax)?).map(i128::from)
}

/// The number of values in an array with these extents.
pub(super) fn length<const RANK: usize>(name: &str, extents: [i128; RANK]) -> Result<usize> {
    let times =
        |total: usize, extent| Ok(total.saturating_mul(count(name, fit::<i64>(name, extent)?)?));
    extents.into_iter().try_fold(1, times)
}

fn integer(name: &str, value: i64) -> Result<Integer> {
    Integer::try_from(value).map_err(|_| sizes::overflow(value, name))
}

pub(super) unsafe fn give(name: &str, target: *mut Integer, value: impl Into<i64>) -> Result<()> {
    integer(name, value.into()).map(|value| store(target, value))
}

pub(super) unsafe fn give_real(target: Out, value: f64) {
    store(target, Float::from_f64(value));
}

/// Stands in for the caller's `INTEGER`s, with the integers `N` that a C call takes.
pub(super) struct Integers<N> {
    name: &'static str,
    /// Empty if the caller's array is left out.
    pub(super) values: Vec<N>,
}

impl<N: Pod + Into<i64> + TryFrom<i64>> Integers<N> {
    pub(super) fn output(name: &'static str, start: *const Integer, length: usize) -> Result<Self> {
        Ok(Self { name, values: memory::zeroed(if start.is_null() { 0 } else { length }, name)? })
    }

    pub(super) unsafe fn input(
        name: &'static str,
        start: *const Integer,
        length: usize,
    ) -> Result<Self> {
        let (arguments, mut copy) = (Arguments::default(), Self::output(name, start, length)?);
        let given = arguments.input(name, start, copy.values.len())?;
        for (place, &value) in copy.values.iter_mut().zip(given) {
            *place = mismatch::narrowed(name, value.into())?;
        }
        Ok(copy)
    }

    /// Places in a map, which the caller counts from 1.
    pub(super) unsafe fn places(
        name: &'static str,
        start: *const Integer,
        length: usize,
        grid: &glesp_grid,
    ) -> Result<Self> {
        let (mut copy, last) = (Self::input(name, start, length)?, grid.0.npix() as i64);
        for (value, at) in copy.values.iter_mut().zip(1_usize..) {
            let pixel: i64 = (*value).into();
            if !(1..=last).contains(&pixel) {
                let message = format!("{name}({at}) is {pixel}, but must be from 1 to {last}");
                return Err(Error::argument(message));
            }
            *value = mismatch::narrowed(name, pixel - 1)?;
        }
        Ok(copy)
    }

    pub(super) fn start(&mut self) -> *mut N {
        if self.values.is_empty() { null_mut() } else { self.values.as_mut_ptr() }
    }

    /// Hands the values to the caller, each with `offset` added.
    pub(super) unsafe fn give(&self, target: *mut Integer, offset: i64) -> Result<()> {
        let mut values = self.values.iter().enumerate();
        values.try_for_each(|(at, &value)| give(self.name, target.add(at), value.into() + offset))
    }
}

/// Writes a grid as `X(NX), NPHI(NX)`: with cos θ, or with the mark of HEALPix. Rings beyond the
/// grid's own get no pixels.
pub(super) unsafe fn give_rings(grid: &Grid, nx: usize, x: Out, nphi: *mut Integer) -> Result<()> {
    sizes::pixels(grid)?;
    let arguments = Arguments::default();
    let (x, nphi) = (arguments.output("x", x, nx)?, arguments.output("nphi", nphi, nx)?);
    let mark = grid.healpix_layout().map(|(_, order)| marks::of_healpix(order));
    let rings = grid.rings().iter().map(|ring| (mark.unwrap_or(ring.cos_theta), ring.count));
    let rings = rings.chain(std::iter::repeat((marks::UNUSED, 0)));
    for ((x, nphi), (value, count)) in x.iter_mut().zip(nphi).zip(rings) {
        (*x, *nphi) = (Float::from_f64(value), count as Integer);
    }
    Ok(())
}
