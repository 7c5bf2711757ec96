//! The source of each release, out of the repository's history.

use crate::common::program::Folder;
use crate::common::say_skipped;
use crate::program::{root, succeed};
use std::process::Command;

const RELEASES: [&str; 1] = ["859aa53d5ed6cde9861f696280e74b247d04ff1e"];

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
        Some(folder)
    })
}
