//! The rows of G(l, l') = (2l'+1)/2 ∫ w(x) d^l(x) d^l'(x) dx, one after another.
//!
//! w is the mask's correlation function, and row l holds the coefficients of w d^l in the d^l'.
//! Multiplying by x mixes only neighbouring coefficients, so the recursion of d^l in l gives each
//! row from the two before it, at five multiplications an element. A Gauss quadrature starts the
//! recursion, and starts it anew before rounding errors have grown.

use crate::double_double::DoubleDouble;
use crate::ops::harmonic::wigner::{Angles, Recursion, Spins};
use crate::simd::{Aligned, InstructionSet, Kernel, MAX_LANES, Vector};
use crate::{Grid, GridKind, Result, memory};
use std::f64::consts::PI;

/// The most rows from one start.
const LONGEST_RUN: usize = 512;

/// The first row that a start at `l` does not reach. With spin, errors grow as l⁴.
pub(super) fn reach(spins: Spins, l: usize) -> usize {
    let by_growth = if spins == Spins(0, 0) { usize::MAX } else { 4 * l.max(2) };
    by_growth.min(l + LONGEST_RUN)
}

/// A mask's correlation function w = Σ (2l+1) W_l P_l / 4π, at enough Gauss nodes.
pub(super) struct Correlation {
    coefficients: Vec<f64>,
    /// The number of columns.
    pub width: usize,
    /// Each hemisphere's nodes, and w there times half the weight.
    halves: Vec<(Angles, Aligned)>,
    set: InstructionSet,
}

impl Correlation {
    /// For a matrix of `height` rows and `width` columns.
    pub fn new(mask_cl: &[f64], height: usize, width: usize) -> Result<Self> {
        let used = &mask_cl[..mask_cl.len().min(height + width - 1)];
        let coefficient = |(l, cl): (usize, &f64)| (2 * l + 1) as f64 * cl / (4.0 * PI);
        let coefficients = memory::collect(used.iter().enumerate().map(coefficient), "a spectrum")?;
        // n nodes are exact to degree 2n - 1, and an even n has none on the equator.
        let half = (used.len() + height + width).div_ceil(4);
        let nodes = Grid::gauss(GridKind::N, 2 * half, 1, 0)?;
        let northern = &nodes.rings()[half..];
        let legendre = Recursion::new(Spins(0, 0), used.len())?;
        let hemisphere = |pole: f64| {
            let distances =
                northern.iter().map(|n| (DoubleDouble::ONE - n.precise_cos_theta()).high);
            let angles = Angles::new(pole, distances)?;
            let mut weights = angles.series(&legendre, &coefficients)?;
            weights[half..].fill(0.0);
            weights.iter_mut().zip(northern).for_each(|(w, node)| *w *= node.weight / 2.0);
            Ok((angles, weights))
        };
        let halves = [1.0, -1.0].into_iter().map(hemisphere).collect::<Result<_>>()?;
        Ok(Self { coefficients, width, halves, set: InstructionSet::select()? })
    }

    /// The recursion that [`Rows`] needs for a matrix of `height` rows.
    pub fn recursion(&self, spins: Spins, height: usize) -> Result<Recursion> {
        Recursion::new(spins, self.width.max(height) + LONGEST_RUN + 2 * MAX_LANES)
    }
}

/// Rows of one matrix, in ascending order.
pub(super) struct Rows<'a> {
    correlation: &'a Correlation,
    recursion: &'a Recursion,
    /// No row from this one on is asked for.
    end: usize,
    /// The rows that the last start has yet to serve. `current` is the first of them.
    run: std::ops::Range<usize>,
    previous: Vec<f64>,
    current: Vec<f64>,
}

impl<'a> Rows<'a> {
    pub fn new(correlation: &'a Correlation, recursion: &'a Recursion, end: usize) -> Result<Self> {
        let row = || memory::zeroed(recursion.above.len(), "a row of the coupling");
        Ok(Self { correlation, recursion, end, run: 0..0, previous: row()?, current: row()? })
    }

    /// Row `l`, which must not lie before the last one.
    pub fn row(&mut self, l: usize) -> Result<&[f64]> {
        if l >= self.run.end && l >= self.recursion.spins.lowest() {
            self.start(l)?;
        }
        while !self.run.is_empty() && self.run.start < l {
            self.correlation.set.run(&mut *self);
            std::mem::swap(&mut self.previous, &mut self.current);
            self.run.start += 1;
        }
        Ok(&self.current[..self.correlation.width])
    }

    /// How many elements of the current row are right. Each step loses the last.
    fn length(&self) -> usize {
        self.correlation.width + self.run.len() - 1
    }

    fn start(&mut self, l: usize) -> Result<()> {
        self.run = l..reach(self.recursion.spins, l).min(self.end);
        let length = self.length();
        self.previous.fill(0.0);
        self.current.fill(0.0);
        if self.recursion.spins == Spins(0, 0) && l < LONGEST_RUN / 2 {
            // Row 0 is known. From there, the tiny elements far to the right of the diagonal keep
            // their digits, which pure B needs: it multiplies them by (l'/l)⁴.
            self.run = 0..(l + LONGEST_RUN).min(self.end).min(LONGEST_RUN);
            self.current.iter_mut().zip(&self.correlation.coefficients).for_each(|(g, w)| *g = *w);
            return Ok(());
        }
        for (angles, weights) in &self.correlation.halves {
            let sums = [&mut self.previous[..length], &mut self.current[..length]];
            angles.project(self.recursion, weights, Some(l), sums)?;
        }
        for row in [&mut self.previous, &mut self.current] {
            row.iter_mut().enumerate().for_each(|(column, g)| *g *= (2 * column + 1) as f64);
        }
        Ok(())
    }
}

/// Replaces the previous row by the next.
impl Kernel for &mut Rows<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self) {
        let (l, length) = (self.run.start, self.length());
        let Recursion { above, level, below, .. } = self.recursion;
        let (row, next) = (&self.current[..], &mut self.previous[..]);
        let first = below[1] * row[1] + (level[0] - level[l]) * row[0];
        next[0] = (first - below[l] * next[0]) / above[l];
        let (own_level, own_below) = (V::splat(level[l]), V::splat(below[l]));
        let scale = V::splat(above[l].recip());
        for k in (1..length).step_by(V::LANES) {
            let sum = (V::load(&level[k..]) - own_level) * V::load(&row[k..]);
            let sum = V::load(&above[k - 1..]).mul_add(V::load(&row[k - 1..]), sum);
            let sum = V::load(&below[k + 1..]).mul_add(V::load(&row[k + 1..]), sum);
            (own_below.neg_mul_add(V::load(&next[k..]), sum) * scale).store(&mut next[k..]);
        }
    }
}
