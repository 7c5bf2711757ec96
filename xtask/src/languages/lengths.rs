//! The trials of [`crate::lengths`] in Python, Julia and IDL: a line of `labels | statement` each.

use super::function::{Function, Parameter, Role};
use super::idl;
use super::syntax::Language::{self, Idl, Julia, Python};
use crate::lengths::{Trial, maker};
use crate::model::{Argument, Library, Meaning};
use crate::sweep::{usual_file, usual_text};
use crate::{File, MARK};

pub fn files(library: &Library) -> Vec<File> {
    let file = |language: Language| {
        let lines: String = Function::all(library, language).iter().filter_map(line).collect();
        let path = format!("tests/lengths/{}.txt", language.pick(["python", "julia", "idl"]));
        File::new(path, format!("# {MARK}\n{lines}"))
    };
    [Python, Julia, Idl].map(file).into()
}

fn array(function: &Function, trial: &mut Trial, array: &Argument) -> String {
    let (language, mut extents) = (function.language, trial.extents(array));
    if language == Julia && array.meaning() == Some(Meaning::Matrix) {
        extents.reverse();
    }
    extents.extend(array.field.map(|_| "3".into()));
    let maker = if function.map_with_grid() == Some(array) { "m" } else { maker(array) };
    format!("{maker}({})", language.list(&language.ordered(extents)))
}

fn value(function: &Function, trial: &mut Trial, parameter: &Parameter) -> String {
    let (language, argument) = (function.language, &parameter.argument);
    match &parameter.role {
        Role::Handle(kind) if kind == "reader" => format!("opened({})", usual_file(&function.call)),
        Role::Handle(kind) => kind.clone(),
        Role::Text => match usual_text(&function.call, argument).trim_matches('"') {
            "new_draft()" => "new_draft()".into(),
            text => language.text(text),
        },
        Role::Integer | Role::Real => trial.number(argument),
        Role::Logical(_) => language.logical(false),
        Role::Choice(words) => language.word(&words[0].0),
        Role::Array => array(function, trial, argument),
    }
}

fn line(function: &Function) -> Option<String> {
    let (language, mut outputs) = (function.language, function.fillable());
    let is_current =
        |each: &&Parameter| each.argument.better_name.iter().all(|name| *name == each.name);
    let parameters = || function.parameters.iter().filter(is_current);
    let inputs = parameters().map(|each| &each.argument);
    let passed = inputs.chain(outputs.iter().map(|each| &each.argument));
    let mut trial = Trial::new(function.library.call(function.name())?, passed)?;
    let mut values = Vec::new();
    let has_bang = language == Julia && !outputs.is_empty();
    if has_bang {
        values.extend(outputs.drain(..).map(|each| array(function, &mut trial, &each.argument)));
    }
    for parameter in parameters() {
        match &parameter.role {
            _ if !parameter.is_keyword() => values.push(value(function, &mut trial, parameter)),
            Role::Array => {
                values.push(format!(
                    "{}={}",
                    parameter.name,
                    value(function, &mut trial, parameter)
                ));
            }
            Role::Integer if ["nspec", "ncolumn", "nrow"].contains(&&*parameter.name) => {
                values.push(format!("{}={}", parameter.name, trial.number(&parameter.argument)));
            }
            _ => {}
        }
    }
    values.extend(
        outputs.iter().map(|each| format!("out={}", array(function, &mut trial, &each.argument))),
    );
    let (name, values) = (function.name(), values.join(", "));
    let statement = match language {
        Python => format!("glesp.{name}({values})"),
        Julia => format!("Glesp.{name}{}({values})", if has_bang { "!" } else { "" }),
        Idl => idl::plain_call(function, &values),
    };
    Some(format!("{} | {statement}\n", trial.labels()))
}
