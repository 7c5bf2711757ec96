//! The trials of [`crate::lengths`] for the module: a loop around each call.

use super::form::Shape;
use super::{parts, statement};
use crate::lengths::{Trial, maker};
use crate::model::{Argument, Choices, Direction, Kind, Library, Meaning, Returns};
use crate::sweep::{usual_file, usual_text};
use crate::{File, MARK, Result};

pub fn file(library: &Library) -> Result<File> {
    let mut text = format!("! {MARK}\n");
    let by_hand = parts::written_by_hand()?;
    for call in library.calls.iter().filter(|call| call.result == Returns::Status) {
        let Some(mut shape) = Shape::of(call)? else { continue };
        // A procedure that is written by hand may give the elements of a short array one by one.
        let own = by_hand.iter().find(|each| each.public_name() == Some(&shape.name));
        if let Some((heading, _)) = own.and_then(|own| own.text.split_once("status)")) {
            let list = heading.rsplit('(').next().unwrap_or_default();
            shape.dummies.retain(|(_, name)| list.split([',', ' ']).any(|word| word == name));
        }
        text.extend(trials(&shape));
    }
    Ok(File::new("tests/lengths/module.inc", text))
}

fn value(shape: &Shape, trial: &mut Trial, argument: &Argument) -> String {
    match &argument.kind {
        Kind::Array { meaning, .. } => {
            let mut extents = trial.extents(argument);
            // Complex numbers that are not coefficients are passed as pairs of reals.
            let are_pairs = *meaning == Meaning::Complex;
            extents[0].insert_str(0, if are_pairs { "2 * " } else { "" });
            let maker = if are_pairs { "r" } else { maker(argument) };
            format!("{maker}{}({})", extents.len(), extents.join(", "))
        }
        Kind::Handle(kind) if argument.direction == Direction::Out => format!("made_{kind}"),
        Kind::Handle(kind) if kind == "reader" => format!("opened({})", usual_file(shape.call)),
        Kind::Handle(kind) => kind.clone(),
        Kind::Text => usual_text(shape.call, argument).into(),
        Kind::Buffer { .. } => "text".into(),
        _ if argument.direction == Direction::Out => argument.name.clone(),
        _ if argument.is_pixel => "1_i8".into(),
        _ if argument.choices == Some(Choices::Logical) => ".false.".into(),
        _ if argument.number().is_some_and(|number| number.is_integer()) => trial.number(argument),
        _ => format!("{}d0", trial.number(argument)),
    }
}

fn trials(shape: &Shape) -> Option<String> {
    let mut trial = Trial::new(shape.call, shape.dummies.iter().map(|&(argument, _)| argument))?;
    let passed = shape
        .dummies
        .iter()
        .filter(|(each, _)| !each.shape().is_empty() || !shape.is_optional(each));
    let values: Vec<_> =
        passed.map(|(each, name)| format!("{name}={}", value(shape, &mut trial, each))).collect();
    let call = statement(2, &format!("call {}({}, status=status)", shape.name, values.join(", ")));
    Some(format!("do while (next('{}', '{}'))\n{call}end do\n", shape.name, trial.labels()))
}
