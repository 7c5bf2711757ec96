//! How a mask couples multipoles (Hivon et al., astro-ph/0105302).
//!
//! With the matrices G of [`rows`](super::rows): m00 = G[0,0], m02 = G[2,0], and
//! mpp, mmm = (G[2,2] ± G[2,-2]) / 2.

use super::Bins;
use super::rows::{Correlation, Rows, reach};
use crate::limits::check_lmax;
use crate::ops::harmonic::wigner::{Recursion, Spins};
use crate::threads::Threads;
use crate::{Error, ErrorKind, Real, Result, memory};

/// Where the four matrices go, row after row. Any may be left out.
#[derive(Debug, Default)]
pub struct Matrices<'a, R = f64> {
    /// TT from TT.
    pub m00: Option<&'a mut [R]>,
    /// TE from TE, and TB from TB.
    pub m02: Option<&'a mut [R]>,
    /// EE from EE, and BB from BB.
    pub mpp: Option<&'a mut [R]>,
    /// EE from BB, and BB from EE.
    pub mmm: Option<&'a mut [R]>,
}

/// The coupling by a mask of spectrum `mask_cl`: the mean pseudo-C_l is the sum over l' of
/// `m[l * (lmax + 1) + l']` C_l'. The spectrum counts up to 2 lmax, and is 0 beyond its end.
pub fn coupling<R: Real>(
    lmax: usize,
    mask_cl: &[f64],
    threads: &Threads,
    out: Matrices<R>,
) -> Result<()> {
    check_lmax(lmax)?;
    let edges = memory::collect(0..lmax + 2, "the bins")?;
    sum_rows(mask_cl, &edges, &|_, _| 1.0, lmax + 1, threads, out)
}

/// The rows of [`coupling`], averaged over each bin: `m[bin * (lmax + 1) + l']`. The whole matrix
/// is never held.
pub fn binned_coupling<R: Real>(
    lmax: usize,
    mask_cl: &[f64],
    bins: &Bins,
    threads: &Threads,
    out: Matrices<R>,
) -> Result<()> {
    bins.check_within(lmax)?;
    sum_rows(mask_cl, bins.edges(), &|bin, l| bins.weight(bin, l), lmax + 1, threads, out)
}

/// The places of the four matrices.
pub(super) const M00: usize = 0;
pub(super) const M02: usize = 1;
pub(super) const MPP: usize = 2;
pub(super) const MMM: usize = 3;

/// The binned rows of one matrix, up to the end of the last bin.
pub(super) fn binned_rows(
    matrix: usize,
    mask_cl: &[f64],
    bins: &Bins,
    threads: &Threads,
) -> Result<Vec<f64>> {
    let weight: RowWeight = &|bin, l| bins.weight(bin, l);
    let mut rows = rows_of(&[matrix], mask_cl, bins.edges(), weight, bins.lmax() + 1, threads)?;
    Ok(std::mem::take(&mut rows[matrix]))
}

/// [`sum_rows`] for the matrices that are `wanted`. The others are empty.
pub(super) fn rows_of(
    wanted: &[usize],
    mask_cl: &[f64],
    edges: &[usize],
    weight: RowWeight,
    width: usize,
    threads: &Threads,
) -> Result<[Vec<f64>; 4]> {
    let mut matrices: [Vec<f64>; 4] = Default::default();
    for &matrix in wanted {
        matrices[matrix] = memory::zeroed((edges.len() - 1) * width, "the binned coupling")?;
    }
    let [m00, m02, mpp, mmm] = matrices.each_mut().map(|m| (!m.is_empty()).then_some(&mut m[..]));
    sum_rows(mask_cl, edges, weight, width, threads, Matrices { m00, m02, mpp, mmm })?;
    Ok(matrices)
}

/// The factor of row l in a bin, from the bin's number and l.
pub(super) type RowWeight<'a> = &'a (dyn Fn(usize, usize) -> f64 + Sync);

/// A matrix of the result, with the factors of its task's first and last matrix G.
type Output<'a, R> = (&'a mut [R], [f64; 2]);

fn output<'a, R>(matrix: Option<&'a mut [R]>, factors: [f64; 2]) -> Option<Output<'a, R>> {
    Some((matrix?, factors))
}

/// Some bins of the results that come from the same matrices G.
struct Task<'a, R> {
    recursions: &'a [Recursion],
    bins: std::ops::Range<usize>,
    outputs: Vec<Output<'a, R>>,
}

/// For each bin between `edges`, the weighted sum of its rows, cut to `width` columns.
fn sum_rows<R: Real>(
    mask_cl: &[f64],
    edges: &[usize],
    weight: RowWeight,
    width: usize,
    threads: &Threads,
    out: Matrices<R>,
) -> Result<()> {
    let (count, height) = (edges.len() - 1, edges[edges.len() - 1]);
    check(mask_cl, &out, count, width)?;
    let correlation = Correlation::new(mask_cl, height, width)?;
    let recursion = |spins: Spins| correlation.recursion(spins, height);
    let (scalar, mixed) = ([recursion(Spins(0, 0))?], [recursion(Spins(2, 0))?]);
    let polarized = [recursion(Spins(2, 2))?, recursion(Spins(2, -2))?];
    let mut tasks = Vec::new();
    let both = [output(out.mpp, [0.5, 0.5]), output(out.mmm, [0.5, -0.5])];
    share_out(&polarized, edges, width, both.into_iter().flatten().collect(), &mut tasks);
    share_out(&mixed, edges, width, Vec::from_iter(output(out.m02, [1.0, 0.0])), &mut tasks);
    share_out(&scalar, edges, width, Vec::from_iter(output(out.m00, [1.0, 0.0])), &mut tasks);
    threads.for_each(tasks.into_iter(), |task| task.run(&correlation, edges, weight))
}

fn check<R: Real>(mask_cl: &[f64], out: &Matrices<R>, rows: usize, width: usize) -> Result<()> {
    if mask_cl.is_empty() {
        return Err(Error::argument("the mask's spectrum has no values"));
    }
    if let Some(l) = mask_cl.iter().position(|cl| !cl.is_finite()) {
        let message = format!("the mask's spectrum is {} at l = {l}", mask_cl[l]);
        return Err(Error::new(ErrorKind::BadValue, message));
    }
    let named = [("m00", &out.m00), ("m02", &out.m02), ("mpp", &out.mpp), ("mmm", &out.mmm)];
    for (name, matrix) in named {
        if let Some(given) = matrix.as_ref().map(|m| m.len()).filter(|&n| n != rows * width) {
            return Err(Error::argument(format!(
                "{name} has {given} elements, but {rows} rows of {width} need {}",
                rows * width
            )));
        }
    }
    Ok(())
}

/// Makes a task of as many bins as one start of the recursion serves.
fn share_out<'a, R>(
    recursions: &'a [Recursion],
    edges: &[usize],
    width: usize,
    mut rest: Vec<Output<'a, R>>,
    tasks: &mut Vec<Task<'a, R>>,
) {
    let mut first = 0;
    while first + 1 < edges.len() && !rest.is_empty() {
        let limit = reach(recursions[0].spins, edges[first]);
        let end = (edges.partition_point(|&edge| edge <= limit) - 1).max(first + 1);
        let mut outputs = Vec::new();
        for (matrix, factors) in &mut rest {
            let (ours, later) = std::mem::take(matrix).split_at_mut((end - first) * width);
            outputs.push((ours, *factors));
            *matrix = later;
        }
        tasks.push(Task { recursions, bins: first..end, outputs });
        first = end;
    }
}

impl<R: Real> Task<'_, R> {
    fn run(mut self, correlation: &Correlation, edges: &[usize], weight: RowWeight) -> Result<()> {
        let (width, end) = (correlation.width, edges[self.bins.end]);
        let rows = self.recursions.iter().map(|recursion| Rows::new(correlation, recursion, end));
        let mut matrices = rows.collect::<Result<Vec<_>>>()?;
        let mut sums: Vec<f64> = memory::zeroed(matrices.len() * width, "a row of the coupling")?;
        for (place, bin) in self.bins.enumerate() {
            sums.fill(0.0);
            for (rows, sums) in matrices.iter_mut().zip(sums.chunks_mut(width)) {
                for l in edges[bin]..edges[bin + 1] {
                    let weight = weight(bin, l);
                    sums.iter_mut().zip(rows.row(l)?).for_each(|(sum, g)| *sum += weight * g);
                }
            }
            let (first, last) = (&sums[..width], &sums[sums.len() - width..]);
            for (matrix, [x, y]) in &mut self.outputs {
                let row = matrix[place * width..].iter_mut().zip(first.iter().zip(last));
                row.for_each(|(element, (a, b))| *element = R::from_f64(*x * a + *y * b));
            }
        }
        Ok(())
    }
}
