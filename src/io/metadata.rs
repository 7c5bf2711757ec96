//! What a file says about its values.

use super::fits::{Card, Column, Header};
use super::precision::Precision;
use super::vocabulary::cards::{CONVENTION_CARDS, Convention};
use super::vocabulary::fields::Field;
use super::vocabulary::frames::{FRAME_CARDS, IMPLYING_FRAME_CARDS, frame_named};
use super::vocabulary::units::UNIT_CARDS;
use super::vocabulary::words::is_stated;
use crate::geometry::frames::Frame;
use crate::{Error, Fields, Real, Result, notes, sky};

/// What a reader found, or what a writer is to record. The default gives the original's files.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metadata {
    /// The unit, if it is known. The original's fixed labels `K` and `mK` count as unknown.
    pub unit: Option<String>,
    /// The file's POLCCONV. Maps in memory are always COSMO: readers and writers change the sign.
    pub convention: Option<Convention>,
    /// What a lone field, which is held as `t`, really is. Ignored when there are several.
    pub field: Option<Field>,
    /// The file's frame, such as `G`, `C` or `E`. It parses as a [`Frame`] unless the file names one
    /// that is not known.
    pub frame: Option<String>,
    /// The width of the numbers in the file.
    pub precision: Precision,
}

/// The labels that the original writes whatever the unit is.
const FIXED_LABELS: [&str; 2] = ["K", "mK"];

impl Metadata {
    /// From an extension and its column of values. `glesp` tells that fixed labels may occur.
    pub(super) fn read(header: &Header, column: &Column, glesp: bool) -> Result<Self> {
        let is_label =
            |unit: &str| glesp && FIXED_LABELS.contains(&unit) && header.flag("TRUEUNIT").is_none();
        let unit = Some(column.unit.as_str()).filter(|unit| is_stated(unit));
        let unit = unit.or_else(|| header.stated_text(UNIT_CARDS)).filter(|unit| !is_label(unit));
        Ok(Self {
            unit: unit.map(str::to_owned),
            convention: read_convention(header)?,
            field: header.text("FIELD").and_then(Field::from_name),
            frame: read_frame(header),
            precision: column.precision(),
        })
    }

    /// Each field of a set with what it is, as far as that is known.
    pub(super) fn label<S>(&self, fields: Fields<S>, names: [Field; 3]) -> Vec<(Option<Field>, S)> {
        let lone = fields.pol.is_none();
        let name = |field| if lone { self.field.filter(|&f| f != Field::T) } else { Some(field) };
        fields.named(names).map(|(field, values)| (name(field), values)).collect()
    }

    pub(super) fn negates(&self, field: Option<Field>) -> bool {
        field == Some(Field::U) && self.convention == Some(Convention::Iau)
    }

    /// The cards that follow the original's. A temperature file without metadata gets none.
    pub(super) fn cards(&self, field: Option<Field>) -> Vec<Card> {
        let mut cards = Vec::new();
        if field.is_some() || self.convention == Some(Convention::Iau) {
            cards.push(Card::new("POLCCONV", self.convention.unwrap_or_default().name()));
        }
        cards.extend(field.map(|field| Card::new("FIELD", format!("{field:?}").as_str())));
        cards.extend(self.frame.as_deref().map(|frame| Card::new("COORDSYS", frame)));
        if self.unit.as_deref().is_some_and(|unit| FIXED_LABELS.contains(&unit)) {
            cards.push(Card::new("TRUEUNIT", true).with_comment("TUNIT is not a fixed label"));
        }
        cards
    }
}

fn read_convention(header: &Header) -> Result<Option<Convention>> {
    // CONVENTION alone may be about anything, so it counts only with a value that is known.
    let general = header.stated_texts("convention conventi conv");
    let general = general.filter(|(_, name)| name.eq_ignore_ascii_case("IAU"));
    let mut stated = header.stated_texts(CONVENTION_CARDS).chain(general);
    let Some((key, name)) = stated.next() else { return Ok(None) };
    let convention = Convention::named(name).ok_or_else(|| {
        Error::format(format!(
            "{key} is '{name}', but must be COSMO or IAU: the sign of U is unknown"
        ))
    })?;
    for (other_key, other) in stated.filter(|(_, n)| Convention::named(n) != Some(convention)) {
        notes::record(format_args!("{key} = '{name}' is believed over {other_key} = '{other}'"));
    }
    Ok(Some(convention))
}

/// The frame as the file spells it if that parses, or else its letter. An unknown one stays.
fn read_frame(header: &Header) -> Option<String> {
    let mut stated = header.stated_texts(FRAME_CARDS);
    let is_of_sky = |(key, name): &(&str, &str)| *key != "CTYPE1" || frame_named(name).is_some();
    let implied = || header.stated_texts(IMPLYING_FRAME_CARDS).find(is_of_sky);
    let (key, name) = stated.next().or_else(implied)?;
    let Some(frame) = frame_named(name) else {
        notes::record(format_args!(
            "its frame, {key} = '{name}', is not known: it is not taken for Galactic, equatorial \
             J2000 or ecliptic"
        ));
        return Some(name.to_owned());
    };
    for (other_key, other) in stated.filter(|(_, n)| frame_named(n).is_some_and(|f| f != frame)) {
        notes::record(format_args!("{key} = '{name}' is believed over {other_key} = '{other}'"));
    }
    let equinox = header.stated_number("equinox").ok().flatten();
    if let Some(year) = equinox.filter(|&year| year != 2000.0 && frame != Frame::Galactic) {
        notes::record(format_args!(
            "its EQUINOX is {year}, but its frame is taken as that of 2000"
        ));
    }
    Some(if name.parse::<Frame>().is_ok() { name.into() } else { frame.letter().into() })
}

/// U in the other convention. The mark of an unseen pixel keeps its sign.
pub(super) fn negated<R: Real>(value: R) -> R {
    if sky::is_missing(value.into()) { value } else { R::from_f64(-value.into()) }
}

/// Pairs each array that a caller wants filled with the file's field of the same place.
pub(super) fn pair_up<S, A>(held: &Fields<S>, wanted: Fields<A>) -> Result<Vec<(&S, A)>> {
    if wanted.t.is_some() && held.t.is_none() {
        return Err(Error::format("holds polarization only, but temperature is wanted"));
    }
    if wanted.pol.is_some() && held.pol.is_none() {
        return Err(Error::format("holds one field only, but polarization is wanted"));
    }
    let t = held.t.as_ref().zip(wanted.t);
    let pol = held.pol.iter().flatten().zip(wanted.pol.into_iter().flatten());
    Ok(t.into_iter().chain(pol).collect())
}

/// Refuses a set that is empty, or has an array of another length than `needed`.
pub(super) fn check_lengths<T>(fields: &Fields<impl AsRef<[T]>>, needed: usize) -> Result<()> {
    if fields.iter().next().is_none() {
        return Err(Error::argument("no field is given"));
    }
    match fields.iter().map(|field| field.as_ref().len()).find(|&length| length != needed) {
        Some(length) => {
            Err(Error::argument(format!("an array has {length} values, but {needed} are needed")))
        }
        None => Ok(()),
    }
}
