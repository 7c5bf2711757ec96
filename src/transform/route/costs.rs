//! Counts of operations, which were fitted to the times of whole transforms.

use crate::simd::MAX_LANES;
use crate::transform::fourier::Fft;
use crate::transform::lanes::layout::{Layout, TILE};

/// What the interpolation of one order of one field costs, in terms of the sums for one l and pair
/// of rings: for each of the few rings in each block, and for each pair of the many.
const FFT_COST: f64 = 60.0;
const WEIGHING_COST: f64 = 40.0;

/// The least share of the sums that is worth the memory for the modes of the few rings.
const LEAST_GAIN: f64 = 0.12;

/// How many of the lowest orders are faster by interpolation, or 0 if the whole gains too little.
pub(super) fn orders_that_gain(many: &Layout, few: &Layout, lmax: usize) -> usize {
    let width = (TILE * many.lanes) as f64;
    // A tile joins the sums of an order at about l = m / sin θ.
    let sums = |layout: &Layout, m: usize| -> f64 {
        let reached = layout.reach.iter().take_while(|&&reach| reach > m);
        width * lmax as f64 * reached.map(|&reach| 1.0 - m as f64 / reach as f64).sum::<f64>()
    };
    let gain = |m: usize| {
        let blocks = many.blocks(0..many.tile_count()).filter(|tiles| many.orders[tiles.start] > m);
        let cost = FFT_COST * (2 * few.pairs.len() * blocks.count()) as f64
            + WEIGHING_COST * width * many.tiles_reached(m) as f64;
        sums(many, m) - sums(few, m) - cost
    };
    let groups = || (0..many.orders[0]).step_by(2 * MAX_LANES);
    let gains = || groups().map(gain).take_while(|&gain| gain > 0.0);
    let is_worthwhile =
        gains().sum::<f64>() > LEAST_GAIN * groups().map(|m| sums(many, m)).sum::<f64>();
    if is_worthwhile { (gains().count() * 2 * MAX_LANES).min(many.orders[0]) } else { 0 }
}

/// The points of Bluestein's convolution for a ring of `count` pixels and |m| <= `reach`.
pub(super) fn convolution_length(count: usize, reach: usize) -> usize {
    Fft::fast_length(count + 2 * reach)
}

/// Whether an FFT of a ring's own length takes fewer FMA than gridding with an FFT of `gridded`
/// points, or else Bluestein's method.
pub(super) fn is_direct_fastest(count: usize, reach: usize, gridded: Option<usize>) -> bool {
    let rival = match gridded {
        Some(length) => 28 * length + 45 * count,
        None => 80 * convolution_length(count, reach),
    };
    Fft::prime_cost(count).is_some_and(|primes| (24 + primes) * count <= rival)
}
