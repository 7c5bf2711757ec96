//! The source of each release, out of the repository's history.

use crate::common::callers::succeed;
use crate::common::program::Folder;
use crate::common::root;
use crate::common::say_skipped;
use std::process::Command;

const RELEASES: [&str; 2] =
    ["859aa53d5ed6cde9861f696280e74b247d04ff1e", "c239a79a96f8d49cd7425ef2cc35b36b07747ea1"];

/// What the releases' own tests ask that is no promise, and what they ask here in its place.
const NO_PROMISES: [(&str, &str, &str); 3] = [
    // The library may be newer than the header, but has its major version.
    (
        "ctests/transforms.c",
        "!strcmp(glesp_version(), GLESP_VERSION)",
        "atoi(glesp_version()) == GLESP_VERSION_MAJOR",
    ),
    ("ctests/module.f90", "glesp_version() == version", "index(glesp_version(), version(:2)) == 1"),
    // A strided array was refused at first.
    ("bindings/julia/test/runtests.jl", "@test_throws ArgumentError polmap!(view(zeros(324)", "# "),
];

/// A folder with each release's tree. A copy of the project without history has none.
pub fn releases() -> impl Iterator<Item = Folder> {
    let git = || {
        let mut git = Command::new("git");
        git.current_dir(root(""));
        git
    };
    RELEASES.into_iter().filter_map(move |commit| {
        if !git().args(["cat-file", "-e", commit]).output().is_ok_and(|done| done.status.success())
        {
            say_skipped(&format!(
                "this copy lacks the commit {commit}; run: git fetch --unshallow"
            ));
            return None;
        }
        let folder = Folder::new();
        succeed(git().args(["archive", commit, "--output"]).arg(folder.path("tree.tar")));
        succeed(Command::new("tar").args(["-xf", "tree.tar"]).current_dir(folder.root()));
        for (file, asked, instead) in NO_PROMISES {
            folder.write(file, folder.text(file).replace(asked, instead));
        }
        Some(folder)
    })
}

/// The files of a release's `folder` whose names end so, by their paths within the release.
pub fn files(release: &Folder, folder: &str, ending: &str) -> Vec<String> {
    let entries = std::fs::read_dir(release.path(folder)).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let paths: Vec<_> = names
        .filter(|name| name.ends_with(ending))
        .map(|name| format!("{folder}/{name}"))
        .collect();
    assert!(!paths.is_empty(), "no {folder}/*{ending}");
    paths
}
