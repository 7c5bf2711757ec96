//! Unchanged Fortran sources, built with the flags of old pipelines and with flang.

use crate::common::callers::{Program, WARNINGS, library_folder, succeed};
use crate::common::fortran::Module;
use crate::common::{root, tool};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

const REAL: &str = "-fdefault-real-8";
const DOUBLE: &str = "-fdefault-double-8";
const INTEGER: &str = "-fdefault-integer-8";
const BARE: &str = "-fno-underscoring";
const FLANG: &str = "flang-new-19";

const CALLERS: [&[&str]; 6] = [
    &["transforms.f", "checks.f"],
    &["harmonics.f", "checks.f"],
    &["files.f", "checks.f"],
    &["handles.f", "checks.f"],
    &["topology.f", "checks.f"],
    &["pixels77.f"],
];

/// The folder of the four adapter libraries.
static ADAPTERS: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("adapters");
    let mut script = Command::new("sh");
    script.arg(root("fortran/adapters/build.sh")).arg(&folder);
    succeed(script.env("CC", "cc -std=c99 -pedantic -Wall -Wextra -Werror"));
    folder
});

/// `sources` from ctests/, linked with the library `glesp_ADAPTER` first unless that is "".
fn build(compiler: &str, flags: &[&str], adapter: &str, sources: &[&str]) -> Option<Program> {
    let mut compiler = tool(compiler)?;
    compiler.args(flags).arg("-I").arg(root("fortran"));
    let adapter = (!adapter.is_empty()).then(|| ADAPTERS.join(format!("libglesp_{adapter}.a")));
    let inputs = sources.iter().copied().chain(adapter.iter().map(|path| path.to_str().unwrap()));
    Some(Program::build(compiler, &inputs.collect::<Vec<_>>(), &[]))
}

fn every_caller_passes(compiler: &str, flags: &[&str], adapter: &str) {
    let programs = CALLERS.iter().map_while(|sources| build(compiler, flags, adapter, sources));
    programs.for_each(|program| program.passes());
}

#[test]
fn wide_reals() {
    every_caller_passes("gfortran", &[REAL], "r8");
    every_caller_passes("gfortran", &[REAL, DOUBLE], "r8");
}

#[test]
fn wide_integers() {
    every_caller_passes("gfortran", &[INTEGER], "i8");
    every_caller_passes("gfortran", &[REAL, INTEGER], "r8i8");
}

#[test]
fn no_underscores_and_static_variables() {
    every_caller_passes("gfortran", &[BARE, "-fno-automatic"], "nounderscore");
    every_caller_passes("gfortran", &[BARE, REAL, INTEGER], "r8i8");
}

#[test]
fn flang_and_fortran_77() {
    every_caller_passes(FLANG, &[], "");
    every_caller_passes(FLANG, &[REAL, INTEGER], "r8i8");
}

#[test]
fn an_adapter_comes_before_the_static_library_too() {
    let Some(mut compiler) = tool("gfortran") else { return };
    let archive = ADAPTERS.join("libglesp.a");
    let mut seal = Command::new("sh");
    succeed(seal.arg(root("packaging/seal-archive.sh")).arg(library_folder()).arg(&archive));
    compiler.arg(REAL);
    let adapter = ADAPTERS.join("libglesp_r8.a");
    let inputs = ["widths.f", adapter.to_str().unwrap(), archive.to_str().unwrap()];
    let program = Program::build(compiler, &inputs, &["-lm"]);
    assert_eq!(succeed(&mut program.command(&[])).0, " 1.000 1.000\n");
}

#[test]
fn a_wrong_width_is_an_error_that_names_the_remedy() {
    let cases: [(&[&str], _, _); 5] = [
        (&[], "", " 1.000 1.000"),
        (&[INTEGER], "", "1 nphi reads as [18, 0, 18]..., so its integers seem to have 8 bytes"),
        (&[REAL], "", "with -fdefault-real-8, link -lglesp_r8"),
        (&[], "r8", "Perhaps x is not REAL*8"),
        (&[], "i8", "Perhaps it is not INTEGER*8"),
    ];
    for (flags, adapter, words) in cases {
        let Some(program) = build("gfortran", flags, adapter, &["widths.f"]) else { return };
        let (told, _) = succeed(&mut program.command(&[]));
        assert!(told.contains(words), "{flags:?} with {adapter:?}: {told}");
    }
}

#[test]
fn the_module_with_wide_reals_and_integers_optimized() {
    let Some(module) = Module::strict(&["-O2", REAL, INTEGER]) else { return };
    module.program(&["checks.f90", "module.f90"]).passes();
}

#[test]
fn the_module_with_static_variables_and_no_underscores() {
    let Some(module) = Module::strict(&["-fno-automatic", BARE]) else { return };
    let program = module.program(&["checks.f90", "module.f90"]);
    program.passes();
    program.passes_valgrind();
}

#[test]
fn the_module_and_its_example_compile_as_fortran_2018_with_wide_reals() {
    let (Some(mut compiler), folder) = (tool("gfortran"), tempfile::tempdir().unwrap()) else {
        return;
    };
    compiler.current_dir(&folder).args([REAL, "-std=f2018", "-fsyntax-only"]).args(WARNINGS);
    succeed(compiler.args(["fortran/glesp.f90", "examples/sky.f90"].map(root)));
}

#[test]
fn the_module_with_flang() {
    let Some(module) = Module::of(&root(""), FLANG, &[]) else { return };
    module.program(&["checks.f90", "module.f90"]).passes();
}
