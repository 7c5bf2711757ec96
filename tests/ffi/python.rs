//! The Python package in the checkout. tests/install has it as pip installs it.

use crate::common::callers::{passes, python_with_package, succeed};
use crate::common::program::Folder;
use crate::common::{lengths, root};

#[test]
fn its_own_tests_pass() {
    let Some(mut python) = python_with_package(&root("")) else { return };
    let (_, report) =
        succeed(python.args(["-m", "unittest"]).current_dir(root("bindings/python/tests")));
    assert!(report.ends_with("\nOK\n") && !report.contains("Ran 0 "), "{report}");
}

#[test]
fn the_manual_translates_healpy_and_ducc0_rightly() {
    let Some(mut python) = python_with_package(&root("")) else { return };
    succeed(python.args(["tests/ffi/from_healpix.py", "docs/from-healpix.md"].map(root)));
}

#[test]
fn the_manuals_analyses_give_their_closed_forms() {
    let (Some(mut python), folder) = (python_with_package(&root("")), Folder::new()) else {
        return;
    };
    python.args(["tests/ffi/analyses.py", "docs/analyses.md"].map(root));
    passes(python.current_dir(folder.root()));
}

#[test]
fn each_array_of_each_call_is_refused_if_short() {
    let (Some(mut python), folder) = (python_with_package(&root("")), lengths::folder()) else {
        return;
    };
    python.args(["tests/lengths/driver.py", "tests/lengths/python.txt"].map(root));
    passes(python.current_dir(folder.root()));
}
