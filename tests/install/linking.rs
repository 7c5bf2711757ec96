//! Callers with libraries, subroutines and build systems of their own.

use super::examples::assert_does_the_job;
use super::prefix::{Prefix, clean};
use crate::common::callers::{passes, succeed};
use crate::common::program::Folder;
use crate::common::skip;
use crate::common::{root, tool};
use std::path::Path;
use std::process::Command;

/// Links callers/with_cfitsio.c in every way, against the libraries in `folder`, and runs it.
pub fn assert_links_beside_cfitsio(folder: &Path) {
    let Some(mut pkg_config) = tool("pkg-config") else { return };
    let found = pkg_config.args(["--variable=libdir", "cfitsio"]).output().unwrap();
    let their_folder = Path::new(str::from_utf8(&found.stdout).unwrap().trim());
    if !their_folder.join("libcfitsio.a").exists() {
        return skip("libcfitsio-dev is not installed");
    }
    let work = Folder::new();
    let compiler = || {
        let mut command = clean(Command::new("cc"));
        command.current_dir(work.root());
        command
    };
    let mut compile = compiler();
    compile.args(["-std=c99", "-Wall", "-Wextra", "-Werror", "-c", "-I"]).arg(root("include"));
    succeed(compile.arg(root("tests/install/callers/with_cfitsio.c")));

    // Debian's libcfitsio.a calls these. Its curl is named by SONAME, which needs no -dev package.
    let their_needs = ["-l:libcurl-gnutls.so.4", "-l:libz.so.1", "-l:libbz2.so.1"];
    for ours in ["-lglesp", "-l:libglesp.a"] {
        for theirs in ["-lcfitsio", "-l:libcfitsio.a"] {
            for order in [[ours, theirs], [theirs, ours]] {
                let mut link = compiler();
                link.arg("with_cfitsio.o").arg("-L").arg(folder).args(order);
                link.args(their_needs.iter().filter(|_| theirs.ends_with(".a")));
                succeed(link.args(["-lpthread", "-ldl", "-lm"]));
                let mut run = Command::new(work.path("a.out"));
                passes(run.current_dir(work.root()).env("LD_LIBRARY_PATH", folder).args(order));
            }
        }
    }
}

#[test]
fn the_caller_keeps_its_own_cfitsio() {
    assert_links_beside_cfitsio(&Prefix::installed().library(""));
}

#[test]
fn the_caller_keeps_its_own_subroutine_of_one_of_our_names() {
    let prefix = Prefix::installed();
    for library in ["-lglesp", "-l:libglesp.a"] {
        let script = format!(
            r#"gfortran $STRICT "$CALLERS/own_rsalm.f" -L"$LIB" -Wl,-rpath,"$LIB" {library}; ./a.out"#
        );
        let Some(mut shell) = prefix.shell(&prefix.scratch, &["gfortran"], &script) else { return };
        passes(&mut shell);
    }
}

#[test]
fn pkg_config_serves_a_makefile() {
    let prefix = Prefix::empty("a prefix & more");
    succeed(&mut prefix.make("install"));
    let script = format!(
        r#"test "$(pkg-config --modversion glesp)" = {}
        cp "$EXAMPLES/sky.c" .
        make -s sky 'CFLAGS=$(shell pkg-config --cflags glesp)' \
            'LDLIBS=-Wl,-Bstatic $(shell pkg-config --libs glesp) -Wl,-Bdynamic \
                    $(filter-out -lglesp,$(shell pkg-config --static --libs-only-l glesp))'
        ./sky"#,
        env!("CARGO_PKG_VERSION")
    );
    assert_does_the_job(&prefix, &["pkg-config"], &script.replace("\\\n", ""));
}

#[test]
fn cmake_finds_a_copy_that_was_moved() {
    let mut prefix = Prefix::installed();
    std::fs::rename(&prefix.path, prefix.scratch.path("moved")).unwrap();
    prefix.path = prefix.scratch.path("moved");
    let build = r#"cmake -S "$CALLERS" -B "$PREFIX/../cmake" -DCMAKE_PREFIX_PATH="$PREFIX" >&2
        cmake --build "$PREFIX/../cmake" >&2"#;
    let Some(mut shell) = prefix.shell(&prefix.scratch, &["cmake", "gfortran"], build) else {
        return;
    };
    succeed(&mut shell);
    for program in ["shared", "static", "fortran"] {
        assert_does_the_job(&prefix, &[], &format!(r#""$PREFIX/../cmake/sky_{program}""#));
    }
}
