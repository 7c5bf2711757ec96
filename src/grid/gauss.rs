//! Gauss-Legendre nodes and weights, each by Newton's method in O(1).

use super::Ring;
use crate::double_double::DoubleDouble;
use crate::{Result, memory};
use std::f64::consts::PI;

/// Nodes this close to a pole use the power series. Beyond them nθ > 27, and the smallest term of
/// the asymptotic series, about exp(-2nθ), is far below rounding.
const POLAR_NODES: usize = 8;

/// Rings at the Gauss nodes, without pixels yet.
pub(super) fn rings(nx: usize) -> Result<Vec<Ring>> {
    let rule = GaussRule::new(nx);
    let mut rings = memory::with_capacity(nx, "the rings")?;
    for k in 1..=nx.div_ceil(2) {
        let (cos_theta, weight) = rule.northern_node(k);
        // 0 - x, unlike -x, leaves the equator at +0.
        rings.push(Ring::at(DoubleDouble::from(0.0) - cos_theta, weight, 0));
    }
    for j in (0..nx / 2).rev() {
        rings.push(Ring::at(-rings[j].precise_cos_theta(), rings[j].weight, 0));
    }
    Ok(rings)
}

/// The roots of the Legendre polynomial of degree `n`.
struct GaussRule {
    n: usize,
    /// (Γ(n + 3/2) / Γ(n + 1))², which scales the asymptotic series.
    gamma_ratio_squared: f64,
}

impl GaussRule {
    fn new(n: usize) -> Self {
        let product = (1..=n).fold(DoubleDouble::ONE, |p, j| p * (j as f64 + 0.5) / j as f64);
        Self { n, gamma_ratio_squared: (product * product * DoubleDouble::PI / 4.0).high }
    }

    /// cos θ and the weight of node `k`, counted from 1 at the north pole down to the equator.
    fn northern_node(&self, k: usize) -> (DoubleDouble, f64) {
        let (cos_theta, weight) =
            if k <= POLAR_NODES { self.polar_node(k) } else { self.interior_node(k) };
        (if 2 * k == self.n + 1 { 0.0.into() } else { cos_theta }, weight)
    }

    /// P_n = ₂F₁(-n, n + 1; 1; s) with s = sin²(θ/2). The sum cancels by up to 11 digits.
    fn polar_node(&self, k: usize) -> (DoubleDouble, f64) {
        let n = self.n as f64;
        let rough = (k as f64 - 0.25) * PI / (n + 0.5);
        let theta = rough + 1.0 / (8.0 * (n + 0.5).powi(2) * rough.tan());
        let mut s = DoubleDouble::from((theta / 2.0).sin().powi(2));
        let mut slope = DoubleDouble::ONE;
        for _ in 0..5 {
            let (mut term, mut value) = (DoubleDouble::ONE, DoubleDouble::ONE);
            let mut s_times_slope = DoubleDouble::from(0.0);
            for j in (1..=self.n.min(64)).map(|j| j as f64) {
                term = term * s * ((j - 1.0 - n) * (n + j)) / (j * j);
                value = value + term;
                s_times_slope = s_times_slope + term * j;
            }
            slope = s_times_slope / s;
            s = s - value / slope;
        }
        let weight = DoubleDouble::from(2.0) / (s * (DoubleDouble::ONE - s) * slope * slope);
        (DoubleDouble::ONE - s * 2.0, weight.high)
    }

    /// Stieltjes's series: P_n ∝ Σ_j h_j cos((n + j + ½)θ - (j + ½)π/2) / (2 sin θ)^(j + ½).
    /// With (n + ½)θ = (k - ¼)π + δ no large angle is ever formed, and the small δ gives θ to more
    /// digits than a double holds.
    fn interior_node(&self, k: usize) -> (DoubleDouble, f64) {
        let order = self.n as f64 + 0.5;
        let rough_latitude = DoubleDouble::PI * ((self.n + 1 - 2 * k) as f64 / 2.0) / order;
        let mut delta = rough_latitude.high.tan() / (8.0 * order);
        let mut slope = 1.0;
        for _ in 0..3 {
            let colatitude = ((k as f64 - 0.25) * PI + delta) / order;
            let (sin_theta, cos_theta) = colatitude.sin_cos();
            let (mut sine, mut cosine) = delta.sin_cos();
            let leading = (sine, cosine);
            let (mut term, mut value, mut derivative) = (1.0, 0.0, 0.0);
            for j in (1..60).map(f64::from) {
                term *= (j - 0.5) * (j - 0.5) / (j * (order + j) * 2.0 * sin_theta);
                (sine, cosine) =
                    (sine * sin_theta - cosine * cos_theta, cosine * sin_theta + sine * cos_theta);
                value += term * sine;
                derivative += term * ((order + j) * cosine - j * sine * cos_theta / sin_theta);
                if term < 1e-20 {
                    break;
                }
            }
            slope = leading.1 + derivative / order;
            delta -= (leading.0 + value) / slope;
        }
        let cos_theta = (rough_latitude - delta / order).sin();
        let sin_theta = (DoubleDouble::ONE - cos_theta * cos_theta).sqrt();
        let scale = DoubleDouble::PI * self.gamma_ratio_squared / (order * order);
        (cos_theta, (scale * sin_theta / slope / slope).high)
    }
}
