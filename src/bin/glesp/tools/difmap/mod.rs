//! difmap: arithmetic, motions, masks, correlation and statistics of maps.

mod arithmetic;
mod correlation;
mod flags;
mod report;

use crate::cli::{CommandLine, Context, Job, Tool, start};
use crate::options::cut::{self, Apodization, LowMultipoles};
use crate::options::input::{self, InputFile};
use crate::options::sky::{self, SkyInput, SkyOutput};
use crate::options::{mask, signs};
use crate::steps::mask::{MaskFile, check_zone};
use crate::steps::metadata::merged;
use crate::steps::sky::Sky;
use crate::steps::sky_files::SkyFiles;
use arithmetic::{Arithmetic, Derived};
use correlation::Windows;
use glesp::geometry::zone::{Edges, Zone};
use glesp::ops::pixel::mask::{apply_mask, make_binary};
use glesp::{Error, Grid, Real, Result, memory};
use report::Report;

pub const TOOL: Tool = Tool {
    name: "difmap",
    original: true,
    summary: "arithmetic, reflections, masks, correlation and statistics of maps",
    usage: &["A B -o FILE [flags]", "A -o FILE [flags]", "-cw ARCMIN A B -o FILE", "-st A [flags]"],
    description: "Two maps are subtracted, unless -sum adds or -cw correlates them. The steps run \
        in this order: arithmetic, reflections, rotation, -pa or -pi, -cf, -apodize, -rmlow, mask and \
        zone, statistics. Without a mask or a zone, -apodize takes the map itself for the mask. \
        Statistics and correlation leave out what a mask or a zone removes, and NaN \
        and UNSEEN pixels.\n\n\
        Every step works on T, on T, Q and U in one file, and on Q and U from -q and -u. Q and U \
        turn as a tensor. A rotation interpolates, which smooths a little; difalm rotates exactly.",
    inputs: 0..=usize::MAX,
    flags: &[
        flags::ARITHMETIC,
        flags::MOTION,
        flags::SELECTION,
        mask::CHOICE,
        cut::FLAGS,
        flags::CORRELATION,
        flags::STATISTICS,
        sky::FLAGS,
        input::FLAGS,
        input::FURTHER,
        signs::OF_MAPS,
    ],
    examples: &[
        ("The half difference of two maps", "-c1 0.5 -c2 0.5 a.fits b.fits -o noise.fits"),
        ("Statistics outside a mask", "-st a.fits -mf mask.fits"),
        ("A histogram of 50 bins", "-st a.fits -hn 50 -hf histogram.txt"),
        ("The correlation in windows of 10 degrees", "-cw 600 a.fits b.fits -o mosaic.fits"),
        ("The polarized intensity", "-pi tqu.fits -o p.fits"),
        ("Tip the sky by 30 degrees", "tqu.fits -dt 30d -o tipped.fits"),
    ],
    run: start::<Options>,
};

struct Options {
    first: SkyInput,
    others: Vec<InputFile>,
    /// The last flag given that needs a second map, and the last that weighs or adds maps.
    needs_two: Option<&'static str>,
    weighs: Option<&'static str>,
    adds: bool,
    task: Task,
    mask: Option<InputFile>,
    zone: Option<Zone>,
    apodization: Option<Apodization>,
    low_multipoles: Option<LowMultipoles>,
    fill: f64,
    output: SkyOutput,
    report: Report,
}

enum Task {
    Arithmetic(Arithmetic),
    /// Without windows, of the whole sky.
    Correlation(Option<Windows>),
}

impl Job for Options {
    fn parse(line: &CommandLine) -> Result<Self> {
        flags::check(line)?;
        line.check_outputs(&[&sky::OUTPUTS[..], &["-hf"]].concat())?;
        let mut inputs = InputFile::all(line)?.into_iter();
        Ok(Self {
            first: SkyInput::parse(line, inputs.next())?,
            others: inputs.collect(),
            needs_two: line.last_of(&["-c2", "-sum", "-cw", "-cr"]),
            weighs: line.last_of(&["-c1", "-c2", "-sum"]),
            adds: line.has("-sum"),
            task: match line.has_any(&flags::CORRELATES) {
                true => Task::Correlation(Windows::parse(line)?),
                false => Task::Arithmetic(Arithmetic::parse(line)?),
            },
            mask: mask::file(line)?,
            zone: line.parsed("-keep", str::parse)?,
            apodization: Apodization::parse(line)?,
            low_multipoles: LowMultipoles::parse(line),
            fill: mask::fill(line)?,
            output: SkyOutput::parse(line)?,
            report: Report::parse(line)?,
        })
    }

    fn run(self, context: &Context) -> Result<()> {
        let (first, others) = self.open()?;
        others.iter().try_for_each(|other| first.check_same_grid(other))?;
        let mask = self.mask.as_ref().map(|mask| first.open_mask(mask)).transpose()?;
        if context.double() || first.is_double() || others.iter().any(SkyFiles::is_double) {
            self.perform::<f64>(first, others, mask, context)
        } else {
            self.perform::<f32>(first, others, mask, context)
        }
    }
}

impl Options {
    fn open(&self) -> Result<(SkyFiles, Vec<SkyFiles>)> {
        let sky_of = |main, pair| SkyFiles::open(&SkyInput { main, pair, ..self.first });
        let first = SkyFiles::open(&self.first)?;
        if let (Some(q), [u]) = (&self.first.main, &self.others[..])
            && matches!(&self.task, Task::Arithmetic(work) if work.derived.is_some())
            && !first.is_polarized()
        {
            if let Some(flag) = self.weighs {
                return Err(Error::argument(format!(
                    "{flag} has no use: the two maps are Q and U"
                )));
            }
            return Ok((sky_of(None, Some([q.clone(), u.clone()]))?, Vec::new()));
        }
        match (self.others.len(), self.needs_two) {
            (0, Some(flag)) => Err(Error::argument(format!("{flag} needs two maps"))),
            (2.., _) if !self.adds => Err(Error::argument("only -sum takes more than two maps")),
            _ => {
                let others = self.others.iter().map(|other| sky_of(Some(other.clone()), None));
                Ok((first, others.collect::<Result<_>>()?))
            }
        }
    }

    fn perform<R: Real>(
        &self,
        first: SkyFiles,
        others: Vec<SkyFiles>,
        mask: Option<MaskFile>,
        context: &Context,
    ) -> Result<()> {
        let name = first.name.clone();
        let mut sky = first.read::<R>()?;
        let mut weights = self.weights(&sky.grid, mask)?;
        let mut others = others.into_iter();
        let mut next = |sky: &mut Sky<R>| {
            others.next().map(|other| read_alike((&name, sky), other)).transpose()
        };
        // A taper has no meaning for a coefficient or an angle.
        let may_taper = match &self.task {
            Task::Arithmetic(arithmetic) => {
                arithmetic.apply(&mut sky, next, context)?;
                arithmetic.derived != Some(Derived::Angle)
            }
            Task::Correlation(windows) => {
                let other = next(&mut sky)?
                    .ok_or_else(|| Error::argument("a correlation needs two maps"))?;
                let Some(windows) = windows else {
                    return correlation::print_whole(&sky, &other, weights.as_deref(), context);
                };
                windows.correlate(&mut sky, &other, weights.as_deref(), context)?;
                weights = weights.filter(|_| !windows.as_tiles);
                false
            }
        };
        sky.select(self.output.field)?;
        self.taper_and_fit(&mut sky, weights.as_deref_mut(), context)?;
        if let Some(weights) = &mut weights {
            if !may_taper {
                make_binary(weights);
            }
            sky.maps.as_mut().try_map(|map| apply_mask(map, weights, self.fill))?;
        }
        let measured = self.report.measure(&sky, weights.as_deref(), context)?;
        sky.write(&self.output, context)?;
        measured.deliver(&self.report, context)
    }

    fn taper_and_fit<R: Real>(
        &self,
        sky: &mut Sky<R>,
        mut weights: Option<&mut [R]>,
        context: &Context,
    ) -> Result<()> {
        if let Some(apodization) = self.apodization {
            let taper = |mask: &mut [R]| apodization.apply(&sky.grid, mask, context);
            match &mut weights {
                Some(weights) => taper(weights)?,
                None => sky.maps.iter_mut().try_for_each(|map| taper(map))?,
            }
        }
        let Some(low) = self.low_multipoles else { return Ok(()) };
        low.remove(&sky.grid, sky.maps.t.as_deref_mut(), weights.as_deref(), context)
    }

    /// The mask within the zone, if there is either.
    fn weights<R: Real>(&self, grid: &Grid, mask: Option<MaskFile>) -> Result<Option<Vec<R>>> {
        let mask = mask.map(MaskFile::read).transpose()?;
        let Some(zone) = self.zone else { return Ok(mask) };
        check_zone("-keep", &zone, grid, Edges::Centres);
        let ones = || memory::collect((0..grid.npix()).map(|_| R::from_f64(1.0)), "a zone");
        let mut weights = mask.map_or_else(ones, Ok)?;
        zone.keep(grid, &mut weights, 0.0, Edges::Centres)?;
        Ok(Some(weights))
    }
}

/// A further map, which must have the fields of the first. It may tell their unit and frame.
fn read_alike<R: Real>((name, sky): (&str, &mut Sky<R>), input: SkyFiles) -> Result<Sky<R>> {
    let other_name = input.name.clone();
    let other = input.read()?;
    if sky.maps.shape() != other.maps.shape() {
        let (ours, theirs) = (sky.describe(), other.describe());
        return Err(Error::argument(format!(
            "{name} holds {ours}, but {other_name} holds {theirs}"
        )));
    }
    sky.metadata = merged([(name, &sky.metadata), (&other_name, &other.metadata)]);
    Ok(other)
}
