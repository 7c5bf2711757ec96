//! The Rust body of a subroutine. `pass` is src/ffi/f77/typed/pass.rs.

use super::form::{Slot, Subroutine, is_plan, name_of, plan_lmax, prefix};
use crate::Result;
use crate::model::{
    Argument, Call, Direction, Expr, Kind, Library, Meaning, Number, Operator, Returns,
};
use crate::text::wrapped;

/// The statements around the C call.
#[derive(Default)]
struct Body {
    before: Vec<String>,
    /// Those that run even if the call failed.
    after: Vec<String>,
    on_success: Vec<String>,
}

fn path(call: &Call) -> String {
    let module = if call.is_typed { "c".into() } else { format!("plain::{}", call.module) };
    format!("{module}::glesp_{}", call.name)
}

/// An integer formula as an `i128`, in which it cannot overflow.
fn wide(library: &Library, formula: &Expr) -> String {
    formula.render(&|part| match part {
        Expr::Argument(name) => Some(format!("i128::from({name})")),
        Expr::Constant(name) => library.constant(name).map(|known| known.value.to_string()),
        Expr::Nalm(lmax) => Some(format!("pass::nalm({})?", wide(library, lmax))),
        Expr::Property { call, handle } => {
            library.call(call).map(|call| format!("i128::from({}({handle}))", path(call)))
        }
        // The C call refuses a divisor below 1, if it is reached.
        Expr::Binary(left, Operator::Divide, right) => {
            Some(format!("({}) / i128::max({}, 1)", wide(library, left), wide(library, right)))
        }
        _ => None,
    })
}

fn length(library: &Library, argument: &Argument) -> String {
    let extents: Vec<_> = argument.shape().iter().map(|extent| wide(library, extent)).collect();
    let names: Vec<_> = argument.shape().iter().map(Expr::to_string).collect();
    match extents.len() {
        0 => "1".into(),
        _ => format!("pass::length(\"{}\", [{}])?", names.join(" x "), extents.join(", ")),
    }
}

fn find_handles(subroutine: &Subroutine, body: &mut Body) {
    for slot in &subroutine.slots {
        let (Slot::Rings(handle) | Slot::Healpix(handle)) = slot else { continue };
        let (name, p) = (&handle.name, prefix(subroutine.call, handle));
        body.before.push(match slot {
            Slot::Rings(_) => format!("let {name} = pass::rings({p}nx, {p}x, {p}nphi)?;"),
            _ => format!("let {name} = pass::healpix({p}nside, {p}nest)?;"),
        });
        if is_plan(handle) {
            let has_cutoff = subroutine.slots.iter().any(|slot| matches!(slot, Slot::Cutoff));
            let cutoff = if has_cutoff { "cutoff" } else { "0.0" };
            let signs =
                if subroutine.has_integer("convention") { "Some(convention)" } else { "None" };
            let lmax = plan_lmax(subroutine.call);
            body.before
                .push(format!("let {name} = pass::plan(&{name}, {lmax}, {signs}, {cutoff})?;"));
        }
        body.before.push(format!("let {name} = Arc::as_ptr(&{name});"));
    }
    for slot in &subroutine.slots {
        if let Slot::Own(Argument { name, kind: Kind::Handle(_), direction, .. }) = slot {
            if *direction == Direction::InOut {
                body.before.push(format!("let {name} = pass::take_handle({name})?;"));
            } else if *direction == Direction::In {
                body.before.push(format!("let {name} = pass::handle({name})?;"));
            }
        }
    }
}

/// Fortran 77 has no NULL, so `NF` and the flags tell which arrays count.
fn choose_arrays(subroutine: &Subroutine, body: &mut Body) {
    let has_nf = subroutine.has_integer("nf");
    for group in subroutine.call.groups().filter(|group| subroutine.lists(&group[0])) {
        let names: Vec<_> = group.iter().map(name_of).collect();
        let (list, first) = (names.join(", "), &group[0]);
        if first.field.is_some() && has_nf {
            body.before.push(format!("let [{list}] = pass::select(nf, [{list}])?;"));
        } else if subroutine.has_flag_for(first) {
            let flag = format!("i{}", first.name);
            body.before.push(format!("let {list} = pass::flagged(\"{flag}\", {flag}, {list})?;"));
        } else if has_nf && first.is_optional && first.name.ends_with("_p") {
            body.before.push(format!("let [_, {list}, _] = pass::select(nf, [{list}; 3])?;"));
        }
    }
}

fn work_out(library: &Library, subroutine: &Subroutine, body: &mut Body) -> Result<()> {
    if subroutine.settings.iter().any(|(_, formula)| formula.contains("lmax")) {
        body.before.push("sizes::multipoles(lmax)?;".into());
    }
    for (argument, formula) in subroutine.formulas()? {
        let name = &argument.name;
        let value = match (&argument.kind, &formula) {
            (_, Expr::Query { .. }) => return Err(format!("its list must have {name}")),
            (Kind::Number(Number::Double), Expr::Integer(value)) => format!("{value}.0"),
            (Kind::Number(number), _) if number.is_integer() => {
                let kind = if *number == Number::Int32 { "i32" } else { "i64" };
                format!("pass::fit::<{kind}>(\"{name}\", {})?", wide(library, &formula))
            }
            _ => formula.to_string(),
        };
        body.before.push(format!("let {name} = {value};"));
    }
    Ok(())
}

/// C has integers of its own widths, and counts places from 0.
fn convert_integers(library: &Library, argument: &Argument, own: &str, body: &mut Body) -> String {
    let (name, length) = (&argument.name, length(library, argument));
    let are_places = argument.meaning() == Some(Meaning::Pixels);
    let making = match argument.direction {
        Direction::Out => format!("output(\"{own}\", {own}, {length})"),
        _ if are_places => format!("places(\"{own}\", {own}, {length}, &*grid)"),
        _ => format!("input(\"{own}\", {own}, {length})"),
    };
    body.before.push(format!("let mut {name}_ = pass::Integers::{making}?;"));
    if argument.direction != Direction::In {
        let offset = if own == "lmax" && name == "nl" { -1 } else { i32::from(are_places) };
        let cut = |count| format!("{name}_.values.truncate({count}_.values[0] as usize);");
        body.on_success.extend(argument.counted_by.as_ref().map(cut));
        body.on_success.push(format!("{name}_.give({own}, {offset})?;"));
    }
    format!("{name}_.start()")
}

/// What the C call gets for an argument of the list.
fn passed(
    library: &Library,
    subroutine: &Subroutine,
    argument: &Argument,
    body: &mut Body,
) -> String {
    let (name, is_input) = (&argument.name, argument.direction == Direction::In);
    let is_renamed = |slot: &Slot| matches!(slot, Slot::LastMultipole(nl) if nl.name == *name);
    match &argument.kind {
        Kind::Text => format!("{name}.as_ptr()"),
        Kind::Buffer { capacity } => {
            body.before.push(format!("let mut {name}_ = vec![0; {capacity} as usize];"));
            body.after.push(format!("{name}.assign({name}_.as_ptr());"));
            format!("{name}_.as_mut_ptr()")
        }
        Kind::Handle(_) if argument.direction == Direction::Out => format!("{name}.cast()"),
        Kind::Number(Number::Double) if is_input => format!("{name}.into()"),
        Kind::Number(Number::Double) => {
            body.before.push(format!("let mut {name}_ = -1.0;"));
            body.after.push(format!("pass::give_real({name}, {name}_);"));
            format!("&mut {name}_")
        }
        Kind::Number(_) if argument.is_pixel => format!("{name}.saturating_sub(1)"),
        Kind::Number(_) if is_input => name.clone(),
        _ if argument.number().is_some_and(Number::is_integer) => {
            let is_renamed = subroutine.slots.iter().any(is_renamed);
            let own = if is_renamed { "lmax".into() } else { name_of(argument) };
            convert_integers(library, argument, &own, body)
        }
        _ => name.clone(),
    }
}

fn make_call(library: &Library, subroutine: &Subroutine, body: &mut Body) -> Result<()> {
    let formulas = subroutine.formulas()?;
    let mut values = Vec::new();
    for argument in &subroutine.call.arguments {
        values.push(if subroutine.lists(argument) {
            passed(library, subroutine, argument, body)
        } else if formulas.iter().any(|(known, _)| known.name == argument.name) {
            argument.name.clone()
        } else if argument.is_optional || argument.field.is_some() {
            "null_mut()".into()
        } else {
            return Err(format!(
                "its list must have {}, or `with` a formula for it",
                argument.name
            ));
        });
    }
    let call = format!("{}({})", path(subroutine.call), values.join(", "));
    body.before.push(match &subroutine.call.result {
        Returns::Status => format!("let code = {call};"),
        Returns::Nothing => format!("{call};"),
        Returns::Text(_) => format!("value.assign({call});"),
        Returns::Number(Number::Double, _) => format!("pass::give_real(value, {call});"),
        Returns::Number(..) => format!("pass::give(\"value\", value, {call})?;"),
    });
    Ok(())
}

fn heading(subroutine: &Subroutine) -> Result<String> {
    let parameters = subroutine.parameters();
    let is_twice = |name: &&String| parameters.iter().filter(|p| p.name == **name).count() > 1;
    if let Some(name) = parameters.iter().map(|parameter| &parameter.name).find(is_twice) {
        return Err(format!("its list would have {name} twice"));
    }
    let list: Vec<_> = parameters.iter().map(|p| format!("{}: {}", p.name, p.rust)).collect();
    let texts = parameters.iter().filter(|parameter| parameter.fortran.starts_with("CHARACTER"));
    let lengths: Vec<_> = texts.map(|text| format!("{0}: {0}_length", text.name)).collect();
    let lengths =
        if lengths.is_empty() { String::new() } else { format!(" [{}]", lengths.join(", ")) };
    Ok(format!("fn {}({}){lengths} {{", subroutine.name, list.join(", ")))
}

pub fn text(library: &Library, subroutine: &Subroutine) -> Result<String> {
    let call = subroutine.call;
    if call.arguments.iter().any(is_plan) && !subroutine.has_integer(plan_lmax(call)) {
        return Err(format!("a plan needs {} in the list", plan_lmax(call)));
    }
    let mut body = Body::default();
    find_handles(subroutine, &mut body);
    choose_arrays(subroutine, &mut body);
    work_out(library, subroutine, &mut body)?;
    make_call(library, subroutine, &mut body)?;

    let line = |indent| move |statement: &String| wrapped(indent, statement, "");
    let mut out = wrapped(4, &heading(subroutine)?, "");
    out.extend(body.before.iter().chain(&body.after).map(line(8)));
    let code = if call.result == Returns::Status { "code" } else { "0" };
    if !body.on_success.is_empty() {
        out += &format!("        if {code} == 0 {{\n");
        out.extend(body.on_success.iter().map(line(12)));
        out += "        }\n";
    }
    Ok(out + &format!("        Ok({code})\n    }}\n"))
}
