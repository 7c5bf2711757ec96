//! packaging/symbols.txt: all that the library exports, with signatures.

use crate::fortran77::exports::{self, Export};
use crate::model::Library;
use crate::routines::{defined_by, texts};
use crate::{File, MARK, Result};
use std::collections::BTreeSet;

const PREAMBLE: &str = "\
# c: parameters, then the result. f77: [in] and [out] mark what is read or written in place, and a
# COMPLEX array counts as its parts. idl: the arguments after the table of types and lengths.
";

/// The one call that has no description, since it is for C alone.
const SOLVER: &str = "c glesp_stage_solve(const glesp_plan *, int64_t, double *, double *, double *, \
    int64_t, glesp_round_trip, glesp_sum, void *) int32_t\n";

/// A parameter's type as a Fortran caller sees it, given those of its `REAL` and `INTEGER`.
fn fortran_type(rust: &str, [real, integer]: [&str; 2]) -> Option<String> {
    let (target, intent) = match rust {
        "HiddenLength" => return None,
        "In" => ("Float", "[in]"),
        "Out" => ("Float", "[out]"),
        "Characters" => ("c_char", "[in]"),
        "i32" | "i64" => ("Integer", ""),
        _ => match rust.split_once(' ') {
            Some(("*const", target)) => (target, "[in]"),
            Some(("*mut", target)) => (target, "[out]"),
            _ => (rust, ""),
        },
    };
    let kind = match target {
        "Float" => real,
        "Integer" => integer,
        "f64" => "DOUBLE",
        "i64" => "INTEGER*8",
        "c_char" => "CHARACTER",
        other => other,
    };
    Some(format!("{kind}{intent}"))
}

fn fortran_lines(export: &Export) -> Vec<String> {
    let mut lines = Vec::new();
    for (name, is_double) in export.names() {
        let real = if is_double { "DOUBLE" } else { "REAL" };
        let wide = export.is_typed.then(|| (format!("glesp_i8_{name}"), "INTEGER*8"));
        for (symbol, integer) in [(format!("{name}_"), "INTEGER")].into_iter().chain(wide) {
            let kinds = export.routine.parameters.iter().map(|(_, kind)| kind);
            let types: Vec<_> =
                kinds.filter_map(|kind| fortran_type(kind, [real, integer])).collect();
            lines.push(format!("f77 {symbol}({})\n", types.join(", ")));
        }
    }
    lines
}

pub fn file(library: &Library, fresh: &[File]) -> Result<File> {
    let mut lines = BTreeSet::from([SOLVER.to_owned()]);
    for call in &library.calls {
        for &is_single in call.precisions() {
            let types: Vec<_> = call.arguments.iter().map(|each| each.c_type(is_single)).collect();
            let (symbol, result) = (call.symbol(is_single), call.result.c_type());
            lines.insert(format!("c {symbol}({}) {result}\n", types.join(", ")));
        }
    }
    lines.extend(library.constants.iter().map(|c| format!("constant {} {}\n", c.name, c.value)));
    lines.extend(exports::all(fresh)?.iter().flat_map(fortran_lines));
    for routine in texts("src/ffi/idl", fresh)?.iter().flat_map(|text| defined_by("routines", text))
    {
        let types: Vec<_> = routine.parameters.into_iter().map(|(_, kind)| kind).collect();
        lines.insert(format!("idl {}({})\n", routine.name, types.join(", ")));
    }
    let lines: String = lines.into_iter().collect();
    let text = format!("# What libglesp.so.1 exports. {MARK}\n{PREAMBLE}{lines}");
    Ok(File::new("packaging/symbols.txt", text))
}
