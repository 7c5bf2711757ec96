//! The documentation of a native function, from the description of its C call.

use super::function::{Function, Output, Parameter, Preset, Role, is_listed};
use super::syntax::Language::{self, Idl, Julia, Python};
use super::syntax::type_name;
use crate::model::{Argument, Expr, Meaning, Returns};

/// Phrases on what the caller of a native function never sees.
const ONLY_IN_C: [&str; 12] = [
    " (GLESP_ZONE_OUTSIDE)",
    " Of a plan's conventions only GLESP_CONVENTION_ENVIRONMENT, given alone, counts here, and only at spin 2.",
    " The text lasts as long as the reader.",
    ", which lasts as long as the plan",
    ", as text",
    " Bad input leaves them untouched.",
    " for which an array is given",
    " A lone field goes to t.",
    " A lone field goes to alm_t.",
    " is passed as t or alm_t but",
    ", or NULL on failure",
    " at the places GLESP_STAT_*",
];

impl Function<'_> {
    pub fn purpose(&self) -> Vec<String> {
        self.call.purpose.iter().map(|paragraph| self.translated(paragraph)).collect()
    }

    /// The names and the text of some parameters. Neighbours with one text share it.
    pub fn about_parameters<'p>(
        &self,
        parameters: impl Iterator<Item = &'p Parameter>,
    ) -> Vec<(String, String)> {
        let mut entries: Vec<(String, String)> = Vec::new();
        for parameter in parameters {
            let text = self.about_parameter(parameter);
            match entries.last_mut() {
                Some((names, same)) if *same == text => *names += &format!(", {}", parameter.name),
                _ => entries.push((parameter.name.clone(), text)),
            }
        }
        entries
    }

    fn one_of(&self, choices: &[(String, i32)]) -> String {
        let words: Vec<_> = choices.iter().map(|(word, _)| self.language.word(word)).collect();
        format!("One of {}.", words.join(", "))
    }

    fn about_parameter(&self, parameter: &Parameter) -> String {
        let (language, argument) = (self.language, &parameter.argument);
        let mut text = self.translated(&parameter.text);
        match &parameter.role {
            Role::Choice(choices) => text += &format!(" {}", self.one_of(choices)),
            Role::Logical(_) => return text,
            _ => text += &self.traits(argument),
        }
        let is_own = |part: &&Expr| matches!(part, Expr::Property { call, .. } if self.library.call(call).is_none());
        let default = match (&parameter.preset, argument.formula()) {
            (Preset::Literal(value), Some(_)) if language == Idl => value.clone(),
            (Preset::Absent, Some(_)) if self.call.argument("reader").is_some() => {
                "that of the file".into()
            }
            (Preset::Absent, Some(formula)) if !formula.parts().iter().any(is_own) => {
                self.translated(&formula.to_string())
            }
            _ => return text,
        };
        format!("{text} The default is {default}.")
    }

    /// The name and the text of each result. The members of a record share one.
    pub fn about_results(&self) -> Vec<(String, String)> {
        if let Returns::Number(_, text) | Returns::Text(text) = &self.call.result {
            let text = match self.returned_choices() {
                Some(choices) => {
                    self.one_of(&choices) + " Where none applies, it is the word none."
                }
                // A live handle is never NULL.
                None => text
                    .rsplit_once(',')
                    .filter(|(_, end)| end.contains("NULL"))
                    .map_or(text.clone(), |(start, _)| format!("{start}.")),
            };
            return vec![("value".into(), self.translated(&text))];
        }
        let about = |shared: &[Output]| {
            let names: Vec<_> = shared.iter().map(|output| output.name.as_str()).collect();
            let argument = &shared[0].argument;
            let text = match shared[0].member {
                Some(_) => argument.text.clone(),
                None => argument.text.clone() + &self.traits(argument),
            };
            (names.join(", "), self.translated(&text))
        };
        self.outputs.chunk_by(|a, b| a.argument.name == b.argument.name).map(about).collect()
    }

    /// Sentences on an argument's unit and shape.
    fn traits(&self, argument: &Argument) -> String {
        let language = self.language;
        let mut text = argument.unit.as_ref().map_or(String::new(), |unit| format!(" In {unit}."));
        let extents = argument.shape().iter().map(|extent| match extent {
            Expr::Argument(name) if name == "nl" && self.call.argument("lmax").is_some() => {
                let is_asked = self.parameters.iter().any(|each| each.name == "nl");
                if is_asked || self.call.argument("nl").is_some_and(|nl| nl.formula().is_none()) {
                    name.clone()
                } else {
                    "lmax + 1".into()
                }
            }
            _ => extent.to_string(),
        });
        let mut extents = language.ordered(extents.collect());
        if language == Julia && argument.meaning() == Some(Meaning::Matrix) {
            extents.reverse();
        }
        let shape = language.list(&extents);
        match (argument.meaning(), argument.field, language) {
            (None, ..) => {}
            _ if argument.counted_by.is_some() => {}
            (Some(Meaning::Map), None, Idl) => text += " A map structure.",
            (Some(Meaning::Map), Some(_), Idl) => text += " One, two or three map structures.",
            (_, None, Python) if is_listed(argument) => text += " Any shape.",
            (_, None, _) => text += &format!(" Shape {shape}."),
            (_, Some(_), _) => text += &format!(" A sky whose fields have the shape {shape}."),
        }
        if argument.is_field_by_field {
            text += " Several fields are taken one by one.";
        }
        if language == Julia && (argument.meaning() == Some(Meaning::Pixels) || argument.is_pixel) {
            text += " Pixels count from 1.";
        }
        text
    }

    /// C's words, as a user of this language knows them.
    fn translated(&self, text: &str) -> String {
        let language = self.language;
        let has_pixels = self.call.arguments.iter().any(|a| a.meaning() == Some(Meaning::Pixels));
        let text = match language {
            Julia if has_pixels => text.replace(", from 0,", "").replace(", from 0.", "."),
            Python if self.reorders() => text.replace("GLESP order", "healpy's order"),
            _ => text.to_owned(),
        };
        let text = ONLY_IN_C.iter().fold(text, |text, phrase| text.replace(phrase, ""));
        let text = with_two_indices(language, &text);
        let is_part = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let pieces = text.split_inclusive(|c| !is_part(c)).map(|piece| {
            let word = piece.trim_end_matches(|c| !is_part(c));
            self.word_for(word) + &piece[word.len()..]
        });
        escaped(language, &pieces.collect::<String>())
    }

    fn word_for(&self, word: &str) -> String {
        let language = self.language;
        match word {
            "NULL" | "GLESP_EXACT" => language.absent(),
            "niter" => "iterations".into(),
            "nthreads" => "threads".into(),
            _ if language == Idl => word.into(),
            _ => {
                let Some(name) = word.strip_prefix("glesp_") else { return word.into() };
                // Python shows the calls of a handle only on its class.
                let mut handles = self.library.handles.iter().filter(|_| language == Python);
                let of_class = handles.find_map(|handle| {
                    let method = name.strip_prefix(&format!("{}_", handle.name))?;
                    Some(format!("{}.{method}", type_name(&handle.name)))
                });
                of_class.unwrap_or(name.into())
            }
        }
    }
}

/// C's `m[row (lmax + 1) + column]`, as the language indexes a matrix.
fn with_two_indices(language: Language, text: &str) -> String {
    let rewritten = text.split_once(" (lmax + 1) + ").and_then(|(before, after)| {
        let ((start, row), (column, end)) = (before.rsplit_once('[')?, after.split_once(']')?);
        let indices = [
            format!("{row}, {column}"),
            format!("{row} + 1, {column} + 1"),
            format!("{column}, {row}"),
        ];
        Some(format!("{start}[{}]{end}", language.pick(indices)))
    });
    rewritten.unwrap_or(text.into())
}

/// Text that can stand in a docstring.
pub fn escaped(language: Language, text: &str) -> String {
    match language {
        Python => text.replace('\\', "\\\\"),
        Julia => text.replace('\\', "\\\\").replace('$', "\\$"),
        Idl => text.into(),
    }
}
