//! The Fourier stage: for one vector of ring pairs, modes ↔ pixels.

mod arcs;
mod butterflies;
mod chirp;
mod fft;
mod gridded;
mod gridding;
mod meridians;
mod pixels;
mod primes;
mod rings;
mod routes;
mod straight;

pub(super) use arcs::Strip;
pub(super) use meridians::Meridians;
pub(super) use pixels::RingPlaces;
pub(super) use routes::Fourier;
pub(super) use straight::StraightRings;

use super::arrays::{Input, Output};
use super::layout::{Layout, Pair, TILE};
use super::modes::Rows;
use crate::simd::{Aligned, Vector};
use crate::{Complex64, Result};
use butterflies::Point;
use chirp::{Chirps, HalfTurns};
use gridding::MARGIN;
use pixels::Hemisphere;
use rings::RingVector;
use routes::Way;

/// One thread's work space.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    points: Aligned,
    shifts: Aligned,
    stretch: Aligned,
    chirps: Chirps,
}

/// The maps of a pass, one for each field.
pub(super) enum Direction<'a> {
    ToPixels(&'a [Output<'a>]),
    /// Without the quadrature weights, this is the transpose of the other.
    ToModes {
        maps: &'a [Input<'a>],
        weighted: bool,
    },
}

impl Fourier {
    /// Transforms every field of one vector. Tells whether a pixel that was read may be missing.
    ///
    /// # Safety
    /// No other thread may write the rings of this vector.
    #[inline(always)]
    pub unsafe fn transform<V: Vector>(
        &self,
        layout: &Layout,
        rows: &mut Rows,
        places: RingPlaces,
        direction: &Direction,
        scratch: &mut Scratch,
    ) -> Result<bool> {
        let (pairs, route) = (layout.vector(rows.vector()), self.routes[rows.vector()]);
        let orders = layout.orders[rows.vector() / TILE];
        let hemispheres = &[Hemisphere::new(0, pairs, places), Hemisphere::new(1, pairs, places)];
        if hemispheres.iter().all(Hemisphere::is_empty) {
            if let Direction::ToModes { maps, .. } = direction {
                (0..maps.len()).for_each(|field| rows.field(field).fill(0.0));
            }
            return Ok(false);
        }
        let count =
            |pair: &Pair| if pair.ring.count == 0 { route.longest } else { pair.ring.count };
        let counts: V = in_lanes(pairs, |pair| count(pair) as f64);
        // 2π w / n, and the ½ that comes with parting north from south.
        let weights = match direction {
            Direction::ToModes { weighted: false, .. } => V::splat(0.5),
            _ => in_lanes::<V>(pairs, |pair| std::f64::consts::PI * pair.ring.weight) / counts,
        };
        let shifts = shifts(pairs, counts, orders, &mut scratch.shifts)?;
        let (fft, way) = (&self.ffts[route.fft], route.way);
        let length = fft.length() + if let Way::Gridded(_) = way { 2 * MARGIN } else { 0 };
        scratch.points.ensure(2 * length * V::LANES, "the FFT of the rings")?;
        let points = &mut scratch.points.view_mut()[..length];
        let mut rings =
            RingVector { fft, hemispheres, longest: route.longest, weights, shifts, points };
        // SAFETY: the caller's promise is passed on.
        Ok(unsafe {
            match way {
                Way::Direct => rings.transform::<Complex64>(rows, direction, None),
                Way::Gridded(gridding) => {
                    let gridding = &self.griddings[gridding];
                    rings.transform_gridded(rows, direction, gridding, &mut scratch.stretch)?
                }
                Way::SharedChirp => {
                    let chirp = scratch.chirps.for_all_lanes::<V>(route.longest, fft)?;
                    rings.transform(rows, direction, Some(&chirp))
                }
                Way::ChirpInEachLane => {
                    let chirp =
                        scratch.chirps.for_each_lane(counts, route.longest, orders - 1, fft)?;
                    rings.transform(rows, direction, Some(&chirp))
                }
            }
        })
    }
}

#[inline(always)]
fn in_lanes<V: Vector>(pairs: &[Pair], value: impl Fn(&Pair) -> f64) -> V {
    let mut vector = V::zero();
    vector.lanes_mut().iter_mut().zip(pairs).for_each(|(lane, pair)| *lane = value(pair));
    vector
}

/// exp(imφ₀) for each order, or nothing if all rings start at 0. The others start half a pixel on.
#[inline(always)]
fn shifts<'a, V: Vector>(
    pairs: &[Pair],
    counts: V,
    orders: usize,
    storage: &'a mut Aligned,
) -> Result<&'a [Point<V>]> {
    if pairs.iter().all(|pair| pair.ring.first_phi == 0.0) {
        return Ok(&[]);
    }
    storage.ensure(2 * orders * V::LANES, "the phases of the rings")?;
    let shifted: V = in_lanes(pairs, |pair| f64::from(pair.ring.first_phi != 0.0));
    let (turns, table) = (HalfTurns::new(counts), &mut storage.view_mut::<Point<V>>()[..orders]);
    for (m, shift) in table.iter_mut().enumerate() {
        let [cosine, sine] = turns.phase(m as f64);
        *shift = [cosine.mul_add(shifted, V::splat(1.0) - shifted), sine * shifted];
    }
    Ok(table)
}
