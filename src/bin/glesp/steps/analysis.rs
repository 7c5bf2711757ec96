//! From map files to coefficients, for polalm and cl2map.

use super::mask::MaskFile;
use super::{maps, metadata};
use crate::cli::Context;
use crate::options::analysis::AnalysisOptions;
use crate::options::input::InputFile;
use crate::options::method::passes;
use glesp::geometry::pixels::check_same_grid;
use glesp::io::{self, Field, MapFile, Metadata};
use glesp::ops::cut_sky::mask_missing;
use glesp::ops::harmonic::loss::{NEGLIGIBLE_SHARE, Percent, share_left_out};
use glesp::ops::harmonic::regrid::usual_lmax;
use glesp::ops::pixel::mask::{apply_mask, remove_mean};
use glesp::{Alm, Error, Fields, Grid, Map, Plan, Real, Result};

struct Input {
    name: String,
    file: MapFile,
}

impl Input {
    fn open(input: &InputFile) -> Result<Self> {
        Ok(Self { name: input.to_string(), file: input.open_maps()? })
    }

    /// Opens the file of `-q` or `-u`.
    fn open_as(input: &InputFile, field: Field) -> Result<Self> {
        let Self { name, file } = Self::open(input)?;
        metadata::pick(file.fields(), file.metadata(), field)
            .map_err(|error| error.about(&name))?;
        Ok(Self { name, file: file.holding(field) })
    }

    fn read_as<R: Real>(
        &mut self,
        field: Field,
        assumed: Option<io::Convention>,
    ) -> Result<Map<R>> {
        let held = self.file.fields();
        let wanted = if held.pol.is_some() { Fields::polarization((), ()) } else { held };
        metadata::pick(maps::read(&mut self.file, wanted, assumed)?, self.file.metadata(), field)
    }
}

/// The open files of one analysis.
pub struct Inputs<'a> {
    options: &'a AnalysisOptions,
    main: Option<Input>,
    polarization: Option<[Input; 2]>,
    mask: Option<MaskFile>,
    grid: Grid,
    fields: Fields<()>,
    metadata: Metadata,
}

impl<'a> Inputs<'a> {
    pub fn open(options: &'a AnalysisOptions) -> Result<Self> {
        let main = options.sky.main.as_ref().map(Input::open).transpose()?;
        let polarization = match &options.sky.pair {
            Some([q, u]) => Some([Input::open_as(q, Field::Q)?, Input::open_as(u, Field::U)?]),
            None => None,
        };
        let all: Vec<&Input> = main.iter().chain(polarization.iter().flatten()).collect();
        let first = all.first().ok_or_else(|| Error::argument("no map is given: use -map FILE"))?;
        let grid = first.file.grid().clone();
        for other in &all[1..] {
            let names = format!("{} and {}", first.name, other.name);
            check_same_grid(&grid, other.file.grid()).map_err(|error| error.about(names))?;
        }
        let mut metadata =
            metadata::merged(all.iter().map(|input| (&*input.name, input.file.metadata())));
        metadata.field = main.as_ref().and_then(|main| main.file.metadata().field);
        let open_mask = |mask| MaskFile::open(mask, &first.name, &grid, &metadata, false);
        let mask = options.mask.as_ref().map(open_mask).transpose()?;

        let held = main.as_ref().map_or(Fields { t: None, pol: None }, |main| main.file.fields());
        let pol = held.pol.or(polarization.as_ref().map(|_| [(), ()]));
        let fields = Fields { t: held.t, pol: pol.filter(|_| options.with_polarization) };
        if fields.t.is_none() && (fields.pol.is_none() || options.removes_mean) {
            return Err(Error::argument("-nopol and -rmmono need a map of T, and there is none"));
        }
        Ok(Self { options, main, polarization, mask, grid, fields, metadata })
    }

    /// The fields that the analysis will give.
    pub fn fields(&self) -> Fields<()> {
        self.fields
    }

    /// The coefficients in the user's convention, and what a file of them is to say.
    pub fn analyze(mut self, context: &Context) -> Result<(Fields<Alm>, Metadata)> {
        if let Some(field) =
            self.metadata.field.take_if(|field| matches!(field, Field::Q | Field::U))
        {
            context
                .warn(format_args!("{field:?} is analysed as a scalar: E and B need both Q and U"));
        }
        let is_changed = self.mask.is_some()
            || self.options.removes_mean
            || self.options.low_multipoles.is_some();
        let mut inputs = self.main.iter().chain(self.polarization.iter().flatten());
        let is_double = inputs.any(|input| maps::is_double(&input.file));
        let alm = if is_double || is_changed && context.double() {
            self.transform::<f64>(context)?
        } else {
            self.transform::<f32>(context)?
        };
        Ok((alm, self.metadata))
    }

    fn transform<R: Real>(&mut self, context: &Context) -> Result<Fields<Alm>> {
        let AnalysisOptions { lmax, method, cutoff, .. } = *self.options;
        let plan_options = cutoff.plan_options(context, "analysis", passes(method, &self.grid));
        let plan =
            Plan::with_options(&self.grid, lmax.unwrap_or(usual_lmax(&self.grid)), plan_options)?
                .with_signs(self.options.convention);
        let mut maps = self.read::<R>()?;
        self.prepare(&mut maps, context)?;
        let (alm, report) = plan.to_coefficients_with(&maps, method).map_err(maps::with_remedy)?;
        maps::tell(report, context);
        let (default, most) = (plan.lmax(), self.grid.band_limit());
        if lmax.is_none() && default < most {
            let lost = share_left_out(&plan, &maps, &alm, method)?;
            if lost > NEGLIGIBLE_SHARE {
                context.warn(format_args!(
                    "the default lmax, {default}, leaves out {} of the map's variance; this grid \
                     allows -lmax up to {most}",
                    Percent(lost)
                ));
            }
        }
        Ok(alm)
    }

    fn read<R: Real>(&mut self) -> Result<Fields<Map<R>>> {
        let assumed = self.options.sky.convention;
        let mut maps = Fields { t: None, pol: None };
        if let Some(main) = &mut self.main {
            let pol = self.fields.pol.filter(|_| self.polarization.is_none());
            maps = maps::read(&mut main.file, Fields { pol, ..self.fields }, assumed)?;
        }
        if let Some([q, u]) = self.polarization.as_mut().filter(|_| self.fields.pol.is_some()) {
            maps.pol = Some([q.read_as(Field::Q, assumed)?, u.read_as(Field::U, assumed)?]);
        }
        // Rings that are not Gauss nodes may differ by rounding from one file to the next.
        maps.try_map(|map| Map::new(&self.grid, map.into_values()))
    }

    /// The mask is freed before the transform.
    fn prepare<R: Real>(&mut self, maps: &mut Fields<Map<R>>, context: &Context) -> Result<()> {
        let mut mask = self.mask.take().map(MaskFile::read::<R>).transpose()?;
        if let (Some(apodization), Some(mask)) = (self.options.apodization, &mut mask) {
            mask_missing(maps.as_ref().map(Map::values), mask)?;
            apodization.apply(&self.grid, mask, context)?;
        }
        if let Some(low) = self.options.low_multipoles {
            low.remove(&self.grid, maps.t.as_mut().map(Map::values_mut), mask.as_deref(), context)?;
        }
        if let Some(t) = maps.t.as_mut().filter(|_| self.options.removes_mean) {
            let mean = remove_mean(&self.grid, t.values_mut(), mask.as_deref())?;
            context.note(format_args!("the mean of T, {}, is removed", context.digits(mean)));
        }
        if let Some(mask) = mask {
            let kept = maps.as_mut().try_map(|map| apply_mask(map.values_mut(), &mask, 0.0))?;
            let kept = kept.into_iter().next().unwrap_or(0);
            context.note(format_args!("the mask keeps {kept} of {} pixels", mask.len()));
        }
        maps::zero_missing(maps, context);
        Ok(())
    }
}
