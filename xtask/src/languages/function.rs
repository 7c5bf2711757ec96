//! The parameters and results of a native function.

use super::adapt::{self, native_name};
use super::syntax::Language;
use crate::model::{Argument, Call, Choices, Constant, Direction, Expr, Kind, Library, Meaning};
use crate::model::{Audience, Number, Source};

pub struct Function<'a> {
    pub library: &'a Library,
    pub language: Language,
    /// The C call that does the work.
    pub invoked: &'a Call,
    /// The call as `adapt` leaves it.
    pub call: Call,
    /// Those without a default come first.
    pub parameters: Vec<Parameter>,
    pub outputs: Vec<Output>,
}

pub struct Parameter {
    pub name: String,
    /// A sum of flags is several parameters for one argument.
    pub argument: Argument,
    pub role: Role,
    pub preset: Preset,
    pub text: String,
}

pub enum Role {
    Handle(String),
    Text,
    Integer,
    Real,
    /// If it is true, it adds this to its argument.
    Logical(i32),
    /// Each word, and the constant that it stands for.
    Choice(Vec<(String, i32)>),
    Array,
}

#[derive(PartialEq)]
pub enum Preset {
    Required,
    /// The default, as the language writes it.
    Literal(String),
    /// It may be left out, and is then absent or follows from the others.
    Absent,
}

pub struct Output {
    pub name: String,
    pub argument: Argument,
    /// Its place in the argument, if it is one element of a record.
    pub member: Option<usize>,
    /// Whether it holds places in a map.
    pub holds_pixels: bool,
}

impl Parameter {
    pub fn is_keyword(&self) -> bool {
        self.preset != Preset::Required && !self.argument.keeps_place
    }

    pub fn is_changed(&self) -> bool {
        self.argument.direction == Direction::InOut
    }
}

impl Output {
    pub fn is_array(&self) -> bool {
        self.member.is_none() && self.argument.meaning().is_some()
    }
}

impl<'a> Function<'a> {
    /// `None` for a call that only the language's own layer makes.
    pub fn new(library: &'a Library, c: &'a Call, language: Language) -> Option<Self> {
        if c.audience == Audience::Plumbing {
            return None;
        }
        let (invoked, call) = (adapt::invoked(library, c), adapt::adapted(library, c, language));
        let mut function =
            Self { library, language, invoked, call, parameters: Vec::new(), outputs: Vec::new() };
        function.parameters = function.ordered_parameters();
        function.outputs = function.all_outputs();
        Some(function)
    }

    pub fn all(library: &'a Library, language: Language) -> Vec<Self> {
        library.calls.iter().filter_map(|call| Self::new(library, call, language)).collect()
    }

    pub fn name(&self) -> &str {
        &self.call.name
    }

    /// Whether it has documentation. The others are only kept for released programs.
    pub fn is_shown(&self) -> bool {
        self.call.job().is_some()
    }

    /// The array for which it also takes several fields, if there is one.
    pub fn field_by_field(&self) -> Option<&Parameter> {
        self.parameters.iter().find(|each| each.argument.is_field_by_field)
    }

    /// The inputs with a value for each of `n` directions or pixels.
    pub fn listed(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|each| is_listed(&each.argument))
    }

    /// Directions that do not decide the precision of the results, but must not lose their own.
    pub fn finer_inputs(&self) -> Vec<&str> {
        let decides = |name: &str| self.deciders().iter().any(|each| each.name == name);
        let names = self.listed().map(|each| each.name.as_str());
        names.filter(|name| ["theta", "phi"].contains(name) && !decides(name)).collect()
    }

    /// The handle that tells the grid of a map.
    pub fn grid_of(&self, map: &Argument) -> Option<&Argument> {
        let new_grid = self.call.argument("new_grid").filter(|_| map.name.starts_with("new_"));
        let is_handle = |each: &&Argument| matches!(each.kind, Kind::Handle(_));
        new_grid.or(self.call.arguments.iter().find(is_handle))
    }

    pub fn positional(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|parameter| !parameter.is_keyword())
    }

    pub fn keywords(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|parameter| parameter.is_keyword())
    }

    pub fn changes_arrays(&self) -> bool {
        self.parameters.iter().any(Parameter::is_changed)
    }

    /// The arrays whose precision decides that of the call. A beam or a mask has no say.
    pub fn deciders(&self) -> Vec<&Parameter> {
        let mut typed: Vec<_> =
            self.positional().filter(|p| p.argument.number() == Some(Number::Float)).collect();
        if let Some(first) = typed.iter().find(|p| p.is_changed()).or(typed.first()).copied() {
            typed.retain(|other| {
                other.argument.direction == first.argument.direction
                    && other.argument.meaning() == first.argument.meaning()
                    && (other.name != "mask" || other.name == first.name)
            });
        }
        typed
    }

    /// Whether the caller chooses the precision, since no input tells it.
    pub fn asks_for_precision(&self) -> bool {
        self.call.is_typed && self.deciders().is_empty()
    }

    /// The outputs for which the caller may give arrays.
    pub fn fillable(&self) -> Vec<&Output> {
        let arrays: Vec<_> = self.outputs.iter().filter(|output| output.is_array()).collect();
        let has_matrix = arrays.iter().any(|o| o.argument.meaning() == Some(Meaning::Matrix));
        let is_offered = match self.language {
            Language::Python => arrays.len() == 1,
            Language::Julia => !has_matrix && !self.deciders().is_empty(),
            Language::Idl => false,
        };
        let is_counted = arrays.iter().any(|each| each.argument.counted_by.is_some());
        if is_offered && !is_counted && !self.changes_arrays() { arrays } else { Vec::new() }
    }

    /// The kind of handle that the call makes.
    pub fn made_handle(&self) -> Option<&str> {
        match &self.outputs[..] {
            [Output { argument: Argument { kind: Kind::Handle(kind), .. }, .. }] => Some(kind),
            _ => None,
        }
    }

    /// The kind of handle of which this is the constructor: its fullest `KIND_new`.
    pub fn constructed(&self) -> Option<&str> {
        self.made_handle().filter(|kind| {
            let names = ["new_with", "new"].map(|end| format!("{kind}_{end}"));
            names.iter().find(|name| self.library.call(name).is_some()) == Some(&self.call.name)
        })
    }

    /// The name of the property of such a handle that the call gives.
    pub fn property_of(&self, kind: &str) -> Option<&str> {
        self.name().strip_prefix(kind)?.strip_prefix('_').filter(|_| self.call.is_getter())
    }

    /// Python's coefficients are in healpy's order, even where the C call has only GLESP's.
    pub fn reorders(&self) -> bool {
        let has = |name| self.call.argument(name).is_some();
        self.language == Language::Python && has("lmax") && !has("order") && !has("plan")
    }

    /// In IDL a map carries its grid.
    pub fn map_with_grid(&self) -> Option<&Argument> {
        let has_grid =
            self.call.argument("grid").is_some_and(|grid| grid.direction == Direction::In);
        let map = self.call.arguments.iter().find(|each| {
            each.meaning() == Some(Meaning::Map)
                && each.direction != Direction::Out
                && !each.is_optional
        });
        map.filter(|_| has_grid && self.language == Language::Idl)
    }

    /// What is changed in place is the subject, and comes first: in Julia even before a handle.
    fn ordered_parameters(&self) -> Vec<Parameter> {
        let is_asked = |argument: &&Argument| {
            argument.direction != Direction::Out
                && matches!(argument.source, Source::Given(_))
                && (argument.name != "grid" || self.map_with_grid().is_none())
        };
        let asked = self.call.arguments.iter().filter(is_asked);
        let mut parameters: Vec<_> = asked.flat_map(|each| self.parameters_of(each)).collect();
        let leads = matches!(parameters.first(), Some(Parameter { role: Role::Handle(_), .. }));
        let leader = parameters.first().filter(|_| leads && self.language != Language::Julia);
        let leader = leader.map(|handle| handle.name.clone());
        parameters.sort_by_key(|each| {
            (each.is_keyword(), Some(&each.name) != leader.as_ref(), !each.is_changed())
        });
        parameters
    }

    fn parameters_of(&self, argument: &Argument) -> Vec<Parameter> {
        let (language, default) = (self.language, argument.formula());
        let absent = if argument.is_optional { Preset::Absent } else { Preset::Required };
        let (role, preset) = match (&argument.kind, &argument.choices) {
            (_, Some(Choices::SumOf(prefixes))) => {
                return prefixes.iter().flat_map(|prefix| self.flags(argument, prefix)).collect();
            }
            (_, Some(Choices::OneOf(prefix))) => self.choice(prefix, default),
            (_, Some(Choices::Logical)) => {
                let preset = default.map(|value| language.logical(self.value_of(value) == Some(1)));
                (Role::Logical(1), preset.map_or(Preset::Required, Preset::Literal))
            }
            (Kind::Number(number), None) => {
                let preset = match default {
                    None => Preset::Required,
                    Some(value @ (Expr::Integer(_) | Expr::Real(_))) => {
                        Preset::Literal(value.to_string())
                    }
                    Some(_) => Preset::Absent,
                };
                (if number.is_integer() { Role::Integer } else { Role::Real }, preset)
            }
            (Kind::Handle(kind), None) => (Role::Handle(kind.clone()), absent),
            (Kind::Array { .. }, None) => (Role::Array, absent),
            _ if argument.is_optional => (Role::Text, Preset::Literal(language.text(""))),
            _ => (Role::Text, Preset::Required),
        };
        let (name, text) = (native_name(argument), argument.text.clone());
        let own = Parameter { name, argument: argument.clone(), role, preset, text };
        let Some(better) = argument.better_name.clone() else { return vec![own] };
        let text = format!("The older name of {better}, which counts only without that.");
        let older = Parameter {
            name: own.name.clone(),
            argument: argument.clone(),
            role: Role::Array,
            preset: Preset::Absent,
            text,
        };
        vec![Parameter { name: better, ..own }, older]
    }

    /// The number that a literal or a constant is.
    pub fn value_of(&self, formula: &Expr) -> Option<i64> {
        match formula {
            Expr::Integer(value) => Some(*value),
            Expr::Constant(name) => {
                self.library.constants.iter().find(|c| c.name == *name).map(|c| c.value.into())
            }
            _ => None,
        }
    }

    pub fn words(&self, prefix: &str) -> Vec<(String, i32)> {
        self.library.constants_with(prefix).map(|each| (word(each, prefix), each.value)).collect()
    }

    fn choice(&self, prefix: &str, default: Option<&Expr>) -> (Role, Preset) {
        let words = self.words(prefix);
        let value = default.and_then(|formula| self.value_of(formula));
        let is_default = |(word, code): &&(String, i32)| match (self.language, prefix) {
            (Language::Python, "GLESP_ORDER_") => value.is_some() && word == "healpix",
            _ => Some(i64::from(*code)) == value,
        };
        let preset = match words.iter().find(is_default) {
            Some((word, _)) => Preset::Literal(self.language.word(word)),
            None if default.is_some() => Preset::Absent,
            None => Preset::Required,
        };
        (Role::Choice(words), preset)
    }

    /// A keyword for each flag of a family, or one for a family whose values exclude one another.
    fn flags(&self, argument: &Argument, prefix: &str) -> Vec<Parameter> {
        let keyword = |name, (role, preset), text: &str| {
            let text = text.to_owned();
            Parameter { name, argument: argument.clone(), role, preset, text }
        };
        let flags = || self.library.constants_with(prefix).filter(|each| each.value != 0);
        if flags().any(|each| each.value.count_ones() > 1) {
            let name = prefix["GLESP_".len()..].trim_end_matches('_').to_lowercase();
            let name = name.replace("coordsys", "frame");
            let text = format!("The {name}.");
            return vec![keyword(name, self.choice(prefix, Some(&Expr::Integer(0))), &text)];
        }
        let set = argument.formula().and_then(|default| self.value_of(default)).unwrap_or(0);
        let flag = |each: &Constant| {
            let preset = Preset::Literal(self.language.logical(set & i64::from(each.value) != 0));
            keyword(word(each, prefix), (Role::Logical(each.value), preset), &each.text)
        };
        flags().filter(|each| adapt::takes_flag(&self.call, &each.name)).map(flag).collect()
    }

    fn all_outputs(&self) -> Vec<Output> {
        let mut written: Vec<_> =
            self.call.arguments.iter().filter(|each| each.direction != Direction::In).collect();
        // Only IDL has no empty array.
        written.retain(|each| self.language == Language::Idl || !self.call.is_count(each));
        written.sort_by_key(|each| each.direction != Direction::InOut);
        let spread = |argument: &Argument| {
            let output = |name, member, holds_pixels| Output {
                name,
                argument: argument.clone(),
                member,
                holds_pixels,
            };
            let members = adapt::members(self.library, &self.call, argument);
            if let (Kind::Handle(kind), "out") = (&argument.kind, argument.name.as_str()) {
                return vec![output(kind.clone(), None, false)];
            } else if members.is_empty() {
                let holds_pixels = argument.meaning() == Some(Meaning::Pixels);
                return vec![output(native_name(argument), None, holds_pixels)];
            }
            let numbered = members.into_iter().enumerate();
            numbered.map(|(at, (name, is_pixel))| output(name, Some(at), is_pixel)).collect()
        };
        written.into_iter().flat_map(spread).collect()
    }
}

pub fn is_listed(array: &Argument) -> bool {
    array.shape() == [Expr::Argument("n".into())]
}

/// What a user writes for a constant: `galactic` for `GLESP_FRAME_GALACTIC`, but `N` for a grid.
fn word(constant: &Constant, prefix: &str) -> String {
    match &constant.name[prefix.len()..] {
        "FROM_FILE" => "file".into(),
        letter if letter.len() == 1 => letter.into(),
        rest => rest.to_lowercase(),
    }
}
