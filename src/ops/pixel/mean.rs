//! Weighted means of pixels, with Q and U carried to one point by parallel transport.

use crate::sky::is_missing;
use crate::{Complex64, Fields, Real};

/// A pixel that contributes to a value.
pub(super) struct Neighbour {
    pub pixel: usize,
    pub weight: f64,
    pub theta: f64,
    /// The wanted longitude minus the pixel's.
    pub delta_phi: f64,
}

impl Neighbour {
    /// exp(-2iδ), where the axes turn by δ along the great circle from the pixel to the point:
    /// tan(δ/2) = tan(Δφ/2) cos((θ + θ')/2) / cos((θ - θ')/2).
    fn transport(&self, theta: f64) -> Complex64 {
        let (sin, cos) = (self.delta_phi / 2.0).sin_cos();
        let (sum, difference) = ((self.theta + theta) / 2.0, (self.theta - theta) / 2.0);
        let half_turn = Complex64::new(cos * difference.cos(), -sin * sum.cos());
        let turn = half_turn * half_turn / half_turn.norm_sqr();
        turn * turn
    }
}

/// The mean of T, and that of Q and U, at a point of colatitude `theta`.
pub(super) struct WeightedMean<'a, R> {
    maps: Fields<&'a [R]>,
    theta: f64,
    t: Blend,
    pol: Blend,
}

impl<'a, R: Real> WeightedMean<'a, R> {
    pub fn new(maps: Fields<&'a [R]>, theta: f64) -> Self {
        Self { maps, theta, t: Blend::default(), pol: Blend::default() }
    }

    pub fn add(&mut self, neighbour: Neighbour) {
        let Neighbour { pixel, weight, .. } = neighbour;
        if let Some(map) = self.maps.t {
            self.t.add(map[pixel].into().into(), weight, |value| value);
        }
        if let Some([q, u]) = self.maps.pol {
            let value = Complex64::new(q[pixel].into(), u[pixel].into());
            self.pol.add(value, weight, |value| value * neighbour.transport(self.theta));
        }
    }

    /// Counts an area that has no pixels as missing.
    pub fn add_gap(&mut self, weight: f64) {
        for blend in [&mut self.t, &mut self.pol] {
            blend.add(crate::sky::UNSEEN.into(), weight, |value| value);
        }
    }

    /// Missing where more than half of the weight is.
    pub fn value(&self) -> Fields<f64> {
        Fields {
            t: self.maps.t.map(|_| self.t.mean().re),
            pol: self.maps.pol.map(|_| self.pol.mean()).map(|value| [value.re, value.im]),
        }
    }
}

/// A weighted mean of T or of Q + iU that leaves out missing values.
#[derive(Default)]
struct Blend {
    sum: Complex64,
    weight: f64,
    missing_weight: f64,
    /// The mark that the map uses, NaN or UNSEEN, is handed on.
    mark: f64,
}

impl Blend {
    fn add(&mut self, value: Complex64, weight: f64, carry: impl FnOnce(Complex64) -> Complex64) {
        if let Some(mark) = [value.re, value.im].into_iter().find(|&part| is_missing(part)) {
            self.missing_weight += weight;
            self.mark = mark;
        } else {
            self.sum += carry(value) * weight;
            self.weight += weight;
        }
    }

    fn mean(&self) -> Complex64 {
        if self.missing_weight > self.weight {
            return Complex64::new(self.mark, self.mark);
        }
        self.sum / self.weight
    }
}
