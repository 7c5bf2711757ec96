//! ctests/host/calls.inc: every call with usual arguments, which every_call.c spoils one by one.

use crate::model::{Argument, Call, Direction, Expr, Kind, Library, Number, Returns};
use crate::text::wrapped;
use crate::{File, MARK};

fn file_for(call: &Call) -> &'static str {
    let has = |word| call.name.contains(word);
    match () {
        () if has("write") || has("draw") || has("draft") => "output",
        () if has("alm") || has("multipoles") => "alm",
        () if has("spectra") || has("beam") => "spectra",
        () => "maps",
    }
}

/// A value for an input integer that suits the sky of every_call.c.
fn usual_integer(call: &Call, argument: &Argument) -> String {
    let formula = argument.formula().filter(|formula| !matches!(formula, Expr::Query { .. }));
    let in_c = |formula: &Expr| {
        formula.render(&|part| match part {
            Expr::Argument(name) => {
                call.argument(name).map(|other| format!("({})", usual_integer(call, other)))
            }
            Expr::Nalm(_) => Some("s.nalm".into()),
            Expr::Property { call: property, handle } => {
                call.argument(handle).map(|own| format!("glesp_{property}({})", held(own)))
            }
            _ => None,
        })
    };
    match (argument.name.trim_start_matches("new_"), formula) {
        ("lmax", _) => "LMAX".into(),
        ("width", _) if call.name.contains("draw") => "100".into(),
        (_, Some(formula)) => in_c(formula),
        ("nl", _) => "LMAX + 1".into(),
        ("nalm", _) => "s.nalm".into(),
        ("npix", _) => "s.npix".into(),
        ("nx", _) => "2 * LMAX + 1".into(),
        _ => "1".into(),
    }
}

fn held(handle: &Argument) -> String {
    match &handle.kind {
        Kind::Handle(kind) if kind == "grid" || kind == "plan" => format!("s.{kind}"),
        Kind::Handle(kind) => format!("held_{kind}"),
        _ => "NULL".into(),
    }
}

fn value(call: &Call, place: usize, argument: &Argument) -> String {
    match (&argument.kind, argument.direction) {
        (Kind::Number(Number::Double), Direction::In) => format!("real({place})"),
        (Kind::Number(_), Direction::In) => {
            format!("integer({place}, {})", usual_integer(call, argument))
        }
        (Kind::Text, _) => {
            let usual = match argument.name.as_str() {
                "path" => file_for(call),
                "zone" => "10,20,30",
                _ => "",
            };
            format!("text({place}, \"{usual}\")")
        }
        (Kind::Handle(_), Direction::In) => format!("handle({place}, {})", held(argument)),
        (Kind::Handle(_), Direction::InOut) => "NULL".into(),
        _ => format!("array({place})"),
    }
}

fn values(call: &Call) -> Vec<String> {
    call.arguments.iter().enumerate().map(|(place, each)| value(call, place, each)).collect()
}

/// Declares a handle that the sky lacks, and makes it with the first call that can.
fn make_handle(library: &Library, kind: &str) -> String {
    let is_new = |each: &Argument| {
        each.kind == Kind::Handle(kind.into()) && each.direction == Direction::Out
    };
    let making = library.calls.iter().find_map(|call| {
        let mut values = values(call);
        values[call.arguments.iter().position(is_new)?] = format!("&held_{kind}");
        Some(wrapped(0, &format!("MAKE({}, ({}))", call.symbol(false), values.join(", ")), ""))
    });
    format!("glesp_{kind} *held_{kind} = NULL;\n{}", making.unwrap_or_default())
}

pub fn file(library: &Library) -> File {
    let mut text = format!("/* {MARK} */\n");
    let others = library.handles.iter().filter(|each| each.name != "grid" && each.name != "plan");
    text.extend(others.map(|handle| make_handle(library, &handle.name)));
    for call in &library.calls {
        let kind = if call.result == Returns::Status { "EACH" } else { "EACH_WITHOUT_CODE" };
        let (count, list) = (call.arguments.len(), values(call).join(", "));
        for &is_single in call.precisions() {
            text +=
                &wrapped(0, &format!("{kind}({}, {count}, ({list}))", call.symbol(is_single)), "");
        }
    }
    File::new("ctests/host/calls.inc", text)
}
