//! What `make install` and `make uninstall` leave behind.

use super::prefix::{Prefix, clean, files_in};
use super::symbols::assert_exports_only_ours;
use crate::common::callers::succeed;
use crate::common::program::{Folder, Outcome, PROGRAM};
use crate::common::tool;
use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};
use std::path::Path;
use std::process::Command;

#[test]
fn a_staged_installation_is_complete_and_can_be_removed() {
    let mut prefix = Prefix::empty("");
    let stage = prefix.scratch.path("the stage");
    (prefix.path, prefix.lib) = ("/opt/glesp-test".into(), "lib64");
    let destdir = format!("DESTDIR={}", stage.display());
    succeed(prefix.make("install").arg(&destdir));
    assert!(!prefix.path.exists());

    let tree = stage.join("opt/glesp-test");
    let files = files_in(&tree);
    assert_eq!(files.len(), files_in(&stage).len());
    let fixed = "bin/glesp include/glesp.h include/glesp.inc include/glesp.f90 lib64/libglesp.so \
        lib64/libglesp.so.1 lib64/libglesp.a lib64/libglesp_r8.a lib64/pkgconfig/glesp.pc share/man/man1/glesp.1 \
        lib64/cmake/glesp/glespConfig.cmake share/glesp/idl/g_read_fits_map.pro \
        share/glesp/julia/src/Glesp.jl share/doc/glesp/LICENSE-MIT share/doc/glesp/LICENSE-font \
        share/doc/glesp/LICENSE-dependencies";
    let (tools, _) = succeed(Command::new(PROGRAM).arg("tools"));
    assert!(tools.lines().any(|tool| tool == "cl2map"), "{tools}");
    let of_tool = |tool| [format!("bin/{tool}"), format!("share/man/man1/{tool}.1")];
    for file in fixed.split(' ').map(str::to_owned).chain(tools.lines().flat_map(of_tool)) {
        assert!(tree.join(&file).is_file(), "{file} is missing");
    }
    assert!(tree.join("idl/g_read_fits_map.pro").is_file());
    for file in &files {
        assert_eq!(tree.join(file).metadata().unwrap().mode() & 0o066, 0o044, "{file}");
        let text = fs::read_to_string(tree.join(file)).unwrap_or_default();
        assert!(!text.contains(stage.to_str().unwrap()), "{file} names DESTDIR");
    }
    let pc = fs::read_to_string(tree.join("lib64/pkgconfig/glesp.pc")).unwrap();
    assert!(pc.starts_with("prefix=/opt/glesp-test\nlibdir=${prefix}/lib64\n"), "{pc}");

    let shared = tree.join("lib64/libglesp.so");
    let (dynamic, _) = succeed(Command::new("readelf").arg("-d").arg(&shared));
    assert!(dynamic.contains("soname: [libglesp.so.1]"), "{dynamic}");
    assert_exports_only_ours(&shared);
    assert_exports_only_ours(&tree.join("lib64/libglesp.a"));

    succeed(prefix.make("uninstall").arg(&destdir));
    assert_eq!(files_in(&stage), [""; 0]);
    assert!(!tree.join("share/glesp").exists() && !tree.join("share/doc/glesp").exists());
}

#[test]
fn the_links_and_the_man_pages_work() {
    let prefix = Prefix::installed();
    let (help, _) = succeed(clean(Command::new(prefix.join("bin/rsalm"))).arg("-h"));
    assert!(help.contains("rsalm") && help.contains("-fw"), "{help}");
    let Some(mut man) = tool("man") else { return };
    let (page, warnings) = succeed(man.arg("-M").arg(prefix.join("share/man")).arg("polmap"));
    assert!(page.contains("EXAMPLES") && !warnings.contains("warning"), "{page}{warnings}");
}

#[test]
fn another_program_called_difmap_is_left_alone() {
    let prefix = Prefix::empty("prefix");
    let theirs = ["bin/difmap", "idl/own.pro", "share/man/man1/difmap.1"];
    for file in theirs.map(|file| prefix.join(file)) {
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, "theirs").unwrap();
    }
    let (_, warning) = succeed(&mut prefix.make("install"));
    assert!(warning.contains("`glesp difmap`"), "{warning}");
    assert!(warning.contains("For iSAP, set GLESP="), "{warning}");
    assert!(prefix.join("share/man/man1/glesp-difmap.1").exists());

    // This one comes after us.
    fs::remove_file(prefix.join("bin/cmap")).unwrap();
    symlink("difmap", prefix.join("bin/cmap")).unwrap();
    succeed(&mut prefix.make("uninstall"));
    assert_eq!(files_in(&prefix.path), ["bin/cmap", theirs[0], theirs[1], theirs[2]]);
    assert!(theirs.iter().all(|file| fs::read(prefix.join(file)).unwrap() == b"theirs"));
}

#[test]
fn installing_again_replaces_the_earlier_copy() {
    let prefix = Prefix::installed();
    let running = fs::File::open(prefix.library("libglesp.so")).unwrap();
    let manifest = prefix.join("share/glesp/manifest");
    let older = ["lib/libglesp.so.0", "lib/libglesp.so.1.0.0-old"];
    older.iter().for_each(|file| fs::write(prefix.join(file), "").unwrap());
    fs::write(&manifest, fs::read_to_string(&manifest).unwrap() + &older.join("\n")).unwrap();

    succeed(prefix.make("install").arg("TOOL_LINKS=polmap polalm"));
    assert_eq!(files_in(&prefix.join("bin")), ["glesp", "polalm", "polmap"]);
    assert!(!prefix.join("share/man/man1/difmap.1").exists());
    assert_eq!(older.map(|file| prefix.join(file).exists()), [true, false]);
    assert_eq!(running.metadata().unwrap().nlink(), 0, "a running job's library was written over");

    succeed(prefix.make("install").arg("TOOL_LINKS=none"));
    assert_eq!(files_in(&prefix.join("bin")), ["glesp"]);
    succeed(&mut prefix.make("uninstall"));
    assert_eq!(files_in(&prefix.path), [""; 0]);
}

#[test]
fn a_mistake_is_named_and_installs_nothing() {
    let prefix = Prefix::empty("prefix");
    let nothing = Folder::new();
    nothing.write("file", "");
    let under = |name: &str, path: &Path| format!("{name}={}", path.display());
    for (goal, setting, cause) in [
        ("install", "TOOL_LINKS=polmap ntot".into(), "TOOL_LINKS names ntot"),
        ("install", under("LIBDIR", nothing.root()), "must be a folder in PREFIX"),
        ("install", under("RELEASE", nothing.root()), "Run `make` first"),
        ("install", under("PREFIX", &nothing.path("file/prefix")), "cannot write to"),
        ("uninstall", under("PREFIX", nothing.root()), "nothing is installed"),
    ] {
        let outcome = Outcome::of(prefix.make(goal).arg(&setting));
        assert!(
            outcome.code != Some(0) && outcome.stderr.contains(cause),
            "{setting}: {outcome:?}"
        );
        assert!(!prefix.path.exists() || files_in(&prefix.path).is_empty(), "{setting}");
        assert_eq!(files_in(nothing.root()), ["file"]);
    }
}
