//! Lensing the coefficients of a synthesis.

use super::harmonics::{open_potential, read_potential, refuse_lone_polarization};
use super::output;
use super::source::{Source, Sources};
use super::spectrum::{Spectrum, fresh_seed};
use crate::cli::Context;
use crate::options::input::InputFile;
use crate::options::lensing::{LensingOptions, Potential};
use crate::options::source::{Drawing, SourceOptions};
use crate::options::spectrum::is_built_in;
use crate::options::synthesis::SynthesisOptions;
use glesp::io::{CoefficientFile, Metadata, SpectrumForm, SpectrumOptions, read_lensing_potential};
use glesp::ops::harmonic::coefficients::Layout;
use glesp::ops::harmonic::spectra::{lcdm_potential, lcdm_unlensed, with_lmax};
use glesp::ops::points::{draw_potential, lensed_coefficients};
use glesp::{Alm, Error, Fields, Result, SpectrumKind};

/// Lensing brings power down from about this many multipoles above: at low l, 99.5% of BB.
const MARGIN: usize = 2048;

/// Far below the lensed BB, as a share of the rms of E.
const TOLERANCE: f64 = 1e-9;

enum OpenPotential {
    Spectrum(Vec<f64>),
    Coefficients(Box<CoefficientFile>),
}

impl LensingOptions {
    /// The lensed fields up to `lmax`, in the user's convention.
    pub fn read(
        &self,
        synthesis: &SynthesisOptions,
        mut sources: Sources,
        lmax: usize,
        wanted: Fields<()>,
        context: &Context,
    ) -> Result<Fields<Alm>> {
        let (metadata, potential) = (sources.metadata(), self.open(synthesis.main.as_ref())?);
        refuse_lone_polarization(&metadata)?;
        let reach = self.reach(&sources, &potential, lmax, context)?;
        let is_drawn = matches!(sources.main, Some(Source::Spectrum(_)));
        if let Some(Source::Spectrum(spectrum)) = &mut sources.main {
            make_unlensed(spectrum, reach, context)?;
        }
        let seed = synthesis.drawing.seed.unwrap_or_else(fresh_seed);
        let alm_phi = match potential {
            OpenPotential::Coefficients(mut file) => read_potential(&mut file, reach)?,
            OpenPotential::Spectrum(mut cl) => {
                if !is_drawn {
                    context.report(format_args!("seed {seed}"));
                }
                cl.resize(reach + 1, 0.0);
                let (mut alm, threads) = (Alm::zeros(reach)?, context.threads());
                draw_potential(Layout::of(&alm), &cl, seed as u64, alm.values_mut(), &threads)?;
                alm
            }
        };
        if let Some(path) = &self.output {
            let mut labels = Metadata::default();
            labels.frame.clone_from(&metadata.frame);
            output::coefficients(path, Fields::temperature(&alm_phi), &labels, context)?;
        }
        let drawing = Drawing { seed: Some(seed), ..synthesis.drawing };
        let alm = sources.read(reach, wanted, drawing, context)?;
        lensed_coefficients(&alm, &alm_phi, lmax, TOLERANCE, context.plan_options("lensing", 2))
    }

    fn open(&self, main: Option<&SourceOptions>) -> Result<OpenPotential> {
        let mut plain = SpectrumOptions::default();
        plain.form = Some(SpectrumForm::Cl);
        match (&self.potential, main) {
            (Potential::Coefficients(file), _) => {
                Ok(OpenPotential::Coefficients(Box::new(open_potential(file)?)))
            }
            (Potential::Spectrum(file), _) => read_spectrum(file, &plain),
            (Potential::BesideSky, Some(SourceOptions::Spectrum(given))) => {
                let mut options = given.options.clone();
                options.is_also_sky = true;
                options.choice.extension.clone_from(&given.file.choice().extension);
                read_spectrum(&given.file, &options).map_err(|error| {
                    Error::new(error.kind(), format!("{error}; -Clphi or -phi gives the potential"))
                })
            }
            (Potential::BesideSky, _) => {
                Err(Error::argument("-lens needs a potential: give -phi, or -Clphi lcdm"))
            }
        }
    }

    /// The last multipole of the unlensed sky and of the potential.
    fn reach(
        &self,
        sources: &Sources,
        potential: &OpenPotential,
        lmax: usize,
        context: &Context,
    ) -> Result<usize> {
        let end_of = |source: &Source| match source {
            Source::Spectrum(spectrum) => spectrum.spectra.lmax(),
            _ => source.last_multipole().unwrap_or(0),
        };
        let of_sky = sources.iter().map(end_of).max().unwrap_or(0);
        let of_potential = match potential {
            OpenPotential::Spectrum(cl) => cl.len().saturating_sub(1),
            OpenPotential::Coefficients(file) => file.lmax(),
        };
        // Higher multipoles of the potential take the sky's only beyond lmax.
        let useful = of_sky.max(of_potential.min(of_sky + lmax));
        let reach = self.unlensed_lmax.unwrap_or(useful.min(lmax + MARGIN));
        glesp::limits::check_lmax(reach).map_err(|error| error.about("-lunl"))?;
        if let Some(Source::Spectrum(Spectrum { name, .. })) = &sources.main {
            let needed = self.unlensed_lmax.unwrap_or(lmax);
            if of_sky < needed {
                return Err(Error::argument(format!(
                    "{name} ends at l = {of_sky}, before {needed}"
                )));
            }
            let end = of_sky.min(of_potential);
            if self.unlensed_lmax.is_none() && end < lmax + MARGIN / 2 {
                context.warn(format_args!(
                    "the unlensed sky or the potential ends at l = {end}, so the lensed sky lacks the \
                     power that comes from higher multipoles, most of all in BB"
                ));
            }
        }
        Ok(reach)
    }
}

fn read_spectrum(file: &InputFile, options: &SpectrumOptions) -> Result<OpenPotential> {
    let cl = if is_built_in(file) {
        lcdm_potential()
    } else {
        read_lensing_potential(&file.path, options)
    };
    cl.map(OpenPotential::Spectrum)
}

/// Takes the built-in model as it is before lensing, and warns of a file that is lensed already.
fn make_unlensed(spectrum: &mut Spectrum, reach: usize, context: &Context) -> Result<()> {
    if spectrum.is_built_in {
        spectrum.spectra = lcdm_unlensed()?;
    }
    // At l = 1000 lensing leaves BB at 2e-3 of EE, and tensor modes far less.
    let at_1000 = |kind| spectrum.spectra.get(kind).and_then(|cl| cl.get(1000));
    if at_1000(SpectrumKind::BB)
        .zip(at_1000(SpectrumKind::EE))
        .is_some_and(|(bb, ee)| *bb > 5e-4 * ee)
    {
        context.warn(format_args!(
            "{} has the BB of a lensed sky, and is lensed again",
            spectrum.name
        ));
    }
    spectrum.spectra = with_lmax(&spectrum.spectra, reach)?;
    Ok(())
}
