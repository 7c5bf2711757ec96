//! What differs between inputs that meet.

use super::metadata::Metadata;
use super::vocabulary::frames::frame_named;
use super::vocabulary::units::{exponent_between, same_unit};
use crate::notes;
use std::fmt::Display;

/// Records a [note](crate::notes) for each frame, unit and convention of an input that differs from
/// the first one stated. Each input comes with its name. Spellings do not count as differences.
pub fn note_differences<'a, N: Display>(inputs: impl IntoIterator<Item = (N, &'a Metadata)>) {
    let inputs: Vec<_> = inputs.into_iter().collect();
    let frame = |metadata: &Metadata| {
        let name = metadata.frame.as_deref()?;
        Some(frame_named(name).map_or(format!("'{name}'"), |frame| frame.to_string()))
    };
    for [(first, a), (second, b)] in differing(&inputs, frame, |a, b| a == b) {
        notes::record(format_args!(
            "the frames differ: that of {first} is {a}, and that of {second} is {b}; neither is \
             rotated"
        ));
    }
    let unit = |metadata: &Metadata| metadata.unit.clone();
    for [(first, a), (second, b)] in differing(&inputs, unit, same_unit) {
        let factor = exponent_between(&a, &b).map(|power| format!(" (1 {a} is 1e{power} {b})"));
        notes::record(format_args!(
            "the units differ: {first} is in {a}, and {second} in {b}{}; neither is rescaled",
            factor.unwrap_or_default()
        ));
    }
    let convention = |metadata: &Metadata| Some(metadata.convention?.name().to_owned());
    for [(first, a), (second, b)] in differing(&inputs, convention, |a, b| a == b) {
        notes::record(format_args!(
            "the polarization conventions differ: {first} is {a}, and {second} is {b}; each U is \
             read by its own"
        ));
    }
}

/// The first input that states a fact, paired with each that states another.
fn differing<'a, N>(
    inputs: &'a [(N, &Metadata)],
    fact: impl Fn(&Metadata) -> Option<String>,
    is_same: impl Fn(&str, &str) -> bool,
) -> Vec<[(&'a N, String); 2]> {
    let mut stated = inputs.iter().filter_map(|(name, metadata)| Some((name, fact(metadata)?)));
    let Some(first) = stated.next() else { return Vec::new() };
    stated
        .filter(|other| !is_same(&first.1, &other.1))
        .map(|other| [first.clone(), other])
        .collect()
}
