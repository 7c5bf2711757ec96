//! The statements of a native function. The local `c_NAME` holds what C gets for `NAME`.

use super::adapt::{TEXT_BYTES, native_name};
use super::function::{Function, Parameter};
use super::syntax::Language::{Idl, Julia, Python};
use super::syntax::type_name;
use crate::model::Source;
use crate::model::{Argument, Call, Direction, Expr, Kind, Meaning, Operator, Returns};

pub fn local(name: &str) -> String {
    format!("c_{name}")
}

impl Function<'_> {
    /// All statements, up to and with the call of the library.
    pub fn statements(&self) -> Vec<String> {
        let own = &self.call.arguments[..self.call.arguments.len() - self.left_to_runtime()];
        let arguments = || own.iter().filter(|each| !self.is_of_reader(each));
        let mut lines = self.opening();
        let is_plain =
            |each: &&Argument| each.direction != Direction::Out && each.formula().is_none();
        let (given, measured): (Vec<_>, Vec<_>) =
            arguments().filter(is_plain).partition(|each| matches!(each.source, Source::Given(_)));
        lines.extend(given.into_iter().chain(measured).map(|each| self.definition(each)));

        let formulas = self.call.formulas().into_iter();
        let formulas = formulas.filter(|(each, _)| arguments().any(|own| own == *each));
        lines.extend(formulas.map(|(each, _)| self.definition(each)));

        lines.extend(self.grid_checks());
        let inputs = arguments().filter(|each| each.direction != Direction::Out);
        lines.extend(inputs.filter_map(|each| self.shape_check(each)));
        let made = arguments().filter(|each| each.direction == Direction::Out);
        let (counted, known): (Vec<_>, Vec<_>) = made.partition(|each| each.counted_by.is_some());
        let making = |each: &&Argument| format!("{} = {}", local(&each.name), self.room(each));
        lines.extend(known.iter().map(making));
        if !counted.is_empty() {
            lines.extend(self.invocation(&counted));
        }
        for each in &counted {
            let found =
                self.number_in(&local(each.counted_by.as_deref().unwrap_or_default()), true);
            // IDL has no empty array.
            let least = if self.language == Idl { " > 1" } else { "" };
            lines.extend([
                format!("{} = {found}{least}", self.formula(&each.shape()[0])),
                making(each),
            ]);
        }
        lines.extend(self.invocation(&[]));
        lines.extend(self.closing());
        lines
    }

    /// The last arguments that Python's `listed` passes: a lone list, its room and its count.
    pub fn left_to_runtime(&self) -> usize {
        let lists = self.call.arguments.iter().filter(|each| each.counted_by.is_some());
        if self.language == Python && lists.count() == 1 { 3 } else { 0 }
    }

    fn definition(&self, argument: &Argument) -> String {
        let language = self.language;
        let extent = |array: &str, axis: usize| {
            language.helper("extent_of", &[&local(array), &axis.to_string()])
        };
        let value = match &argument.source {
            Source::Extent { array, axis } => match &self.tellers(argument, array, *axis)[..] {
                several @ [first, _, ..] if first.may_be_longer() => {
                    let locals: Vec<_> = several.iter().map(|each| local(&each.name)).collect();
                    language.helper("shortest_of", &[&locals.join(", ")])
                }
                all => language.greatest(
                    &all.iter().map(|each| extent(&each.name, *axis)).collect::<Vec<_>>(),
                ),
            },
            Source::LmaxOf { array } if language == Python => {
                format!("rt.lmax_of({})", local(array))
            }
            Source::LmaxOf { array } => language.helper("lmax_of", &[&extent(array, 0)]),
            Source::Computed(formula) => self.formula(formula),
            Source::Given(_) => self.given(argument),
        };
        format!("{} = {value}", local(&argument.name))
    }

    /// The arrays that `length` is measured on. If the first may be absent or longer, all tell it.
    fn tellers(&self, length: &Argument, first: &str, axis: usize) -> Vec<&Argument> {
        let own = Expr::Argument(length.name.clone());
        let inputs = self.parameters.iter().map(|each| &each.argument);
        match self.call.argument(first) {
            Some(only) if !only.is_optional && !only.may_be_longer() => vec![only],
            _ => {
                let mut all: Vec<_> =
                    inputs.filter(|each| each.shape().get(axis) == Some(&own)).collect();
                all.dedup();
                all
            }
        }
    }

    /// An IDL map carries its grid, which must be that of the handle, or else of the first map.
    fn grid_checks(&self) -> Vec<String> {
        let is_map = |each: &&Parameter| each.argument.meaning() == Some(Meaning::Map);
        let mut maps = self.parameters.iter().filter(is_map).peekable();
        let Some(first) = maps.peek().filter(|_| self.language == Idl && self.is_shown()) else {
            return Vec::new();
        };
        let (source, label) =
            match self.grid_of(&first.argument).filter(|_| self.map_with_grid().is_none()) {
                Some(handle) => (handle.name.clone(), format!("the {}", handle.name)),
                None => (first.name.clone(), first.name.clone()),
            };
        let check = |each: &Parameter| {
            format!(
                "glesp_fit_grid, {}, {1}, '{1}', {source}, '{label}'",
                local(&each.argument.name),
                each.name
            )
        };
        maps.filter(|each| each.name != source).map(check).collect()
    }

    pub fn formula(&self, formula: &Expr) -> String {
        let language = self.language;
        formula.render(&|part| {
            Some(match part {
                Expr::Real(value) if language == Idl => format!("{value:e}").replace('e', "d"),
                Expr::Constant(_) => self.value_of(part)?.to_string(),
                Expr::Argument(name) => local(name),
                Expr::Nalm(lmax) => language.helper("coefficient_count", &[&self.formula(lmax)]),
                Expr::Property { call, handle } => self.property(call, handle),
                Expr::Binary(left, Operator::Divide, right) => {
                    let (left, right) = (self.formula(left), self.formula(right));
                    // A divisor below 1 is left for the library to refuse.
                    let right = language.greatest(&[right, "1".into()]);
                    format!("({left}) {} {right}", language.pick(["//", "÷", "/"]))
                }
                _ => return None,
            })
        })
    }

    fn property(&self, call: &str, handle: &str) -> String {
        let operand = local(handle);
        match (self.library.call(call), self.language) {
            (Some(_), Python) => format!("_c.glesp_{call}({operand})"),
            (Some(_), Julia) => format!("Int(glesp_{call}({operand}))"),
            // IDL's arrays drop their last extents of 1, so they cannot tell their rank.
            (None, Idl) if call == "fields_of" => {
                let rank = self.call.argument(handle).map_or(1, |sky| sky.shape().len());
                Idl.helper(call, &[&operand, &rank.to_string()])
            }
            (_, language) => language.helper(call, &[&operand]),
        }
    }

    fn shape(&self, array: &Argument) -> String {
        let extents = array.shape().iter().map(|extent| self.formula(extent)).collect();
        self.language.list(&self.language.ordered(extents))
    }

    /// There is none for an array whose extents were all measured on itself alone.
    fn shape_check(&self, array: &Argument) -> Option<String> {
        let is_own = |(axis, extent): (usize, &Expr)| {
            let length = extent.as_argument().and_then(|name| self.call.argument(name));
            length.is_some_and(|length| {
                length.source == Source::Extent { array: array.name.clone(), axis }
                    && self.tellers(length, &array.name, axis).len() == 1
            })
        };
        if array.may_be_longer() || array.shape().iter().enumerate().all(is_own) {
            return None;
        }
        let (buffer, shape, label) =
            (local(&array.name), self.shape(array), Idl.text(&native_name(array)));
        let arguments = [buffer.as_str(), &shape, &label];
        Some(
            self.language
                .procedure("check_shape", &arguments[..2 + usize::from(self.language == Idl)]),
        )
    }

    /// New room for an output.
    fn room(&self, output: &Argument) -> String {
        let language = self.language;
        match &output.kind {
            Kind::Number(number) => language.cell(*number),
            Kind::Handle(kind) => language.pick([
                &format!("rt.new_handle({})", type_name(kind)),
                "new_handle()",
                "[0LL]",
            ]),
            Kind::Array { .. } => {
                let name = native_name(output);
                let given = match self.fillable().iter().any(|each| each.name == name) {
                    true if language == Python => "out".into(),
                    true => self.julia_array(output, &name),
                    false => language.absent(),
                };
                let (label, element) = (language.text(&name), language.element(output));
                let all = [given.as_str(), &label, &element, &self.shape(output), "c_fields"];
                let first = if language == Idl { 2 } else { 0 };
                match output.field {
                    Some(_) => language.helper("new_sky", &all[first..]),
                    None => language.helper("new_array", &all[first..4]),
                }
            }
            _ => language.pick([
                format!("ctypes.create_string_buffer({TEXT_BYTES})"),
                format!("zeros(UInt8, {TEXT_BYTES})"),
                format!("bytarr({TEXT_BYTES})"),
            ]),
        }
    }

    /// The C call. An argument that has no local or is `left_out` is NULL. A call's value goes to `value`.
    fn invocation(&self, left_out: &[&Argument]) -> Vec<String> {
        // A call that only looks something up leaves the notes of the one before it.
        let (language, call, gives_notes) =
            (self.language, self.invoked, self.name() != "grid_rings" && left_out.is_empty());
        let local_of = |c: &Argument| {
            let own = self.call.arguments.iter().find(|each| each.c_name == c.c_name);
            own.filter(|each| !left_out.contains(each)).map(|each| local(&each.name))
        };
        let passed = |group: &[Argument]| match local_of(&group[0]) {
            Some(name) => language.passed(&group[0], &name, group[0].direction == Direction::In),
            None => language.pick(["None", "C_NULL", "0S"]),
        };
        let mut arguments: Vec<_> = call.groups().map(passed).collect();
        let (double, single) = (call.symbol(false), call.symbol(true));
        let callee = match (language, call.is_typed) {
            (Idl, _) => return idl_invocation(call, arguments, gives_notes),
            (Python, true) => "run".into(),
            (Python, false) => format!("_c.{double}"),
            (Julia, is_typed) => {
                arguments.splice(..0, is_typed.then(|| "T".to_owned()));
                double.clone()
            }
        };
        let choice = format!("run = (_c.{double}, _c.{single})[precision.is_single]");
        let made = format!("{callee}({})", arguments.join(", "));
        let last = match call.result {
            _ if self.left_to_runtime() > 0 => {
                let inputs = arguments[..arguments.len() - self.left_to_runtime()].join(", ");
                format!("c_pixels = rt.listed({callee}, {inputs})")
            }
            Returns::Status if !gives_notes => language.helper("check", &[&made]),
            Returns::Status => language.helper("check_and_warn", &[&(made + &self.measured_on())]),
            _ => format!("value = {made}"),
        };
        (callee == "run").then_some(choice).into_iter().chain([last]).collect()
    }

    /// Keywords by which Python's message names the caller's array in the place of C's length.
    fn measured_on(&self) -> String {
        let keyword = |length: &Argument| {
            let Source::Extent { array, axis } = &length.source else { return None };
            let names = match &self.tellers(length, array, *axis)[..] {
                [only] => Python.text(&native_name(only)),
                several => {
                    let locals: Vec<_> = several.iter().map(|each| local(&each.name)).collect();
                    Python.helper("name_of_shortest", &[&locals.join(", ")])
                }
            };
            let is_named = ["npix", "nalm", "nl", "nbeam", "nspec"].contains(&length.name.as_str());
            is_named.then(|| format!(", {}={names}", length.name))
        };
        self.call.arguments.iter().filter(|_| self.language == Python).filter_map(keyword).collect()
    }
}

fn idl_invocation(call: &Call, mut arguments: Vec<String>, gives_notes: bool) -> Vec<String> {
    let room = match call.result {
        Returns::Number(number, _) => Some(Idl.cell(number)),
        Returns::Text(_) => Some(format!("bytarr({TEXT_BYTES})")),
        _ => None,
    };
    arguments.insert(0, format!("'c_{}'", call.name));
    arguments.extend(room.is_some().then(|| "value".to_owned()));
    arguments.extend((room.is_some() || !gives_notes).then(|| "/quiet".to_owned()));
    let room = room.map(|room| format!("value = {room}"));
    room.into_iter().chain([format!("glesp_call, {}", arguments.join(", "))]).collect()
}
