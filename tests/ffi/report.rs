//! `GLESP_REPORT`, on programs that ignore every code and note.

use crate::common::callers::Program;
use crate::common::fortran::Module;

/// Each program makes a call with a note, and then one that fails between two lines of its own.
fn assert_reports(program: &Program, [note, error]: [&str; 2]) {
    let run = |mode: &str| {
        let output = program.command(&[]).env("GLESP_REPORT", mode).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        (output.status.code(), out, err)
    };
    assert_eq!(run(""), (Some(0), "before\nafter\n".into(), String::new()));
    let (code, printed, said) = run("print");
    assert_eq!((code, printed.as_str()), (Some(0), "before\nafter\n"));
    let lines: Vec<_> = said.lines().collect();
    assert!(
        lines.len() == 2 && lines[0].starts_with(note) && lines[1].starts_with(error),
        "{said}"
    );
    assert_eq!(run("stop"), (Some(1), "before\n".into(), said.clone()));
    let (code, _, mistyped) = run("yes");
    assert!(
        code == Some(0) && mistyped.contains("must be print or stop") && mistyped.ends_with(&said)
    );
}

#[test]
fn from_c() {
    let lines =
        ["glesp: note in glesp_gaussian_beam: fwhm", "glesp: error in glesp_smooth: the FWHM"];
    assert_reports(&Program::c("careless.c"), lines);
}

#[test]
fn from_fortran_77() {
    let Some(program) = Program::fortran(&["careless.f"], &[]) else { return };
    assert_reports(&program, ["glesp: note in DGLBEAM: fwhm", "glesp: error in RSALM: the FWHM"]);
}

#[test]
fn from_the_module() {
    let Some(module) = Module::checked() else { return };
    let lines = ["glesp: note in glesp_gaussian_beam: fwhm", "glesp: error: map and mask must"];
    assert_reports(&module.program(&["careless.f90"]), lines);
}
