//! Which columns of a map's table are T, Q and U, or a mask.

use super::choice::Choice;
use super::headings::Headings;
use super::vocabulary::fields::{Field, FieldName, is_auxiliary, is_mask, masks_field};
use super::vocabulary::words::is_placeholder;
use crate::{Error, Fields, Result, notes};

/// The columns to read, as places among the readable ones.
pub(super) struct Pick {
    pub places: Fields<usize>,
    /// Whether their names do not bear it out.
    is_guess: bool,
}

/// The columns of a table, of which those at `values` may be maps.
pub(super) struct MapColumns {
    pub headings: Headings,
    /// The columns that say where the values lie.
    pub frame: Vec<usize>,
    pub values: Vec<usize>,
    /// The POLAR card.
    pub is_polar: Option<bool>,
}

impl MapColumns {
    /// The user's choice: a lone field, Q and U, or all three.
    pub fn chosen(&self, choice: &Choice) -> Result<Option<Fields<usize>>> {
        let Some(places) = self.headings.chosen(choice)? else { return Ok(None) };
        if let Some(&place) = places.iter().find(|place| !self.values.contains(place)) {
            let label = self.headings.readable[place].label();
            return Err(Error::argument(format!("column {label} holds no value for each pixel")));
        }
        let fields = in_order(&places).ok_or_else(|| {
            let count = places.len();
            Error::argument(format!("{count} columns are chosen, but a map has T, Q U, or T Q U; a reader for fields takes any number"))
        })?;
        for (role, place) in fields.named(Field::OF_MAPS).filter(|_| fields.pol.is_some()) {
            if Field::from_name(self.headings.name(place)).is_some_and(|named| named != role) {
                let label = self.headings.readable[place].label();
                notes::record(format_args!("column {label} is read as {role:?}, as was chosen"));
            }
        }
        Ok(Some(fields))
    }

    /// Q and U by name, with their T. Without such names, one column is T.
    pub fn maps(&self) -> Result<Pick> {
        self.headings.check_readable(|name| Field::from_name(name).is_some())?;
        let named = |place: &usize| Some((*place, FieldName::parse(self.headings.name(*place))?));
        let mut named: Vec<_> = self.values.iter().filter_map(named).collect();
        // The plainest names first: I_STOKES before I_STOKES_INP, and I_ML before TEMP_ML.
        named.sort_by_key(|(_, name)| (!name.suffixes.is_empty(), !name.is_letter));
        let of = |field| named.iter().filter(move |(_, name)| name.field == field);
        let partner = |field, of_q: &FieldName| {
            of(field).find(|(_, name)| name.suffixes == of_q.suffixes).map(|&(place, _)| place)
        };
        let pair = of(Field::Q).find_map(|(q, name)| Some((name, [*q, partner(Field::U, name)?])));
        let sure_t = of(Field::T).find(|(_, name)| name.is_sure()).map(|&(place, _)| place);
        let is_sky = |place: &usize| !is_auxiliary(self.headings.name(*place));
        let first = self.values.iter().copied().find(is_sky);
        if let Some((name, pol)) = pair {
            let t = partner(Field::T, name).or(sure_t);
            let unnamed = first.filter(|&first| {
                t.is_none() && first < pol[0] && named.iter().all(|&(place, _)| place != first)
            });
            let is_guess =
                unnamed.is_some_and(|t| !self.headings.name(t).eq_ignore_ascii_case("signal"));
            return Ok(Pick { places: Fields { t: t.or(unnamed), pol: Some(pol) }, is_guess });
        }
        if let Some(places) = self.unnamed_stokes() {
            return Ok(Pick { places, is_guess: true });
        }
        // Planck's models of dust have an amplitude first, and a TEMP or TEMP_ML later.
        let is_stokes_i = |(place, name): &&(usize, FieldName)| {
            name.is_letter && name.is_sure()
                || self.headings.name(*place).eq_ignore_ascii_case("temperature")
        };
        let t = of(Field::T).find(is_stokes_i).map(|&(place, _)| place);
        let t = t.or(first).or(self.values.first().copied());
        let t = t.ok_or_else(|| Error::format("holds no map"))?;
        Ok(Pick { places: Fields::temperature(t), is_guess: false })
    }

    /// Three columns are T, Q, U if their names say nothing, or POLAR says so and they do not
    /// speak against it.
    fn unnamed_stokes(&self) -> Option<Fields<usize>> {
        let [t, q, u, ref rest @ ..] = self.values[..] else { return None };
        let fits = |(field, place): (Field, usize)| {
            let name = self.headings.name(place);
            match Field::from_name(name) {
                Some(named) => named == field,
                None if self.is_polar == Some(true) => !is_auxiliary(name),
                None => is_placeholder(name),
            }
        };
        let places = Fields::all(t, q, u);
        (self.is_polar.unwrap_or(rest.is_empty()) && places.named(Field::OF_MAPS).all(fits))
            .then_some(places)
    }

    /// The first column that is called a mask, or else what would be T. With `for_each_field`, a
    /// later one may be called the mask of polarization.
    pub fn mask(&self, for_each_field: bool) -> Result<Pick> {
        self.headings.check_readable(is_mask)?;
        let named = || self.values.iter().copied().filter(|&at| is_mask(self.headings.name(at)));
        let of = |field| named().find(|&at| masks_field(self.headings.name(at), field));
        let pol = of(Field::Q).zip(of(Field::U)).map(Into::into).filter(|_| for_each_field);
        let other = named().find(|at| pol.is_none_or(|pol: [usize; 2]| !pol.contains(at)));
        let by_name = |t| Ok(Pick { places: Fields { t: Some(t), pol }, is_guess: false });
        other.or(named().next()).map_or_else(|| self.maps(), by_name)
    }

    /// Tells of a guess, and of the columns that are left out. `lone` is the role of a lone field.
    pub fn note(&self, pick: &Pick, lone: &str) {
        let role =
            |field| if pick.places.pol.is_none() { lone.into() } else { format!("{field:?}") };
        let picked = pick.places.named(Field::OF_MAPS).map(|(field, place)| (role(field), place));
        self.headings.note_pick(&picked.collect::<Vec<_>>(), &self.frame, pick.is_guess);
    }

    /// The same for a mask, which the T of named T, Q, U serves as without remark.
    pub fn note_mask(&self, pick: &Pick) {
        let Some(t) = pick.places.t else { return };
        let stokes = pick.places.pol.filter(|_| !pick.is_guess).into_iter().flatten();
        let expected: Vec<_> = self.frame.iter().copied().chain(stokes).collect();
        self.headings.note_pick(&[("the mask".into(), t)], &expected, false);
    }
}

/// One item as T, two as Q and U, or three as T, Q and U.
pub(super) fn in_order(items: &[usize]) -> Option<Fields<usize>> {
    match *items {
        [t] => Some(Fields::temperature(t)),
        [q, u] => Some(Fields::polarization(q, u)),
        [t, q, u] => Some(Fields::all(t, q, u)),
        _ => None,
    }
}
