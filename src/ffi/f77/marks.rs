//! Grids that cos θ cannot describe, in the place of `X`, so that every subroutine takes them.
//!
//! `X` then starts with a mark that no cosine can be. For a grid from colatitudes, THETA, PHI0 and
//! AREA follow, and the mark tells which of the last two count. For HEALPix it tells the numbering.

use crate::{HealpixOrder, Real};

/// In the places of `X` beyond the last ring, where the caller gave an array's whole length.
pub(super) const UNUSED: f64 = -6666.25;

pub(super) fn of_healpix(order: HealpixOrder) -> f64 {
    if order == HealpixOrder::Ring { -8888.25 } else { -9999.25 }
}

pub(super) fn healpix_order<R: Real>(first: R) -> Option<HealpixOrder> {
    let mut orders = [HealpixOrder::Ring, HealpixOrder::Nested].into_iter();
    orders.find(|&order| of_healpix(order) == first.into())
}

const MARK: f64 = -7777.25;

/// The length of `X` for so many colatitudes.
pub(super) fn length(nx: usize) -> usize {
    3 * nx + 1
}

fn mark(has: [bool; 2]) -> f64 {
    MARK - f64::from(has[0]) - 2.0 * f64::from(has[1])
}

/// Whether PHI0 and AREA count, if `first` is a mark.
pub(super) fn marked<R: Real>(first: R) -> Option<[bool; 2]> {
    [[false, false], [true, false], [false, true], [true, true]]
        .into_iter()
        .find(|&has| mark(has) == first.into())
}

/// PHI0 and AREA, where they count.
type Optional<'a, R> = [Option<&'a [R]>; 2];

pub(super) fn write<R: Real>(theta: &[R], optional: Optional<R>, x: &mut [R]) {
    x.fill(R::from_f64(0.0));
    x[0] = R::from_f64(mark(optional.map(|values| values.is_some())));
    for (place, values) in
        x[1..].chunks_mut(theta.len()).zip([Some(theta), optional[0], optional[1]])
    {
        values.inspect(|values| place.copy_from_slice(values));
    }
}

/// THETA and the rest, if `x` is what [`write`] has made.
pub(super) fn read<R: Real>(x: &[R]) -> Option<(&[R], Optional<'_, R>)> {
    let (has, nx) = (marked(x[0])?, x.len() / 3);
    let part = |number: usize| &x[1 + number * nx..][..nx];
    Some((part(0), [has[0].then(|| part(1)), has[1].then(|| part(2))]))
}
