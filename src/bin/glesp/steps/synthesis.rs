//! From coefficients to map files, for polmap and cl2map.

use super::source::{Source, Sources};
use super::{metadata, output};
use crate::cli::Context;
use crate::options::source::SourceOptions;
use crate::options::synthesis::SynthesisOptions;
use glesp::io::{Field, Metadata};
use glesp::ops::harmonic::beam::Beam;
use glesp::ops::harmonic::spectra::with_lmax;
use glesp::{Alm, Complex64, Error, Fields, Grid, HealpixOrder, Map, Plan, Real, Result};
use std::ops::RangeInclusive;

impl SynthesisOptions {
    /// Writes the maps, and the coefficients of `-ao`.
    pub fn run(&self, context: &Context) -> Result<()> {
        let sources = self.open(context)?;
        let lmax = self.band_limit(&sources, context)?;
        let summed = self.summed(&sources, lmax, context)?;
        let grid = match self.nside {
            Some(nside) => Grid::healpix(nside, HealpixOrder::Ring)?,
            None => self.grid.for_lmax(lmax)?,
        };
        let (for_maps, wanted) = self.fields(&sources)?;

        // Zeros above the last multipole would only cost time.
        let reach = sources.iter().map(|source| source.last_multipole().unwrap_or(lmax)).max();
        let needed = reach.unwrap_or(0).min(*summed.end());
        let lmax =
            if self.coefficients.is_some() || self.lensing.is_some() { lmax } else { needed };
        let beam = self.beam.map(|beam| beam.up_to(lmax)).transpose()?;

        let mut metadata = sources.metadata();
        let mut alm = match &self.lensing {
            Some(lensing) => lensing.read(self, sources, lmax, wanted, context)?,
            None => sources.read(lmax, wanted, self.drawing, context)?,
        };
        for l in (0..=lmax).filter(|l| !(summed.contains(l) || self.with_dipole && *l == 1)) {
            alm.iter_mut().for_each(|field| field.multipole_mut(l).fill(Complex64::ZERO));
        }
        if let Some(beam) = beam {
            smooth(beam, &mut alm, metadata.field)?;
        }

        if !self.maps.is_empty() {
            let t = alm.t.take_if(|_| for_maps.t.is_none());
            let pol = alm.pol.take_if(|_| for_maps.pol.is_none());
            check_resolved(&alm, &grid, context);
            let plan =
                Plan::with_options(&grid, lmax, self.cutoff.plan_options(context, "synthesis", 1))?;
            metadata.convention = self.sign_of_u;
            let plan = plan.with_signs(self.drawing.convention);
            if context.double() {
                self.write::<f64>(plan, &alm, &metadata, context)?;
            } else {
                self.write::<f32>(plan, &alm, &metadata, context)?;
            }
            alm = Fields { t: alm.t.or(t), pol: alm.pol.or(pol) };
        }
        let write = |path| output::coefficients(path, alm.as_ref(), &metadata, context);
        self.coefficients.as_deref().map_or(Ok(()), write)
    }

    fn open(&self, context: &Context) -> Result<Sources> {
        let open = |options: &Option<SourceOptions>| options.as_ref().map(Source::open).transpose();
        let mut main = open(&self.main)?;
        if let (Some(Source::Spectrum(spectrum)), Some(lmax)) = (&mut main, self.lmax)
            && self.pads_spectrum
            && spectrum.spectra.lmax() < lmax
        {
            let (name, end) = (&spectrum.name, spectrum.spectra.lmax());
            context.warn(format_args!(
                "{name} ends at l = {end}: the multipoles from there to {lmax} are zero"
            ));
            spectrum.spectra = with_lmax(&spectrum.spectra, lmax)?;
        }
        let [e, b] = &self.polarization;
        Ok(Sources { main, polarization: [open(e)?, open(b)?] })
    }

    fn band_limit(&self, sources: &Sources, context: &Context) -> Result<usize> {
        // HEALPix is sure of 2 nside, as so many Gauss rings are.
        let nx = self.nside.map(|nside| nside.saturating_mul(4) | 1).or(self.grid.nx);
        let widest = |lmax: usize, source: &Source| Ok(lmax.max(source.default_lmax(nx, context)?));
        let lmax = self.lmax.map_or_else(|| sources.iter().try_fold(0, widest), Ok)?;
        glesp::limits::check_lmax(lmax).map(|()| lmax)
    }

    fn summed(
        &self,
        sources: &Sources,
        lmax: usize,
        context: &Context,
    ) -> Result<RangeInclusive<usize>> {
        let (first, last) = (self.first, self.last.unwrap_or(lmax));
        let lowest = if self.with_dipole { first.min(1) } else { first };
        if lowest > lmax {
            return Err(Error::argument(format!(
                "the sum starts at l = {lowest}, but lmax is {lmax}"
            )));
        }
        for source in sources.iter() {
            if let Source::Harmonic(harmonic) = source
                && !((first..=last).contains(&harmonic.l) || self.with_dipole && harmonic.l == 1)
            {
                let l = harmonic.l;
                context
                    .warn(format_args!("l = {l} is left out: the sum is from {first} to {last}"));
            }
        }
        Ok(first..=last)
    }

    /// The fields that the maps need, and those that any output needs.
    fn fields(&self, sources: &Sources) -> Result<(Fields<()>, Fields<()>)> {
        let mut held = sources.main.as_ref().map_or(Fields { t: None, pol: None }, Source::fields);
        if sources.polarization.iter().any(Option::is_some) {
            held.pol = Some([(), ()]);
        }
        if !self.with_polarization {
            held.pol = None;
        }
        let mut for_maps = Fields { t: None, pol: None };
        let lacking = |what: &str| Error::argument(format!("the input has no {what}"));
        if held == for_maps {
            return Err(lacking("temperature"));
        }
        for (field, _) in &self.maps {
            match field {
                None => for_maps = held,
                Some(Field::T) => for_maps.t = Some(held.t.ok_or(lacking("temperature for -t"))?),
                Some(_) => for_maps.pol = Some(held.pol.ok_or(lacking("E or B for -q and -u"))?),
            }
        }
        Ok((for_maps, if self.coefficients.is_some() { held } else { for_maps }))
    }

    fn write<R: Real>(
        &self,
        plan: Plan,
        alm: &Fields<Alm>,
        metadata: &Metadata,
        context: &Context,
    ) -> Result<()> {
        let (grid, maps) = (&plan.grid().clone(), plan.to_maps::<R>(alm)?);
        // Its progress bar must be gone before the files are written.
        drop(plan);
        let maps = maps.as_ref().map(Map::values);
        self.maps.iter().try_for_each(|(field, path)| {
            let part = match *field {
                None => maps,
                Some(field) => {
                    Fields::temperature(metadata::pick(maps, &Metadata::default(), field)?)
                }
            };
            let mut metadata = metadata.clone();
            match field {
                Some(Field::Q | Field::U) => metadata.field = *field,
                _ if part.pol.is_none() => metadata.convention = None,
                _ => {}
            }
            output::maps(path, grid, part, &metadata, context)
        })
    }
}

/// Warns of multipoles that the grid cannot hold. Its pixels are right all the same.
fn check_resolved(alm: &Fields<Alm>, grid: &Grid, context: &Context) {
    let is_present = |alm: &Alm, l| alm.multipole(l).iter().any(|&value| value != Complex64::ZERO);
    let most = grid.band_limit();
    let beyond =
        alm.iter().filter_map(|alm| (most + 1..=alm.lmax()).rfind(|&l| is_present(alm, l)));
    if let Some(last) = beyond.max() {
        context.warn(format_args!(
            "the sum goes to l = {last}, but this grid holds multipoles only to {most}: an analysis \
             of the map will find the higher ones aliased"
        ));
    }
}

/// Applies a beam to the fields of a file. `lone` says what a single field is.
pub fn smooth(beam: Beam, alm: &mut Fields<Alm>, lone: Option<Field>) -> Result<()> {
    match lone.filter(|_| alm.pol.is_none()) {
        Some(Field::E) => Beam::tabulated(beam.polarization(), None)?,
        Some(Field::B) => Beam::tabulated(beam.b_mode(), None)?,
        _ => beam,
    }
    .apply_to(alm)
}
