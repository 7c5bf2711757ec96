//! Which columns of a table give l and m, and which the two numbers of each coefficient.

use crate::geometry::angle::AngleUnit;
use crate::io::choice::{Choice, Taken};
use crate::io::headings::Headings;
use crate::io::vocabulary::coefficients::{Part, is_index, is_order, part_named};
use crate::io::vocabulary::fields::Field;
use crate::io::vocabulary::spectra::is_multipole;
use crate::io::vocabulary::units::angle_unit;
use crate::io::vocabulary::words::{is_row_number, words};
use crate::{Complex64, Error, Fields, Result};
use std::f64::consts::TAU;

/// The columns that say which coefficient a row holds.
#[derive(Clone, Copy)]
pub(super) struct Key {
    /// l² + l + m + 1, or l where `m` is a column of its own.
    pub index: usize,
    pub m: Option<usize>,
}

/// The two columns of one field.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub places: [usize; 2],
    /// The unit of the phase, if they are an amplitude and a phase.
    pub phase: Option<AngleUnit>,
}

impl Pair {
    #[inline]
    pub fn value(&self, first: f64, second: f64) -> Result<Complex64> {
        self.phase.map_or(Ok(Complex64::new(first, second)), |unit| from_polar(first, second, unit))
    }
}

fn from_polar(amplitude: f64, phase: f64, unit: AngleUnit) -> Result<Complex64> {
    /// How far a full turn may be overshot by the rounding of printed digits.
    const PRINTING: f64 = 0.02;
    if unit == AngleUnit::Radians && phase.abs() > TAU + PRINTING {
        return Err(Error::format(format!(
            "the phase {phase} is more than a turn in radians: for degrees head it `phase [deg]`"
        )));
    }
    Ok(Complex64::from_polar(amplitude, unit.to_radians(phase)))
}

pub(super) struct Columns {
    pub key: Key,
    pub fields: Fields<Pair>,
    /// What the names call a lone field.
    pub field: Option<Field>,
}

impl Columns {
    pub fn find(headings: &Headings, choice: &Choice) -> Result<Self> {
        let Some(chosen) = headings.chosen(choice)? else { return Self::unaided(headings) };
        let (key, places) = match chosen[..] {
            [re, im] => (named_key(headings).unwrap_or(usual_key(headings)), [re, im]),
            [index, re, im] => (Key { index, m: None }, [re, im]),
            [l, m, re, im] => (Key { index: l, m: Some(m) }, [re, im]),
            _ => {
                return Err(Error::argument(
                    "choose the real and the imaginary part, after the index or l and m if need be",
                ));
            }
        };
        if places.iter().any(|place| key.places().contains(place)) {
            return Err(Error::argument(
                "a chosen column holds the index, l or m, and not a value",
            ));
        }
        let parts = places.map(|place| part_named(headings.name(place)).map(|(part, _)| part));
        let phase = (parts[1] == Some(Part::Phase)).then(|| phase_unit(headings, places[1]));
        Ok(Self { key, fields: Fields::temperature(Pair { places, phase }), field: None })
    }

    fn unaided(headings: &Headings) -> Result<Self> {
        headings.check_readable(|name| part_named(name).is_some() || is_index(name))?;
        let is_text = headings.extension.is_none();
        let named = named_key(headings);
        let key = named.unwrap_or(usual_key(headings));
        let pair = |field| named_pair(headings, field);
        let pol = pair(Some(Field::E)).zip(pair(Some(Field::B))).map(Into::into);
        let mut fields = Fields { t: pair(Some(Field::T)).or(pair(None)), pol };
        let mut field = None;
        if fields.iter().next().is_none() {
            field = [Field::E, Field::B].into_iter().find(|&field| pair(Some(field)).is_some());
            fields.t = field.and_then(|field| pair(Some(field)));
        }
        let is_unnamed = fields.iter().next().is_none();
        if is_unnamed {
            fields.t = by_position(headings, key)?;
        }
        let overlaps = |pair: &Pair| pair.places.iter().any(|place| key.places().contains(place));
        let is_unsure = is_text && named.is_none() && headings.len() != 4;
        if fields.iter().next().is_none() || fields.iter().any(overlaps) || is_unsure {
            return Err(Error::format(format!(
                "{} columns, but coefficients need the four `l m re im`, or a header with those \
                 names",
                headings.len()
            )));
        }
        let found = Self { key, fields, field };
        let is_counter = |place: &usize| is_row_number(headings.name(*place));
        let counters: Vec<_> = (0..headings.len()).filter(is_counter).collect();
        let is_guess = is_unnamed && (!is_text || named.is_some());
        headings.note_pick(&roles(key, found.named_pairs()), &counters, is_guess);
        Ok(found)
    }

    /// Each pair with the name of its field, if there are several.
    pub fn named_pairs(&self) -> impl Iterator<Item = (Option<&'static str>, Pair)> {
        self.fields.named(["T", "E", "B"]).map(|(name, pair)| (self.fields.pol.map(|_| name), pair))
    }
}

fn roles<'a>(
    key: Key,
    pairs: impl IntoIterator<Item = (Option<&'a str>, Pair)>,
) -> Vec<(String, usize)> {
    let names: &[&str] = if key.m.is_some() { &["l", "m"] } else { &["the index"] };
    let mut roles: Vec<_> = names.iter().map(|&name| name.to_owned()).zip(key.places()).collect();
    for (field, pair) in pairs {
        let parts = if pair.phase.is_some() {
            ["amplitude", "phase"]
        } else {
            ["real part", "imaginary part"]
        };
        let of = field.map_or(String::new(), |field| format!(" of {field}"));
        roles.extend(parts.map(|part| format!("the {part}{of}")).into_iter().zip(pair.places));
    }
    roles
}

pub(super) fn taken<'a>(
    headings: &Headings,
    key: Key,
    pairs: impl IntoIterator<Item = (Option<&'a str>, Pair)>,
) -> Vec<Taken> {
    roles(key, pairs).into_iter().map(|(role, place)| headings.taken(role, place)).collect()
}

impl Key {
    fn places(self) -> Vec<usize> {
        [self.index].into_iter().chain(self.m).collect()
    }
}

fn named_key(headings: &Headings) -> Option<Key> {
    match headings.find(is_multipole).zip(headings.find(is_order)) {
        Some((l, m)) => Some(Key { index: l, m: Some(m) }),
        None => headings.find(is_index).map(|index| Key { index, m: None }),
    }
}

/// FITS tables start with the index, and text with l and m.
fn usual_key(headings: &Headings) -> Key {
    Key { index: 0, m: headings.extension.is_none().then_some(1) }
}

fn named_pair(headings: &Headings, field: Option<Field>) -> Option<Pair> {
    let find = |part| headings.find(|name| part_named(name) == Some((part, field)));
    if let Some((re, im)) = find(Part::Real).zip(find(Part::Imaginary)) {
        return Some(Pair { places: [re, im], phase: None });
    }
    let (amplitude, phase) = find(Part::Amplitude).zip(find(Part::Phase))?;
    Some(Pair { places: [amplitude, phase], phase: Some(phase_unit(headings, phase)) })
}

fn phase_unit(headings: &Headings, place: usize) -> AngleUnit {
    let in_name = || words(headings.name(place)).iter().find_map(|word| angle_unit(word));
    angle_unit(&headings.readable[place].unit).or_else(in_name).unwrap_or(AngleUnit::Radians)
}

/// The two columns after the key, unless a name says that one of them is something else.
fn by_position(headings: &Headings, key: Key) -> Result<Option<Pair>> {
    let left: Vec<_> = (0..headings.len()).filter(|place| !key.places().contains(place)).collect();
    let is_fits = headings.extension.is_some();
    let places = match left[..] {
        [re, im] if is_fits || re == key.places().len() => [re, im],
        [re, im, ..] if is_fits => [re, im],
        _ => return Ok(None),
    };
    for (place, part) in places.into_iter().zip([Part::Real, Part::Imaginary]) {
        if part_named(headings.name(place)).is_some_and(|(named, _)| named != part) {
            return Err(Error::format(format!(
                "column {} has no partner: coefficients need a real and an imaginary part, or an \
                 amplitude and a phase",
                headings.readable[place].label()
            )));
        }
    }
    Ok(Some(Pair { places, phase: None }))
}
