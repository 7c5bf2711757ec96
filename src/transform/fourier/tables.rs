//! The method of each vector of rings, and the tables that these methods share.

use super::fft::Fft;
use super::gridding::Gridding;
use super::phases::Phases;
use crate::fork::OnceBox;
use crate::{Complex64, Result, memory};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::transform) enum Way {
    /// The FFT has the rings' own length.
    Direct,
    /// By a non-uniform FFT.
    Gridded,
    /// By Bluestein's convolution, for rings of one length.
    SharedChirp,
    ChirpInEachLane,
}

/// How the rings of one vector are transformed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::transform) struct RingFft {
    pub way: Way,
    /// The most pixels in a lane.
    pub longest: usize,
    /// The points of the FFT.
    pub length: usize,
}

#[derive(Debug, Default)]
pub(in crate::transform) struct Fourier {
    pub(super) ffts: Vec<Fft>,
    /// All have the same number of pixels.
    pub(super) griddings: Vec<Gridding>,
    /// For each vector: its method, and the places of its FFT and of its gridding.
    pub(super) vectors: Vec<(RingFft, usize, usize)>,
    /// For each vector, if the plan keeps them.
    pub(super) phases: Vec<OnceBox<Phases>>,
}

impl Fourier {
    pub fn new(methods: &[RingFft], keeps_phases: bool) -> Result<Self> {
        let (mut ffts, mut griddings) = (Vec::new(), Vec::new());
        let mut vectors = memory::with_capacity(methods.len(), "the plan")?;
        for &method @ RingFft { way, longest, length } in methods {
            let fft = find_or_make(&mut ffts, Fft::length, length, || Fft::new(length))?;
            let make = || Gridding::new(longest, length);
            let gridding = match way {
                Way::Gridded => find_or_make(&mut griddings, Gridding::length, length, make)?,
                _ => 0,
            };
            vectors.push((method, fft, gridding));
        }
        let kept = if keeps_phases { methods.len() } else { 0 };
        let phases = memory::collect((0..kept).map(|_| OnceBox::new()), "the plan")?;
        Ok(Self { ffts, griddings, vectors, phases })
    }

    pub fn memory_bytes(&self) -> usize {
        let points: usize = self.ffts.iter().map(Fft::length).sum();
        points * (size_of::<Complex64>() + size_of::<u32>())
            + self.griddings.iter().map(Gridding::memory_bytes).sum::<usize>()
    }
}

fn find_or_make<T>(
    kept: &mut Vec<T>,
    length_of: fn(&T) -> usize,
    length: usize,
    make: impl FnOnce() -> Result<T>,
) -> Result<usize> {
    let position = kept.iter().position(|one| length_of(one) == length).unwrap_or(kept.len());
    if position == kept.len() {
        kept.push(make()?);
    }
    Ok(position)
}
