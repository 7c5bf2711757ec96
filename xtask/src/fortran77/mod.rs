//! The Fortran 77 subroutines, and the adapters for programs built with unusual flags.

mod adapters;
pub mod exports;
pub mod form;
mod wrapper;

use crate::model::Library;
use crate::{File, MARK, Result};

pub const WRAPPERS: &str = "src/ffi/f77/typed/generated.rs";

fn wrappers(library: &Library) -> Result<File> {
    let mut bodies = Vec::new();
    for call in &library.calls {
        let about = |fault| format!("glesp_{}: Fortran 77: {fault}", call.name);
        for subroutine in form::subroutines(call).map_err(about)? {
            bodies.push(wrapper::text(library, &subroutine).map_err(about)?);
        }
    }
    let text = format!(
        "//! The subroutines that follow from the description of a C call.\n// {MARK}\n\
         #![allow(unused_parens, clippy::let_and_return)]\n\n\
         use super::{{Float, In, Integer, Out, c, pass}};\n\
         use crate::ffi::c as plain;\n\
         use crate::ffi::f77::calling::Characters;\n\
         use crate::ffi::f77::sizes;\n\
         use std::ffi::c_char;\nuse std::ptr::null_mut;\nuse std::sync::Arc;\n\n\
         subroutines! {{\n{}}}\n",
        bodies.join("\n")
    );
    Ok(File::new(WRAPPERS, text))
}

pub fn files(library: &Library) -> Result<Vec<File>> {
    let mut files = vec![wrappers(library)?];
    files.push(adapters::file(&exports::all(&files)?));
    Ok(files)
}
