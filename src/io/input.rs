//! An open file, as FITS or as text, narrowed to the extensions that the user chose.

use super::choice::{Choice, listed, resolve};
use super::fits::{self, Hdu};
use super::kind::{Kind, healpix_rows};
use super::source::Source;
use super::text::TextTable;
use crate::{Error, Result, notes};

/// An open file of either format.
pub(super) enum Input {
    Fits(FitsFile),
    Text(TextTable),
}

impl Input {
    pub fn new(mut source: Source, choice: &Choice) -> Result<Self> {
        if source.is_fits()? {
            return FitsFile::new(source, choice).map(Self::Fits);
        }
        if choice.extension.as_ref().is_some_and(|extension| extension != "1") {
            return Err(Error::argument("is text, which has no extensions to choose from"));
        }
        TextTable::from_source(source).map(Self::Text)
    }

    /// For readers that take FITS alone.
    pub fn fits(mut source: Source, wanted: &str, choice: &Choice) -> Result<FitsFile> {
        if source.is_fits()? {
            return FitsFile::new(source, choice);
        }
        let what = if source.up_to(0, 1)?.is_empty() { "empty" } else { "not a FITS file" };
        Err(Error::format(format!("is {what}, so it is not {wanted}")))
    }
}

/// A FITS file, with the parts that are still in question. There is at least one.
pub(super) struct FitsFile {
    pub source: Source,
    pub parts: Vec<Hdu>,
    /// How many items the user's choice of extension has: none, one, or one for each field.
    pub chosen: usize,
}

impl FitsFile {
    fn new(mut source: Source, choice: &Choice) -> Result<Self> {
        let mut parts = fits::scan(&mut source)?;
        for part in &mut parts {
            if let Some((length, count)) = healpix_rows(part) {
                part.read_rows_as_columns(length, count);
            }
        }
        let mut chosen = 0;
        if let Some(list) = &choice.extension {
            parts.retain(|part| part.number > 0 || part.image.is_some());
            let offered: Vec<_> = parts.iter().map(|part| (part.number, part.name())).collect();
            // The one that is wanted may lie beyond one whose end is unknown.
            let places = resolve("extension", list, &offered).or_else(|error| {
                parts.last().map_or(Ok(()), Hdu::check_readable).and(Err(error))
            })?;
            chosen = places.len();
            let mut all: Vec<_> = parts.into_iter().map(Some).collect();
            parts = places.concat().into_iter().filter_map(|place| all[place].take()).collect();
        }
        pass_over_faults(&parts, chosen > 0)?;
        if parts.iter().all(|part| Kind::of(part).is_none()) {
            parts.iter().try_for_each(|part| part.headings().check_readable(|_| true))?;
            return Err(Error::format(match chosen {
                0 => "is FITS, but has no table or image",
                _ => "the chosen extension has no table or image",
            }));
        }
        parts.retain(|part| Kind::of(part).is_some());
        Ok(Self { source, parts, chosen })
    }

    pub fn first(&self) -> &Hdu {
        &self.parts[0]
    }

    /// What the file is for: its maps, or else its coefficients, or else its first part.
    pub fn kind(&self) -> Kind {
        let kinds = || self.parts.iter().filter_map(Kind::of);
        let main = kinds().find(|kind| kind.is_map());
        let main = main.or_else(|| kinds().find(|&kind| kind == Kind::Coefficients));
        main.or_else(|| kinds().next()).unwrap_or(Kind::Image)
    }

    /// Keeps the parts that pass the test, if any does, and tells whether one did.
    pub fn prefer(&mut self, is_wanted: impl Fn(&Hdu) -> bool) -> bool {
        let passing = self.parts.iter().filter(|part| is_wanted(part)).count();
        // Of a list of extensions, each must serve.
        let is_found = passing > 0 && (self.chosen < 2 || passing == self.parts.len());
        self.parts.retain(|part| !is_found || is_wanted(part));
        is_found
    }

    /// Keeps the parts that pass the test and have the chosen columns. `wanted` says what they are.
    pub fn require(
        &mut self,
        wanted: &str,
        choice: &Choice,
        is_wanted: impl Fn(&Hdu) -> bool,
    ) -> Result<()> {
        if !self.prefer(&is_wanted) {
            let misfit = self.parts.iter().find(|part| self.chosen > 1 && !is_wanted(part));
            let held = misfit.and_then(Kind::of).unwrap_or(self.kind()).name();
            let subject = if self.chosen > 0 { "the chosen extension holds" } else { "holds" };
            return Err(Error::format(format!("{subject} {held}, not {wanted}")));
        }
        self.prefer(|part| part.headings().chosen(choice).is_ok());
        Ok(())
    }

    /// For readers of one part: keeps the first, and tells of the others.
    pub fn keep_first(&mut self) -> Result<()> {
        if self.chosen > 1 {
            return Err(Error::argument("only one extension can be chosen here"));
        }
        self.note_others(&[0]);
        self.parts.truncate(1);
        Ok(())
    }

    /// Tells of the parts that could have been read in place of those at `used`.
    pub fn note_others(&self, used: &[usize]) {
        let labels = |is_used: bool| {
            let places = (0..self.parts.len()).filter(|place| used.contains(place) == is_used);
            listed(places.map(|place| self.parts[place].label()))
        };
        if used.len() < self.parts.len() {
            notes::record(format_args!(
                "reading extension {}, and not {}; you can choose another extension",
                labels(true),
                labels(false)
            ));
        }
    }
}

/// An extension that cannot be read is an error if it may be wanted, and otherwise gets a note.
fn pass_over_faults(parts: &[Hdu], are_chosen: bool) -> Result<()> {
    let sound = || parts.iter().filter(|part| Kind::of(part).is_some());
    for (part, fault) in parts.iter().filter_map(|part| Some((part, part.fault.as_ref()?))) {
        if are_chosen || sound().next().is_none() {
            return Err(fault.clone());
        } else if sound().any(|other| part.may_go_with(other)) {
            return Err(Error::format(format!(
                "{fault}. To read another extension alone, choose it"
            )));
        }
        notes::record(format_args!("{fault}. That extension is passed over"));
    }
    Ok(())
}
