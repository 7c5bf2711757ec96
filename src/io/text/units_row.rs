//! A row of units below the names of a table.

use super::split;
use crate::io::number::looks_numeric;
use crate::io::vocabulary::units::{angle_unit, is_unit};
use crate::io::vocabulary::words::{is_among, is_stated, squeezed};

/// The cells of a line, empty ones too, and whether a separator tells which column each is in.
fn cells(line: &str) -> (Vec<&str>, bool) {
    let line = split::comment(line).unwrap_or(line);
    let separator = b";|,\t".iter().find(|separator| line.as_bytes().contains(separator));
    let mut cells = match separator {
        Some(b'|') => split::separated(line.trim().trim_start_matches('|'), b'|'),
        Some(&separator) => split::separated(line, separator),
        None => split::words(line),
    };
    if cells.first().is_some_and(|cell| cell.ends_with(':') && cell.to_lowercase().contains("unit"))
    {
        cells.remove(0);
    }
    (cells, separator.is_some())
}

/// Whether two cells are units of angles or most are units, and none is a number or an axis.
pub(super) fn is_units_row(line: &str) -> bool {
    let (mut cells, _) = cells(line);
    let ones = cells.iter().filter(|&&cell| cell == "1").count();
    cells.retain(|cell| is_stated(cell) && *cell != "1");
    let is_word = |cell: &&str| is_among(&squeezed(cell), "in l ell ra dec lon lat theta phi");
    let units = cells.iter().filter(|cell| is_unit(cell)).count();
    let angles = cells.iter().filter(|cell| angle_unit(cell).is_some()).count();
    units > 0
        && ones < 2
        && (2 * units >= cells.len() || angles > 1)
        && !cells.iter().any(is_word)
        && !cells.iter().any(|cell| looks_numeric(cell) && !cell.contains(' '))
}

/// The unit of each of `width` columns, or none if it cannot be told which is whose.
pub(super) fn units(line: &str, names_line: &str, width: usize, has_labels: bool) -> Vec<String> {
    let (cells, is_separated) = cells(line);
    let bare = |cell: &str| cell.trim_matches(['[', ']', '(', ')', ' ']).to_owned();
    let skipped = usize::from(has_labels && cells.len() > width);
    if is_separated || cells.len() - skipped == width {
        return (0..width).map(|at| bare(cells.get(at + skipped).unwrap_or(&""))).collect();
    }
    // Between blanks a column without a unit has no cell, so each belongs to the name above it.
    let (names, mut units) = (centres(names_line), vec![String::new(); width]);
    for (cell, centre) in cells.iter().zip(centres(line)) {
        let nearest = (0..names.len()).min_by_key(|&at| names[at].abs_diff(centre));
        match nearest.filter(|_| names.len() == width && cells.len() > 1) {
            Some(at) if units[at].is_empty() => units[at] = bare(cell),
            _ => return Vec::new(),
        }
    }
    units
}

/// Twice the place of the middle of each word.
fn centres(line: &str) -> Vec<usize> {
    let words = split::comment(line).unwrap_or(line).split_ascii_whitespace();
    words.map(|word| 2 * (word.as_ptr().addr() - line.as_ptr().addr()) + word.len()).collect()
}
