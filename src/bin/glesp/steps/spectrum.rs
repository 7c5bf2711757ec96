//! Reading power spectra, and drawing skies from them.

use crate::cli::Context;
use crate::options::spectrum::{SpectrumFile, is_built_in};
use glesp::io::read_spectra;
use glesp::ops::harmonic::simulate::GaussianSky;
use glesp::ops::harmonic::spectra::lcdm;
use glesp::sky::conventions::Convention;
use glesp::{Fields, Result, Spectra, SpectrumKind};
use std::hash::{BuildHasher, RandomState};

/// Spectra as C_l, and what is known of them.
pub struct Spectrum {
    pub spectra: Spectra,
    /// The file's name, for messages.
    pub name: String,
    /// The unit of the spectra.
    pub unit: Option<String>,
    /// The unit of a map that has these spectra.
    pub map_unit: Option<String>,
    /// Whether this is `lcdm`, whose length says nothing about the lmax that is wanted.
    pub is_built_in: bool,
    /// Whether it comes from a Boltzmann code, and so is known to be of the standard E and B.
    pub is_theory: bool,
}

impl Spectrum {
    pub fn read(given: &SpectrumFile) -> Result<Self> {
        let name = given.file.to_string();
        if is_built_in(&given.file) {
            let (spectra, unit, map_unit) = (lcdm()?, Some("uK^2".into()), Some("uK".into()));
            return Ok(Self { spectra, name, unit, map_unit, is_built_in: true, is_theory: true });
        }
        let (spectra, info) = given.file.open(|path, choice| {
            let mut options = given.options.clone();
            options.choice = choice.clone();
            read_spectra(path, &options)
        })?;
        let is_theory = info.is_theory();
        let map_unit = info.map_unit().map(str::to_owned);
        Ok(Self { spectra, name, unit: info.unit, map_unit, is_built_in: false, is_theory })
    }

    /// The spectra of the user's E and B. Only a theory is known to have the standard ones.
    pub fn read_in(convention: Convention, given: &SpectrumFile) -> Result<Self> {
        let mut read = Self::read(given)?;
        if read.is_theory {
            convention.export_spectra(&mut read.spectra)?;
        }
        Ok(read)
    }

    /// The fields of a sky with these spectra.
    pub fn fields(&self) -> Fields<()> {
        let has = |kind| self.spectra.get(kind).map(|_| ());
        let pol = has(SpectrumKind::EE).or(has(SpectrumKind::BB)).map(|()| [(); 2]);
        Fields { t: has(SpectrumKind::TT), pol }
    }

    /// What skies are drawn from.
    pub fn gaussian_sky(&self, lmax: usize, fields: Fields<()>) -> Result<GaussianSky> {
        GaussianSky::new(&self.spectra, lmax, fields).map_err(|error| error.about(&self.name))
    }

    /// The share of a sky's variance that lies above `lmax`, for the field where it is largest.
    pub fn share_above(&self, lmax: usize) -> f64 {
        let share = |cl: &[f64]| {
            let from = |first| (first..cl.len()).map(|l| (2 * l + 1) as f64 * cl[l]).sum::<f64>();
            from(lmax + 1) / from(0)
        };
        let kinds = [SpectrumKind::TT, SpectrumKind::EE, SpectrumKind::BB];
        kinds.into_iter().filter_map(|kind| self.spectra.get(kind)).map(share).fold(0.0, f64::max)
    }
}

/// The value of `-seed`, or a new one. It is reported, so that any sky can be made again.
pub fn seed(given: Option<i64>, context: &Context) -> u64 {
    let seed = given.unwrap_or_else(fresh_seed);
    context.report(format_args!("seed {seed}"));
    seed as u64
}

/// It has 53 bits, which pass through awk and other scripts that hold numbers as doubles.
pub fn fresh_seed() -> i64 {
    (RandomState::new().hash_one(std::process::id()) >> 11) as i64
}
