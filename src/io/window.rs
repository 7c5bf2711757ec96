//! Beams and pixel windows: a factor for each multipole.

use super::choice::{Choice, Taken};
use super::fits::Hdu;
use super::headings::Headings;
use super::image;
use super::input::{FitsFile, Input};
use super::kind::{Kind, names_coefficients};
use super::multipoles::{self, Placing};
use super::source::Source;
use super::tabular::{Multipoles, Tabular};
use super::vocabulary::beams::{
    BeamColumn, beam_named, is_beam_error, is_squared_beam, is_window_title,
};
use super::vocabulary::spectra::kind_of;
use super::vocabulary::words::is_placeholder;
use crate::{Error, Fields, Result, SpectrumKind, memory, notes};
use std::path::Path;

/// Reads B_l, indexed by l, from text, a FITS table or a FITS image with a row for each field.
///
/// One column is `t`, a second serves both E and B, and three are T, E, B. Columns of errors are
/// left out. Multipoles below the first row get 1.
pub fn read_window(path: impl AsRef<Path>) -> Result<Fields<Vec<f64>>> {
    read_window_with(path, &Choice::default())
}

/// The same for the chosen extension and columns: T, then E and B together or apart.
pub fn read_window_with(path: impl AsRef<Path>, choice: &Choice) -> Result<Fields<Vec<f64>>> {
    Source::with(path.as_ref(), |source| Ok(from_input(Input::new(source, choice)?, choice)?.0))
}

pub(super) fn from_input(input: Input, choice: &Choice) -> Result<(Fields<Vec<f64>>, Vec<Taken>)> {
    let mut table = match input {
        Input::Text(table) => Tabular::Text(table),
        Input::Fits(file) => table_of(file, choice)?,
    };
    let headings = table.headings();
    let (multipoles, places) = match headings.chosen(choice)? {
        Some(places) => multipoles::beside_chosen(&mut table, &headings, places)?,
        None => find_columns(&mut table, &headings)?,
    };
    let columns = match places.len() {
        1 => Fields::temperature(0),
        2 => Fields::all(0, 1, 1),
        3 => Fields::all(0, 1, 2),
        count => {
            return Err(Error::argument(format!("{count} columns are chosen, for T, E and B")));
        }
    };
    let rows = table.rows(multipoles, &places)?;
    let (count, first, lmax) = (rows.len(), rows.lmin(), rows.lmax());
    if first > 2 || rows.gaps() > 0 {
        return Err(Error::format(format!(
            "has {count} rows from l = {first} to {lmax}, but a window needs every l from 2 on"
        )));
    }
    let window = columns.try_map(|column| {
        let mut factors = memory::zeroed(lmax + 1, "a window")?;
        factors[..first].fill(1.0);
        rows.place(column, &mut factors);
        if is_squared_beam(headings.name(places[column])) {
            let label = headings.readable[places[column]].label();
            notes::record(format_args!("column {label} holds B_l^2, so its root is taken"));
            factors.iter_mut().for_each(|factor| *factor = factor.max(0.0).sqrt());
        }
        Ok(factors)
    })?;
    window.t.iter().for_each(|t| note_if_not_normalised(t, first, multipoles, table.is_text()));
    let taken = columns.named(["T", "E", "B"]).map(|(role, at)| headings.taken(role, places[at]));
    Ok((window, multipoles.taken(&headings).into_iter().chain(taken).collect()))
}

fn note_if_not_normalised(factors: &[f64], first: usize, multipoles: Multipoles, is_text: bool) {
    let peak = factors[first..].iter().fold(0.0, |peak, factor| factor.abs().max(peak));
    if !(0.1..10.0).contains(&peak) {
        notes::record(format_args!(
            "its largest factor is {peak:.3e}, not near 1: it is not rescaled"
        ));
    }
    if is_text && multipoles == Multipoles::From(0) && factors[0] != 1.0 {
        notes::record("it has no column of l, so its first row is taken for l = 0");
    }
}

fn table_of(mut file: FitsFile, choice: &Choice) -> Result<Tabular> {
    let has_beam = |part: &Hdu| {
        let is_beam =
            |name: &str| beam_named(name) == Some(BeamColumn::Any) || name.contains("BEAM");
        is_window_title(part.name()) || part.columns.iter().any(|column| is_beam(&column.name))
    };
    // What stands beside a map is a beam only if it says so.
    let is_alone = file.chosen > 0 || !file.kind().is_map();
    file.require("a beam or window", choice, |part| match Kind::of(part) {
        Some(Kind::Spectra | Kind::Image) => is_alone || has_beam(part),
        Some(Kind::Coefficients) => {
            !names_coefficients(part) && (has_beam(part) || choice.columns.is_some())
        }
        _ => is_window_title(part.name()),
    })?;
    file.prefer(has_beam);
    if file.prefer(|part| !part.columns.is_empty()) {
        return Tabular::of_fits(file);
    }
    let extension = file.first().number;
    let image = image::from_fits(file)?;
    // IDL stores a field in each row of the image, and numpy one in each column.
    let (count, length) = (image.width.min(image.height), image.width.max(image.height));
    if count > 4 || image.planes().len() > 1 {
        return Err(Error::format("holds an image of the sky, not a window"));
    }
    let (field_step, l_step) = if image.width == length { (length, 1) } else { (1, count) };
    let column = |field: usize| {
        let values = (0..length).map(|l| image.values[field * field_step + l * l_step]);
        memory::collect(values, "a window")
    };
    Ok(Tabular::Image(extension, (0..count).map(column).collect::<Result<_>>()?))
}

/// The columns of T, and of E and B if they have their own.
fn find_columns(table: &mut Tabular, headings: &Headings) -> Result<(Multipoles, Vec<usize>)> {
    headings.check_readable(|name| beam_named(name).is_some())?;
    let find = |wanted| headings.find(|name| beam_named(name) == Some(wanted));
    let e = find(BeamColumn::E);
    let named = find(BeamColumn::T).or(find(BeamColumn::Any)).map(|t| {
        [Some(t), e, e.and(find(BeamColumn::B))].into_iter().flatten().collect::<Vec<_>>()
    });
    let Placing { multipoles, mut frame } =
        multipoles::find(table, headings, named.as_deref().unwrap_or_default())?;
    let is_factor = |place: &usize| !frame.contains(place) && !is_beam_error(headings.name(*place));
    let factors: Vec<_> = (0..headings.len()).filter(is_factor).collect();
    let (places, is_guess) = match named {
        Some(places) => (places, false),
        None => by_position(table, headings, &factors, multipoles)?,
    };
    // HEALPix's fourth column is for TE, and follows from the others.
    let is_te = |&place: &usize| {
        kind_of(headings.name(place)) == Some(SpectrumKind::TE)
            || matches!(table, Tabular::Image(..))
    };
    frame.extend(factors.iter().copied().filter(is_te));
    let roles = ["the beam", "that of polarization"].into_iter().filter(|_| places.len() < 3);
    let roles = roles.chain(["T", "E", "B"]).map(str::to_owned);
    headings.note_pick(&roles.zip(places.iter().copied()).collect::<Vec<_>>(), &frame, is_guess);
    Ok((multipoles, places))
}

/// The columns of a table whose names do not tell, and whether that is a guess.
fn by_position(
    table: &mut Tabular,
    headings: &Headings,
    factors: &[usize],
    multipoles: Multipoles,
) -> Result<(Vec<usize>, bool)> {
    let refusal = |table: &Tabular| {
        let line = if let Tabular::Text(text) = table {
            format!("line {}: ", text.first_line())
        } else {
            String::new()
        };
        Error::format(format!(
            "{line}{} column(s), but a window needs `l B_l`, or a header such as `# l T E B` or \
             `# l B_l error`; or choose another column",
            headings.len()
        ))
    };
    let [first, others @ ..] = factors else { return Err(refusal(table)) };
    // At low l all beams are near 1, and their errors far below. Polarization starts at l = 2.
    let mut peak = |place: usize| table.head(place).iter().fold(0.0, |peak, x| x.abs().max(peak));
    let limit = 0.5 * peak(*first);
    let are_errors = others.iter().all(|&place| peak(place) < limit);
    let is_named = others.iter().any(|&place| !is_placeholder(headings.name(place)));
    if others.is_empty() || is_named || are_errors && !matches!(table, Tabular::Image(..)) {
        return Ok((vec![*first], !others.is_empty() && !is_named));
    }
    if table.is_text() && multipoles != Multipoles::From(0) {
        return Err(refusal(table));
    }
    Ok((factors.iter().copied().take(3).collect(), !matches!(table, Tabular::Image(..))))
}
