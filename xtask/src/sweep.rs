//! ctests/host/calls.inc: every call with usual arguments, which every_call.c spoils one by one.

use crate::model::{Argument, Call, Direction, Expr, Kind, Library, Number, Returns};
use crate::text::wrapped;
use crate::{File, MARK};

/// The file that a call reads, in quotes. Its name is the word for its content.
pub fn usual_file(call: &Call) -> &'static str {
    let has = |word| call.name.contains(word);
    match () {
        _ if has("alm") || has("multipoles") => "\"alm\"",
        _ if has("spectra") => "\"spectra\"",
        _ if has("fields") => "\"fields\"",
        _ if has("lensing") => "\"lensing\"",
        _ if has("beam") => "\"beam\"",
        _ if has("potential") => "\"potential\"",
        _ => "\"maps\"",
    }
}

pub fn usual_text(call: &Call, argument: &Argument) -> &'static str {
    let writes = ["write", "draw", "draft"].iter().any(|word| call.name.contains(word));
    match argument.name.as_str() {
        "path" if writes => "\"output\"",
        "path" => usual_file(call),
        "columns" if writes => "\"F090\"",
        "draft" => "new_draft()",
        "zone" => "\"10,20,30\"",
        _ => "\"\"",
    }
}

/// A value for an input number that suits the sky of every_call.c.
fn usual_number(call: &Call, argument: &Argument) -> String {
    let formula = argument.formula().filter(|formula| !matches!(formula, Expr::Query { .. }));
    let in_c = |formula: &Expr| {
        formula.render(&|part| match part {
            Expr::Argument(name) => {
                call.argument(name).map(|other| format!("({})", usual_number(call, other)))
            }
            Expr::Nalm(_) => Some("s.nalm".into()),
            Expr::Property { call: property, handle } => {
                call.argument(handle).map(|own| format!("glesp_{property}({})", held(call, own)))
            }
            _ => None,
        })
    };
    let takes = |name| call.argument(name).is_some();
    match (argument.name.trim_start_matches("new_"), formula) {
        ("lmax", _) => "LMAX".into(),
        ("width", _) if call.name.contains("draw") => "100".into(),
        ("lfirst" | "content", _) => "0".into(),
        ("npix", _) if call.name == "reorder" => "48".into(),
        ("nspec" | "nvertex" | "nangle" | "ncolumn", _) => "3".into(),
        ("room" | "max_room" | "min_room", _) => "s.npix".into(),
        (_, Some(formula)) => in_c(formula),
        ("nl" | "nbeam", _) => "LMAX + 1".into(),
        ("nalm", _) if takes("ms") => "LMAX + 1".into(),
        ("nalm", _) => "s.nalm".into(),
        ("npix", _) if takes("rings") => "POLAR_PIXELS".into(),
        ("npix", _) => "s.npix".into(),
        ("nx", _) => "2 * LMAX + 1".into(),
        ("nedge", _) => "3".into(),
        ("window", _) => "3000".into(),
        _ if argument.number() == Some(Number::Double) => "0.5".into(),
        _ => "1".into(),
    }
}

fn held(call: &Call, handle: &Argument) -> String {
    match &handle.kind {
        Kind::Handle(kind) if handle.direction == Direction::InOut => format!("new_{kind}()"),
        Kind::Handle(kind) if kind == "reader" => format!("held_reader({})", usual_file(call)),
        Kind::Handle(kind) => format!("held_{kind}"),
        _ => "NULL".into(),
    }
}

fn is_array(argument: &Argument) -> bool {
    matches!(argument.kind, Kind::Array { .. })
}

/// The place of an array that this one must not overlap, or -1.
fn rival(call: &Call, argument: &Argument) -> isize {
    let clashes = |other: &Argument| {
        let is_written = [argument, other].iter().any(|each| each.direction != Direction::In);
        other != argument && is_array(argument) && is_array(other) && is_written
    };
    call.arguments.iter().position(clashes).map_or(-1, usize::cast_signed)
}

/// What every_call.c must know of an argument, as its flags.
fn traits(call: &Call, argument: &Argument) -> String {
    let groups = call.arguments.iter().filter(|each| each.field == Some(0)).count();
    let is_lone_t = argument.field == Some(0) && groups == 1;
    let traits = [
        ("OPTIONAL", argument.is_optional || is_lone_t),
        ("FIELD", argument.field.is_some()),
        ("OUTPUT", argument.direction == Direction::Out),
    ];
    let names: Vec<_> = traits.iter().filter(|(_, holds)| *holds).map(|(name, _)| *name).collect();
    if names.is_empty() { "0".into() } else { names.join("|") }
}

fn value(call: &Call, place: usize, argument: &Argument, is_single: bool) -> String {
    let about = format!("{place}, {}, {}", argument.c_name, traits(call, argument));
    match (&argument.kind, argument.direction) {
        (Kind::Number(number), Direction::In) => {
            let kind = if number.is_integer() { "INTEGER" } else { "REAL" };
            format!("{kind}({about}, {})", usual_number(call, argument))
        }
        (Kind::Text, _) => format!("TEXT({about}, {})", usual_text(call, argument)),
        (Kind::Handle(_), Direction::In | Direction::InOut) => {
            format!("HANDLE({about}, {})", held(call, argument))
        }
        _ => {
            let element = argument.number().map_or("char", |number| number.c_type(is_single));
            format!("ARRAY({about}, {element}, {})", rival(call, argument))
        }
    }
}

pub fn file(library: &Library) -> File {
    let mut text = format!("/* {MARK} */\n");
    for call in &library.calls {
        let kind = if call.result == Returns::Status { "EACH" } else { "EACH_WITHOUT_CODE" };
        for &is_single in call.precisions() {
            let values = call.arguments.iter().enumerate();
            let values: Vec<_> =
                values.map(|(place, each)| value(call, place, each, is_single)).collect();
            let (symbol, count, list) = (call.symbol(is_single), values.len(), values.join(", "));
            text += &wrapped(0, &format!("{kind}({symbol}, {count}, ({list}))"), "");
        }
    }
    File::new("ctests/host/calls.inc", text)
}
