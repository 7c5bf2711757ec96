//! Bins in which the beam has died.

use crate::ops::cut_sky::engine::Engine;
use crate::ops::cut_sky::pseudo::{Pair, Pseudo};
use crate::ops::harmonic::beam::TOLERABLE_GAIN;
use crate::{Result, memory};

/// Taking off a beam that leaves less of a spectrum than this amplifies too much.
const LEAST_LEFT: f64 = 1.0 / (TOLERABLE_GAIN * TOLERABLE_GAIN);

/// A bin is lost once over half of it has leaked from l where the beam leaves ten times as much.
/// The equations take that off, but they know it only as well as the spectrum is flat in a bin.
pub(super) fn biased(engine: &Engine, pseudo: &Pseudo, pair: Pair) -> Result<Vec<bool>> {
    let (bins, legs) = (engine.bins(), pair.legs());
    let left = (0..bins.lmax() + 1).map(|l| engine.equations.smoothing(legs, l).abs());
    let left = memory::collect(left, "a beam")?;
    let peak = left.iter().copied().fold(0.0, f64::max);
    let (cl, overlap) = (pseudo.get(legs).unwrap_or_default(), engine.coverage.overlap(legs));
    let rows = engine.equations.rows_to(pair).map(|(_, _, row)| row);
    let mut is_dead = memory::with_capacity(bins.count(), "the marks")?;
    for ((range, row), held) in bins.ranges().zip(rows).zip(bins.average(|l| cl[l])?) {
        let own = left[range.clone()].iter().sum::<f64>() / range.len() as f64;
        let brighter = (2..range.start).filter(|&l| left[l] > 10.0 * own);
        let leaked = || brighter.map(|l| row[l] * cl[l] / overlap).sum::<f64>();
        is_dead.push(own < LEAST_LEFT * peak || own < 0.1 * peak && leaked() > 0.5 * held.abs());
    }
    Ok(is_dead)
}
