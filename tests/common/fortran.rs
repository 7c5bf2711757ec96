//! The Fortran that many callers share: the module, and the Fortran 77 callers in both precisions.

use super::callers::{Program, WARNINGS, succeed};
use super::{kept, root, tool};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The module `glesp`, compiled.
pub struct Module {
    compiler: &'static str,
    flags: Vec<&'static str>,
    folder: PathBuf,
}

impl Module {
    /// Today's, as strict Fortran 2003 with every run-time check.
    pub fn checked() -> Option<Self> {
        Self::strict(&["-fcheck=all,no-array-temps"])
    }

    /// Today's, as strict Fortran 2003 with further flags of gfortran.
    pub fn strict(flags: &[&'static str]) -> Option<Self> {
        let standard = ["-std=f2003", "-pedantic", "-fimplicit-none", "-Wno-function-elimination"];
        Self::of(&root(""), "gfortran", &[&WARNINGS[..], &standard, flags].concat())
    }

    /// That of a source tree. It is slow to compile, so all tests and runs share the result.
    pub fn of(tree: &Path, compiler: &'static str, flags: &[&'static str]) -> Option<Self> {
        let source = tree.join("fortran/glesp.f90");
        let version = succeed(tool(compiler)?.arg("--version"));
        let folder = kept("module", (version, flags, fs::read(&source).unwrap()), |folder| {
            succeed(Command::new(compiler).args(flags).arg("-c").arg(&source).current_dir(folder));
        });
        Some(Self { compiler, flags: flags.to_vec(), folder })
    }

    /// The folder of glesp.o and the .mod files.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// `sources` from ctests/, compiled with the module's flags and linked with it.
    pub fn program(&self, sources: &[&str]) -> Program {
        let mut compiler = Command::new(self.compiler);
        compiler.args(&self.flags).arg("-I").arg(&self.folder).arg(self.folder.join("glesp.o"));
        Program::build(compiler, sources, &[])
    }
}

/// The Fortran 77 callers in ctests/ that go with checks.f.
pub const CALLERS: [&str; 6] =
    ["topology.f", "transforms.f", "rings.f", "harmonics.f", "files.f", "handles.f"];

/// A copy of a caller in `folder`, with a D before the names of the library if it is `wide`.
fn copy(source: &str, wide: bool, folder: &Path) -> String {
    const PLAIN: [&str; 11] = [
        "CHECK", "NEAR", "SAME", "FAILS", "SOME", "TEST", "ISGIF", "GETENV", "GLVERS", "GLFREE",
        "GLUNIT",
    ];
    let text = fs::read_to_string(root("ctests").join(source)).unwrap();
    let line = |line: &str| match line.split_once("CALL ") {
        // Blanks mean nothing in fixed form, and the line must not grow.
        Some((start, rest)) if wide && !PLAIN.iter().any(|name| rest.starts_with(name)) => {
            format!("{start}CALLD{rest}\n")
        }
        _ => format!("{line}\n"),
    };
    let path = folder.join(source);
    fs::write(&path, text.lines().map(line).collect::<String>()).unwrap();
    path.to_str().unwrap().to_owned()
}

/// Runs `run` on the sources of each caller, and tells it whether they are in double precision.
pub fn each_caller(run: impl Fn(&[&str], bool)) {
    let folder = tempfile::tempdir().unwrap();
    for (source, wide) in CALLERS.into_iter().flat_map(|source| [(source, false), (source, true)]) {
        run(&[&copy(source, wide, folder.path()), "checks.f"], wide);
    }
}
