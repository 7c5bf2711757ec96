//! What a native function gives back, from the locals that the C call has filled.

use super::body::local;
use super::function::{Function, Output, Role, is_listed};
use super::syntax::Language::{Idl, Julia, Python};
use super::syntax::type_name;
use crate::model::{Argument, Direction, Kind, Meaning, Returns};

impl Function<'_> {
    /// The number in a cell.
    pub fn number_in(&self, cell: &str, is_integer: bool) -> String {
        let julia = if is_integer { format!("Int({cell}[])") } else { format!("{cell}[]") };
        self.language.pick([format!("{cell}.value"), julia, format!("{cell}[0]")])
    }

    /// The value of a call that gives one in place of a code.
    pub fn returned_value(&self) -> Option<String> {
        if let Some(choices) = self.returned_choices() {
            let language = self.language;
            let (words, codes): (Vec<_>, Vec<_>) =
                choices.iter().map(|(word, code)| (language.word(word), code.to_string())).unzip();
            return Some(
                language
                    .helper("word_of", &["value", &language.list(&words), &language.list(&codes)]),
            );
        }
        Some(self.language.pick(match &self.call.result {
            Returns::Number(number, _) if number.is_integer() => {
                ["int(value)", "Int(value)", "value[0]"]
            }
            Returns::Number(..) => ["float(value)", "value", "value[0]"],
            Returns::Text(_) => ["os.fsdecode(value)", "unsafe_string(value)", "string(value)"],
            _ => return None,
        }))
    }

    /// The words for a value that is one of a family of constants.
    pub fn returned_choices(&self) -> Option<Vec<(String, i32)>> {
        let Returns::Number(_, text) = &self.call.result else { return None };
        let prefix = text.split(' ').find_map(|word| Some(word.split_once("_*")?.0))?;
        Some(self.words(&format!("{prefix}_")))
    }

    pub fn result(&self, output: &Output) -> String {
        let (language, held) = (self.language, local(&output.argument.name));
        match &output.argument.kind {
            _ if self.is_of_reader(&output.argument) || self.left_to_runtime() > 0 => held,
            Kind::Number(number) => self.number_in(&held, number.is_integer()),
            Kind::Handle(kind) => self.handle_result(&held, kind),
            Kind::Array { meaning, .. } => {
                let array =
                    self.in_callers_precision(output, self.array_result(output, held, *meaning));
                let is_on_mesh = language == Python && is_listed(&output.argument);
                if is_on_mesh { format!("rt.on_mesh({array}, mesh)") } else { array }
            }
            _ if output.name == "names" => language.pick([
                format!("os.fsdecode({held}.value).split(\",\")"),
                format!("String.(split(text_of({held}), \",\"))"),
                format!("strtok(string({held}), ',', /extract, /preserve_null)"),
            ]),
            _ => language.pick([
                format!("os.fsdecode({held}.value)"),
                format!("text_of({held})"),
                format!("string({held})"),
            ]),
        }
    }

    /// A new array goes back to the precision that the call would have had without finer inputs.
    fn in_callers_precision(&self, output: &Output, array: String) -> String {
        match (self.language, self.changes_arrays()) {
            _ if self.finer_inputs().is_empty() => array,
            (Python, true) => format!("rt.narrowed({array}, wanted, not inplace)"),
            (Python, false) => format!("rt.narrowed({array}, wanted, out is None)"),
            (Julia, _) => format!("narrowed({array}, W, {})", output.name),
            _ => array,
        }
    }

    fn array_result(&self, output: &Output, held: String, meaning: Meaning) -> String {
        let whole = self.language.helper("result_of", &[&held]);
        let is_new = output.argument.direction == Direction::Out;
        let is_sampled = meaning == Meaning::Values && output.argument.field.is_some();
        let holds_pixel_values = is_sampled || matches!(meaning, Meaning::Map | Meaning::Image);
        match (self.language, output.member, meaning) {
            (Python, Some(at), _) => format!("{whole}[{at}].item()"),
            (Julia, Some(at), _) => {
                format!("{whole}[{}]{}", at + 1, if output.holds_pixels { " + 1" } else { "" })
            }
            (Idl, Some(at), _) => format!("{held}[{at}]"),
            (Python, _, Meaning::Coefficients) if is_new && self.reorders() => {
                format!("rt.in_healpix_order({whole}, c_lmax)")
            }
            (Python, _, Meaning::Spectra) if is_new => format!("rt.spectra_of({held})"),
            (Python, ..) if is_new && holds_pixel_values => {
                let source = self.input_map().map(|map| local(&map.name));
                source.map_or(whole, |source| format!("rt.result_of({held}, {source})"))
            }
            (Julia, _, Meaning::Pixels) => format!("from_one!({whole})"),
            (Julia, _, Meaning::Matrix) if is_new => format!("transposed({whole})"),
            (Idl, _, Meaning::Map) => match self.rings_source(&output.argument) {
                Some(source) => format!("glesp_maps_of({held}, {source})"),
                None => held,
            },
            (Idl, ..) => match &output.argument.counted_by {
                Some(count) => format!("({}[0] eq 0 ? -1LL : {held})", local(count)),
                None => held,
            },
            _ => whole,
        }
    }

    fn input_map(&self) -> Option<&Argument> {
        let mut inputs = self.positional().map(|parameter| &parameter.argument);
        inputs.find(|input| input.meaning() == Some(Meaning::Map))
    }

    /// What tells IDL the grid of an output: a handle, or else the caller's own map.
    fn rings_source(&self, output: &Argument) -> Option<String> {
        match self.grid_of(output) {
            Some(handle) => Some(local(&handle.name)),
            None => self.input_map().map(super::adapt::native_name),
        }
    }

    /// A new object, with what it needs to know of how it was made.
    fn handle_result(&self, held: &str, kind: &str) -> String {
        let (class, name) = (type_name(kind), self.name());
        let inputs = self.call.arguments.iter().filter(|each| each.direction == Direction::In);
        match self.language {
            Python => {
                let given = self.parameters.iter().map(|each| format!(", {0}={0}", each.name));
                let recipe = format!("rt.Recipe(\"{name}\"{})", given.collect::<String>());
                format!("rt.handle_of({held}, {class}, {recipe})")
            }
            Julia => {
                let inputs: Vec<_> = inputs.map(|each| local(&each.name)).collect();
                let key = Julia.list(&[vec![format!(":{name}")], inputs].concat());
                format!("handle_of({held}, {class}, {key})")
            }
            Idl => {
                let parent = self.positional().find(|each| matches!(each.role, Role::Handle(_)));
                let parent = parent.map(|each| &each.argument).or(self.call.argument("grid"));
                let parent =
                    parent.map_or(String::new(), |each| format!(", {}", local(&each.name)));
                let made = format!("glesp_handle_of({held}, '{kind}'{parent})");
                if kind == "grid" { format!("glesp_maps_of(0, {made}, /zero)") } else { made }
            }
        }
    }
}
