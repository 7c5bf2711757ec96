//! The Python package as pip installs it, used from outside the project's folder.

use super::examples::assert_does_the_job;
use super::julia::operations;
use super::prefix::{Prefix, clean, files_in};
use crate::common::callers::{library_folder, sharp_folder, succeed};
use crate::common::program::{Folder, Outcome, PROGRAM};
use crate::common::root;
use crate::common::{python, python_path, release_folder, say_skipped};
use std::ffi::OsStr;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

const OFFLINE: [&str; 4] = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"];

/// A folder in which pip builds and installs.
struct Site(Folder);

impl Site {
    /// Its wheels take the binaries that Cargo built for this test.
    fn new() -> Option<Self> {
        python()?;
        let folder = Folder::new();
        std::fs::create_dir(folder.path("built")).unwrap();
        symlink(PROGRAM, folder.path("built/glesp")).unwrap();
        symlink(library_folder().join("libglesp.so"), folder.path("built/libglesp.so")).unwrap();
        symlink(sharp_folder(), folder.path("built/sharp")).unwrap();
        Some(Self(folder))
    }

    fn python(&self, arguments: &[&str]) -> Command {
        let mut command = clean(python().unwrap());
        command.arg("-B").args(arguments).current_dir(self.0.root());
        command.env("PYTHONPATH", self.0.path("site")).env("GLESP_BINARIES", self.0.path("built"));
        command
    }

    fn pip(&self, arguments: &[&str], source: impl AsRef<OsStr>) -> Command {
        let mut command = self.python(&["-m", "pip"]);
        command.args(arguments).args(OFFLINE).arg(source);
        command
    }

    fn install(&self, source: impl AsRef<OsStr>) {
        succeed(&mut self.pip(&["install", "--target", "site"], source));
        let script = "import glesp; print('glesp', glesp.__version__); print(glesp.library_path())";
        let (printed, _) = succeed(&mut self.python(&["-c", script]));
        let (version, _) = succeed(Command::new(self.0.path("site/bin/glesp")).arg("--version"));
        let notices = format!(
            "site/glesp-{}.dist-info/licenses/LICENSE-dependencies",
            env!("CARGO_PKG_VERSION")
        );
        assert!(self.0.text(&notices).contains("/cfitsio/License.txt"));
        let library = self.0.path("site/glesp/libglesp.so.1");
        assert_eq!(printed, format!("{version}{}\n", library.display()));
    }

    fn only_file_in(&self, folder: &str) -> PathBuf {
        let [name] = &files_in(&self.0.path(folder))[..] else {
            panic!("not one file in {folder}")
        };
        self.0.path(folder).join(name)
    }

    fn sdist(&self) -> PathBuf {
        let mut hatchling = self.python(&["-m", "hatchling", "build", "-t", "sdist", "-d"]);
        succeed(hatchling.arg(self.0.path("sdist")).current_dir(root("")));
        self.only_file_in("sdist")
    }
}

#[test]
fn installed_from_an_sdist_it_passes_its_tests_and_has_every_call() {
    let Some(site) = Site::new() else { return };
    site.install(site.sdist());
    succeed(site.python(&["-m", "unittest", "discover", "-s"]).arg(root("bindings/python/tests")));

    let script = "import glesp, sys; print(*(n for n in sys.argv[1:] if not hasattr(glesp, n)))";
    let names = operations().into_iter().map(|(name, _)| name);
    let (missing, _) = succeed(site.python(&["-c", script, "no_such_call"]).args(names));
    assert_eq!(missing, "no_such_call\n");

    let path = site.0.path("site");
    let python = python_path().unwrap();
    let example = format!(r#"PYTHONPATH={path:?} {python:?} "$EXAMPLES/sky.py""#);
    assert_does_the_job(&Prefix::installed(), &[], &example);
}

#[test]
fn an_sdist_holds_what_cargo_needs_and_asks_for_rust() {
    let Some(site) = Site::new() else { return };
    let sdist = site.sdist();
    succeed(Command::new("tar").arg("xf").arg(&sdist).current_dir(site.0.root()));
    let unpacked = site.0.path(&format!("glesp-{}", env!("CARGO_PKG_VERSION")));
    let mut cargo = Command::new(env!("CARGO"));
    succeed(cargo.args(["tree", "--locked", "--offline"]).current_dir(&unpacked));
    for folder in ["src", ".cargo", "packaging"] {
        assert_eq!(files_in(&unpacked.join(folder)), files_in(&root(folder)));
    }
    let mut pip = site.pip(&["wheel"], sdist);
    let outcome = Outcome::of(pip.env_remove("GLESP_BINARIES").env("CARGO", "no-such-cargo"));
    assert!(outcome.code != Some(0) && outcome.stderr.contains("install Rust"), "{outcome:?}");
}

#[test]
fn it_installs_from_a_git_url() {
    if !root(".git").exists() {
        return say_skipped("this is no git repository");
    }
    if let Some(site) = Site::new() {
        site.install(format!("git+file://{}", env!("CARGO_MANIFEST_DIR")));
    }
}

/// The newest minor version of glibc 2 that a binary needs, according to objdump.
fn glibc_needed(binary: &Path) -> u32 {
    let (headers, _) = succeed(Command::new("objdump").arg("-p").arg(binary));
    let minors = headers.split(" GLIBC_2.").skip(1).map(|rest| rest.split(['.', '\n']).next());
    minors.filter_map(|minor| minor?.parse().ok()).max().unwrap()
}

#[test]
fn a_wheel_takes_cargos_build_and_names_the_glibc_that_it_needs() {
    let Some(site) = release_folder().and_then(|_| Site::new()) else { return };
    succeed(site.pip(&["wheel", "-w", "wheel"], root("")).env_remove("GLESP_BINARIES"));
    let wheel = site.only_file_in("wheel");
    site.install(&wheel);
    super::sharp::assert_stands_in_for_libsharp(&site.0.path("site"));
    let binaries = ["site/bin/glesp", "site/glesp/libglesp.so.1"];
    let [first, second] = binaries.map(|binary| glibc_needed(&site.0.path(binary)));
    let tag = format!("-py3-none-manylinux_2_{}_", first.max(second));
    assert!(wheel.to_str().unwrap().contains(&tag), "{wheel:?} is not {tag}");
}
