//! What the Rust source itself says of a call.

use crate::Result;
use crate::model::{Expr, Number, Returns};
use syn::{Attribute, FnArg, Lit, Meta, Pat, ReturnType, Signature, Type};

pub struct Parameter {
    pub name: String,
    pub target: Target,
    pub passing: Passing,
}

#[derive(Clone, PartialEq)]
pub enum Target {
    Number(Number),
    Character,
    Handle(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Value,
    Const,
    Mut,
    MutMut,
}

pub fn doc_lines(attributes: &[Attribute]) -> Vec<String> {
    let line = |attribute: &Attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => match &pair.value {
            syn::Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
            _ => None,
        },
        _ => None,
    };
    let lines = attributes.iter().filter_map(line);
    lines.map(|line| line.strip_prefix(' ').unwrap_or(&line).to_owned()).collect()
}

pub fn integer(value: &syn::Expr) -> Option<i32> {
    match Expr::from_tree(value, &|_| None)? {
        Expr::Integer(value) => value.try_into().ok(),
        _ => None,
    }
}

fn classify(kind: &Type) -> Option<(Target, Passing)> {
    match kind {
        Type::Ptr(pointer) => match (classify(&pointer.elem)?, pointer.mutability.is_some()) {
            ((target, Passing::Value), false) => Some((target, Passing::Const)),
            ((target, Passing::Value), true) => Some((target, Passing::Mut)),
            ((target, Passing::Mut), true) => Some((target, Passing::MutMut)),
            _ => None,
        },
        Type::Path(path) => {
            let target = match path.path.segments.last()?.ident.to_string().as_str() {
                "i32" => Target::Number(Number::Int32),
                "i64" => Target::Number(Number::Int64),
                "f64" => Target::Number(Number::Double),
                "Float" => Target::Number(Number::Float),
                "c_char" => Target::Character,
                other => Target::Handle(other.strip_prefix("glesp_")?.into()),
            };
            Some((target, Passing::Value))
        }
        _ => None,
    }
}

pub fn parameters(signature: &Signature) -> Result<Vec<Parameter>> {
    let parameter = |input: &FnArg| {
        let FnArg::Typed(input) = input else { return None };
        let Pat::Ident(name) = &*input.pat else { return None };
        let (target, passing) = classify(&input.ty)?;
        Some(Parameter { name: name.ident.to_string(), target, passing })
    };
    let known = "i32, i64, f64, or a pointer to one of those, to Float, to c_char or to a handle";
    let numbered = signature.inputs.iter().zip(1..);
    numbered
        .map(|(input, n)| parameter(input).ok_or(format!("argument {n} must be {known}")))
        .collect()
}

/// `text` is that of the line `Returns:`.
pub fn result(output: &ReturnType, text: Option<String>) -> Result<Returns> {
    let ReturnType::Type(_, kind) = output else { return Ok(Returns::Nothing) };
    match (classify(kind), text) {
        (Some((Target::Number(Number::Int32), Passing::Value)), None) => Ok(Returns::Status),
        (Some((Target::Number(number), Passing::Value)), Some(text)) => {
            Ok(Returns::Number(number, text))
        }
        (Some((Target::Character, Passing::Const)), Some(text)) => Ok(Returns::Text(text)),
        _ => {
            Err("it must return an i32 code, or a number or a string with a line `Returns:`".into())
        }
    }
}
