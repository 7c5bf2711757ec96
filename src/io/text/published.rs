//! Tables in the formats of archives, which say themselves where their columns are: ECSV, IPAC,
//! the byte-by-byte tables of CDS and the journals, and those with dashes under their names, as
//! VizieR's have.

use super::header::is_data;
use super::split::{self, Cutter, is_rule};
use super::start::{MAX_PREAMBLE, Start};
use super::units_row::is_units_row;
use crate::io::number::looks_numeric;
use crate::{Error, Result};
use std::ops::Range;

/// Archives describe each column above the table, so this is room for thousands of columns.
const MAX_HEAD: usize = 1 << 14;

/// The names, units and cutter of a table, and the number of the line after its header.
type Found = (Vec<String>, Vec<String>, Cutter, usize);

pub(super) fn find_start(text: &str) -> Result<Option<Start>> {
    let head: Vec<_> = text.lines().take(MAX_HEAD).collect();
    let formats = [ecsv, byte_by_byte, ipac, ruled];
    let Some((names, units, cutter, after)) = formats.iter().find_map(|format| format(&head))
    else {
        return Ok(None);
    };
    let mut rest = text.lines().enumerate().skip(after);
    let (line, _) = rest
        .find(|(_, line)| is_filled(line) && !is_rule(line))
        .ok_or_else(|| Error::format("has a header, but no line of numbers"))?;
    let bare = |line: &&str| split::comment(line).unwrap_or(line).trim().to_owned();
    let preamble = head[..after].iter().take(MAX_PREAMBLE).map(bare).collect();
    Ok(Some(Start { line, preamble, width: names.len(), names, units, cutter, ..Start::default() }))
}

fn is_filled(line: &str) -> bool {
    !line.trim().is_empty() && split::comment(line).is_none()
}

fn owned(cells: Vec<&str>) -> Vec<String> {
    cells.into_iter().map(str::to_owned).collect()
}

/// YAML in comments, with an item for each column under `datatype:`, and then the names.
fn ecsv(head: &[&str]) -> Option<Found> {
    head.iter().find(|line| !line.trim().is_empty()).filter(|line| line.contains("%ECSV"))?;
    let at = head.iter().position(|line| is_filled(line))?;
    let yaml = head[..at].iter().filter_map(|line| line.trim_start().strip_prefix('#'));
    let yaml: Vec<_> = yaml.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
    let cutter =
        match b",;\t".iter().find(|&&separator| split::cells(head[at], &[separator]).len() > 1) {
            Some(&separator) => Cutter::Separator(separator),
            None => Cutter::Blanks,
        };
    let list = yaml.iter().skip_while(|line| !line.starts_with("datatype:")).skip(1);
    let (mut units, mut margin) = (Vec::new(), None);
    for line in list.take_while(|line| line.starts_with([' ', '-'])) {
        let indent = line.len() - line.trim_start().len();
        if line[indent..].starts_with('-') && indent <= *margin.get_or_insert(indent) {
            units.push(String::new());
        }
        let mut pairs = line.split([',', '{', '}']).map(|pair| pair.trim_start_matches([' ', '-']));
        let unit = pairs.find_map(|pair| pair.strip_prefix("unit:"));
        if let Some((unit, slot)) = unit.zip(units.last_mut().filter(|slot| slot.is_empty())) {
            *slot = unit.trim_matches([' ', '\'', '"']).to_owned();
        }
    }
    Some((owned(cutter.fields(head[at])), units, cutter, at + 1))
}

/// Keywords after backslashes, then lines of names, types, units and nulls between bars. The rows
/// have no bars.
fn ipac(head: &[&str]) -> Option<Found> {
    let at = head.iter().position(|line| is_filled(line) && !line.starts_with('\\'))?;
    let has_bars = |line: &&&str| line.starts_with('|') && line.trim_end().ends_with('|');
    let lines: Vec<_> = head[at..].iter().take_while(has_bars).collect();
    let first_row = head[at + lines.len()..].iter().find(|line| is_filled(line));
    if !(1..=4).contains(&lines.len()) || first_row.is_some_and(|row| row.contains('|')) {
        return None;
    }
    let cells = |line: &str| {
        let cells = line.trim().trim_start_matches('|').split_terminator('|');
        owned(cells.map(|cell| cell.trim_matches([' ', '-'])).collect())
    };
    let names = cells(lines[0]);
    if names.is_empty() || lines.iter().any(|line| is_data(&split::fields(line))) {
        return None;
    }
    // Tables that are typed by hand may leave out the types.
    let second = lines
        .get(1)
        .filter(|line| is_units_row(line) && cells(line).iter().any(|cell| cell.len() > 1));
    let units = second.or(lines.get(2)).map_or(Vec::new(), |line| cells(line));
    let bars: Vec<_> = lines[0].match_indices('|').map(|(place, _)| place).collect();
    let cutter = Cutter::Fixed(bars.windows(2).map(|pair| pair[0] + 1..pair[1]).collect());
    Some((names, units, cutter, at + lines.len()))
}

/// Lines of `Bytes Format Units Label Explanations`, and the rows after the last rule.
fn byte_by_byte(head: &[&str]) -> Option<Found> {
    let at = head.iter().position(|line| line.to_lowercase().starts_with("byte-by-byte descr"))?;
    let mut columns: Vec<(Range<usize>, &str, &str)> = Vec::new();
    let described = head[at..].iter().skip_while(|line| described_column(line).is_none());
    for (range, unit, name) in
        described.take_while(|line| !is_rule(line)).filter_map(|line| described_column(line))
    {
        // An angle has a column for its sign, and for each of its three parts.
        match (columns.last_mut(), name) {
            (Some((whole, _, "RA")), "RAm" | "RAs")
            | (Some((whole, _, "Dec")), "DEd" | "DEm" | "DEs") => {
                whole.end = range.end;
            }
            (_, "RAh") => columns.push((range, "h:m:s", "RA")),
            (_, "DE-" | "DEd") => columns.push((range, "d:m:s", "Dec")),
            _ => columns.push((range, unit, name)),
        }
    }
    let after = head.iter().rposition(|line| is_rule(line)).filter(|_| !columns.is_empty())? + 1;
    let names = columns.iter().map(|&(.., name)| name.to_owned()).collect();
    let units = columns.iter().map(|&(_, unit, _)| unit.to_owned()).collect();
    Some((
        names,
        units,
        Cutter::Bytes(columns.into_iter().map(|(range, ..)| range).collect()),
        after,
    ))
}

/// The bytes, unit and label of `  12- 20 F9.5 deg RAdeg Right ascension`.
fn described_column(line: &str) -> Option<(Range<usize>, &str, &str)> {
    let (bytes, rest) = line.split_at(line.find(['A', 'I', 'F', 'E'])?);
    let (first, last) = bytes.split_once('-').unwrap_or((bytes, bytes));
    let [first, last] = [first, last].map(|number| number.trim().parse::<usize>().ok());
    let mut words = rest.split_ascii_whitespace();
    words.next().filter(|format| looks_numeric(&format[1..]))?;
    Some((first?.checked_sub(1)?..last?, words.next()?, words.next()?))
}

/// Names, perhaps units, and then a run of dashes for each column.
fn ruled(head: &[&str]) -> Option<Found> {
    let is_row = |line: &str| is_filled(line) && !is_rule(line) && is_data(&split::fields(line));
    let rules = head.iter().enumerate().take_while(|(_, line)| !is_row(line));
    rules.filter(|(_, line)| is_rule(line)).find_map(|(at, rule)| {
        let runs = runs_of_dashes(rule);
        let cutter = match b"\t;,|+".iter().find(|mark| rule.as_bytes().contains(mark)) {
            Some(b'|' | b'+') if rule.trim().starts_with(['|', '+']) => Cutter::Framed,
            Some(b'+') => Cutter::Separator(b'|'),
            Some(&separator) => Cutter::Separator(separator),
            None => Cutter::Fixed(runs.clone()),
        };
        let above = head[..at].iter().rev().filter(|line| !line.trim().is_empty());
        let above = above.take_while(|line| is_filled(line) && !is_rule(line)).take(3);
        let mut above: Vec<_> = above.map(|line| cutter.fields(line)).collect();
        let is_names = |cells: &Vec<&str>| cells.len() == runs.len() && !cells.contains(&"");
        let names = above.iter().rposition(is_names).filter(|_| runs.len() > 1)?;
        let row = cutter.fields(head[at + 1..].iter().find(|line| is_filled(line))?);
        let units = names.checked_sub(1).map_or(Vec::new(), |below| owned(above[below].clone()));
        let names = owned(above.swap_remove(names));
        let is_below = row.len() == runs.len() && row.iter().any(|cell| looks_numeric(cell));
        is_below.then(|| (names, units, cutter.clone(), at + 1))
    })
}

fn runs_of_dashes(rule: &str) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (place, _) in rule.match_indices(['-', '=']) {
        match runs.last_mut().filter(|run| run.end == place) {
            Some(run) => run.end += 1,
            None => runs.push(place..place + 1),
        }
    }
    runs
}
