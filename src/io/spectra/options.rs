//! What the user says about a file of spectra, and what it turns out to be.

use crate::io::choice::{Choice, Taken};

pub(super) const THEORY_FORMATS: [&str; 3] = ["CAMB", "CLASS", "Planck"];

/// The two ways to give a spectrum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpectrumForm {
    /// C_l.
    Cl,
    /// D_l = l(l+1) C_l / 2π.
    Dl,
}

/// What the user says about a file that may not say it itself.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SpectrumOptions {
    /// The form of a file that does not tell its own: the tools' `-Cl` and `-Dl`.
    pub form: Option<SpectrumForm>,
    /// The columns, such as `l,TT,-,EE`, where `-` skips one: the tools' `-cols`. Without `l` the
    /// first row is l = 0. With this and `form`, nothing is taken from the file's header or name.
    pub columns: Option<String>,
    /// The extension, and the columns that hold the spectra: the tools' `-ext` and `-col`.
    pub choice: Choice,
    /// The T0 by whose square D_l is divided: 2.726 in the original's files, and 1 in the usual D_l.
    pub t0: Option<f64>,
    /// Whether a file that is read for the lensing potential also gives the sky's spectra, so that
    /// a lone column is not the potential.
    pub is_also_sky: bool,
    /// Whether columns such as `nltt` are read in preference to those of the sky.
    pub is_noise: bool,
}

// A T0 that is not a number is refused.
impl Eq for SpectrumOptions {}

impl SpectrumOptions {
    /// Takes a file that does not tell its form to have this one.
    pub fn assuming(form: SpectrumForm) -> Self {
        Self { form: Some(form), ..Self::default() }
    }
}

/// What a file of spectra turned out to be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpectrumInfo {
    /// `CAMB`, `CLASS`, `Planck`, `FITS` or `text`.
    pub format: &'static str,
    /// The form in the file. The spectra that are returned are always C_l.
    pub form: SpectrumForm,
    /// The unit of the spectra that are returned, such as `uK^2`, if it is known.
    pub unit: Option<String>,
    /// How many multipoles between the file's least and largest have no row, and so are zero.
    pub gaps: usize,
    /// The columns that are read.
    pub taken: Vec<Taken>,
}

impl SpectrumInfo {
    /// Whether the file is a Boltzmann code's or Planck's, and so has the standard sign of E and B.
    pub fn is_theory(&self) -> bool {
        THEORY_FORMATS.contains(&self.format)
    }

    /// The unit of a map with these spectra: `uK` for `uK^2`.
    pub fn map_unit(&self) -> Option<&str> {
        let unit = self.unit.as_deref()?;
        let root = ["^2", "**2", "2"].iter().find_map(|square| unit.strip_suffix(square))?;
        Some(root.trim_matches(['(', ')', ' '])).filter(|root| !root.is_empty())
    }
}
