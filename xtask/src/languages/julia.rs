//! bindings/julia/src: c.jl is the raw layer, and calls.jl has the functions.

use super::function::{Function, Output, Parameter, Preset, Role};
use super::inputs::is_selection;
use super::prose::escaped;
use super::syntax::Language::Julia;
use super::syntax::{filled, type_name};
use crate::model::{Argument, Call, Direction, Handle, Kind, Library, Number, Returns};
use crate::{File, MARK};

pub fn files(library: &Library) -> Vec<File> {
    let constants = library.constants.iter().map(|c| format!("const {} = {}\n", c.name, c.value));
    let calls = library.calls.iter().map(raw_call);
    let raw = format!(
        "# All of glesp.h. A call with a twin takes the type of its floats first.\n# {MARK}\n\n{}\n{}",
        constants.collect::<String>(),
        calls.collect::<Vec<_>>().join("\n"),
    );
    // extras.jl gives the version as a VersionNumber.
    let mut functions = Function::all(library, Julia);
    functions.retain(|function| function.name() != "version");
    let types = library.handles.iter().map(|handle| type_name(&handle.name));
    // The properties of a reader are all that a program needs of its getters.
    let is_exported = |each: &&Function| each.property_of("reader").is_none();
    let names: Vec<_> = types.chain(functions.iter().filter(is_exported).flat_map(names)).collect();
    let mut blocks = vec![
        format!("# A function for each call of the library.\n# {MARK}\n"),
        Julia.statement(0, &format!("export {}", names.join(", "))),
    ];
    blocks.extend(library.handles.iter().map(|handle| handle_type(handle, &functions)));
    blocks.extend(functions.iter().map(methods));
    vec![
        File::new("bindings/julia/src/c.jl", raw),
        File::new("bindings/julia/src/calls.jl", blocks.join("\n")),
    ]
}

pub fn forms(function: &Function) -> Vec<String> {
    let mut kinds = function.library.handles.iter().map(|handle| &handle.name);
    if let Some(form) =
        kinds.find_map(|kind| Some(format!("{kind}.{}", function.property_of(kind)?)))
    {
        return vec![form];
    }
    let results: Vec<_> = function.outputs.iter().map(|output| output.name.as_str()).collect();
    let assigned = if results.is_empty() { String::new() } else { results.join(", ") + " = " };
    let name = function.constructed().map_or(function.name().into(), type_name);
    let plain = format!("{assigned}{}", heading(function, &name, &[], false));
    let bang =
        has_bang(function).then(|| heading(function, &(name + "!"), &function.fillable(), false));
    let text: String =
        [plain].into_iter().chain(bang).map(|line| Julia.statement(0, &line)).collect();
    text.lines().map(str::to_owned).collect()
}

fn raw_call(call: &Call) -> String {
    let number = |number: &Number| match number {
        Number::Int32 => "Int32",
        Number::Int64 => "Int64",
        Number::Double => "Float64",
        Number::Float => "T",
    };
    let kind = |argument: &Argument| match (&argument.kind, argument.direction) {
        (Kind::Number(kind), Direction::In) => number(kind).to_owned(),
        (Kind::Number(kind), _) => format!("Ptr{{{}}}", number(kind)),
        (Kind::Array { .. }, _) => format!("Ptr{{{}}}", Julia.element(argument)),
        (Kind::Handle(_), Direction::Out) => "Ptr{Ptr{Cvoid}}".into(),
        (Kind::Handle(_), _) => "Ptr{Cvoid}".into(),
        (Kind::Text | Kind::Buffer { .. }, _) => "Ptr{UInt8}".into(),
    };
    let result = match &call.result {
        Returns::Status => "Int32",
        Returns::Nothing => "Cvoid",
        Returns::Number(kind, _) => number(kind),
        Returns::Text(_) => "Ptr{UInt8}",
    };
    let names = call.arguments.iter().map(super::adapt::native_name);
    let typed =
        names.clone().zip(&call.arguments).map(|(name, each)| format!("{name}::{}", kind(each)));
    let (names, typed) =
        (names.collect::<Vec<_>>().join(", "), typed.collect::<Vec<_>>().join(", "));
    let (double, single) = (call.symbol(false), call.symbol(true));
    let (heading, symbol) = match call.is_typed {
        true => (
            format!("function {double}(::Type{{T}}, {names}) where {{T<:Precision}}"),
            format!("T === Float32 ? :{single} : :{double}"),
        ),
        false => (format!("function {double}({names})"), format!(":{double}")),
    };
    let run = Julia.statement(4, &format!("return @foreign symbol({typed})::{result}"));
    format!("{}    symbol = {symbol}\n{run}end\n", Julia.statement(0, &heading))
}

fn handle_type(handle: &Handle, functions: &[Function]) -> String {
    let (kind, class) = (&handle.name, type_name(&handle.name));
    let getters: Vec<_> =
        functions.iter().filter_map(|each| Some((each.property_of(kind)?, each.name()))).collect();
    let listed: Vec<_> = getters.iter().map(|(property, _)| format!("`{property}`")).collect();
    let text = format!(
        "{} It has the properties {}. `close` frees it at once, and so does the end of a `do` block.",
        escaped(Julia, &handle.text),
        listed.join(", "),
    );
    let pairs: Vec<_> =
        getters.iter().map(|(property, name)| format!("{property} = {name}")).collect();
    format!(
        "\"\"\"\n{}\"\"\"\nconst {class} = Handle{{:{kind}}}\n{}\
         free(::Type{{{class}}}, address) = glesp_{kind}_free(address)\n",
        filled("", "", &text),
        Julia.statement(0, &format!("properties(::Type{{{class}}}) = (; {})", pairs.join(", "))),
    )
}

fn has_bang(function: &Function) -> bool {
    function.changes_arrays() || !function.fillable().is_empty()
}

fn names(function: &Function) -> Vec<String> {
    let bang = has_bang(function).then(|| format!("{}!", function.name()));
    [function.name().to_owned()].into_iter().chain(bang).collect()
}

fn array_type(array: &Argument) -> &'static str {
    if array.field.is_some() { "Sky" } else { "Values" }
}

/// The type of an array of a function, which may take a sky for it field by field.
fn type_in(function: &Function, array: &Argument) -> &'static str {
    let is_split = array.is_field_by_field || array.direction == Direction::Out;
    if is_split && function.field_by_field().is_some() {
        "Union{Values,Sky}"
    } else {
        array_type(array)
    }
}

fn declared(function: &Function, parameter: &Parameter, with_type: bool) -> String {
    let kind = match &parameter.role {
        Role::Handle(kind) => type_name(kind),
        Role::Text if is_selection(&parameter.argument) => "Selection".into(),
        Role::Text => "AbstractString".into(),
        Role::Integer => "Integer".into(),
        Role::Real => "Real".into(),
        Role::Logical(_) => "Bool".into(),
        Role::Choice(_) => "Symbol".into(),
        Role::Array => type_in(function, &parameter.argument).into(),
    };
    let (kind, default) = match &parameter.preset {
        Preset::Required => (kind, String::new()),
        Preset::Literal(value) => (kind, format!(" = {value}")),
        Preset::Absent => (format!("Union{{Nothing,{kind}}}"), " = nothing".into()),
    };
    let kind = if with_type { format!("::{kind}") } else { String::new() };
    format!("{}{kind}{default}", parameter.name)
}

fn applied(name: &str, positional: &[String], keywords: &[String]) -> String {
    let keywords =
        if keywords.is_empty() { String::new() } else { format!("; {}", keywords.join(", ")) };
    format!("{name}({}{keywords})", positional.join(", "))
}

/// A signature that starts with some outputs: as a method has it, or without types for a reader.
fn heading(function: &Function, name: &str, outputs: &[&Output], with_types: bool) -> String {
    let output = |each: &&Output| match with_types {
        true => format!("{}::Union{{Nothing,{}}}", each.name, type_in(function, &each.argument)),
        false => each.name.clone(),
    };
    let inputs = function.positional().map(|each| declared(function, each, with_types));
    let mut positional: Vec<_> = outputs.iter().map(output).chain(inputs).collect();
    let keywords: Vec<_> =
        function.keywords().map(|each| declared(function, each, with_types)).collect();
    let (precision, bound) = match (function.asks_for_precision(), with_types) {
        (true, true) => (Some("::Type{T} = Float64"), " where {T<:Precision}"),
        (true, false) => (Some("T = Float64"), ""),
        (false, _) => (None, ""),
    };
    positional.extend(precision.map(str::to_owned));
    applied(name, &positional, &keywords) + bound
}

fn docstring(function: &Function, name: &str) -> String {
    if !function.is_shown() {
        return String::new();
    }
    let entry = |(name, text): (String, String)| filled("- ", "  ", &format!("`{name}`: {text}"));
    let (mut headings, mut paragraphs) =
        (Julia.statement(4, &heading(function, name, &[], false)), function.purpose());
    if has_bang(function) {
        let outputs = function.fillable();
        let does = if outputs.is_empty() { "changes" } else { "writes into" };
        headings += &Julia.statement(4, &heading(function, &format!("{name}!"), &outputs, false));
        paragraphs.push(format!("The form with `!` {does} the arrays that come first."));
    }
    let mut blocks = vec![headings];
    blocks.extend(paragraphs.iter().map(|text| filled("", "", text)));
    let parameters = function.about_parameters(function.parameters.iter()).into_iter();
    let lists: [String; 2] = [
        parameters.map(entry).collect(),
        function.about_results().into_iter().map(entry).collect(),
    ];
    let titles = [
        "Arguments",
        if function.outputs.len() > 1 { "Results, in a named tuple" } else { "Result" },
    ];
    let sections = titles.iter().zip(lists).filter(|(_, list)| !list.is_empty());
    blocks.extend(sections.map(|(title, list)| format!("# {title}\n{list}")));
    format!("\"\"\"\n{}\"\"\"\n", blocks.join("\n"))
}

/// The first statement of a function that takes several fields one by one.
fn splitting(function: &Function) -> Option<String> {
    let (sky, outputs) = (&function.field_by_field()?.name, function.fillable());
    let outputs = || outputs.iter().map(|each| each.name.clone());
    let positional: Vec<_> =
        outputs().chain(function.positional().map(|p| p.name.clone())).collect();
    let keywords: Vec<_> = function.keywords().map(|each| each.name.clone()).collect();
    let call = applied(&format!("{}!", function.name()), &positional, &keywords);
    let split = [sky.clone()].into_iter().chain(outputs()).collect::<Vec<_>>().join(", ");
    Some(format!("has_fields({sky}) && return field_by_field(({split},) -> {call}, {split})"))
}

fn method(heading: &str, lines: &[String]) -> String {
    let body: String = lines.iter().map(|line| Julia.statement(4, line)).collect();
    format!("{}{body}end\n", Julia.statement(0, &format!("function {heading}")))
}

/// Sets a variable to the precision of the arrays that decide it, and of some more.
fn precision_line(function: &Function, variable: &str, more: &[&str]) -> Option<String> {
    let deciders: Vec<_> = function.deciders().iter().map(|each| each.name.as_str()).collect();
    (!deciders.is_empty())
        .then(|| format!("{variable} = precision_of({})", [&deciders, more].concat().join(", ")))
}

/// A method that hands its arguments on to `target`, with copies of those that are changed.
fn forwarding(function: &Function, name: &str, target: &str) -> String {
    let value = |each: &Parameter| match each.is_changed() {
        true => format!("duplicate({}, {})", each.name, Julia.element(&each.argument)),
        false => each.name.clone(),
    };
    let outputs = function.fillable().into_iter().map(|_| Julia.absent());
    let mut positional: Vec<_> = outputs.chain(function.positional().map(value)).collect();
    positional.extend(function.asks_for_precision().then(|| "T".to_owned()));
    let keywords: Vec<_> =
        function.keywords().map(|p| format!("{} = {}", p.name, value(p))).collect();
    let precision = precision_line(function, "T", &[]).filter(|_| function.changes_arrays());
    let last = format!("return {}", applied(target, &positional, &keywords));
    method(
        &heading(function, name, &[], true),
        &precision.into_iter().chain([last]).collect::<Vec<_>>(),
    )
}

fn methods(function: &Function) -> String {
    let (name, outputs) = (function.name(), function.fillable());
    let finer = function.finer_inputs();
    let mut lines: Vec<_> = splitting(function).into_iter().collect();
    lines.extend(precision_line(function, "W", &[]).filter(|_| !finer.is_empty()));
    lines.extend(precision_line(function, "T", &finer));
    lines.extend(function.statements());
    let named = |output: &Output| format!("{} = {}", output.name, function.result(output));
    let result = match &function.outputs[..] {
        [] => function.returned_value().unwrap_or(Julia.absent()),
        [only] => function.result(only),
        several => Julia.list(&several.iter().map(named).collect::<Vec<_>>()),
    };
    lines.push(format!("return {result}"));
    let mut blocks = Vec::new();
    if has_bang(function) {
        let bang = format!("{name}!");
        blocks.push(method(&heading(function, &bang, &outputs, true), &lines));
        blocks.push(forwarding(function, name, &bang));
        blocks.extend(
            function.is_shown().then(|| format!("{}{name}, {bang}\n", docstring(function, name))),
        );
    } else {
        // A type has the text of its constructor and of its properties.
        let has_text = function.constructed().is_none() && !function.call.is_getter();
        let text = if has_text { docstring(function, name) } else { String::new() };
        blocks.push(text + &method(&heading(function, name, &[], true), &lines));
    }
    if function.made_handle().is_some() {
        let made = format!("return closing(work, {name}(arguments...; keywords...))");
        blocks.push(method(&format!("{name}(work::Function, arguments...; keywords...)"), &[made]));
    }
    if let Some(class) = function.constructed().map(type_name) {
        blocks.push(docstring(function, &class) + &forwarding(function, &class, name));
    }
    blocks.join("\n")
}
