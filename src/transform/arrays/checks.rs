//! Checks of a transform's arguments, with messages that name the array and the place.

use super::{Input, Places, Run, in_its_precision};
use crate::sky::{is_missing, marks};
use crate::{Error, ErrorKind, Fields, Real, Result, overflow};

/// One side of a transform: what its arrays hold, and where.
#[derive(Clone, Copy)]
pub(in crate::transform) struct Side<'a> {
    /// One item, such as "pixel", and the real numbers in it.
    pub item: (&'static str, usize),
    pub names: [&'static str; 3],
    /// The items of an array, unless it has `places`.
    length: usize,
    places: Option<&'a Places>,
}

impl<'a> Side<'a> {
    pub fn pixels(length: usize) -> Self {
        Self { item: ("pixel", 1), names: ["T", "Q", "U"], length, places: None }
    }

    pub fn coefficients(length: usize) -> Self {
        Self { item: ("coefficient", 2), names: ["T", "E", "B"], length, places: None }
    }

    pub fn modes(length: usize) -> Self {
        Self { item: ("mode", 2), ..Self::pixels(length) }
    }

    /// The same side at the caller's places, if there are any. Those count real numbers.
    pub fn at(self, places: Option<&'a Places>) -> Self {
        Self { item: (self.item.0, places.map_or(self.item.1, |_| 1)), places, ..self }
    }

    /// Both sides hold the same fields, at the right lengths in items.
    pub fn check_sides(self, own: Fields<usize>, other: Self, others: Fields<usize>) -> Result<()> {
        if own.shape() != others.shape() {
            let (first, second) = (self.item.0, other.item.0);
            let message = format!("the {first}s and the {second}s hold different fields");
            return Err(Error::argument(message));
        }
        self.check_lengths(own).and_then(|()| other.check_lengths(others))
    }

    pub fn check_lengths(self, lengths: Fields<usize>) -> Result<()> {
        let needed = self.places.map_or(self.length, Places::length);
        let is_wrong = |given| given < needed || given > needed && self.places.is_none();
        match lengths.named(self.names).find(|&(_, given)| is_wrong(given)) {
            None => Ok(()),
            Some((name, given)) => Err(Error::argument(format!(
                "{name} has {given} {}s, but the plan needs {needed}",
                self.item.0
            ))),
        }
    }

    /// The side's places have one run for each of `counts`, which only a ring may leave empty.
    pub fn check_runs(
        self,
        counts: impl ExactSizeIterator<Item = usize>,
        are_rings: bool,
    ) -> Result<()> {
        let Some(runs) = self.places.map(Places::runs) else { return Ok(()) };
        let fits = |(run, count): (&Run, usize)| run.count == count || run.count == 0 && are_rings;
        if runs.len() == counts.len() && runs.iter().zip(counts).all(fits) {
            return Ok(());
        }
        Err(Error::argument(format!("the places of the {}s do not fit the plan", self.item.0)))
    }

    pub fn check_writable(self) -> Result<()> {
        self.places.map_or(Ok(()), |places| places.check_writable(self.item.0))
    }

    /// An error that names the first item without a value, if there is one.
    pub fn check_values(self, arrays: Fields<Input>) -> Result<()> {
        arrays.named(self.names).try_for_each(|(name, array)| {
            in_its_precision!(Input, array, |values| self.check_array(name, values))
        })
    }

    fn check_array<R: Real>(self, name: &str, values: &[R]) -> Result<()> {
        let (item, width) = self.item;
        let numbers = |at: usize| &values[width * at..][..width];
        let is_bad = |&at: &usize| numbers(at).iter().any(|&value| is_missing(value.into()));
        let found = match self.places {
            Some(places) => places.each().find(is_bad),
            None => (0..values.len() / width).find(is_bad),
        };
        let Some(at) = found else {
            if item == "pixel" && self.places.is_none() {
                marks::note_outliers(name, values);
            }
            return Ok(());
        };
        let value = match numbers(at) {
            [re, im] => format!("({re:?}, {im:?})"),
            real => format!("{:?}", real[0]),
        };
        Err(Error::new(ErrorKind::BadValue, format!("{item} {at} of {name} is {value}")))
    }

    pub fn check_no_overflow(self, results: Fields<Input>) -> Result<()> {
        results.named(self.names).try_for_each(|(name, array)| {
            in_its_precision!(Input, array, |values| overflow::check(name, values))
        })
    }
}

/// Runs a check on each sky, and names the sky if there are several.
pub(in crate::transform) fn check_each_sky<S>(
    skies: impl ExactSizeIterator<Item = S>,
    mut check: impl FnMut(S) -> Result<()>,
) -> Result<()> {
    let count = skies.len();
    skies.enumerate().try_for_each(|(index, sky)| {
        let name = |error: Error| error.about(format_args!("sky {} of {count}", index + 1));
        check(sky).map_err(|error| if count > 1 { name(error) } else { error })
    })
}
