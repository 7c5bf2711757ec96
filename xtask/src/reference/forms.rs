//! A call as each language writes it.

use super::entry::prose;
use crate::Result;
use crate::fortran::Procedure;
use crate::fortran77::form::{Parameter, Subroutine, subroutines};
use crate::languages;
use crate::model::{Call, Expr, Form, Library};
use crate::routines::Routine;
use crate::text::{by_type, wrapped};

fn block(language: &str, code: &str) -> String {
    format!("```{language}\n{code}```\n")
}

fn in_c(call: &Call) -> String {
    let joined = |kind: &str, name: &str| {
        format!("{kind}{}{name}", if kind.ends_with('*') { "" } else { " " })
    };
    let prototype = |&is_single: &bool| {
        let list: Vec<_> = call
            .arguments
            .iter()
            .map(|each| joined(&each.c_type(is_single), &each.c_name))
            .collect();
        let list = if list.is_empty() { "void".into() } else { list.join(", ") };
        wrapped(
            0,
            &format!("{}({list});", joined(call.result.c_type(), &call.symbol(is_single))),
            "",
        )
    };
    block("c", &call.precisions().iter().map(prototype).collect::<String>())
}

/// The name that has this type in a program without declarations: an integer starts with I to N.
fn implicit_name(kind: &str, name: &str) -> String {
    let is_integer_name = ('i'..='n').contains(&name.chars().next().unwrap_or_default());
    match (kind.starts_with("INTEGER"), is_integer_name) {
        _ if kind.starts_with("CHARACTER") => name.into(),
        (true, false) => format!("i{name}"),
        (false, true) => format!("r{name}"),
        _ => name.into(),
    }
}

/// A call, the declarations of its arguments and some remarks. An item is a type, a name and any
/// extents.
fn fortran77_call(name: &str, items: Vec<(&str, String, String)>, remarks: &str) -> String {
    let names: Vec<_> = items.iter().map(|(_, name, _)| name.as_str()).collect();
    let is_part = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let rename = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_part(c));
        let item = items.iter().find(|(_, name, _)| name == word);
        item.map_or(word.into(), |(kind, ..)| implicit_name(kind, word)) + &piece[word.len()..]
    };
    let renamed = |text: &str| -> String {
        text.split_inclusive(|c| !is_part(c)).map(rename).collect::<String>().to_uppercase()
    };
    let mut out =
        wrapped(0, &format!("CALL {}({})", name.to_uppercase(), renamed(&names.join(", "))), "");
    let declared = items
        .iter()
        .map(|(kind, name, shape)| ((*kind).into(), renamed(&format!("{name}{shape}"))));
    out.extend(
        by_type(declared).iter().map(|(kind, names)| wrapped(2, &format!("{kind} {names}"), "")),
    );
    out + &renamed(remarks)
        .replace(" IS ", " is ")
        .replace(" UNLESS GLLEAD SETS IT", " unless GLLEAD sets it")
}

fn generated(subroutine: &Subroutine) -> Result<String> {
    let mut remarks = String::new();
    let mut item = |Parameter { name, fortran, mut shape, .. }| {
        let leading = match shape.get(1).map(String::as_str) {
            Some("nspec") => Some("ldcl"),
            Some("6") => Some("ldband"),
            _ => None,
        };
        if let Some(leading) = leading {
            let remark = format!("  ! {leading} is {} unless GLLEAD sets it\n", shape[0]);
            remarks += if remarks.contains(&remark) { "" } else { &remark };
            shape[0] = leading.into();
        }
        let shape = if shape.is_empty() { String::new() } else { format!("({})", shape.join(",")) };
        (fortran, name, shape)
    };
    let mut items: Vec<_> = subroutine.parameters().into_iter().map(&mut item).collect();
    items.push(("INTEGER", "ierr".into(), String::new()));
    for (argument, formula) in subroutine.formulas()? {
        // The Fortran page says what NALM and NPIX are.
        let is_usual = argument.name.ends_with("nalm") || argument.name.ends_with("npix");
        if !(is_usual && matches!(formula, Expr::Nalm(_) | Expr::Property { .. })) {
            remarks += &format!("  ! {} is {formula}\n", argument.name);
        }
    }
    Ok(fortran77_call(&subroutine.name, items, &remarks))
}

pub fn written_by_hand(routine: &Routine) -> String {
    let item = |(name, rust): &(String, String)| {
        let kind = match rust.as_str() {
            "HiddenLength" => return None,
            "Characters" | "*mut c_char" => "CHARACTER*(*)",
            "In" | "Out" if routine.comment.contains("`COMPLEX`") => "COMPLEX",
            "In" | "Out" | "Float" => "REAL",
            "*const i64" => "INTEGER*8",
            _ => "INTEGER",
        };
        let after = routine.comment.split_once(&format!("`{}(", name.to_uppercase()));
        let shape = after.and_then(|(_, rest)| rest.split_once('`'));
        Some((
            kind,
            name.clone(),
            shape.map(|(extents, _)| format!("({extents}")).unwrap_or_default(),
        ))
    };
    block(
        "fortran",
        &fortran77_call(&routine.name, routine.parameters.iter().filter_map(item).collect(), ""),
    )
}

fn in_fortran77(call: &Call) -> Result<String> {
    let code = subroutines(call)?.iter().map(generated).collect::<Result<String>>()?;
    let mut out = if code.is_empty() { code } else { block("fortran", &code) };
    for form in &call.fortran77 {
        if let Form::See(others) = form {
            out += &format!("See {} ([the list of subroutines](fortran77.md)).\n", prose(others));
        }
    }
    Ok(out)
}

fn in_the_module(call: &Call, procedures: &[Procedure]) -> String {
    let name = match &call.fortran {
        Some(Form::See(others)) => {
            return format!("See {}.\n", prose(others));
        }
        Some(Form::Generated { name, .. }) => name.clone(),
        None => call.symbol(false),
    };
    let own = procedures.iter().filter(|procedure| procedure.public_name() == Some(&name));
    block("fortran", &own.map(Procedure::interface).collect::<String>())
}

pub fn all(library: &Library, call: &Call, procedures: &[Procedure]) -> Result<String> {
    let mut forms = vec![
        ("C", in_c(call)),
        ("Fortran 77", in_fortran77(call)?),
        ("The Fortran module", in_the_module(call, procedures)),
    ];
    for (language, lines) in languages::forms(library, call) {
        forms.push((language, block(&language.to_lowercase(), &(lines.join("\n") + "\n"))));
    }
    Ok(forms.iter().map(|(language, text)| format!("\n**{language}**\n\n{text}")).collect())
}
