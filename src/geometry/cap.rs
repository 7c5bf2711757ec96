//! Which pixel centres lie within an angle of a direction.

use super::angle::ROUNDING;
use super::pixels::turns;
use crate::{Grid, Ring};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// A circle on the sphere and all within it.
pub(crate) struct Cap {
    theta: f64,
    phi: f64,
    radius: f64,
    sin_cos: (f64, f64),
    /// sin²(radius / 2)
    haversine: f64,
}

impl Cap {
    pub fn new(theta: f64, phi: f64, radius: f64) -> Self {
        let radius = radius + ROUNDING;
        let haversine = if radius < PI { (radius / 2.0).sin().powi(2) } else { f64::INFINITY };
        Self { theta, phi, radius, sin_cos: theta.sin_cos(), haversine }
    }

    /// The rings that it reaches.
    pub fn rings(&self, grid: &Grid) -> Range<usize> {
        rings_between(grid, self.theta - self.radius, self.theta + self.radius)
    }

    /// Its places in a ring, in ascending order. They are two runs if they pass the ring's start.
    #[inline]
    pub fn places(&self, ring: &Ring) -> [Range<usize>; 2] {
        // hav r = hav Δθ + sin θ sin θ' hav Δφ, which keeps its digits for a small disc.
        let (sin, cos) = self.sin_cos;
        let apart = ((ring.sin_theta - sin).powi(2) + (ring.cos_theta - cos).powi(2)) / 4.0;
        let (room, sines) = (self.haversine - apart, ring.sin_theta * sin);
        if room < 0.0 || room >= sines {
            return [0..0, 0..if room < 0.0 { 0 } else { ring.count }];
        }
        let (half, count) = (2.0 * (room / sines).sqrt().asin(), ring.count as f64);
        let start = turns(self.phi - half - ring.first_phi) * count;
        let (floor, last) = (start as usize, (start + 2.0 * half / TAU * count) as usize);
        let first = floor + usize::from((floor as f64) < start);
        let end = (last + 1).clamp(first, first + ring.count);
        [0..end.saturating_sub(ring.count), first.min(ring.count)..end.min(ring.count)]
    }
}

/// The rings from one colatitude to a larger one.
pub(crate) fn rings_between(grid: &Grid, north: f64, south: f64) -> Range<usize> {
    // sin(θ - limit) has the sign of the difference, and costs less than θ.
    let rings_beyond = |limit: f64| {
        let (sin, cos) = limit.clamp(0.0, PI).sin_cos();
        let is_beyond = |ring: &Ring| ring.sin_theta * cos > ring.cos_theta * sin;
        grid.rings().partition_point(|ring| limit <= 0.0 || (limit < PI && is_beyond(ring)))
    };
    rings_beyond(south)..rings_beyond(north)
}

/// The ring and place of each pixel whose centre is within `radius` of a direction.
pub(crate) fn disc(
    grid: &Grid,
    theta: f64,
    phi: f64,
    radius: f64,
) -> impl Iterator<Item = (usize, usize)> {
    let cap = Cap::new(theta, phi, radius);
    cap.rings(grid).flat_map(move |j| {
        let [after, before] = cap.places(&grid.rings()[j]);
        before.chain(after).map(move |k| (j, k))
    })
}
