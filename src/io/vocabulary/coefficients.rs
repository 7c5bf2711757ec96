//! The names of the columns of coefficients.

use super::fields::Field;
use super::words::{is_among, is_uncertainty, words};

/// Which of the two numbers of a coefficient a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Real,
    Imaginary,
    Amplitude,
    Phase,
}

/// The part, and the field if one is named, of `REAL`, `Im(a_lm)`, `E_re`, `|a_lm|` and the like.
pub fn part_named(name: &str) -> Option<(Part, Option<Field>)> {
    const PARTS: [(Part, &str); 4] = [
        (Part::Real, "re real"),
        (Part::Imaginary, "im imag imaginary"),
        (Part::Amplitude, "amp ampl amplitude abs mod modulus mag magnitude"),
        (Part::Phase, "ph phase phi arg argument angle"),
    ];
    if is_uncertainty(&name.to_uppercase()) {
        return None;
    }
    let joined = name.to_lowercase().replace("alm", " ").replace("part", " ");
    let words = words(&joined);
    let has = |list: &str| words.iter().any(|word| is_among(word, list));
    let part = PARTS.into_iter().find(|(_, list)| has(list)).map(|(part, _)| part);
    let part = part.or((name.matches('|').count() == 2).then_some(Part::Amplitude))?;
    let mut fields = Field::OF_COEFFICIENTS.into_iter().zip(["t", "e", "b"]);
    Some((part, fields.find(|(_, letter)| has(letter)).map(|(field, _)| field)))
}

pub fn is_order(name: &str) -> bool {
    matches!(&words(name)[..], [word] if is_among(word, "m emm em order"))
}

/// Whether a name is that of l² + l + m + 1.
pub fn is_index(name: &str) -> bool {
    words(name).first().is_some_and(|word| is_among(word, "index idx"))
}
