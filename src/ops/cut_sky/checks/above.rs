//! Power above the last bin, which a mask carries down into the bins.
//!
//! By Parseval, the masked map's variance that its multipoles up to there do not hold lies above.
//! What the noise and the mask's own leakage do not explain is taken to go on at the level of the
//! last bin, until it is used up.

use super::exceed;
use crate::ops::cut_sky::coverage::means;
use crate::ops::cut_sky::engine::Engine;
use crate::ops::cut_sky::masked::Masked;
use crate::ops::cut_sky::pseudo::{B, E, Pair, Pseudo, T};
use crate::{Fields, Real, Result, memory};
use std::f64::consts::PI;

/// Sums over pixels are right to about this, over the number of pixels.
const QUADRATURE: f64 = 10.0;

/// `variance` is what [`unexplained`] has found for the pair's field.
pub(super) fn biased(
    engine: &Engine,
    pseudo: &Pseudo,
    pair: Pair,
    variance: f64,
) -> Result<Vec<bool>> {
    let (bins, coverage, legs) = (engine.bins(), &engine.coverage, pair.legs());
    let signal = engine.signal(pseudo, pair)?.unwrap_or_default();
    let last =
        signal[bins.count() - 1] / bins.average(|l| engine.white(legs, l))?[bins.count() - 1];
    // In multipoles: where the bins end, where the pixels do, and where the power does.
    let product = &coverage.products[coverage.even(legs)];
    let (start, most) =
        ((bins.lmax() + 1) as f64, (4.0 * PI * product.total / product.mean).sqrt());
    let level = last.max(4.0 * PI * variance / (most * most - start * start).max(start));
    let end = (start * start + 4.0 * PI * variance / level).sqrt();
    // A sharp edge couples as 1 / (l' - l)².
    let reached = |end: f64, l: f64| (end - start) / (end - l);
    let bias = |(range, rest): (std::ops::Range<usize>, f64)| {
        let l = (range.start + range.end - 1) as f64 / 2.0;
        level * rest * (reached(end, l) / reached(most.max(end), l))
    };
    let biases = memory::collect(bins.ranges().zip(beyond(engine, pair)?).map(bias), "a spectrum")?;
    exceed(engine, pseudo, legs, &biases)
}

/// What C_l = 1 at all l above the last bin adds to each bin of a pseudo-spectrum.
fn beyond(engine: &Engine, pair: Pair) -> Result<Vec<f64>> {
    let mut rest = engine.bins().average(|l| engine.white(pair.legs(), l))?;
    let within = engine.equations.coupled(pair, engine.bins().lmax() + 1, |_, _| 1.0)?;
    rest.iter_mut().zip(within).for_each(|(rest, within)| *rest -= within);
    Ok(rest)
}

/// The variance above the last bin of T, or of each of E and B, if it is more than can have leaked.
pub(super) fn unexplained<R: Real>(
    engine: &Engine,
    maps: [Fields<&[R]>; 2],
    masked: &Masked,
    pseudo: &Pseudo,
    field: usize,
) -> Result<Option<f64>> {
    let (bins, pair) = (engine.bins(), Pair(field, field));
    let Some(own) = pseudo.get(pair.legs()) else { return Ok(None) };
    let plain = if field == T { None } else { masked.plain_bb()? };
    let bb = plain.as_deref().or(pseudo.get(Pair(B, B).legs())).unwrap_or_default();
    let share = |l: usize| {
        (2 * l + 1) as f64 / (4.0 * PI) * if field == T { own[l] } else { (own[l] + bb[l]) / 2.0 }
    };
    let (rest, whole) = (beyond(engine, pair)?, bins.average(|l| engine.white(pair.legs(), l))?);
    let lost = |bin: usize| (rest[bin] / (whole[bin] - rest[bin])).abs();
    let within: f64 = (0..=bins.lmax()).map(share).sum();
    let leaked: f64 = (0..=bins.lmax()).map(|l| share(l) * lost(bins.nearest(l))).sum();
    let excess = in_pixels(engine, maps, field) - within - leaked - of_noise(engine, pair);
    let doubt = leaked.abs() + within.abs() * QUADRATURE / engine.coverage.grid.npix() as f64;
    Ok((excess > doubt).then(|| excess / engine.coverage.overlap(pair.legs())))
}

/// The mean product of the two masked maps: of T, or of Q and U on average.
fn in_pixels<R: Real>(engine: &Engine, maps: [Fields<&[R]>; 2], field: usize) -> f64 {
    let coverage = &engine.coverage;
    let [first, second] = Pair(field, field).legs().map(|leg| &coverage.mask(leg).weights);
    let mean = |a: &[R], b: &[R]| {
        means(&coverage.grid, |pixel, _| match first[pixel] * second[pixel] {
            0.0 => [0.0],
            weight => [weight * a[pixel].into() * b[pixel].into()],
        })[0]
    };
    match (field, maps[0].t.zip(maps[1].t), maps[0].pol.zip(maps[1].pol)) {
        (T, Some((a, b)), _) => mean(a, b),
        (E, _, Some((a, b))) => {
            (mean(a[0], b[0]) + mean(a[1], b[1]))
                / (2.0 * engine.settings.convention.factor().powi(2))
        }
        _ => 0.0,
    }
}

/// The variance that the estimator's noise has above the last bin.
fn of_noise(engine: &Engine, pair: Pair) -> f64 {
    let (coverage, legs, start) = (&engine.coverage, pair.legs(), engine.bins().lmax() + 1);
    let white = |product: usize| {
        let product = &coverage.products[product];
        product.total - product.mean * (start * start) as f64 / (4.0 * PI)
    };
    let even = engine.settings.noise.as_ref().map_or(0.0, |noise| {
        let (split, other) = (engine.split(noise, pair), Pair(2 * pair.0, 2 * pair.1));
        let rest = |l: usize| {
            (2 * l + 1) as f64 * (split.rest(pair, l) + split.rest(other, l)) / (8.0 * PI)
        };
        split.level * white(coverage.even(legs))
            + coverage.overlap(legs) * (start..split.end).map(rest).sum::<f64>()
    });
    even + coverage.uneven(legs).map_or(0.0, white)
}
