//! Which of the sky's spectra a pseudo-spectrum holds, and through which matrix.

use super::coupling::{M00, M02, MMM, MPP, rows_of};
use super::pseudo::{B, Pair, T};
use super::pure::spin_two_norm;
use crate::threads::Threads;
use crate::{Result, memory};

/// What spectrum `from` adds to a pseudo-spectrum: `sign` times a matrix times (N_l' / N_l)^power.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub from: Pair,
    pub matrix: usize,
    pub power: i32,
    pub sign: f64,
}

/// Pure B is a scalar's coefficient over N_l, so each one takes a spin off the coupling and
/// multiplies it by N_l' / N_l.
pub(super) fn terms(to: Pair, pure_b: bool) -> Vec<Term> {
    let count = |counts: &dyn Fn(usize) -> bool| i32::from(counts(to.0)) + i32::from(counts(to.1));
    let power = count(&|field| pure_b && field == B);
    let own = |matrix| Term { from: to, matrix, power, sign: 1.0 };
    match count(&|field| field != T) - power {
        0 => vec![own(M00)],
        1 => vec![own(M02)],
        _ => {
            let sign = if to.0 == to.1 { 1.0 } else { -1.0 };
            vec![own(MPP), Term { from: Pair(3 - to.0, 3 - to.1), matrix: MMM, power, sign }]
        }
    }
}

/// The mean pseudo-spectrum up to `lmax` of spectra `cl(pair, l)` that end before `end`.
///
/// (2l+1) M(l, l') is symmetric, so one weighted sum of the rows gives it.
pub(super) fn couple(
    terms: &[Term],
    mask_cl: &[f64],
    cl: impl Fn(Pair, usize) -> f64 + Sync,
    [end, lmax]: [usize; 2],
    threads: &Threads,
) -> Result<Vec<f64>> {
    let mut pseudo: Vec<f64> = memory::zeroed(lmax + 1, "a spectrum")?;
    for term in terms.iter().filter(|term| (0..end).any(|l| cl(term.from, l) != 0.0)) {
        let norm = |l: usize| spin_two_norm(l).powi(term.power);
        let weight = |_, l: usize| (2 * l + 1) as f64 * cl(term.from, l) * norm(l);
        let sums = rows_of(&[term.matrix], mask_cl, &[0, end], &weight, lmax + 1, threads)?;
        for (l, sum) in sums[term.matrix].iter().enumerate().filter(|&(l, _)| norm(l) > 0.0) {
            pseudo[l] += term.sign * sum / ((2 * l + 1) as f64 * norm(l));
        }
    }
    Ok(pseudo)
}
