//! The masked pixels that can be the nearest to a kept one, on any grid.
//!
//! A masked pixel between two others is the nearest only to points within half a step of its
//! longitude. Take the first ring to the north that is farther from it than half of that ring's
//! spacing. If the rings up to there are masked around that longitude, one of their pixels is
//! nearer to every such point in the north. The same holds for the south.

use crate::ops::pixel::mask::keeps;
use crate::threads::Threads;
use crate::{Grid, Real, Result, Ring, memory};
use std::f64::consts::{PI, TAU};

/// What the search needs of a mask, ring by ring.
pub(super) struct Edge {
    /// Whether each pixel is kept.
    pub kept: Vec<Vec<bool>>,
    /// The places of the masked pixels at the edge, in ascending order.
    pub places: Vec<Vec<u32>>,
    /// θ of each ring.
    pub colatitudes: Vec<f64>,
}

impl Edge {
    pub fn of<R: Real>(grid: &Grid, mask: &[R], threads: &Threads) -> Result<Self> {
        let rings = grid.rings();
        let mut kept = memory::collect(rings.iter().map(|_| Vec::new()), "the rings")?;
        threads.for_each(kept.iter_mut().enumerate(), |(j, kept)| {
            let pixels = (0..rings[j].count).map(|k| keeps(mask[grid.index(j, k)]));
            memory::collect(pixels, "a mask").map(|pixels| *kept = pixels)
        })?;
        let colatitudes = memory::collect(rings.iter().map(Ring::theta), "the rings")?;
        let mut places = memory::collect(rings.iter().map(|_| Vec::new()), "the rings")?;
        threads.for_each(places.iter_mut().enumerate(), |(j, places)| {
            edge_of_ring(rings, &colatitudes, &kept, j).map(|found| *places = found)
        })?;
        Ok(Self { kept, places, colatitudes })
    }
}

fn edge_of_ring(rings: &[Ring], theta: &[f64], kept: &[Vec<bool>], j: usize) -> Result<Vec<u32>> {
    if !kept[j].contains(&false) {
        return Ok(Vec::new());
    }
    let mut exposed: Vec<bool> = memory::zeroed(rings[j].count, "a mask")?;
    expose(&rings[j], &mut exposed, &rings[j], &kept[j]);
    let sides: [&mut dyn Iterator<Item = usize>; 2] =
        [&mut (0..j).rev(), &mut (j + 1..rings.len())];
    for side in sides {
        for other in side.filter(|&other| rings[other].count > 0) {
            expose(&rings[j], &mut exposed, &rings[other], &kept[other]);
            if (theta[other] - theta[j]).abs()
                > PI * rings[other].sin_theta / rings[other].count as f64
            {
                break;
            }
        }
    }
    let found = || (0..rings[j].count).filter(|&k| exposed[k] && !kept[j][k]);
    let mut places = memory::with_capacity(found().count(), "the edge of a mask")?;
    places.extend(found().map(|k| k as u32));
    Ok(places)
}

/// Marks the pixels of `ring` that share a longitude with a kept pixel of `other`, borders included.
fn expose(ring: &Ring, exposed: &mut [bool], other: &Ring, kept: &[bool]) {
    const SLACK: f64 = 1e-6;
    let (count, ratio) = (ring.count as isize, ring.count as f64 / other.count as f64);
    let offset = (other.first_phi - ring.first_phi) / TAU * ring.count as f64;
    let mut start = 0;
    for run in kept.chunk_by(|a, b| a == b) {
        if run[0] {
            let [west, east] =
                [start, start + run.len()].map(|k| (k as f64 - 0.5) * ratio + offset);
            let first = (west - 0.5 - SLACK).ceil() as isize;
            let length =
                ((east + 0.5 + SLACK).floor() as isize + 1 - first).clamp(0, count) as usize;
            let (before, after) = exposed.split_at_mut(first.rem_euclid(count) as usize);
            let unwrapped = length.min(after.len());
            after[..unwrapped].fill(true);
            before[..length - unwrapped].fill(true);
        }
        start += run.len();
    }
}
