//! Notes on values that are valid, but show a habit of the caller's language or of another library.
//!
//! The tools take units and read files, so they cannot meet these.

use crate::ffi::subroutine::{LDCL, Subroutine};
use crate::ops::harmonic::beam::Beam;
use crate::{Real, Spectra, SpectrumKind, notes};

pub(super) fn about_spectra(spectra: &Spectra) {
    let Some(tt) = spectra.get(SpectrumKind::TT).filter(|tt| tt.len() > 8) else { return };
    if let Some(shift) = [1, 2].into_iter().find(|&shift| has_plateau(tt, shift)) {
        notes::record(format_args!(
            "cl seems to start at l = {shift}, since it has the shape of the CMB's quadrupole and \
             octopole too early, but its first value is taken for l = 0: declare it from 0"
        ));
    }
    let Some(ee) = spectra.get(SpectrumKind::EE) else { return };
    let last = tt[tt.len() - 1];
    let continues_tt = (ee[0] / last - 1.0).abs() < 0.3 && tt[2] > 2.0 * last;
    let starts_late = is_zero(&ee[..3]) && !is_zero(ee) && tt[2..].iter().all(|&power| power > 0.0);
    if continues_tt || starts_late {
        about_first_dimension(tt.len());
    }
}

/// Spectra from which polarization is to be drawn.
pub(super) fn about_polarization(spectra: &Spectra) {
    let lacks = |kind| spectra.get(kind).is_none_or(is_zero);
    if lacks(SpectrumKind::EE) && lacks(SpectrumKind::BB) {
        about_first_dimension(spectra.lmax() + 1);
    }
}

fn about_first_dimension(rows: usize) {
    if Subroutine::is_running() && LDCL.get() == 0 {
        notes::record(format_args!(
            "the second column of cl does not look like EE, but like the rest of a longer first \
             one: if its first dimension is not {rows}, call GLLEAD"
        ));
    }
}

fn is_zero(values: &[f64]) -> bool {
    values.iter().all(|&value| value == 0.0)
}

/// Whether l(l + 1) C_l is level from l = 2 to 5, if the first value is that of l = `shift`.
fn has_plateau(tt: &[f64], shift: usize) -> bool {
    let level = |l: usize| (l * (l + 1)) as f64 * tt[l - shift];
    level(2) > 0.0 && (3..=5).all(|l| (level(l) / level(2) - 1.0).abs() < 0.18)
}

/// Up to 20 degrees in radians is a width that hardly acts in arcminutes.
pub(super) fn about_beam(fwhm: f64, beam: &Beam) {
    if fwhm > 0.0 && fwhm < 0.35 && beam.temperature().last().is_some_and(|&last| last > 0.99) {
        notes::record(format_args!(
            "fwhm is {fwhm:.4} arcminutes, which changes next to nothing: if it is in radians, as \
             healpy takes it, give {:.1}",
            fwhm.to_degrees() * 60.0
        ));
    }
}

/// An angle in radians that is `usual` at most, unless it was meant in degrees.
pub(super) fn about_angle(name: &str, angle: f64, usual: f64) {
    if angle > usual {
        notes::record(format_args!(
            "{name} is {angle} radians, or {:.0} degrees: if it is in degrees, give {:.5}",
            angle.to_degrees(),
            angle.to_radians()
        ));
    }
}

/// Three skies of T alone may be T, Q and U in one table, where the last two are far weaker.
pub(super) fn about_batch<R: Real>(skies: &[R], nsky: usize) {
    if nsky != 3 || skies.is_empty() || Subroutine::is_running() {
        return;
    }
    let power = |sky: usize| -> f64 {
        let start = skies[sky * (skies.len() / 3)..][..skies.len() / 3].iter().take(4096);
        start.map(|&value| value.into().powi(2)).sum()
    };
    if power(1) > 0.0 && 25.0 * power(1).max(power(2)) < power(0) {
        notes::record(
            "three columns are taken for three skies of T, though the last two are as weak as \
             polarization: for T, Q and U or T, E and B, pass each as an argument of its own",
        );
    }
}
