//! `polcl`: the spectra of masked maps.

mod binning;
mod flags;
mod masking;
mod powers;
mod results;
mod uncertainty;

use crate::cli::{CommandLine, Context, Job, Tool, start};
use crate::options::beam::{self, BeamTable, GaussianBeam};
use crate::options::input::{self, InputFile};
use crate::options::sky::SkyInput;
use crate::options::spectrum::{self, SpectrumFile};
use crate::options::{cut, mask, signs};
use crate::steps::metadata::{merged, squared};
use crate::steps::sky_files::SkyFiles;
use binning::Binning;
use glesp::io::exponent_between;
use glesp::ops::cut_sky::{Estimator, Settings};
use glesp::ops::harmonic::beam::Beam;
use glesp::sky::conventions::Convention;
use glesp::{Error, Real, Result, SpectrumKind};
use masking::{Masked, Masking, with_regridding};
use powers::{read_in_unit, read_variances};
use results::{Found, Results};
use uncertainty::Uncertainty;

pub const TOOL: Tool = Tool {
    name: "polcl",
    original: false,
    summary: "find the power spectra of masked maps, corrected for the mask",
    usage: &["MAP [MAP2] -mf MASK -bin N -lmax L [flags]"],
    description: "Prints a row `l_low l_high TT EE BB TE TB EB` for each bin: the mean of C_l from \
        l_low to l_high, with the mask's coupling of multipoles undone. A spectrum that the maps \
        do not give is 0. With two maps, XY has X from the first and Y from the second.\n\n\
        The mask's spectrum is taken to 2 L, or as far as the grid holds it. Power outside the \
        bins also leaks into them, and is not taken off: remove a monopole and a dipole with \
        -rmlow 1, and choose L well above the multipoles that you need. A warning names each bin \
        that is biased by over half its error.",
    inputs: 0..=2,
    flags: &[
        flags::BINS,
        flags::MASK,
        mask::CHOICE,
        flags::POLARIZATION_MASK,
        flags::SECOND_MASK,
        cut::FLAGS,
        flags::BEAM,
        beam::TABLE,
        flags::CORRECTIONS,
        flags::RESULTS,
        flags::SPECTRUM_FORMS,
        spectrum::READING,
        flags::MAPS,
        input::FLAGS,
        input::FURTHER,
        signs::OF_COEFFICIENTS,
        signs::OF_MAPS,
    ],
    examples: &[
        ("The six spectra in bins of 10", "tqu.fits -mf mask.fits -bin 10"),
        (
            "A plot beside the standard model",
            "tqu.fits -mf mask.fits -rmlow 1 -bin 10 -dl -model lcdm -plot cl.png",
        ),
        ("B without leakage from E", "tqu.fits -mf mask.fits -apodize 20 -taper C1 -pure -bin 10"),
        (
            "A covariance from simulated skies",
            "tqu.fits -mf mask.fits -bin 10 -sims 200 -cov cov.txt",
        ),
        ("The cross-spectrum of two maps", "a.fits b.fits -mf mask.fits -edges 2,10,20 -errors"),
    ],
    run: start::<Options>,
};

struct Options {
    /// One or two.
    skies: Vec<SkyInput>,
    masking: Masking,
    beams: [(Option<GaussianBeam>, Option<BeamTable>); 2],
    binning: Binning,
    with_polarization: bool,
    unit: Option<String>,
    pure_b: bool,
    beyond_edge: bool,
    pixel_window: bool,
    steps: Option<usize>,
    noise: Option<SpectrumFile>,
    variances: Option<InputFile>,
    model: Option<SpectrumFile>,
    uncertainty: Uncertainty,
    convention: Convention,
    results: Results,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        let mut inputs = InputFile::all(line)?.into_iter();
        let mut skies = vec![SkyInput::parse(line, inputs.next())?];
        skies.extend(inputs.map(|file| SkyInput::lone(line, file)));
        if skies.len() == 1 {
            line.refuse(&["-mf2", "-mfp2", "-fw2", "-bl2"], "needs a second map")?;
        }
        line.only_with(&["-vext", "-vcol"], &["-var"])?;
        line.only_with(&["-beyond"], &["-pure"])?;
        line.at_most_one_of(&["-pure", "-nopol"])?;
        line.at_most_one_of(&["-Cl", "-Dl"])?;
        line.only_with(&["-Cl", "-Dl", "-cols", "-t0"], &["-noise", "-model"])?;
        let form = spectrum::FORMS.into_iter().find(|(flag, _)| line.has(flag)).unzip().1;
        let spectra = |path| SpectrumFile::new(line, InputFile::whole(path), form);
        let mut noise = line.file("-noise").map(spectra).transpose()?;
        noise.iter_mut().for_each(|noise| noise.options.is_noise = true);
        let second_table = BeamTable::named(line, ["-bl2", "-bext2", "-bcol2"])?;
        Ok(Self {
            skies,
            masking: Masking::parse(line)?,
            beams: [
                (GaussianBeam::parse(line)?, BeamTable::parse(line)?),
                (GaussianBeam::named(line, "-fw2")?, second_table),
            ],
            binning: Binning::parse(line)?,
            with_polarization: !line.has("-nopol"),
            unit: line.text("-unit").map(str::to_owned),
            pure_b: line.has("-pure"),
            beyond_edge: line.has("-beyond"),
            pixel_window: line.has("-pixwin"),
            steps: line.count("-iter"),
            noise,
            variances: line
                .file("-var")
                .map(|path| InputFile::chosen_by(line, path, ["-vext", "-vcol"])),
            uncertainty: Uncertainty::parse(line)?,
            model: line.file("-model").map(spectra).transpose()?,
            convention: signs::of_coefficients(line)?,
            results: Results::parse(line)?,
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let files = self.skies.iter().map(SkyFiles::open).collect::<Result<Vec<_>>>()?;
        files[0].check_same_grid(&files[files.len() - 1]).map_err(with_regridding)?;
        let (lmax, bins) = self.binning.on(files[0].grid(), context)?;
        let mut settings = Settings::new(lmax, bins);
        settings.polarization = self.with_polarization && files.iter().any(SkyFiles::is_polarized);
        (settings.pure_b, settings.pixel_window) = (self.pure_b, self.pixel_window);
        (settings.steps, settings.threads) = (self.steps, context.threads().count());
        (settings.convention, settings.beyond_edge) = (self.convention, self.beyond_edge);
        (settings.beam, settings.second_beam) = (self.beam(0, lmax)?, self.beam(1, lmax)?);
        if context.double() || files.iter().any(SkyFiles::is_double) {
            self.estimate::<f64>(files, settings, context)
        } else {
            self.estimate::<f32>(files, settings, context)
        }
    }
}

impl Options {
    fn beam(&self, map: usize, lmax: usize) -> Result<Option<Beam>> {
        let (gaussian, table) = &self.beams[map];
        beam::product(*gaussian, table.as_ref(), lmax)
    }

    fn estimate<R: Real>(
        &self,
        files: Vec<SkyFiles>,
        mut settings: Settings,
        context: &Context,
    ) -> Result<()> {
        let prepare =
            |(side, files)| self.masking.prepare::<R>(side, files, settings.polarization, context);
        let maps = files.into_iter().enumerate().map(prepare).collect::<Result<Vec<_>>>()?;
        let stated = merged(maps.iter().map(|map| (&*map.name, &map.sky.metadata))).unit;
        if let (Some(stated), Some(given)) = (&stated, &self.unit)
            && exponent_between(stated, given) != Some(0)
        {
            return Err(Error::argument(format!("-unit is {given}, but the maps are in {stated}")));
        }
        let mut unit = stated.as_ref().or(self.unit.as_ref()).map(|unit| squared(unit));
        if let Some(given) = &self.noise {
            let (noise, theirs) = read_in_unit(given, self.convention, unit.as_deref(), context)?;
            (settings.noise, unit) = (Some(noise), unit.or(theirs));
        }
        if let Some(file) = &self.variances {
            read_variances(file, &maps[0].sky.grid, unit.as_deref(), &mut settings, context)?;
        }
        let read_model = |given: &SpectrumFile| {
            Ok((
                base_name(&given.file),
                read_in_unit(given, self.convention, unit.as_deref(), context)?.0,
            ))
        };
        let model = self.model.as_ref().map(read_model).transpose()?;

        let (first, second) = (&maps[0], maps.get(1));
        let estimator = Estimator::with_masks(
            &first.sky.grid,
            first.masks(),
            second.map(Masked::masks),
            settings,
        )?;
        let measurement =
            estimator.measure(first.sky.slices(), second.map(|map| map.sky.slices()))?;
        drop(maps);
        let sky = model.as_ref().map(|(_, sky)| sky);
        let (errors, covariance) = self.uncertainty.find(&estimator, &measurement, sky, context)?;
        let powers = measurement.powers;
        let absent = SpectrumKind::ALL.into_iter().filter(|&kind| powers.get(kind).is_none());
        let absent: Vec<String> = absent.map(|kind| format!("{kind:?}")).collect();
        if !absent.is_empty() && self.with_polarization {
            context.note(format_args!("the maps do not give {}, which are 0", absent.join(", ")));
        }
        let inputs =
            self.skies.iter().flat_map(|sky| sky.main.iter().chain(sky.pair.iter().flatten()));
        let name = inputs.map(base_name).collect::<Vec<_>>().join(", ");
        let found = Found { estimator: &estimator, powers, errors, covariance, name, unit, model };
        self.results.deliver(&found, context)
    }
}

fn base_name(file: &InputFile) -> String {
    file.path.file_name().unwrap_or_default().to_string_lossy().into()
}
