//! What files say about their values, on the way from the inputs to the outputs.

use crate::cli::Context;
use glesp::io::{Field, Metadata, Precision, note_differences};
use glesp::{Error, Fields, Result};

/// What an input said of its values, in the precision that `-double` asks for.
pub fn for_output(input: &Metadata, context: &Context) -> Metadata {
    let mut output = input.clone();
    output.precision = if context.double() { Precision::Double } else { Precision::Single };
    output
}

/// One field out of a file's. A file of a single field serves for any, unless it says otherwise.
pub fn pick<S>(fields: Fields<S>, metadata: &Metadata, wanted: Field) -> Result<S> {
    let found = match (fields.pol, wanted) {
        (None, _) => match metadata.field.filter(|&held| held != wanted) {
            Some(held) => return Err(Error::format(format!("holds {held:?}, not {wanted:?}"))),
            None => fields.t,
        },
        (Some(_), Field::T) => fields.t,
        (Some([first, _]), Field::Q | Field::E) => Some(first),
        (Some([_, second]), Field::U | Field::B) => Some(second),
    };
    found.ok_or_else(|| Error::format(format!("holds no {wanted:?}")))
}

/// The description of a result that comes from several named inputs. What one leaves open another
/// may settle. Where they disagree the first counts, with a note.
pub fn merged<'a>(inputs: impl IntoIterator<Item = (&'a str, &'a Metadata)>) -> Metadata {
    let inputs: Vec<_> = inputs.into_iter().collect();
    let mut result = inputs.first().map(|&(_, first)| first.clone()).unwrap_or_default();
    result.unit = inputs.iter().find_map(|(_, stated)| stated.unit.clone());
    result.frame = inputs.iter().find_map(|(_, stated)| stated.frame.clone());
    note_differences(inputs);
    result
}

/// `metadata` for a file that holds `field` alone.
pub fn labelled(metadata: &Metadata, field: Field) -> Metadata {
    let mut metadata = metadata.clone();
    metadata.field = Some(field);
    metadata
}

/// The unit of the spectra of a map in `unit`.
pub fn squared(unit: &str) -> String {
    let is_one_word = unit.chars().all(|letter| letter.is_alphabetic() || letter == '_');
    if is_one_word { format!("{unit}^2") } else { format!("({unit})^2") }
}
