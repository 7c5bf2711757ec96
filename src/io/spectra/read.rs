//! Reading spectra as C_l.

use super::options::{SpectrumInfo, SpectrumOptions};
use super::recognise::Description;
use super::{columns, form};
use crate::io::choice::Taken;
use crate::io::fits::Hdu;
use crate::io::headings::Headings;
use crate::io::input::Input;
use crate::io::kind::{Kind, names_coefficients};
use crate::io::source::Source;
use crate::io::tabular::{Multipoles, Rows, Tabular};
use crate::io::vocabulary::beams::is_window_title;
use crate::io::vocabulary::formulas::Weight;
use crate::io::vocabulary::spectra::SpectrumName;
use crate::{Error, Result, Spectra, SpectrumKind, notes};
use std::path::Path;

/// Reads spectra as C_l, in µK² for the files of CAMB, CLASS and Planck.
///
/// A file is recognised by its header or by CAMB's file names, never by its number of columns.
/// What is left open must be settled by `options`, or is an error that says so.
pub fn read_spectra(
    path: impl AsRef<Path>,
    options: &SpectrumOptions,
) -> Result<(Spectra, SpectrumInfo)> {
    Source::with(path.as_ref(), |source| {
        convert(&mut table_of(Input::new(source, &options.choice)?, options)?, options)
    })
}

pub(super) fn convert(
    table: &mut Tabular,
    options: &SpectrumOptions,
) -> Result<(Spectra, SpectrumInfo)> {
    let headings = table.headings();
    let mut file = Description::of(table, &headings, options.is_noise);
    if options.columns.is_some() && options.form.is_some() {
        let format = if table.is_text() { "text" } else { "FITS" };
        let names = vec![SpectrumName::default(); headings.len()];
        file = Description { format, names, ..Description::default() };
    }
    let (mut multipoles, kinds) = columns::find(table, &headings, &file, options)?;
    let places: Vec<_> = kinds.iter().map(|&(place, _)| place).collect();
    let weights = form::weights(&file, &headings, &places, options)?;
    let first = (places[0], weights[0]);
    if options.columns.is_none() {
        multipoles = with_first_row(table, &file, multipoles, first)?;
    }
    let scale =
        file.scale.unwrap_or(1.0) * form::temperature_factor(&file, &headings, first, options)?;
    let rows = table.rows(multipoles, &places)?;
    note_missing_rows(&rows);

    let mut spectra = Spectra::new(rows.lmax())?;
    for (column, (&(_, kind), weight)) in kinds.iter().zip(&weights).enumerate() {
        let values = spectra.get_or_insert(kind)?;
        rows.place(column, values);
        values.iter_mut().enumerate().for_each(|(l, value)| *value *= weight.undone(scale, l));
    }
    let mut unit = form::unit(&file, &headings, &places);
    if form::is_unit_assumed(&file, unit.as_deref()) && !may_be_in_microkelvin(&spectra) {
        unit = None;
    }
    let form = form::form_of(weights[0]);
    let taken = taken(&headings, multipoles, &kinds);
    Ok((spectra, SpectrumInfo { format: file.format, form, unit, gaps: rows.gaps(), taken }))
}

/// The table of a file that may hold spectra.
pub(super) fn table_of(input: Input, options: &SpectrumOptions) -> Result<Tabular> {
    let mut file = match input {
        Input::Text(table) => return Ok(Tabular::Text(table)),
        Input::Fits(file) => file,
    };
    let is_told = options.columns.is_some() || options.choice.columns.is_some();
    // Unnamed columns that start with one of integers look like coefficients until they are named.
    file.require("a spectrum", &options.choice, |part| match Kind::of(part) {
        Some(Kind::Coefficients) => is_told && !names_coefficients(part),
        kind => kind == Some(Kind::Spectra),
    })?;
    if !file.prefer(|part| !is_window_title(part.name())) {
        return Err(Error::format("holds a beam or window, not a spectrum"));
    }
    let is_named =
        |part: &Hdu| part.columns.iter().any(|c| SpectrumName::parse(&c.name).is_spectrum());
    file.prefer(is_named);
    Tabular::of_fits(file)
}

/// Text without a column of l starts where a remark says, or else at l = 0, as arrays do.
pub(super) fn with_first_row(
    table: &mut Tabular,
    file: &Description,
    multipoles: Multipoles,
    (place, weight): (usize, Weight),
) -> Result<Multipoles> {
    if multipoles != Multipoles::From(0) || !table.is_text() {
        return Ok(multipoles);
    }
    let starts_with_zero = table.head(place).first().is_none_or(|&value| value == 0.0);
    let first = file.statements.lmin.filter(|_| !starts_with_zero);
    if first.is_none() && !starts_with_zero && weight == Weight::DL {
        return Err(Error::format(
            "has no column of l, and its first row cannot be l = 0, where D_l is 0: add that \
             column, or a line `# lmin = 2`",
        ));
    }
    let first = first.unwrap_or(0).min(crate::limits::MAX_LMAX);
    notes::record(format_args!("it has no column of l, so its first row is taken for l = {first}"));
    Ok(Multipoles::From(first))
}

pub(super) fn note_missing_rows(rows: &Rows) {
    if rows.gaps() > 0 {
        notes::record(format_args!("it has no row for {} multipoles, which are zero", rows.gaps()));
    }
    if rows.lmin() > 2 {
        notes::record(format_args!("it starts at l = {}, and is zero below that", rows.lmin()));
    }
}

/// In µK² the D_l of TT peaks near 6000, and near 0.5 for tensors of r = 0.001. In mK² it is
/// 0.006, and less in K² or without a unit.
fn may_be_in_microkelvin(spectra: &Spectra) -> bool {
    const LEAST_PEAK: f64 = 0.01;
    let Some(tt) = spectra.get(SpectrumKind::TT) else { return true };
    let dl = tt.iter().enumerate().skip(2).map(|(l, cl)| cl / Weight::DL.undone(1.0, l));
    let peak = dl.fold(0.0, f64::max);
    if peak > 0.0 && peak < LEAST_PEAK {
        notes::record(format_args!(
            "its D_l of TT is {peak:.1e} at most, too little for the uK^2 that its layout \
             suggests: its unit is taken as unknown"
        ));
    }
    peak == 0.0 || peak >= LEAST_PEAK
}

fn taken(headings: &Headings, multipoles: Multipoles, kinds: &columns::Spectra) -> Vec<Taken> {
    let spectra = kinds.iter().map(|&(place, kind)| headings.taken(format!("{kind:?}"), place));
    multipoles.taken(headings).into_iter().chain(spectra).collect()
}
