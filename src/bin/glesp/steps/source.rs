//! The open sources of the coefficients of a synthesis.

use super::metadata::{merged, pick};
use super::spectrum::{Spectrum, seed};
use crate::cli::Context;
use crate::options::source::{Drawing, Harmonic, SourceOptions};
use glesp::io::{CoefficientFile, Field, Metadata};
use glesp::ops::harmonic::conventions::Convention;
use glesp::ops::harmonic::loss::{NEGLIGIBLE_SHARE, Percent};
use glesp::{Alm, Error, Fields, Order, Result};

pub enum Source {
    File(String, Box<CoefficientFile>),
    Harmonic(Harmonic),
    Spectrum(Spectrum),
}

impl Source {
    pub fn open(options: &SourceOptions) -> Result<Self> {
        Ok(match options {
            SourceOptions::File(file) => {
                Self::File(file.to_string(), Box::new(file.open_coefficients()?))
            }
            SourceOptions::Harmonic(harmonic) => Self::Harmonic(*harmonic),
            SourceOptions::Spectrum(file) => Self::Spectrum(Spectrum::read(file)?),
        })
    }

    /// For messages.
    pub fn name(&self) -> &str {
        match self {
            Self::File(name, _) | Self::Spectrum(Spectrum { name, .. }) => name,
            Self::Harmonic(_) => "the single coefficient",
        }
    }

    /// The fields that it can give. A lone one is `t`.
    pub fn fields(&self) -> Fields<()> {
        match self {
            Self::File(_, file) => file.fields(),
            Self::Harmonic(_) => Fields::temperature(()),
            Self::Spectrum(spectrum) => spectrum.fields(),
        }
    }

    pub fn metadata(&self) -> Metadata {
        let mut metadata = Metadata::default();
        match self {
            Self::File(_, file) => metadata.clone_from(file.metadata()),
            Self::Harmonic(_) => {}
            Self::Spectrum(spectrum) => metadata.unit.clone_from(&spectrum.map_unit),
        }
        metadata
    }

    /// The multipole above which all is zero. A spectrum has none: it must reach as far as the sum.
    pub fn last_multipole(&self) -> Option<usize> {
        match self {
            Self::File(_, file) => Some(file.lmax()),
            Self::Harmonic(harmonic) => Some(harmonic.l),
            Self::Spectrum(_) => None,
        }
    }

    /// The band limit where `-lmax` is not given. `nx` is the value of `-nx`.
    pub fn default_lmax(&self, nx: Option<usize>, context: &Context) -> Result<usize> {
        let Self::Spectrum(spectrum) = self else { return Ok(self.last_multipole().unwrap_or(0)) };
        let (name, end) = (&spectrum.name, spectrum.spectra.lmax());
        let Some(nx) = nx else {
            return if spectrum.is_built_in {
                Err(Error::argument("lcdm needs -lmax or -nx"))
            } else {
                Ok(end)
            };
        };
        let lmax = end.min(nx.saturating_sub(1) / 2);
        let lost = spectrum.share_above(lmax);
        if lost > NEGLIGIBLE_SHARE && !spectrum.is_built_in {
            context.warn(format_args!(
                "{name} goes to l = {end}, but on this grid the default lmax is {lmax}, which leaves \
                 out {} of the variance; -lmax sets it",
                Percent(lost)
            ));
        }
        Ok(lmax)
    }

    /// Those of its fields that are wanted, in the user's convention.
    fn read(
        self,
        lmax: usize,
        wanted: Fields<()>,
        drawing: Drawing,
        context: &Context,
    ) -> Result<Fields<Alm>> {
        let held = self.fields();
        let fields = Fields { t: held.t.and(wanted.t), pol: held.pol.and(wanted.pol) };
        match self {
            _ if fields.iter().next().is_none() => Ok(Fields { t: None, pol: None }),
            Self::File(_, mut file) => {
                let mut alm = fields.try_map(|()| Alm::zeros(lmax))?;
                file.read_into(lmax, Order::Glesp, alm.as_mut().map(Alm::values_mut))?;
                Ok(alm)
            }
            Self::Harmonic(Harmonic { l, m, value }) => {
                let mut alm = Alm::zeros(lmax)?;
                if l <= lmax {
                    alm[(l, m)] = value;
                }
                Ok(Fields::temperature(alm))
            }
            Self::Spectrum(spectrum) => draw(&spectrum, lmax, fields, drawing, context),
        }
    }

    /// Reads it as E or as B.
    fn read_polarization(
        self,
        lmax: usize,
        field: Field,
        drawing: Drawing,
        context: &Context,
    ) -> Result<Alm> {
        if let Self::Harmonic(Harmonic { l: l @ ..2, .. }) = self {
            return Err(Error::argument(format!("l is {l}, but {field:?} starts at l = 2")));
        }
        let (name, metadata) = (self.name().to_owned(), self.metadata());
        let fields = self.read(lmax, Fields::all((), (), ()), drawing, context)?;
        pick(fields, &metadata, field).map_err(|error| error.about(name))
    }
}

/// All the sources of one synthesis.
pub struct Sources {
    /// T, or all fields.
    pub main: Option<Source>,
    /// E and B, which take the place of those of `main`.
    pub polarization: [Option<Source>; 2],
}

impl Sources {
    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.main.iter().chain(self.polarization.iter().flatten())
    }

    /// What they say together about their values.
    pub fn metadata(&self) -> Metadata {
        let each: Vec<_> = self.iter().map(|source| (source.name(), source.metadata())).collect();
        let mut metadata = merged(each.iter().map(|(name, metadata)| (*name, metadata)));
        metadata.field = self.main.as_ref().and_then(|main| main.metadata().field);
        metadata
    }

    /// The fields that are wanted, in the user's convention.
    pub fn read(
        self,
        lmax: usize,
        wanted: Fields<()>,
        drawing: Drawing,
        context: &Context,
    ) -> Result<Fields<Alm>> {
        let alm = self.main.map(|main| main.read(lmax, wanted, drawing, context)).transpose()?;
        let mut alm = alm.unwrap_or(Fields { t: None, pol: None });
        for (place, (source, field)) in
            self.polarization.into_iter().zip([Field::E, Field::B]).enumerate()
        {
            if let Some(source) = source.filter(|_| wanted.pol.is_some()) {
                let zeros = || Ok::<_, Error>([Alm::zeros(lmax)?, Alm::zeros(lmax)?]);
                let mut pair = alm.pol.take().map_or_else(zeros, Ok)?;
                pair[place] = source.read_polarization(lmax, field, drawing, context)?;
                alm.pol = Some(pair);
            }
        }
        Ok(alm)
    }
}

fn draw(
    spectrum: &Spectrum,
    lmax: usize,
    fields: Fields<()>,
    drawing: Drawing,
    context: &Context,
) -> Result<Fields<Alm>> {
    let sky = spectrum.gaussian_sky(lmax, fields)?;
    let mut alm = sky.draw(seed(drawing.seed, context), &context.threads())?;
    if spectrum.is_theory {
        drawing.convention.export(alm.as_mut().map(Alm::values_mut));
    } else if fields.pol.is_some() && drawing.convention != Convention::default() {
        let name = &spectrum.name;
        context.note(format_args!("{name} is taken to have the chosen sign and size of E and B"));
    }
    Ok(alm)
}
