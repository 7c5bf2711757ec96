//! Where the gradient of a lensing potential takes each pixel, and how that turns Q and U.
//!
//! For a gradient a of length d, put s = sin(d) / d and h = (1 - cos d) / d². With the pixel n on the
//! meridian 0, the geodesic ends at (x, y, z) = (1 - h d²) n + s a. Parallel transport back to the
//! pixel multiplies Q + iU by exp(2iχ):
//!
//! ```text
//! tan χ = a_φ k / (sin θ + a_θ k)        k = s cos θ - h a_θ sin θ
//! ```

use crate::simd::{InstructionSet, Kernel, Vector};
use crate::threads::Threads;
use crate::transform::arrays::Shared;
use crate::{Error, ErrorKind, Grid, Result, Ring};
use std::f64::consts::TAU;

/// The pixels of a ring that are taken at a time.
const STRETCH: usize = 128;

/// Series in the square of a small number: of s and h, of arcsin(t) / t, of arctan(t) / t, and of
/// √(1 + t²). They are exact to rounding for a gradient up to sin θ / 16.
const SINE: [f64; 5] = [1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362_880.0];
const VERSINE: [f64; 5] = [0.5, -1.0 / 24.0, 1.0 / 720.0, -1.0 / 40_320.0, 1.0 / 3_628_800.0];
const ARCSINE: [f64; 6] = [1.0, 1.0 / 6.0, 3.0 / 40.0, 5.0 / 112.0, 35.0 / 1152.0, 63.0 / 2816.0];
const ARCTANGENT: [f64; 7] = [1.0, -1.0 / 3.0, 0.2, -1.0 / 7.0, 1.0 / 9.0, -1.0 / 11.0, 1.0 / 13.0];
const ROOT: [f64; 7] = [1.0, 0.5, -0.125, 0.0625, -5.0 / 128.0, 7.0 / 256.0, -21.0 / 1024.0];

/// Replaces the two maps of a gradient by θ and φ of where it leads. `turns` gets tan χ, unless it
/// is empty.
pub(super) fn deflect(
    grid: &Grid,
    gradient: [&mut [f64]; 2],
    turns: &mut [f64],
    threads: &Threads,
) -> Result<()> {
    let (set, [theta, phi]) = (InstructionSet::select()?, gradient);
    let wanted = if turns.is_empty() { 2 } else { 3 };
    let maps = &[theta, phi, turns].map(Shared::new)[..wanted];
    threads.for_each(0..grid.nx(), |ring| set.run(RingTask { grid, ring, maps }))
}

/// The only task that has this ring of the maps.
struct RingTask<'a> {
    grid: &'a Grid,
    ring: usize,
    maps: &'a [Shared<'a, f64>],
}

impl Kernel for RingTask<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Result<()> {
        let ring = &self.grid.rings()[self.ring];
        // SAFETY: the pixels below are in this task's ring, and one is used at a time.
        let at =
            |map: usize, pixel: usize| unsafe { &mut self.maps[map].part(pixel..pixel + 1)[0] };
        let (theta, step) = (ring.theta(), TAU / ring.count as f64);
        let (mut pixels, mut given) = ([0; STRETCH], [[0.0; STRETCH]; 2]);
        let mut found = [[0.0; STRETCH]; 4];
        for start in (0..ring.count).step_by(STRETCH) {
            let pixels = &mut pixels[..STRETCH.min(ring.count - start)];
            for (k, pixel) in pixels.iter_mut().enumerate() {
                *pixel = self.grid.index(self.ring, start + k);
                (given[0][k], given[1][k]) = (*at(0, *pixel), *at(1, *pixel));
            }
            for k in (0..pixels.len()).step_by(V::LANES) {
                let results = by_series(ring, V::load(&given[0][k..]), V::load(&given[1][k..]));
                for (result, found) in results.iter().zip(&mut found) {
                    result.store(&mut found[k..]);
                }
            }
            for (k, &pixel) in pixels.iter().enumerate() {
                let mut moved = [found[0][k], found[1][k], found[2][k]];
                if !(0.0..=1.0).contains(&found[3][k]) {
                    moved = by_vectors(ring, given[0][k], given[1][k]).ok_or_else(|| {
                        let message = format!(
                            "alm_phi is too large: its gradient at pixel {pixel} overflows"
                        );
                        Error::new(ErrorKind::BadValue, message)
                    })?;
                }
                *at(0, pixel) = theta + moved[0];
                *at(1, pixel) = ring.first_phi + step * f64::from((start + k) as u32) + moved[1];
                if self.maps.len() > 2 {
                    *at(2, pixel) = moved[2];
                }
            }
        }
        Ok(())
    }
}

/// The change of θ and of φ, tan χ, and a measure that lies from 0 to 1 where the series hold.
#[inline(always)]
fn by_series<V: Vector>(ring: &Ring, south: V, east: V) -> [V; 4] {
    let (sine, cosine) = (V::splat(ring.sin_theta), V::splat(ring.cos_theta));
    let square = south.mul_add(south, east * east);
    let (s, h) = (series(&SINE, square), series(&VERSINE, square));
    let (along, ahead) = (h.neg_mul_add(square, V::splat(1.0)), s * south);
    let (x, z) = (ahead.mul_add(cosine, along * sine), ahead.neg_mul_add(sine, along * cosine));
    let t = s * east / x;
    let drop = (x * series(&ROOT, t * t)).mul_sub(cosine, z * sine);
    let k = (h * south).neg_mul_add(sine, s * cosine);
    let reach = square * V::splat(256.0 / (ring.sin_theta * ring.sin_theta));
    [
        drop * series(&ARCSINE, drop * drop),
        t * series(&ARCTANGENT, t * t),
        east * k / south.mul_add(k, sine),
        reach,
    ]
}

#[inline(always)]
fn series<V: Vector, const N: usize>(terms: &[f64; N], square: V) -> V {
    let mut sum = V::splat(terms[N - 1]);
    for &term in terms[..N - 1].iter().rev() {
        sum = sum.mul_add(square, V::splat(term));
    }
    sum
}

/// The same for any gradient, across a pole too. `None` if it is not finite.
fn by_vectors(ring: &Ring, south: f64, east: f64) -> Option<[f64; 3]> {
    let (sine, cosine) = (ring.sin_theta, ring.cos_theta);
    let length = Some(south.hypot(east)).filter(|length| length.is_finite())?;
    let (sin_length, cos_length) = length.sin_cos();
    let (south, east) = if length > 0.0 { (south / length, east / length) } else { (1.0, 0.0) };
    let (start, heading) = ([sine, 0.0, cosine], [south * cosine, east, -south * sine]);
    let [x, y, z] = [0, 1, 2].map(|i| start[i] * cos_length + heading[i] * sin_length);
    let arrival = [0, 1, 2].map(|i| heading[i] * cos_length - start[i] * sin_length);
    let (radius, turned) = (x.hypot(y), y.atan2(x));
    let (sin_turned, cos_turned) = turned.sin_cos();
    let new_south = z * (arrival[0] * cos_turned + arrival[1] * sin_turned) - radius * arrival[2];
    let new_east = arrival[1] * cos_turned - arrival[0] * sin_turned;
    // χ is the heading at the start less that at the end.
    let turn = (east * new_south - south * new_east) / (south * new_south + east * new_east);
    Some([radius.atan2(z) - ring.theta(), turned, turn.clamp(-1e100, 1e100)])
}
