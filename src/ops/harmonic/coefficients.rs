//! Arithmetic on arrays of coefficients, in either order and precision.

use crate::limits::{check_finite, check_lmax};
use crate::sky::coefficient_count;
use crate::sky::conventions::Convention;
use crate::{Alm, Complex, Complex64, Error, ErrorKind, Fields, Order, Real, Result};
use std::f64::consts::TAU;
use std::ops::RangeInclusive;

/// Which coefficient lies where in an array, and what E and B there stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    lmax: usize,
    order: Order,
    convention: Convention,
}

impl Layout {
    /// All coefficients with 0 <= m <= l <= `lmax`.
    pub fn new(lmax: usize, order: Order) -> Result<Self> {
        check_lmax(lmax)?;
        Ok(Self { lmax, order, convention: Convention::default() })
    }

    /// The layout of [`Alm::values`].
    pub fn of(alm: &Alm) -> Self {
        Self { lmax: alm.lmax(), order: Order::Glesp, convention: Convention::default() }
    }

    /// The layout of fields that share one lmax.
    pub fn of_fields(alm: &Fields<Alm>) -> Result<Self> {
        let first = alm.iter().next().ok_or_else(|| Error::argument("there is no field"))?;
        match alm.iter().find(|other| other.lmax() != first.lmax()) {
            None => Ok(Self::of(first)),
            Some(other) => Err(Error::argument(format!(
                "one field has lmax {}, and another {}",
                first.lmax(),
                other.lmax()
            ))),
        }
    }

    /// The same, with E and B in another convention. That counts where they are summed to Q and U.
    #[must_use]
    pub fn with_convention(self, convention: Convention) -> Self {
        Self { convention, ..self }
    }

    pub(crate) fn convention(self) -> Convention {
        self.convention
    }

    /// The largest multipole.
    pub fn lmax(self) -> usize {
        self.lmax
    }

    /// The order.
    pub fn order(self) -> Order {
        self.order
    }

    pub(super) fn check<T>(self, values: &[T]) -> Result<()> {
        let (given, lmax, needed) = (values.len(), self.lmax, coefficient_count(self.lmax));
        if given == needed {
            return Ok(());
        }
        Err(Error::argument(format!("{given} coefficients, but lmax {lmax} has {needed}")))
    }

    /// Calls `visit(position, l, m)` in the order of storage. Within one l, m ascends.
    #[inline]
    pub(super) fn for_each(self, mut visit: impl FnMut(usize, usize, usize)) {
        let mut at = |l, m| visit(self.order.position(self.lmax, l, m), l, m);
        for outer in 0..=self.lmax {
            match self.order {
                Order::Glesp => (0..=outer).for_each(|m| at(outer, m)),
                Order::Healpix => (outer..=self.lmax).for_each(|l| at(l, outer)),
            }
        }
    }
}

#[inline(always)]
pub(super) fn widen<R: Real>(value: Complex<R>) -> Complex64 {
    Complex64::new(value.re.into(), value.im.into())
}

#[inline(always)]
pub(super) fn narrow<R: Real>(value: Complex64) -> Complex<R> {
    Complex::new(R::from_f64(value.re), R::from_f64(value.im))
}

/// Sets every coefficient outside a range of l to zero.
pub fn keep_multipoles<R: Real>(
    layout: Layout,
    alm: &mut [Complex<R>],
    kept: RangeInclusive<usize>,
) -> Result<()> {
    layout.check(alm)?;
    layout.for_each(|position, l, _| {
        if !kept.contains(&l) {
            alm[position] = narrow(Complex64::ZERO);
        }
    });
    Ok(())
}

/// Multiplies every coefficient by `factor`.
pub fn scale<R: Real>(alm: &mut [Complex<R>], factor: f64) -> Result<()> {
    check_finite("the factor", factor)?;
    alm.iter_mut().for_each(|value| *value = narrow(widen(*value) * factor));
    Ok(())
}

/// Sets `a` to x a + y b. Both have one layout.
pub fn combine<R: Real>(x: f64, a: &mut [Complex<R>], y: f64, b: &[Complex<R>]) -> Result<()> {
    check_finite("the factor x", x).and(check_finite("the factor y", y))?;
    if a.len() != b.len() {
        let (first, second) = (a.len(), b.len());
        return Err(Error::argument(format!("{first} coefficients cannot be added to {second}")));
    }
    a.iter_mut().zip(b).for_each(|(a, &b)| *a = narrow(widen(*a) * x + widen(b) * y));
    Ok(())
}

/// Multiplies each a_lm by `factors[l]`. If a product overflows, nothing is changed.
pub fn multiply<R: Real>(layout: Layout, alm: &mut [Complex<R>], factors: &[f64]) -> Result<()> {
    check_products(layout, alm, factors)?;
    layout.for_each(|position, l, _| alm[position] = narrow(widen(alm[position]) * factors[l]));
    Ok(())
}

/// Whether [`multiply`] will succeed.
pub(super) fn check_products<R: Real>(
    layout: Layout,
    alm: &[Complex<R>],
    factors: &[f64],
) -> Result<()> {
    layout.check(alm)?;
    let (given, lmax) = (factors.len(), layout.lmax);
    let factors = factors.get(..=lmax).ok_or_else(|| {
        Error::argument(format!("lmax {lmax} needs {} factors, but {given} are given", lmax + 1))
    })?;
    let mut overflow = None;
    if !factors.iter().all(|factor| factor.abs() <= 1.0) {
        layout.for_each(|position, l, _| {
            if !widen(narrow::<R>(widen(alm[position]) * factors[l])).is_finite() {
                overflow.get_or_insert(l);
            }
        });
    }
    overflow.map_or(Ok(()), |l| {
        let message = format!("at l = {l} a coefficient times {:e} is not finite", factors[l]);
        Err(Error::new(ErrorKind::BadValue, message))
    })
}

/// |a_lm|.
pub fn amplitude<R: Real>(coefficient: Complex<R>) -> f64 {
    widen(coefficient).norm()
}

/// The argument of a_lm, from 0 up to 2π. That of zero is 0.
pub fn phase<R: Real>(coefficient: Complex<R>) -> f64 {
    // Adding 0 turns -0 into 0, which has another argument.
    let angle = (widen(coefficient) + Complex64::ZERO).arg().rem_euclid(TAU);
    if angle == TAU { 0.0 } else { angle }
}
