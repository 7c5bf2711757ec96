//! A procedure of the module `glesp`, in the form of fortran/parts, whose helpers it uses.
//!
//! The local variable that stands for an argument has its name, and an underscore at the end.

use super::form::{Role, Shape, role};
use super::parts::Procedure;
use super::{declare, statement};
use crate::model::{
    Argument, Call, Choices, Direction, Expr, Kind, Meaning, Number, Operator, Returns,
};
use crate::text::listed;

#[derive(Default)]
struct Body {
    locals: Vec<(String, String)>,
    before: Vec<String>,
    after: Vec<String>,
}

impl Body {
    fn local(&mut self, kind: &str, name: impl Into<String>) {
        let item = (kind.into(), name.into());
        if !self.locals.contains(&item) {
            self.locals.push(item);
        }
    }
}

fn dummy_type(argument: &Argument) -> String {
    let is_array = !argument.shape().is_empty();
    match (&argument.kind, argument.number()) {
        (Kind::Handle(kind), _) => return format!("type(glesp_{kind})"),
        (_, None) => "character(len=*)",
        _ if argument.choices == Some(Choices::Logical) => "logical",
        (_, Some(Number::Int32)) if is_array => "integer(i4)",
        // A seed is usually a literal.
        (_, Some(Number::Int64)) if argument.name != "seed" => "integer(i8)",
        (_, Some(Number::Int32 | Number::Int64)) => "integer",
        (_, Some(Number::Double)) if argument.meaning() == Some(Meaning::Coefficients) => {
            "complex(dp)"
        }
        (_, Some(Number::Double)) if is_array => "real(dp)",
        _ if argument.meaning() == Some(Meaning::Coefficients) => "complex(wp)",
        _ => "real(wp)",
    }
    .into()
}

fn declaration(shape: &Shape, (argument, name): &(&Argument, String)) -> (String, String) {
    let intent = ["in", "out", "inout"][argument.direction as usize];
    let optional = if shape.is_optional(argument) { ", optional" } else { "" };
    let colons = vec![":"; argument.shape().len()].join(", ");
    let name = if colons.is_empty() { name.clone() } else { format!("{name}({colons})") };
    (format!("{}, intent({intent}){optional}", dummy_type(argument)), name)
}

/// An integer formula, in `integer(i8)`.
fn wide(formula: &Expr) -> String {
    formula.render(&|part| match part {
        Expr::Integer(value) => Some(format!("{value}_i8")),
        Expr::Argument(name) => Some(format!("{name}_")),
        Expr::Constant(name) => Some(format!("int({name}, i8)")),
        Expr::Nalm(lmax) => Some(format!("glesp_nalm(small({}))", wide(lmax))),
        Expr::Property { call, handle } => Some(format!("int(c_{call}({handle}%handle), i8)")),
        // The C call refuses a divisor below 1, if it is reached.
        Expr::Binary(left, Operator::Divide, right) => {
            Some(format!("({}) / max({}, 1_i8)", wide(left), wide(right)))
        }
        _ => None,
    })
}

/// A statement about a dummy argument, which may be absent.
fn if_present(shape: &Shape, argument: &Argument, action: String) -> String {
    match shape.dummy(argument).filter(|_| shape.is_optional(argument)) {
        Some(name) => format!("if (present({name})) {action}"),
        None => action,
    }
}

/// Makes `length` the size of each array along the axes where it has this extent.
fn agree(shape: &Shape, extent: &Expr, length: &str, body: &mut Body) {
    let arrays = || shape.call.arguments.iter().filter(|array| array.shape().contains(extent));
    if arrays().count() > 1 && arrays().all(Argument::may_be_longer) {
        let shortest = |array| format!("call shorten({length}, size({array}, 1, i8))");
        return body
            .before
            .extend(arrays().map(|each| if_present(shape, each, shortest(&each.name))));
    }
    let mut names: Vec<_> = arrays().map(|array| array.name.clone()).collect();
    names.extend(extent.as_argument().is_none().then(|| extent.to_string()));
    let is_square = arrays().any(|array| array.shape() == [extent.clone(), extent.clone()]);
    let subject =
        if is_square { "the sides of the square " } else { "" }.to_owned() + &listed(&names);
    body.local("character(len=*), parameter", format!("{length}names = '{subject}'"));
    for array in arrays() {
        for (_, axis) in array.shape().iter().zip(1..).filter(|(own, _)| *own == extent) {
            // Complex numbers that are not coefficients are passed as pairs of reals.
            let pairs =
                if array.meaning() == Some(Meaning::Complex) && axis == 1 { " / 2" } else { "" };
            let size = format!("size({}, {axis}, i8){pairs}", array.name);
            let action = format!("call agree({length}names, {size}, {length}, code)");
            body.before.push(if_present(shape, array, action));
        }
    }
}

/// Sets the local variable of each input number that needs no formula.
fn take_numbers(shape: &Shape, body: &mut Body) {
    let is_input =
        |each: &&Argument| each.direction == Direction::In && matches!(each.kind, Kind::Number(_));
    for argument in shape.call.arguments.iter().filter(is_input) {
        let local = format!("{}_", argument.name);
        let is_integer = argument.number().is_some_and(Number::is_integer);
        body.local(if is_integer { "integer(i8)" } else { "real(dp)" }, &local);
        match role(shape.call, argument) {
            Role::Extent => {
                body.before.push(format!("{local} = -1"));
                agree(shape, &Expr::Argument(argument.name.clone()), &local, body);
                if argument.formula().is_none_or(|formula| matches!(formula, Expr::Query { .. })) {
                    body.before.push(format!("{local} = max({local}, 0_i8)"));
                }
            }
            Role::LmaxOf(array) => {
                body.before.push(format!("{local} = lmax_of(size({}, 1, i8))", array.name))
            }
            Role::Capacity => body.before.push(format!("{local} = TEXT_BYTES")),
            Role::Required => body.before.push(format!("{local} = {}", given(argument))),
            Role::Optional | Role::Formula(_) => {}
        }
    }
}

fn given(argument: &Argument) -> String {
    match argument.number() {
        _ if argument.choices == Some(Choices::Logical) => {
            format!("merge(1, 0, {})", argument.name)
        }
        Some(Number::Double) => format!("real({}, dp)", argument.name),
        _ if argument.is_pixel => format!("{} - 1", argument.name),
        _ => argument.name.clone(),
    }
}

fn work_out_formulas(shape: &Shape, body: &mut Body) {
    for (argument, formula) in shape.call.formulas() {
        let value = match (argument.number(), formula) {
            (_, Expr::Query { .. }) => continue,
            (Some(Number::Double), Expr::Integer(_)) => format!("{formula}.0_dp"),
            (Some(Number::Double), _) => format!("{formula}_dp"),
            _ => wide(formula),
        };
        let (name, setting) = (&argument.name, format!("{}_ = {value}", argument.name));
        match role(shape.call, argument) {
            Role::Extent => body.before.push(format!("if ({name}_ < 0) {setting}")),
            Role::Formula(_) => body.before.push(setting),
            Role::Optional => {
                let taking = if_present(shape, argument, format!("{name}_ = {}", given(argument)));
                body.before.extend([setting, taking]);
            }
            _ => {}
        }
    }
    let mut checked = Vec::new();
    for extent in shape.call.arguments.iter().flat_map(Argument::shape) {
        if extent.as_argument().is_none() && !checked.contains(&extent) {
            checked.push(extent);
            let local = format!("extent{}_", checked.len());
            body.local("integer(i8)", &local);
            body.before.push(format!("{local} = max({}, 0_i8)", wide(extent)));
            agree(shape, extent, &local, body);
        }
    }
}

/// One number that the C call gives. After a failure it is 0 or NaN.
fn receive(shape: &Shape, argument: &Argument, number: Number, body: &mut Body) {
    let local = format!("{}_", argument.name);
    let is_lmax = shape.dummy(argument).is_some_and(|dummy| dummy != argument.name);
    let (kind, start, value) = match number {
        Number::Int32 if is_lmax => ("integer(i4)", "1", format!("{local}(1) - 1")),
        Number::Int32 => ("integer(i4)", "0", format!("{local}(1)")),
        Number::Int64 => ("integer(i8)", "0", format!("{local}(1)")),
        Number::Double => ("real(dp)", "not_a_number_f64()", format!("real({local}(1), wp)")),
        Number::Float => ("real(wp)", "not_a_number_wp()", format!("{local}(1)")),
    };
    body.local(kind, format!("{local}(1)"));
    body.before.push(format!("{local} = {start}"));
    let giving = shape.dummy(argument).map(|dummy| format!("{dummy} = {value}"));
    body.after.extend(giving.map(|action| if_present(shape, argument, action)));
}

/// What the C call gets for an argument.
fn passed(shape: &Shape, argument: &Argument, body: &mut Body) -> String {
    let (name, is_output) = (&argument.name, argument.direction == Direction::Out);
    let mut afterwards = |action| body.after.push(if_present(shape, argument, action));
    match &argument.kind {
        Kind::Text => return name.clone(),
        Kind::Handle(_) => return format!("{}%handle", shape.dummy(argument).unwrap_or(name)),
        Kind::Number(number) if is_output => receive(shape, argument, *number, body),
        Kind::Number(Number::Int32) => return format!("small({name}_)"),
        Kind::Number(_) => {}
        Kind::Buffer { .. } => {
            afterwards(format!("call copy_bytes({name}_, {name})"));
            body.local("character(kind=c_char)", format!("{name}_(TEXT_BYTES)"));
            body.before.push(format!("{name}_ = c_null_char"));
        }
        Kind::Array { meaning: Meaning::Pixels, .. } if !is_output => {
            body.local("integer(i8), allocatable", format!("{name}_(:)"));
            body.before
                .push(format!("if (code == 0) code = count_from_zero(grid, {name}, {name}_)"));
        }
        Kind::Array { element, meaning, .. } => {
            if let Some(count) = &argument.counted_by {
                let used = format!("{name}(:min({count}_(1), size({name}, 1, i8)))");
                afterwards(format!("if (code == 0) {used} = {used} + 1"));
            } else if is_output && *meaning == Meaning::Pixels {
                afterwards(format!("{name} = merge({name} + 1, 0_i8, code == 0)"));
            } else if argument.direction != Direction::In && !element.is_integer() {
                let nan = if *element == Number::Float {
                    "not_a_number_wp()"
                } else {
                    "not_a_number_f64()"
                };
                let is_there = if shape.is_optional(argument) {
                    format!(" .and. present({name})")
                } else {
                    String::new()
                };
                body.after.push(format!("if (is_untold(code, status){is_there}) {name} = {nan}"));
            }
            return name.clone();
        }
    }
    format!("{name}_")
}

/// Adds the C call and what follows from its result. Gives the type of a function's value.
fn make_call(shape: &Shape, body: &mut Body) -> Option<&'static str> {
    let Call { name, arguments, result, is_typed, .. } = shape.call;
    let values: Vec<_> = arguments.iter().map(|argument| passed(shape, argument, body)).collect();
    let call = format!("c_{name}{}({})", if *is_typed { "_wp" } else { "" }, values.join(", "));
    let handles = |direction| {
        let is_one = move |each: &&(&Argument, String)| each.0.direction == direction;
        shape.dummies.iter().filter(is_one).filter(|(each, _)| matches!(each.kind, Kind::Handle(_)))
    };
    body.after
        .extend(handles(Direction::InOut).map(|(_, name)| format!("{name}%handle = c_null_ptr")));
    let (making, kind) = match result {
        Returns::Status => {
            let grid =
                handles(Direction::Out).find(|(each, _)| each.kind == Kind::Handle("grid".into()));
            body.after.push(match grid {
                Some((_, grid)) => format!("call describe({grid}, code, status)"),
                None => "call finish(code, status)".into(),
            });
            body.local("integer", "code");
            body.before.insert(0, "code = GLESP_OK".into());
            (format!("if (code == 0) code = {call}"), None)
        }
        Returns::Nothing => (format!("call {call}"), None),
        Returns::Text(_) => {
            (format!("call copy_string({call}, value)"), Some("character(len=256)"))
        }
        Returns::Number(Number::Int32, _) => (format!("value = {call}"), Some("integer")),
        Returns::Number(Number::Int64, _) => (format!("value = {call}"), Some("integer(i8)")),
        Returns::Number(..) => (format!("value = {call}"), Some("real(dp)")),
    };
    body.before.push(making);
    kind
}

pub fn procedure(shape: &Shape) -> Procedure {
    let mut body = Body::default();
    take_numbers(shape, &mut body);
    work_out_formulas(shape, &mut body);
    let value = make_call(shape, &mut body);

    let name = format!("{}{}", shape.name, if shape.call.is_typed { "_wp" } else { "" });
    let mut list: Vec<_> = shape.dummies.iter().map(|(_, name)| name.as_str()).collect();
    let mut declared: Vec<_> =
        shape.dummies.iter().map(|dummy| declaration(shape, dummy)).collect();
    if shape.call.result == Returns::Status {
        list.insert(shape.before_status, "status");
        declared.push(("integer, intent(out), optional".into(), "status".into()));
    }
    let (unit, tail) =
        if value.is_some() { ("function", " result(value)") } else { ("subroutine", "") };
    let mut text = statement(2, &format!("{unit} {name}({}){tail}", list.join(", ")));
    text += &declare(4, declared);
    text.extend(value.map(|kind| format!("    {kind} :: value\n")));
    // A string cannot be continued as a list is.
    let (strings, locals): (Vec<_>, Vec<_>) =
        body.locals.into_iter().partition(|(_, name)| name.contains('\''));
    text.extend(strings.iter().map(|(kind, name)| format!("    {kind} :: &\n        {name}\n")));
    text += &declare(4, locals);
    text.extend(body.before.iter().chain(&body.after).map(|line| statement(4, line)));
    Procedure { text: text + &format!("  end {unit} {name}\n"), name }
}
