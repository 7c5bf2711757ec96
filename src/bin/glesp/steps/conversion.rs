//! From one grid to another, for cmap and f2map.

use super::{maps, output};
use crate::cli::Context;
use crate::options::conversion::{ConversionOptions, Way};
use crate::options::method::passes;
use glesp::io::{Field, MapFile};
use glesp::ops::harmonic::regrid::{regrid, shared_lmax};
use glesp::ops::pixel::average::average;
use glesp::ops::pixel::sample::{Sampler, Sampling};
use glesp::threads::Threads;
use glesp::{Fields, Grid, Map, Real, Result};

type Maps<R> = Fields<Map<R>>;

/// Converts the input to the grid that `target` makes of its own, and writes it.
pub fn convert(
    options: &ConversionOptions,
    target: impl FnOnce(&Grid) -> Result<Grid>,
    context: &Context,
) -> Result<()> {
    let file = options.input.open_maps()?;
    let (target, is_double) = (target(file.grid())?, maps::is_double(&file));
    let conversion = Conversion { options, context, file, target };
    match (options.way, is_double, context.double()) {
        (Way::Harmonics, false, false) => conversion.by_harmonics::<f32, f32>(),
        (Way::Harmonics, false, true) => conversion.by_harmonics::<f32, f64>(),
        (Way::Harmonics, true, _) => conversion.by_harmonics::<f64, f64>(),
        (Way::Averaged, false, false) => conversion.by_pixels::<f32>(average),
        (Way::Averaged, ..) => conversion.by_pixels::<f64>(average),
        (Way::Sampled(way), false, false) => conversion.by_pixels::<f32>(sample(way)),
        (Way::Sampled(way), ..) => conversion.by_pixels::<f64>(sample(way)),
    }
}

fn sample<R: Real>(way: Sampling) -> impl Fn(&Maps<R>, &Grid, &Threads) -> Result<Maps<R>> {
    move |maps, target, threads| Sampler::of(maps, way)?.resample(target, threads)
}

struct Conversion<'a> {
    options: &'a ConversionOptions,
    context: &'a Context,
    file: MapFile,
    target: Grid,
}

impl Conversion<'_> {
    fn by_pixels<R: Real>(
        mut self,
        regrid: impl Fn(&Maps<R>, &Grid, &Threads) -> Result<Maps<R>>,
    ) -> Result<()> {
        let source = self.read::<R>()?;
        self.write(&regrid(&source, &self.target, &self.context.threads())?)
    }

    fn by_harmonics<R: Real, S: Real>(mut self) -> Result<()> {
        let (options, context) = (self.options, self.context);
        let lmax = options.lmax.unwrap_or(shared_lmax(self.file.grid(), &self.target));
        let mut source = self.read::<R>()?;
        maps::zero_missing(&mut source, context);
        let plans = options.cutoff.plan_options(
            context,
            "conversion",
            passes(options.method, self.file.grid()) + 2,
        );
        let converted = regrid::<R, S>(source, &self.target, lmax, options.method, plans);
        let (converted, report) = converted.map_err(maps::with_remedy)?;
        maps::tell(report, context);
        context.note(format_args!("{}, with the multipoles up to {lmax}", self.target));
        self.write(&converted)
    }

    fn read<R: Real>(&mut self) -> Result<Maps<R>> {
        if let Some(field @ (Field::Q | Field::U)) = self.file.metadata().field {
            self.context.warn(format_args!(
                "{field:?} alone is converted as a scalar, which errs near the poles"
            ));
        }
        let fields = self.file.fields();
        maps::read(&mut self.file, fields, self.options.convention)
    }

    fn write<R: Real>(&self, maps: &Maps<R>) -> Result<()> {
        let mut metadata = self.file.metadata().clone();
        if maps.pol.is_some() || matches!(metadata.field, Some(Field::Q | Field::U)) {
            metadata.convention = self.options.convention.or(metadata.convention);
        }
        let values = maps.as_ref().map(Map::values);
        output::maps(&self.options.output, &self.target, values, &metadata, self.context)
    }
}
