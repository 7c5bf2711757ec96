//! Runs the program `glesp` as a user would, in a folder of its own.

use glesp::{Alm, Fields, Map, io};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_glesp");

/// What a run left behind.
#[derive(Debug)]
pub struct Outcome {
    /// `None` after a signal.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.stdin(Stdio::null()).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
        Self { code: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.code, Some(0), "{}", quoted(&self.stdout, &self.stderr));
        self
    }

    /// Standard output, which must hold only numbers.
    #[track_caller]
    pub fn rows(&self) -> Vec<Vec<f64>> {
        rows(&self.stdout)
    }
}

/// A command's output for a message. It is set in, so that the tests of a child are not counted.
pub fn quoted(stdout: &str, stderr: &str) -> String {
    format!("\n{stdout}\n{stderr}").replace('\n', "\n    ")
}

/// The numbers of each line that does not start with `#`.
#[track_caller]
pub fn rows(text: &str) -> Vec<Vec<f64>> {
    let numbers = |line: &str| line.split_whitespace().map(|w| w.parse().expect(line)).collect();
    text.lines().filter(|line| !line.starts_with('#')).map(numbers).collect()
}

/// One number of each row.
pub fn column(rows: &[Vec<f64>], place: usize) -> Vec<f64> {
    rows.iter().map(|row| row[place]).collect()
}

/// A temporary working folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with a copy of each real file under its last name, or `None` if the test is skipped.
    pub fn with_data(names: &[&str]) -> Option<Self> {
        let folder = Self::new();
        for name in names {
            let source = super::data(name)?;
            let copy = folder.root().join(source.file_name().unwrap());
            std::fs::write(copy, std::fs::read(source).unwrap()).unwrap();
        }
        Some(folder)
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    #[track_caller]
    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).expect(name)
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    #[track_caller]
    pub fn alm(&self, name: &str) -> Fields<Alm> {
        io::read_coefficients(self.path(name)).unwrap().0
    }

    #[track_caller]
    pub fn maps(&self, name: &str) -> Fields<Map> {
        io::read_maps(self.path(name)).unwrap().0
    }

    /// `glesp` with the words of `line`, which is split at blanks. More arguments can be added.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(line.split_whitespace()).current_dir(self.root()).env_remove("GLESP_EB_SIGN");
        command
    }

    /// Runs `glesp line`, which must succeed.
    #[track_caller]
    pub fn run(&self, line: &str) -> Outcome {
        let outcome = Outcome::of(&mut self.command(line));
        assert_eq!(outcome.code, Some(0), "{line}: {}", outcome.stderr);
        outcome
    }

    /// Runs `glesp line`, which must fail cleanly, name `cause`, and leave every file as it was.
    #[track_caller]
    pub fn refuses(&self, line: &str, cause: &str) -> Outcome {
        let before = self.contents();
        let outcome = Outcome::of(&mut self.command(line));
        assert!(matches!(outcome.code, Some(1 | 2)), "{line}: {outcome:?}");
        assert!(outcome.stderr.contains(cause), "{line}: no {cause:?} in {:?}", outcome.stderr);
        assert_eq!(outcome.stdout, "", "{line}");
        assert!(self.contents() == before, "{line} failed, but changed the folder");
        outcome
    }

    /// Runs a Python script here, which must succeed. `None` if the test is skipped.
    #[track_caller]
    pub fn python(&self, script: &str) -> Option<Outcome> {
        Some(
            Outcome::of(super::python()?.args(["-c", script]).current_dir(self.root())).succeeded(),
        )
    }

    fn contents(&self) -> std::collections::BTreeMap<PathBuf, Option<Vec<u8>>> {
        let paths = std::fs::read_dir(self.root()).unwrap().map(|entry| entry.unwrap().path());
        let content = |path: &Path| path.is_file().then(|| std::fs::read(path).unwrap());
        paths.map(|path| (path.clone(), content(&path))).collect()
    }
}
