//! The release build, and the three ways in which glesp leaves the checkout.

use super::examples::{self, assert_does_the_job};
use super::linking::assert_links_beside_cfitsio;
use super::prefix::{Prefix, clean, files_in, make};
use super::symbols::assert_exports_only_ours;
use crate::common::callers::{library_folder, succeed};
use crate::common::program::Folder;
use crate::common::{release_folder, root, tool};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn target() -> PathBuf {
    library_folder().ancestors().nth(2).unwrap().to_owned()
}

fn unpack(archive: &Path, folder: &Path) {
    fs::create_dir_all(folder).unwrap();
    succeed(
        Command::new("tar").args(["--strip-components=1", "-xf"]).arg(archive).current_dir(folder),
    );
}

fn cargo(words: &str, folder: &Path, target: &Path) -> Command {
    let mut command = clean(Command::new(env!("CARGO")));
    command.args(words.split(' ')).current_dir(folder).env("CARGO_TARGET_DIR", target);
    // The job is small, and optimizing for it would take minutes.
    command
        .args(["--config", "profile.dev.package.glesp.opt-level=0"])
        .env("CARGO_INCREMENTAL", "0");
    command
}

/// A target folder with a copy of the dependencies that are already built, and nothing of glesp.
fn borrowed_target(scratch: &Folder) -> PathBuf {
    let copy = scratch.path("target");
    let script = r#"mkdir -p "$0/debug/deps"
        cp -a build .fingerprint "$0/debug"
        find deps \( -name 'lib*' -o -name '*.d' \) ! -name '*glesp*' -exec cp -a -t "$0/debug/deps" {} +
        rm -rf "$0"/debug/build/glesp-* "$0"/debug/.fingerprint/glesp-*"#;
    succeed(
        Command::new("sh").args(["-ec", script]).arg(&copy).current_dir(target().join("debug")),
    );
    copy
}

#[test]
fn the_libraries_of_a_plain_release_build_link_like_installed_ones() {
    let Some(release) = release_folder() else { return };
    assert_exports_only_ours(&release.join("libglesp.so"));
    assert_exports_only_ours(&release.join("libglesp.a"));
    assert_links_beside_cfitsio(&release);
    assert!(release.join("libglesp_sharp.so").is_file());
}

#[test]
fn the_notices_are_those_of_the_lock_file() {
    let mut script = Command::new("sh");
    script.arg("packaging/notices.sh").env("CARGO", env!("CARGO")).current_dir(root(""));
    let kept = fs::read_to_string(root("LICENSE-dependencies")).unwrap();
    assert!(succeed(&mut script).0 == kept, "LICENSE-dependencies is stale: run `make generate`");
    assert!(kept.contains("Copyright (Unpublished--all rights reserved"), "CFITSIO's is missing");
}

#[test]
fn the_tarball_works_wherever_it_is_unpacked() {
    let Some(_) = release_folder() else { return };
    let prefix = Prefix::empty("somewhere/else");
    let build = format!("BUILD={}", prefix.scratch.path("build").display());
    let (tarball, _) = succeed(make().args(["--assume-old=portable-build", "dist", &build]));
    unpack(Path::new(tarball.trim()), &prefix.path);
    let licences = fs::read_to_string(prefix.join("share/doc/glesp/LICENSE-dependencies")).unwrap();
    assert!(licences.contains("/cfitsio/License.txt") && licences.contains("==== rayon-"));
    assert_does_the_job(&prefix, &[], examples::SHELL);
    assert_does_the_job(&prefix, &["pkg-config"], examples::C);
    assert_does_the_job(&prefix, &["gdl"], examples::IDL);
    assert_links_beside_cfitsio(&prefix.library(""));
    super::sharp::assert_stands_in_for_libsharp(&prefix.path);
    super::old_systems::assert_the_tarball_runs(&prefix);
}

#[test]
fn the_mpi_layer_is_installed_once_it_is_built() {
    let Some(release) = tool("mpicc").and_then(|_| release_folder()) else { return };
    let prefix = Prefix::empty("prefix");
    let build = prefix.scratch.path("build");
    let setting = |name: &str, path: &Path| format!("{name}={}", path.display());
    let places = [setting("GLESP_LIBDIR", &release), setting("BUILD", &build.join("mpi"))];
    succeed(make().args(["-C", "mpi"]).args(places));
    let places = [setting("PREFIX", &prefix.path), setting("BUILD", &build)];
    succeed(make().args(["--assume-old=build", "install"]).args(&places));
    assert!(
        prefix.library("libglesp_mpi.so").exists() && prefix.join("include/glesp_mpi.h").exists()
    );
    succeed(make().arg("uninstall").args(&places));
    assert_eq!(files_in(&prefix.path), [""; 0]);
}

#[test]
fn the_crate_builds_and_installs_outside_the_checkout() {
    let prefix = Prefix::empty("prefix");
    let (source, target) = (prefix.scratch.path("source"), borrowed_target(&prefix.scratch));
    succeed(&mut cargo("package -p glesp --locked --allow-dirty --no-verify", &root(""), &target));
    unpack(&target.join(concat!("package/glesp-", env!("CARGO_PKG_VERSION"), ".crate")), &source);

    let state = || succeed(Command::new("find").arg(&source).args(["-printf", "%p %T@\n"]));
    let before = state();
    succeed(&mut cargo("build --locked --lib --bins --example sky", &source, &target));
    let mut install = make();
    install.args(["--assume-old=build", "install", "-C"]).arg(&source);
    install.arg(format!("RELEASE={}/debug", target.display()));
    succeed(install.arg(format!("PREFIX={}", prefix.path.display())));
    assert!(state() == before, "the build wrote into the source tree");

    assert_does_the_job(&prefix, &[], &format!("'{}/debug/examples/sky'", target.display()));
    assert_does_the_job(&prefix, &[], examples::SHELL);
    assert_does_the_job(&prefix, &["pkg-config"], examples::C);
}

#[test]
fn cargo_installs_the_program_from_git() {
    let prefix = Prefix::empty("prefix");
    // A repository of the files as they are now, committed or not.
    let repository = Path::new(env!("CARGO_TARGET_TMPDIR")).join("glesp.git");
    let _ = fs::remove_dir_all(&repository);
    for words in
        ["init -q", "add -A", "-c user.name=test -c user.email= commit -q --no-gpg-sign -m all"]
    {
        let mut git = Command::new("git");
        git.env("GIT_DIR", &repository).env("GIT_WORK_TREE", root("")).current_dir(root(""));
        succeed(git.env_remove("GIT_INDEX_FILE").args(words.split(' ')));
    }
    let target = borrowed_target(&prefix.scratch);
    let mut install = cargo("install --locked --debug glesp", prefix.scratch.root(), &target);
    succeed(
        install
            .arg(format!("--git=file://{}", repository.display()))
            .arg("--root")
            .arg(&prefix.path),
    );
    assert_does_the_job(&prefix, &[], &format!("sh '{}'", root("examples/sky.sh").display()));
}
