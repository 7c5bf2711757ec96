//! The Fourier stage: for one vector of ring pairs, modes ↔ pixels.

mod arcs;
mod butterflies;
mod chirp;
mod fft;
mod gridded;
mod gridding;
mod meridians;
mod phases;
mod pixels;
mod primes;
mod reweighing;
mod rings;
mod straight;
mod tables;

pub(super) use arcs::Strip;
pub(super) use fft::Fft;
pub(super) use gridding::Gridding;
pub(super) use meridians::Meridians;
pub(super) use pixels::RingPlaces;
pub(super) use reweighing::Reweighing;
pub(super) use tables::{Fourier, RingFft, Way};

use super::arrays::{Input, Output};
use super::lanes::layout::{Layout, Pair, TILE, Weights};
use super::lanes::modes::Rows;
use crate::fork::get_or_make;
use crate::simd::{Aligned, Vector};
use crate::{Complex64, Result};
use chirp::SharedChirp;
use gridding::MARGIN;
use phases::Phases;
use pixels::Hemisphere;
use rings::RingVector;

/// One thread's work space.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    points: Aligned,
    phases: Phases,
    stretch: Aligned,
    chirp: SharedChirp,
}

/// The maps of a pass, one for each field.
pub(super) enum Direction<'a> {
    ToPixels(Pixels<'a>),
    /// Without weights, this is the transpose of the other.
    ToModes {
        maps: &'a [Input<'a>],
        weights: Option<Weights<'a>>,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Pixels<'a> {
    pub maps: &'a [Output<'a>],
    pub adds: bool,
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
        let (pairs, (route, fft, gridding)) =
            (layout.vector(rows.vector()), self.vectors[rows.vector()]);
        let orders = layout.orders[rows.vector() / TILE];
        let hemispheres = &Hemisphere::both(pairs, places);
        if hemispheres.iter().all(Hemisphere::is_empty) {
            if let Direction::ToModes { maps, .. } = direction {
                (0..maps.len()).for_each(|field| rows.field(field).fill(0.0));
            }
            return Ok(false);
        }
        let count =
            |pair: &Pair| if pair.ring.count == 0 { route.longest } else { pair.ring.count };
        let counts: V = in_lanes(pairs, |pair| count(pair) as f64);
        let weights = match *direction {
            Direction::ToModes { weights, .. } => factors(pairs, counts, weights),
            Direction::ToPixels(_) => [V::zero(); 2],
        };
        let (fft, way) = (&self.ffts[fft], route.way);
        let fill = |phases: &mut Phases| {
            V::outline(
                #[inline(always)]
                || phases.fill((pairs, counts), orders, (route, fft)),
            )
        };
        let phases = match self.phases.get(rows.vector()) {
            Some(kept) => get_or_make(kept, || {
                let mut phases = Phases::default();
                fill(&mut phases).map(|()| phases)
            })?,
            None => fill(&mut scratch.phases).map(|()| &scratch.phases)?,
        };
        let shifts = phases.shifts();
        let length = fft.length() + if way == Way::Gridded { 2 * MARGIN } else { 0 };
        scratch.points.ensure(2 * length * V::LANES, "the FFT of the rings")?;
        let points = &mut scratch.points.view_mut()[..length];
        let mut rings =
            RingVector { fft, hemispheres, longest: route.longest, weights, shifts, points };
        // SAFETY: the caller's promise is passed on.
        Ok(unsafe {
            match way {
                Way::Direct => rings.transform::<Complex64>(rows, direction, None),
                Way::Gridded => {
                    let gridding = &self.griddings[gridding];
                    rings.transform_gridded(rows, direction, gridding, &mut scratch.stretch)?
                }
                Way::SharedChirp => {
                    let chirp = scratch.chirp.for_all_lanes::<V>(route.longest, fft)?;
                    rings.transform(rows, direction, Some(&chirp))
                }
                Way::ChirpInEachLane => {
                    rings.transform(rows, direction, Some(&phases.chirp::<V>(fft)))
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

/// For north and south: 2π w / n, and the ½ that comes with parting the two.
#[inline(always)]
fn factors<V: Vector>(pairs: &[Pair], counts: V, weights: Option<Weights>) -> [V; 2] {
    let Some(weights) = weights else { return [V::splat(0.5); 2] };
    let north: V = in_lanes(pairs, |pair| std::f64::consts::PI * weights.of(pair, 0));
    let south: V = in_lanes(pairs, |pair| std::f64::consts::PI * weights.of(pair, 1));
    [north / counts, south / counts]
}
