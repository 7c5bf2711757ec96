//! Interpolation in θ: from the modes of evenly spaced rings to those of many more rings, and back.
//!
//! Followed over both poles, the mode of one order is a Fourier series in θ up to lmax. So n > lmax
//! rings give its spectrum by an FFT of 2n points, and a non-uniform FFT gives it on any ring. Past
//! a pole, a field of spin s changes by (-1)^(m+s): an even and an odd order share one sequence, and
//! each lane has another such pair.

use super::arcs::{Arcs, Strip};
use super::butterflies::{Point, multiply};
use super::fft::Fft;
use super::gridding::{MARGIN, WIDTH, fill_margins, fold_margins, kernel, spectrum, weighted_sums};
use crate::double_double::DoubleDouble;
use crate::simd::{Aligned, MAX_LANES, Vector};
use crate::transform::lanes::layout::{Layout, Pair, TILE};
use crate::{Complex64, Result, memory};
use std::f64::consts::PI;
use std::ops::Range;

const WHAT: &str = "the interpolation between rings";

#[derive(Debug)]
pub(in crate::transform) struct Meridians {
    /// Of 2n and of 4n points.
    coarse: Fft,
    fine: Fft,
    /// From the one spectrum to the other, for k = 0..=lmax.
    factors: Vec<Complex64>,
    /// For each vector of the many rings: the first point that it draws on, counted from the start
    /// of the margin, and its place among the weights.
    windows: Vec<(usize, Range<usize>)>,
    /// For each point of a window, one for each lane.
    weights: Vec<f64>,
}

impl Meridians {
    /// The least even number of rings above `lmax` that has a fast FFT.
    pub fn ring_count(lmax: usize) -> usize {
        (lmax + 1..).find(|&n| n.is_multiple_of(2) && Fft::is_smooth(n)).unwrap_or_default()
    }

    pub fn new(layout: &Layout, lmax: usize) -> Result<Self> {
        let n = Self::ring_count(lmax);
        // The ½ is that of parting the even order from the odd.
        let factor = |k: usize| {
            let share = k as f64 / (4 * n) as f64;
            Complex64::cis(-2.0 * PI * share) * 0.5 / (2 * n) as f64 / spectrum(share)
        };
        let mut windows = memory::with_capacity(TILE * layout.tile_count(), WHAT)?;
        let places = memory::collect(layout.pairs.iter().map(|pair| place(pair, n)), WHAT)?;
        let points = |places: &[DoubleDouble]| {
            let (first, last) = (places[places.len() - 1].high, places[0].high);
            (first - WIDTH / 2.0).ceil() as usize..(last + WIDTH / 2.0).floor() as usize + 1
        };
        let size = places.chunks(layout.lanes).map(|places| points(places).len()).sum::<usize>();
        let mut weights = memory::with_capacity(size * layout.lanes, WHAT)?;
        for places in places.chunks(layout.lanes) {
            let start = weights.len();
            for point in points(places) {
                let z = |&place: &DoubleDouble| (place - point as f64).high / (WIDTH / 2.0);
                weights.extend(places.iter().map(z).map(kernel));
            }
            windows.push((points(places).start, start..weights.len()));
        }
        let factors = memory::collect((0..lmax + 1).map(factor), WHAT)?;
        Ok(Self { coarse: Fft::new(2 * n)?, fine: Fft::new(4 * n)?, factors, windows, weights })
    }

    pub fn memory_bytes(&self) -> usize {
        size_of_val(&self.weights[..]) + 3 * self.fine.length() * size_of::<Complex64>()
    }

    /// Overwrites the modes of the many rings. `scratch` is work space.
    #[inline(always)]
    pub fn interpolate<V: Vector>(
        &self,
        few: &mut Strip,
        many: &mut Strip,
        scratch: &mut Aligned,
    ) -> Result<()> {
        let [circle, points] = self.room::<V>(scratch)?;
        let mut arcs: Arcs<V> = bytemuck::Zeroable::zeroed();
        few.read_circle(circle.len() / 2, circle);
        self.coarse.forward(circle);
        let inner = &mut points[MARGIN..][..self.fine.length()];
        self.move_spectrum::<V, false>((&self.coarse, circle), (&self.fine, inner));
        self.fine.backward(inner);
        fill_margins(points);
        for vector in many.vectors() {
            let (ranges, weights) = self.window::<V>(vector);
            for (arc, (range, sums)) in ranges.into_iter().zip(&mut arcs).enumerate() {
                let (values, sums) = (points[range].iter(), &mut sums[..V::LANES]);
                match arc {
                    0 | 3 => weighted_sums(values, weights, sums),
                    _ => weighted_sums(values.rev(), weights, sums),
                }
            }
            many.write(vector, &arcs, false);
        }
        Ok(())
    }

    /// The transpose of [`interpolate`](Self::interpolate). It overwrites the modes of the few
    /// rings, or adds to them.
    #[inline(always)]
    pub fn collect<V: Vector>(
        &self,
        few: &mut Strip,
        many: &mut Strip,
        add: bool,
        scratch: &mut Aligned,
    ) -> Result<()> {
        let [circle, points] = self.room::<V>(scratch)?;
        let mut arcs: Arcs<V> = bytemuck::Zeroable::zeroed();
        points.fill([V::zero(); 2]);
        for vector in many.vectors() {
            many.read(vector, &mut arcs);
            let (ranges, weights) = self.window::<V>(vector);
            for (arc, (range, values)) in ranges.into_iter().zip(&arcs).enumerate() {
                match arc {
                    0 | 3 => spread(*values, weights, points[range].iter_mut()),
                    _ => spread(*values, weights, points[range].iter_mut().rev()),
                }
            }
        }
        fold_margins(points);
        let inner = &mut points[MARGIN..][..self.fine.length()];
        self.fine.forward(inner);
        self.move_spectrum::<V, true>((&self.fine, inner), (&self.coarse, circle));
        self.coarse.backward(circle);
        few.write_circle(circle.len() / 2, circle, add);
        Ok(())
    }

    /// The 2n points, and the 4n with their margins.
    #[inline(always)]
    fn room<'a, V: Vector>(&self, scratch: &'a mut Aligned) -> Result<[&'a mut [Point<V>]; 2]> {
        let size = self.coarse.length() + self.fine.length() + 2 * MARGIN;
        scratch.ensure(2 * size * V::LANES, WHAT)?;
        Ok(scratch.view_mut()[..size].split_at_mut(self.coarse.length()).into())
    }

    /// The points that each arc of a vector draws on, and their weights. The second and the third
    /// arc run backwards.
    #[inline(always)]
    fn window<V: Vector>(&self, vector: usize) -> ([Range<usize>; 4], &[f64]) {
        let (first, weights) = self.windows[vector].clone();
        let (count, half) = (weights.len() / V::LANES, self.fine.length() / 2);
        let mirrored = half + 2 * MARGIN + 1 - first - count;
        let starts = [first, half + mirrored, mirrored, half + first];
        (starts.map(|start| start..start + count), &self.weights[weights])
    }

    #[inline(always)]
    fn move_spectrum<V: Vector, const BACK: bool>(
        &self,
        (source, from): (&Fft, &[Point<V>]),
        (target, to): (&Fft, &mut [Point<V>]),
    ) {
        to.fill([V::zero(); 2]);
        let up = source.places().iter().zip(target.places());
        for ((&source, &target), &factor) in up.zip(&self.factors) {
            to[target as usize] = multiply::<V, BACK>(from[source as usize], factor);
        }
        let down = source.places().iter().rev().zip(target.places().iter().rev());
        for ((&source, &target), factor) in down.zip(&self.factors[1..]) {
            to[target as usize] = multiply::<V, BACK>(from[source as usize], factor.conj());
        }
    }
}

/// Where a pair's northern ring lies among the 4n points and their margin. A double's rounding of θ
/// would be magnified by l.
fn place(pair: &Pair, n: usize) -> DoubleDouble {
    let x = pair.ring.precise_cos_theta() * pair.ring.cos_theta.signum();
    let rough = DoubleDouble::from(x.high.atan2(pair.ring.sin_theta));
    let latitude = match pair.ring.sin_theta {
        sine @ ..1e-4 => DoubleDouble::PI * 0.5 - sine.asin(),
        sine => rough + (x - rough.sin()).high / sine,
    };
    DoubleDouble::from((MARGIN + n) as f64) - latitude * (2 * n) as f64 / DoubleDouble::PI
}

/// The transpose of [`weighted_sums`].
#[inline(always)]
fn spread<'a, V: Vector>(
    values: [Point<V>; MAX_LANES],
    weights: &[f64],
    points: impl Iterator<Item = &'a mut Point<V>>,
) {
    for (point, weights) in points.zip(weights.chunks_exact(V::LANES)) {
        let mut sum = *point;
        for (value, &weight) in values.iter().zip(weights) {
            sum[0] = value[0].mul_add(V::splat(weight), sum[0]);
            sum[1] = value[1].mul_add(V::splat(weight), sum[1]);
        }
        *point = sum;
    }
}
