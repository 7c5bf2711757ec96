//! Some of the rings of a GLESP file, for a process that holds only those.

use super::file::MapFile;
use super::glesp;
use super::stored::{Arrangement, write_pixels};
use crate::io::metadata::{Metadata, check_lengths, negated, pair_up};
use crate::io::output::DraftShare;
use crate::io::precision::Precision;
use crate::io::source::about;
use crate::io::vocabulary::fields::Field;
use crate::sky::marks;
use crate::{Error, Fields, Grid, Result, memory};
use std::ops::Range;
use std::path::Path;

/// For each ring: its place in a whole map, and in an array of the listed rings.
fn places(grid: &Grid, rings: &[usize]) -> Result<Vec<(Range<usize>, Range<usize>)>> {
    if grid.healpix_layout().is_some() || grid.is_from_colatitudes() {
        return Err(Error::argument(format!("rings of a file need a GLESP grid, not {grid}")));
    }
    let mut end = 0;
    let place = |&ring: &usize| {
        let ring = &grid.rings()[ring];
        end += ring.count;
        (ring.pixels(), end - ring.count..end)
    };
    memory::collect(rings.iter().map(place), "the rings")
}

/// A file may hold x as float32.
fn is_stored_form_of(stored: &Grid, grid: &Grid) -> bool {
    let key = |ring: &crate::Ring| (ring.cos_theta as f32, ring.count, ring.offset);
    stored.rings().iter().map(key).eq(grid.rings().iter().map(key))
}

impl MapFile {
    /// Reads the listed rings of a file on `grid`, one after another.
    pub(crate) fn read_rings(
        &mut self,
        grid: &Grid,
        rings: &[usize],
        maps: Fields<&mut [f64]>,
    ) -> Result<()> {
        about(self.source.name.clone(), || self.fill_rings(grid, rings, maps))
    }

    fn fill_rings(&mut self, grid: &Grid, rings: &[usize], maps: Fields<&mut [f64]>) -> Result<()> {
        let mut places = places(grid, rings)?;
        if self.share_of_image().is_some() {
            return Err(Error::format(
                "holds a CAR map, whose rings cannot be read apart: convert it with cmap",
            ));
        }
        if !is_stored_form_of(self.grid(), grid) {
            return Err(Error::argument(format!("is on {}, but the plan on {grid}", self.grid())));
        }
        check_lengths(&maps, places.last().map_or(0, |(_, local)| local.end))?;
        let last_field = if maps.pol.is_some() { Some(Field::U) } else { self.metadata().field };
        let negates = self.metadata().negates(last_field);
        let mut maps = pair_up(&self.fields, maps)?;
        for (stored, map) in &mut maps {
            let start = |whole: &Range<usize>| match stored.arrangement {
                Arrangement::NorthFirst => grid.npix() - whole.end,
                _ => whole.start,
            };
            // A gzip stream cannot go back.
            places.sort_unstable_by_key(|(whole, _)| start(whole));
            for (whole, local) in &places {
                stored.values.read(&mut self.source, start(whole), &mut map[local.clone()])?;
            }
            if marks::has_huge(map) {
                marks::restore(map);
            }
        }
        if let Some((_, u)) = maps.last_mut().filter(|_| negates) {
            u.iter_mut().for_each(|value| *value = negated(*value));
        }
        Ok(())
    }
}

/// Writes the listed rings into a draft, and with ring 0 the headers. Once every ring is written,
/// the draft is what [`write_map_slices`](super::write_map_slices) makes.
pub(crate) fn write_rings(
    draft: &Path,
    grid: &Grid,
    rings: &[usize],
    maps: Fields<&[f64]>,
    metadata: &Metadata,
) -> Result<()> {
    let places = places(grid, rings)?;
    check_lengths(&maps, places.last().map_or(0, |(_, local)| local.end))?;
    let maps = metadata.label(maps, Field::OF_MAPS);
    let width = if metadata.precision == Precision::Single { 4 } else { 8 };
    let pieces =
        places.iter().map(|(whole, _)| whole.start as u64 * width..whole.end as u64 * width);
    let share = DraftShare {
        comment: glesp::COMMENT,
        precision: metadata.precision,
        fields: maps.len(),
        shared_bytes: grid.npix() as u64 * width,
        pieces: &memory::collect(pieces, "the rings")?,
    };
    let version = |field: usize| (maps.len() > 1).then_some(field + 1);
    share.write(
        draft,
        rings.contains(&0),
        |writer, field| {
            glesp::write_start(writer, grid, maps[field].0, version(field), &[], metadata)
        },
        |writer, field, ring| {
            let (name, map) = maps[field];
            write_pixels(writer, &map[places[ring].1.clone()], metadata.negates(name))
        },
    )
}
