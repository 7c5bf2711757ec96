//! The argument list of a subroutine, from a line `Fortran 77:`.
//!
//! Besides the call's own arguments, a list may have these words:
//!
//! | Word | Stands for |
//! |---|---|
//! | `nf` | Which of three fields count. Without it, those that are listed |
//! | `grid`, `plan` | NX, X and NPHI; as `healpix(grid)`, NSIDE and NEST |
//! | `lmax`, `convention`, `cutoff` | The rest of a plan |
//! | `imask` | Whether the optional array `mask` counts |
//! | `lmax` | nl - 1, if nl is an output; or a number that only the formulas after `with` use |
//!
//! An argument that is not listed has its value or its default, or is NULL. IERR comes last.

use crate::Result;
use crate::model::{Argument, Call, Direction, Expr, Form, Kind, Meaning, Number, Returns, Source};

pub struct Subroutine<'a> {
    pub call: &'a Call,
    /// In lower case.
    pub name: String,
    pub slots: Vec<Slot<'a>>,
    pub settings: &'a [(String, String)],
}

/// A word of the list.
pub enum Slot<'a> {
    Own(&'a Argument),
    /// An input `INTEGER` that the C call does not have.
    Integer(String),
    Cutoff,
    Flag(&'a Argument),
    Rings(&'a Argument),
    Healpix(&'a Argument),
    /// The output `nl`, less one.
    LastMultipole(&'a Argument),
    /// What the C call returns in place of a code.
    Value,
}

/// One argument as Fortran passes it.
pub struct Parameter {
    pub name: String,
    /// As `subroutines!` takes it.
    pub rust: &'static str,
    /// Its type in the subroutine without a leading D.
    pub fortran: &'static str,
    pub shape: Vec<String>,
}

/// Grids and plans are found in a cache, while any other handle is an `INTEGER*8`.
pub fn is_cached(argument: &Argument) -> bool {
    matches!(&argument.kind, Kind::Handle(kind) if kind == "grid" || kind == "plan")
}

pub fn is_plan(argument: &Argument) -> bool {
    argument.kind == Kind::Handle("plan".into())
}

/// What sets the rings of one grid apart from those of another, such as `new_`.
pub fn prefix(call: &Call, handle: &Argument) -> String {
    match handle.name.as_str() {
        "plan" if call.argument("grid").is_none() => String::new(),
        name => name.strip_suffix("grid").map_or(format!("{name}_"), Into::into),
    }
}

/// The word for the lmax of a plan.
pub fn plan_lmax(call: &Call) -> &'static str {
    if call.argument("lmax").is_some() { "plan_lmax" } else { "lmax" }
}

/// Places that count from 1 are an integer array to Fortran's implicit types too.
pub fn name_of(argument: &Argument) -> String {
    if argument.name == "pixels" && argument.meaning() == Some(Meaning::Pixels) {
        return "ipix".into();
    }
    argument.name.clone()
}

/// The words for one argument, where the description gives no list.
fn usual_words(call: &Call, argument: &Argument) -> Vec<String> {
    let name = argument.name.clone();
    let is_capacity = |other: &Argument| other.kind == Kind::Buffer { capacity: name.clone() };
    let is_known = match &argument.source {
        Source::Computed(formula) => !matches!(formula, Expr::Query { .. }),
        Source::Given(Some(_)) => name == "order" || name == "nthreads",
        _ => false,
    };
    if is_known || call.arguments.iter().any(is_capacity) {
        vec![]
    } else if is_plan(argument) {
        vec![plan_lmax(call).into(), name]
    } else if argument.is_optional && !argument.shape().is_empty() {
        vec![format!("i{name}"), name]
    } else {
        vec![name]
    }
}

fn usual_list(call: &Call) -> Vec<String> {
    let nf = call.arguments.iter().any(|each| each.field.is_some()).then(|| "nf".into());
    nf.into_iter().chain(call.arguments.iter().flat_map(|each| usual_words(call, each))).collect()
}

fn slot<'a>(call: &'a Call, word: &str, settings: &[(String, String)]) -> Result<Slot<'a>> {
    let inner = word.strip_prefix("healpix(").and_then(|rest| rest.strip_suffix(')'));
    let flagged = word.strip_prefix('i').and_then(|name| call.argument(name));
    let has_plan = call.arguments.iter().any(is_plan);
    let nl = call.argument("nl").filter(|nl| nl.direction == Direction::Out && word == "lmax");
    let is_in_formula = settings.iter().any(|(_, formula)| formula.contains(word));
    Ok(match (call.argument(inner.unwrap_or(word)), nl) {
        (Some(handle), _) if is_cached(handle) && handle.direction != Direction::In => {
            return Err("grids and plans are cached there, so this line must read `see ...`".into());
        }
        (Some(handle), _) if is_cached(handle) && inner.is_some() => Slot::Healpix(handle),
        (Some(handle), _) if is_cached(handle) => Slot::Rings(handle),
        (Some(argument), _) => Slot::Own(argument),
        (None, Some(nl)) => Slot::LastMultipole(nl),
        _ if has_plan && word == "cutoff" => Slot::Cutoff,
        _ if has_plan && [plan_lmax(call), "convention"].contains(&word) => {
            Slot::Integer(word.into())
        }
        _ if word == "nf" || is_in_formula => Slot::Integer(word.into()),
        _ => Slot::Flag(
            flagged
                .filter(|array| array.is_optional)
                .ok_or(format!("{word} is no argument of the call"))?,
        ),
    })
}

/// The subroutines that are generated for a call.
pub fn subroutines(call: &Call) -> Result<Vec<Subroutine<'_>>> {
    let mut found = Vec::new();
    for form in &call.fortran77 {
        let Form::Generated { name, list, settings } = form else { continue };
        if name.len() > 6 || name.contains('_') {
            return Err(format!("{name} must have at most 6 letters and digits"));
        }
        let list = list.clone().unwrap_or_else(|| usual_list(call));
        let mut slots =
            list.iter().map(|word| slot(call, word, settings)).collect::<Result<Vec<_>>>()?;
        if matches!(call.result, Returns::Number(..) | Returns::Text(_)) {
            slots.push(Slot::Value);
        }
        found.push(Subroutine { call, name: name.to_lowercase(), slots, settings });
    }
    Ok(found)
}

/// The Rust and the Fortran type of an argument of the C call.
fn types(argument: &Argument) -> (&'static str, &'static str) {
    let either = |input, output| if argument.direction == Direction::In { input } else { output };
    let real_or = |real, complex| if argument.is_complex() { complex } else { real };
    match &argument.kind {
        Kind::Text | Kind::Buffer { .. } => (either("Characters", "*mut c_char"), "CHARACTER*(*)"),
        Kind::Handle(_) => (either("*const i64", "*mut i64"), "INTEGER*8"),
        Kind::Number(Number::Int32) => (either("i32", "*mut Integer"), "INTEGER"),
        Kind::Number(Number::Int64) => (either("i64", "*mut Integer"), "INTEGER"),
        Kind::Number(_) => (either("Float", "Out"), "REAL"),
        Kind::Array { element: Number::Float, .. } => {
            (either("In", "Out"), real_or("REAL", "COMPLEX"))
        }
        Kind::Array { element: Number::Double, .. } => {
            (either("*const f64", "*mut f64"), real_or("REAL*8", "COMPLEX*16"))
        }
        Kind::Array { .. } => (either("*const Integer", "*mut Integer"), "INTEGER"),
    }
}

impl Subroutine<'_> {
    /// All but IERR.
    pub fn parameters(&self) -> Vec<Parameter> {
        self.slots.iter().flat_map(|slot| self.parameters_of(slot)).collect()
    }

    fn parameters_of(&self, slot: &Slot) -> Vec<Parameter> {
        let one = |name: &str, (rust, fortran)| Parameter {
            name: name.into(),
            rust,
            fortran,
            shape: vec![],
        };
        let integer = |name: &str| one(name, ("i32", "INTEGER"));
        match slot {
            Slot::Own(argument) => {
                let shape = argument.shape().iter().map(Expr::to_string).collect();
                vec![Parameter { shape, ..one(&name_of(argument), types(argument)) }]
            }
            Slot::Integer(name) => vec![integer(name)],
            Slot::Cutoff => vec![one("cutoff", ("Float", "REAL"))],
            Slot::Flag(array) => vec![integer(&format!("i{}", array.name))],
            Slot::Rings(handle) => {
                let [nx, x, nphi] =
                    ["nx", "x", "nphi"].map(|name| prefix(self.call, handle) + name);
                let array = |name, types| Parameter { shape: vec![nx.clone()], ..one(name, types) };
                vec![
                    integer(&nx),
                    array(&x, ("In", "REAL")),
                    array(&nphi, ("*const Integer", "INTEGER")),
                ]
            }
            Slot::Healpix(handle) => {
                ["nside", "nest"].map(|name| integer(&(prefix(self.call, handle) + name))).into()
            }
            Slot::LastMultipole(_) => vec![one("lmax", ("*mut Integer", "INTEGER"))],
            Slot::Value => vec![match self.call.result {
                Returns::Text(_) => one("value", ("*mut c_char", "CHARACTER*(*)")),
                Returns::Number(Number::Double, _) => one("value", ("Out", "REAL")),
                _ => one("value", ("*mut Integer", "INTEGER")),
            }],
        }
    }

    pub fn lists(&self, argument: &Argument) -> bool {
        self.slots.iter().any(|slot| match slot {
            Slot::Own(own) | Slot::Rings(own) | Slot::Healpix(own) | Slot::LastMultipole(own) => {
                own.name == argument.name
            }
            _ => false,
        })
    }

    pub fn has_integer(&self, name: &str) -> bool {
        self.slots.iter().any(|slot| matches!(slot, Slot::Integer(own) if own == name))
    }

    pub fn has_flag_for(&self, array: &Argument) -> bool {
        self.slots.iter().any(|slot| matches!(slot, Slot::Flag(own) if own.name == array.name))
    }

    /// The arguments that are not listed but have a formula, in the order in which to work them out.
    pub fn formulas(&self) -> Result<Vec<(&Argument, Expr)>> {
        let mut all = Vec::new();
        for (name, text) in self.settings {
            let argument =
                self.call.argument(name).ok_or(format!("there is no argument {name}"))?;
            all.push((argument, Expr::parse(text, &|_| None)?));
        }
        for (argument, formula) in self.call.formulas() {
            if !self.lists(argument) && all.iter().all(|(set, _)| set.name != argument.name) {
                all.push((argument, formula.clone()));
            }
        }
        Ok(all)
    }
}
