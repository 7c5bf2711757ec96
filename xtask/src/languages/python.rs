//! bindings/python/glesp: `_c` is the raw layer, and `_calls` has the functions and classes.

use super::function::{Function, Output, Parameter, Preset, Role};
use super::inputs::is_selection;
use super::syntax::Language::Python;
use super::syntax::{filled, type_name};
use crate::model::{Argument, Call, Direction, Handle, Kind, Library, Number, Returns};
use crate::{File, MARK};

const RAW_IMPORTS: &str = "\
from ctypes import POINTER, c_char_p, c_double, c_int32, c_int64, c_void_p

from ._library import declare
";

const IMPORTS: &str = "\
from __future__ import annotations

import ctypes
import os
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _c
from . import _runtime as rt
";

pub fn files(library: &Library) -> Vec<File> {
    let constants = library.constants.iter().map(|c| format!("{} = {}\n", c.name, c.value));
    let raw = format!(
        "\"\"\"All of glesp.h, for ctypes. Arrays are addresses.\"\"\"\n# {MARK}\n\n{RAW_IMPORTS}\n{}\n{}",
        constants.collect::<String>(),
        library.calls.iter().map(declarations).collect::<String>(),
    );
    let functions = Function::all(library, Python);
    let listed = |is_listed: &dyn Fn(&&Function) -> bool| {
        let classes = library.handles.iter().map(|handle| type_name(&handle.name));
        let names = classes.chain(functions.iter().filter(is_listed).map(|f| f.name().to_owned()));
        names.map(|name| Python.text(&name)).collect::<Vec<_>>().join(", ")
    };
    let mut blocks = vec![format!(
        "\"\"\"A function for each call of the library.\"\"\"\n# {MARK}\n\n{IMPORTS}\n{}\
         # The others are reached through a class, or are only kept for released programs.\n{}",
        Python.statement(0, &format!("__all__ = [{}]", listed(&|_| true))),
        Python.statement(0, &format!("FRONT = [{}]", listed(&|each| is_in_front(each)))),
    )];
    blocks
        .extend(functions.iter().flat_map(|each| record(each).into_iter().chain([function(each)])));
    blocks.extend(library.handles.iter().map(|handle| class(handle, &functions)));
    vec![
        File::new("bindings/python/glesp/_c.py", raw),
        File::new("bindings/python/glesp/_calls.py", blocks.join("\n\n")),
    ]
}

/// Whether `dir(glesp)` has it. The calls that are named after a handle are shown on its class.
fn is_in_front(function: &Function) -> bool {
    let mut kinds = function.library.handles.iter().map(|handle| format!("{}_", handle.name));
    function.is_shown() && !kinds.any(|kind| function.name().starts_with(&kind))
}

pub fn forms(function: &Function) -> Vec<String> {
    let shown = |(name, _, default): (String, String, Option<String>)| match default {
        Some(default) => format!("{name}={default}"),
        None => name,
    };
    let mut parameters: Vec<_> = signature(function).into_iter().map(shown).collect();
    let callee = match (function.constructed(), method_name(function)) {
        (Some(kind), _) => format!("glesp.{}", type_name(kind)),
        (None, Some((kind, _))) if function.property_of(kind).is_some() => {
            return vec![format!("{kind}.{}", function.property_of(kind).unwrap_or_default())];
        }
        (None, Some((_, method))) => format!("{}.{method}", parameters.remove(0)),
        (None, None) => match function.name().strip_prefix("grid_") {
            Some(way) => format!("glesp.Grid.{way}"),
            None => format!("glesp.{}", function.name()),
        },
    };
    let results: Vec<_> = function.outputs.iter().map(|output| output.name.as_str()).collect();
    let assigned = if results.is_empty() { String::new() } else { results.join(", ") + " = " };
    let line = Python.statement(0, &format!("{assigned}{callee}({})", parameters.join(", ")));
    line.lines().map(str::to_owned).collect()
}

fn declarations(call: &Call) -> String {
    let number = |number: &Number| match number {
        Number::Int32 => "c_int32",
        Number::Int64 => "c_int64",
        _ => "c_double",
    };
    let kind = |argument: &Argument| match (&argument.kind, argument.direction) {
        (Kind::Number(kind), Direction::In) => number(kind).to_owned(),
        (Kind::Number(kind), _) => format!("POINTER({})", number(kind)),
        (Kind::Handle(_), Direction::Out) => "POINTER(c_void_p)".into(),
        (Kind::Text | Kind::Buffer { .. }, _) => "c_char_p".into(),
        _ => "c_void_p".into(),
    };
    let (result, instant) = match &call.result {
        Returns::Status => ("c_int32", ""),
        Returns::Nothing => ("None", ""),
        Returns::Number(kind, _) => (number(kind), ", instant=True"),
        Returns::Text(_) => ("c_char_p", ", instant=True"),
    };
    let kinds: String = call.arguments.iter().map(|each| format!(", {}", kind(each))).collect();
    let declared = |&is_single: &bool| {
        let symbol = call.symbol(is_single);
        Python.statement(0, &format!("{symbol} = declare(\"{symbol}\", {result}{kinds}{instant})"))
    };
    call.precisions().iter().map(declared).collect()
}

/// The name, the type and the default of each parameter.
fn signature(function: &Function) -> Vec<(String, String, Option<String>)> {
    let described = |parameter: &Parameter| {
        let hint = match &parameter.role {
            Role::Handle(kind) => type_name(kind),
            Role::Text if parameter.name.ends_with("path") => "rt.PathLike".into(),
            Role::Text if is_selection(&parameter.argument) => "rt.Selection".into(),
            Role::Choice(_) if parameter.name == "frame" => "str | None".into(),
            Role::Text | Role::Choice(_) => "str".into(),
            Role::Integer => "int".into(),
            Role::Real => "float".into(),
            Role::Logical(_) => "bool".into(),
            Role::Array => "ArrayLike".into(),
        };
        let name = parameter.name.clone();
        match &parameter.preset {
            Preset::Required => (name, hint, None),
            Preset::Literal(value) => (name, hint, Some(value.clone())),
            Preset::Absent => (name, hint + " | None", Some("None".into())),
        }
    };
    let own = own_keywords(function).into_iter();
    let own = own.map(|[name, hint, default, _]| (name.into(), hint.into(), Some(default.into())));
    function.parameters.iter().map(described).chain(own).collect()
}

/// The name, type, default and text of the keywords that stand for no argument of C.
fn own_keywords(function: &Function) -> Vec<[&'static str; 4]> {
    let dtype = "The precision of the results, single or double.";
    let inplace = "Whether the given arrays are changed, and not copies of them.";
    let out = "An array to write the result into.";
    let pol =
        "Whether two or three rows are polarized. If not, any number are each a scalar field.";
    let keywords = [
        (function.splittable_sky().is_some(), ["pol", "bool", "True", pol]),
        (function.asks_for_precision(), ["dtype", "DTypeLike", "np.float64", dtype]),
        (function.changes_arrays(), ["inplace", "bool", "False", inplace]),
        (!function.fillable().is_empty(), ["out", "ArrayLike | None", "None", out]),
    ];
    keywords.into_iter().filter(|(has, _)| *has).map(|(_, keyword)| keyword).collect()
}

fn declared_parameters(function: &Function) -> Vec<String> {
    let declared = |(name, hint, default): (_, _, Option<String>)| {
        format!("{name}: {hint}{}", default.map_or(String::new(), |value| format!(" = {value}")))
    };
    let mut parameters: Vec<_> = signature(function).into_iter().map(declared).collect();
    let count = function.positional().count();
    if count < parameters.len() {
        parameters.insert(count, "*".into());
    }
    parameters
}

fn output_hint(output: &Output) -> String {
    match (&output.argument.kind, output.argument.number()) {
        (Kind::Handle(kind), _) => type_name(kind),
        _ if output.is_array() => "rt.Array".into(),
        (_, Some(number)) => if number.is_integer() { "int" } else { "float" }.into(),
        (_, None) if output.name == "names" => "list[str]".into(),
        (_, None) => "str".into(),
    }
}

fn result_hint(function: &Function) -> String {
    match (&function.call.result, &function.outputs[..]) {
        _ if function.returned_choices().is_some() => "str".into(),
        (Returns::Number(number, _), _) => if number.is_integer() { "int" } else { "float" }.into(),
        (Returns::Text(_), _) => "str".into(),
        (_, []) => "None".into(),
        (_, [output]) => output_hint(output),
        _ => type_name(function.name()) + "Result",
    }
}

/// The named tuple of a function with several results.
fn record(function: &Function) -> Option<String> {
    let field = |output: &Output| {
        let is_taken = ["count", "index"].contains(&output.name.as_str());
        format!("    {}{}: {}\n", output.name, if is_taken { "_" } else { "" }, output_hint(output))
    };
    let fields: String = function.outputs.iter().map(field).collect();
    let (class, name) = (result_hint(function), function.name());
    let about = format!("    \"\"\"The results of {name}.\"\"\"\n\n");
    let text = match function.has_labels() {
        true => format!(
            "class _{class}(NamedTuple):\n{fields}\n\nclass {class}(_{class}):\n{about}    \
             frame: str | None = None\n    unit: str = \"\"\n"
        ),
        false => format!("class {class}(NamedTuple):\n{about}{fields}"),
    };
    (function.outputs.len() > 1).then_some(text)
}

/// In the form of numpy's.
fn docstring(function: &Function, margin: &str) -> String {
    let inner = format!("{margin}    ");
    let section = |title: &str, entries: Vec<(String, String)>| {
        let entry = |(name, text): &(String, String)| {
            filled(margin, margin, name) + &filled(&inner, &inner, text)
        };
        let (line, list) = ("-".repeat(title.len()), entries.iter().map(entry).collect::<String>());
        (!entries.is_empty()).then(|| format!("{margin}{title}\n{margin}{line}\n{list}"))
    };
    let parameters = function.about_parameters(function.parameters.iter()).into_iter();
    let own = own_keywords(function).into_iter().map(|[name, .., text]| (name.into(), text.into()));
    let quoted = format!("{margin}\"\"\"");
    let purpose = function.purpose().into_iter().enumerate();
    let mut blocks: Vec<_> = purpose
        .map(|(at, text)| filled(if at == 0 { &quoted } else { margin }, margin, &text))
        .collect();
    blocks.extend(section("Parameters", parameters.chain(own).collect()));
    if margin.len() == 4 {
        let labels = "The file's, as attributes of the result: None and '' if it states none.";
        let labels = function.has_labels().then(|| ("frame, unit".into(), labels.into()));
        blocks.extend(section(
            "Returns",
            function.about_results().into_iter().chain(labels).collect(),
        ));
    }
    format!("{}{quoted}\n", blocks.join("\n"))
}

fn function(function: &Function) -> String {
    let (name, hint) = (function.name(), result_hint(function));
    let heading = format!("def {name}({}) -> {hint}:", declared_parameters(function).join(", "));
    let mut lines = function.python_prelude();
    lines.extend(function.statements());
    let results: Vec<_> = function.outputs.iter().map(|output| function.result(output)).collect();
    let result = match &results[..] {
        [] => function.returned_value(),
        [only] => Some(only.clone()),
        _ if function.has_labels() => {
            Some(format!("rt.labelled({hint}({}), reader)", results.join(", ")))
        }
        _ => Some(format!("{hint}({})", results.join(", "))),
    };
    lines.extend(result.map(|result| format!("return {result}")));
    let body: String = lines.iter().map(|line| Python.statement(4, line)).collect();
    // A class has the text of its constructor and of its properties.
    let has_text =
        function.is_shown() && function.constructed().is_none() && !function.call.is_getter();
    let text = if has_text { docstring(function, "    ") } else { String::new() };
    Python.statement(0, &heading) + &text + &body
}

/// A function is also a method of the handle that it takes first. This gives its kind and name.
fn method_name<'a>(function: &'a Function) -> Option<(&'a str, &'a str)> {
    let Role::Handle(kind) = &function.positional().next()?.role else { return None };
    let name = function.name().strip_prefix(&format!("{kind}_")).unwrap_or(function.name());
    (function.made_handle().is_none() || name != function.name()).then_some((kind, name))
}

fn class(handle: &Handle, functions: &[Function]) -> String {
    let kind = &handle.name;
    let base = match kind.as_str() {
        "grid" => "Rings",
        "plan" => "OnGrid",
        "estimator" => "InBins",
        _ => "Handle",
    };
    let mut hidden = Vec::new();
    let (mut properties, mut aliases, mut blocks) = (Vec::new(), String::new(), Vec::new());
    for function in functions {
        let name = function.name();
        if function.constructed() == Some(kind) {
            blocks.insert(0, constructor(function));
        } else if let Some(property) = function.property_of(kind) {
            properties.push(Python.text(property));
            let text = filled("        \"\"\"", "        ", &function.purpose().join(" "));
            blocks.push(format!(
                "    @property\n    def {property}(self) -> {}:\n{text}        \"\"\"\n        return {name}(self)\n",
                result_hint(function),
            ));
        } else if let Some((_, method)) = method_name(function).filter(|(own, _)| own == kind) {
            aliases += &format!("    {method} = {name}\n");
            hidden.extend((!function.is_shown()).then(|| Python.text(method)));
        } else if let Some(way) = name.strip_prefix(&format!("{kind}_"))
            && function.made_handle() == Some(kind)
            && way != "new"
        {
            aliases += &format!("    {way} = staticmethod({name})\n");
        }
    }
    let text = filled("    \"\"\"", "    ", &handle.text);
    let listed = Python.statement(4, &format!("_properties = {}", Python.list(&properties)));
    let listed = listed + &Python.statement(4, &format!("_hidden = {}", Python.list(&hidden)));
    let start = format!("class {}(rt.{base}):\n{text}    \"\"\"\n", type_name(kind));
    let facts = format!("    _kind = \"{kind}\"\n{listed}");
    let all = [vec![start, facts], blocks, vec![aliases]].concat();
    all.into_iter().filter(|block| !block.is_empty()).collect::<Vec<_>>().join("\n")
}

fn constructor(function: &Function) -> String {
    let heading =
        format!("def __init__(self, {}) -> None:", declared_parameters(function).join(", "));
    let passed: Vec<_> =
        signature(function).into_iter().map(|(name, ..)| format!("{name}={name}")).collect();
    let made = format!("self._become({}({}))", function.name(), passed.join(", "));
    Python.statement(4, &heading) + &docstring(function, "        ") + &Python.statement(8, &made)
}
