//! Tells the data from the comments, titles and header above them.

use super::split;
use super::start::{MAX_PREAMBLE, Start};
use super::units_row::{self, is_units_row};
use crate::io::number::looks_numeric;
use crate::io::vocabulary::catalogues::stem_and_unit;
use crate::io::vocabulary::spectra::{SpectrumName, is_multipole};
use crate::io::vocabulary::words::is_among;
use crate::{Error, Result};

fn count_numbers(fields: &[&str]) -> usize {
    fields.iter().filter(|field| looks_numeric(field)).count()
}

/// Mostly numbers. `Table 1` is a title, but `C 1` and `M31 10.7 41.3` are data.
pub(super) fn is_data(fields: &[&str]) -> bool {
    let (numbers, filled) =
        (count_numbers(fields), fields.iter().filter(|f| !f.is_empty()).count());
    numbers > 0
        && 2 * numbers >= filled
        && (numbers > 1 || looks_numeric(fields[0]) || fields[0].len() == 1)
}

pub(super) fn find_start(text: &str) -> Result<Start> {
    let mut above = std::collections::VecDeque::new();
    let mut lines = text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty());
    let (mut line, mut first) = loop {
        let Some((number, line)) = lines.next() else {
            let cause = if above.is_empty() { "is empty" } else { "has no line of numbers" };
            return Err(Error::format(cause));
        };
        if split::comment(line).is_none()
            && is_data(&split::fields(line))
            && (above.is_empty() || !is_units_row(line))
        {
            break (number, line);
        }
        if above.len() == MAX_PREAMBLE {
            above.pop_front();
        }
        above.push_back((number, line));
    };
    // A damaged first row must be reported, not passed over as a title.
    let model = first;
    while let Some(&(number, text)) = above.back().filter(|(_, text)| is_damaged_row(text, model)) {
        (line, first) = (number, text);
        above.pop_back();
    }
    let mut above: Vec<_> = above.into_iter().map(|(_, line)| line).collect();
    let bare = |line: &&str| split::comment(line).unwrap_or(line).trim().to_owned();
    let preamble = above.iter().map(bare).collect();
    above.retain(|line| !split::is_rule(split::comment(line).unwrap_or(line)));
    let units_line = above.pop_if(|line| is_units_row(line));
    let later: Vec<_> = lines.map(|(_, line)| line).take(4).collect();
    let mut width = split::fields(model).len();
    let (mut names, mut has_labels) = find_names(&above, first, &later, width);
    let is_found = width > 1 && !names.is_empty();
    if let Some(headed) = spreadsheet_header(&above).filter(|&n| !is_found && n > width) {
        // To drop the header and go by position would take one column for another.
        if headed > width + split::empty_at_end(first) {
            return Err(Error::format(format!(
                "line {}: {width} field(s), but the header has {headed}",
                line + 1
            )));
        }
        width = headed;
        (names, has_labels) = find_names(&above, first, &later, width);
    }
    let has_labels = has_labels || names.is_empty() && starts_with_quoted_label(first);
    let width = width - usize::from(has_labels);
    let names_line = above.last().copied().unwrap_or("");
    let units = units_line.map(|line| units_row::units(line, names_line, width, has_labels));
    let units = units.unwrap_or_default();
    Ok(Start { line, preamble, names, units, has_labels, width, ..Start::default() })
}

/// The number of names in the line above the data, if it is plainly a spreadsheet's header.
fn spreadsheet_header(above: &[&str]) -> Option<usize> {
    let line = above.last().filter(|line| split::comment(line).is_none())?;
    let [names, ..] = readings(line);
    let is_header = line.contains([',', ';', '\t']) && names.iter().any(|name| is_usual(name));
    is_header.then_some(names.len())
}

fn is_usual(name: &str) -> bool {
    const USUAL: &str = "name ra dec lon lat glon glat theta phi x";
    is_multipole(name)
        || is_among(&stem_and_unit(name).0, USUAL)
        || name.len() == 2 && SpectrumName::parse(name).kind.is_some()
}

fn is_damaged_row(line: &str, next_row: &str) -> bool {
    let model = split::fields(next_row);
    let rows_have_names = model.first().is_some_and(|field| !looks_numeric(field));
    let fits = |fields: Vec<&str>| {
        count_numbers(&fields) > 0
            && (fields.len() == model.len() || rows_have_names && fields.len() < model.len())
    };
    // A stray separator of another kind makes the line split otherwise than its table.
    let mut separators = b",;|\t".iter().filter(|byte| next_row.as_bytes().contains(byte));
    let splits_alike = |&separator: &u8| {
        let cells = split::cells(line, &[separator]);
        cells.len() == model.len() && fits(cells)
    };
    split::comment(line).is_none()
        && !is_units_row(line)
        && (fits(split::fields(line)) || separators.any(splits_alike))
}

/// The ways to read a line as names. A unit in brackets belongs to the name before it, and a
/// formula may have blanks in it.
fn readings(line: &str) -> [Vec<String>; 4] {
    let quoted_mark = line.trim_start().starts_with('"') && split::comment(line).is_some();
    let line = split::comment(line).filter(|_| !quoted_mark).unwrap_or(line);
    let spaced = line.split("  ").map(str::trim).filter(|name| !name.is_empty()).collect();
    // The bars of `|a_lm|` separate nothing.
    let has_modulus = line
        .split_whitespace()
        .any(|word| word.len() > 2 && word.starts_with('|') && word.ends_with('|'));
    let fields =
        if has_modulus && line.contains(' ') { split::words(line) } else { split::fields(line) };
    let is_unit = |field: &str| field.starts_with(['[', '(']) && !field.contains('+');
    let is_open = |name: &str| name.matches(['[', '(']).count() > name.matches([']', ')']).count();
    let ways =
        [(fields, false), (split::words(line), false), (split::words(line), true), (spaced, false)];
    ways.map(|(fields, joins_formulas)| {
        let is_formula = |name: &str, field: &str| {
            let is_factor = name.ends_with("+1)") || field.starts_with(['(', '*', '/', '=']);
            joins_formulas && (is_factor || name.ends_with(['*', '/', '=']) || field == "pi")
        };
        let mut names: Vec<String> = Vec::new();
        for field in fields {
            match names.last_mut() {
                Some(name) if is_unit(field) || is_open(name) || is_formula(name, field) => {
                    *name += &format!(" {field}");
                }
                _ => names.push(field.trim_start_matches(['#', ' ']).to_owned()),
            }
        }
        names
    })
}

/// The header is the last line with a name for each column. One that has a usual name is preferred
/// to a line of units or a remark below it.
fn find_names(above: &[&str], first: &str, later: &[&str], width: usize) -> (Vec<String>, bool) {
    let labels: Vec<_> = [first].iter().chain(later).map(|line| label_number(line)).collect();
    let is_counted = matches!(labels[0], Some(0 | 1))
        && labels
            .iter()
            .zip(labels[0].unwrap_or(0)..)
            .all(|(label, number)| *label == Some(number));
    let mut found = Vec::new();
    for line in above.iter().rev() {
        for mut names in readings(line) {
            // Only a row of units has a dash for a column.
            if names.iter().any(|name| name.starts_with('-') && name.trim_matches('-').is_empty()) {
                continue;
            }
            if names.is_empty() || names.iter().all(|name| name.is_empty() || looks_numeric(name)) {
                continue;
            }
            // R's write.table gives the labels no name, and write.csv and pandas an empty one.
            let may_lack_label = split::comment(line).is_none()
                && (first.starts_with('"') && line.starts_with('"')
                    || is_counted && names.len() > 1);
            if names.len() == width && ["", "Unnamed: 0"].contains(&names[0].as_str()) {
                names.remove(0);
                found.push((names, true));
            } else if names.len() == width || names.len() + 1 == width && may_lack_label {
                let has_labels = names.len() < width;
                found.push((names, has_labels));
            }
        }
    }
    let usual = found.iter().position(|(names, _)| names.iter().any(|name| is_usual(name)));
    // Unquoted words one short of the columns are a title, unless they are usual names.
    let other = found.iter().position(|(_, has_labels)| {
        !has_labels
            || !is_counted
            || first.starts_with('"')
            || above.last().is_some_and(|line| line.starts_with([',', ';', '\t']))
    });
    usual.or(other).map(|place| found.swap_remove(place)).unwrap_or_default()
}

/// Without a header, R's label of the first row is known by its quotes, which no number has.
fn starts_with_quoted_label(line: &str) -> bool {
    line.strip_prefix("\"1\"").is_some_and(|rest| !rest.is_empty() && !rest.contains('"'))
}

fn label_number(line: &str) -> Option<usize> {
    split::fields(line).first()?.parse().ok()
}
