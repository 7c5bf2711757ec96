//! The Fortran 77 callers, with gfortran and with f2c, in both precisions.

use crate::program::{Program, passes, root, tool};
use std::fs;
use std::path::Path;

const CALLERS: [&str; 4] = ["transforms.f", "harmonics.f", "files.f", "handles.f"];

/// A copy of a caller in `folder`, with a D before the names of the library if it is `wide`.
fn copy(source: &str, wide: bool, folder: &Path) -> String {
    const PLAIN: [&str; 10] =
        ["CHECK", "NEAR", "SAME", "FAILS", "SOME", "ISGIF", "GETENV", "GLVERS", "GLFREE", "GLUNIT"];
    let text = fs::read_to_string(root("ctests").join(source)).unwrap();
    let line = |line: &str| match line.split_once("CALL ") {
        // Blanks mean nothing in fixed form, and the line must not grow.
        Some((start, rest)) if wide && !PLAIN.iter().any(|name| rest.starts_with(name)) => {
            format!("{start}CALLD{rest}\n")
        }
        _ => format!("{line}\n"),
    };
    let path = folder.join(source);
    fs::write(&path, text.lines().map(line).collect::<String>()).unwrap();
    path.to_str().unwrap().to_owned()
}

fn each_caller(run: impl Fn(&[&str], bool)) {
    let folder = tempfile::tempdir().unwrap();
    for (source, wide) in CALLERS.into_iter().flat_map(|source| [(source, false), (source, true)]) {
        run(&[&copy(source, wide, folder.path()), "checks.f"], wide);
    }
}

#[test]
fn gfortran() {
    each_caller(|sources, wide| {
        let width = if wide { "-fdefault-real-8" } else { "-O1" };
        let Some(program) = Program::fortran(sources, &["-fimplicit-none", width]) else { return };
        program.passes();
        passes(program.command(&[]).env("GLESP_EB_SIGN", "appendix"));
    });
}

#[test]
fn f2c() {
    each_caller(|sources, wide| {
        // f2c has no INTEGER*8, and a handle needs only its 8 bytes.
        let text = fs::read_to_string(sources[0]).unwrap();
        fs::write(sources[0], text.replace("INTEGER*8", "REAL*8")).unwrap();
        let Some(mut compiler) = tool("fort77") else { return };
        compiler.arg(format!("-I{}", root("fortran").display())).args(wide.then_some("-r8"));
        Program::build(compiler, sources, &["-lm"]).passes();
    });
}

#[test]
fn clean_under_valgrind() {
    for source in CALLERS {
        let Some(program) = Program::fortran(&[source, "checks.f"], &[]) else { return };
        program.passes_valgrind();
    }
}

#[test]
fn openmp_threads() {
    let Some(program) = Program::fortran(&["openmp.f", "checks.f"], &["-fopenmp"]) else { return };
    passes(program.command(&[]).env("OMP_WAIT_POLICY", "passive"));
}

#[test]
fn a_caller_that_traps() {
    let flags = ["-ffpe-trap=invalid,zero,overflow,underflow"];
    let Some(program) = Program::fortran(&["traps.f", "checks.f"], &flags) else { return };
    program.passes();
}
