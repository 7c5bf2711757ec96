//! The statements of a native function. The local `c_NAME` holds what C gets for `NAME`.

use super::adapt::{TEXT_BYTES, native_name};
use super::function::Function;
use super::syntax::Language::{Idl, Julia, Python};
use super::syntax::type_name;
use crate::model::Source;
use crate::model::{Argument, Call, Direction, Expr, Kind, Operator, Returns};

pub fn local(name: &str) -> String {
    format!("c_{name}")
}

/// The local for an output of a call that tells sizes.
fn told(call: &str, output: &str) -> String {
    format!("{output}_of_{call}")
}

impl Function<'_> {
    /// All statements, up to and with the call of the library.
    pub fn statements(&self) -> Vec<String> {
        let arguments = || self.call.arguments.iter();
        let mut lines = Vec::new();
        let is_plain =
            |each: &&Argument| each.direction != Direction::Out && each.formula().is_none();
        let (given, measured): (Vec<_>, Vec<_>) =
            arguments().filter(is_plain).partition(|each| matches!(each.source, Source::Given(_)));
        lines.extend(given.into_iter().chain(measured).map(|each| self.definition(each)));

        // A call that tells sizes takes arguments that have defaults, so plain numbers come first.
        let mut formulas = self.call.formulas();
        formulas.sort_by_key(|(_, formula)| self.value_of(formula).is_none());
        let mut asked = Vec::new();
        for (argument, formula) in formulas {
            if let Expr::Query { call, .. } = formula
                && !asked.contains(&call)
            {
                asked.push(call);
                lines.extend(self.library.call(call).map_or(Vec::new(), |query| self.ask(query)));
            }
            lines.push(self.definition(argument));
        }

        let inputs = arguments().filter(|each| each.direction != Direction::Out);
        lines.extend(inputs.filter_map(|each| self.shape_check(each)));
        let is_made =
            |each: &&Argument| each.direction == Direction::Out && each.formula().is_none();
        let made = arguments().filter(is_made);
        lines.extend(made.map(|each| format!("{} = {}", local(&each.name), self.room(each))));
        let local_of = |c: &Argument| {
            arguments().find(|each| each.c_name == c.c_name).map(|each| local(&each.name))
        };
        // A call that only looks something up leaves the notes of the one before it.
        lines.extend(self.invocation(self.invoked, &local_of, self.name() != "grid_rings"));
        lines
    }

    fn definition(&self, argument: &Argument) -> String {
        let language = self.language;
        let extent = |array: &str, axis: usize| {
            language.helper("extent_of", &[&local(array), &axis.to_string()])
        };
        let value = match &argument.source {
            Source::Extent { array, axis } => {
                let tellers = self.tellers(argument, array, *axis);
                language
                    .greatest(&tellers.iter().map(|each| extent(each, *axis)).collect::<Vec<_>>())
            }
            Source::LmaxOf { array } => language.helper("lmax_of", &[&extent(array, 0)]),
            Source::Computed(Expr::Query { call, output }) if argument.number().is_none() => {
                match &argument.kind {
                    // As an object, it is freed if a later statement fails.
                    Kind::Handle(kind) if language == Idl => {
                        Idl.helper("handle_of", &[&told(call, output), &Idl.text(kind)])
                    }
                    _ => told(call, output),
                }
            }
            Source::Computed(formula) => self.formula(formula),
            Source::Given(_) => self.given(argument),
        };
        format!("{} = {value}", local(&argument.name))
    }

    /// The arrays that `length` is measured on. If the first may be absent, any of them may tell it.
    fn tellers<'s>(&'s self, length: &Argument, first: &'s str, axis: usize) -> Vec<&'s str> {
        if !self.call.argument(first).is_some_and(|array| array.is_optional) {
            return vec![first];
        }
        let own = Expr::Argument(length.name.clone());
        let inputs = self.parameters.iter().map(|each| &each.argument);
        inputs.filter(|each| each.shape().get(axis) == Some(&own)).map(|each| &*each.name).collect()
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
                Expr::Query { call, output } => self.number_in(&told(call, output), true),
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
        if array.shape().iter().enumerate().all(is_own) {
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
                    true => name.clone(),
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

    /// Makes a call that tells sizes. Its notes are left for the main call to give.
    fn ask(&self, query: &Call) -> Vec<String> {
        let outputs = query.arguments.iter().filter(|each| each.direction == Direction::Out);
        let room =
            |each: &Argument| format!("{} = {}", told(&query.name, &each.name), self.room(each));
        let local_of = |each: &Argument| {
            Some(match (each.direction, self.call.argument(&each.name)) {
                (Direction::Out, _) => told(&query.name, &each.name),
                (_, Some(_)) => local(&each.name),
                (_, None) => TEXT_BYTES.to_string(),
            })
        };
        outputs.map(room).chain(self.invocation(query, &local_of, false)).collect()
    }

    /// A C call. An argument that has no local is NULL. A call's value goes to `value`.
    fn invocation(
        &self,
        call: &Call,
        local_of: &dyn Fn(&Argument) -> Option<String>,
        gives_notes: bool,
    ) -> Vec<String> {
        let language = self.language;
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
            Returns::Status => {
                language.helper(if gives_notes { "check_and_warn" } else { "check" }, &[&made])
            }
            _ => format!("value = {made}"),
        };
        (callee == "run").then_some(choice).into_iter().chain([last]).collect()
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
