//! The formulas in a description: lengths, and defaults.

use crate::Result;
use std::fmt;
use syn::{BinOp, Lit, UnOp};

#[derive(Clone, PartialEq, Debug)]
pub enum Expr {
    Integer(i64),
    /// A number with a point or an exponent.
    Real(f64),
    /// Such as `GLESP_EXACT`.
    Constant(String),
    /// Another argument, which is an input number.
    Argument(String),
    /// `nalm(lmax)`, which is (lmax + 1)(lmax + 2)/2.
    Nalm(Box<Expr>),
    /// `npix(plan)`: what the call `plan_npix` returns for the argument `handle`.
    Property {
        call: String,
        handle: String,
    },
    /// `npix of glesp_map_file_sizes`: an output of another call, whose inputs are the arguments
    /// of the same names in this one. Its other outputs may be NULL.
    Query {
        call: String,
        output: String,
    },
    Binary(Box<Expr>, Operator, Box<Expr>),
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Of integers, rounding down.
    Divide,
}

impl Operator {
    pub fn sign(self) -> &'static str {
        ["+", "-", "*", "/"][self as usize]
    }
}

impl Expr {
    /// `handle_of` gives the kind of handle that an argument is, if it is one.
    pub fn parse(text: &str, handle_of: &dyn Fn(&str) -> Option<String>) -> Result<Self> {
        if let Some((output, call)) = text.split_once(" of glesp_") {
            return Ok(Self::Query { call: call.into(), output: output.into() });
        }
        let parsed = syn::parse_str(text).ok().and_then(|tree| Self::from_tree(&tree, handle_of));
        parsed.ok_or_else(|| {
            format!(
                "`{text}` is no formula. Use numbers, constants, arguments, + - * /, nalm(lmax), \
                 a property of a handle such as npix(plan), or `OUTPUT of glesp_CALL`"
            )
        })
    }

    pub(crate) fn from_tree(
        tree: &syn::Expr,
        handle_of: &dyn Fn(&str) -> Option<String>,
    ) -> Option<Self> {
        let inner = |tree: &syn::Expr| Self::from_tree(tree, handle_of);
        Some(match tree {
            syn::Expr::Paren(group) => inner(&group.expr)?,
            syn::Expr::Lit(literal) => match &literal.lit {
                Lit::Int(digits) => Self::Integer(digits.base10_parse().ok()?),
                Lit::Float(digits) => Self::Real(digits.base10_parse().ok()?),
                _ => return None,
            },
            syn::Expr::Unary(unary) => match (unary.op, inner(&unary.expr)?) {
                (UnOp::Neg(_), Self::Integer(value)) => Self::Integer(-value),
                (UnOp::Neg(_), Self::Real(value)) => Self::Real(-value),
                _ => return None,
            },
            syn::Expr::Path(path) => match path.path.get_ident()?.to_string() {
                name if name.starts_with("GLESP_") => Self::Constant(name),
                name => Self::Argument(name),
            },
            syn::Expr::Binary(pair) => {
                let operator = match pair.op {
                    BinOp::Add(_) => Operator::Add,
                    BinOp::Sub(_) => Operator::Subtract,
                    BinOp::Mul(_) => Operator::Multiply,
                    BinOp::Div(_) => Operator::Divide,
                    _ => return None,
                };
                Self::Binary(inner(&pair.left)?.into(), operator, inner(&pair.right)?.into())
            }
            syn::Expr::Call(call) if call.args.len() == 1 => {
                let Self::Argument(function) = inner(&call.func)? else { return None };
                let operand = inner(&call.args[0])?;
                match operand.as_argument().and_then(|name| Some((name, handle_of(name)?))) {
                    Some((name, kind)) => {
                        Self::Property { call: format!("{kind}_{function}"), handle: name.into() }
                    }
                    None if function == "nalm" => Self::Nalm(operand.into()),
                    None => return None,
                }
            }
            _ => return None,
        })
    }

    /// The name, if the formula is just an argument.
    pub fn as_argument(&self) -> Option<&str> {
        if let Self::Argument(name) = self { Some(name) } else { None }
    }

    /// The formula and all that it is made of.
    pub fn parts(&self) -> Vec<&Self> {
        let inner = match self {
            Self::Nalm(lmax) => lmax.parts(),
            Self::Binary(left, _, right) => [left.parts(), right.parts()].concat(),
            _ => Vec::new(),
        };
        [vec![self], inner].concat()
    }

    /// The numbers that it names.
    pub fn arguments(&self) -> Vec<&str> {
        self.parts().into_iter().filter_map(Self::as_argument).collect()
    }

    /// Writes the formula in some language. `special` writes the parts for which that language
    /// differs from a description, and gives `None` for the rest.
    pub fn render(&self, special: &dyn Fn(&Self) -> Option<String>) -> String {
        let operand = |part: &Self| match part {
            Self::Binary(..) => format!("({})", part.render(special)),
            _ => part.render(special),
        };
        special(self).unwrap_or_else(|| match self {
            Self::Integer(value) => value.to_string(),
            Self::Real(value) => format!("{value:?}"),
            Self::Constant(name) | Self::Argument(name) => name.clone(),
            Self::Nalm(lmax) => format!("nalm({})", lmax.render(special)),
            Self::Property { call, handle } => {
                format!("{}({handle})", call.rsplit('_').next().unwrap_or(call))
            }
            Self::Query { call, output } => format!("{output} of glesp_{call}"),
            Self::Binary(left, operator, right) => {
                format!("{} {} {}", operand(left), operator.sign(), operand(right))
            }
        })
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.render(&|_| None))
    }
}
