//! Gaussian skies from power spectra.
//!
//! A coefficient depends only on the seed, l, m and the spectra at that l. So one seed gives the
//! same common modes at any lmax, in either order, on any number of threads or processes, and the
//! same T with or without polarization.

use super::coefficients::{Layout, narrow};
use super::random::{BATCH, UnitCoefficients};
use crate::limits::{check_lmax, check_range};
use crate::simd::{InstructionSet, Kernel, Vector};
use crate::threads::Threads;
use crate::{Alm, Complex, Complex64, Error, Fields, Order, Real, Result, Spectra};
use crate::{SpectrumKind, memory};

/// A correlation may pass 1 by this much: spectra are stored with few digits.
const ROUNDING: f64 = 1e-5;

/// Runs of one l or m that a thread takes at a time.
const RUNS_IN_A_TASK: usize = 32;

/// Row X holds the shares of three independent numbers in field X: a lower triangle.
type Mixing = [[f64; 3]; 3];

/// The statistics of a sky, checked and ready to draw from.
#[derive(Clone, Debug)]
pub struct GaussianSky {
    fields: Fields<()>,
    mixing: Vec<Mixing>,
    instruction_set: InstructionSet,
}

impl GaussianSky {
    /// A sky of the given fields up to `lmax`. T needs TT, and polarization needs EE or BB; other
    /// spectra that are absent count as zero. E and B start at l = 2.
    ///
    /// It is an error if the spectra end before `lmax`, or if no sky can have them: a value that is
    /// not finite, a negative power, a correlation above 1.
    pub fn new(spectra: &Spectra, lmax: usize, fields: Fields<()>) -> Result<Self> {
        check_lmax(lmax)?;
        let has = |kind| spectra.get(kind).is_some();
        if spectra.lmax() < lmax {
            let message =
                format!("the spectrum ends at l = {}, but lmax is {lmax}", spectra.lmax());
            return Err(Error::argument(message));
        }
        if fields.t.is_some() && !has(SpectrumKind::TT) {
            return Err(Error::argument("temperature needs a TT spectrum, and there is none"));
        }
        if fields.pol.is_some() && !has(SpectrumKind::EE) && !has(SpectrumKind::BB) {
            return Err(Error::argument(
                "polarization needs an EE or BB spectrum, and there is none",
            ));
        }
        let mut mixing = memory::with_capacity(lmax + 1, "the spectra")?;
        for l in 0..=lmax {
            let size = if fields.pol.is_some() && l >= 2 { 3 } else { 1 };
            let at_l = |error: Error| error.about(format_args!("the spectrum at l = {l}"));
            mixing.push(covariance(spectra, l, size).and_then(cholesky).map_err(at_l)?);
        }
        Ok(Self { fields, mixing, instruction_set: InstructionSet::select()? })
    }

    /// The largest multipole.
    pub fn lmax(&self) -> usize {
        self.mixing.len() - 1
    }

    /// The sky of one seed.
    pub fn draw(&self, seed: u64, threads: &Threads) -> Result<Fields<Alm>> {
        let mut alm = self.fields.try_map(|()| Alm::zeros(self.lmax()))?;
        self.draw_into(seed, Order::Glesp, alm.as_mut().map(Alm::values_mut), threads)?;
        Ok(alm)
    }

    /// The sky of one seed, in the caller's arrays.
    pub fn draw_into<R: Real>(
        &self,
        seed: u64,
        order: Order,
        mut alm: Fields<&mut [Complex<R>]>,
        threads: &Threads,
    ) -> Result<()> {
        let (lmax, layout) = (self.lmax(), Layout::new(self.lmax(), order)?);
        self.check_fields(alm.shape())?;
        alm.iter().try_for_each(|field| layout.check(field))?;
        // A run is the coefficients of one l in GLESP order, and of one m in HEALPix order.
        let length = move |run: usize| if order == Order::Glesp { run + 1 } else { lmax + 1 - run };
        let tasks = (0..lmax + 1).step_by(RUNS_IN_A_TASK).map(move |first| {
            let runs = first..(first + RUNS_IN_A_TASK).min(lmax + 1);
            (runs.clone(), split_off(&mut alm, runs.map(length).sum()))
        });
        threads.for_each(tasks, |(runs, mut part)| {
            for run in runs {
                let output = split_off(&mut part, length(run));
                match order {
                    Order::Glesp => self.fill(seed, |m| (run, m), output),
                    Order::Healpix => self.fill(seed, |index| (run + index, run), output),
                }
            }
            Ok(())
        })
    }

    /// The coefficients l = m..=lmax of one m, as [`draw`](Self::draw) gives them.
    pub fn draw_column<R: Real>(
        &self,
        seed: u64,
        m: usize,
        column: Fields<&mut [Complex<R>]>,
    ) -> Result<()> {
        let lmax = self.lmax();
        check_range("m", m, 0, lmax)?;
        self.check_fields(column.shape())?;
        if let Some(field) = column.iter().find(|field| field.len() != lmax + 1 - m) {
            let (given, needed) = (field.len(), lmax + 1 - m);
            return Err(Error::argument(format!("{given} coefficients, but m = {m} has {needed}")));
        }
        self.fill(seed, |index| (m + index, m), column);
        Ok(())
    }

    fn check_fields(&self, fields: Fields<()>) -> Result<()> {
        if fields == self.fields {
            return Ok(());
        }
        Err(Error::argument("the arrays hold other fields than the sky was made for"))
    }

    /// `mode` gives the l and m of each place in `output`.
    fn fill<R: Real>(
        &self,
        seed: u64,
        mode: impl Fn(usize) -> (usize, usize),
        output: Fields<&mut [Complex<R>]>,
    ) {
        self.instruction_set.run(Run { mixing: &self.mixing, seed, mode, output });
    }
}

/// The coefficients of one l or one m.
struct Run<'a, R, M> {
    mixing: &'a [Mixing],
    seed: u64,
    mode: M,
    output: Fields<&'a mut [Complex<R>]>,
}

impl<R: Real, M: Fn(usize) -> (usize, usize)> Kernel for Run<'_, R, M> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(mut self) {
        let length = self.output.iter().next().map_or(0, |field| field.len());
        let mut sources = [(); 3].map(|()| UnitCoefficients::new());
        for start in (0..length).step_by(BATCH) {
            let (count, mode) = (BATCH.min(length - start), |index| (self.mode)(start + index));
            let shares = |index: usize| &self.mixing[mode(index).0];
            for (source, numbers) in sources.iter_mut().enumerate() {
                // A source without power has no share in any field.
                if (0..count).any(|index| shares(index)[source][source] != 0.0) {
                    numbers.draw(self.seed, source, count, mode);
                }
            }
            let Fields { t, pol } = self.output.as_mut();
            let [e, b] = pol.map_or([None, None], |pol| pol.map(Some));
            mix::<R, 0>(&sources, shares, t.map(|t| &mut t[start..][..count]));
            mix::<R, 1>(&sources, shares, e.map(|e| &mut e[start..][..count]));
            mix::<R, 2>(&sources, shares, b.map(|b| &mut b[start..][..count]));
        }
    }
}

#[inline(always)]
fn mix<'a, R: Real, const FIELD: usize>(
    sources: &[UnitCoefficients; 3],
    shares: impl Fn(usize) -> &'a Mixing,
    output: Option<&mut [Complex<R>]>,
) {
    let output = output.unwrap_or_default();
    for index in 0..output.len().min(BATCH) {
        let (mut sum, shares) = (Complex64::ZERO, &shares(index)[FIELD]);
        for source in 0..FIELD + 1 {
            sum += sources[source].get(index) * shares[source];
        }
        output[index] = narrow(sum);
    }
}

/// Takes the first `length` values off each field.
pub(super) fn split_off<'a, T>(
    rest: &mut Fields<&'a mut [T]>,
    length: usize,
) -> Fields<&'a mut [T]> {
    rest.as_mut().map(|field| {
        let (first, others) = std::mem::take(field).split_at_mut(length);
        *field = others;
        first
    })
}

/// The lower triangle of the covariance of the first `size` of T, E and B.
fn covariance(spectra: &Spectra, l: usize, size: usize) -> Result<Mixing> {
    use SpectrumKind::{BB, EB, EE, TB, TE, TT};
    let mut matrix = Mixing::default();
    let places = [(TT, 0, 0), (EE, 1, 1), (BB, 2, 2), (TE, 1, 0), (TB, 2, 0), (EB, 2, 1)];
    for (kind, row, column) in places.into_iter().filter(|&(_, row, _)| row < size) {
        let value = spectra.get(kind).map_or(0.0, |cl| cl[l]);
        if !value.is_finite() || (row == column && value < 0.0) {
            return Err(Error::argument(format!(
                "{kind:?} is {value:e}, but a power must be finite and not negative"
            )));
        }
        let largest = matrix[row][row].sqrt() * matrix[column][column].sqrt();
        if row != column && value.abs() > largest * (1.0 + ROUNDING) {
            let [first, second] = [column, row].map(|field| SpectrumKind::ALL[field]);
            return Err(Error::argument(format!(
                "{kind:?} is {value:e}, but cannot exceed sqrt({first:?} {second:?}) = {largest:e}"
            )));
        }
        matrix[row][column] = value;
    }
    Ok(matrix)
}

/// L with L Lᵀ = `covariance`. A field with no power of its own gets a column of zeros.
fn cholesky(covariance: Mixing) -> Result<Mixing> {
    let mut lower = Mixing::default();
    for (row, column) in [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)] {
        let explained: f64 = (0..column).map(|k| lower[row][k] * lower[column][k]).sum();
        let rest = covariance[row][column] - explained;
        let scale = covariance[row][row].sqrt() * covariance[column][column].sqrt();
        let (value, is_possible) = match lower[column][column] {
            _ if row == column => {
                let is_own = rest > 4.0 * ROUNDING * scale;
                (if is_own { rest.sqrt() } else { 0.0 }, rest >= -4.0 * ROUNDING * scale)
            }
            0.0 => (0.0, rest.abs() <= 2.0 * ROUNDING.sqrt() * scale),
            pivot => (rest / pivot, true),
        };
        if !is_possible {
            return Err(Error::argument("TE, TB and EB are not possible together"));
        }
        lower[row][column] = value;
    }
    Ok(lower)
}
