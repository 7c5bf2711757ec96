//! Runs the tests of bindings/julia under the newest Julia and the oldest that it supports.

use super::declarations::c_functions;
use crate::common::callers::{library_folder, succeed};
use crate::common::{julias, lengths, root};
use std::process::Command;

/// The C calls that must have a function in each language, without `glesp_`. The rest are twins
/// in single precision, or call back into C, or free objects or fetch messages, which a language
/// does unasked.
pub fn operations() -> Vec<String> {
    let messages = ["last_error", "_note", "_note_count"];
    let mut calls = c_functions();
    calls.retain(|call| call.parameters.iter().all(|(kind, _)| !kind.contains("float")));
    calls.retain(|call| call.parameters.iter().all(|(_, name)| name != "context"));
    calls.retain(|call| call.result != "void" && !messages.iter().any(|m| call.name.ends_with(m)));
    assert!(calls.len() > 80);
    calls.iter().map(|call| call.name["glesp_".len()..].to_owned()).collect()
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
    for mut julia in julias() {
        with_package(&mut julia).args(["-O0", "-e", script, "no_such_call"]).args(operations());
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
