//! What the library offers, read from the header.

use crate::common::root;
use std::fs;

/// A C function. Each parameter is a type, such as `const double *`, and a name.
pub struct Function {
    pub result: String,
    pub name: String,
    pub parameters: Vec<(String, String)>,
}

fn header() -> String {
    let text = fs::read_to_string(root("include/glesp.h")).unwrap();
    text.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, code)| code)).collect()
}

fn type_and_name(declaration: &str) -> (String, String) {
    let (kind, name) =
        declaration.trim().split_at(declaration.trim().rfind([' ', '*']).unwrap() + 1);
    (kind.split_whitespace().collect::<Vec<_>>().join(" "), name.to_owned())
}

pub fn c_functions() -> Vec<Function> {
    let header = header();
    let is_code = |line: &&str| !line.starts_with(['#', '}']) && !line.starts_with("extern");
    let code = header.lines().filter(is_code).collect::<Vec<_>>().join(" ");
    let function = |(head, list): (&str, &str)| {
        let (result, name) = type_and_name(head);
        let list = list.trim().strip_suffix(')').unwrap().split(',').filter(|&each| each != "void");
        Function { result, name, parameters: list.map(type_and_name).collect() }
    };
    let declarations = code.split(';').filter(|statement| !statement.contains("typedef"));
    declarations.filter_map(|statement| statement.split_once('(')).map(function).collect()
}
