//! src/ffi/idl/calls.rs: an entry point for each C call, which checks every array's length first.

use super::adapt::{native_name, sky_name};
use super::syntax::broken;
use crate::model::{Argument, Audience, Call, Direction, Expr, Kind, Library, Number, Returns};
use crate::{File, MARK, Result};

const START: &str = "
use super::{checked, handles};
use crate::Complex64;
use std::ffi::CString;

routines! {
";

pub fn file(library: &Library) -> Result<File> {
    let is_used = |call: &&Call| {
        call.audience != Audience::Plumbing
            || ["_free", "_with"].iter().any(|end| call.name.ends_with(end))
    };
    let calls = library.calls.iter().filter(is_used);
    let entries = calls.map(|call| entry(library, call)).collect::<Result<Vec<_>>>()?;
    let title =
        "Each C call with its own arguments, but with a sky as one array and its value last.";
    let text = format!("//! {title}\n// {MARK}\n{START}{}}}\n", entries.join("\n"));
    Ok(File::new("src/ffi/idl/calls.rs", text))
}

fn rust_number(number: Number) -> &'static str {
    match number {
        Number::Int32 => "i32",
        Number::Int64 => "i64",
        Number::Double | Number::Float => "f64",
    }
}

fn rust_type(argument: &Argument) -> String {
    let is_input = argument.direction == Direction::In;
    let element = match &argument.kind {
        Kind::Number(number) if is_input => return rust_number(*number).into(),
        Kind::Handle(_) if argument.direction != Direction::Out => return "i64".into(),
        Kind::Handle(_) => return "&mut [i64]".into(),
        Kind::Text => return "CString".into(),
        Kind::Buffer { .. } => "u8",
        _ if argument.is_complex() => "Complex64",
        Kind::Number(element) | Kind::Array { element, .. } => rust_number(*element),
    };
    format!("Option<&{}[{element}]>", if is_input { "" } else { "mut " })
}

/// A length in 128 bits, so that no argument makes it overflow.
fn length(library: &Library, call: &Call, formula: &Expr) -> String {
    let c_name = |name: &str| Some(call.argument(name)?.c_name.clone());
    formula.render(&|part| {
        Some(match part {
            Expr::Argument(name) => format!("i128::from({})", c_name(name)?),
            Expr::Constant(name) => {
                library.constants.iter().find(|c| c.name == *name)?.value.to_string()
            }
            Expr::Nalm(lmax) => format!("checked::nalm({})", length(library, call, lmax)),
            Expr::Property { call: getter, handle } => {
                format!(
                    "i128::from({}({}))",
                    library.call(getter)?.rust_path(false),
                    c_name(handle)?
                )
            }
            _ => return None,
        })
    })
}

/// The statement that turns what IDL passed into what C takes.
fn preparation(library: &Library, call: &Call, group: &[Argument]) -> Option<String> {
    let (first, name) = (&group[0], &group[0].c_name);
    let ending = if first.direction == Direction::In { "" } else { "_mut" };
    let shape = match &first.kind {
        Kind::Buffer { capacity } => vec![Expr::Argument(capacity.clone())],
        Kind::Array { shape, .. } => shape.clone(),
        Kind::Number(_) if first.direction == Direction::In => return None,
        Kind::Number(_) => Vec::new(),
        Kind::Text => {
            return Some(format!("let {name} = checked::text(&{name}, {});", first.is_optional));
        }
        Kind::Handle(kind) => {
            return Some(match first.direction {
                Direction::In => format!("let {name} = handles::find(\"{kind}\", {name})?;"),
                Direction::InOut => format!("let {name} = handles::remove(\"{kind}\", {name})?;"),
                Direction::Out => format!("let mut new_{name} = std::ptr::null_mut();"),
            });
        }
    };
    let shape: Vec<_> = shape.iter().map(|extent| length(library, call, extent)).collect();
    let names: Vec<_> = group.iter().map(|each| each.c_name.as_str()).collect();
    let (pattern, helper, label) = match first.field {
        Some(_) => (format!("[{}]", names.join(", ")), "sky", sky_name(first)),
        None if first.may_be_longer() => (name.clone(), "start", native_name(first)),
        None => (name.clone(), "array", native_name(first)),
    };
    Some(format!(
        "let {pattern} = checked::{helper}{ending}(\"{label}\", {name}, &[{}])?;",
        shape.join(", ")
    ))
}

fn entry(library: &Library, call: &Call) -> Result<String> {
    let extents = call.arguments.iter().flat_map(Argument::shape).flat_map(Expr::parts);
    if extents.into_iter().any(|part| matches!(part, Expr::Query { .. })) {
        return Err(format!("glesp_{}: a length that a file tells must be an argument", call.name));
    }
    let declared = |group: &[Argument]| format!("{}: {}", group[0].c_name, rust_type(&group[0]));
    let mut parameters: Vec<_> = call.groups().map(declared).collect();
    // Lengths may name a handle, so handles come first.
    let mut groups: Vec<_> = call.groups().collect();
    groups.sort_by_key(|group| !matches!(group[0].kind, Kind::Handle(_)));
    let mut lines: Vec<_> =
        groups.iter().filter_map(|group| preparation(library, call, group)).collect();

    let made_handle = |each: &Argument| match &each.kind {
        Kind::Handle(kind) if each.direction == Direction::Out => {
            Some((kind.clone(), each.c_name.clone()))
        }
        _ => None,
    };
    let passed = call.arguments.iter().map(|each| match made_handle(each) {
        Some((_, name)) => format!("&mut new_{name}"),
        None => each.c_name.clone(),
    });
    let run = format!("{}({})", call.rust_path(false), passed.collect::<Vec<_>>().join(", "));
    match (&call.result, call.arguments.iter().find_map(made_handle)) {
        (Returns::Status, None) => lines.push(format!("Ok({run})")),
        (Returns::Status, Some((kind, name))) => lines.extend([
            format!("let code = {run};"),
            format!("handles::give(\"{kind}\", new_{name}, {name}).map(|()| code)"),
        ]),
        (Returns::Nothing, _) => lines.extend([format!("{run};"), "Ok(0)".into()]),
        (Returns::Number(number, _), _) => {
            parameters.push(format!("value: &mut [{}]", rust_number(*number)));
            lines.push(format!("checked::give_number(value, {run})"));
        }
        (Returns::Text(_), _) => {
            parameters.push("value: &mut [u8]".into());
            lines.push(format!("checked::give_c_string(value, {run})"));
        }
    }
    let heading = format!("fn glesp_idl_c_{}({}) {{", call.name, parameters.join(", "));
    let body: String = lines.iter().map(|line| broken(8, line, "")).collect();
    Ok(format!("{}{body}    }}\n", broken(4, &heading, "")))
}
