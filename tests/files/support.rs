//! Sample data, files made by other programs, and child processes.

use crate::common::program::Outcome;
use glesp::io::{Metadata, Precision};
use glesp::{Alm, Complex64, Error, Fields, Grid, GridKind, Map, Result};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

/// The real file, or leaves the test.
macro_rules! real {
    ($name:expr) => {
        match crate::common::data($name) {
            Some(path) => path,
            None => return,
        }
    };
}

/// A file that foreign.py or archives.py made with astropy or healpy, or leaves the test.
macro_rules! foreign {
    ($name:expr) => {
        match super::support::foreign_folder() {
            Some(folder) => folder.join($name),
            None => return,
        }
    };
}

pub(crate) use {foreign, real};

pub fn script(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files").join(name)
}

pub fn foreign_folder() -> Option<&'static Path> {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    let pythons = [crate::common::python()?, crate::common::python()?];
    Some(FOLDER.get_or_init(|| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("foreign-files");
        let _ = std::fs::remove_dir_all(&folder);
        std::fs::create_dir_all(&folder).unwrap();
        for (mut python, name) in pythons.into_iter().zip(["foreign.py", "archives.py"]) {
            Outcome::of(python.arg("-B").arg(script(name)).current_dir(&folder)).succeeded();
        }
        folder
    }))
}

/// Pixel `place` of field 0, 1 or 2 in every sample map, here and in the scripts.
pub fn pixel(field: usize, place: usize) -> f64 {
    (100_000 * field + place + 1) as f64
}

/// The same for coefficients.
pub fn coefficient(field: usize, l: usize, m: usize) -> Complex64 {
    Complex64::new((1000 * field + l) as f64 + 0.5, -0.25 * m as f64)
}

pub fn sample_maps(grid: &Grid) -> Fields<Map> {
    let values = |field| (0..grid.npix()).map(|place| pixel(field, place)).collect();
    Fields::all(0, 1, 2).map(|field| Map::new(grid, values(field)).unwrap())
}

pub fn sample_coefficients(lmax: usize) -> Fields<Alm> {
    let places = || (0..=lmax).flat_map(|l| (0..=l).map(move |m| (l, m)));
    let values = |field| places().map(|(l, m)| coefficient(field, l, m)).collect();
    Fields::all(0, 1, 2).map(|field| Alm::new(lmax, values(field)).unwrap())
}

pub fn temperature<S>(fields: Fields<S>) -> Fields<S> {
    Fields { pol: None, ..fields }
}

pub fn small_grid() -> Grid {
    Grid::gauss(GridKind::S, 5, 14, 0).unwrap()
}

pub fn metadata(change: impl FnOnce(&mut Metadata)) -> Metadata {
    let mut metadata = Metadata::default();
    change(&mut metadata);
    metadata
}

pub fn double() -> Metadata {
    metadata(|metadata| metadata.precision = Precision::Double)
}

/// The error of a call that must fail and name `cause`.
#[track_caller]
pub fn refusal<T>(result: Result<T>, cause: &str) -> Error {
    let Err(error) = result else { panic!("succeeded, but should say {cause:?}") };
    assert!(error.to_string().contains(cause), "no {cause:?} in: {error}");
    error
}

/// The result of a call that must succeed and record `note`, or no note at all if that is empty.
#[track_caller]
pub fn noted<T>(note: &str, call: impl FnOnce() -> Result<T>) -> T {
    let (result, notes) = glesp::notes::collect(call);
    let result = result.unwrap();
    let is_as_expected = notes.join("\n").contains(note) && notes.is_empty() == note.is_empty();
    assert!(is_as_expected, "expected {note:?}, but the notes are {notes:?}");
    result
}

/// Replaces the first card of a FITS file that has the keyword of `card`.
#[track_caller]
pub fn set_card(bytes: &mut [u8], after: usize, card: &str) {
    let mut cards = bytes[after..].chunks_mut(80);
    let old = cards.find(|old| old[..8] == card.as_bytes()[..8]).expect(card);
    old.copy_from_slice(format!("{card:<80}").as_bytes());
}

const CHILD: &str = "GLESP_TEST_CHILD_FOLDER";

/// The folder in which to work, if this process was started by [`child`].
pub fn child_folder() -> Option<PathBuf> {
    std::env::var_os(CHILD).map(PathBuf::from)
}

/// Runs this test again in a process of its own, where it may set limits or die.
pub fn child(folder: &Path) -> Command {
    let test = crate::common::test_name();
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", &test, "--nocapture", "--test-threads=1"]).env(CHILD, folder);
    command
}

#[track_caller]
pub fn passes_in_child(folder: &Path) {
    let outcome = Outcome::of(&mut child(folder)).succeeded();
    assert!(outcome.stdout.contains(" 1 passed"), "{outcome:?}");
}

/// Caps one of this process's resources, such as `RLIMIT_AS`.
macro_rules! cap {
    ($resource:ident, $most:expr) => {
        let limit = libc::rlimit { rlim_cur: $most, rlim_max: $most };
        // SAFETY: the limit outlives the call.
        assert_eq!(unsafe { libc::setrlimit(libc::$resource, &limit) }, 0);
    };
}

pub(crate) use cap;
