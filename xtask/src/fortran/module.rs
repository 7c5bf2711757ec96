//! fortran/glesp.f90: the skeleton in fortran/parts, with its places filled.

use super::{bindings, constants, procedures, statement};
use crate::model::{Handle, Library};
use crate::{File, MARK, Result, read};
use std::collections::BTreeMap;

fn public<'a>(names: impl Iterator<Item = &'a str>) -> String {
    // A statement may have only so many continuation lines.
    let names: Vec<_> = names.collect();
    names.chunks(24).map(|names| statement(2, &format!("public :: {}", names.join(", ")))).collect()
}

/// The skeleton has the type of a grid, which holds more than its handle.
fn handle_types(library: &Library) -> String {
    let definition = |Handle { name, .. }: &Handle| {
        format!(
            "  ! Free it once, with glesp_{name}_free.
  type, public :: glesp_{name}
    type(c_ptr) :: handle = c_null_ptr
  end type glesp_{name}\n\n"
        )
    };
    library.handles.iter().filter(|handle| handle.name != "grid").map(definition).collect()
}

pub fn file(library: &Library) -> Result<File> {
    let (names, functions) = bindings::all(library);
    let procedures = procedures(library)?;

    let mut specifics: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    let mut bodies = Vec::new();
    for procedure in &procedures {
        let instances = procedure.instances();
        if let Some(name) = procedure.public_name() {
            let others =
                instances.iter().map(|instance| instance.name.clone()).filter(|own| own != name);
            specifics.entry(name).or_default().extend(others);
        }
        bodies.extend(instances.into_iter().map(|instance| instance.text));
    }
    let constants = constants(library);
    let mut exported =
        public(constants.iter().map(|&(name, _)| name)) + &public(specifics.keys().copied());
    for (name, own) in specifics.iter().filter(|(_, own)| !own.is_empty()) {
        let list = statement(4, &format!("module procedure {}", own.join(", ")));
        exported += &format!("\n  interface {name}\n{list}  end interface {name}\n");
    }

    let constant = |(name, value)| format!("  integer, parameter, public :: {name} = {value}\n");
    let text = read("fortran/parts/skeleton.in")?
        .replace("@mark@", MARK)
        .replace("@constants@\n", &constants.into_iter().map(constant).collect::<String>())
        .replace("@binding names@\n", &public(names.iter().map(String::as_str)))
        .replace("@bindings@\n", &functions.join("\n"))
        .replace("@handles@\n", &handle_types(library))
        .replace("@public names@\n", &exported)
        .replace("@procedures@\n", &bodies.join("\n"));
    Ok(File::new("fortran/glesp.f90", text))
}
