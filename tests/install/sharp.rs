//! Each way in which an installed copy takes libsharp's place.

use super::prefix::{Prefix, clean};
use crate::common::callers::succeed;
use crate::common::program::Folder;
use crate::common::root;
use std::path::Path;
use std::process::Command;

/// `prefix` has bin/glesp and share/glesp/sharp.
pub fn assert_stands_in_for_libsharp(prefix: &Path) {
    // Each program is linked to a libsharp that does nothing, and that the loader cannot find.
    let script = r#"sharp=$0/share/glesp/sharp
        cc -c -I"$1/ctests/sharp" "$1/tests/install/callers/sharp.c"
        nm -u sharp.o | sed -n 's/.* \(sharp_.*\)/void \1(void) {}/p' >idle.c
        for name in libsharp.so.0 libsharp.so.1 libsharp.so.2 libsharp2.so.0; do
            cc -shared -fPIC idle.c -Wl,-soname,$name -o idle.so
            cc sharp.o idle.so
            "$0/bin/glesp" run ./a.out
            LD_LIBRARY_PATH=$sharp ./a.out
        done
        cc sharp.o -L"$sharp" -Wl,-rpath,"$sharp" -lsharp
        ./a.out"#;
    let (folder, mut shell) = (Folder::new(), clean(Command::new("sh")));
    shell.args(["-ec", script]).arg(prefix).arg(root("")).current_dir(folder.root());
    let (printed, report) = succeed(shell.env("GLESP_REPORT", "print"));
    assert_eq!(printed, "1.000000000000\n".repeat(9));
    assert_eq!(report.matches("stands in for libsharp").count(), 9, "{report}");
}

#[test]
fn an_installation_stands_in_and_keeps_libsharps_names_to_itself() {
    let mut prefix = Prefix::empty("prefix");
    prefix.lib = "lib/x86_64";
    let manifests = [(); 2].map(|()| {
        succeed(&mut prefix.make("install"));
        std::fs::read_to_string(prefix.join("share/glesp/manifest")).unwrap()
    });
    assert_eq!(manifests[0], manifests[1]);
    assert_stands_in_for_libsharp(&prefix.path);
    let mut names =
        manifests[0].lines().filter(|file| file.contains("/libsharp") && file.contains(".so"));
    assert!(names.all(|file| file.starts_with("share/glesp/sharp/")), "{}", manifests[0]);
    assert!(prefix.library("libglesp_sharp.so").is_file());
}
