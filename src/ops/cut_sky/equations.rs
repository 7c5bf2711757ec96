//! The linear equations that take binned pseudo-spectra to band powers.
//!
//! The spectra fall into groups that the mask does not mix. Each has a system with a block for each
//! pair of its spectra: the binned rows of a coupling, times the beams, summed over each bin.

use super::coupling::{Matrices, RowWeight, sum_rows};
use super::linear::Factors;
use super::pure::spin_two_norm;
use super::{Bins, Settings};
use crate::ops::harmonic::beam::Beam;
use crate::threads::Threads;
use crate::{Result, Spectra, SpectrumKind, memory};

/// A field of the first map and one of the second: 0, 1, 2 for T, E, B.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pair(pub usize, pub usize);

const TT: Pair = Pair(0, 0);
const TE: Pair = Pair(0, 1);
const TB: Pair = Pair(0, 2);
const EE: Pair = Pair(1, 1);
const EB: Pair = Pair(1, 2);
const BE: Pair = Pair(2, 1);
const BB: Pair = Pair(2, 2);

impl Pair {
    /// The spectrum that a sky has for this pair.
    pub fn kind(self) -> SpectrumKind {
        use SpectrumKind as Kind;
        let table = [[Kind::TT, Kind::TE, Kind::TB], [Kind::TE, Kind::EE, Kind::EB]];
        if self == BB { Kind::BB } else { table[self.0.min(self.1)][self.0.max(self.1)] }
    }

    /// BE is solved for along with EB, but is not one of the six results.
    pub fn is_reported(self) -> bool {
        self.0 <= self.1
    }
}

/// What spectrum `from` adds to the pseudo-spectrum `to`: `sign` times one of the binned couplings.
#[derive(Clone, Copy)]
struct Term {
    to: Pair,
    from: Pair,
    coupling: usize,
    sign: f64,
}

/// Spectra that are solved for together. Their bins follow one another.
pub(super) struct System {
    pub pairs: &'static [Pair],
    pub factors: Factors,
}

pub(super) struct Equations {
    pub bins: Bins,
    pub systems: Vec<System>,
    beams: [Beam; 2],
    /// The binned rows of each coupling, `width` long.
    couplings: Vec<Vec<f64>>,
    width: usize,
    terms: Vec<Term>,
}

impl Equations {
    pub fn new(
        mask_cl: &[f64],
        settings: &Settings,
        beams: [Beam; 2],
        threads: &Threads,
    ) -> Result<Self> {
        let bins = settings.bins.clone();
        let noise_end = settings.noise.as_ref().map_or(0, |noise| noise.lmax() + 1);
        let width = noise_end.min(bins.lmax() + mask_cl.len()).max(settings.lmax + 1);
        let (systems, couplings, terms) = Default::default();
        let mut equations = Self { bins, systems, beams, couplings, width, terms };
        equations.couple(mask_cl, settings, threads)?;
        let groups: [&[Pair]; 5] = [&[TT], &[TE], &[TB], &[EE, BB], &[EB, BE]];
        for pairs in groups.into_iter().take(if settings.polarization { 5 } else { 1 }) {
            let size = pairs.len() * equations.bins.count();
            let factors = Factors::new(size, equations.matrix(pairs)?, threads)?;
            equations.systems.push(System { pairs, factors });
        }
        Ok(equations)
    }

    /// Pure B is a scalar's coefficient over N_l, so each one takes a spin off the coupling and
    /// multiplies it by N_l' / N_l.
    fn couple(&mut self, mask_cl: &[f64], settings: &Settings, threads: &Threads) -> Result<()> {
        let wanted = settings.polarization;
        let [m00, m02, mpp, mmm] =
            self.add_rows(mask_cl, 0, [true, wanted, wanted, wanted], threads)?;
        let mut terms = vec![(TT, TT, m00, 1.0), (TE, TE, m02, 1.0)];
        terms.extend([(EE, EE, mpp, 1.0), (EE, BB, mmm, 1.0)]);
        if settings.pure_b {
            let [tb, eb, ..] = self.add_rows(mask_cl, 1, [true, true, false, false], threads)?;
            let [bb, ..] = self.add_rows(mask_cl, 2, [true, false, false, false], threads)?;
            terms.extend([
                (TB, TB, tb, 1.0),
                (BB, BB, bb, 1.0),
                (EB, EB, eb, 1.0),
                (BE, BE, eb, 1.0),
            ]);
        } else {
            terms.extend([(TB, TB, m02, 1.0), (BB, BB, mpp, 1.0), (BB, EE, mmm, 1.0)]);
            terms.extend([(EB, EB, mpp, 1.0), (EB, BE, mmm, -1.0)]);
            terms.extend([(BE, BE, mpp, 1.0), (BE, EB, mmm, -1.0)]);
        }
        let term = |(to, from, coupling, sign)| Term { to, from, coupling, sign };
        self.terms = terms.into_iter().map(term).collect();
        Ok(())
    }

    /// Adds those of m00, m02, mpp and mmm that are wanted, times (N_l' / N_l)^power, and says
    /// where they are.
    fn add_rows(
        &mut self,
        mask_cl: &[f64],
        power: i32,
        wanted: [bool; 4],
        threads: &Threads,
    ) -> Result<[usize; 4]> {
        let (bins, width, first) = (&self.bins, self.width, self.couplings.len());
        let mut matrices: [Vec<f64>; 4] = Default::default();
        for (matrix, _) in matrices.iter_mut().zip(wanted).filter(|(_, wanted)| *wanted) {
            *matrix = memory::zeroed(bins.count() * width, "the binned coupling")?;
        }
        let [m00, m02, mpp, mmm] =
            matrices.each_mut().map(|m| (!m.is_empty()).then_some(&mut m[..]));
        let weight: RowWeight = &|bin, l| bins.weight(bin, l) / spin_two_norm(l).powi(power);
        sum_rows(mask_cl, bins.edges(), weight, width, threads, Matrices { m00, m02, mpp, mmm })?;
        for row in matrices.iter_mut().flat_map(|m| m.chunks_mut(width)).filter(|_| power > 0) {
            row.iter_mut().enumerate().for_each(|(l, m)| *m *= spin_two_norm(l).powi(power));
        }
        self.couplings.extend(matrices);
        Ok([0, 1, 2, 3].map(|place| first + place))
    }

    /// For each term among `pairs` and each bin: the row in their system, the term, and its row.
    fn rows(&self, pairs: &[Pair]) -> impl Iterator<Item = (usize, Term, &[f64])> {
        let blocks = pairs.iter().enumerate().flat_map(move |(block, &to)| {
            self.terms.iter().filter(move |term| term.to == to).map(move |term| (block, *term))
        });
        blocks.flat_map(move |(block, term)| {
            let rows = self.couplings[term.coupling].chunks(self.width).enumerate();
            rows.map(move |(bin, row)| (block * self.bins.count() + bin, term, row))
        })
    }

    /// What the beams leave of a spectrum at l.
    fn smoothing(&self, Pair(first, second): Pair, l: usize) -> f64 {
        let of = |beam: &Beam, field: usize| match field {
            0 => beam.temperature()[l],
            1 => beam.polarization()[l],
            _ => beam.b_mode()[l],
        };
        of(&self.beams[0], first) * of(&self.beams[1], second)
    }

    fn matrix(&self, pairs: &[Pair]) -> Result<Vec<f64>> {
        let (count, size) = (self.bins.count(), pairs.len() * self.bins.count());
        let mut matrix: Vec<f64> = memory::zeroed(size * size, "the binned coupling")?;
        for (place, term, row) in self.rows(pairs) {
            let first = if term.from == pairs[0] { 0 } else { count };
            let factor = |l: usize| term.sign * self.smoothing(term.from, l);
            sum_columns(&self.bins, row, factor, &mut matrix[place * size + first..]);
        }
        Ok(matrix)
    }

    /// The mean binned pseudo-spectra of a sky, as seen through the beams or without them.
    pub fn coupled(
        &self,
        pairs: &[Pair],
        sky: &Spectra,
        beam_to: Option<usize>,
    ) -> Result<Vec<f64>> {
        let mut sums: Vec<f64> = memory::zeroed(pairs.len() * self.bins.count(), "a spectrum")?;
        for (place, term, row) in self.rows(pairs) {
            let products = row.iter().zip(sky.get(term.from.kind()).unwrap_or_default());
            let seen = |(l, (m, cl)): (usize, (&f64, &f64))| match beam_to {
                None => m * cl,
                Some(lmax) if l <= lmax => m * cl * self.smoothing(term.from, l),
                Some(_) => 0.0,
            };
            sums[place] += term.sign * products.enumerate().map(seen).sum::<f64>();
        }
        Ok(sums)
    }

    /// What each C_l of one spectrum, up to `lmax`, adds to each unknown of a system.
    pub fn windows(&self, system: &System, from: SpectrumKind, lmax: usize) -> Result<Vec<f64>> {
        let size = system.pairs.len() * self.bins.count();
        let mut windows: Vec<f64> = memory::zeroed(size * (lmax + 1), "the band-power windows")?;
        for (place, term, row) in self.rows(system.pairs).filter(|row| row.1.from.kind() == from) {
            for (l, window) in windows[place * (lmax + 1)..][..=lmax].iter_mut().enumerate() {
                *window += term.sign * row[l] * self.smoothing(term.from, l);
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
