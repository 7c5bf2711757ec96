//! The tables of flags at the end of docs/compatibility.md, which the tools themselves print.

use crate::Result;
use crate::tree::{File, read, root};
use std::process::{Command, Stdio};

const PAGE: &str = "docs/compatibility.md";

/// Builds the tools, and renews all that follows the page's one comment.
pub fn generate() -> Result<()> {
    let page = read(PAGE)?;
    let (prose, _) = page.split_once("-->\n").ok_or(format!("{PAGE} has lost its comment"))?;
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["run", "--quiet", "--bin", "glesp", "--", "flags"]).current_dir(root(""));
    let output = cargo.stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| format!("cannot run cargo: {error}"))?;
    if !output.status.success() {
        return Err("`glesp flags` failed".into());
    }
    let tables = String::from_utf8_lossy(&output.stdout);
    File::new(PAGE, format!("{prose}-->\n\n{}\n", tables.trim_end())).write()
}
