//! Files of any number of maps, each with a name.

use super::layout::{self, Purpose, is_car};
use super::stored::Named;
use super::write::write_labelled;
use super::{MapFile, car};
use crate::io::choice::{Choice, resolve_columns};
use crate::io::input::{FitsFile, Input};
use crate::io::metadata::{Metadata, negated};
use crate::io::source::Source;
use crate::io::vocabulary::fields::Field;
use crate::{Error, Fields, Grid, Real, Result, notes};
use std::path::Path;

/// A table has at most 999 columns, and a GLESP file needs two for its rings.
const MOST_MAPS: usize = 997;

/// An open file, of which all maps are read: the columns of its tables, or the planes of its images.
///
/// They come as from a [`MapFile`], so one that is named as U has the COSMO convention.
pub struct NamedMaps {
    file: MapFile,
    maps: Vec<Named>,
}

impl NamedMaps {
    /// The columns of `choice` are names, or numbers that count all the maps from 1.
    pub fn open(path: impl AsRef<Path>, choice: &Choice) -> Result<Self> {
        let parts = Choice::new(choice.extension.as_deref(), None);
        Source::with(path.as_ref(), |source| {
            let mut file = Input::fits(source, "a map", &parts)?;
            // What would be taken for T, Q and U does not matter here, only which parts hold maps.
            let (layout, _) = notes::collect(|| layout::find(&mut file, &parts, Purpose::Maps));
            let (mut layout, maps) = (layout?, chosen(all_maps(&mut file)?, choice)?);
            let (first, others) =
                maps.split_first().ok_or_else(|| Error::format("holds no map"))?;
            if let Some(other) = others.iter().find(|other| other.grid != first.grid) {
                let (first, other) = (&first.name, &other.name);
                return Err(Error::format(format!(
                    "{first} and {other} are on different grids: choose an extension"
                )));
            }
            (layout.grid, layout.metadata) = (first.grid.clone(), first.metadata.clone());
            if let Some(other) =
                others.iter().find(|other| other.metadata.unit != first.metadata.unit)
            {
                notes::record(format_args!(
                    "{} and {} differ in their units, and none is converted",
                    first.name, other.name
                ));
                layout.metadata.unit = None;
            }
            Ok(Self { file: MapFile::laid_out(file, layout, Purpose::Maps)?, maps })
        })
    }

    /// The grid of the maps as they are read.
    pub fn grid(&self) -> &Grid {
        self.file.grid()
    }

    /// The frame, and the unit if all the maps have one.
    pub fn metadata(&self) -> &Metadata {
        self.file.metadata()
    }

    /// The name of each map.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.maps.iter().map(|map| &*map.name)
    }

    /// Reads the maps, one after another.
    pub fn read_into<R: Real>(&mut self, values: &mut [R]) -> Result<()> {
        let npix = self.grid().npix();
        check_total(values.len(), self.maps.len(), npix)?;
        for (map, values) in self.maps.iter().zip(values.chunks_mut(npix)) {
            self.file.fields = Fields::temperature(map.stored.clone());
            let is_u = Field::from_name(&map.name) == Some(Field::U)
                && map.metadata.negates(Some(Field::U));
            self.file.read_as(Some(Field::T), Fields::temperature(values))?;
            values.iter_mut().filter(|_| is_u).for_each(|value| *value = negated(*value));
        }
        Ok(())
    }
}

fn all_maps(file: &mut FitsFile) -> Result<Vec<Named>> {
    let mut maps = Vec::new();
    for part in 0..file.parts.len() {
        let is_image = is_car(&file.parts[part]);
        let mut own = if is_image {
            car::named_planes(&file.parts[part])?
        } else {
            layout::named_columns(file, part)?
        };
        // Where each field has an extension, that has the name.
        let (hdu, is_one_of_many) = (&file.parts[part], file.parts.len() > 1);
        let label = hdu
            .header
            .text("FIELD")
            .or(Some(hdu.name()).filter(|name| is_one_of_many && !name.is_empty()));
        if let ([only], Some(label)) = (&mut own[..], label)
            && ["TEMPERATURE", ""].contains(&&*only.name)
        {
            only.name = label.into();
        }
        maps.append(&mut own);
    }
    Ok(maps)
}

fn chosen(maps: Vec<Named>, choice: &Choice) -> Result<Vec<Named>> {
    let Some(list) = &choice.columns else { return Ok(maps) };
    let offered: Vec<_> = (1..).zip(maps.iter().map(|map| &*map.name)).collect();
    let places = resolve_columns(list, &offered)?;
    let mut maps: Vec<_> = maps.into_iter().map(Some).collect();
    Ok(places.into_iter().filter_map(|place| maps[place].take()).collect())
}

fn check_total(given: usize, count: usize, npix: usize) -> Result<()> {
    if given == count * npix {
        return Ok(());
    }
    Err(Error::argument(format!("there are {given} values, but {count} maps of {npix} pixels")))
}

/// Writes maps that follow one another in `values`, as the columns of a table or the planes of a CAR
/// image. The kind of file is as for [`write_maps`](super::write_maps).
pub fn write_named_maps<R: Real>(
    path: impl AsRef<Path>,
    grid: &Grid,
    names: &[&str],
    values: &[R],
    metadata: &Metadata,
) -> Result<()> {
    crate::limits::check_range("the number of maps", names.len(), 1, MOST_MAPS)?;
    check_total(values.len(), names.len(), grid.npix())?;
    for (at, name) in names.iter().enumerate() {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-+. ".contains(c);
        let fault = if name.trim() != *name
            || !(1..=68).contains(&name.len())
            || !name.chars().all(is_plain)
        {
            "must be 1 to 68 letters, digits, inner blanks or any of _-+."
        } else if names[..at].iter().any(|earlier| earlier.eq_ignore_ascii_case(name)) {
            "is given twice"
        } else if name.eq_ignore_ascii_case("PIXEL") {
            "is HEALPix's for the numbers of pixels"
        } else {
            continue;
        };
        return Err(Error::argument(format!("the name {name:?} of a column {fault}")));
    }
    let metadata = Metadata { field: None, convention: None, ..metadata.clone() };
    write_labelled(
        path,
        grid,
        &Vec::from_iter(values.chunks(grid.npix()).map(|map| (None, map))),
        names,
        &metadata,
    )
}
