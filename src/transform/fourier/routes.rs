//! Chooses a method for each vector of rings, from its lengths alone, and keeps the tables.

use super::fft::Fft;
use super::gridding::Gridding;
use crate::transform::layout::{Layout, TILE};
use crate::{Complex64, Result, memory};

/// Gridding rounds three times as much as a convolution. From this many orders on, the sums over l
/// round far more than either.
const LEAST_GRIDDED_ORDERS: usize = 192;

/// The tables of gridding pay once this many pairs of rings have the same length.
const LEAST_GRIDDED_PAIRS: usize = 96;

#[derive(Clone, Copy, Debug)]
pub(super) enum Way {
    /// The FFT has the rings' own length.
    Direct,
    /// By one of the plan's non-uniform FFTs.
    Gridded(usize),
    /// By Bluestein's convolution, for rings of one length.
    SharedChirp,
    ChirpInEachLane,
}

/// How the rings of one vector are transformed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    /// The most pixels in a lane.
    pub longest: usize,
    /// One of the plan's FFTs.
    pub fft: usize,
    pub way: Way,
}

#[derive(Debug, Default)]
pub(in crate::transform) struct Fourier {
    pub(super) ffts: Vec<Fft>,
    pub(super) griddings: Vec<Gridding>,
    /// For each vector.
    pub(super) routes: Vec<Route>,
}

impl Fourier {
    pub fn new(layout: &Layout) -> Result<Self> {
        let vectors = TILE * layout.tile_count();
        let mut fourier =
            Self { routes: memory::with_capacity(vectors, "the plan")?, ..Self::default() };
        // Only the length at the equator is ever shared by many rings.
        let (common, orders) = (layout.pairs[0].ring.count, layout.orders[0]);
        let sharing = layout.pairs.iter().filter(|pair| pair.ring.count == common).count();
        let gridded = |reach: usize| {
            Gridding::length_for(common.max(1), reach, orders - 1)
                .filter(|_| orders >= LEAST_GRIDDED_ORDERS && sharing >= LEAST_GRIDDED_PAIRS)
        };
        let is_common_direct = is_direct_fastest(common, orders - 1, gridded(orders - 1));
        for vector in 0..vectors {
            let counts = || layout.vector(vector).iter().map(|pair| pair.ring.count);
            let longest = counts().max().unwrap_or(0).max(1);
            let reach = layout.orders[vector / TILE] - 1;
            let convolution = convolution_length(longest, reach);
            let (length, way) = if counts().any(|count| count != longest && count != 0) {
                (convolution, Way::ChirpInEachLane)
            } else if Fft::is_smooth(longest) || (longest == common && is_common_direct) {
                (longest, Way::Direct)
            } else if let Some(length) = gridded(reach).filter(|_| longest == common) {
                (length, Way::Gridded(fourier.gridding(longest, length)?))
            } else {
                (convolution, Way::SharedChirp)
            };
            let fits = |fft: &Fft| fft.length() == length;
            let fft = find_or_make(&mut fourier.ffts, fits, || Fft::new(length))?;
            fourier.routes.push(Route { longest, fft, way });
        }
        Ok(fourier)
    }

    pub fn memory_bytes(&self) -> usize {
        let points: usize = self.ffts.iter().map(Fft::length).sum();
        points * (size_of::<Complex64>() + size_of::<u32>())
            + self.griddings.iter().map(Gridding::memory_bytes).sum::<usize>()
    }

    fn gridding(&mut self, count: usize, length: usize) -> Result<usize> {
        let make = || Gridding::new(count, length);
        find_or_make(&mut self.griddings, |gridding| gridding.length() == length, make)
    }
}

fn convolution_length(count: usize, reach: usize) -> usize {
    Fft::fast_length(count + 2 * reach)
}

/// Whether an FFT of a ring's own length beats gridding with an FFT of `gridded` points, or else
/// Bluestein's method. The costs are in FMA, and were fitted to the times of whole transforms.
fn is_direct_fastest(count: usize, reach: usize, gridded: Option<usize>) -> bool {
    let rival = match gridded {
        Some(length) => 28 * length + 45 * count,
        None => 80 * convolution_length(count, reach),
    };
    Fft::prime_cost(count).is_some_and(|primes| (24 + primes) * count <= rival)
}

fn find_or_make<T>(
    kept: &mut Vec<T>,
    fits: impl Fn(&T) -> bool,
    make: impl FnOnce() -> Result<T>,
) -> Result<usize> {
    let position = kept.iter().position(fits).unwrap_or(kept.len());
    if position == kept.len() {
        kept.push(make()?);
    }
    Ok(position)
}
