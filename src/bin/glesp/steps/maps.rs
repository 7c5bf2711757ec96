//! Maps on their way into a transform, and how the analysis went.

use crate::cli::Context;
use glesp::io::{Convention, Field, MapFile, Precision};
use glesp::ops::harmonic::conventions::flip_u;
use glesp::ops::pixel::mask::replace_missing;
use glesp::{Error, ErrorKind, Fields, Map, Real, Report, Result};

/// A residual above this is more than the rounding of a float32.
const TOLERABLE_RESIDUAL: f64 = 1e-7;

/// Whether a file's values need a float64 to be held without loss.
pub fn is_double(file: &MapFile) -> bool {
    file.metadata().precision == Precision::Double
}

/// Those of a file's fields that are wanted, in the COSMO convention. `assumed` is the convention
/// of a file that states none.
pub fn read<R: Real>(
    file: &mut MapFile,
    wanted: Fields<()>,
    assumed: Option<Convention>,
) -> Result<Fields<Map<R>>> {
    let held = file.fields();
    let fields = Fields { t: held.t.and(wanted.t), pol: held.pol.and(wanted.pol) };
    let mut maps = fields.try_map(|()| Map::zeros(file.grid()))?;
    if maps.iter().next().is_some() {
        file.read_into(maps.as_mut().map(Map::values_mut))?;
    }
    let ends_with_u = maps.pol.is_some() || file.metadata().field == Some(Field::U);
    let is_iau = file.metadata().convention.is_none() && assumed == Some(Convention::Iau);
    if let Some(u) = maps.iter_mut().last().filter(|_| ends_with_u && is_iau) {
        flip_u(u.values_mut());
    }
    Ok(maps)
}

/// Takes the pixels without data as zero, and says how many there are.
pub fn zero_missing<R: Real>(maps: &mut Fields<Map<R>>, context: &Context) {
    let first = if maps.pol.is_some() { "T" } else { "the map" };
    for (name, map) in maps.as_mut().named([first, "Q", "U"]) {
        match replace_missing(map.values_mut(), 0.0) {
            0 => {}
            1 => context.warn(format_args!("1 pixel of {name} has no data, and is taken as zero")),
            n => context
                .warn(format_args!("{n} pixels of {name} have no data, and are taken as zero")),
        }
    }
}

/// Says how an analysis by iteration ended.
pub fn tell(report: Report, context: &Context) {
    let Some(residual) = report.residual else { return };
    let outcome = format!("the residual is {residual:.1e} after {} steps", report.steps);
    if residual <= TOLERABLE_RESIDUAL {
        context.note(outcome);
    } else {
        context.warn(format_args!("{outcome}: this grid hardly determines so high an lmax"));
    }
}

/// Adds what the user can do about a grid that is too coarse.
pub fn with_remedy(error: Error) -> Error {
    if error.kind() != ErrorKind::Undetermined {
        return error;
    }
    Error::new(
        error.kind(),
        format!("{error}. Lower -lmax, or give -iter N for an approximate result"),
    )
}
