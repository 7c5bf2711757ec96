//! From the headers of a file to its grid, and the column of each field.

use super::stored::{Named, Stored};
use super::{car, glesp, healpix};
use crate::io::choice::{Choice, Taken};
use crate::io::differences::note_differences;
use crate::io::extensions::{Unlabelled, note_if_cut_short, sort_into_fields};
use crate::io::fits::Hdu;
use crate::io::input::FitsFile;
use crate::io::kind::{Kind, has_size_of_map, is_unmarked_map};
use crate::io::metadata::Metadata;
use crate::io::stokes::MapColumns;
use crate::io::vocabulary::fields::{Field, is_unsigned};
use crate::{Error, Fields, Grid, Result, notes};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::io) enum Purpose {
    Maps,
    Mask,
    /// That of T, and those of Q and U if there are any.
    Masks,
}

/// What a file's headers say. A HEALPix grid is in the file's own order.
pub(super) struct Layout {
    pub grid: Grid,
    pub fields: Fields<Stored>,
    pub metadata: Metadata,
    pub taken: Vec<Taken>,
    /// The other columns of values in the first table that is read.
    pub others: Vec<String>,
}

/// The place of a part in the file, and of a column in that part.
type Place = (usize, usize);

struct Finder<'a> {
    file: &'a mut FitsFile,
    choice: &'a Choice,
    purpose: Purpose,
    is_glesp: bool,
}

/// Whether a part is an image that can be read as a map.
pub(in crate::io) fn is_car(part: &Hdu) -> bool {
    Kind::of(part) == Some(Kind::Image) && car::Placement::of(part).is_ok()
}

pub(super) fn find(file: &mut FitsFile, choice: &Choice, purpose: Purpose) -> Result<Layout> {
    let has_map = file.kind().is_map();
    let is_chosen = *choice != Choice::default();
    // Beside a table of maps, an image is a preview.
    if !has_map && file.prefer(is_car) {
        return car::find(file, choice, purpose);
    } else if file.kind() == Kind::Image && file.first().header.get("CTYPE1").is_some() {
        car::Placement::of(file.first())?;
    }
    file.require("a map", choice, |part| match Kind::of(part) {
        Some(Kind::Spectra) => !has_map && is_unmarked_map(part, is_chosen),
        kind => kind.is_some_and(Kind::is_map),
    })?;
    // Planck's beams and WMAP's weights follow the map, and may have its cards.
    file.prefer(|part| Kind::of(part) == Some(Kind::GlespMap) || has_size_of_map(part));
    let kind = Kind::of(file.first());
    if !file.prefer(|part| Kind::of(part) == kind) {
        return Err(Error::argument("the chosen extensions hold maps of different kinds"));
    }
    let mut finder = Finder { file, choice, purpose, is_glesp: kind == Some(Kind::GlespMap) };
    let places = finder.places()?;
    finder.layout(places)
}

/// Every map in a table.
pub(super) fn named_columns(file: &mut FitsFile, part: usize) -> Result<Vec<Named>> {
    let is_glesp = Kind::of(&file.parts[part]) == Some(Kind::GlespMap);
    let mut finder = Finder { file, choice: &Choice::default(), purpose: Purpose::Maps, is_glesp };
    let values = finder.columns(part).values;
    let named = |column: usize| {
        let ((grid, stored), hdu) = (finder.stored((part, column))?, &finder.file.parts[part]);
        let metadata = Metadata::read(&hdu.header, &hdu.columns[column], is_glesp)?;
        let name = hdu.header.text(&format!("TTYPE{}", hdu.columns[column].number)).unwrap_or("");
        Ok(Named { name: name.into(), grid, stored, metadata })
    };
    values.into_iter().map(named).collect()
}

impl Finder<'_> {
    fn columns(&self, part: usize) -> MapColumns {
        let hdu = &self.file.parts[part];
        let (frame, values) =
            if self.is_glesp { glesp::split_columns(hdu) } else { healpix::split_columns(hdu) };
        MapColumns { headings: hdu.headings(), frame, values, is_polar: hdu.header.flag("POLAR") }
    }

    /// The fields of one table. A choice that is the reader's own is noted.
    fn pick(&self, part: usize) -> Result<Fields<usize>> {
        let columns = self.columns(part);
        if let Some(chosen) = columns.chosen(self.choice)? {
            if self.purpose == Purpose::Mask && chosen.pol.is_some() {
                return Err(Error::argument("a mask is one column, but several are chosen"));
            }
            return Ok(chosen);
        }
        let pick = match self.purpose {
            Purpose::Maps => columns.maps()?,
            purpose => columns.mask(purpose == Purpose::Masks)?,
        };
        match (self.purpose, pick.places.t) {
            (Purpose::Mask | Purpose::Masks, _) => columns.note_mask(&pick),
            (_, t) => {
                let field = t.and_then(|t| self.label((part, t))).unwrap_or(Field::T);
                columns.note(&pick, &format!("{field:?}"));
            }
        }
        Ok(pick.places)
    }

    /// What a column is by the FIELD card, its name or its extension's. Many programs call every
    /// column TEMPERATURE, so that name gives no label.
    fn label(&self, (part, column): Place) -> Option<Field> {
        let hdu = &self.file.parts[part];
        let by_name = Field::from_name(&hdu.columns[column].name).filter(|&f| f != Field::T);
        let by_card = hdu.header.text("FIELD").and_then(Field::from_name);
        by_card.or(by_name).or_else(|| Field::from_name(hdu.name()))
    }

    /// The fields stand in the columns of one table, or in an extension each.
    fn places(&self) -> Result<Fields<Place>> {
        let lone = |part| {
            let (fields, _) = notes::collect(|| self.pick(part));
            fields.ok().filter(|fields| fields.pol.is_none())?.t
        };
        let count = self.file.parts.len();
        if lone(0).is_none() && self.file.chosen < 2 {
            self.file.note_others(&[0]);
            return Ok(self.pick(0)?.map(|column| (0, column)));
        }
        let labels: Vec<_> = (0..count).map(|part| self.label((part, lone(part)?))).collect();
        let first = self.file.first();
        let unlabelled = match first.header.flag("POLAR") {
            _ if (0..count.min(3)).any(|part| lone(part).is_none()) => Unlabelled::AreSkies,
            // HEALPix writes a polarized partial sky as three extensions of one field each.
            _ if !self.is_glesp && (count != 3 || healpix::index_column(first).is_none()) => {
                Unlabelled::AreSkies
            }
            Some(true) => Unlabelled::AreFields,
            Some(false) => Unlabelled::AreSkies,
            None => Unlabelled::MayBeFields,
        };
        let parts = sort_into_fields(self.file, &labels, Field::OF_MAPS, unlabelled)?;
        if self.purpose == Purpose::Maps && self.choice.columns.is_none() {
            note_if_cut_short(self.file);
        }
        parts.try_map(|part| {
            let column = self.pick(part)?.into_iter().next();
            Ok((part, column.ok_or_else(|| Error::format("holds no map"))?))
        })
    }

    fn stored(&mut self, (part, column): Place) -> Result<(Grid, Stored)> {
        let (source, hdu) = (&mut self.file.source, &self.file.parts[part]);
        let values = hdu.columns[column].clone();
        let (grid, arrangement) = match self.is_glesp {
            true => glesp::read_grid(source, hdu, &values)?,
            false => healpix::read_grid(hdu, &values)?,
        };
        Ok((grid, Stored { values, arrangement }))
    }

    fn layout(&mut self, mut places: Fields<Place>) -> Result<Layout> {
        if self.purpose == Purpose::Mask {
            let t = places.t.ok_or_else(|| Error::format("holds Q and U, not a mask"))?;
            places = Fields::temperature(t);
        }
        let first = places.into_iter().next().ok_or_else(|| Error::format("holds no map"))?;
        let mut grids = Vec::new();
        let fields = places.try_map(|(part, column)| {
            let (grid, stored) = self.stored((part, column))?;
            grids.push(grid);
            Ok(stored)
        })?;
        let grid = grids.remove(0);
        if let Some(other) = grids.iter().find(|&other| *other != grid) {
            return Err(Error::format(format!("has maps on different grids: {grid}; {other}")));
        }
        let metadata = self.metadata(places)?;
        let taken = places.named(Field::OF_MAPS).map(|(field, (part, column))| {
            let role = format!("{:?}", metadata.field.unwrap_or(field));
            self.file.parts[part].headings().taken(role, column)
        });
        let MapColumns { headings, mut frame, .. } = self.columns(first.0);
        frame.push(first.1);
        let (taken, others) = (taken.collect(), headings.others(&frame));
        Ok(Layout { grid, fields, metadata, taken, others })
    }

    fn metadata(&self, places: Fields<Place>) -> Result<Metadata> {
        let each = places.try_map(|(part, column)| {
            let hdu = &self.file.parts[part];
            Metadata::read(&hdu.header, &hdu.columns[column], self.is_glesp)
        })?;
        note_differences(each.as_ref().named(["T", "Q", "U"]));
        let first = each.iter().next().cloned().unwrap_or_default();
        Ok(match (&each.pol, places.t) {
            _ if self.purpose != Purpose::Maps => {
                Metadata { field: None, convention: None, unit: None, ..first }
            }
            (Some([_, u]), _) => {
                // Variances and hits have no sign, though they are chosen in the place of U.
                let name = |(part, column): Place| &self.file.parts[part].columns[column].name;
                let has_sign = !places.pol.is_some_and(|[_, u]| is_unsigned(name(u)));
                let convention = u.convention.or(first.convention).filter(|_| has_sign);
                Metadata { field: None, convention, ..first }
            }
            (None, t) => {
                let label = t.and_then(|t| self.label(t)).filter(|&field| field != Field::T);
                Metadata { field: first.field.or(label), ..first }
            }
        })
    }
}
