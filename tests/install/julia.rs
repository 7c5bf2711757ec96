//! Runs the tests of bindings/julia under the newest Julia and the oldest that it supports.

use crate::common::callers::{library_folder, succeed};
use crate::common::{julias, lengths, root};
use std::process::Command;

/// The C calls that must have a function in each language, without `glesp_`, as the header tells.
/// Each has its job, unless it is only kept for released programs.
pub fn operations() -> Vec<(String, Option<&'static str>)> {
    let header = std::fs::read_to_string(root("include/glesp.h")).unwrap().leak();
    let call = |entry: &'static str| {
        let (audience, rest) = entry.split_once(".\n")?;
        let declaration = rest.split_once("*/")?.1.split_once('(')?.0;
        let name = declaration.rsplit_once("glesp_")?.1.to_owned();
        (audience != "C and Fortran").then(|| (name, audience.strip_prefix("everyone, under ")))
    };
    let calls: Vec<_> = header.split(" For: ").skip(1).filter_map(call).collect();
    assert!(calls.len() > 120);
    calls
}

fn with_package(julia: &mut Command) -> &mut Command {
    julia.arg("--project=.").current_dir(root("bindings/julia"));
    julia.env("GLESP_LIBRARY", library_folder().join("libglesp.so"))
}

#[test]
fn its_own_tests_pass() {
    for mut julia in julias() {
        // Compiling takes most of the time, and the library does the work.
        succeed(with_package(&mut julia).args(["-O0", "test/runtests.jl"]));
    }
}

#[test]
fn every_call_has_a_documented_function() {
    let script = "using Glesp
        documented = keys(Docs.meta(Glesp))
        has(name) = Docs.Binding(Glesp, name) in documented && !isdefined(Base, name)
        print(join(filter(!has, Symbol.(ARGS)), ' '))";
    // The types have the text of their constructors and properties.
    let is_of_type = |name: &str| {
        ["grid_", "plan_", "estimator_", "reader_"].iter().any(|kind| name.starts_with(kind))
    };
    let shown = operations().into_iter().filter(|(name, job)| job.is_some() && !is_of_type(name));
    let names: Vec<_> = shown.map(|(name, _)| name).collect();
    for mut julia in julias() {
        with_package(&mut julia).args(["-O0", "-e", script, "no_such_call"]).args(&names);
        julia.args(["Grid", "Plan", "Estimator", "Reader", "plan_tune", "reader_maps"]);
        assert_eq!(succeed(&mut julia).0, "no_such_call");
    }
}

#[test]
fn each_array_of_each_call_is_refused_if_short() {
    let (Some(mut julia), folder) = (julias().into_iter().next(), lengths::folder()) else {
        return;
    };
    with_package(&mut julia).arg(format!("--project={}", root("bindings/julia").display()));
    julia
        .args(["-O0", "--compile=min"])
        .args(["tests/lengths/driver.jl", "tests/lengths/julia.txt"].map(root));
    assert_eq!(succeed(julia.current_dir(folder.root())).0, "ok\n");
}
