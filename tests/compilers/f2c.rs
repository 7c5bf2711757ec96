//! The Fortran 77 callers, translated to C by f2c.

use crate::common::callers::Program;
use crate::common::fortran::each_caller;
use crate::common::{root, tool};
use std::fs;

fn passes(sources: &[&str], wide: bool) {
    let Some(mut compiler) = tool("fort77") else { return };
    compiler.arg(format!("-I{}", root("fortran").display())).args(wide.then_some("-r8"));
    Program::build(compiler, sources, &["-lm"]).passes();
}

#[test]
fn in_both_precisions() {
    each_caller(|sources, wide| {
        // f2c has no INTEGER*8, and a handle needs only its 8 bytes.
        let text = fs::read_to_string(sources[0]).unwrap();
        fs::write(sources[0], text.replace("INTEGER*8", "REAL*8")).unwrap();
        passes(sources, wide);
    });
}

#[test]
fn on_pixels() {
    passes(&["pixels77.f"], false);
}
