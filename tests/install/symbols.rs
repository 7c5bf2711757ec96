//! The library exports what packaging/symbols.txt lists, and nothing else.

use crate::common::callers::{library_folder, succeed};
use crate::common::root;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

/// Checks that a shared or static library shows a linker our names, all of them, and no others.
#[track_caller]
pub fn assert_exports_only_ours(library: &Path) {
    let table = if library.extension().unwrap() == "a" { "-g" } else { "-D" };
    let (listing, _) = succeed(Command::new("nm").args([table, "--defined-only"]).arg(library));
    let exported: BTreeSet<_> = listing.lines().filter_map(|line| line.split(' ').nth(2)).collect();

    let list = fs::read_to_string(root("packaging/symbols.txt")).unwrap();
    let routines = list.lines().filter(|line| !line.starts_with('#'));
    let routines = routines.filter_map(|line| line.split_once('(')?.0.split_once(' '));
    let mut listed = BTreeSet::new();
    for (interface, name) in routines {
        assert!(interface == "f77" || name.starts_with("glesp_"), "{name} lacks our prefix");
        listed.insert(name);
    }
    let odd: Vec<_> = exported.symmetric_difference(&listed).take(20).collect();
    assert!(odd.is_empty(), "{}: either only exported or only listed: {odd:?}", library.display());
}

#[test]
fn the_shared_library_exports_what_is_listed() {
    assert_exports_only_ours(&library_folder().join("libglesp.so"));
}
