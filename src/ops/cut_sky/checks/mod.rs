//! The checks that a result makes of itself.
//!
//! A bias is compared with the error in the binned pseudo-spectrum, since the inversion scales both
//! alike. That needs neither the covariance nor a further transform.

mod above;
mod beam;
mod dipole;
mod leakage;

pub(super) use leakage::judge_pure_b;

use super::engine::Engine;
use super::marks::{Bias, Mark};
use super::masked::Masked;
use super::pseudo::{E, Leg, Pair, Pseudo, T};
use crate::{Fields, Real, Result, memory};

/// A bin is marked if its bias is more than this part of its error.
const TOLERATED: f64 = 0.5;

/// The marks of TT, EE and BB.
pub(super) fn marks<R: Real>(
    engine: &Engine,
    maps: [Fields<&[R]>; 2],
    masked: &Masked,
    pseudo: &Pseudo,
) -> Result<Vec<Mark>> {
    let mut marks = Vec::new();
    let mut mark = |bias, pair: Pair, is_biased: Vec<bool>| {
        let bins = engine.bins().ranges().zip(is_biased).filter(|(_, is)| *is);
        marks.extend(Mark::of(bias, pair.kind(), bins.map(|(range, _)| range)));
    };
    // E and B share theirs, since the pixels do not tell them apart.
    let [of_t, of_p] = [T, E].map(|field| above::unexplained(engine, maps, masked, pseudo, field));
    let unexplained = [of_t?, of_p?];
    for pair in Pair::REPORTED.into_iter().take(3).filter(|&pair| pseudo.has(&[pair])) {
        if pair == Pair::REPORTED[0] {
            mark(Bias::LowMultipoles, pair, dipole::biased(engine, masked, pseudo)?);
        }
        if let Some(variance) = unexplained[pair.0.min(E)] {
            mark(Bias::PowerAbove, pair, above::biased(engine, pseudo, pair, variance)?);
        }
        mark(Bias::DeadBeam, pair, beam::biased(engine, pseudo, pair)?);
    }
    Ok(marks)
}

/// Whether each bias counts, beside the error that Knox's count of modes gives its bin.
fn exceed(engine: &Engine, pseudo: &Pseudo, [a, b]: [Leg; 2], biases: &[f64]) -> Result<Vec<bool>> {
    let (bins, coverage) = (engine.bins(), &engine.coverage);
    let product = &coverage.products[coverage.even([a, b])];
    let sky_fraction = product.mean / product.mean_square * product.mean;
    let [aa, bb, ab] = [[a, a], [b, b], [a, b]].map(|legs| pseudo.get(legs).unwrap_or_default());
    let scale = product.mean / coverage.overlap([a, a]) * product.mean / coverage.overlap([b, b]);
    let exceeds = |((bin, range), bias): ((usize, std::ops::Range<usize>), &f64)| {
        let term = |l: usize| {
            (scale * aa[l] * bb[l] + ab[l] * ab[l]) * bins.weight(bin, l).powi(2)
                / (2 * l + 1) as f64
        };
        bias.abs() > TOLERATED * (range.map(term).sum::<f64>() / sky_fraction).sqrt()
    };
    memory::collect(bins.ranges().enumerate().zip(biases).map(exceeds), "the marks")
}
