//! Bins of multipoles, and a value for each bin of each spectrum.

use super::Mark;
use crate::limits::{MAX_LMAX, check_lmax};
use crate::ops::harmonic::spectra::dl_factor;
use crate::{Error, Result, SpectrumKind, memory};
use std::ops::Range;

/// Polarization starts at this multipole, and so do bins.
const LOWEST: usize = 2;

/// Adjacent ranges of l. Each stands for the plain mean of C_l over it, or of D_l.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bins {
    edges: Vec<usize>,
    of_dl: bool,
}

impl Bins {
    /// As many whole bins of `width` multipoles as fit from l = 2 to `lmax`.
    pub fn of_width(width: usize, lmax: usize) -> Result<Self> {
        check_lmax(lmax)?;
        let room = (lmax + 1).saturating_sub(LOWEST);
        if width == 0 {
            return Err(Error::argument("the width of a bin is 0, but must be at least 1"));
        }
        if width > room {
            return Err(Error::argument(format!(
                "no whole bin of width {width} fits between l = {LOWEST} and lmax {lmax}: narrow \
                 the bins or raise lmax"
            )));
        }
        let edges = (0..room / width + 1).map(|bin| LOWEST + bin * width);
        Ok(Self { edges: memory::collect(edges, "the bins")?, of_dl: false })
    }

    /// Bin i holds `edges[i] <= l < edges[i + 1]`.
    pub fn from_edges(edges: &[usize]) -> Result<Self> {
        let &[first, .., last] = edges else {
            let given = edges.len();
            return Err(Error::argument(format!("a bin needs two edges, but there are {given}")));
        };
        if let Some(pair) = edges.windows(2).find(|pair| pair[1] <= pair[0]) {
            let (before, after) = (pair[0], pair[1]);
            let message = format!("the edges must increase, but {after} follows {before}");
            return Err(Error::argument(message));
        }
        if first < LOWEST || last > MAX_LMAX + 1 {
            return Err(Error::argument(format!(
                "the edges run from {first} to {last}, but must lie from {LOWEST} to {}",
                MAX_LMAX + 1
            )));
        }
        Ok(Self { edges: memory::collect(edges.iter().copied(), "the bins")?, of_dl: false })
    }

    /// The same ranges, for D_l = l(l+1) C_l / 2π. It varies less within a bin than C_l does.
    #[must_use]
    pub fn of_dl(self) -> Self {
        Self { of_dl: true, ..self }
    }

    /// Whether the bins hold D_l.
    pub fn holds_dl(&self) -> bool {
        self.of_dl
    }

    /// The number of bins.
    pub fn count(&self) -> usize {
        self.edges.len() - 1
    }

    /// The first l of each bin, and the l after the last bin.
    pub fn edges(&self) -> &[usize] {
        &self.edges
    }

    /// The last l of the last bin.
    pub fn lmax(&self) -> usize {
        self.edges[self.count()] - 1
    }

    /// The multipoles of each bin.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.edges.windows(2).map(|pair| pair[0]..pair[1])
    }

    /// The factor of C_l in the value of its bin.
    pub(super) fn weight(&self, bin: usize, l: usize) -> f64 {
        self.shape(l).recip() / (self.edges[bin + 1] - self.edges[bin]) as f64
    }

    /// C_l of a spectrum whose bins are all 1.
    pub(super) fn shape(&self, l: usize) -> f64 {
        if self.of_dl { dl_factor(l).recip() } else { 1.0 }
    }

    /// Each l of the bins, after its bin.
    pub(super) fn multipoles(&self) -> impl Iterator<Item = (usize, usize)> {
        self.ranges().enumerate().flat_map(|(bin, range)| range.map(move |l| (bin, l)))
    }

    /// The bin of l, or the first or the last bin if it has none.
    pub(super) fn nearest(&self, l: usize) -> usize {
        self.edges[1..self.count()].partition_point(|&edge| edge <= l)
    }

    /// The value of each bin.
    pub(super) fn average(&self, cl: impl Fn(usize) -> f64) -> Result<Vec<f64>> {
        let mean = |(bin, range): (usize, Range<usize>)| {
            range.map(|l| self.weight(bin, l) * cl(l)).sum::<f64>()
        };
        memory::collect(self.ranges().enumerate().map(mean), "a spectrum")
    }

    pub(super) fn check_within(&self, lmax: usize) -> Result<()> {
        check_lmax(lmax)?;
        if self.lmax() <= lmax {
            return Ok(());
        }
        Err(Error::argument(format!(
            "the last bin ends at l = {}, beyond lmax {lmax}: drop that bin or raise lmax",
            self.lmax()
        )))
    }
}

/// A value for each bin, of whichever of the six spectra are known.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BandPowers {
    columns: [Option<Vec<f64>>; 6],
    pub(super) marks: Vec<Mark>,
}

impl BandPowers {
    /// One spectrum, indexed by bin, if it is known.
    pub fn get(&self, kind: SpectrumKind) -> Option<&[f64]> {
        self.columns[kind as usize].as_deref()
    }

    /// The spectra that are known.
    pub fn iter(&self) -> impl Iterator<Item = (SpectrumKind, &[f64])> {
        SpectrumKind::ALL.into_iter().filter_map(|kind| Some((kind, self.get(kind)?)))
    }

    /// The bins of an estimate that were found to be biased.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    pub(crate) fn set(&mut self, kind: SpectrumKind, values: &[f64]) -> Result<()> {
        self.columns[kind as usize] = Some(memory::collect(values.iter().copied(), "a spectrum")?);
        Ok(())
    }
}
