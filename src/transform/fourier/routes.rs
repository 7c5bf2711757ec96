//! Chooses a method for each vector of rings, from its lengths alone, and keeps the tables.

use super::apart::RustFft;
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

/// With the number of one of the plan's FFTs of that kind.
#[derive(Clone, Copy, Debug)]
pub(super) enum Engine {
    InLanes(usize, Way),
    Apart(usize),
}

/// How the rings of one vector are transformed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    /// The most pixels in a lane.
    pub longest: usize,
    pub engine: Engine,
}

#[derive(Debug, Default)]
pub(in crate::transform) struct Fourier {
    pub(super) ffts: Vec<Fft>,
    pub(super) rust_ffts: Vec<RustFft>,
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
        for vector in 0..vectors {
            let counts = || layout.vector(vector).iter().map(|pair| pair.ring.count);
            let longest = counts().max().unwrap_or(0).max(1);
            let reach = layout.orders[vector / TILE] - 1;
            let convolution = Fft::fast_length(longest + 2 * reach);
            let gridded = Gridding::length_for(longest, reach, orders - 1)
                .filter(|_| orders >= LEAST_GRIDDED_ORDERS && sharing >= LEAST_GRIDDED_PAIRS);
            let engine = if counts().any(|count| count != longest && count != 0) {
                fourier.in_lanes(convolution, Way::ChirpInEachLane)?
            } else if Fft::supports(longest) {
                fourier.in_lanes(longest, Way::Direct)?
            } else if longest == common
                && longest > 2 * reach
                && RustFft::is_fastest(longest, gridded)
            {
                Engine::Apart(find_or_make(
                    &mut fourier.rust_ffts,
                    |_| true,
                    || RustFft::new(common),
                )?)
            } else if let Some(length) = gridded.filter(|_| longest == common) {
                let gridding = fourier.gridding(longest, length)?;
                fourier.in_lanes(length, Way::Gridded(gridding))?
            } else {
                fourier.in_lanes(convolution, Way::SharedChirp)?
            };
            fourier.routes.push(Route { longest, engine });
        }
        Ok(fourier)
    }

    pub fn memory_bytes(&self) -> usize {
        let points: usize = self
            .ffts
            .iter()
            .map(Fft::length)
            .chain(self.rust_ffts.iter().map(RustFft::length))
            .sum();
        points * (size_of::<Complex64>() + size_of::<u32>())
            + self.griddings.iter().map(Gridding::memory_bytes).sum::<usize>()
    }

    fn in_lanes(&mut self, length: usize, way: Way) -> Result<Engine> {
        let fft = find_or_make(&mut self.ffts, |fft| fft.length() == length, || Fft::new(length))?;
        Ok(Engine::InLanes(fft, way))
    }

    fn gridding(&mut self, count: usize, length: usize) -> Result<usize> {
        let make = || Gridding::new(count, length);
        find_or_make(&mut self.griddings, |gridding| gridding.length() == length, make)
    }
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
