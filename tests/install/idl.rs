//! Runs bindings/idl/tests under GNU Data Language.

use super::julia::operations;
use crate::common::callers::{library_folder, succeed};
use crate::common::program::Folder;
use crate::common::{lengths, root, tool};

fn run(test: &str, folder: &Folder) {
    run_from("bindings/idl/tests/test_glesp.pro", &format!("test_{test}"), folder);
}

fn run_from(source: &str, statement: &str, folder: &Folder) {
    let Some(mut gdl) = tool("gdl") else { return };
    std::fs::copy(root(source), folder.path("tests.pro")).unwrap();
    folder.write("batch.pro", format!(".compile tests\n{statement}\nexit\n"));
    gdl.args(["-quiet", "batch.pro"]).current_dir(folder.root()).env_remove("DISPLAY");
    gdl.env("GDL_PATH", format!("+{}", root("bindings/idl").display()));
    let (printed, remarks) =
        succeed(gdl.env("GLESP_LIBRARY", library_folder().join("libglesp.so")));
    // GDL's exit status is 0 after an error too.
    assert_eq!(printed.trim(), "ok", "{remarks}");
}

macro_rules! tests {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            run(stringify!($name), &Folder::new());
        }
    )*};
}
tests!(
    grids,
    transforms,
    spectra,
    files,
    rotation,
    pixels,
    healpix,
    topology,
    plans,
    entry_points,
    errors
);
tests!(points, cut_sky, habits);

#[test]
fn real_files() {
    if let Some(folder) = Folder::with_data(&["glesp/alm.fit", "glesp/map.fit", "healpix/map.fits"])
    {
        run("real_files", &folder);
    }
}

#[test]
fn every_call_has_a_routine_with_a_header() {
    let routines: Vec<_> = operations().iter().map(|(name, _)| format!("glesp_{name}")).collect();
    for (name, job) in operations() {
        // A constructor is shown under the name of what it makes.
        let name = name.trim_end_matches("_with");
        let name = name
            .strip_suffix("_new")
            .filter(|&kind| job.is_some() && kind != "grid")
            .unwrap_or(name);
        let path = format!("bindings/idl/{}/glesp_{name}.pro", job.unwrap_or("plumbing"));
        let text = std::fs::read_to_string(root(&path)).expect(&path);
        assert_eq!(text.contains(";+\n; NAME:"), job.is_some(), "the header of {path}");
    }
    let folder = Folder::new();
    folder.write("calls.txt", routines.join("\n") + "\n");
    run("every_call", &folder);
}

#[test]
fn each_array_of_each_call_is_refused_if_short() {
    let statement = format!("driver, '{}'", root("tests/lengths/idl.txt").display());
    run_from("tests/lengths/driver.pro", &statement, &lengths::folder());
}
