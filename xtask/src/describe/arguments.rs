//! Joins each parameter with the line that describes it.

use super::comment::Line;
use super::signature::{Parameter, Passing, Target};
use crate::Result;
use crate::model::{Argument, Choices, Direction, Expr, Kind, Meaning, Number, Source};

/// What the brackets of a line say.
#[derive(Default)]
struct Traits {
    direction: Option<Direction>,
    /// The word before the extents, and those.
    array: Option<(String, Vec<Expr>)>,
    is_optional: bool,
    keeps_place: bool,
    is_field_by_field: bool,
    are_fields: bool,
    field_count: Option<Expr>,
    source: Option<Source>,
    choices: Option<Choices>,
    unit: Option<String>,
    alias: Option<String>,
    better_name: Option<String>,
    counted_by: Option<String>,
    is_pixel: bool,
}

impl Traits {
    fn parse(line: &Line, parameters: &[Parameter]) -> Result<Self> {
        let formula = |text: &str| formula(text.trim(), parameters);
        let family = |text: &str| {
            let prefix = text.strip_suffix('*').map(str::to_owned);
            prefix.ok_or(format!("`{text}` must name constants as GLESP_ORDER_* does"))
        };
        let mut traits = Self::default();
        for word in &line.traits {
            let after = |start| word.strip_prefix(start);
            if let Some(text) = after("= ") {
                traits.source = Some(Source::Computed(formula(text)?));
            } else if let Some(text) = after("default ") {
                traits.source = Some(Source::Given(Some(formula(text)?)));
            } else if let Some(text) = after("one of ") {
                traits.choices = Some(Choices::OneOf(family(text)?));
            } else if let Some(text) = after("sum of ") {
                let families = text.split(" and ").map(family).collect::<Result<_>>()?;
                traits.choices = Some(Choices::SumOf(families));
            } else if let Some(text) = after("fields by ") {
                (traits.are_fields, traits.field_count) = (true, Some(formula(text)?));
            } else if let Some(unit) = after("in ") {
                traits.unit = Some(unit.into());
            } else if let Some(alias) = after("known as ") {
                traits.alias = Some(alias.into());
            } else if let Some(name) = after("also called ") {
                traits.better_name = Some(name.into());
            } else if let Some(name) = after("counted by ") {
                traits.counted_by = Some(name.into());
            } else if let Some((meaning, list)) =
                word.strip_suffix(']').and_then(|w| w.split_once('['))
            {
                let shape = list.split(',').map(formula).collect::<Result<_>>()?;
                traits.array = Some((meaning.into(), shape));
            } else {
                match word.as_str() {
                    "out" => traits.direction = Some(Direction::Out),
                    "in-out" => traits.direction = Some(Direction::InOut),
                    "optional" => traits.is_optional = true,
                    "optional in its place" => {
                        (traits.is_optional, traits.keeps_place) = (true, true)
                    }
                    "field by field" => traits.is_field_by_field = true,
                    "a pixel" => traits.is_pixel = true,
                    "fields" => traits.are_fields = true,
                    "true or false" => traits.choices = Some(Choices::Logical),
                    _ => return Err(format!("`{word}` is not a known trait")),
                }
            }
        }
        Ok(traits)
    }
}

/// A formula in which each name is an input number of the call.
fn formula(text: &str, parameters: &[Parameter]) -> Result<Expr> {
    let find = |name: &str| parameters.iter().find(|parameter| parameter.name == name);
    let handle_of = |name: &str| match &find(name)?.target {
        Target::Handle(kind) => Some(kind.clone()),
        _ => None,
    };
    let formula = Expr::parse(text, &handle_of)?;
    let is_number = |name| find(name).is_some_and(|found| found.passing == Passing::Value);
    match formula.arguments().into_iter().find(|name| !is_number(name)) {
        Some(name) => Err(format!("`{text}` names {name}, which is no input number of the call")),
        None => Ok(formula.clone()),
    }
}

/// The call's own line for an argument, or else the first usual one that suits the call.
fn line_of<'a>(
    name: &String,
    parameters: &[Parameter],
    (own, usual): (&'a [Line], &'a [Line]),
) -> Result<(&'a Line, Traits)> {
    let is_present = |name: &String| parameters.iter().any(|parameter| parameter.name == *name);
    let suits = |line: &'a Line| {
        let is_about = line.names.contains(name) && line.names.iter().all(is_present);
        Some((line, Traits::parse(line, parameters).ok().filter(|_| is_about)?))
    };
    let usual = usual.iter().find_map(suits);
    let Some(line) = own.iter().find(|line| line.names.contains(name)) else {
        return usual.ok_or(format!("it needs a line `- {name} (traits): A sentence.`"));
    };
    let mut traits = Traits::parse(line, parameters)?;
    if let Some((_, usual)) = usual.filter(|(usual, _)| usual.names == line.names)
        && traits.array.is_none()
    {
        traits.array = usual.array;
        traits.are_fields |= usual.are_fields;
    }
    Ok((line, traits))
}

fn array(element: Number, word: &str, shape: Vec<Expr>) -> Result<Kind> {
    let known = Meaning::ALL.into_iter().find(|meaning| meaning.word() == word);
    let words = Meaning::ALL.map(Meaning::word).join(", ");
    let meaning = known.ok_or(format!("an array is one of {words}, and not `{word}`"))?;
    Ok(Kind::Array { element, meaning, shape })
}

fn kind_and_direction(parameter: &Parameter, traits: &Traits) -> Result<(Kind, Direction)> {
    use Passing::*;
    let direction = match (parameter.passing, &parameter.target, traits.direction) {
        (Value | Const, _, None) => Direction::In,
        (Value | Const, _, Some(_)) => return Err("it is an input, by its type".into()),
        (MutMut, ..) => Direction::Out,
        (Mut, Target::Handle(_), _) => Direction::InOut,
        (Mut, _, given) => given.ok_or("it needs a line that says `out` or `in-out`")?,
    };
    let kind = match (&parameter.target, parameter.passing, traits.array.clone()) {
        (Target::Handle(name), Const | Mut | MutMut, None) => Kind::Handle(name.clone()),
        (Target::Character, Const, None) => Kind::Text,
        (Target::Character, Mut, Some((word, shape))) if word == "text" => {
            let capacity = shape[0].as_argument().ok_or("its capacity must be an argument")?;
            Kind::Buffer { capacity: capacity.into() }
        }
        (Target::Number(Number::Float), Value, _) => return Err("it must be an f64".into()),
        (Target::Number(number), Value, None) => Kind::Number(*number),
        (Target::Number(number), Mut, None) if direction == Direction::Out => Kind::Number(*number),
        (Target::Number(number), Const | Mut, Some((word, shape))) => array(*number, &word, shape)?,
        (_, Const | Mut, None) => return Err("it needs a length, as in `values[n]`".into()),
        _ => return Err("its traits do not suit its type".into()),
    };
    Ok((kind, direction))
}

fn argument(parameter: &Parameter, line: &Line, traits: Traits) -> Result<Argument> {
    let (kind, direction) = kind_and_direction(parameter, &traits)?;
    if parameter.passing == Passing::Value && traits.is_optional {
        return Err("a number cannot be NULL, so give it a default".into());
    }
    if parameter.passing != Passing::Value && traits.source.is_some() {
        return Err("only an input number has a value or a default".into());
    }
    if traits.are_fields && line.names.len() != 3 {
        return Err("`fields` are three arrays on one line".into());
    }
    let place = line.names.iter().position(|name| *name == parameter.name);
    Ok(Argument {
        name: traits.alias.unwrap_or_else(|| parameter.name.clone()),
        c_name: parameter.name.clone(),
        better_name: traits.better_name,
        counted_by: traits.counted_by,
        is_pixel: traits.is_pixel,
        kind,
        direction,
        is_optional: traits.is_optional && !traits.are_fields,
        keeps_place: traits.keeps_place,
        is_field_by_field: traits.is_field_by_field,
        field: place.filter(|_| traits.are_fields),
        field_count: traits.field_count,
        source: traits.source.unwrap_or(Source::Given(None)),
        choices: traits.choices,
        unit: traits.unit,
        text: line.text.clone(),
    })
}

/// The size of an input that tells this number, if there is one.
fn measured(name: &str, arguments: &[Argument]) -> Option<Source> {
    let mut inputs: Vec<_> = arguments.iter().filter(|a| a.direction != Direction::Out).collect();
    inputs.sort_by_key(|array| array.is_optional);
    let extent = inputs.iter().find_map(|array| {
        let axis = array.shape().iter().position(|extent| extent.as_argument() == Some(name))?;
        Some(Source::Extent { array: array.name.clone(), axis })
    });
    let mut required = inputs.iter().filter(|array| !array.is_optional);
    let coefficients = required.find(|array| array.lmax(arguments) == Some(name));
    extent.or(coefficients.map(|array| Source::LmaxOf { array: array.name.clone() }))
}

pub fn describe(parameters: &[Parameter], own: &[Line], usual: &[Line]) -> Result<Vec<Argument>> {
    let mut named = own.iter().flat_map(|line| &line.names);
    if let Some(name) = named.find(|name| parameters.iter().all(|known| known.name != **name)) {
        return Err(format!("it has no argument {name}"));
    }
    let one = |parameter: &Parameter| {
        let found = line_of(&parameter.name, parameters, (own, usual));
        let described = found.and_then(|(line, traits)| argument(parameter, line, traits));
        described.map_err(|fault| format!("{}: {fault}", parameter.name))
    };
    let mut arguments = parameters.iter().map(one).collect::<Result<Vec<_>>>()?;
    for at in 0..arguments.len() {
        if let (Source::Given(_), Some(size)) =
            (&arguments[at].source, measured(&arguments[at].name, &arguments))
        {
            arguments[at].source = size;
        }
    }
    Ok(arguments)
}
