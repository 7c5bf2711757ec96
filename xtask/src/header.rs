//! include/glesp.h, as cbindgen makes it of src/ffi/c.

use crate::describe::USUAL_ARGUMENTS;
use crate::model::Library;
use crate::tree::sources;
use crate::{File, MARK, Result, read, root};

/// The files of a folder as one module. cbindgen follows neither macros nor a file included twice.
fn joined(folder: &str) -> Result<String> {
    let text: String = sources(folder)?.into_iter().map(|file| file.text).collect();
    let is_about_modules = |line: &str| {
        ["//!", "#![", "#[path"].iter().any(|start| line.starts_with(start))
            || (line.ends_with(';') && (line.starts_with("mod ") || line.contains(") mod ")))
    };
    Ok(text.lines().filter(|line| !is_about_modules(line)).flat_map(|line| [line, "\n"]).collect())
}

/// What the compiler makes of src/ffi/c/typed in one precision.
fn expanded(typed: &str, float: &str, suffix: &str) -> String {
    let expand = |line: &str| match line.split_once("symbol!(") {
        Some((_, rest)) => {
            let name = rest.trim_end_matches([')', ']']);
            let comment = format!("/// {name} for float arrays.\n");
            let comment = if suffix.is_empty() { "" } else { &comment };
            format!("{comment}#[unsafe(export_name = \"{name}{suffix}\")]\n")
        }
        None if line.starts_with("///") && !suffix.is_empty() => String::new(),
        None => line.replace("Float", float) + "\n",
    };
    typed.lines().map(expand).collect()
}

/// Each part of the version, by the name of its constant.
pub fn version_constants(library: &Library) -> impl Iterator<Item = (&str, &str)> {
    let names = ["GLESP_VERSION_MAJOR", "GLESP_VERSION_MINOR", "GLESP_VERSION_PATCH"];
    names.into_iter().zip(library.version.split('.'))
}

fn preamble(library: &Library) -> Result<String> {
    let usual: String = read(USUAL_ARGUMENTS)?.lines().map(|line| format!(" * {line}\n")).collect();
    let parts = version_constants(library).map(|(name, value)| format!("\n#define {name} {value}"));
    let parts: String = parts.collect();
    Ok(format!("\n/*\n{usual} */\n\n#define GLESP_VERSION \"{}\"{parts}", library.version))
}

fn run_cbindgen(
    source: &str,
    preamble: String,
) -> std::result::Result<String, Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("glesp.rs");
    std::fs::write(&path, source)?;
    let mut config = cbindgen::Config::from_file(root("cbindgen.toml"))?;
    config.after_includes = Some(preamble);
    config.autogen_warning = Some(format!("/* {MARK} */"));
    let mut header = Vec::new();
    cbindgen::Builder::new().with_config(config).with_src(path).generate()?.write(&mut header);
    Ok(String::from_utf8(header)?)
}

pub fn file(library: &Library) -> Result<File> {
    let (plain, typed) = (joined("src/ffi/c")?, joined("src/ffi/c/typed")?);
    let solver = read("src/ffi/solver.rs")?.replace("//!", "//");
    let source = plain + &expanded(&typed, "f64", "") + &expanded(&typed, "f32", "_f32") + &solver;
    let header = run_cbindgen(&source, preamble(library)?).map_err(|e| format!("cbindgen: {e}"))?;
    // C89 has no such comments.
    let c89 = |line: &str| line.split(" // ").next().unwrap_or(line).trim_end().to_owned() + "\n";
    Ok(File::new("include/glesp.h", header.lines().map(c89).collect::<String>()))
}
