//! Writing whole maps.

use super::{car, glesp, healpix};
use crate::io::fits::FitsWriter;
use crate::io::metadata::{Metadata, check_lengths};
use crate::io::output::write_atomically;
use crate::io::vocabulary::fields::Field;
use crate::{Error, Fields, Grid, Map, Real, Result};
use std::path::Path;

/// Writes maps of one grid. See [`write_map_slices`].
pub fn write_maps<R: Real>(
    path: impl AsRef<Path>,
    maps: &Fields<Map<R>>,
    metadata: &Metadata,
) -> Result<()> {
    let grid = maps.iter().next().ok_or_else(|| Error::argument("no map is given"))?.grid();
    if let Some(other) = maps.iter().map(Map::grid).find(|&other| other != grid) {
        return Err(Error::argument(format!("the maps are on different grids: {grid}; {other}")));
    }
    write_map_slices(path, grid, maps.as_ref().map(Map::values), metadata)
}

/// Writes COSMO maps, in the precision and convention of `metadata`: from a HEALPix grid as a
/// HEALPix RING file, from evenly spaced colatitudes as a CAR image, and otherwise as a GLESP file
/// with an extension for each field.
pub fn write_map_slices<R: Real>(
    path: impl AsRef<Path>,
    grid: &Grid,
    maps: Fields<&[R]>,
    metadata: &Metadata,
) -> Result<()> {
    check_lengths(&maps, grid.npix())?;
    write_labelled(path, grid, &metadata.label(maps, Field::OF_MAPS), &[], metadata)
}

/// With `names`, the maps go by those and not by their fields.
pub(super) fn write_labelled<R: Real>(
    path: impl AsRef<Path>,
    grid: &Grid,
    maps: &[(Option<Field>, &[R])],
    names: &[&str],
    metadata: &Metadata,
) -> Result<()> {
    let step = car::step_of(grid);
    if grid.is_from_colatitudes() && step.is_none() {
        glesp::check_holds(grid)?;
    }
    write_atomically(path, |sink| {
        metadata.precision.note_if_lost(maps.iter().map(|&(_, map)| map));
        let mut writer = FitsWriter::new(sink, metadata.precision)?;
        match (grid.healpix_layout(), step) {
            (Some(layout), _) => healpix::write(&mut writer, grid, layout, maps, names, metadata)?,
            (_, Some(step)) => car::write(&mut writer, grid, step, maps, names, metadata)?,
            _ => glesp::write(&mut writer, grid, maps, names, metadata)?,
        }
        writer.finish()
    })
}
