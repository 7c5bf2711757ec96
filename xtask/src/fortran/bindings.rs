//! The module `glesp_c`: a Fortran function for each C symbol.
//!
//! Fortran 2003 has no optional argument in a `bind(c)` interface, so each call gets a function
//! around it that turns an absent array into NULL.

use super::{declare, statement};
use crate::model::{Argument, Call, Direction, Kind, Library, Meaning, Number, Returns};

/// The types of array that C takes, each with the function that gives an address.
const ARRAYS: [(&str, &str); 7] = [
    ("real(c_float)", "at_float"),
    ("real(c_double)", "at_double"),
    ("complex(c_float)", "at_complex_float"),
    ("complex(c_double)", "at_complex_double"),
    ("integer(c_int32_t)", "at_int32"),
    ("integer(c_int64_t)", "at_int64"),
    ("character(kind=c_char)", "at_char"),
];

/// How one argument gets from the Fortran caller to C.
struct Passage {
    /// Its type towards the caller, and its name with any shape.
    outer: (String, String),
    /// Likewise in the `bind(c)` interface.
    inner: (String, String),
    expression: String,
}

fn c_kind(number: Number, is_single: bool) -> String {
    let word = if number.is_integer() { "integer" } else { "real" };
    format!("{word}(c_{})", number.c_type(is_single))
}

fn passage(argument: &Argument, is_single: bool) -> Passage {
    let (name, is_input) = (&argument.c_name, argument.direction == Direction::In);
    let simple = |outer: &str, inner: &str, expression: String| Passage {
        outer: (outer.into(), name.clone()),
        inner: (inner.into(), name.clone()),
        expression,
    };
    let by_value = |kind: &str| {
        simple(&format!("{kind}, intent(in)"), &format!("{kind}, value"), name.clone())
    };
    let element = match argument.kind {
        Kind::Number(Number::Int32) if is_input => {
            let narrowed = format!("narrow({name})");
            return simple("integer, intent(in)", "integer(c_int32_t), value", narrowed);
        }
        Kind::Number(number) if is_input => return by_value(&c_kind(number, is_single)),
        Kind::Text => {
            return Passage {
                outer: ("character(len=*), intent(in), optional".into(), name.clone()),
                inner: ("character(kind=c_char), intent(in)".into(), format!("{name}(*)")),
                expression: format!("{name}_"),
            };
        }
        Kind::Handle(_) if argument.direction == Direction::Out => {
            return simple("type(c_ptr), intent(out)", "type(c_ptr), intent(out)", name.clone());
        }
        Kind::Handle(_) => return by_value("type(c_ptr)"),
        Kind::Buffer { .. } => "character(kind=c_char)".into(),
        Kind::Array { element, meaning: Meaning::Coefficients, .. } => {
            c_kind(element, is_single).replace("real", "complex")
        }
        Kind::Array { element, .. } | Kind::Number(element) => c_kind(element, is_single),
    };
    let address = ARRAYS.iter().find(|(kind, _)| *kind == element).map_or("", |&(_, at)| at);
    let intent = if is_input { "in" } else { "inout" };
    Passage {
        outer: (format!("{element}, intent({intent}), optional, target"), format!("{name}(*)")),
        inner: ("type(c_ptr), value".into(), name.clone()),
        expression: format!("{address}({name})"),
    }
}

/// `c_NAME`, with `_f32` or `_f64` if the call exists in both precisions.
fn name(call: &Call, is_single: bool) -> String {
    let suffix = if is_single { "_f32" } else { "_f64" };
    format!("c_{}{}", call.name, if call.is_typed { suffix } else { "" })
}

fn binding(call: &Call, is_single: bool) -> String {
    let (name, symbol) = (name(call, is_single), call.symbol(is_single));
    let passages: Vec<_> = call.arguments.iter().map(|each| passage(each, is_single)).collect();
    let results = match call.result {
        Returns::Nothing => None,
        Returns::Status | Returns::Number(Number::Int32, _) => {
            Some(["integer".into(), c_kind(Number::Int32, is_single)])
        }
        Returns::Number(number, _) => Some([(); 2].map(|()| c_kind(number, is_single))),
        Returns::Text(_) => Some([(); 2].map(|()| "type(c_ptr)".into())),
    };
    let unit = if results.is_some() { "function" } else { "subroutine" };
    let list =
        call.arguments.iter().map(|each| each.c_name.as_str()).collect::<Vec<_>>().join(", ");
    let texts =
        call.arguments.iter().filter(|each| each.kind == Kind::Text).map(|each| &each.c_name);

    let mut out = statement(2, &format!("recursive {unit} {name}({list})"));
    out += &declare(4, passages.iter().map(|passage| passage.outer.clone()));
    out.extend(results.iter().map(|[outer, _]| format!("    {outer} :: {name}\n")));
    let string = "character(kind=c_char), allocatable";
    out.extend(texts.clone().map(|text| format!("    {string} :: {text}_(:)\n")));
    out += "    interface\n";
    out += &statement(6, &format!("{unit} in_c({list}) bind(c, name='{symbol}')"));
    out += "        import\n";
    out += &declare(8, passages.iter().map(|passage| passage.inner.clone()));
    out.extend(results.iter().map(|[_, inner]| format!("        {inner} :: in_c\n")));
    out += &format!("      end {unit} in_c\n    end interface\n");
    out.extend(texts.map(|text| format!("    call terminate({text}, {text}_)\n")));
    let expressions: Vec<_> = passages.into_iter().map(|passage| passage.expression).collect();
    let start = if results.is_some() { format!("{name} =") } else { "call".into() };
    out += &statement(4, &format!("{start} in_c({})", expressions.join(", ")));
    out + &format!("  end {unit} {name}\n")
}

fn address_function((kind, name): (&str, &str)) -> String {
    format!(
        "  function {name}(array) result(address)
    {kind}, intent(in), optional, target :: array(*)
    type(c_ptr) :: address
    address = c_null_ptr
    if (present(array)) address = c_loc(array)
  end function {name}\n"
    )
}

/// The public names, and the text of every function.
pub fn all(library: &Library) -> (Vec<String>, Vec<String>) {
    let calls = library.calls.iter();
    let symbols =
        calls.flat_map(|call| call.precisions().iter().map(move |&single| (call, single)));
    let (names, mut functions): (Vec<_>, Vec<_>) =
        symbols.map(|(call, single)| (name(call, single), binding(call, single))).unzip();
    functions.extend(ARRAYS.map(address_function));
    (names, functions)
}
