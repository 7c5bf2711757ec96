//! The cheapest sizes that reach a tolerance. More samples allow a narrower window.

use super::stencil::vectors_in_row;
use super::window::{MOST_TAPS, Window};
use crate::ops::points::orders::GROUP;
use crate::{Error, ErrorKind, Result};

/// Costs in processor cycles, for three fields: of one order on one row of the torus, of one sample
/// of a row, of one vector of samples for one point, and of one weight.
const MODE_COST: f64 = 60.0;
const SAMPLE_COST: f64 = 14.0;
const VECTOR_COST: f64 = 1.8;
const WEIGHT_COST: f64 = 1.2;

/// The number of evenly spaced rings: above lmax, and a fast length for an FFT.
pub(super) fn ring_count(lmax: usize) -> usize {
    let is_smooth = |&count: &usize| {
        let without = |mut rest: usize, prime: usize| {
            while rest.is_multiple_of(prime) {
                rest /= prime;
            }
            rest
        };
        [2, 3, 5, 7, 11].into_iter().fold(count, without) == 1
    };
    ((lmax + 1).next_multiple_of(8)..).step_by(8).find(is_smooth).unwrap_or(lmax + 1)
}

/// The windows in θ and in φ for `count` directions.
pub(super) fn windows(
    lmax: usize,
    count: usize,
    tolerance: f64,
    lanes: usize,
) -> Result<[Window; 2]> {
    let choices: Vec<_> =
        sample_counts(lmax).filter_map(|n| narrowest(lmax, n, tolerance)).collect();
    let cost = |[theta, phi]: &[Window; 2]| {
        let row = MODE_COST * lmax as f64 + SAMPLE_COST * phi.samples as f64;
        let point = VECTOR_COST * (theta.width * vectors_in_row(phi.width, lanes)) as f64
            + WEIGHT_COST * (theta.width + phi.width) as f64;
        (theta.samples / 2) as f64 * row + count as f64 * point
    };
    let pairs = choices.iter().flat_map(|&theta| choices.iter().map(move |&phi| [theta, phi]));
    let cheapest = pairs.min_by(|a, b| cost(a).total_cmp(&cost(b)));
    cheapest.ok_or_else(|| Error::new(ErrorKind::Internal, "no window reaches the tolerance"))
}

/// Fast lengths from 1.2 to about 3 times the least that holds the series.
fn sample_counts(lmax: usize) -> impl Iterator<Item = usize> {
    let least = (12 * (lmax + 1) / 5).max(2 * (lmax + 1 + GROUP)).max(64);
    let doubled = |odd: usize| (4..20).map(move |twos| odd << twos);
    let lengths = [1, 3, 5, 7, 9, 15, 27].into_iter().flat_map(doubled);
    lengths.filter(move |length| (least..=5 * least / 2).contains(length))
}

/// Each axis may have half of the error.
fn narrowest(lmax: usize, samples: usize, tolerance: f64) -> Option<Window> {
    let mut windows = (3..=MOST_TAPS).map(|width| Window { lmax, samples, width });
    windows.find(|window| window.error() <= tolerance / 2.0)
}
