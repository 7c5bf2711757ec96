//! The lists of modules in src/ffi/c, so that a new file of calls needs no line elsewhere.

use crate::tree::{sources, stem};
use crate::{File, MARK, Result};

fn list(folder: &str, title: &str, lines: impl Fn(&str) -> String) -> Result<File> {
    let modules: String = sources(folder)?.iter().map(|file| lines(stem(&file.path))).collect();
    Ok(File::new(format!("{folder}/mod.rs"), format!("//! {title}\n// {MARK}\n\n{modules}")))
}

pub fn files() -> Result<Vec<File>> {
    let plain = |name: &str| format!("pub(super) mod {name};\n");
    let typed = |name: &str| {
        format!("mod {name};\n#[allow(unused_imports)]\npub(in crate::ffi) use {name}::*;\n")
    };
    let mut both = list("src/ffi/c/typed", "The C calls that exist in both precisions.", typed)?;
    both.text += "\nuse super::Float;\n";
    Ok(vec![list("src/ffi/c", "The C interface.", plain)?, both])
}
