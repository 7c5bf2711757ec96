//! Gives the readers a file to read.

use glesp::geometry::frames::Frame;
use glesp::io::{CoefficientFile, ListFormat, SpectrumForm, SpectrumOptions};
use glesp::io::{read_lensing_potential, read_positions, read_spectra, read_window};
use glesp::{ErrorKind, Result};
use std::io::Write;
use std::path::Path;
use tempfile::NamedTempFile;

pub fn as_file(bytes: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    file
}

/// Whatever is wrong with a file's content must be reported as that.
pub fn accepted<T>(result: Result<T>) -> Option<T> {
    result.inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Format, "{error}")).ok()
}

/// Runs the readers of tables.
pub fn read_tables(path: &Path) {
    if let Some(mut file) = accepted(CoefficientFile::open(path)) {
        accepted(file.read(file.lmax().min(64)));
    }
    accepted(read_spectra(path, &SpectrumOptions::assuming(SpectrumForm::Cl)));
    accepted(read_lensing_potential(path, &SpectrumOptions::assuming(SpectrumForm::Cl)));
    accepted(read_positions(path, ListFormat::new(Frame::Equatorial)));
    if let Some(window) = accepted(read_window(path)) {
        assert!(window.iter().flatten().all(|factor| factor.is_finite()));
    }
}
