//! Gaussian skies from power spectra.
//!
//! A coefficient depends only on the seed, l, m and the spectra at that l. So one seed gives the
//! same common modes at any lmax, in either order, on any number of threads or processes, and the
//! same T with or without polarization.

use super::cholesky::{self, COARSEST, ROUNDING};
use super::coefficients::Layout;
use super::fields::{GaussianFields, Outputs};
use crate::limits::{check_lmax, check_range};
use crate::threads::Threads;
use crate::{Alm, Complex, Error, Fields, Order, Real, Result, Spectra, SpectrumKind};

/// The statistics of a sky, checked and ready to draw from.
#[derive(Clone, Debug)]
pub struct GaussianSky {
    fields: Fields<()>,
    mixed: GaussianFields,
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
        let count = if fields.pol.is_some() { 3 } else { 1 };
        let factor = |l: usize, lower: &mut [f64]| {
            let matrix = covariance(spectra, l, if l >= 2 { count } else { 1 })?;
            cholesky::to_precision(count, |row, column| matrix[row][column], COARSEST, lower)
                .map_err(|_| Error::argument("TE, TB and EB are not possible together"))
        };
        Ok(Self { fields, mixed: GaussianFields::from_factors(count, lmax, factor)? })
    }

    /// The largest multipole.
    pub fn lmax(&self) -> usize {
        self.mixed.lmax()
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
        alm: Fields<&mut [Complex<R>]>,
        threads: &Threads,
    ) -> Result<()> {
        let layout = Layout::new(self.lmax(), order)?;
        self.check_fields(alm.shape())?;
        alm.iter().try_for_each(|field| layout.check(field))?;
        self.mixed.draw_each(seed, layout, outputs(alm), threads)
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
        self.mixed.fill(seed, |index| (m + index, m), &mut self.mixed.sources()?, outputs(column));
        Ok(())
    }

    fn check_fields(&self, fields: Fields<()>) -> Result<()> {
        if fields == self.fields {
            return Ok(());
        }
        Err(Error::argument("the arrays hold other fields than the sky was made for"))
    }
}

fn outputs<R>(Fields { t, pol }: Fields<&mut [Complex<R>]>) -> Outputs<'_, R> {
    [t].into_iter().chain(pol.into_iter().flatten().map(Some)).collect()
}

/// The lower triangle of the covariance of the first `size` of T, E and B.
fn covariance(spectra: &Spectra, l: usize, size: usize) -> Result<[[f64; 3]; 3]> {
    use SpectrumKind::{BB, EB, EE, TB, TE, TT};
    let mut matrix = [[0.0_f64; 3]; 3];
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
