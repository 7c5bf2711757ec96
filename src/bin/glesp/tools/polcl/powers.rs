//! Models, noise spectra and variances, in the unit of polcl's results.

use super::masking::with_regridding;
use crate::cli::Context;
use crate::options::input::InputFile;
use crate::options::spectrum::SpectrumFile;
use crate::steps::spectrum::Spectrum;
use glesp::geometry::pixels::check_same_grid;
use glesp::io::exponent_between;
use glesp::ops::cut_sky::Settings;
use glesp::sky::conventions::Convention;
use glesp::sky::is_missing;
use glesp::{Grid, Map, Result, Spectra, notes};

/// The names in Planck's maps.
const USUAL_VARIANCES: [&str; 2] = ["II_COV,QQ_COV,UU_COV", "II_COV"];

/// The spectra in `unit`, as far as both units are known, and the file's own unit.
pub fn read_in_unit(
    given: &SpectrumFile,
    convention: Convention,
    unit: Option<&str>,
    context: &Context,
) -> Result<(Spectra, Option<String>)> {
    let Spectrum { mut spectra, unit: theirs, .. } = Spectrum::read_in(convention, given)?;
    let factor = factor(&given.file, theirs.as_deref(), unit, context);
    for kind in spectra.iter().map(|(kind, _)| kind).collect::<Vec<_>>() {
        spectra.get_or_insert(kind)?.iter_mut().for_each(|cl| *cl *= factor);
    }
    Ok((spectra, theirs))
}

/// Only the mean of the variances of Q and U counts in a spectrum.
pub fn read_variances(
    given: &InputFile,
    grid: &Grid,
    unit: Option<&str>,
    settings: &mut Settings,
    context: &Context,
) -> Result<()> {
    let may_try = given.choice().columns.is_none() && given.path.is_file();
    let named = |columns: &&str| notes::collect(|| given.with_columns(columns).open_maps()).0.ok();
    let usual = USUAL_VARIANCES.iter().filter(|_| may_try).find_map(named);
    let mut file = usual.map_or_else(|| given.open_maps(), Ok)?;
    check_same_grid(grid, file.grid()).map_err(|error| with_regridding(error.about("-var")))?;
    let factor = factor(given, file.metadata().unit.as_deref(), unit, context);
    let mut maps = file.read::<f64>()?.map(Map::into_values);
    // A negative one must reach the library's refusal, even if the mean of Q's and U's is not.
    let scaled =
        |value: f64| if is_missing(value) || value < 0.0 { f64::NAN } else { factor * value };
    maps.iter_mut().flatten().for_each(|value| *value = scaled(*value));
    settings.variance_t = maps.t;
    settings.variance_p = maps.pol.map(|[mut q, u]| {
        q.iter_mut().zip(u).for_each(|(q, u)| *q = (*q + u) / 2.0);
        q
    });
    if settings.polarization && settings.variance_p.is_none() {
        context.warn(format_args!("{given} gives the variance of T alone, so Q and U keep their noise; -vcol chooses three columns"));
    }
    Ok(())
}

fn factor(file: &InputFile, theirs: Option<&str>, ours: Option<&str>, context: &Context) -> f64 {
    match (theirs, ours) {
        (Some(theirs), Some(ours)) => match exponent_between(theirs, ours) {
            Some(exponent) => return 10f64.powi(exponent),
            None => {
                context.warn(format_args!("{file} is in {theirs}, and is not converted to {ours}"))
            }
        },
        (Some(theirs), None) => context.warn(format_args!(
            "the maps state no unit, so {file} is used as it is, in {theirs}; -unit sets theirs"
        )),
        (None, _) => {}
    }
    1.0
}
