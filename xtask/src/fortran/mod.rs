//! The Fortran module, and the include file.

mod bindings;
mod form;
mod lengths;
mod module;
mod mpi;
mod native;
mod parts;

pub use parts::Procedure;

use crate::header::version_constants;
use crate::model::Library;
use crate::text::{by_type, wrapped};
use crate::{File, MARK, Result};

/// A free-form statement.
fn statement(indent: usize, text: &str) -> String {
    wrapped(indent, text, " &")
}

/// One statement for all names of each type. An item is a type, and a name with its shape.
fn declare(indent: usize, items: impl IntoIterator<Item = (String, String)>) -> String {
    let line = |(kind, names)| statement(indent, &format!("{kind} :: {names}"));
    by_type(items).into_iter().map(line).collect()
}

/// The name and the value of each constant, with those of the version.
fn constants(library: &Library) -> Vec<(&str, String)> {
    let version = version_constants(library).map(|(name, value)| (name, value.to_owned()));
    let codes = library.constants.iter().map(|code| (code.name.as_str(), code.value.to_string()));
    version.chain(codes).collect()
}

/// Valid in fixed and in free form.
fn include_file(library: &Library) -> File {
    let lines =
        |(name, value)| format!("      INTEGER {name}\n      PARAMETER ({name} = {value})\n");
    let constants: String = constants(library).into_iter().map(lines).collect();
    let text = format!(
        "! The constants of glesp for Fortran 77; glesp.h says what each means.\n\
         ! SPDX-License-Identifier: MIT OR Apache-2.0\n! {MARK}\n{constants}"
    );
    File::new("fortran/glesp.inc", text)
}

/// Those of the module `glesp`. One is generated for each call that fortran/parts has none for.
pub fn procedures(library: &Library) -> Result<Vec<Procedure>> {
    let mut all = parts::written_by_hand()?;
    for call in &library.calls {
        let shape =
            form::Shape::of(call).map_err(|e| format!("glesp_{}: Fortran: {e}", call.name))?;
        let is_new =
            |shape: &form::Shape| all.iter().all(|own| own.public_name() != Some(&shape.name));
        all.extend(shape.filter(is_new).as_ref().map(native::procedure));
    }
    Ok(all)
}

pub fn files(library: &Library) -> Result<Vec<File>> {
    Ok(vec![module::file(library)?, include_file(library), mpi::file()?, lengths::file(library)?])
}
