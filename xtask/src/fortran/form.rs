//! Which arguments a procedure of the module has, and in which order.
//!
//! Sizes and lmax come from the arrays. Without a line `Fortran:`, a new handle comes first, then
//! what is required, then the optional arrays, the other optional arguments, and `status`.

use crate::Result;
use crate::model::{Argument, Call, Direction, Expr, Form, Kind, Number, Source};

/// Names that the generated code needs for itself.
const RESERVED: [&str; 9] =
    ["size", "real", "int", "max", "merge", "present", "status", "code", "value"];

/// Where a procedure gets an argument of the C call.
#[derive(Clone, Copy, PartialEq)]
pub enum Role<'a> {
    Required,
    Optional,
    /// It is an extent of some arrays.
    Extent,
    LmaxOf(&'a Argument),
    Formula(&'a Expr),
    /// It is the room in a buffer of the procedure's own.
    Capacity,
}

pub struct Shape<'a> {
    pub call: &'a Call,
    pub name: String,
    /// The dummy arguments but for `status`, each with its name in Fortran.
    pub dummies: Vec<(&'a Argument, String)>,
    /// How many come before `status`. Those that a released procedure has gained come after it.
    pub before_status: usize,
}

fn is_query(formula: &Expr) -> bool {
    matches!(formula, Expr::Query { .. })
}

fn may_be_absent(argument: &Argument) -> bool {
    let is_result =
        matches!(argument.kind, Kind::Number(_)) && argument.direction == Direction::Out;
    let has_default = argument.formula().is_some_and(|default| !is_query(default));
    argument.is_optional
        || argument.field.is_some_and(|field| field > 0)
        || is_result
        || has_default
}

/// A generic procedure needs one required argument that tells its precision.
fn is_required(call: &Call, argument: &Argument) -> bool {
    let is_float =
        |each: &&Argument| each.number() == Some(Number::Float) && !each.shape().is_empty();
    let mut arrays = call.arguments.iter().filter(is_float);
    !may_be_absent(argument)
        || call.is_count(argument)
        || (arrays.clone().all(may_be_absent) && arrays.next() == Some(argument))
}

pub fn role<'a>(call: &'a Call, argument: &'a Argument) -> Role<'a> {
    let name = Some(argument.name.as_str());
    let mut extents = call.arguments.iter().flat_map(Argument::shape);
    let tells_lmax =
        |array: &&Argument| !may_be_absent(array) && array.lmax(&call.arguments) == name;
    let buffer = Kind::Buffer { capacity: argument.name.clone() };
    match (&argument.source, call.arguments.iter().find(tells_lmax)) {
        _ if extents.any(|extent| extent.as_argument() == name) => Role::Extent,
        _ if call.arguments.iter().any(|other| other.kind == buffer) => Role::Capacity,
        (_, Some(array)) => Role::LmaxOf(array),
        (Source::Computed(formula), _) if !is_query(formula) => Role::Formula(formula),
        _ if is_required(call, argument) => Role::Required,
        _ => Role::Optional,
    }
}

fn is_new_handle(argument: &Argument) -> bool {
    matches!(argument.kind, Kind::Handle(_)) && argument.direction == Direction::Out
}

/// `out` is named for what it is.
fn dummy_name(call: &Call, argument: &Argument) -> String {
    match &argument.kind {
        Kind::Handle(kind) if argument.name == "out" && call.argument(kind).is_some() => {
            format!("new_{kind}")
        }
        Kind::Handle(kind) if argument.name == "out" => kind.clone(),
        _ => argument.name.clone(),
    }
}

/// In a list, `lmax` may stand for the output `nl`.
fn listed<'a>(
    call: &'a Call,
    wanted: &[&'a Argument],
    list: &[String],
) -> Result<Vec<(&'a Argument, String)>> {
    let find = |word: &String| {
        let nl = call.argument("nl").filter(|nl| nl.direction == Direction::Out && word == "lmax");
        let own = wanted.iter().find(|each| each.name == *word);
        let own = own.map(|&each| (each, dummy_name(call, each)));
        own.or(nl.map(|nl| (nl, word.clone()))).ok_or(format!("{word} cannot be in its list"))
    };
    let dummies =
        list.iter().filter(|word| *word != "status").map(find).collect::<Result<Vec<_>>>()?;
    let can_go =
        |each: &Argument| matches!(each.kind, Kind::Number(_)) && each.direction == Direction::Out;
    match wanted.iter().find(|each| !can_go(each) && dummies.iter().all(|(own, _)| own != *each)) {
        Some(missing) => Err(format!("its list must have {}", missing.name)),
        None => Ok(dummies),
    }
}

impl<'a> Shape<'a> {
    /// `None` if the description refers to something else.
    pub fn of(call: &'a Call) -> Result<Option<Self>> {
        let (name, list) = match &call.fortran {
            Some(Form::See(_)) => return Ok(None),
            Some(Form::Generated { name, list, .. }) => (name.clone(), list.as_ref()),
            None => (call.symbol(false), None),
        };
        let is_dummy =
            |each: &&Argument| matches!(role(call, each), Role::Required | Role::Optional);
        let mut wanted: Vec<_> = call.arguments.iter().filter(is_dummy).collect();
        if let Some(taken) = wanted.iter().find(|each| RESERVED.contains(&each.name.as_str())) {
            return Err(format!("an argument cannot be named {}", taken.name));
        }
        wanted.sort_by_key(|each| {
            let is_optional = role(call, each) == Role::Optional;
            (!is_new_handle(each), is_optional, is_optional && each.shape().is_empty())
        });
        let dummies = match list {
            Some(list) => listed(call, &wanted, list)?,
            None => wanted.into_iter().map(|each| (each, dummy_name(call, each))).collect(),
        };
        let status = list.and_then(|list| list.iter().position(|word| word == "status"));
        Ok(Some(Self { call, name, before_status: status.unwrap_or(dummies.len()), dummies }))
    }

    pub fn dummy(&self, argument: &Argument) -> Option<&str> {
        self.dummies.iter().find(|(own, _)| *own == argument).map(|(_, name)| name.as_str())
    }

    pub fn is_optional(&self, argument: &Argument) -> bool {
        role(self.call, argument) == Role::Optional
    }
}
