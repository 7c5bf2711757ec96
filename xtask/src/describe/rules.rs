//! What must hold between the descriptions, once all are read.

use crate::Result;
use crate::model::{Argument, Call, Choices, Direction, Expr, Kind, Library, Returns};

pub fn faults(library: &Library) -> Vec<String> {
    let of_call =
        |call: &Call| check(library, call).err().map(|e| format!("glesp_{}: {e}", call.name));
    let unfreed = library.handles.iter().map(|handle| format!("{}_free", handle.name));
    let unfreed = unfreed.filter(|name| library.call(name).is_none());
    let calls = library.calls.iter().filter_map(of_call);
    calls.chain(unfreed.map(|name| format!("a handle needs a call glesp_{name}"))).collect()
}

fn check(library: &Library, call: &Call) -> Result<()> {
    let are_fields = |group: &[Argument]| group.iter().map(|a| a.field).eq([0, 1, 2].map(Some));
    if call.groups().any(|group| group.iter().any(|a| a.field.is_some()) && !are_fields(group)) {
        return Err("the three arrays of `fields` must follow one another".into());
    }
    if call.formulas().len() != call.arguments.iter().filter_map(Argument::formula).count() {
        return Err("its formulas name one another in a circle".into());
    }
    call.arguments.iter().try_for_each(|argument| {
        check_argument(library, call, argument).map_err(|e| format!("{}: {e}", argument.name))
    })
}

fn check_argument(library: &Library, call: &Call, argument: &Argument) -> Result<()> {
    let families = match &argument.choices {
        Some(Choices::OneOf(prefix)) => std::slice::from_ref(prefix),
        Some(Choices::SumOf(prefixes)) => prefixes,
        _ => &[],
    };
    if let Some(prefix) = families.iter().find(|p| library.constants_with(p).next().is_none()) {
        return Err(format!("no constant starts with {prefix}"));
    }
    if let Kind::Handle(name) = &argument.kind
        && library.handles.iter().all(|handle| handle.name != *name)
    {
        return Err(format!("src/ffi/c has no struct glesp_{name}"));
    }
    let formulas = argument.shape().iter().chain(argument.formula()).chain(&argument.field_count);
    formulas.flat_map(Expr::parts).try_for_each(|part| check_part(library, call, part))
}

fn check_part(library: &Library, call: &Call, part: &Expr) -> Result<()> {
    match part {
        Expr::Constant(name) if library.constant(name).is_none() => {
            Err(format!("there is no constant {name}"))
        }
        Expr::Property { call: name, .. } => match library.call(name) {
            Some(Call { result: Returns::Number(..), arguments, .. }) if arguments.len() == 1 => {
                Ok(())
            }
            _ => Err(format!("`{part}` needs a call glesp_{name} that returns a number")),
        },
        Expr::Query { call: name, output } => {
            let query = library.call(name).ok_or(format!("there is no call glesp_{name}"))?;
            if query.argument(output).is_none_or(|found| found.direction != Direction::Out) {
                return Err(format!("glesp_{name} has no output {output}"));
            }
            let mut inputs = query.arguments.iter().filter(|a| a.direction == Direction::In);
            match inputs.find(|input| call.argument(&input.name).is_none()) {
                Some(input) => Err(format!("`{part}` needs an argument {}", input.name)),
                None => Ok(()),
            }
        }
        _ => Ok(()),
    }
}
