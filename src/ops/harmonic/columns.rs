//! Operations on the coefficients of some values of m, for a process that holds only those. A
//! field is packed m after m, each with l = m..=lmax.

use super::simulate::GaussianSky;
use super::spectra::{for_each_spectrum, mean_over_m, product};
use crate::threads::Threads;
use crate::{Complex64, Fields, Result, Spectra};

/// The terms of these m in the spectra. Disjoint sets of m add up.
pub(crate) fn partial_spectra(
    lmax: usize,
    ms: &[usize],
    alm: Fields<&[Complex64]>,
) -> Result<Spectra> {
    for_each_spectrum(lmax, alm, alm, |x, y, cl| {
        let modes = ms.iter().flat_map(|&m| (m..=lmax).map(move |l| (l, m)));
        modes.zip(x.iter().zip(y)).for_each(|((l, m), (&x, &y))| cl[l] += product(m, x, y));
        mean_over_m(cl)
    })
}

/// These m of the sky of one seed.
pub(crate) fn draw_columns(
    sky: &GaussianSky,
    seed: u64,
    ms: &[usize],
    mut alm: Fields<&mut [Complex64]>,
    threads: &Threads,
) -> Result<()> {
    let columns = ms.iter().map(|&m| (m, split_off(&mut alm, sky.lmax() + 1 - m)));
    threads.for_each(columns, |(m, column)| sky.draw_column(seed, m, column))
}

/// Takes the first `length` values off each field.
fn split_off<'a, T>(rest: &mut Fields<&'a mut [T]>, length: usize) -> Fields<&'a mut [T]> {
    rest.as_mut().map(|field| {
        let (first, others) = std::mem::take(field).split_at_mut(length);
        *field = others;
        first
    })
}
