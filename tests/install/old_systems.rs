//! The tarball and the wheel, under the loader and the libraries of glibc 2.28.

use super::examples::assert_does_the_job;
use super::prefix::{Prefix, clean};
use crate::common::callers::succeed;
use crate::common::root;
use crate::common::{conda, python, skip};

/// Shell functions: `old` runs a program on that library, and `link` links one against it.
const ON_OLD_GLIBC: &str = r#"root=$GLESP_SYSROOT
    libraries=$root/lib64:$root/../../lib:$LIB
    old() { "$root"/lib64/ld-linux*.so.? --inhibit-cache --library-path "$libraries" "$@"; }
    link() { cc --sysroot="$root" -B"$root/usr/lib64" -L"$root/usr/lib64" -L"$root/../../lib" "$@"; }
    old "$root/lib64/libc.so.6" | grep -q 'version 2\.28'
    glesp() { old "$PREFIX/bin/glesp" "$@"; }
    "#;

fn has_old_glibc() -> bool {
    let is_here = std::env::var_os("GLESP_SYSROOT").is_some_and(|folder| !folder.is_empty());
    if !is_here {
        skip("glibc 2.28 is not here; `make test-all` installs it if micromamba is");
    }
    is_here
}

fn assert_does_the_job_there(prefix: &Prefix, script: &str) {
    assert_does_the_job(prefix, &[], &format!("{ON_OLD_GLIBC}{script}"));
}

/// The program, and a caller of each library.
pub fn assert_the_tarball_runs(prefix: &Prefix) {
    if !has_old_glibc() {
        return;
    }
    let loads = r#"old --list "$LIB/libglesp_sharp.so" >/dev/null"#;
    assert_does_the_job_there(prefix, &format!(r#"{loads}; . "$EXAMPLES/sky.sh""#));
    for library in [r#"-L"$LIB" -lglesp"#, r#""$LIB/libglesp.a" -lpthread -ldl -lm"#] {
        let script =
            format!(r#"link -I"$PREFIX/include" "$EXAMPLES/sky.c" {library}; old ./a.out"#);
        assert_does_the_job_there(prefix, &script);
    }
}

#[test]
fn the_wheel_runs() {
    let Some(mut pip) = python().filter(|_| has_old_glibc()).map(clean) else { return };
    let Some(_) = conda("old-python") else { return };
    let prefix = Prefix::empty("site");
    pip.args([
        "-m",
        "pip",
        "install",
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
        "--target",
    ]);
    succeed(pip.arg(&prefix.path).arg(root("")));
    let examples = root("examples");
    assert_does_the_job_there(&prefix, &format!(". '{}/sky.sh'", examples.display()));
    // conda-forge's Python needs no newer library either.
    let python = r#"export PYTHONPATH=$PREFIX; old "$root/../../../old-python/bin/python""#;
    assert_does_the_job_there(&prefix, &format!("{python} '{}/sky.py'", examples.display()));
}
