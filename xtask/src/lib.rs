//! The generators. `describe` reads the C calls of src/ffi/c into a `model`, and each of the other
//! modules writes one interface from that. None of them needs the library to be built.

pub mod describe;
mod expression;
pub mod flag_tables;
pub mod fortran;
mod fortran77;
mod header;
pub mod languages;
mod lengths;
pub mod model;
mod modules;
mod reference;
pub mod routines;
mod sweep;
mod symbols;
pub mod text;
mod tree;

pub use tree::{File, MARK, files_in, read, root};

/// An error is a message for whoever runs the generator.
pub type Result<T> = std::result::Result<T, String>;

/// Every generated file, as it should be.
pub fn files(library: &model::Library) -> Result<Vec<File>> {
    let mut files = modules::files()?;
    files.push(header::file(library)?);
    files.extend(fortran::files(library)?);
    files.extend(fortran77::files(library)?);
    files.extend(languages::files(library)?);
    files.extend(reference::files(library)?);
    files.push(sweep::file(library));
    files.push(symbols::file(library, &files)?);
    files.into_iter().map(File::formatted).collect()
}

/// Writes the files that are stale, and removes those that are no longer generated.
pub fn generate() -> Result<()> {
    let files = files(&describe::library()?)?;
    files.iter().filter(|file| !file.is_current()).try_for_each(File::write)?;
    tree::orphans(&files)?.iter().try_for_each(|path| tree::remove(path))
}

/// Fails if [`generate`] would change anything.
pub fn check() -> Result<()> {
    let files = files(&describe::library()?)?;
    let mut stale = tree::orphans(&files)?;
    stale.extend(files.into_iter().filter(|file| !file.is_current()).map(|file| file.path));
    if stale.is_empty() {
        return Ok(());
    }
    Err(format!("these files are stale, so run `make generate`: {}", stale.join(", ")))
}
