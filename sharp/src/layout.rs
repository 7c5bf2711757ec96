//! The handle of a layout: which m there are, and where an array has their coefficients.

use crate::host::{array, count, create, destroy, handle, optional, serve};
use glesp::transform::arrays::Numbers;
use glesp::{Error, Result, limits, memory};
use std::ffi::c_int;

const WHAT: &str = "a layout";

/// Places count real numbers, and m = 0 has no imaginary parts.
const PACKED: c_int = 1;
pub const REAL_HARMONICS: c_int = 64;

/// Hosts read the fields up to `stride`.
#[repr(C)]
pub struct Layout {
    pub lmax: c_int,
    order_count: c_int,
    first_order: *const c_int,
    pub flags: c_int,
    first_place: *const isize,
    stride: isize,
    orders: Vec<c_int>,
    /// For each of the orders, the place that l = 0 would have.
    places: Vec<isize>,
}

/// Evenly spaced items, counted in real numbers from the host's pointer.
#[derive(Clone, Copy, Default)]
pub struct Stretch {
    pub start: isize,
    pub stride: isize,
    pub count: usize,
}

impl Layout {
    fn new(
        (lmax, stride, flags): (c_int, c_int, c_int),
        orders: impl ExactSizeIterator<Item = c_int>,
        mut place: impl FnMut(usize, isize) -> isize,
    ) -> Result<Self> {
        limits::check_lmax(count("lmax", lmax, 0)?)?;
        if flags & !(PACKED | REAL_HARMONICS) != 0 {
            return Err(Error::argument(format!(
                "the flags are {flags}, but a layout has 1 and 64"
            )));
        }
        let orders = memory::collect(orders, WHAT)?;
        if let Some(m) = orders.iter().find(|m| !(0..=lmax).contains(m)) {
            return Err(Error::argument(format!("m is {m}, but must be from 0 to lmax = {lmax}")));
        }
        let places = orders.iter().enumerate().map(|(number, &m)| place(number, m as isize));
        let places = memory::collect(places, WHAT)?;
        let (first_order, first_place) = (orders.as_ptr(), places.as_ptr());
        let (order_count, stride) = (orders.len() as c_int, stride as isize);
        Ok(Self { lmax, order_count, first_order, flags, first_place, stride, orders, places })
    }

    fn up_to(
        (lmax, mmax, stride): (c_int, c_int, c_int),
        place: impl FnMut(usize, isize) -> isize,
    ) -> Result<Self> {
        if !(0..=lmax).contains(&mmax) {
            let message = format!("mmax is {mmax}, but must be from 0 to lmax = {lmax}");
            return Err(Error::argument(message));
        }
        Self::new((lmax, stride, 0), 0..mmax.saturating_add(1), place)
    }

    pub fn numbers(&self) -> Numbers {
        if self.flags & PACKED == 0 { Numbers::Complex } else { Numbers::ComplexButFirst }
    }

    /// How many of the layout's places one coefficient takes.
    fn width(&self, m: c_int) -> isize {
        1 + isize::from(self.flags & PACKED != 0 && m > 0)
    }

    /// The coefficients l = m..=lmax of each m from 0 on.
    pub fn stretches(&self) -> Result<Vec<Stretch>> {
        let unit = if self.flags & PACKED == 0 { 2 } else { 1 };
        let count = self.orders.len().max(1);
        let mut stretches = memory::collect((0..count).map(|_| Stretch::default()), WHAT)?;
        for (&m, &place) in self.orders.iter().zip(&self.places) {
            let Some(stretch) = stretches.get_mut(m as usize) else { continue };
            let stride = self.stride * self.width(m);
            let start = place.saturating_add(m as isize * stride).saturating_mul(unit);
            *stretch =
                Stretch { start, stride: stride * unit, count: (self.lmax + 1 - m) as usize };
        }
        match stretches.iter().position(|stretch| stretch.count == 0) {
            None => Ok(stretches),
            Some(m) => Err(Error::argument(format!(
                "the layout lacks m = {m}, but a transform needs each m up to the largest, once"
            ))),
        }
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_make_triangular_alm_info(
    lmax: c_int,
    mmax: c_int,
    stride: c_int,
    out: *mut *mut Layout,
) {
    let place = |_, m: isize| m * (2 * lmax as isize + 1 - m) / 2 * stride as isize;
    let make = || Layout::up_to((lmax, mmax, stride), place);
    // SAFETY: the crate's contract.
    unsafe { create("make_triangular_alm_info", out, make) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_make_rectangular_alm_info(
    lmax: c_int,
    mmax: c_int,
    stride: c_int,
    out: *mut *mut Layout,
) {
    let place = |_, m: isize| m * (lmax as isize + 1) * stride as isize;
    let make = || Layout::up_to((lmax, mmax, stride), place);
    // SAFETY: the crate's contract.
    unsafe { create("make_rectangular_alm_info", out, make) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_make_alm_info(
    lmax: c_int,
    mmax: c_int,
    stride: c_int,
    places: *const isize,
    out: *mut *mut Layout,
) {
    // SAFETY: the crate's contract.
    unsafe {
        create("make_alm_info", out, || {
            let places = array("the list of places", places, count("mmax", mmax, 0)? + 1)?;
            Layout::up_to((lmax, mmax, stride), |number, _| places[number])
        });
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_make_general_alm_info(
    lmax: c_int,
    order_count: c_int,
    stride: c_int,
    orders: *const c_int,
    places: *const isize,
    flags: c_int,
    out: *mut *mut Layout,
) {
    // SAFETY: the crate's contract.
    unsafe {
        create("make_general_alm_info", out, || {
            let orders = array("the list of m", orders, count("the count of m", order_count, 0)?)?;
            let places = array("the list of places", places, orders.len())?;
            Layout::new((lmax, stride, flags), orders.iter().copied(), |number, _| places[number])
        });
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_make_mmajor_real_packed_alm_info(
    lmax: c_int,
    stride: c_int,
    order_count: c_int,
    orders: *const c_int,
    out: *mut *mut Layout,
) {
    let mut used = 0;
    let place = |_, m: isize| {
        let (start, width) = (used, if m == 0 { 1 } else { 2 });
        used += width * (lmax as isize + 1 - m);
        (start - width * m) * stride as isize
    };
    // SAFETY: the crate's contract.
    unsafe {
        create("make_mmajor_real_packed_alm_info", out, || {
            let given = optional(orders, count("the count of m", order_count, 0)?);
            let orders = (0..order_count).map(|at| given.map_or(at, |given| given[at as usize]));
            Layout::new((lmax, stride, PACKED | REAL_HARMONICS), orders, place)
        });
    }
}

/// `number` is a position in the layout's list of m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_alm_index(layout: *const Layout, l: c_int, number: c_int) -> isize {
    // Hosts ask this for each coefficient, so only a refusal takes the way of the other calls.
    // SAFETY: the crate's contract.
    let place = unsafe { layout.as_ref() }.and_then(|layout| {
        let m = *layout.orders.get(usize::try_from(number).ok()?)?;
        Some(layout.places[number as usize] + l as isize * layout.stride * layout.width(m))
    });
    let refusal = || Err(Error::argument(format!("the layout has no m with the number {number}")));
    place.unwrap_or_else(|| serve("alm_index", refusal))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_alm_count(layout: *const Layout) -> isize {
    // SAFETY: the crate's contract.
    let layout = serve("alm_count", || unsafe { handle("the layout", layout) });
    layout.orders.iter().map(|&m| (layout.lmax + 1 - m) as isize * layout.width(m)).sum()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sharp_destroy_alm_info(layout: *mut Layout) {
    // SAFETY: the crate's contract.
    unsafe { destroy(layout) };
}
