//! The sign of E and B in calls that have neither a plan nor an argument for it.
//!
//! A Fortran 77 program chooses it with `GLESP_EB_SIGN`. For all other callers it is the standard.

use super::subroutine::Subroutine;
use crate::io::SpectrumInfo;
use crate::sky::conventions::Convention;
use crate::{Result, Spectra};

pub(super) fn callers_convention() -> Result<Convention> {
    if Subroutine::is_running() {
        Convention::from_environment()
    } else {
        Ok(Convention::default())
    }
}

/// A theory's spectra, which are of the standard E and B, as those of the caller's.
pub(super) fn theory_for_caller(mut spectra: Spectra) -> Result<Spectra> {
    callers_convention()?.export_spectra(&mut spectra).map(|()| spectra)
}

/// The same for what was read from a file, if that is known to hold a theory.
pub(super) fn file_for_caller((spectra, info): (Spectra, SpectrumInfo)) -> Result<Spectra> {
    if info.is_theory() { theory_for_caller(spectra) } else { Ok(spectra) }
}
