//! Looking up what a header says.

use super::card::{Card, Value};
use crate::io::number::parse_number;
use crate::io::vocabulary::words::{is_stated, squeezed};
use crate::{Error, Result};
use std::sync::Arc;

/// The cards of one header that have values.
#[derive(Debug, Default)]
pub(in crate::io) struct Header {
    pub cards: Vec<Card>,
    /// Those that CFITSIO is not shown: under HIERARCH, in lower case, or with a stray `=`.
    pub loose: Vec<Card>,
    /// Those of the primary header, where some writers describe the map of an extension.
    pub inherited: Arc<Vec<Card>>,
}

impl Header {
    /// The header's own card of this keyword.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.cards.iter().chain(&self.loose).find(|card| card.key == key).map(|card| &card.value)
    }

    /// The cards that have one of a list of squeezed keywords: the header's own in the order of
    /// the list, and then the inherited ones. A word such as `HEALPIX` may stand before a keyword.
    pub fn stated<'a>(&'a self, keys: &str) -> impl Iterator<Item = &'a Card> + use<'a> {
        let own = self.cards.iter().chain(&self.loose).map(|card| (false, card));
        let all = own.chain(self.inherited.iter().map(|card| (true, card)));
        let ranked = all.filter_map(|(is_inherited, card)| {
            let key = squeezed(&card.key);
            let bare = ["healpix", "hpx", "map"].iter().find_map(|word| key.strip_prefix(word));
            let is_key = |known: &str| known == key || Some(known) == bare;
            Some(((is_inherited, keys.split_ascii_whitespace().position(is_key)?), card))
        });
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().map(|(_, card)| card)
    }

    /// The keyword and the text of each of those cards that says something.
    pub fn stated_texts(&self, keys: &str) -> impl Iterator<Item = (&str, &str)> + use<'_> {
        let texts = self.stated(keys).filter_map(|card| Some((&*card.key, card.value.as_text()?)));
        texts.filter(|(_, text)| is_stated(text))
    }

    pub fn stated_text(&self, keys: &str) -> Option<&str> {
        self.stated_texts(keys).next().map(|(_, text)| text)
    }

    pub fn stated_number(&self, keys: &str) -> Result<Option<f64>> {
        self.stated(keys).next().map(|card| number(&card.key, &card.value)).transpose()
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_text()
    }

    /// A logical card. IDL writes 0 or 1, and some programs a word.
    pub fn flag(&self, key: &str) -> Option<bool> {
        self.get(key).and_then(as_flag)
    }

    pub fn stated_flag(&self, keys: &str) -> Option<bool> {
        self.stated(keys).find_map(|card| as_flag(&card.value))
    }

    /// A card that may be absent, but must otherwise be a number, in quotes or not.
    pub fn number(&self, key: &str) -> Result<Option<f64>> {
        self.get(key).map(|value| number(key, value)).transpose()
    }

    /// Whether a string card starts with `start`, in any case.
    pub fn says(&self, key: &str, start: &str) -> bool {
        self.text(key).is_some_and(|text| text.to_ascii_uppercase().starts_with(start))
    }
}

fn number(key: &str, value: &Value) -> Result<f64> {
    let number = value.as_number().or_else(|| parse_number(value.as_text()?));
    number.ok_or_else(|| Error::format(format!("the card {key} is not a number")))
}

fn as_flag(value: &Value) -> Option<bool> {
    match value {
        Value::Logical(flag) => Some(*flag),
        Value::Integer(number @ (0 | 1)) => Some(*number == 1),
        Value::Text(word) => match &*word.to_lowercase() {
            "t" | "true" | "yes" => Some(true),
            "f" | "false" | "no" => Some(false),
            _ => None,
        },
        _ => None,
    }
}
