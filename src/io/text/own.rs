//! Text that a user gave, in the tables that this library writes.

use super::start::Start;
use std::borrow::Cow;

/// The text with blanks for whatever could end a line.
pub fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// A name as one field of a row, which [`TextTable`](super::TextTable) reads back as it is.
pub fn as_field(name: &str) -> Cow<'_, str> {
    let is_plain = |letter: char| letter.is_alphanumeric() || "+-._:/".contains(letter);
    match !name.is_empty() && name.chars().all(is_plain) {
        true => name.into(),
        false => format!("\"{}\"", one_line(name).replace('"', "'")).into(),
    }
}

/// The start of a table of [`print_spectra`](crate::io::print_spectra). Its unit may be any text, and
/// must not be read as a remark. No other program writes all numbers as `0e0` and `1.5e-3`.
pub(super) fn find_start(text: &str) -> Option<Start> {
    let mut lines = text.lines();
    let unit = lines.next()?.strip_prefix("# C_l in ")?;
    let names: Vec<_> = lines.next()?.strip_prefix("# ")?.split(' ').map(str::to_owned).collect();
    let values = lines.next()?.strip_prefix("0 ")?.split(' ');
    let is_shortest =
        |text: &str| text.parse::<f64>().is_ok_and(|value| format!("{value:e}") == text);
    let is_own = names[0] == "l" && values.clone().count() + 1 == names.len();
    (is_own && values.into_iter().all(is_shortest)).then(|| Start {
        line: 2,
        preamble: vec!["C_l".into()],
        width: names.len(),
        names,
        own_unit: Some(unit.trim().to_owned()).filter(|unit| !unit.is_empty()),
        ..Start::default()
    })
}
