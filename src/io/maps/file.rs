//! An open map file.

use super::layout::{self, Layout, Purpose};
use super::stored::{Arrangement, Stored};
use super::{car, glesp, healpix};
use crate::io::choice::{Choice, Taken, listed, numbered};
use crate::io::input::{FitsFile, Input};
use crate::io::metadata::{Metadata, check_lengths, negated, pair_up};
use crate::io::precision::{check_fits_in, is_sizeable, peak};
use crate::io::source::{Source, about};
use crate::io::vocabulary::fields::Field;
use crate::sky::{is_missing, marks};
use crate::{Error, Fields, Grid, HealpixOrder, Map, Real, Result, notes};
use std::path::Path;

/// Reads all fields of a GLESP, HEALPix or CAR file. See [`MapFile`].
pub fn read_maps<R: Real>(path: impl AsRef<Path>) -> Result<(Fields<Map<R>>, Metadata)> {
    let mut file = MapFile::open(path)?;
    Ok((file.read()?, file.metadata))
}

/// An open map file, whose sizes are known and whose pixels are not yet read.
///
/// Maps come back in the COSMO convention, HEALPix as RING, and other rings from the south. A lone
/// field is `t`. Null values become NaN, and the pixels that a file of a part of the sky lacks
/// [`UNSEEN`](crate::sky::UNSEEN).
pub struct MapFile {
    pub(super) source: Source,
    grid: Grid,
    stored_grid: Grid,
    pub(super) fields: Fields<Stored>,
    metadata: Metadata,
    taken: Vec<Taken>,
    /// Of a mask, the other columns that could be it.
    other_masks: Option<Vec<String>>,
}

impl MapFile {
    /// Reads the headers and the rings.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &Choice::default())
    }

    /// The same for the chosen extension and columns: one for a lone field, two for Q and U, or
    /// three for T, Q and U.
    pub fn open_with(path: impl AsRef<Path>, choice: &Choice) -> Result<Self> {
        Self::open_for(path.as_ref(), choice, Purpose::Maps)
    }

    /// Opens one column as a mask, which is `t` and has no unit. If it keeps no pixel and the table
    /// has other columns, reading it is an error that names them.
    pub fn open_mask(path: impl AsRef<Path>, choice: &Choice) -> Result<Self> {
        Self::open_for(path.as_ref(), choice, Purpose::Mask)
    }

    /// The same, with the masks of Q and U as `pol` if the file has those too.
    pub fn open_masks(path: impl AsRef<Path>, choice: &Choice) -> Result<Self> {
        Self::open_for(path.as_ref(), choice, Purpose::Masks)
    }

    fn open_for(path: &Path, choice: &Choice, purpose: Purpose) -> Result<Self> {
        Source::with(path, |source| {
            Self::from_fits(Input::fits(source, "a map", choice)?, choice, purpose)
        })
    }

    pub(in crate::io) fn from_fits(
        mut file: FitsFile,
        choice: &Choice,
        purpose: Purpose,
    ) -> Result<Self> {
        let layout = layout::find(&mut file, choice, purpose)?;
        Self::laid_out(file, layout, purpose)
    }

    pub(super) fn laid_out(file: FitsFile, layout: Layout, purpose: Purpose) -> Result<Self> {
        let Layout { grid: stored_grid, fields, metadata, taken, others } = layout;
        let grid = match stored_grid.healpix_layout() {
            Some((nside, HealpixOrder::Nested)) => Grid::healpix(nside, HealpixOrder::Ring)?,
            _ => stored_grid.clone(),
        };
        let other_masks = (purpose != Purpose::Maps && fields.pol.is_none()).then_some(others);
        Ok(Self { source: file.source, grid, stored_grid, fields, metadata, taken, other_masks })
    }

    /// Says what a lone field is. A file of U alone needs this to honour POLCCONV = IAU, unless
    /// it names its field itself.
    #[must_use]
    pub fn holding(mut self, field: Field) -> Self {
        if self.fields.pol.is_none() {
            self.metadata.field = Some(field);
        }
        self
    }

    /// The grid of the maps as they are read.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// If this is a CAR file, the part of the grid's pixels that it has.
    pub fn share_of_image(&self) -> Option<f64> {
        match &self.fields.iter().next()?.arrangement {
            Arrangement::Car(placement) => Some(placement.share()),
            _ => None,
        }
    }

    /// Which fields the file holds.
    pub fn fields(&self) -> Fields<()> {
        self.fields.shape()
    }

    /// What the file says about its values.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// The column of each field.
    pub fn taken(&self) -> &[Taken] {
        &self.taken
    }

    /// The grid in the file's own order.
    pub(in crate::io) fn stored_grid(&self) -> &Grid {
        &self.stored_grid
    }

    /// Reads all fields.
    pub fn read<R: Real>(&mut self) -> Result<Fields<Map<R>>> {
        let mut maps = self.fields().try_map(|()| Map::zeros(&self.grid))?;
        self.read_into(maps.as_mut().map(Map::values_mut))?;
        Ok(maps)
    }

    /// Reads the fields for which an array of `grid().npix()` values is given.
    pub fn read_into<R: Real>(&mut self, maps: Fields<&mut [R]>) -> Result<()> {
        self.read_as(None, maps)
    }

    /// The same, where `lone` says for this once what a lone field is.
    pub(crate) fn read_as<R: Real>(
        &mut self,
        lone: Option<Field>,
        maps: Fields<&mut [R]>,
    ) -> Result<()> {
        about(self.source.name.clone(), || self.fill(lone.or(self.metadata.field), maps))
    }

    fn fill<R: Real>(&mut self, lone: Option<Field>, maps: Fields<&mut [R]>) -> Result<()> {
        check_lengths(&maps, self.grid.npix())?;
        let last_field = if maps.pol.is_some() { Some(Field::U) } else { lone };
        let mut maps = pair_up(&self.fields, maps)?;
        if self.grid.healpix_layout().is_some() {
            healpix::read(&mut self.source, &self.stored_grid, &mut maps)?;
        } else {
            for (stored, map) in &mut maps {
                match &stored.arrangement {
                    Arrangement::Car(place) => {
                        car::read(&mut self.source, &stored.values, place, map)?
                    }
                    _ => glesp::read(&mut self.source, &self.grid, stored, map)?,
                }
            }
        }
        for (stored, map) in &mut maps {
            let has_huge = marks::has_huge(map);
            if has_huge || !map.iter().copied().any(is_sizeable) {
                check_narrowing::<R>(&mut self.source, stored)?;
            }
            if has_huge {
                marks::restore(map);
            }
            self.other_masks
                .as_ref()
                .map_or(Ok(()), |others| check_mask(map, &self.taken, others))?;
        }
        if let Some((_, u)) = maps.last_mut().filter(|_| self.metadata.negates(last_field)) {
            u.iter_mut().for_each(|value| *value = negated(*value));
        }
        Ok(())
    }
}

/// Reads a column again as float64, to see what became of it as `R`.
fn check_narrowing<R: Real>(source: &mut Source, stored: &Stored) -> Result<()> {
    let column = &stored.values;
    if size_of::<R>() > 4 || !column.may_exceed_single() {
        return Ok(());
    }
    let (mut buffer, mut largest) = ([0.0; 1024], 0f64);
    for first in (0..column.len()).step_by(buffer.len()) {
        let length = buffer.len().min(column.len() - first);
        column.read::<f64>(source, first, &mut buffer[..length])?;
        largest = largest.max(peak(&buffer[..length]));
    }
    check_fits_in::<R>(largest)
}

/// WMAP's mask of polarization has zeros in its first column, and the mask under N_OBS.
fn check_mask<R: Real>(mask: &[R], taken: &[Taken], others: &[String]) -> Result<()> {
    if mask.iter().any(|&value| value.into() != 0.0 && !is_missing(value.into())) {
        return Ok(());
    }
    if others.is_empty() {
        notes::record("the mask keeps no pixel");
        return Ok(());
    }
    let column = listed(taken.iter().map(|taken| numbered(taken.column, &taken.name)));
    Err(Error::format(format!(
        "the mask in column {column} keeps no pixel, but there is also {}: choose another column",
        listed(others.iter().cloned())
    )))
}
