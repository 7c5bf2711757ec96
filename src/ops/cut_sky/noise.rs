//! Noise as a spectrum that goes on at its last level, up to the scale of the pixels.
//!
//! A mask couples a bin to noise far above lmax. A whole row of the coupling is known in closed
//! form, so the noise is split into a white part and a rest that ends with the spectrum.

use super::pseudo::Pair;
use super::terms::terms;
use crate::Spectra;

/// C_l, or 0 if it is not known.
pub(super) fn value(spectra: &Spectra, pair: Pair, l: usize) -> f64 {
    spectra.get(pair.kind()).and_then(|cl| cl.get(l)).copied().unwrap_or(0.0)
}

/// Noise as one pseudo-spectrum sees it.
#[derive(Clone, Copy)]
pub(super) struct Split<'a> {
    noise: &'a Spectra,
    /// The first l that is not read.
    pub end: usize,
    /// C_l of the white part.
    pub level: f64,
}

impl<'a> Split<'a> {
    /// Far from the diagonal, EE and BB couple to a bin equally, and the other spectra not at all.
    pub fn new(noise: &'a Spectra, to: Pair, pure_b: bool, width: usize) -> Self {
        let (end, terms) = (width.min(noise.lmax() + 1), terms(to, pure_b));
        let last = terms.iter().map(|term| value(noise, term.from, end - 1)).sum::<f64>();
        Self { noise, end, level: if to.0 == to.1 { last / terms.len() as f64 } else { 0.0 } }
    }

    /// What is not white.
    pub fn rest(&self, from: Pair, l: usize) -> f64 {
        if l < self.end { value(self.noise, from, l) - self.level } else { 0.0 }
    }
}
