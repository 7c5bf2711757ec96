//! Gaussian lensing potentials.

use crate::ops::harmonic::coefficients::Layout;
use crate::ops::harmonic::simulate::GaussianSky;
use crate::threads::Threads;
use crate::{Complex, Error, Fields, Real, Result, Spectra, SpectrumKind};

/// A potential takes the random numbers of a temperature whose seed differs in these bits: those of
/// the golden ratio, which no series of seeds comes near.
const SEED_OF_POTENTIAL: u64 = 0x9E37_79B9_7F4A_7C15;

/// Draws a potential whose spectrum is `cl`, indexed by l.
///
/// It is independent of the T, E and B that [`GaussianSky`] draws from the same seed. One seed gives
/// the same common modes at any lmax, in either order and on any number of threads.
pub fn draw_potential<R: Real>(
    layout: Layout,
    cl: &[f64],
    seed: u64,
    potential: &mut [Complex<R>],
    threads: &Threads,
) -> Result<()> {
    let (lmax, given) = (layout.lmax(), cl.len());
    let cl = cl.get(..=lmax).ok_or_else(|| {
        let last = given as i64 - 1;
        Error::argument(format!("the potential's spectrum ends at l = {last}, but lmax is {lmax}"))
    })?;
    if let Some(l) = cl.iter().position(|power| !(0.0..f64::INFINITY).contains(power)) {
        return Err(Error::argument(format!(
            "the potential's spectrum at l = {l} is {:e}, but must be finite and not negative",
            cl[l]
        )));
    }
    let mut spectra = Spectra::new(lmax)?;
    spectra.get_or_insert(SpectrumKind::TT)?.copy_from_slice(cl);
    let sky = GaussianSky::new(&spectra, lmax, Fields::temperature(()))?;
    sky.draw_into(seed ^ SEED_OF_POTENTIAL, layout.order(), Fields::temperature(potential), threads)
}
