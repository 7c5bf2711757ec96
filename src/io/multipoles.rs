//! Which l each row of a table of spectra or beams has.

use super::headings::Headings;
use super::tabular::{Multipoles, Tabular};
use super::vocabulary::spectra::is_multipole;
use super::vocabulary::words::{has_word, is_row_number};
use crate::{Error, Result, notes};

/// Where l comes from, and the columns that only tell a row's place.
pub(super) struct Placing {
    pub multipoles: Multipoles,
    pub frame: Vec<usize>,
}

/// By a column's name, or else by the numbers in the first columns. `values` are known not to be l.
pub(super) fn find(table: &mut Tabular, headings: &Headings, values: &[usize]) -> Result<Placing> {
    let free = || (0..headings.len()).filter(|place| !values.contains(place));
    let counters: Vec<_> = free().filter(|&place| is_row_number(headings.name(place))).collect();
    let in_column = |column: usize, less: f64, before: &[usize]| Placing {
        multipoles: Multipoles::Column { column, less },
        frame: counters.iter().chain(before).copied().chain([column]).collect(),
    };
    if let Some(column) = headings.find(is_multipole) {
        return Ok(in_column(column, 0.0, &[]));
    }
    let is_bin = |name: &str| {
        has_word(name, "l ell")
            && has_word(name, "min max low high lo hi eff mean mid center centre")
            || has_word(name, "lmin lmax leff")
    };
    if let Some(place) = free().find(|&place| is_bin(headings.name(place))) {
        let label = headings.readable[place].label();
        return Err(Error::format(format!("column {label} tells of bins, but each l needs a row")));
    }
    if headings.len() < 2 || values.contains(&0) {
        return Ok(Placing { multipoles: table.implied_multipoles(), frame: counters });
    }
    let (first, label) = (table.head(0), headings.readable[0].label());
    let counts_from =
        |start: f64| first.iter().zip(0..).all(|(&n, row)| n == start + f64::from(row));
    let is_counter = counts_from(0.0) || counts_from(1.0);
    let second =
        if headings.len() > 2 && !values.contains(&1) { table.head(1) } else { Vec::new() };
    if is_counter
        && second.len() > 2
        && second.windows(2).all(|l| l[1] == l[0] + 1.0)
        && are_multipoles(&second)
    {
        notes::record("column 1 is taken for the number of the row, and column 2 for l");
        return Ok(in_column(1, 0.0, &[0]));
    }
    if counters.contains(&0) && counts_from(1.0) {
        notes::record(format_args!(
            "column {label} counts the rows from 1, and is taken for l + 1"
        ));
        return Ok(in_column(0, 1.0, &[]));
    }
    if table.is_integer(0)
        || are_multipoles(&first) && (table.is_text() || is_counter || first.len() > 2)
    {
        if !table.is_text() || counters.contains(&0) {
            notes::record(format_args!("column {label} is taken for l"));
        }
        return Ok(in_column(0, 0.0, &[]));
    }
    // A fault in the l of `l value` is reported with its line.
    if table.is_text() && headings.len() == 2 {
        return Ok(in_column(0, 0.0, &[]));
    }
    Ok(Placing { multipoles: table.implied_multipoles(), frame: counters })
}

/// Whole numbers that differ from one row to the next.
pub(super) fn are_multipoles(head: &[f64]) -> bool {
    !head.is_empty()
        && head.iter().all(|&l| l >= 0.0 && l.fract() == 0.0)
        && head.windows(2).all(|pair| pair[0] != pair[1])
}

/// Where l comes from, and the chosen columns without that of l, which the user may have listed.
pub(super) fn beside_chosen(
    table: &mut Tabular,
    headings: &Headings,
    mut places: Vec<usize>,
) -> Result<(Multipoles, Vec<usize>)> {
    let may_be_l = places.len() > 1 && are_multipoles(&table.head(places[0]));
    if may_be_l && headings.find(is_multipole).is_none() && places[0] > 0 {
        let column = places.remove(0);
        return Ok((Multipoles::Column { column, less: 0.0 }, places));
    }
    let Placing { multipoles, frame } = find(table, headings, &places[usize::from(may_be_l)..])?;
    places.retain(|place| !frame.contains(place));
    if places.is_empty() {
        return Err(Error::argument("the chosen column holds l, and not the values"));
    }
    Ok((multipoles, places))
}
