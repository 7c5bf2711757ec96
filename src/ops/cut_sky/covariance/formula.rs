//! The covariance of Gaussian skies whose spectra vary slowly across the width of the coupling
//! (Efstathiou, astro-ph/0307515; García-García et al., arXiv:1906.11765).
//!
//! Cov(C^ab_l, C^cd_l') = C^ac C^bd Ξ(w_a w_c, w_b w_d) + C^ad C^bc Ξ(w_a w_d, w_b w_c), where Ξ is a
//! coupling matrix over 2l'+1, for the spectrum between two products of masks. Each C is a
//! pseudo-spectrum over the mean of its product (Nicola et al., arXiv:2010.09717), so it holds the
//! noise and what has leaked from E. Uneven noise is a further part of C, with its variance in the
//! product.

use super::{Covariance, deviations};
use crate::fork::{OnceBox, get_or_make};
use crate::ops::cut_sky::analyser::Analyser;
use crate::ops::cut_sky::coupling::{M00, M02, MMM, MPP, binned_rows};
use crate::ops::cut_sky::engine::Engine;
use crate::ops::cut_sky::equations::System;
use crate::ops::cut_sky::pseudo::{B, E, Leg, Pair, Pseudo};
use crate::ops::cut_sky::weighting::spectrum;
use crate::ops::cut_sky::{BandPowers, Bins};
use crate::{Result, memory, notes};

/// What the formula needs of the masks: a lower triangle, for any two products.
pub(in crate::ops::cut_sky) struct Formula(Vec<Kernel>);

struct Kernel {
    /// The spectrum between the two products, over their means.
    cl: Vec<f64>,
    /// The binned rows of each matrix.
    rows: [OnceBox<Vec<f64>>; 4],
}

/// A part of the covariance between the coefficients of two legs.
struct Part {
    /// The place of the product that it is seen through.
    product: usize,
    spin: Spin,
    cl: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Spin {
    /// One of the legs is T or pure B.
    Zero,
    Two,
    /// What the masks turn from E into B.
    Turned,
}

impl Formula {
    pub fn new(engine: &Engine) -> Result<Self> {
        let coverage = &engine.coverage;
        let wide = Analyser::for_masks(&coverage.grid, &engine.settings)?;
        let mut map = memory::zeroed(coverage.grid.npix(), "a mask")?;
        let (mut coefficients, mut kernels) = (Vec::new(), Vec::new());
        for product in &coverage.products {
            coverage.fill(product, &mut map);
            let scale = if product.mean == 0.0 { 0.0 } else { product.mean.recip() };
            map.iter_mut().for_each(|weight| *weight *= scale);
            coefficients.push(wide.scalar(&map)?);
            for other in &coefficients {
                let cl = spectrum(&coefficients[coefficients.len() - 1], other)?;
                kernels.push(Kernel { cl, rows: [(); 4].map(|()| OnceBox::new()) });
            }
        }
        Ok(Self(kernels))
    }

    pub fn errors(&self, engine: &Engine, pseudo: &Pseudo) -> Result<BandPowers> {
        let (mut errors, bins) = (BandPowers::default(), engine.bins());
        for system in systems(engine, pseudo) {
            let (matrix, size) =
                (self.between(engine, pseudo, [system; 2])?, system.pairs.len() * bins.count());
            for (start, pair) in reported(system, bins) {
                let variances = matrix.iter().copied().step_by(size + 1).skip(start);
                errors.set(pair.kind(), &deviations(bins, pair.kind(), variances)?)?;
            }
        }
        note_pure_b(engine, pseudo);
        Ok(errors)
    }

    pub fn covariance(&self, engine: &Engine, pseudo: &Pseudo) -> Result<Covariance> {
        let (mut covariance, bins) = (Covariance::zeros(engine.bins())?, engine.bins());
        let places = |system| {
            let bins_of = move |(start, pair): (usize, Pair)| {
                (0..bins.count())
                    .map(move |bin| (start + bin, pair.kind() as usize * bins.count() + bin))
            };
            reported(system, bins).flat_map(bins_of)
        };
        for (count, first) in systems(engine, pseudo).enumerate() {
            for second in systems(engine, pseudo).take(count + 1) {
                let matrix = self.between(engine, pseudo, [first, second])?;
                for (j, column) in places(second) {
                    for (i, row) in places(first) {
                        let value = matrix[j * first.pairs.len() * bins.count() + i];
                        covariance.values[row * 6 * bins.count() + column] = value;
                        covariance.values[column * 6 * bins.count() + row] = value;
                    }
                }
            }
        }
        note_pure_b(engine, pseudo);
        covariance.checked()
    }

    /// The covariance of two systems' unknowns, with a row for each of the second.
    fn between(
        &self,
        engine: &Engine,
        pseudo: &Pseudo,
        [first, second]: [&System; 2],
    ) -> Result<Vec<f64>> {
        let count = engine.bins().count();
        let [height, width] = [first, second].map(|system| system.pairs.len() * count);
        let mut matrix: Vec<f64> = memory::zeroed(height * width, "a covariance")?;
        for (row, [a, b]) in first.pairs.iter().map(|pair| pair.legs()).enumerate() {
            for (column, [c, d]) in second.pairs.iter().map(|pair| pair.legs()).enumerate() {
                let block = &mut matrix[(row * width + column) * count..];
                for [one, other] in [[[a, c], [b, d]], [[a, d], [b, c]]] {
                    let others = parts(engine, pseudo, other)?;
                    for one in parts(engine, pseudo, one)? {
                        others
                            .iter()
                            .try_for_each(|other| self.add(engine, [&one, other], block, width))?;
                    }
                }
            }
        }
        first.factors.solve(&mut matrix);
        let turned = (0..matrix.len()).map(|at| matrix[at % height * width + at / height]);
        let mut turned = memory::collect(turned, "a covariance")?;
        second.factors.solve(&mut turned);
        Ok(turned)
    }

    /// Adds one term to a block, whose rows lie `stride` apart.
    ///
    /// The rows of Ξ are binned already, so the spectra count at l' alone. The geometric mean of
    /// that and its transpose has them at both ends, where two bins meet.
    fn add(
        &self,
        engine: &Engine,
        [one, other]: [&Part; 2],
        block: &mut [f64],
        stride: usize,
    ) -> Result<()> {
        let (bins, low, high) =
            (engine.bins(), one.product.min(other.product), one.product.max(other.product));
        let kernel = &self.0[high * (high + 1) / 2 + low];
        let matrix = match [one.spin, other.spin] {
            [Spin::Turned, Spin::Turned] => MMM,
            [Spin::Turned, _] | [_, Spin::Turned] => return Ok(()),
            [Spin::Zero, Spin::Zero] => M00,
            [Spin::Two, Spin::Two] => MPP,
            _ => M02,
        };
        let make = || binned_rows(matrix, &kernel.cl, bins, engine.threads());
        let rows = get_or_make(&kernel.rows[matrix], make)?;
        let mut per_mode: Vec<f64> = memory::zeroed(bins.lmax() + 1, "a spectrum")?;
        for (bin, l) in bins.multipoles() {
            per_mode[l] = one.cl[l] * other.cl[l] * bins.weight(bin, l) / (2 * l + 1) as f64;
        }
        let sum = |i: usize, j: usize| -> f64 {
            let row = &rows[i * per_mode.len()..];
            (bins.edges()[j]..bins.edges()[j + 1]).map(|l| row[l] * per_mode[l]).sum()
        };
        for i in 0..bins.count() {
            block[i * stride + i] += sum(i, i);
            for (j, there, back) in (0..i).map(|j| (j, sum(i, j), sum(j, i))) {
                let mean = geometric_mean(there, back);
                block[i * stride + j] += mean;
                block[j * stride + i] += mean;
            }
        }
        Ok(())
    }
}

fn systems<'a>(engine: &'a Engine, pseudo: &Pseudo) -> impl Iterator<Item = &'a System> {
    engine.equations.systems.iter().filter(|system| pseudo.has(system.pairs))
}

/// The results among a system's pairs, each with the place of its first bin.
fn reported(system: &System, bins: &Bins) -> impl Iterator<Item = (usize, Pair)> {
    let starts = (0..).step_by(bins.count());
    starts.zip(system.pairs.iter().copied()).filter(|(_, pair)| pair.is_reported())
}

/// It is 0 for numbers of opposite sign.
fn geometric_mean(a: f64, b: f64) -> f64 {
    a.abs().sqrt() * b.abs().sqrt() * (a.signum() + b.signum()) / 2.0
}

fn parts(engine: &Engine, pseudo: &Pseudo, legs: [Leg; 2]) -> Result<Vec<Part>> {
    let mut parts = direct_parts(engine, pseudo, legs)?;
    let fields = legs.map(|leg| leg % 3);
    if parts[0].spin == Spin::Two && fields[0] != fields[1] {
        let [ee, bb] =
            [E, B].map(|field| direct_parts(engine, pseudo, legs.map(|leg| leg / 3 * 3 + field)));
        let sign = if fields[0] == E { 1.0 } else { -1.0 };
        for (mut part, bb) in ee?.into_iter().zip(bb?) {
            part.cl.iter_mut().zip(bb.cl).for_each(|(ee, bb)| *ee = sign * geometric_mean(*ee, bb));
            parts.push(Part { spin: Spin::Turned, ..part });
        }
    }
    Ok(parts)
}

/// What is spread evenly over the sky, and what follows the map of variances.
fn direct_parts(engine: &Engine, pseudo: &Pseudo, legs: [Leg; 2]) -> Result<Vec<Part>> {
    let (coverage, cl) = (&engine.coverage, pseudo.get(legs).unwrap_or_default());
    let has_spin = |leg: Leg| leg % 3 == E || leg % 3 == B && !engine.settings.pure_b;
    let spin = if legs.into_iter().all(has_spin) { Spin::Two } else { Spin::Zero };
    let part = |product, value: &dyn Fn(usize) -> f64| {
        Ok(Part { product, spin, cl: memory::collect((0..cl.len()).map(value), "a spectrum")? })
    };
    let uneven = |l: usize| engine.uneven(legs, l).min(cl[l].max(0.0));
    let even = part(coverage.even(legs), &|l| cl[l] - uneven(l));
    [even].into_iter().chain(coverage.uneven(legs).map(|product| part(product, &uneven))).collect()
}

/// Where the mask's derivatives outweigh the mask, a bin has other modes than the formula counts.
fn note_pure_b(engine: &Engine, pseudo: &Pseudo) {
    let legs = Pair(B, B).legs();
    let is_at_edge = |l: usize| engine.white(legs, l) > 2.0 * engine.coverage.overlap(legs);
    let last = engine.bins().ranges().take_while(|range| is_at_edge(range.start)).last();
    if let (Some(range), Some(_)) = (last, pseudo.get(legs)) {
        notes::record(format_args!(
            "up to l = {}, the formula's error bars of pure B can be off by a factor of 2: take \
             them from simulated skies",
            range.end - 1
        ));
    }
}
