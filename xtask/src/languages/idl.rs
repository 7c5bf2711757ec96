//! bindings/idl: a file for each routine, since that is how IDL finds one, in a folder for its job.

use super::function::{Function, Output, Parameter, Role};
use super::syntax::Language::Idl;
use super::syntax::filled;
use crate::model::Library;
use crate::{File, MARK};

/// Routines whose form is IDL's own, and written by hand. They build on `glesp_plain_NAME`.
const BY_HAND: [(&str, &str); 4] = [
    ("reorder", "maps = glesp_reorder(maps, numbering)"),
    ("polmap", "maps = glesp_polmap(alm, grid_or_plan, /APPENDIX, /GC, /IAU)"),
    ("polalm", "alm = glesp_polalm(maps, lmax_or_plan, ITERATIONS=, /APPENDIX, /GC, /IAU)"),
    ("read_spectra", "cl = glesp_read_spectra(path, /CL, /DL, COLUMNS=, EXTENSION=, SELECT=, T0=)"),
];

/// The folder of what the routines build on, and of those that only released programs call.
const PLUMBING: &str = "plumbing";

fn by_hand(function: &Function) -> Option<&'static str> {
    BY_HAND.iter().find(|(name, _)| *name == function.name()).map(|(_, form)| *form)
}

pub fn files(library: &Library) -> Vec<File> {
    let functions = Function::all(library, Idl);
    let routines = functions.iter().flat_map(|function| {
        let names = [plain_name(function)].into_iter().chain(short_name(function));
        names.map(move |name| {
            let shown = short_name(function).unwrap_or(function.name().into());
            let job = function.call.job().filter(|_| name == shown);
            let header = job.map_or(String::new(), |_| header(function, &name));
            file(job.unwrap_or(PLUMBING), &name, &(header + &routine(function, &name)))
        })
    });
    routines.chain([file(PLUMBING, "call", &dispatcher(library))]).collect()
}

pub fn forms(function: &Function) -> Vec<String> {
    let name = short_name(function).unwrap_or(function.name().into());
    let line = by_hand(function).map_or_else(|| usage(function, &name), str::to_owned);
    Idl.statement(0, &line).lines().map(str::to_owned).collect()
}

/// That of the generated routine, which makes way for one that is written by hand.
fn plain_name(function: &Function) -> String {
    format!("{}{}", if by_hand(function).is_some() { "plain_" } else { "" }, function.name())
}

/// A statement that calls the generated routine.
pub fn plain_call(function: &Function, values: &str) -> String {
    match (plain_name(function), has_value(function)) {
        (name, true) => format!("result = glesp_{name}({values})"),
        (name, false) => format!("glesp_{name}, {values}"),
    }
}

/// A constructor bears its handle's name too. glesp_grid is written by hand.
fn short_name(function: &Function) -> Option<String> {
    function.constructed().filter(|&kind| kind != "grid").map(str::to_owned)
}

fn file(folder: &str, name: &str, text: &str) -> File {
    File::new(format!("bindings/idl/{folder}/glesp_{name}.pro"), format!("; {MARK}\n{text}"))
}

/// The results that a function returns, and those that go to keywords: by-products of the first.
fn split_outputs<'a>(function: &'a Function) -> (&'a [Output], &'a [Output]) {
    let is_by_product = |main: &Output, other: &Output| {
        !other.is_array() || main.argument.direction != other.argument.direction
    };
    match &function.outputs[..] {
        [main, rest @ ..] if main.is_array() && rest.iter().all(|o| is_by_product(main, o)) => {
            function.outputs.split_at(1)
        }
        all => (all, &[]),
    }
}

fn has_value(function: &Function) -> bool {
    !function.outputs.is_empty() || function.returned_value().is_some()
}

fn applied(function: &Function, name: &str, parameters: &[String]) -> String {
    match has_value(function) {
        true => format!("glesp_{name}({})", parameters.join(", ")),
        false => [&[format!("glesp_{name}")], parameters].concat().join(", "),
    }
}

fn usage(function: &Function, name: &str) -> String {
    let keyword = |each: &Parameter| match each.role {
        Role::Logical(_) => format!("/{}", each.name.to_uppercase()),
        _ => format!("{}=", each.name.to_uppercase()),
    };
    let (returned, by_products) = split_outputs(function);
    let positional = function.positional().map(|each| each.name.clone());
    let by_products = by_products.iter().map(|each| format!("{}=", each.name.to_uppercase()));
    let all: Vec<_> =
        positional.chain(function.keywords().map(keyword)).chain(by_products).collect();
    let assigned = match returned {
        [only] => format!("{} = ", only.name),
        _ if has_value(function) => "result = ".into(),
        _ => String::new(),
    };
    assigned + &applied(function, name, &all)
}

/// The comment that DOC_LIBRARY shows.
fn header(function: &Function, name: &str) -> String {
    let entry =
        |(name, text): (String, String)| filled(";   ", ";     ", &format!("{name}: {text}"));
    let capitals = |(name, text): (String, String)| entry((name.to_uppercase(), text));
    let (returned, by_products) = split_outputs(function);
    let mut results = function.about_results();
    let by_products = results.split_off(results.len() - by_products.len());
    let tags = if returned.len() > 1 { ";   A structure with these tags.\n" } else { "" };
    let sections: [(&str, String); 7] = [
        ("NAME", format!(";   GLESP_{}\n", name.to_uppercase())),
        ("PURPOSE", function.purpose().iter().map(|text| filled(";   ", ";   ", text)).collect()),
        ("CALLING SEQUENCE", filled(";   ", ";     ", &usage(function, name))),
        (
            "INPUTS",
            function.about_parameters(function.positional()).into_iter().map(entry).collect(),
        ),
        (
            "KEYWORD PARAMETERS",
            function.about_parameters(function.keywords()).into_iter().map(capitals).collect(),
        ),
        ("OUTPUTS", tags.to_owned() + &results.into_iter().map(entry).collect::<String>()),
        ("OPTIONAL OUTPUTS", by_products.into_iter().map(capitals).collect()),
    ];
    let present = sections.iter().filter(|(_, text)| !text.is_empty());
    format!(
        ";+\n{};-\n",
        present.map(|(title, text)| format!("; {title}:\n{text}")).collect::<String>()
    )
}

/// The first statements of a routine that takes several fields one by one.
fn splitting(function: &Function) -> Vec<String> {
    let Some(Parameter { name: sky, .. }) = function.field_by_field() else { return Vec::new() };
    let (_, by_products) = split_outputs(function);
    let value = |each: &Parameter| match &each.name {
        name if each.is_keyword() => format!("{name}={name}"),
        name if name == sky => format!("glesp_field_of({sky}, field)"),
        name => name.clone(),
    };
    let own = by_products.iter().map(|each| format!("{0}=own_{0}", each.name));
    let values: Vec<_> = function.parameters.iter().map(value).chain(own).collect();
    let mut lines = vec![
        format!("fields = glesp_count_fields({sky})"),
        "for field = 0, fields gt 1 ? fields - 1 : -1 do begin".into(),
        format!("  glesp_append, results, {}, field", applied(function, function.name(), &values)),
    ];
    lines.extend(
        by_products.iter().map(|each| format!("  glesp_append, {0}, own_{0}, field", each.name)),
    );
    lines.extend(["endfor".into(), "if fields gt 1 then return, results".into()]);
    lines
}

fn routine(function: &Function, name: &str) -> String {
    let (returned, by_products) = split_outputs(function);
    let keywords =
        function.keywords().map(|each| &each.name).chain(by_products.iter().map(|o| &o.name));
    let positional = function.positional().map(|each| format!(", {}", each.name));
    let parameters: String =
        positional.chain(keywords.map(|name| format!(", {name}={name}"))).collect();
    let kind = if has_value(function) { "function" } else { "pro" };

    let mut lines = vec!["compile_opt idl2".into(), "on_error, 2".into()];
    lines.extend(splitting(function));
    lines.extend(function.statements());
    lines.extend(
        by_products.iter().map(|each| format!("{} = {}", each.name, function.result(each))),
    );
    let tag = |output: &Output| format!("{}: {}", output.name, function.result(output));
    let result = match returned {
        [] => function.returned_value(),
        [only] => Some(function.result(only)),
        several => Some(format!("{{{}}}", several.iter().map(tag).collect::<Vec<_>>().join(", "))),
    };
    lines.extend(result.map(|result| format!("return, {result}")));
    let body: String = lines.iter().map(|line| Idl.statement(2, line)).collect();
    let heading = Idl.statement(0, &format!("{kind} glesp_{name}{parameters}"));
    format!("{heading}{body}end\n")
}

/// CALL_EXTERNAL cannot take a list, so each number of arguments needs a line of its own.
fn dispatcher(library: &Library) -> String {
    let most = library.calls.iter().map(|call| call.groups().count() + 1).max().unwrap_or(0);
    let names: Vec<_> = (1..=most).map(|at| format!("a{at}")).collect();
    let pair = |name| format!("  table = [table, size({name}, /type), n_elements({name})]\n");
    let case = |count: usize| {
        let passed = names[..count].join(", ");
        Idl.statement(4, &format!("{count}: code = call_external(library, name, table, {passed})"))
    };
    format!(
        "; Internal. Calls glesp_idl_ROUTINE with a table of its arguments' types and lengths before them.\n\
         {}  compile_opt idl2, hidden\n  on_error, 2\n  library = glesp_library()\n  \
         name = 'glesp_idl_' + routine\n  table = [0LL]\n{}  table = table[1:*]\n  \
         case n_params() - 1 of\n{}  endcase\n  glesp_report, code, quiet=quiet\nend\n",
        Idl.statement(0, &format!("pro glesp_call, routine, {}, quiet=quiet", names.join(", "))),
        names.iter().map(pair).collect::<String>(),
        (1..=most).map(case).collect::<String>(),
    )
}
