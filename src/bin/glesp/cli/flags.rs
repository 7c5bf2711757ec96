//! Flag tables, and the parser that they drive. This file needs only `std` and `strsim`, so that a
//! fuzz target can include it.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

/// What is known of a flag in the original GLESP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// Our result was compared with a file that the original wrote.
    Matched,
    /// The flag and its meaning are in the original's manual or in its users' scripts.
    Seen,
    /// The flag was seen, and its meaning is inferred.
    Inferred,
    /// The original does not have it, as far as is known.
    Ours,
    /// The flag was seen, and its meaning is unknown.
    Unknown,
}

/// What follows a flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Takes {
    Nothing,
    Count,
    Integer,
    Number,
    OptionalNumber,
    Text,
    File,
}

/// One row of a tool's table.
#[derive(Clone, Copy, Debug)]
pub struct Flag {
    /// With its dash. A tool asks for the flag by this name.
    pub name: &'static str,
    /// Other spellings.
    pub aliases: &'static [&'static str],
    /// Stands for the value in the help. Empty for a switch.
    pub placeholder: &'static str,
    pub evidence: Evidence,
    /// Whole sentences.
    pub help: &'static str,
    takes: Takes,
    is_ignored: bool,
}

type Words = &'static str;

impl Flag {
    const fn new(takes: Takes, [name, placeholder, help]: [Words; 3], evidence: Evidence) -> Self {
        Self { name, aliases: &[], placeholder, evidence, help, takes, is_ignored: false }
    }

    /// A flag without a value.
    pub const fn switch(name: Words, evidence: Evidence, help: Words) -> Self {
        Self::new(Takes::Nothing, [name, "", help], evidence)
    }

    /// A whole number that is not negative. Decimals are cut off.
    pub const fn count(name: Words, value: Words, evidence: Evidence, help: Words) -> Self {
        Self::new(Takes::Count, [name, value, help], evidence)
    }

    /// A whole number of either sign. Decimals are cut off.
    pub const fn integer(name: Words, value: Words, evidence: Evidence, help: Words) -> Self {
        Self::new(Takes::Integer, [name, value, help], evidence)
    }

    /// A finite number.
    pub const fn number(name: Words, value: Words, evidence: Evidence, help: Words) -> Self {
        Self::new(Takes::Number, [name, value, help], evidence)
    }

    /// A switch, which takes the next argument too if that is a number.
    pub const fn optional(name: Words, value: Words, evidence: Evidence, help: Words) -> Self {
        Self::new(Takes::OptionalNumber, [name, value, help], evidence)
    }

    /// Text that the tool interprets: a word, an angle, a zone.
    pub const fn text(name: Words, value: Words, evidence: Evidence, help: Words) -> Self {
        Self::new(Takes::Text, [name, value, help], evidence)
    }

    /// The name of a file or folder.
    pub const fn file(name: Words, value: Words, evidence: Evidence, help: Words) -> Self {
        Self::new(Takes::File, [name, value, help], evidence)
    }

    /// A flag of unknown meaning that cannot change the numbers. `value` is empty for a switch.
    pub const fn ignored(name: Words, value: Words) -> Self {
        let takes = if value.is_empty() { Takes::Nothing } else { Takes::Text };
        let flag = Self::new(takes, [name, value, "Ignored, with a warning."], Evidence::Unknown);
        Self { is_ignored: true, ..flag }
    }

    /// The same flag with other spellings.
    pub const fn or(self, aliases: &'static [Words]) -> Self {
        Self { aliases, ..self }
    }

    /// The name, then the aliases.
    pub fn spellings(&self) -> impl Iterator<Item = Words> + use<> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }

    /// Takes the flag's value, if it has one, off the front of `rest`.
    fn take_value(&self, rest: &mut &[&OsStr]) -> Result<Value, String> {
        let is_number = |word: &&OsStr| word.to_str().and_then(parse_number).is_some();
        match self.takes {
            Takes::Nothing => return Ok(Value::None),
            Takes::OptionalNumber if !rest.first().is_some_and(is_number) => {
                return Ok(Value::None);
            }
            _ => {}
        }
        let word = *rest.split_off_first().ok_or(format!("needs a value, {}", self.placeholder))?;
        let text = word.to_str();
        let (value, wanted) = match self.takes {
            Takes::Count => {
                let count = text.and_then(parse_integer).and_then(|n| usize::try_from(n).ok());
                (count.map(Value::Count), "a whole number, 0 or more")
            }
            Takes::Integer => (text.and_then(parse_integer).map(Value::Integer), "a whole number"),
            Takes::Text => (text.map(|text| Value::Text(text.into())), "UTF-8 text"),
            Takes::File => return Ok(Value::File(word.into())),
            _ => (text.and_then(parse_number).map(Value::Number), "a finite number"),
        };
        value.ok_or_else(|| format!("needs {wanted}, not {word:?}"))
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Value {
    None,
    Count(usize),
    Integer(i64),
    Number(f64),
    Text(String),
    File(PathBuf),
}

/// A finite number, also with Fortran's `D` before the exponent.
pub fn parse_number(text: &str) -> Option<f64> {
    text.trim().replace(['d', 'D'], "e").parse().ok().filter(|number: &f64| number.is_finite())
}

fn parse_integer(text: &str) -> Option<i64> {
    let truncated = || parse_number(text).filter(|n| n.abs() < i64::MAX as f64).map(|n| n as i64);
    text.trim().parse().ok().or_else(truncated)
}

/// "; did you mean X?" for the candidate nearest to a mistyped word, or nothing if none is near.
pub fn suggestion<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> String {
    let plain = |word: &str| word.trim_start_matches('-').to_lowercase();
    let typed: String = plain(word.split('=').next().unwrap_or(word)).chars().take(64).collect();
    let distance = |candidate: &str| {
        let candidate = plain(candidate);
        // Of two that are equally far, the one that starts alike is the likelier.
        let shared = typed.chars().zip(candidate.chars()).take_while(|(a, b)| a == b).count();
        (strsim::osa_distance(&typed, &candidate), std::cmp::Reverse(shared))
    };
    candidates
        .min_by_key(|candidate| distance(candidate))
        .filter(|nearest| distance(nearest).0 <= typed.len().div_ceil(2))
        .map_or(String::new(), |nearest| format!("; did you mean {nearest}?"))
}

/// A command line, checked against a table. Of a repeated flag the last counts.
#[derive(Clone, Debug)]
pub struct Arguments {
    table: Vec<Flag>,
    given: Vec<(Words, Value)>,
    inputs: Vec<PathBuf>,
}

impl Arguments {
    /// Where two rows of `table` have one spelling, the first counts.
    pub fn parse(table: &[Flag], words: &[OsString]) -> Result<Self, String> {
        let mut parsed = Self { table: table.to_vec(), given: Vec::new(), inputs: Vec::new() };
        let words: Vec<&OsStr> = words.iter().map(|w| &**w).filter(|w| !w.is_empty()).collect();
        let mut rest = &words[..];
        while let Some(&word) = rest.split_off_first() {
            if !word.as_encoded_bytes().starts_with(b"-") {
                parsed.inputs.push(word.into());
                continue;
            }
            let word = word.to_string_lossy();
            let flag = find(table, &word)?;
            let value = flag.take_value(&mut rest).map_err(|cause| format!("{word} {cause}"))?;
            parsed.given.push((flag.name, value));
        }
        Ok(parsed)
    }

    /// The arguments that are neither flags nor their values.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    /// The flags of unknown meaning that were given, and call for a warning.
    pub fn ignored(&self) -> impl Iterator<Item = Words> {
        let warns = |flag: &&Flag| flag.is_ignored && self.has(flag.name);
        self.table.iter().filter(warns).map(|flag| flag.name)
    }

    /// Whether a flag was given.
    pub fn has(&self, name: &str) -> bool {
        self.value(name).is_some()
    }

    /// Which of several flags that set one thing was given last.
    pub fn last_of(&self, names: &[&str]) -> Option<Words> {
        self.given.iter().rev().map(|(name, _)| *name).find(|name| names.contains(name))
    }

    /// The value of a [`Flag::count`].
    pub fn count(&self, name: &str) -> Option<usize> {
        if let Value::Count(count) = self.value(name)? { Some(*count) } else { None }
    }

    /// The value of a [`Flag::integer`].
    pub fn integer(&self, name: &str) -> Option<i64> {
        if let Value::Integer(integer) = self.value(name)? { Some(*integer) } else { None }
    }

    /// The value of a [`Flag::number`] or [`Flag::optional`].
    pub fn number(&self, name: &str) -> Option<f64> {
        if let Value::Number(number) = self.value(name)? { Some(*number) } else { None }
    }

    /// The value of a [`Flag::text`].
    pub fn text(&self, name: &str) -> Option<&str> {
        if let Value::Text(text) = self.value(name)? { Some(text) } else { None }
    }

    /// The value of a [`Flag::file`].
    pub fn file(&self, name: &str) -> Option<&Path> {
        if let Value::File(path) = self.value(name)? { Some(path) } else { None }
    }

    /// A flag's row. To ask for one that the tool does not have is a fault of the tool.
    pub fn row(&self, name: &str) -> &Flag {
        let row = self.table.iter().find(|flag| flag.name == name);
        row.unwrap_or_else(|| panic!("{name} is in no table"))
    }

    fn value(&self, name: &str) -> Option<&Value> {
        let name = self.row(name).name;
        self.given.iter().rev().find(|(given, _)| *given == name).map(|(_, value)| value)
    }
}

fn find<'a>(table: &'a [Flag], word: &str) -> Result<&'a Flag, String> {
    match table.iter().find(|flag| flag.spellings().any(|spelling| spelling == word)) {
        Some(flag) => Ok(flag),
        None => {
            let useful = table.iter().filter(|flag| !flag.is_ignored);
            Err(format!(
                "unknown flag {word}{}",
                suggestion(word, useful.flat_map(Flag::spellings))
            ))
        }
    }
}
