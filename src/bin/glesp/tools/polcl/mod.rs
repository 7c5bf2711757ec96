//! `polcl`: the spectra of masked maps.

mod binning;
mod flags;
mod results;

use crate::cli::{CommandLine, Context, Job, Tool, start};
use crate::options::beam::{self, BeamTable, GaussianBeam};
use crate::options::cut::{self, Apodization, LowMultipoles};
use crate::options::input::{self, InputFile};
use crate::options::sky::SkyInput;
use crate::options::spectrum::{self, SpectrumFile};
use crate::options::{mask, signs};
use crate::steps::metadata::{merged, squared};
use crate::steps::sky::Sky;
use crate::steps::sky_files::SkyFiles;
use crate::steps::spectrum::Spectrum;
use binning::Binning;
use glesp::io::exponent_between;
use glesp::ops::cut_sky::{Estimator, Settings, mask_missing};
use glesp::ops::harmonic::beam::Beam;
use glesp::sky::conventions::Convention;
use glesp::{Error, Real, Result, Spectra, SpectrumKind, memory};
use results::{Found, Results};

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
        -rmlow 1, and choose L well above the multipoles that you need.",
    inputs: 0..=2,
    flags: &[
        flags::BINS,
        flags::MASK,
        mask::CHOICE,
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
        ("B without leakage from E", "tqu.fits -mf mask.fits -apodize 20 -pure -bin 10"),
        ("The cross-spectrum of two maps", "a.fits b.fits -mf mask.fits -edges 2,10,20 -errors"),
    ],
    run: start::<Options>,
};

struct Options {
    /// One or two.
    skies: Vec<SkyInput>,
    masks: [Option<InputFile>; 2],
    beams: [(Option<GaussianBeam>, Option<BeamTable>); 2],
    binning: Binning,
    apodization: Option<Apodization>,
    low_multipoles: Option<LowMultipoles>,
    with_polarization: bool,
    unit: Option<String>,
    pure_b: bool,
    pixel_window: bool,
    steps: Option<usize>,
    noise: Option<SpectrumFile>,
    model: Option<SpectrumFile>,
    convention: Convention,
    results: Results,
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        let mut inputs = InputFile::all(line)?.into_iter();
        let mut skies = vec![SkyInput::parse(line, inputs.next())?];
        skies.extend(inputs.map(|file| SkyInput::lone(line, file)));
        if skies.len() == 1 {
            line.refuse(&["-mf2", "-fw2", "-bl2"], "needs a second map")?;
        }
        line.only_with(&["-mext2", "-mcol2"], &["-mf2"])?;
        line.at_most_one_of(&["-pure", "-nopol"])?;
        line.at_most_one_of(&["-Cl", "-Dl"])?;
        line.only_with(&["-Cl", "-Dl", "-cols", "-t0"], &["-noise", "-model"])?;
        let form = spectrum::FORMS.into_iter().find(|(flag, _)| line.has(flag)).unzip().1;
        let spectra = |path| SpectrumFile::new(line, InputFile::whole(path), form);
        let second = |path| InputFile::chosen_by(line, path, ["-mext2", "-mcol2"]);
        let second_table = BeamTable::named(line, ["-bl2", "-bext2", "-bcol2"])?;
        Ok(Self {
            skies,
            masks: [mask::file(line)?, line.file("-mf2").map(second).or(mask::file(line)?)],
            beams: [
                (GaussianBeam::parse(line)?, BeamTable::parse(line)?),
                (GaussianBeam::named(line, "-fw2")?, second_table),
            ],
            binning: Binning::parse(line)?,
            apodization: Apodization::parse(line)?,
            low_multipoles: LowMultipoles::parse(line),
            with_polarization: !line.has("-nopol"),
            unit: line.text("-unit").map(str::to_owned),
            pure_b: line.has("-pure"),
            pixel_window: line.has("-pixwin"),
            steps: line.count("-iter"),
            noise: line.file("-noise").map(spectra).transpose()?,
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
        settings.convention = self.convention;
        (settings.beam, settings.second_beam) = (self.beam(0, lmax)?, self.beam(1, lmax)?);
        if context.double() || files.iter().any(SkyFiles::is_double) {
            self.estimate::<f64>(files, settings, context)
        } else {
            self.estimate::<f32>(files, settings, context)
        }
    }
}

/// One map, ready for its analysis.
struct Masked<R> {
    name: String,
    sky: Sky<R>,
    mask: Vec<R>,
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
        let prepare = |(files, mask): (SkyFiles, &Option<InputFile>)| {
            self.prepare::<R>(files, mask.as_ref(), context)
        };
        let maps = files.into_iter().zip(&self.masks).map(prepare).collect::<Result<Vec<_>>>()?;
        let stated = merged(maps.iter().map(|map| (&*map.name, &map.sky.metadata))).unit;
        if let (Some(stated), Some(given)) = (&stated, &self.unit)
            && exponent_between(stated, given) != Some(0)
        {
            return Err(Error::argument(format!("-unit is {given}, but the maps are in {stated}")));
        }
        let mut unit = stated.or(self.unit.clone()).as_deref().map(squared);
        let mut read =
            |file: &SpectrumFile| read_in_unit(file, self.convention, &mut unit, context);
        settings.noise = self.noise.as_ref().map(&mut read).transpose()?;
        let model = self
            .model
            .as_ref()
            .map(|given| Ok((base_name(&given.file), read(given)?)))
            .transpose()?;

        let (first, second) = (&maps[0], maps.get(1));
        let second_mask = second.map(|map| &map.mask[..]).filter(|mask| *mask != first.mask);
        let estimator = Estimator::new(&first.sky.grid, &first.mask, second_mask, settings)?;
        let (first, second) = (first.sky.slices(), second.map(|map| map.sky.slices()));
        let (powers, errors) = match self.results.need_errors() {
            true => estimator.estimate_with_errors(first, second).map(|(p, e)| (p, Some(e)))?,
            false => (estimator.estimate(first, second)?, None),
        };
        let absent = SpectrumKind::ALL.into_iter().filter(|&kind| powers.get(kind).is_none());
        let absent: Vec<String> = absent.map(|kind| format!("{kind:?}")).collect();
        if !absent.is_empty() && self.with_polarization {
            context.note(format_args!("the maps do not give {}, which are 0", absent.join(", ")));
        }
        let inputs =
            self.skies.iter().flat_map(|sky| sky.main.iter().chain(sky.pair.iter().flatten()));
        let name = inputs.map(base_name).collect::<Vec<_>>().join(", ");
        let found = Found { estimator: &estimator, powers, errors, name, unit, model };
        self.results.deliver(&found, context)
    }

    /// Missing pixels join the mask before it is tapered, so that their edges are tapered too.
    fn prepare<R: Real>(
        &self,
        files: SkyFiles,
        mask: Option<&InputFile>,
        context: &Context,
    ) -> Result<Masked<R>> {
        let (name, npix) = (files.name.clone(), files.grid().npix());
        let mut mask = match mask {
            Some(mask) => files.open_mask(mask).map_err(with_regridding)?.read()?,
            None => memory::collect((0..npix).map(|_| R::from_f64(1.0)), "a mask")?,
        };
        let mut sky = files.read::<R>()?;
        sky.maps.pol.take_if(|_| !self.with_polarization);
        if let Some(field) = sky.lone_field() {
            context.warn(format_args!("{name} holds {field:?} alone, which is analysed as T"));
        }
        if let dropped @ 1.. = mask_missing(sky.slices(), &mut mask)? {
            context.warn(format_args!("{name}: {dropped} pixel(s) without data count as masked"));
        }
        if let Some(apodization) = self.apodization {
            apodization.apply(&sky.grid, &mut mask, context)?;
        }
        if let Some(low) = self.low_multipoles {
            low.remove(&sky.grid, sky.maps.t.as_deref_mut(), Some(&mask), context)?;
        }
        Ok(Masked { name, sky, mask })
    }
}

/// Spectra in the unit of the results, as far as both units are known.
fn read_in_unit(
    given: &SpectrumFile,
    convention: Convention,
    unit: &mut Option<String>,
    context: &Context,
) -> Result<Spectra> {
    let file = &given.file;
    let Spectrum { mut spectra, unit: theirs, .. } = Spectrum::read_in(convention, given)?;
    let Some(theirs) = theirs else { return Ok(spectra) };
    let Some(ours) = unit else {
        context.warn(format_args!(
            "the maps state no unit, and are taken to be in that of {file}, {theirs}; -unit sets it"
        ));
        *unit = Some(theirs);
        return Ok(spectra);
    };
    match exponent_between(&theirs, ours) {
        None => context.warn(format_args!("{file} is in {theirs}, and is not converted to {ours}")),
        Some(exponent) => {
            for kind in spectra.iter().map(|(kind, _)| kind).collect::<Vec<_>>() {
                spectra.get_or_insert(kind)?.iter_mut().for_each(|cl| *cl *= 10f64.powi(exponent));
            }
        }
    }
    Ok(spectra)
}

fn base_name(file: &InputFile) -> String {
    file.path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// Adds what to do about two grids that differ.
fn with_regridding(error: Error) -> Error {
    if !error.to_string().contains("different grids") {
        return error;
    }
    Error::new(
        error.kind(),
        format!("{error}. Put one on the grid of the other, with cmap or f2map"),
    )
}
