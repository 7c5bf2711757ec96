//! Header cards.

use crate::io::number::parse_number;
use crate::{Error, Result};

pub(super) const CARD_BYTES: usize = 80;
pub(super) const BLOCK_BYTES: usize = 2880;

/// The value of a header card.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A string. It is written as printable ASCII, and cut to what one card holds.
    Text(String),
    /// An integer.
    Integer(i64),
    /// A finite real number.
    Real(f64),
    /// T or F.
    Logical(bool),
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<i64> for Value {
    fn from(value: i64) -> Self {
        Self::Integer(value)
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Self::Real(value)
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Logical(value)
    }
}

impl Value {
    /// From the text between a card's `=` and its comment.
    pub(super) fn parse(text: &str) -> Option<Self> {
        if let Some(quoted) = text.strip_prefix('\'') {
            return Some(Self::Text(quoted.strip_suffix('\'')?.trim().replace("''", "'")));
        }
        match text {
            "" => None,
            "T" | "F" => Some(Self::Logical(text == "T")),
            _ => (text.parse().ok().map(Self::Integer))
                .or_else(|| parse_number(text).filter(|x| x.is_finite()).map(Self::Real))
                .or_else(|| Some(text.into())),
        }
    }

    /// The number, if this is one.
    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Integer(value) => Some(value as f64),
            Self::Real(value) => Some(value),
            _ => None,
        }
    }

    /// The string, if this is one.
    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

/// One `KEY = value / comment` of a header.
#[derive(Clone, Debug, PartialEq)]
pub struct Card {
    /// Up to eight of A-Z, 0-9, `-` and `_`.
    pub key: String,
    /// The value.
    pub value: Value,
    /// The comment, which may be empty.
    pub comment: String,
}

impl Card {
    /// A card without a comment.
    pub fn new(key: &str, value: impl Into<Value>) -> Self {
        Self { key: key.to_owned(), value: value.into(), comment: String::new() }
    }

    /// The same card with a comment.
    #[must_use]
    pub fn with_comment(self, comment: &str) -> Self {
        Self { comment: comment.to_owned(), ..self }
    }

    pub(in crate::io) fn count(key: &str, count: usize) -> Self {
        Self::new(key, count as i64)
    }

    /// The 80 characters. As in the original's files, a slash follows even without a comment.
    pub(super) fn image(&self) -> Result<String> {
        let key = &self.key;
        if !is_keyword(key.as_bytes()) || COMMENTARY.contains(&key.as_str()) {
            return Err(Error::argument(format!("'{key}' cannot be the keyword of a FITS card")));
        }
        let value = match &self.value {
            Value::Text(text) => format!("{:<20}", quote(text)),
            Value::Integer(value) => format!("{value:>20}"),
            Value::Real(value) if value.is_finite() => format!("{:>20}", real(*value)),
            Value::Real(value) => {
                return Err(Error::argument(format!("{key} is {value}, which no card can hold")));
            }
            Value::Logical(value) => format!("{:>20}", if *value { 'T' } else { 'F' }),
        };
        let comment: String = self.comment.chars().map(printable).collect();
        Ok(format!("{:<CARD_BYTES$.CARD_BYTES$}", format!("{key:<8}= {value} / {comment}")))
    }
}

/// Keywords that take no value.
pub(super) const COMMENTARY: [&str; 5] = ["END", "COMMENT", "HISTORY", "CONTINUE", "HIERARCH"];

pub(super) fn is_keyword(key: &[u8]) -> bool {
    let allowed = |byte: &u8| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'_');
    (1..=8).contains(&key.len()) && key.iter().all(allowed)
}

fn printable(character: char) -> char {
    match character {
        ' '..='~' => character,
        'µ' | 'μ' => 'u',
        _ if character.is_whitespace() => ' ',
        _ => '?',
    }
}

fn quote(text: &str) -> String {
    const LONGEST: usize = 68;
    let mut inside = String::new();
    for character in text.chars().map(printable) {
        let copies = if character == '\'' { 2 } else { 1 };
        if inside.len() + copies > LONGEST {
            break;
        }
        inside.extend(std::iter::repeat_n(character, copies));
    }
    format!("'{inside:<8}'")
}

/// The shortest digits that give the value back, with the point and the capital E of the standard.
fn real(value: f64) -> String {
    let text = format!("{value:?}").to_uppercase();
    if text.contains('.') { text } else { text.replace('E', ".0E") }
}
