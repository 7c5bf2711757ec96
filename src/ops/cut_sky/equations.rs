//! The linear equations that take binned pseudo-spectra to band powers.
//!
//! The spectra fall into groups that the mask does not mix. Each has a system with a block for each
//! pair of its spectra: the binned rows of a coupling, times the beams, summed over each bin.

use super::coupling::{RowWeight, rows_of};
use super::linear::Factors;
use super::pseudo::{B, E, Leg, Pair, T};
use super::pure::spin_two_norm;
use super::terms::{Term, terms};
use super::{BandPowers, Bins, Settings};
use crate::ops::harmonic::beam::Beam;
use crate::threads::Threads;
use crate::{Error, ErrorKind, Result, SpectrumKind, memory};

const GROUPS: [&[Pair]; 5] = [
    &[Pair(T, T)],
    &[Pair(T, E)],
    &[Pair(T, B)],
    &[Pair(E, E), Pair(B, B)],
    &[Pair(E, B), Pair(B, E)],
];

/// Spectra that are solved for together. Their bins follow one another.
pub(super) struct System {
    pub pairs: &'static [Pair],
    pub factors: Factors,
}

pub(super) struct Equations {
    pub bins: Bins,
    pub systems: Vec<System>,
    pub beams: [Beam; 2],
    /// The length of a row.
    pub width: usize,
    /// The binned rows of the four matrices, for each number of pure B in a pair.
    couplings: [[Vec<f64>; 4]; 3],
    pure_b: bool,
}

impl Equations {
    /// `mask_cl` has the spectrum between the masks of two legs.
    pub fn new<'a>(
        mask_cl: impl Fn([Leg; 2]) -> &'a [f64],
        settings: &Settings,
        beams: [Beam; 2],
        threads: &Threads,
    ) -> Result<Self> {
        let (bins, pure_b) = (settings.bins.clone(), settings.pure_b);
        let noise_end = settings.noise.as_ref().map_or(0, |noise| noise.lmax() + 1);
        let width = noise_end.min(bins.lmax() + mask_cl([0, 3]).len()).max(settings.lmax + 1);
        let (systems, couplings) = Default::default();
        let mut equations = Self { bins, systems, beams, width, couplings, pure_b };
        for pairs in GROUPS.into_iter().take(if settings.polarization { 5 } else { 1 }) {
            pairs.iter().try_for_each(|&to| equations.add_rows(to, mask_cl(to.legs()), threads))?;
            let size = pairs.len() * equations.bins.count();
            let factors = Factors::new(size, equations.matrix(pairs)?, threads)?;
            equations.systems.push(System { pairs, factors });
        }
        Ok(equations)
    }

    /// Pairs that have the same matrix and power have the same masks.
    fn add_rows(&mut self, to: Pair, mask_cl: &[f64], threads: &Threads) -> Result<()> {
        let (bins, terms) = (&self.bins, terms(to, self.pure_b));
        let (power, wanted) =
            (terms[0].power, Vec::from_iter(terms.iter().map(|term| term.matrix)));
        let (kept, norm) = (&mut self.couplings[power as usize], |l| spin_two_norm(l).powi(power));
        if !kept[wanted[0]].is_empty() {
            return Ok(());
        }
        let weight: RowWeight = &|bin, l| bins.weight(bin, l) / norm(l);
        let mut matrices = rows_of(&wanted, mask_cl, bins.edges(), weight, self.width, threads)?;
        for matrix in wanted {
            kept[matrix] = std::mem::take(&mut matrices[matrix]);
            for row in kept[matrix].chunks_mut(self.width).filter(|_| power > 0) {
                row.iter_mut().enumerate().for_each(|(l, m)| *m *= norm(l));
            }
        }
        Ok(())
    }

    /// For each term of a pseudo-spectrum and each bin: the bin, the term, and its row.
    pub fn rows_to(&self, to: Pair) -> impl Iterator<Item = (usize, Term, &[f64])> {
        terms(to, self.pure_b).into_iter().flat_map(move |term| {
            let rows = self.couplings[term.power as usize][term.matrix].chunks(self.width);
            rows.enumerate().map(move |(bin, row)| (bin, term, row))
        })
    }

    /// The same for a system, with the place of each row in it.
    fn rows(&self, pairs: &[Pair]) -> impl Iterator<Item = (usize, Term, &[f64])> {
        pairs.iter().enumerate().flat_map(move |(block, &to)| {
            self.rows_to(to)
                .map(move |(bin, term, row)| (block * self.bins.count() + bin, term, row))
        })
    }

    /// What the beams leave of the spectrum between two legs at l.
    pub fn smoothing(&self, legs: [Leg; 2], l: usize) -> f64 {
        let of = |leg: Leg| match (&self.beams[leg / 3], leg % 3) {
            (beam, T) => beam.temperature()[l],
            (beam, E) => beam.polarization()[l],
            (beam, _) => beam.b_mode()[l],
        };
        of(legs[0]) * of(legs[1])
    }

    fn matrix(&self, pairs: &[Pair]) -> Result<Vec<f64>> {
        let (count, size) = (self.bins.count(), pairs.len() * self.bins.count());
        let mut matrix: Vec<f64> = memory::zeroed(size * size, "the binned coupling")?;
        for (place, term, row) in self.rows(pairs) {
            let first = if term.from == pairs[0] { 0 } else { count };
            let factor = |l: usize| term.sign * self.smoothing(term.from.legs(), l);
            sum_columns(&self.bins, row, factor, &mut matrix[place * size + first..]);
        }
        Ok(matrix)
    }

    /// The mean in each bin of a pseudo-spectrum, if the maps hold `cl(pair, l)` below `end`.
    pub fn coupled(
        &self,
        to: Pair,
        end: usize,
        cl: impl Fn(Pair, usize) -> f64,
    ) -> Result<Vec<f64>> {
        let mut sums: Vec<f64> = memory::zeroed(self.bins.count(), "a spectrum")?;
        for (bin, term, row) in self.rows_to(to) {
            let products = row.iter().take(end).enumerate().map(|(l, m)| m * cl(term.from, l));
            sums[bin] += term.sign * products.sum::<f64>();
        }
        Ok(sums)
    }

    /// The band powers of binned pseudo-spectra, for each system whose spectra are all known.
    pub fn solve(&self, binned: impl Fn(Pair) -> Result<Option<Vec<f64>>>) -> Result<BandPowers> {
        let mut powers = BandPowers::default();
        for system in &self.systems {
            let blocks = system.pairs.iter().map(|&pair| binned(pair));
            let Some(blocks) = blocks.collect::<Result<Option<Vec<_>>>>()? else { continue };
            let mut values = blocks.concat();
            system.factors.solve(&mut values);
            let blocks = system.pairs.iter().zip(values.chunks(self.bins.count()));
            for (pair, values) in blocks.filter(|(pair, _)| pair.is_reported()) {
                if values.iter().any(|value| !value.is_finite()) {
                    let message = format!(
                        "{:?} is not finite: scale the maps and masks nearer to 1, or end the \
                         bins before the beam has died away",
                        pair.kind()
                    );
                    return Err(Error::new(ErrorKind::BadValue, message));
                }
                powers.set(pair.kind(), values)?;
            }
        }
        Ok(powers)
    }

    /// What each C_l of one spectrum, up to `lmax`, adds to each unknown of a system.
    pub fn windows(&self, system: &System, from: SpectrumKind, lmax: usize) -> Result<Vec<f64>> {
        let size = system.pairs.len() * self.bins.count();
        let mut windows: Vec<f64> = memory::zeroed(size * (lmax + 1), "the band-power windows")?;
        for (place, term, row) in self.rows(system.pairs).filter(|row| row.1.from.kind() == from) {
            for (l, window) in windows[place * (lmax + 1)..][..=lmax].iter_mut().enumerate() {
                *window += term.sign * row[l] * self.smoothing(term.from.legs(), l);
            }
        }
        system.factors.solve(&mut windows);
        Ok(windows)
    }
}

/// What a band power of 1 in each bin adds to one row's pseudo-spectrum.
pub(super) fn sum_columns(
    bins: &Bins,
    row: &[f64],
    factor: impl Fn(usize) -> f64,
    sums: &mut [f64],
) {
    for (sum, range) in sums.iter_mut().zip(bins.ranges()) {
        *sum = range.map(|l| row[l] * factor(l) * bins.shape(l)).sum();
    }
}
