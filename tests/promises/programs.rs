//! Each release's own callers, built and run against today's library.

use super::release::{files, releases};
use crate::common::callers::{Program, c_compiler, library_folder, python_with_package, succeed};
use crate::common::fortran::{CALLERS, Module};
use crate::common::program::{Folder, PROGRAM, rows};
use crate::common::{root, tool};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// What every released example printed: l, and TT, EE and BB of the sky with the seed 42.
const EXAMPLE_ROW: [f64; 4] = [10.0, 30.51052, 0.0001792307, 1.157954e-06];

#[track_caller]
fn assert_prints_the_example_row(command: &mut Command) {
    let (printed, remarks) = succeed(command);
    let numbers = rows(&printed).concat();
    let is_close = |(found, expected): (&f64, f64)| (found / expected - 1.0).abs() < 2e-5;
    let agrees = numbers.len() == 4 && numbers.iter().zip(EXAMPLE_ROW).all(is_close);
    assert!(agrees, "{command:?}: {printed}{remarks}");
}

/// `sources` of a release, with the headers in `interface`: the release's own tree, or today's.
fn built(mut compiler: Command, release: &Folder, interface: &Path, sources: &[&str]) -> Program {
    for folder in [interface.join("include"), interface.join("fortran"), release.path("ctests")] {
        compiler.arg("-I").arg(folder);
    }
    compiler.args(sources.iter().map(|source| release.path(source)));
    Program::build(compiler, &[], &["-lm"])
}

fn with_each_interface(check: impl Fn(&Folder, &Path)) {
    for release in releases() {
        check(&release, release.root());
        check(&release, &root(""));
    }
}

#[test]
fn c_callers() {
    with_each_interface(|release, interface| {
        let c = |source: &str| built(c_compiler(), release, interface, &[source]);
        for source in files(release, "ctests", ".c") {
            if !source.ends_with("real_files.c") {
                c(&source).passes();
            }
        }
        assert_prints_the_example_row(&mut c("examples/sky.c").command(&[]));
    });
}

#[test]
fn fortran_77_callers() {
    let Some(_) = tool("gfortran") else { return };
    with_each_interface(|release, interface| {
        let fortran =
            |sources: &[&str]| built(Command::new("gfortran"), release, interface, sources);
        for source in files(release, "ctests", ".f") {
            if CALLERS.iter().any(|name| source.ends_with(name)) {
                fortran(&[&source, "ctests/checks.f"]).passes();
            }
        }
        fortran(&["ctests/pixels77.f"]).passes();
        assert_prints_the_example_row(&mut fortran(&["examples/sky.f"]).command(&[]));
    });
}

#[test]
fn callers_of_the_module() {
    let Some(today) = Module::checked() else { return };
    for release in releases() {
        let [checks, first, second, example] =
            ["ctests/checks", "ctests/module", "ctests/pixels_module", "examples/sky"]
                .map(|name| format!("{}/{name}.f90", release.root().display()));
        for module in [&Module::of(release.root(), "gfortran", &[]).unwrap(), &today] {
            module.program(&[&checks, &first]).passes();
            module.program(&[&checks, &second]).passes();
            assert_prints_the_example_row(&mut module.program(&[&example]).command(&[]));
        }
    }
}

#[test]
fn idl_callers() {
    let Some(_) = tool("gdl") else { return };
    with_each_interface(|release, interface| {
        let gdl = |batch: &str| {
            release.write("batch.pro", format!("{batch}\nexit\n"));
            let folders =
                [format!("+{}/bindings/idl", interface.display()).into(), release.path("examples")];
            let mut gdl = Command::new("gdl");
            gdl.args(["-quiet", "batch.pro"]).current_dir(release.root()).env_remove("DISPLAY");
            gdl.env("GDL_PATH", std::env::join_paths(folders).unwrap());
            gdl.env("GLESP_LIBRARY", library_folder().join("libglesp.so"));
            gdl
        };
        let source = "bindings/idl/tests/test_glesp.pro";
        let text = release.text(source);
        let tests = text.lines().filter_map(|line| line.strip_prefix("pro test_"));
        // The two that are left out need files from elsewhere.
        let tests: Vec<_> =
            tests.filter(|test| !["real_files", "every_call"].contains(test)).collect();
        let batch = format!(".compile '{source}'\ntest_{}", tests.join("\ntest_"));
        let (printed, remarks) = succeed(&mut gdl(&batch));
        assert_eq!(printed, "ok\n".repeat(tests.len()), "{tests:?}: {remarks}");
        assert_prints_the_example_row(&mut gdl("sky"));
    });
}

#[test]
fn julia_callers() {
    with_each_interface(|release, interface| {
        let julia = |script: &str| {
            let mut julia = crate::common::julias().into_iter().next()?;
            julia.arg(format!("--project={}", interface.join("bindings/julia").display()));
            julia.env("GLESP_LIBRARY", library_folder().join("libglesp.so"));
            julia.arg("-O0").arg(release.path(script)).current_dir(release.root());
            Some(julia)
        };
        let Some(mut tests) = julia("bindings/julia/test/runtests.jl") else { return };
        succeed(&mut tests);
        assert_prints_the_example_row(&mut julia("examples/sky.jl").unwrap());
    });
}

#[test]
fn python_callers() {
    with_each_interface(|release, interface| {
        let tests = release.path("bindings/python/tests");
        // The first release had no package.
        let Some(mut python) = python_with_package(interface).filter(|_| tests.exists()) else {
            return;
        };
        succeed(python.args(["-m", "unittest"]).current_dir(tests));
        let mut python = python_with_package(interface).unwrap();
        assert_prints_the_example_row(python.arg("examples/sky.py").current_dir(release.root()));
    });
}

/// The newest build of a crate beside the library.
fn crate_file(name: &str) -> PathBuf {
    let files = fs::read_dir(library_folder()).unwrap().map(|entry| entry.unwrap().path());
    let is_wanted = |path: &PathBuf| {
        let stem = path.file_stem().unwrap().to_string_lossy();
        path.extension().is_some_and(|extension| extension == "rlib")
            && stem.split('-').next() == Some(&format!("lib{name}"))
    };
    files
        .filter(is_wanted)
        .max_by_key(|path| path.metadata().unwrap().modified().unwrap())
        .expect(name)
}

/// The released tools and tests use nearly all of the Rust interface.
#[test]
fn rust_callers() {
    for release in releases() {
        let rustc = |source: &str, options: &[&str]| {
            let mut rustc = Command::new(Path::new(env!("CARGO")).with_file_name("rustc"));
            rustc.args(["--edition=2024", "--cap-lints=allow", source]).args(options);
            rustc.arg("-L").arg(library_folder()).current_dir(release.root());
            for name in [
                "glesp",
                "bytemuck",
                "indicatif",
                "libc",
                "strsim",
                "tempfile",
                "png",
                "gif",
                "flate2",
                "proptest",
            ] {
                rustc.arg(format!("--extern={name}={}", crate_file(name).display()));
            }
            for name in [
                "CARGO",
                "CARGO_MANIFEST_DIR",
                "CARGO_BIN_EXE_glesp",
                "CARGO_PKG_VERSION",
                "CARGO_TARGET_TMPDIR",
            ] {
                rustc.env(name, "unused");
            }
            succeed(&mut rustc);
        };
        rustc("src/bin/glesp/main.rs", &["--emit=metadata"]);
        for entry in files(&release, "tests", "") {
            let main = if entry.ends_with(".rs") { entry } else { format!("{entry}/main.rs") };
            // Those of ffi call the library through C, and the first release's need cbindgen.
            if release.path(&main).exists() && main != "tests/ffi/main.rs" {
                rustc(&main, &["--test", "--emit=metadata"]);
            }
        }
        rustc("examples/sky.rs", &[]);
        assert_prints_the_example_row(
            Command::new(release.path("sky")).current_dir(release.root()),
        );
    }
}

/// Each name of each flag in the tables of `glesp flags`, with the heading that it stands under.
fn flags(tables: &str) -> BTreeSet<(&str, &str)> {
    let sections = tables.split("### ").skip(1).filter_map(|section| section.split_once('\n'));
    let mut flags = BTreeSet::new();
    for (tool, rows) in sections {
        let cells = rows.lines().filter_map(|row| row.strip_prefix("| `")?.split('`').next());
        let names =
            cells.flat_map(|cell| cell.split([' ', ','])).filter(|word| word.starts_with('-'));
        flags.extend(names.map(|name| (tool, name)));
    }
    flags
}

#[test]
fn tools_and_flags() {
    let today = Folder::new().run("flags").stdout;
    let today = flags(&today);
    for release in releases() {
        let page = release.text("docs/compatibility.md");
        let released = flags(&page);
        let is_lost = |(_, name): &&(&str, &str)| !today.contains(&("Every tool", name));
        let lost: Vec<_> = released.difference(&today).filter(is_lost).collect();
        assert!(released.len() > 200 && lost.is_empty(), "of {}: {lost:?}", released.len());

        let folder = Path::new(PROGRAM).parent().unwrap().display();
        let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
        let mut shell = Command::new("sh");
        assert_prints_the_example_row(
            shell.arg("examples/sky.sh").env("PATH", path).current_dir(release.root()),
        );
    }
}

#[test]
fn symbols_and_constants() {
    let today = fs::read_to_string(root("packaging/symbols.txt")).unwrap();
    let today: BTreeSet<&str> = today.lines().collect();
    let mut nm = Command::new("nm");
    let (exported, _) =
        succeed(nm.args(["-D", "--defined-only"]).arg(library_folder().join("libglesp.so")));
    let exported: BTreeSet<&str> = exported.split_whitespace().collect();
    let of_mpi = fs::read_to_string(root("mpi/symbols.txt")).unwrap();
    for release in releases() {
        for name in release.text("mpi/symbols.txt").lines() {
            assert!(of_mpi.lines().any(|kept| kept == name), "the MPI layer has lost {name}");
        }
        for line in
            release.text("packaging/symbols.txt").lines().filter(|line| !line.starts_with('#'))
        {
            assert!(today.contains(line), "removed or changed: {line}");
            let [kind, name] = [0, 1].map(|word| line.split([' ', '(']).nth(word).unwrap());
            assert!(kind == "constant" || exported.contains(name), "{name} is not exported");
        }
    }
}
