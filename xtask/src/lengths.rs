//! tests/lengths: every call that takes an array, in each language that knows an array's length.
//!
//! The extent k of a call is written `n(k, length)`, which the drivers there shorten by one in turn.
//! Its label ends in `?` if nothing else fixes that extent, so that the call may take it.

use crate::model::{Argument, Call, Expr, Kind, Number, Operator, Source};

/// One call, with values that suit the drivers' grid of 9 x 18 pixels and their lmax of 4.
pub struct Trial<'a> {
    /// As C has it.
    call: &'a Call,
    /// The arrays that the language's caller passes.
    arrays: Vec<&'a Argument>,
    labels: Vec<String>,
}

impl<'a> Trial<'a> {
    /// `None` if there is no array to shorten.
    pub fn new(call: &'a Call, passed: impl Iterator<Item = &'a Argument>) -> Option<Self> {
        let arrays: Vec<_> = passed.filter(|each| !each.shape().is_empty()).collect();
        (!arrays.is_empty()).then(|| Self { call, arrays, labels: Vec::new() })
    }

    pub fn labels(&self) -> String {
        self.labels.join(" ")
    }

    /// The extents of an array, the fastest first.
    pub fn extents(&mut self, array: &Argument) -> Vec<String> {
        let mut extents = Vec::new();
        for (axis, extent) in array.shape().iter().enumerate() {
            let mark = if self.is_free(extent) { "?" } else { "" };
            self.labels.push(format!("{}:{axis}{mark}", array.name));
            extents.push(format!("n({}, {})", self.labels.len(), self.value(extent)));
        }
        extents
    }

    fn is_free(&self, extent: &Expr) -> bool {
        let holders = self.arrays.iter().filter(|array| array.shape().contains(extent));
        let length = extent.as_argument().and_then(|name| self.call.argument(name));
        holders.count() == 1 && length.is_some_and(|length| fixed_by(length).is_none())
    }

    /// The usual value of a number that the caller must give.
    pub fn number(&self, argument: &Argument) -> String {
        match argument.name.as_str() {
            "window" => "3000.0".into(),
            name if argument.number().is_some_and(Number::is_integer) => {
                self.integer(name).to_string()
            }
            _ => "0.5".into(),
        }
    }

    fn integer(&self, name: &str) -> i64 {
        let takes = |name| self.call.argument(name).is_some();
        let formula = self.call.argument(name).and_then(fixed_by);
        // The drivers' lists of integers are 2, 3, 4 and so on.
        match (name.trim_start_matches("new_"), formula) {
            ("lmax", _) => 4,
            (_, Some(formula)) => self.value(formula),
            ("nalm", _) if takes("ms") => 3 + 2,
            ("nalm", _) => 15,
            ("npix", _) if self.call.name == "reorder" => 48,
            ("npix", _) if takes("rings") => 2 * 18,
            ("npix", _) => 9 * 18,
            ("nl" | "nbeam", _) => 5,
            ("nx", _) => 9,
            ("nspec" | "nedge" | "nring" | "n" | "nvertex" | "nangle", _) => 3,
            ("room" | "max_room" | "min_room", _) => 9 * 18,
            ("nm" | "nrings" | "nsky" | "nbin" | "nsize" | "ncolumn" | "nrow", _) => 2,
            ("lfirst", _) => 0,
            _ => 1,
        }
    }

    fn value(&self, formula: &Expr) -> i64 {
        match formula {
            Expr::Integer(value) => *value,
            Expr::Argument(name) => self.integer(name),
            Expr::Nalm(lmax) => (1..=self.value(lmax) + 1).sum(),
            Expr::Property { call, .. } => match call.rsplit('_').next().unwrap_or_default() {
                "lmax" => 4,
                "nalm" => 15,
                "npix" => 9 * 18,
                "nx" => 9,
                "nfield" => 3,
                _ => 2,
            },
            Expr::Binary(left, operator, right) => {
                let (left, right) = (self.value(left), self.value(right));
                match operator {
                    Operator::Add => left + right,
                    Operator::Subtract => left - right,
                    Operator::Multiply => left * right,
                    Operator::Divide => left / right,
                }
            }
            Expr::Constant(_) => 8,
            _ => 1,
        }
    }
}

/// The formula that gives a number its only right value, unless that takes a look at a file.
fn fixed_by(number: &Argument) -> Option<&Expr> {
    match &number.source {
        Source::Computed(formula) if !matches!(formula, Expr::Query { .. }) => Some(formula),
        _ => None,
    }
}

/// The letter by which the drivers name a maker of arrays of this type.
pub fn maker(array: &Argument) -> &'static str {
    match &array.kind {
        _ if array.is_complex() => "c",
        Kind::Array { element: Number::Int32, .. } => "i",
        Kind::Array { element: Number::Int64, .. } => "j",
        _ => "r",
    }
}
