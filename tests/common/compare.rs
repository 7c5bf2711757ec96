//! Arrays of numbers, compared with those of another program.

use super::program::Folder;

/// The largest difference, over the largest expected value. It is NaN if any value is.
#[track_caller]
pub fn difference(found: &[f64], expected: &[f64]) -> f64 {
    assert_eq!(found.len(), expected.len());
    let largest =
        |values: &mut dyn Iterator<Item = f64>| values.map(f64::abs).max_by(f64::total_cmp);
    largest(&mut found.iter().zip(expected).map(|(a, b)| a - b)).unwrap()
        / largest(&mut expected.iter().copied()).unwrap()
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64, what: impl std::fmt::Debug) {
    let difference = difference(found, expected);
    assert!(difference <= tolerance, "{what:?} differs by {difference:e}");
}

/// For numpy's `fromfile`.
pub fn write_doubles(folder: &Folder, name: &str, values: &[f64]) {
    folder.write(name, values.iter().flat_map(|value| value.to_ne_bytes()).collect::<Vec<_>>());
}

pub fn read_doubles(folder: &Folder, name: &str) -> Vec<f64> {
    folder
        .bytes(name)
        .chunks(8)
        .map(|bytes| f64::from_ne_bytes(bytes.try_into().unwrap()))
        .collect()
}
