//! Points on the unit sphere. Chords between them keep their digits at small angles.

use crate::Ring;

pub(super) type Point = [f64; 3];

pub(super) fn point_at(theta: f64, phi: f64) -> Point {
    point(theta.sin_cos(), phi)
}

/// The centre of pixel `k`.
pub(super) fn centre_of(ring: &Ring, k: usize) -> Point {
    point((ring.sin_theta, ring.cos_theta), ring.phi(k))
}

fn point((sin_theta, cos_theta): (f64, f64), phi: f64) -> Point {
    let (sin, cos) = phi.sin_cos();
    [sin_theta * cos, sin_theta * sin, cos_theta]
}

#[inline]
pub(super) fn squared_chord(a: &Point, b: &Point) -> f64 {
    let (x, y, z) = (a[0] - b[0], a[1] - b[1], a[2] - b[2]);
    x * x + y * y + z * z
}

/// cos 2A for the area A of a triangle, from tan(A/2) = a·(b × c) / (1 + a·b + b·c + c·a).
pub(super) fn cos_of_twice_the_area(a: &Point, b: &Point, c: &Point) -> f64 {
    let term = |i: usize, j: usize, k: usize| a[i] * (b[j] * c[k] - b[k] * c[j]);
    let above = (term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1)).powi(2);
    let chords = squared_chord(a, b) + squared_chord(b, c) + squared_chord(c, a);
    let below = (4.0 - chords / 2.0).powi(2);
    1.0 - 8.0 * above * below / (above + below).powi(2).max(f64::MIN_POSITIVE)
}
