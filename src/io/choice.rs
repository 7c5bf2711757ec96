//! The user's choice of extension and columns, and what a reader took.

use crate::{Error, Result};
use std::fmt;

/// Which part of a file to read. The default leaves it to the reader.
///
/// Each is a list of names or numbers with commas between them. Names match in any case. Numbers
/// count from 1, and extension 0 is the primary image.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The extension, or one for each field: the tools' `-ext`.
    pub extension: Option<String>,
    /// The columns of values: the tools' `-col`.
    pub columns: Option<String>,
}

impl Choice {
    /// A blank text is no choice.
    pub fn new(extension: Option<&str>, columns: Option<&str>) -> Self {
        let given = |text: Option<&str>| Some(text?.trim().to_owned()).filter(|t| !t.is_empty());
        Self { extension: given(extension), columns: given(columns) }
    }
}

/// A column that a reader takes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Taken {
    /// What it is read as, such as `Q`, `l` or `TE`.
    pub role: String,
    /// The extension, unless the file is text.
    pub extension: Option<usize>,
    /// The column's number, from 1.
    pub column: usize,
    /// The column's name, which may be empty.
    pub name: String,
}

impl fmt::Display for Taken {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} from column {}", self.role, numbered(self.column, &self.name))?;
        self.extension.map_or(Ok(()), |number| write!(formatter, " of extension {number}"))
    }
}

/// `3 (HITS)`, or `3` without a name.
pub(super) fn numbered(number: usize, name: &str) -> String {
    let name: String = name.chars().take(40).filter(|c| !c.is_control()).collect();
    if name.is_empty() { number.to_string() } else { format!("{number} ({name})") }
}

/// The first few items with commas between them, for a message.
pub(super) fn listed(items: impl IntoIterator<Item = String>) -> String {
    const MOST_SHOWN: usize = 12;
    let mut items = items.into_iter();
    let shown = items.by_ref().take(MOST_SHOWN).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// For each item of a user's `list`, the places in `offered` that have its name or its number.
pub(super) fn resolve(
    what: &str,
    list: &str,
    offered: &[(usize, &str)],
) -> Result<Vec<Vec<usize>>> {
    let matching = |is_meant: &dyn Fn(&(usize, &str)) -> bool| {
        let places: Vec<_> = (0..offered.len()).filter(|&at| is_meant(&offered[at])).collect();
        (!places.is_empty()).then_some(places)
    };
    let find = |item: &str| {
        let without_unit = |name: &str| name.split(['[', '(']).next().unwrap_or("").to_owned();
        let is_item = |name: &str| !item.is_empty() && name.trim().eq_ignore_ascii_case(item);
        matching(&|&(number, _)| item.parse() == Ok(number))
            .or_else(|| matching(&|&(_, name)| is_item(name)))
            .or_else(|| matching(&|&(_, name)| is_item(&without_unit(name))))
    };
    // A name may have a comma in it.
    if let Some(places) = find(list.trim()) {
        return Ok(vec![places]);
    }
    let mut found = Vec::new();
    for item in list.split(',').map(str::trim) {
        let Some(places) = find(item) else {
            let all = listed(offered.iter().map(|&(number, name)| numbered(number, name)));
            return Err(Error::argument(format!("has no {what} '{item}': its {what}s are {all}")));
        };
        if found.contains(&places) {
            return Err(Error::argument(format!("the {what} '{item}' is chosen twice")));
        }
        found.push(places);
    }
    Ok(found)
}

/// The place in `offered` of each column in a user's `list`.
pub(super) fn resolve_columns(list: &str, offered: &[(usize, &str)]) -> Result<Vec<usize>> {
    let only = |places: Vec<usize>| match places[..] {
        [place] => Ok(place),
        _ => Err(Error::argument(format!(
            "the columns {} have one name: choose by number",
            listed(places.iter().map(|&at| numbered(offered[at].0, offered[at].1)))
        ))),
    };
    resolve("column", list, offered)?.into_iter().map(only).collect()
}
