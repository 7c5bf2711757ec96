//! Any number of scalar fields: Gaussian ones from a matrix of spectra, and that matrix from them.
//!
//! A matrix of n fields holds C_l between fields i and j at `(i * n + j) * nl + l`.

use super::cholesky;
use super::coefficients::{Layout, narrow};
use super::random::{BATCH, UnitCoefficients};
use super::spectra::cross_spectrum;
use crate::limits::{check_lmax, check_range};
use crate::simd::{InstructionSet, Kernel, Vector};
use crate::threads::Threads;
use crate::{Complex, Complex64, Error, Order, Real, Result, memory};

/// The most fields of a matrix.
pub const MAX_FIELDS: usize = 4096;

/// Runs of one l or m that a thread takes at a time.
const RUNS_IN_A_TASK: usize = 32;

/// The statistics of some fields, checked and ready to draw from.
///
/// A coefficient depends only on the seed, l, m and the matrix at that l, as far as its own field.
/// So one seed gives the same common modes at any lmax, in either order and on any number of
/// threads, and fields that are added at the end leave the others as they were.
#[derive(Clone, Debug)]
pub struct GaussianFields {
    count: usize,
    /// For each l a square, whose row i has the shares of independent numbers in field i.
    mixing: Vec<f64>,
    instruction_set: InstructionSet,
}

/// The coefficients of each field, unless it is not wanted.
pub(super) type Outputs<'a, R> = Vec<Option<&'a mut [Complex<R>]>>;

impl GaussianFields {
    /// `count` fields up to `lmax`, from a matrix of spectra that reaches it. The matrix may be
    /// singular. An error names the l at which it is not symmetric or not positive.
    pub fn new<R: Real>(matrix: &[R], count: usize, lmax: usize) -> Result<Self> {
        check_range("the number of fields", count, 1, MAX_FIELDS)?;
        let nl = matrix.len() / (count * count);
        if nl <= lmax || nl * count * count != matrix.len() {
            return Err(Error::argument(format!(
                "the matrix has {} values, which are not {count} x {count} spectra that reach lmax {lmax}",
                matrix.len()
            )));
        }
        let precision = if size_of::<R>() == 4 { f32::EPSILON.into() } else { f64::EPSILON };
        Self::from_factors(count, lmax, |l, lower| {
            let at = |i: usize, j: usize| matrix[(i * count + j) * nl + l].into();
            cholesky::factor(count, at, precision, lower)
        })
    }

    /// `factor` fills the square of each l.
    pub(super) fn from_factors(
        count: usize,
        lmax: usize,
        mut factor: impl FnMut(usize, &mut [f64]) -> Result<()>,
    ) -> Result<Self> {
        check_lmax(lmax)?;
        let mut mixing = memory::zeroed((lmax + 1) * count * count, "the spectra")?;
        for (l, lower) in mixing.chunks_mut(count * count).enumerate() {
            factor(l, lower)
                .map_err(|error| error.about(format_args!("the spectrum at l = {l}")))?;
        }
        Ok(Self { count, mixing, instruction_set: InstructionSet::select()? })
    }

    /// The largest multipole.
    pub fn lmax(&self) -> usize {
        self.mixing.len() / (self.count * self.count) - 1
    }

    /// The fields of one seed, one after another in `alm`.
    pub fn draw_into<R: Real>(
        &self,
        seed: u64,
        order: Order,
        alm: &mut [Complex<R>],
        threads: &Threads,
    ) -> Result<()> {
        let layout = Layout::new(self.lmax(), order)?;
        let length = field_length(layout, alm, self.count)?;
        self.draw_each(seed, layout, alm.chunks_mut(length).map(Some).collect(), threads)
    }

    /// The outputs have this layout.
    pub(super) fn draw_each<R: Real>(
        &self,
        seed: u64,
        layout: Layout,
        mut rest: Outputs<R>,
        threads: &Threads,
    ) -> Result<()> {
        let (lmax, order) = (self.lmax(), layout.order());
        // A run is the coefficients of one l in GLESP order, and of one m in HEALPix order.
        let length = move |run: usize| if order == Order::Glesp { run + 1 } else { lmax + 1 - run };
        let tasks = (0..lmax + 1).step_by(RUNS_IN_A_TASK).map(move |first| {
            let runs = first..(first + RUNS_IN_A_TASK).min(lmax + 1);
            (runs.clone(), split_off(&mut rest, runs.map(length).sum()))
        });
        threads.for_each_with(
            tasks,
            || self.sources(),
            |sources, (runs, mut part)| {
                for run in runs {
                    let outputs = split_off(&mut part, length(run));
                    match order {
                        Order::Glesp => self.fill(seed, |m| (run, m), sources, outputs),
                        Order::Healpix => {
                            self.fill(seed, |index| (run + index, run), sources, outputs)
                        }
                    }
                }
                Ok(())
            },
        )
    }

    /// Room for the independent numbers of a batch.
    pub(super) fn sources(&self) -> Result<Vec<UnitCoefficients>> {
        memory::collect((0..self.count).map(|_| UnitCoefficients::new()), "random numbers")
    }

    /// `mode` gives the l and m of each place in the outputs.
    pub(super) fn fill<R: Real>(
        &self,
        seed: u64,
        mode: impl Fn(usize) -> (usize, usize),
        sources: &mut [UnitCoefficients],
        outputs: Outputs<R>,
    ) {
        self.instruction_set.run(Run { mixing: &self.mixing, seed, mode, sources, outputs });
    }
}

/// The coefficients of one l or one m.
struct Run<'a, 'b, R, M> {
    mixing: &'a [f64],
    seed: u64,
    mode: M,
    sources: &'a mut [UnitCoefficients],
    outputs: Outputs<'b, R>,
}

impl<R: Real, M: Fn(usize) -> (usize, usize)> Kernel for Run<'_, '_, R, M> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(mut self) {
        let (fields, length) = (
            self.sources.len(),
            self.outputs.iter().flatten().next().map_or(0, |field| field.len()),
        );
        for start in (0..length).step_by(BATCH) {
            let (count, mode) = (BATCH.min(length - start), |index| (self.mode)(start + index));
            let share = |index: usize, field: usize, source: usize| {
                self.mixing[(mode(index).0 * fields + field) * fields + source]
            };
            for (field, output) in self.outputs.iter_mut().enumerate() {
                // A source without power has no share in any field.
                if (0..count).any(|index| share(index, field, field) != 0.0) {
                    self.sources[field].draw(self.seed, field, count, mode);
                }
                let Some(output) = output else { continue };
                let mut sums = [Complex64::ZERO; BATCH];
                for (source, numbers) in self.sources[..=field].iter().enumerate() {
                    for (index, sum) in sums[..count].iter_mut().enumerate() {
                        *sum += numbers.get(index) * share(index, field, source);
                    }
                }
                output[start..]
                    .iter_mut()
                    .zip(&sums[..count])
                    .for_each(|(to, &sum)| *to = narrow(sum));
            }
        }
    }
}

/// Takes the first `length` values off each field.
fn split_off<'a, R>(rest: &mut Outputs<'a, R>, length: usize) -> Outputs<'a, R> {
    rest.iter_mut().map(|field| field.as_mut()?.split_off_mut(..length)).collect()
}

fn field_length<T>(layout: Layout, alm: &[T], count: usize) -> Result<usize> {
    check_range("the number of fields", count, 1, MAX_FIELDS)?;
    let length = crate::sky::coefficient_count(layout.lmax());
    if alm.len() != count * length {
        let (given, lmax) = (alm.len(), layout.lmax());
        return Err(Error::argument(format!(
            "{given} coefficients, but {count} fields to lmax {lmax} have {}",
            count * length
        )));
    }
    Ok(length)
}

/// The matrix of the spectra between `count` fields, which follow one another in `alm`.
pub fn field_spectra<R: Real>(
    layout: Layout,
    alm: &[Complex<R>],
    count: usize,
    threads: &Threads,
) -> Result<Vec<f64>> {
    let (length, nl) = (field_length(layout, alm, count)?, layout.lmax() + 1);
    let mut matrix: Vec<f64> = memory::zeroed(count * count * nl, "the spectra")?;
    let field = |at: usize| &alm[at * length..][..length];
    let pairs = matrix.chunks_mut(nl).enumerate().map(|(at, cl)| (at / count, at % count, cl));
    threads.for_each(pairs.filter(|(i, j, _)| j <= i), |(i, j, cl)| {
        let about = |error: Error| error.about(format_args!("field {} of {count}", i + 1));
        cross_spectrum(layout, field(i), field(j))
            .map(|found| cl.copy_from_slice(&found))
            .map_err(about)
    })?;
    for (i, j) in (0..count).flat_map(|i| (0..i).map(move |j| (i, j))) {
        matrix.copy_within((i * count + j) * nl..(i * count + j + 1) * nl, (j * count + i) * nl);
    }
    Ok(matrix)
}

/// Σ x_lm conj(y_lm) over all l, all m from -l to l, and `count` fields: the integral of the
/// product of their maps.
pub fn scalar_product<R: Real>(
    layout: Layout,
    x: &[Complex<R>],
    y: &[Complex<R>],
    count: usize,
) -> Result<f64> {
    let length = field_length(layout, x, count).and(field_length(layout, y, count))?;
    let of_field = |(x, y)| {
        let cl = cross_spectrum(layout, x, y)?;
        Ok(cl.iter().enumerate().map(|(l, cl)| (2 * l + 1) as f64 * cl).sum::<f64>())
    };
    x.chunks(length).zip(y.chunks(length)).map(of_field).sum()
}
