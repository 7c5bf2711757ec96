//! difmap's work on the values of maps: sums, motions, and what follows from Q and U.

use super::flags::DERIVES;
use crate::cli::{CommandLine, Context};
use crate::options::places::sampling;
use crate::options::rotation;
use crate::steps::sky::Sky;
use glesp::io::Field;
use glesp::ops::pixel::map_arithmetic::{combine, polarization_angle, polarized_intensity, scale};
use glesp::ops::pixel::reorient::Motion;
use glesp::ops::pixel::sample::{Sampler, Sampling};
use glesp::{Error, Map, Real, Result};

const MIRRORS: [(&str, Motion); 4] = [
    ("-mirC", Motion::MirrorInCentre),
    ("-mirH", Motion::MirrorNorthSouth),
    ("-mirV", Motion::MirrorEastWest),
    ("-mirP", Motion::MirrorInAxis),
];

pub struct Arithmetic {
    /// The factors of the first two maps.
    weights: [Option<f64>; 2],
    /// The sign of each map after the first.
    sign: f64,
    motions: Vec<Motion>,
    sampling: Sampling,
    pub derived: Option<Derived>,
    factor: Option<f64>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Derived {
    Angle,
    Intensity,
}

impl Arithmetic {
    pub fn parse(line: &CommandLine) -> Result<Self> {
        let mirrors =
            MIRRORS.into_iter().filter_map(|(flag, motion)| line.has(flag).then_some(motion));
        let rotation = rotation::euler(line, ["-dpsi", "-dt", "-dp"])?;
        let derived = |flag| if flag == "-pa" { Derived::Angle } else { Derived::Intensity };
        Ok(Self {
            weights: ["-c1", "-c2"].map(|flag| line.number(flag)),
            sign: if line.has("-sum") { 1.0 } else { -1.0 },
            motions: mirrors.chain(rotation.map(Motion::Rotate)).collect(),
            sampling: sampling(line)?.unwrap_or_default(),
            derived: line.last_of(&DERIVES).map(derived),
            factor: line.number("-cf"),
        })
    }

    /// `next` reads the further maps, one at a time.
    pub fn apply<R: Real>(
        &self,
        sky: &mut Sky<R>,
        next: impl FnMut(&mut Sky<R>) -> Result<Option<Sky<R>>>,
        context: &Context,
    ) -> Result<()> {
        self.add_up(sky, next)?;
        self.motions.iter().try_for_each(|motion| self.apply_motion(sky, motion, context))?;
        sky.express();
        self.derive(sky)?;
        multiply(sky, self.factor)
    }

    fn add_up<R: Real>(
        &self,
        sky: &mut Sky<R>,
        mut next: impl FnMut(&mut Sky<R>) -> Result<Option<Sky<R>>>,
    ) -> Result<()> {
        let [mut first, mut second] = self.weights;
        while let Some(other) = next(sky)? {
            let (x, y) = (first.take().unwrap_or(1.0), self.sign * second.take().unwrap_or(1.0));
            for (a, b) in sky.maps.iter_mut().zip(other.slices()) {
                combine(x, a, y, b)?;
            }
            if sky.lone_field() != other.lone_field() {
                (sky.metadata.field, sky.metadata.convention) = (None, None);
            }
        }
        multiply(sky, first)
    }

    fn apply_motion<R: Real>(
        &self,
        sky: &mut Sky<R>,
        motion: &Motion,
        context: &Context,
    ) -> Result<()> {
        let factor = match (sky.lone_field(), motion.factor_of_u()) {
            (Some(field @ (Field::Q | Field::U)), None) => {
                return Err(Error::argument(format!(
                    "the map is {field:?} alone, but this rotation mixes Q and U: give -q and -u"
                )));
            }
            (Some(Field::U), factor) => factor,
            _ => None,
        };
        let sampler = Sampler::new(&sky.grid, sky.slices(), self.sampling)?;
        sky.maps = motion.apply(&sampler, &context.threads())?.map(Map::into_values);
        // The axes are no longer those of any frame.
        sky.metadata.frame = None;
        multiply(sky, factor)
    }

    fn derive<R: Real>(&self, sky: &mut Sky<R>) -> Result<()> {
        let Some(derived) = self.derived else { return Ok(()) };
        let Some([mut q, u]) = sky.maps.pol.take() else {
            let flag = if derived == Derived::Angle { "-pa" } else { "-pi" };
            return Err(Error::argument(format!(
                "{flag} needs Q and U: one file with both, or two files"
            )));
        };
        if derived == Derived::Angle {
            polarization_angle(&mut q, &u)?;
            sky.metadata.unit = self.factor.is_none().then(|| "rad".into());
        } else {
            polarized_intensity(&mut q, &u)?;
        }
        sky.become_scalar(q);
        Ok(())
    }
}

fn multiply<R: Real>(sky: &mut Sky<R>, factor: Option<f64>) -> Result<()> {
    factor.map_or(Ok(()), |factor| sky.maps.iter_mut().try_for_each(|map| scale(map, factor)))
}
