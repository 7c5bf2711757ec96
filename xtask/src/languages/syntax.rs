//! How each language spells the few things that a generated function is made of.

use crate::model::{Argument, Kind, Number};

const WIDTH: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Python,
    Julia,
    Idl,
}

impl Language {
    /// Of three things, in the order Python, Julia, IDL, this language's.
    pub fn pick<T: Into<String>>(self, spellings: [T; 3]) -> String {
        spellings.into_iter().nth(self as usize).map(Into::into).unwrap_or_default()
    }

    pub fn text(self, text: &str) -> String {
        if self == Self::Idl { format!("'{text}'") } else { format!("\"{text}\"") }
    }

    /// One of a choice.
    pub fn word(self, word: &str) -> String {
        if self == Self::Julia { format!(":{word}") } else { self.text(word) }
    }

    pub fn logical(self, value: bool) -> String {
        self.pick(if value { ["True", "true", "1"] } else { ["False", "false", "0"] })
    }

    pub fn absent(self) -> String {
        self.pick(["None", "nothing", "absent"])
    }

    pub fn list(self, items: &[String]) -> String {
        match (self, items) {
            (Self::Idl, _) => format!("[{}]", items.join(", ")),
            (_, [item]) => format!("({item},)"),
            _ => format!("({})", items.join(", ")),
        }
    }

    pub fn greatest(self, numbers: &[String]) -> String {
        match (self, numbers) {
            (_, [only]) => only.clone(),
            (Self::Idl, _) => format!("max({})", self.list(numbers)),
            _ => format!("max{}", self.list(numbers)),
        }
    }

    /// Extents that come fastest first, in the order of the language's arrays.
    pub fn ordered(self, mut extents: Vec<String>) -> Vec<String> {
        if self == Self::Python {
            extents.reverse();
        }
        extents
    }

    /// A call of a function of the language's own layer.
    pub fn helper(self, name: &str, arguments: &[&str]) -> String {
        format!("{}{name}({})", self.pick(["rt.", "", "glesp_"]), arguments.join(", "))
    }

    /// The same, where there is no result.
    pub fn procedure(self, name: &str, arguments: &[&str]) -> String {
        match self {
            Self::Idl => format!("glesp_{name}, {}", arguments.join(", ")),
            _ => self.helper(name, arguments),
        }
    }

    pub fn unless_absent(self, parameter: &str, converted: &str, default: &str) -> String {
        self.pick([
            format!("({default} if {parameter} is None else {converted})"),
            format!("({parameter} === nothing ? {default} : {converted})"),
            format!("(n_elements({parameter}) eq 0 ? {default} : {converted})"),
        ])
    }

    /// The type of an array's elements, as the helpers take it. In IDL that is a type code.
    pub fn element(self, array: &Argument) -> String {
        self.pick(match (array.number(), array.is_complex()) {
            (Some(Number::Int32), _) => ["rt.INT32", "Int32", "3"],
            (Some(Number::Int64), _) => ["rt.INT64", "Int64", "14"],
            (Some(Number::Float), false) => ["precision.real", "T", "5"],
            (Some(Number::Float), true) => ["precision.complex", "Complex{T}", "9"],
            (_, false) => ["rt.FLOAT64", "Float64", "5"],
            (_, true) => ["rt.COMPLEX128", "ComplexF64", "9"],
        })
    }

    /// Room for one number that a call writes.
    pub fn cell(self, number: Number) -> String {
        self.pick(match number {
            Number::Int32 => ["ctypes.c_int32()", "Ref{Int32}(0)", "[0L]"],
            Number::Int64 => ["ctypes.c_int64()", "Ref{Int64}(0)", "[0LL]"],
            _ => ["ctypes.c_double()", "Ref(0.0)", "[0D]"],
        })
    }

    /// What a C call takes for the local variable that holds an argument.
    pub fn passed(self, argument: &Argument, local: &str, is_input: bool) -> String {
        let same = || local.to_owned();
        match (&argument.kind, is_input) {
            (Kind::Array { .. }, _) if argument.field.is_some() => {
                self.pick([format!("*{local}.fields"), format!("starts({local})..."), same()])
            }
            (Kind::Array { .. }, _) => {
                self.pick([format!("{local}.address"), format!("start({local})"), same()])
            }
            (Kind::Number(number), true) if self == Self::Idl => match number {
                Number::Int32 => format!("long({local})"),
                Number::Int64 => format!("long64({local})"),
                _ => format!("double({local})"),
            },
            (Kind::Handle(_), true) if self == Self::Idl => format!("glesp_number_of({local})"),
            _ => same(),
        }
    }

    /// A statement at some indentation, broken after commas if it is too long for one line.
    pub fn statement(self, indent: usize, text: &str) -> String {
        broken(indent, text, if self == Self::Idl { " $" } else { "" })
    }
}

/// `ending` tells that a line goes on.
pub fn broken(indent: usize, text: &str, ending: &str) -> String {
    let (mut lines, mut rest, mut margin) = (String::new(), text, indent);
    while margin + rest.len() > WIDTH {
        let Some(at) = place_to_break(rest, WIDTH - margin - ending.len()) else { break };
        lines += &format!("{:margin$}{}{ending}\n", "", &rest[..=at]);
        (rest, margin) = (rest[at + 1..].trim_start(), indent + 8);
    }
    lines + &format!("{:margin$}{rest}\n", "")
}

/// The last comma within the room: of those in its later half, one in the fewest brackets.
fn place_to_break(text: &str, room: usize) -> Option<usize> {
    let (mut depth, mut commas) = (0, Vec::new());
    for (at, byte) in text.bytes().enumerate().take(room) {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b',' | b';' if text[at + 1..].starts_with(' ') => commas.push((at, depth)),
            _ => {}
        }
    }
    let best = commas.into_iter().max_by_key(|&(at, depth)| (2 * at > room, -depth, at));
    best.map(|(at, _)| at)
}

/// Prose in lines that start with `first`, and then with `later`.
pub fn filled(first: &str, later: &str, text: &str) -> String {
    let mut lines = vec![first.to_owned()];
    let mut is_fresh = true;
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if is_fresh => *line += word,
            Some(line) if line.len() + 1 + word.len() <= WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("{later}{word}")),
        }
        is_fresh = false;
    }
    lines.join("\n") + "\n"
}

/// `CutSky` for `cut_sky`.
pub fn type_name(name: &str) -> String {
    name.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
