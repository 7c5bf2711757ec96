//! Splits one line into fields.

use crate::io::number::{parse_number, parse_with_comma};
use std::ops::Range;

/// How the lines of a table come apart.
#[derive(Clone, Default)]
pub(super) enum Cutter {
    /// Each line shows it: see [`fields`].
    #[default]
    Free,
    Blanks,
    /// At this byte alone, so that a cell may be empty or hold blanks.
    Separator(u8),
    /// At bars, which also stand at both ends.
    Framed,
    /// At these bytes of a line that keeps to them, and otherwise at blanks.
    Fixed(Vec<Range<usize>>),
    /// At these bytes, whatever lies between them.
    Bytes(Vec<Range<usize>>),
    /// Each cell follows a [`CELL_MARK`], and is taken as it is.
    Marked,
}

/// ASCII's unit separator.
pub(in crate::io) const CELL_MARK: char = '\x1f';

impl Cutter {
    pub fn fields<'a>(&self, line: &'a str) -> Vec<&'a str> {
        let cut = |ranges: &[Range<usize>]| {
            let clipped =
                |range: &Range<usize>| range.start.min(line.len())..range.end.min(line.len());
            ranges
                .iter()
                .map(|range| line.get(clipped(range)).map(str::trim))
                .collect::<Option<Vec<_>>>()
        };
        match self {
            Self::Free => fields(line),
            Self::Marked => line.split(CELL_MARK).skip(1).collect(),
            Self::Blanks => words(line),
            Self::Separator(separator) => separated(line, *separator),
            Self::Framed => {
                let line = line.trim();
                let inside = line.strip_prefix('|').and_then(|line| line.strip_suffix('|'));
                separated(inside.unwrap_or(line), b'|')
            }
            Self::Fixed(ranges) => {
                let count =
                    |text: &str| text.bytes().filter(|byte| !byte.is_ascii_whitespace()).count();
                let is_whole = |cells: &Vec<&str>| {
                    cells.iter().map(|cell| count(cell)).sum::<usize>() == count(line)
                };
                let words = words(line);
                let is_plain = words.len() == ranges.len()
                    && words.iter().all(|word| parse_number(word).is_some());
                cut(ranges).filter(|cells| !is_plain && is_whole(cells)).unwrap_or(words)
            }
            Self::Bytes(ranges) => cut(ranges).unwrap_or_else(|| vec![line]),
        }
    }
}

/// Whether a line only rules off the rows of a table, or fences it as Markdown does.
pub(super) fn is_rule(line: &str) -> bool {
    let has_only_marks = line.bytes().all(|byte| b"-=+|:;, \t".contains(&byte));
    has_only_marks && (line.contains("---") || line.contains("===")) || line.trim() == "```"
}

/// All cells between one separator, without their quotes.
pub(super) fn separated(line: &str, separator: u8) -> Vec<&str> {
    cells(line, &[separator]).into_iter().map(bare).collect()
}

/// The text of a comment line, without its mark.
pub(super) fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches([' ', '\t', '"']);
    let is_comment = line.starts_with(['#', '!', '%']) || line.starts_with("//");
    (is_comment && !is_failed_cell(line)).then(|| line.trim_start_matches(['#', '!', '%', '/']))
}

/// Whether text starts with what a spreadsheet shows for a formula that failed.
fn is_failed_cell(text: &str) -> bool {
    const MARKS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    MARKS.iter().any(|mark| text.starts_with(mark))
}

/// The bytes of a line that stand outside quotes, with their places.
fn unquoted(line: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut quote, mut previous) = (None, b' ');
    line.bytes().enumerate().filter(move |&(place, byte)| {
        // The marks of arcminutes and arcseconds follow a digit, and open nothing.
        let may_open = matches!(previous, b' ' | b'\t' | b',' | b';' | b'|') || previous == byte;
        previous = byte;
        match (quote, byte) {
            (None, b'"' | b'\'') if may_open && line.as_bytes()[place + 1..].contains(&byte) => {
                quote = Some(byte);
            }
            (None, _) => return true,
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        false
    })
}

pub(super) fn cells<'a>(line: &'a str, separators: &[u8]) -> Vec<&'a str> {
    let ends = unquoted(line).filter(|(_, byte)| separators.contains(byte)).map(|(place, _)| place);
    let mut start = 0;
    let cell = |end: usize| line[std::mem::replace(&mut start, end + 1)..end].trim();
    ends.chain([line.len()]).map(cell).collect()
}

fn bare(field: &str) -> &str {
    let inside = |quote| field.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).map_or(field, str::trim)
}

/// The fields between blanks, without their quotes.
pub(super) fn words(line: &str) -> Vec<&str> {
    cells(line, b" \t").into_iter().filter(|word| !word.is_empty()).map(bare).collect()
}

/// The fields of a line, without quotes, a comment at its end, or empty fields at its end.
///
/// The separator is the first that the line has of `;`, `|`, comma and tab, or else blanks.
pub(super) fn fields(line: &str) -> Vec<&str> {
    if !line
        .bytes()
        .any(|byte| matches!(byte, b'"' | b'\'' | b'#' | b'!' | b';' | b'|' | b',' | b'\t'))
    {
        return line.split_ascii_whitespace().collect();
    }
    let starts_comment = |&(place, byte): &(usize, u8)| {
        matches!(byte, b'#' | b'!')
            && line[..place].ends_with([' ', '\t'])
            && !is_failed_cell(&line[place..])
    };
    let line = unquoted(line).find(starts_comment).map_or(line, |(place, _)| &line[..place]);
    let line = line.trim_end_matches([' ', '\t', ';', ',', '|']);
    let has = |separator: &u8| unquoted(line).any(|(_, byte)| byte == *separator);
    let is_separator = |separator: &u8| *separator != b',' || !has_decimal_commas(line);
    let Some(separator) = b";|,\t".iter().copied().filter(has).find(is_separator) else {
        return words(line);
    };
    let line = if separator == b'|' { line.trim_start().trim_start_matches('|') } else { line };
    let mut fields = Vec::new();
    for cell in cells(line, &[separator]) {
        // Fortran mixes blanks with commas, and puts a complex number in parentheses.
        let parts = cell.split([' ', '\t', '(', ')']).filter(|part| !part.is_empty());
        // A spreadsheet's (2.75) is -2.75, so a number alone in parentheses is left as it is.
        let is_numbers = matches!(separator, b',' | b'\t')
            && !(cell.contains('(') && cell.contains(')'))
            && parts.clone().all(|part| parse_number(part).is_some());
        if is_numbers && (!cell.is_empty() || separator == b'\t') {
            fields.extend(parts);
        } else {
            fields.push(bare(cell));
        }
    }
    while fields.last().is_some_and(|field| field.is_empty()) {
        fields.pop();
    }
    fields
}

/// How many empty fields the separators at the end of a line may stand for.
pub(super) fn empty_at_end(line: &str) -> usize {
    line.bytes().rev().filter(|&byte| byte != b' ').take_while(|b| b",;|\t".contains(b)).count()
}

/// Whether blanks or tabs separate the fields, and every comma stands inside a number.
fn has_decimal_commas(line: &str) -> bool {
    let is_number = |word: &str| {
        !word.starts_with(',') && !word.ends_with(',') && parse_with_comma(word).is_some()
    };
    let words = words(line);
    words.len() > 1 && words.into_iter().filter(|word| word.contains(',')).all(is_number)
}
