//! From a column's values to C_l: the weight, T0 and the unit.

use super::options::{SpectrumForm, SpectrumOptions};
use super::recognise::{Description, MICROKELVIN_SQUARED};
use crate::io::headings::Headings;
use crate::io::vocabulary::formulas::{Shape, Weight};
use crate::io::vocabulary::spectra::is_multipole;
use crate::io::vocabulary::units::{same_unit, squared_unit_in};
use crate::io::vocabulary::words::is_stated;
use crate::ops::harmonic::spectra::T0;
use crate::{Error, Result, notes};

pub(super) fn form_of(weight: Weight) -> SpectrumForm {
    if weight.shape == Shape::Plain { SpectrumForm::Cl } else { SpectrumForm::Dl }
}

fn name_of(weight: Weight) -> &'static str {
    match weight {
        Weight::CL => "C_l",
        Weight::DL => "D_l",
        _ => "a multiple of C_l other than D_l",
    }
}

/// The weight of each column that is read. What the file says is believed over the options.
pub(super) fn weights(
    file: &Description,
    headings: &Headings,
    places: &[usize],
    options: &SpectrumOptions,
) -> Result<Vec<Weight>> {
    if let Some(&place) = places.iter().find(|&&place| file.names[place].is_other_function) {
        return Err(Error::format(format!(
            "the formula over column {} is not that of C_l or D_l: to read the column as one of \
             them, give -cols with -Cl or -Dl",
            headings.readable[place].label()
        )));
    }
    let given = match options.form.or(options.t0.map(|_| SpectrumForm::Dl)) {
        Some(SpectrumForm::Cl) => Some(Weight::CL),
        form => form.map(|_| Weight::DL),
    };
    let named = places.iter().find_map(|&place| file.names[place].weight);
    let stated = named.or(file.statements.weight()).or(file.weight);
    let weight = match (stated, given) {
        (Some(weight), _) | (_, Some(weight)) => weight,
        _ if file.is_noise => {
            notes::record("its noise is taken to be N_l, without the factor l(l+1) / 2 pi");
            Weight::CL
        }
        _ if file.format == "FITS" => {
            notes::record(
                "it does not say whether it holds C_l or D_l: C_l is assumed, as in HEALPix",
            );
            Weight::CL
        }
        _ => {
            let cause = "does not say whether it holds C_l or D_l: give it with -Cl or with -Dl";
            return Err(Error::format(cause));
        }
    };
    let held = name_of(weight);
    if let Some(&other) = file.statements.weights.iter().find(|&&other| other != weight) {
        notes::record(format_args!(
            "it is read as {held}, but a line above its table speaks of {}: -cols with -Cl or -Dl \
             settles that",
            name_of(other)
        ));
    } else if given.is_some_and(|given| given != weight) {
        notes::record(format_args!("it is known to hold {held}, and is read as such"));
    }
    Ok(places.iter().map(|&place| file.names[place].weight.unwrap_or(weight)).collect())
}

/// T0², if the file's D_l is divided by it as the original's is, and otherwise 1.
pub(super) fn temperature_factor(
    file: &Description,
    headings: &Headings,
    (place, weight): (usize, Weight),
    options: &SpectrumOptions,
) -> Result<f64> {
    if let Some(t0) = options.t0.filter(|&t0| !(t0 > 0.0 && (t0 * t0).is_normal())) {
        return Err(Error::argument(format!("T0 is {t0:e}, but must be a temperature above 0")));
    }
    let is_divided = file.names[place].is_divided_by_temperature || file.statements.is_divided;
    let t0 = match (is_divided, file.statements.t0, options.t0) {
        (true, Some(t0), _) | (true, None, Some(t0)) => t0,
        (true, None, None) => {
            notes::record(format_args!("it is divided by T0^2, and T0 = {T0} is assumed"));
            T0
        }
        (false, _, Some(t0)) if weight != Weight::CL && !file.is_theory() => t0,
        _ => 1.0,
    };
    if let Some(given) = options.t0.filter(|&given| given != t0) {
        notes::record(format_args!("it is known to have T0 = {t0}, so {given} is not used"));
    }
    let is_bare = file.format == "text"
        && file.statements.weights.is_empty()
        && file.names[place].weight.is_none()
        && headings.find(is_multipole).is_none()
        && file.names[place].kind.is_none();
    if is_bare && !is_divided && weight == Weight::DL && options.t0.is_none() {
        notes::record(format_args!(
            "it has no header, and is read as the usual D_l. What alm2dl and the original GLESP \
             print is smaller by T0^2 = {:.2}: for that give -t0 {T0}, or else -t0 1",
            T0 * T0
        ));
    }
    Ok(t0 * t0)
}

/// The unit of the columns that are read, as far as the file states or its format implies one.
pub(super) fn unit(file: &Description, headings: &Headings, places: &[usize]) -> Option<String> {
    // HEALPix writes `^2` and `unknown^2` for the square of no unit.
    let is_known = |unit: &&str| is_stated(unit.trim_end_matches("^2"));
    let own = |&place: &usize| {
        let unit = Some(&*headings.readable[place].unit).filter(is_known)?;
        Some(if file.format == "FITS" { unit } else { squared_unit_in(unit).unwrap_or(unit) })
    };
    let mut units = places.iter().filter_map(own);
    let first = units.next();
    if let Some((first, other)) =
        first.zip(units.find(|other| first.is_some_and(|f| !same_unit(f, other))))
    {
        notes::record(format_args!("its spectra are in {first} and in {other}; none is rescaled"));
    }
    first.or(file.statements.unit.as_deref()).or(file.unit).map(str::to_owned)
}

/// Whether µK² is only the habit of CAMB's layout, which its settings can change.
pub(super) fn is_unit_assumed(file: &Description, unit: Option<&str>) -> bool {
    file.is_theory()
        && file.format != "CLASS"
        && file.statements.unit.is_none()
        && unit == Some(MICROKELVIN_SQUARED)
}
