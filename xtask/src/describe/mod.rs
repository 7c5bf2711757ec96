//! Reads the description of the calls: their signatures and doc comments in src/ffi/c.
//!
//! src/ffi/c/usual_arguments.txt explains the form, to the readers of glesp.h too.

mod arguments;
mod comment;
mod rules;
mod signature;

use crate::model::{Call, Constant, Handle, JOBS, Library, Returns};
use crate::tree::{sources, stem};
use crate::{File, Result, read};
use comment::{Comment, Line};
use syn::{Item, ItemFn, Visibility};

pub const USUAL_ARGUMENTS: &str = "src/ffi/c/usual_arguments.txt";

/// The project's own calls.
pub fn library() -> Result<Library> {
    library_with(Vec::new())
}

/// Those, and the calls in further files. The error has a line for each call that is not fully
/// described.
pub fn library_with(further: Vec<File>) -> Result<Library> {
    let files = [sources("src/ffi/c")?, sources("src/ffi/c/typed")?, further];
    let usual = comment::usual_lines(&read(USUAL_ARGUMENTS)?)?;
    let manifest = read("Cargo.toml")?;
    let version = manifest.lines().find_map(|line| line.strip_prefix("version = "));
    let version = version.ok_or("Cargo.toml has no version")?.trim_matches('"').to_owned();
    let mut library = Library { version, constants: vec![], handles: vec![], calls: vec![] };
    let mut faults = Vec::new();
    for file in files.iter().flatten() {
        let tree = syn::parse_file(&file.text).map_err(|e| format!("{}: {e}", file.path))?;
        let results = tree.items.iter().map(|item| add(&mut library, item, file, &usual));
        faults.extend(results.filter_map(Result::err).map(|e| format!("{}: {e}", file.path)));
    }
    if faults.is_empty() {
        faults = rules::faults(&library);
    }
    if faults.is_empty() {
        return Ok(library);
    }
    Err(format!("{}\n{USUAL_ARGUMENTS} explains how a call is described.", faults.join("\n")))
}

fn add(library: &mut Library, item: &Item, file: &File, usual: &[Line]) -> Result<()> {
    let text = |attributes| signature::doc_lines(attributes).join(" ");
    match item {
        Item::Const(item) if matches!(item.vis, Visibility::Public(_)) => {
            let name = item.ident.to_string();
            let value = signature::integer(&item.expr).filter(|_| name.starts_with("GLESP_"));
            let value =
                value.ok_or(format!("{name}: a public constant is GLESP_* and an integer"))?;
            library.constants.push(Constant { name, value, text: text(&item.attrs) });
        }
        Item::Struct(item) => {
            if let Some(name) = item.ident.to_string().strip_prefix("glesp_") {
                if is_typed(file) {
                    return Err(format!("glesp_{name}: a handle belongs in src/ffi/c itself"));
                }
                library.handles.push(Handle { name: name.into(), text: text(&item.attrs) });
            }
        }
        Item::Fn(function) if function.sig.abi.is_some() => {
            let described = call(function, file, usual);
            library.calls.push(described.map_err(|e| format!("{}: {e}", function.sig.ident))?);
        }
        _ => {}
    }
    Ok(())
}

fn is_typed(file: &File) -> bool {
    file.path.contains("/typed/")
}

fn call(function: &ItemFn, file: &File, usual: &[Line]) -> Result<Call> {
    let symbol = function.sig.ident.to_string();
    let name = symbol.strip_prefix("glesp_").ok_or("its name must start with glesp_")?.to_owned();
    let Comment { purpose, lines, returns, audience, fortran77, fortran } =
        Comment::parse(&signature::doc_lines(&function.attrs))?;
    let result: Returns = signature::result(&function.sig.output, returns)?;
    let jobs = JOBS.map(|(key, _)| key).join(", ");
    Ok(Call {
        name,
        module: stem(&file.path).into(),
        audience: audience.ok_or(format!(
            "it needs a line `For: C and Fortran.`, or `For: everyone, under` one of {jobs}"
        ))?,
        is_typed: is_typed(file),
        purpose,
        arguments: arguments::describe(&signature::parameters(&function.sig)?, &lines, usual)?,
        result,
        fortran77,
        fortran,
    })
}
