//! The transforms as the paper writes them: a recursion in l, its F and Φ, and sums over pixels.

use super::support::{Maps, Sky};
use glesp::sky::coefficient_count;
use glesp::{Complex64, Fields, Grid, Order, Ring};
use std::f64::consts::TAU;

/// (f, F, Φ) / √(2π) for l = m..=lmax.
fn harmonics(ring: &Ring, m: usize, lmax: usize) -> impl Iterator<Item = [f64; 3]> {
    let (s, order) = (ring.sin_theta, m as f64);
    // x f, without rounding x near a pole.
    let (pole, depth) = (ring.cos_theta.signum(), s * s / (1.0 + ring.cos_theta.abs()));
    let times_x = move |f: f64| pole * (f - depth * f);
    let epsilon = move |l: f64| ((l * l - order * order) / (4.0 * l * l - 1.0)).abs().sqrt();
    let mut f = (1..=m).fold((0.5 / TAU).sqrt(), |f, k| -f * s * (1.0 + 0.5 / k as f64).sqrt());
    let mut before = 0.0;
    (m..=lmax).map(move |l| {
        let l = l as f64;
        let norm = if l < 2.0 { 0.0 } else { 2.0 / ((l * l - 1.0) * l * (l + 2.0)).sqrt() };
        let lower = (2.0 * l + 1.0) * epsilon(l) * before;
        let even = (times_x(lower) + (order * order - l) * f) / (s * s) - l * (l - 1.0) / 2.0 * f;
        let row = [f, norm * even, norm * order * (lower - (l - 1.0) * times_x(f)) / (s * s)];
        (before, f) = (f, (times_x(f) - epsilon(l) * before) / epsilon(l + 1.0));
        row
    })
}

/// exp(imφ) at pixel `k`.
fn phase(ring: &Ring, m: usize, k: usize) -> Complex64 {
    Complex64::cis(
        m as f64 * ring.first_phi + TAU * (m * k % ring.count) as f64 / ring.count as f64,
    )
}

/// What (T, E, B) add to the modes of (T, Q, U), and what those add back.
fn couple([t, e, b]: [Complex64; 3], [f, even, odd]: [f64; 3]) -> [Complex64; 3] {
    [t * f, -(e * even + Complex64::I * b * odd), -(b * even - Complex64::I * e * odd)]
}

/// T, Q, U in every pixel of the given rings, from a sky in GLESP order.
pub fn synthesize<'a>(rings: impl IntoIterator<Item = &'a Ring>, sky: &Sky, lmax: usize) -> Maps {
    let (t, [e, b]) = (sky.t.as_ref().unwrap(), sky.pol.as_ref().unwrap());
    let mut maps = Fields::all(vec![], vec![], vec![]);
    for ring in rings {
        let mut modes = vec![[Complex64::ZERO; 3]; lmax + 1];
        for (m, modes) in modes.iter_mut().enumerate() {
            for (l, functions) in (m..).zip(harmonics(ring, m, lmax)) {
                let at = Order::Glesp.position(lmax, l, m);
                let terms = couple([t[at], e[at], b[at]], functions);
                (0..3).for_each(|i| modes[i] += terms[i] * if m == 0 { 1.0 } else { 2.0 });
            }
        }
        for k in 0..ring.count {
            let phases: Vec<_> = (0..=lmax).map(|m| phase(ring, m, k)).collect();
            for (i, map) in maps.iter_mut().enumerate() {
                map.push(modes.iter().zip(&phases).map(|(mode, phase)| (mode[i] * phase).re).sum());
            }
        }
    }
    maps
}

/// One pass of quadrature, in which a ring of n pixels counts for m <= nyquist · n.
pub fn quadrature(grid: &Grid, maps: &Maps, lmax: usize, nyquist: f64) -> Sky {
    let mut sky = maps.shape().map(|()| vec![Complex64::ZERO; coefficient_count(lmax)]);
    for (j, ring) in grid.rings().iter().enumerate().filter(|(_, ring)| ring.count > 0) {
        for m in (0..=lmax).filter(|&m| m as f64 <= nyquist * ring.count as f64) {
            let mut modes = [Complex64::ZERO; 3];
            for (mode, map) in modes.iter_mut().zip(maps.iter()) {
                let terms =
                    (0..ring.count).map(|k| map[grid.index(j, k)] * phase(ring, m, k).conj());
                *mode = terms.sum::<Complex64>() * ring.weight * TAU / ring.count as f64;
            }
            for (l, functions) in (m..).zip(harmonics(ring, m, lmax)) {
                for (values, term) in sky.iter_mut().zip(couple(modes, functions)) {
                    values[Order::Glesp.position(lmax, l, m)] += term;
                }
            }
        }
    }
    sky
}
