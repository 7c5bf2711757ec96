//! Random directions, calls into arrays that start as NaN, and independent values.

#[path = "../transform/support.rs"]
#[allow(dead_code)]
mod skies;

pub use skies::{KINDS, Maps, Sky, default_grid, error, noise, random_sky, slices, slices_mut};
pub use skies::{plan, synthesize};

use glesp::ops::harmonic::coefficients::Layout;
use glesp::ops::points;
use glesp::sky::coefficient_count;
use glesp::threads::Threads;
use glesp::{Complex64, Fields, Grid, Order};
use std::f64::consts::PI;
use std::io::Write;
use std::process::Stdio;

pub type Directions = [Vec<f64>; 2];

/// Evenly spread in θ, and in φ from 0 to 2π.
pub fn random_directions(count: usize, seed: u64) -> Directions {
    let mut next = noise(seed);
    [PI / 2.0, PI].map(|half| (0..count).map(|_| half * (1.0 + next())).collect())
}

pub fn random_values(count: usize, seed: u64) -> Maps {
    let mut next = noise(seed);
    Fields::all((), (), ()).map(|()| (0..count).map(|_| next()).collect())
}

pub fn pixel_centres(grid: &Grid) -> Directions {
    let [mut theta, mut phi] = [0; 2].map(|_| vec![0.0; grid.npix()]);
    for (j, ring) in grid.rings().iter().enumerate() {
        for k in 0..ring.count {
            (theta[grid.index(j, k)], phi[grid.index(j, k)]) = (ring.theta(), ring.phi(k));
        }
    }
    [theta, phi]
}

/// The settings of a call.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub lmax: usize,
    pub order: Order,
    pub tolerance: f64,
    pub threads: usize,
}

impl Call {
    pub fn new(lmax: usize, tolerance: f64) -> Self {
        Self { lmax, order: Order::Healpix, tolerance, threads: 2 }
    }

    pub fn layout(self) -> Layout {
        Layout::new(self.lmax, self.order).unwrap()
    }

    pub fn sky(self, seed: u64) -> Sky {
        random_sky(self.lmax, self.order, seed)
    }

    pub fn evaluate(self, sky: &Sky, [theta, phi]: &Directions) -> Maps {
        let mut values = sky.shape().map(|()| vec![f64::NAN; theta.len()]);
        let (out, threads) = (slices_mut(&mut values), &Threads::new(self.threads));
        points::evaluate(self.layout(), slices(sky), [theta, phi], self.tolerance, out, threads)
            .unwrap();
        values
    }

    pub fn adjoint(self, values: &Maps, [theta, phi]: &Directions) -> Sky {
        let blank = Complex64::new(f64::NAN, f64::NAN);
        let mut sky = values.shape().map(|()| vec![blank; coefficient_count(self.lmax)]);
        let (layout, out, threads) =
            (self.layout(), slices_mut(&mut sky), Threads::new(self.threads));
        points::evaluate_adjoint(
            layout,
            slices(values),
            [theta, phi],
            self.tolerance,
            out,
            &threads,
        )
        .unwrap();
        sky
    }

    /// The sums as they are defined, with Wigner's functions from their recursion in l.
    pub fn direct_sum(self, sky: &Sky, [theta, phi]: &Directions) -> Maps {
        let (t, [e, b]) = (sky.t.as_ref().unwrap(), sky.pol.as_ref().unwrap());
        let sums = |alm, spin| theta.iter().zip(phi).map(move |at| self.sum(alm, spin, at));
        let pol = sums(e, 2).zip(sums(b, 2)).map(|(e, b)| -(e + Complex64::I * b));
        let (q, u) = pol.map(|value| (value.re, value.im)).unzip();
        Fields::all(sums(t, 0).map(|value| value.re).collect(), q, u)
    }

    /// Σ a_lm sY_lm over m of both signs, for an even spin.
    fn sum(self, alm: &[Complex64], spin: i32, (&theta, &phi): (&f64, &f64)) -> Complex64 {
        let (lmax, mut total) = (self.lmax as i32, Complex64::ZERO);
        for m in -lmax..=lmax {
            let (phase, sign) = (Complex64::cis(phi).powi(m), if m % 2 == 0 { 1.0 } else { -1.0 });
            for (l, d) in wigner(m, -spin, lmax, theta) {
                let stored = alm[self.order.position(self.lmax, l, m.unsigned_abs() as usize)];
                let coefficient = if m < 0 { sign * stored.conj() } else { stored };
                total += coefficient * phase * d * ((2 * l + 1) as f64 / (4.0 * PI)).sqrt();
            }
        }
        total
    }

    /// Runs a function of references.py on lmax, the directions and some arrays.
    pub fn reference<'a, T: bytemuck::Pod>(
        self,
        function: &str,
        [theta, phi]: &'a Directions,
        arrays: impl Iterator<Item = &'a [f64]>,
    ) -> Option<Fields<Vec<T>>> {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/points/references.py");
        let mut python = crate::common::python()?;
        python.args([script, function]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let (mut child, mut input) =
            (python.spawn().unwrap(), vec![self.lmax as f64, theta.len() as f64]);
        input.extend([&theta[..], phi].into_iter().chain(arrays).flatten());
        child.stdin.take().unwrap().write_all(bytemuck::cast_slice(&input)).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "references.py {function} failed");
        let mut thirds = output.stdout.chunks(output.stdout.len() / 3);
        Some(Fields::all((), (), ()).map(|()| bytemuck::pod_collect_to_vec(thirds.next().unwrap())))
    }
}

pub fn doubles<T: bytemuck::Pod>(fields: &Fields<Vec<T>>) -> impl Iterator<Item = &[f64]> {
    fields.iter().map(|values| bytemuck::cast_slice(values))
}

/// d^l_mn(θ) with its l, from the least l up to `lmax`.
fn wigner(m: i32, n: i32, lmax: i32, theta: f64) -> impl Iterator<Item = (usize, f64)> {
    let (first, apart, together) = (m.abs().max(n.abs()), (m - n).abs(), (m + n).abs());
    let binomial: f64 = (1..=apart).map(|k| f64::from(together + k) / f64::from(k)).product();
    let sign = if m > n && apart % 2 == 1 { -1.0 } else { 1.0 };
    let (sine, cosine) = (theta / 2.0).sin_cos();
    let (mut before, mut now) =
        (0.0, sign * binomial.sqrt() * sine.powi(apart) * cosine.powi(together));
    let (m, n) = (f64::from(m), f64::from(n));
    let coupling = move |l: f64| ((l * l - m * m) * (l * l - n * n)).sqrt() / l.max(1.0);
    (first..=lmax).map(move |degree| {
        let (l, value) = (f64::from(degree), now);
        let middle = (2.0 * l + 1.0) * (theta.cos() - m * n / (l * (l + 1.0)).max(1.0));
        (before, now) = (now, (middle * now - coupling(l) * before) / coupling(l + 1.0));
        (degree as usize, value)
    })
}
