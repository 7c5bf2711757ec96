//! Julia, IDL and Python.
//!
//! `adapt`, `reading` and `function` turn a C call into the function that a user of these languages expects.
//! `body` writes its statements, with `inputs` and `results`, and `prose` its documentation. The
//! statements use helpers that each language has by hand under the same names, so that `syntax`
//! only has to spell them. The modules named after the languages add signatures and the raw layer.

mod adapt;
mod body;
mod function;
mod idl;
mod idl_entries;
mod inputs;
mod julia;
mod lengths;
mod prose;
mod python;
mod python_habits;
mod reading;
mod results;
mod syntax;

use crate::model::{Call, Library};
use crate::{File, Result};
use function::Function;
use syntax::Language;

pub fn files(library: &Library) -> Result<Vec<File>> {
    let entries = vec![idl_entries::file(library)?];
    let all = [julia::files(library), idl::files(library), entries, python::files(library)];
    Ok(all.into_iter().flatten().chain(lengths::files(library)).collect())
}

/// The name of each language that has the call, and the lines that show its use there.
pub fn forms(library: &Library, call: &Call) -> Vec<(&'static str, Vec<String>)> {
    let function = |language| Function::new(library, call, language).filter(Function::is_shown);
    let forms = [
        ("Python", function(Language::Python).map(|found| python::forms(&found))),
        ("Julia", function(Language::Julia).map(|found| julia::forms(&found))),
        ("IDL", function(Language::Idl).map(|found| idl::forms(&found))),
    ];
    forms.into_iter().filter_map(|(name, lines)| Some((name, lines?))).collect()
}
