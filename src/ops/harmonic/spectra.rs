//! Power spectra: of coefficients, and of the standard cosmological model.

use super::coefficients::{Layout, widen};
use crate::{
    Alm, Complex, Complex64, Error, ErrorKind, Fields, Real, Result, Spectra, SpectrumKind, memory,
};
use std::f64::consts::TAU;

/// The temperature in kelvin by which the original GLESP divides D_l.
pub const T0: f64 = 2.726;

/// The largest multipole of [`lcdm`], [`lcdm_unlensed`] and [`lcdm_potential`].
pub const LCDM_LMAX: usize = 10_000;

/// l(l+1) / 2π, which takes C_l to the usual D_l.
pub fn dl_factor(l: usize) -> f64 {
    l as f64 * (l as f64 + 1.0) / TAU
}

/// The original's D_l = l(l+1) C_l / (2π T0²), which has no unit if C_l is in K².
pub fn original_dl(l: usize, cl: f64) -> f64 {
    dl_factor(l) * cl / (T0 * T0)
}

/// C_l = (X_l0 Y_l0 + 2 Σ_{m>0} Re X_lm conj(Y_lm)) / (2l+1), for l = 0..=lmax.
pub fn cross_spectrum<R: Real>(
    layout: Layout,
    x: &[Complex<R>],
    y: &[Complex<R>],
) -> Result<Vec<f64>> {
    layout.check(x)?;
    layout.check(y)?;
    let mut cl: Vec<f64> = memory::zeroed(layout.lmax() + 1, "a spectrum")?;
    layout.for_each(|position, l, m| {
        cl[l] += product(m, widen(x[position]), widen(y[position]));
    });
    mean_over_m(&mut cl)?;
    Ok(cl)
}

/// The terms of m and -m in the sum for C_l.
#[inline]
pub(super) fn product(m: usize, x: Complex64, y: Complex64) -> f64 {
    // A real field has no imaginary part at m = 0, and synthesis ignores one.
    if m == 0 { x.re * y.re } else { 2.0 * (x.re * y.re + x.im * y.im) }
}

/// Turns sums over m into C_l.
pub(super) fn mean_over_m(cl: &mut [f64]) -> Result<()> {
    cl.iter_mut().enumerate().for_each(|(l, sum)| *sum /= (2 * l + 1) as f64);
    match cl.iter().position(|value| !value.is_finite()) {
        None => Ok(()),
        Some(l) => {
            let message =
                format!("a coefficient at l = {l} is NaN, infinite or too large to square");
            Err(Error::new(ErrorKind::BadValue, message))
        }
    }
}

/// Each spectrum XY whose X is in `first` and whose Y is in `second`.
pub fn cross_spectra<R: Real>(
    layout: Layout,
    first: Fields<&[Complex<R>]>,
    second: Fields<&[Complex<R>]>,
) -> Result<Spectra> {
    for_each_spectrum(layout.lmax(), first, second, |x, y, cl| {
        cl.copy_from_slice(&cross_spectrum(layout, x, y)?);
        Ok(())
    })
}

/// The spectra that `fill(x, y, cl)` makes, from zeros, for each pair of fields that is present.
pub(super) fn for_each_spectrum<F: Copy>(
    lmax: usize,
    first: Fields<F>,
    second: Fields<F>,
    fill: impl Fn(F, F, &mut [f64]) -> Result<()>,
) -> Result<Spectra> {
    use SpectrumKind::{BB, EB, EE, TB, TE, TT};
    let [[t1, e1, b1], [t2, e2, b2]] =
        [first, second].map(|sky| [sky.t, sky.pol.map(|[e, _]| e), sky.pol.map(|[_, b]| b)]);
    let pairs =
        [(TT, t1, t2), (EE, e1, e2), (BB, b1, b2), (TE, t1, e2), (TB, t1, b2), (EB, e1, b2)];
    let mut spectra = Spectra::new(lmax)?;
    for (kind, x, y) in pairs {
        if let Some((x, y)) = x.zip(y) {
            fill(x, y, spectra.get_or_insert(kind)?)
                .map_err(|error| error.about(format_args!("{kind:?}")))?;
        }
    }
    Ok(spectra)
}

/// The spectra of one sky: all six if it has T, E and B.
pub fn power_spectra(alm: &Fields<Alm>) -> Result<Spectra> {
    let values = alm.as_ref().map(Alm::values);
    cross_spectra(Layout::of_fields(alm)?, values, values)
}

/// The lensed TT, EE, BB and TE of Planck 2018's ΛCDM model up to [`LCDM_LMAX`], as C_l in µK².
/// They come from CAMB, through `scripts/lcdm_spectrum.py`.
pub fn lcdm() -> Result<Spectra> {
    embedded_spectra(include_str!("lcdm.txt"))
}

/// The same model's spectra before lensing. BB is zero.
pub fn lcdm_unlensed() -> Result<Spectra> {
    embedded_spectra(UNLENSED)
}

/// C_l of the same model's lensing potential, for l = 0..=[`LCDM_LMAX`]. It has no unit.
pub fn lcdm_potential() -> Result<Vec<f64>> {
    let mut cl = memory::zeroed(LCDM_LMAX + 1, "a spectrum")?;
    read_column(UNLENSED, 4, |l| dl_factor(l) * (l * (l + 1)) as f64, &mut cl)?;
    Ok(cl)
}

const UNLENSED: &str = include_str!("lcdm_unlensed.txt");

fn embedded_spectra(table: &str) -> Result<Spectra> {
    let mut spectra = Spectra::new(LCDM_LMAX)?;
    for (column, &kind) in SpectrumKind::ALL[..4].iter().enumerate() {
        read_column(table, column, dl_factor, spectra.get_or_insert(kind)?)?;
    }
    Ok(spectra)
}

/// Sets `cl` from l = 2 on to a column after the first, divided by `factor(l)`.
fn read_column(table: &str, column: usize, factor: fn(usize) -> f64, cl: &mut [f64]) -> Result<()> {
    let damaged = || Error::new(ErrorKind::Internal, "the embedded spectrum is damaged");
    for (l, row) in (2..=LCDM_LMAX).zip(table.lines().filter(|line| !line.starts_with('#'))) {
        let value = row.split(' ').nth(1 + column).and_then(|word| word.parse::<f64>().ok());
        cl[l] = value.ok_or_else(damaged)? / factor(l);
    }
    Ok(())
}

/// A copy, cut at `lmax` or padded to it with zeros.
pub fn with_lmax(spectra: &Spectra, lmax: usize) -> Result<Spectra> {
    let mut copy = Spectra::new(lmax)?;
    let shared = lmax.min(spectra.lmax());
    for (kind, cl) in spectra.iter() {
        copy.get_or_insert(kind)?[..=shared].copy_from_slice(&cl[..=shared]);
    }
    Ok(copy)
}
