//! Compiles the programs in ctests/ against the library that Cargo built for this test, and runs
//! them.

use super::program::quoted;
use super::{root, tool};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tempfile::TempDir;

pub const WARNINGS: [&str; 3] = ["-Wall", "-Wextra", "-Werror"];

/// The folder of libglesp.so and libglesp.a: `GLESP_TEST_LIBRARY`, else that of this test program.
pub fn library_folder() -> PathBuf {
    let own = || std::env::current_exe().unwrap().parent().unwrap().to_owned();
    std::env::var_os("GLESP_TEST_LIBRARY").map_or_else(own, PathBuf::from)
}

/// The folder in which libglesp_sharp has libsharp's names.
pub fn sharp_folder() -> PathBuf {
    Path::new(super::program::PROGRAM).with_file_name("sharp")
}

/// The system's C compiler, or the one that `CC` names, with `CFLAGS`.
pub fn c_compiler() -> Command {
    let (mut build, target) = (cc::Build::new(), env!("GLESP_TARGET"));
    build.target(target).host(target).opt_level(1).debug(false);
    build.cargo_metadata(false).get_compiler().to_command()
}

/// A Python that imports the package of a source tree, on today's library.
pub fn python_with_package(tree: &Path) -> Option<Command> {
    let mut python = super::python()?;
    python.arg("-B").env("PYTHONPATH", tree.join("bindings/python"));
    python.env("GLESP_LIBRARY", library_folder().join("libglesp.so"));
    Some(python)
}

/// Runs a command that must succeed, and gives its standard output and standard error.
pub fn succeed(command: &mut Command) -> (String, String) {
    let output =
        command.stdin(Stdio::null()).output().unwrap_or_else(|e| panic!("{command:?}: {e}"));
    let [out, err] =
        [output.stdout, output.stderr].map(|b| String::from_utf8_lossy(&b).into_owned());
    assert!(output.status.success(), "{command:?}: {}{}", output.status, quoted(&out, &err));
    (out, err)
}

/// A compiled program in a folder of its own, where it may write files.
pub struct Program {
    folder: TempDir,
}

impl Program {
    /// ctests/`source`, with the system's C compiler.
    pub fn c(source: &str) -> Self {
        Self::c_with(source, &[])
    }

    /// The same, with further flags.
    pub fn c_with(source: &str, flags: &[&str]) -> Self {
        let mut compiler = c_compiler();
        compiler.args(["-std=c99", "-pedantic", "-pthread"]).args(WARNINGS);
        compiler.arg("-I").arg(root("include")).args(flags);
        Self::build(compiler, &[source], &["-lm"])
    }

    /// `sources` from ctests/, with gfortran and these flags.
    pub fn fortran(sources: &[&str], flags: &[&str]) -> Option<Self> {
        let mut compiler = tool("gfortran")?;
        // No program uses every constant of the include file.
        compiler.args(WARNINGS).arg("-Wno-unused-parameter").args(flags);
        compiler.arg("-I").arg(root("fortran")).arg("-I").arg(root("ctests"));
        Some(Self::build(compiler, sources, &[]))
    }

    /// Links `sources` from ctests/ with `-lglesp`, and then `libraries`.
    pub fn build(mut compiler: Command, sources: &[&str], libraries: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        compiler.current_dir(&folder).args(["-o", "program"]);
        compiler.args(sources.iter().map(|source| root("ctests").join(source)));
        compiler.arg(format!("-L{}", library_folder().display()));
        succeed(compiler.arg("-lglesp").args(libraries));
        Self { folder }
    }

    /// The command that runs it, behind the words of `launcher` if there are any.
    pub fn command(&self, launcher: &[&str]) -> Command {
        let mut words = launcher.iter().copied().chain(["./program"]);
        let mut command = Command::new(self.folder.path().join("program"));
        if !launcher.is_empty() {
            command = Command::new(words.next().unwrap());
            command.args(words);
        }
        command.current_dir(&self.folder).env("LD_LIBRARY_PATH", library_folder());
        command.env_remove("GLESP_EB_SIGN").env("GLESP_NUM_THREADS", "2");
        command
    }

    /// Runs it with no arguments: see [`passes`].
    pub fn passes(&self) {
        passes(&mut self.command(&[]));
    }

    /// Likewise under Valgrind, which must find no error and no lost memory.
    pub fn passes_valgrind(&self) {
        if tool("valgrind").is_some() {
            let leaks = ["--leak-check=full", "--show-leak-kinds=definite,indirect"];
            let errors = ["--errors-for-leak-kinds=definite,indirect", "--error-exitcode=9"];
            passes(&mut self.command(&[&["valgrind", "--quiet"][..], &leaks, &errors].concat()));
        }
    }

    /// A file in its folder.
    pub fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }
}

/// A program passes if it prints "ok" and nothing else. That shows too that the library is silent,
/// and that no `STOP` or `exit(0)` cut the program short.
pub fn passes(command: &mut Command) {
    let (out, err) = succeed(command);
    assert_eq!((out.trim(), err.as_str()), ("ok", ""), "{command:?}");
}
