//! The expressions that turn the caller's parameters into what C takes.

use super::adapt::native_name;
use super::function::{Function, Parameter, Preset, Role};
use super::syntax::Language::{Idl, Julia, Python};
use super::syntax::type_name;
use crate::model::{Argument, Direction, Meaning, Number};

/// Whether it chooses parts of a file, by name or by number.
pub fn is_selection(argument: &Argument) -> bool {
    ["extension", "columns", "layout"].contains(&argument.c_name.as_str())
}

impl Function<'_> {
    /// What C gets for an argument that comes from the caller.
    pub fn given(&self, argument: &Argument) -> String {
        let parameters = self.parameters.iter().filter(|each| each.argument.name == argument.name);
        let terms: Vec<_> = parameters.map(|each| self.converted_or_default(each)).collect();
        match (&terms[..], self.map_with_grid()) {
            ([], Some(map)) if argument.name == "grid" => {
                let name = native_name(map);
                Idl.helper("as_handle", &[&name, &Idl.text(&name), "'grid'"])
            }
            ([], _) => "0".into(),
            ([term], _) => term.clone(),
            ([better, older], _) if argument.better_name.is_some() => self.language.unless_absent(
                argument.better_name.as_deref().unwrap_or(""),
                better,
                older,
            ),
            _ if self.language == Idl => format!("total({}, /integer)", Idl.list(&terms)),
            _ => format!("sum({})", self.language.list(&terms)),
        }
    }

    fn converted_or_default(&self, parameter: &Parameter) -> String {
        let (language, name) = (self.language, &parameter.name);
        let converted = self.converted(parameter);
        let default = match (&parameter.preset, &parameter.role, parameter.argument.formula()) {
            (Preset::Absent, Role::Handle(_), _) => language.pick(["None", "C_NULL", "obj_new()"]),
            (Preset::Absent, _, Some(formula)) => self.formula(formula),
            // IDL has no defaults in a signature.
            (Preset::Literal(_), Role::Integer | Role::Real, Some(value)) if language == Idl => {
                self.formula(value)
            }
            (Preset::Literal(word), Role::Choice(words), _) if language == Idl => {
                let code = words.iter().find(|(each, _)| Idl.word(each) == *word);
                code.map_or(0, |(_, code)| *code).to_string()
            }
            (Preset::Literal(set), Role::Logical(value), _) if language == Idl && set == "1" => {
                value.to_string()
            }
            _ => return converted,
        };
        language.unless_absent(name, &converted, &default)
    }

    fn converted(&self, parameter: &Parameter) -> String {
        let (language, name, argument) = (self.language, &parameter.name, &parameter.argument);
        let label = language.text(name);
        let with = |helper: &str, more: &[&str]| {
            language.helper(helper, &[&[name.as_str(), &label], more].concat())
        };
        let optional = format!("optional={}", language.logical(true));
        let optional: &[&str] = if argument.is_optional { &[&optional] } else { &[] };
        let is_long = argument.number() == Some(Number::Int64);
        match (&parameter.role, language) {
            (Role::Handle(kind), Python) => with("as_handle", &[&type_name(kind)]),
            (Role::Handle(_), Julia) => with("as_handle", &[]),
            (Role::Handle(kind), Idl) => with("as_handle", &[&Idl.text(kind)]),
            (Role::Text, Idl) if name.ends_with("path") => {
                with("as_text", &[optional, &["/path"]].concat())
            }
            (Role::Text, _) if is_selection(argument) => with("as_selection", &[]),
            (Role::Text, _) => with("as_text", optional),
            (Role::Integer, Python | Julia) if name == "seed" => {
                language.helper("as_seed", &[name])
            }
            (Role::Integer, Python) => with("as_integer", &[if is_long { "64" } else { "32" }]),
            (Role::Integer, Julia) if argument.is_pixel => format!("from_zero(Int({name}))"),
            (Role::Integer, Julia) => format!("Int({name})"),
            (Role::Integer, Idl) if is_long => with("as_long64", &[]),
            (Role::Integer, Idl) => format!("long64({})", with("as_long", &[])),
            (Role::Real, Python) => with("as_real", &[]),
            (Role::Real, Julia) => format!("Float64({name})"),
            (Role::Real, Idl) => with("as_real", &["/scalar"]),
            (Role::Logical(value), _) => {
                format!("{value} * {}({name})", language.pick(["bool", "Int", "keyword_set"]))
            }
            (Role::Choice(choices), _) => {
                let (words, codes): (Vec<_>, Vec<_>) = choices
                    .iter()
                    .map(|(word, code)| (language.word(word), code.to_string()))
                    .unzip();
                with("as_choice", &[&language.list(&words), &language.list(&codes)])
            }
            (Role::Array, _) => self.taken(parameter, optional),
        }
    }

    /// Julia's arrays over l may start at any index, and a map may have a column for each ring.
    pub fn julia_array(&self, array: &Argument, name: &str) -> String {
        let grid = self.grid_of(array).filter(|_| self.is_shown() && array.shape().len() == 1);
        let grid = grid.filter(|grid| grid.direction == Direction::In && grid.name != "reader");
        let value = match (array.meaning(), grid) {
            (Some(Meaning::Spectra | Meaning::Multipoles), _) => {
                format!("from_monopole({name}, \"{name}\", {})", array.direction != Direction::In)
            }
            (Some(Meaning::Map), Some(grid)) => format!("ring_by_ring({name}, {})", grid.name),
            _ => name.into(),
        };
        let is_staged = array.direction != Direction::In && !self.finer_inputs().is_empty();
        if is_staged { format!("staged({value}, W, T)") } else { value }
    }

    fn taken(&self, parameter: &Parameter, optional: &[&str]) -> String {
        let (language, name, array) = (self.language, &parameter.name, &parameter.argument);
        let value = match (language, array.meaning()) {
            (Julia, Some(Meaning::Pixels)) => format!("from_zero({name})"),
            (Julia, Some(Meaning::Matrix)) => format!("transposed({name})"),
            (Julia, _) => self.julia_array(array, name),
            _ => name.clone(),
        };
        let rank = array.shape().len();
        let rank = if language == Julia { format!("Val({rank})") } else { rank.to_string() };
        let (label, element) = (language.text(name), language.element(array));
        let mut arguments = [&[value.as_str(), &label, &element, &rank], optional].concat();
        match language {
            Python if parameter.is_changed() => arguments.push("inplace=bool(inplace)"),
            Julia if parameter.is_changed() => arguments.push("inplace=true"),
            _ => {}
        }
        language.helper(if array.field.is_some() { "as_sky" } else { "as_array" }, &arguments)
    }
}
