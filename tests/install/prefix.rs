//! An installed copy, and what a user does with one.

use crate::common::callers::{library_folder, sharp_folder, succeed};
use crate::common::program::{Folder, PROGRAM};
use crate::common::{root, tool};
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A command that gets no help from the environment of `make test` and Cargo.
pub fn clean(mut command: Command) -> Command {
    let inherited = ["LD_LIBRARY_PATH", "MAKEFLAGS", "MFLAGS", "GLESP_LIBRARY", "GLESP_EB_SIGN"];
    for name in inherited.into_iter().chain(["PREFIX", "DESTDIR", "LIBDIR", "TOOL_LINKS"]) {
        command.env_remove(name);
    }
    command
}

/// `make` at the top of the project.
pub fn make() -> Command {
    let mut command = clean(Command::new("make"));
    command.args(["-s", "LDCONFIG=true", "-C"]).arg(root(""));
    command
}

/// The files and links below a folder.
pub fn files_in(folder: &Path) -> Vec<String> {
    let (listing, _) =
        succeed(Command::new("find").arg(folder).args(["!", "-type", "d", "-printf", "%P\n"]));
    let mut files: Vec<_> = listing.lines().map(str::to_owned).collect();
    files.sort();
    files
}

/// A place to install to, inside a temporary folder.
pub struct Prefix {
    pub scratch: Folder,
    pub path: PathBuf,
    pub lib: &'static str,
}

impl Prefix {
    pub fn empty(name: &str) -> Self {
        let scratch = Folder::new();
        Self { path: scratch.path(name), scratch, lib: "lib" }
    }

    pub fn installed() -> Self {
        let prefix = Self::empty("prefix");
        succeed(&mut prefix.make("install"));
        prefix
    }

    /// `make goal`, with the build that Cargo made for this test in place of the release build.
    pub fn make(&self, goal: &str) -> Command {
        let built = self.scratch.path("built");
        if fs::create_dir(&built).is_ok() {
            symlink(PROGRAM, built.join("glesp")).unwrap();
            symlink(sharp_folder(), built.join("sharp")).unwrap();
            for library in ["libglesp.so", "libglesp.a"] {
                symlink(library_folder().join(library), built.join(library)).unwrap();
            }
        }
        let mut command = make();
        command.args(["--assume-old=build", goal, &format!("LIBDIR={}", self.lib)]);
        let build = self.scratch.path("build");
        for (name, path) in [("PREFIX", &self.path), ("RELEASE", &built), ("BUILD", &build)] {
            command.arg(format!("{name}={}", path.display()));
        }
        command
    }

    pub fn join(&self, file: &str) -> PathBuf {
        self.path.join(file)
    }

    pub fn library(&self, name: &str) -> PathBuf {
        self.path.join(self.lib).join(name)
    }

    /// A shell that runs `script` in `folder`, set up as docs/install.md says, with the examples'
    /// folder as `$EXAMPLES`. `None` if one of `tools` is missing, and the test is skipped.
    pub fn shell(&self, folder: &Folder, tools: &[&str], script: &str) -> Option<Command> {
        tools.iter().try_for_each(|name| tool(name).map(drop))?;
        let mut shell = clean(Command::new("sh"));
        shell.args(["-ec", script]).current_dir(folder.root());
        let path = format!("{}:{}", self.join("bin").display(), std::env::var("PATH").unwrap());
        shell.env("PATH", path).env("PREFIX", &self.path).env("LIB", self.library(""));
        shell.env("PKG_CONFIG_PATH", self.library("pkgconfig"));
        shell.env("EXAMPLES", self.join("share/doc/glesp/examples"));
        shell.env("CALLERS", root("tests/install/callers"));
        shell.env("STRICT", "-Wall -Wextra -Werror");
        Some(shell)
    }
}
