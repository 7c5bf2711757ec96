//! The purpose of a call, and the table of its arguments.

use crate::model::{Argument, Call, Choices, Expr, Kind, Meaning, Number, Returns, Source};

/// Plain text as Markdown that can stand in a table.
pub fn prose(text: &str) -> String {
    text.replace('*', "\\*").replace('|', "\\|").replace('<', "&lt;")
}

fn type_of(argument: &Argument) -> String {
    match (&argument.kind, argument.number()) {
        (Kind::Handle(kind), _) => kind.clone(),
        (_, None) => "text".into(),
        (_, Some(Number::Float)) if argument.is_complex() => "complex".into(),
        (_, Some(Number::Float)) => "real".into(),
        (_, Some(number)) if argument.is_complex() => format!("complex {}", number.c_type(false)),
        (_, Some(number)) => number.c_type(false).trim_end_matches("_t").into(),
    }
}

fn size(argument: &Argument) -> String {
    let factor = |extent: &Expr| match extent {
        Expr::Binary(..) => format!("({})", prose(&extent.to_string())),
        _ => extent.to_string(),
    };
    match &argument.kind {
        Kind::Array { shape, .. } => shape.iter().map(factor).collect::<Vec<_>>().join(" × "),
        Kind::Buffer { capacity } => capacity.clone(),
        Kind::Text => "any".into(),
        _ => "1".into(),
    }
}

fn meaning(argument: &Argument) -> String {
    let mut sentences = vec![prose(&argument.text)];
    sentences.extend(argument.choices.as_ref().map(|choices| match choices {
        Choices::OneOf(prefix) => format!("It is one of [`{prefix}*`](constants.md)."),
        Choices::SumOf(prefixes) => {
            format!("It is a sum of [`{}*`](constants.md).", prefixes.join("*` and `"))
        }
        Choices::Logical => "It is 1 for true or 0 for false.".into(),
    }));
    match &argument.source {
        Source::Computed(formula) => sentences.push(format!("It must be `{formula}`.")),
        Source::Given(Some(formula)) => sentences.push(format!("The default is `{formula}`.")),
        _ => {}
    }
    if argument.meaning() == Some(Meaning::Pixels) || argument.is_pixel {
        sentences.push("C counts them from 0, and Fortran from 1.".into());
    }
    if argument.meaning() == Some(Meaning::Matrix) {
        sentences.push("In Fortran the first index is the column.".into());
    }
    if argument.name != argument.c_name {
        sentences.push(format!("C calls it `{}`.", argument.c_name));
    }
    sentences.join(" ")
}

/// All of an argument's row but its name.
fn cells(argument: &Argument) -> String {
    let direction = ["in", "out", "in and out"][argument.direction as usize];
    let optional = if argument.is_optional { ", optional" } else { "" };
    let unit = argument.unit.as_deref().unwrap_or_default();
    let (kind, size, meaning) = (type_of(argument), size(argument), meaning(argument));
    format!("{kind} | {size} | {direction}{optional} | {unit} | {meaning}")
}

pub fn text(call: &Call) -> String {
    let mut out = format!("\n## glesp_{}\n", call.name);
    out.extend(call.purpose.iter().map(|paragraph| format!("\n{}\n", prose(paragraph))));
    if !call.arguments.is_empty() {
        out += "\n| Argument | Type | Size | Direction | Unit | Meaning |\n|---|---|---|---|---|---|\n";
    }
    for alike in call.arguments.chunk_by(|one, next| cells(one) == cells(next)) {
        let names: Vec<_> = alike.iter().map(|argument| format!("`{}`", argument.name)).collect();
        out += &format!("| {} | {} |\n", names.join(", "), cells(&alike[0]));
    }
    if let Returns::Number(_, text) | Returns::Text(text) = &call.result {
        out += &format!("\n**Returns:** {}\n", prose(text));
    }
    out
}
