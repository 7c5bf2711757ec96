//! Writing whole maps.

use super::{glesp, healpix};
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

/// Writes COSMO maps, in the precision and convention of `metadata`: as a GLESP file with an
/// extension for each field, or from a HEALPix grid as a HEALPix RING file.
pub fn write_map_slices<R: Real>(
    path: impl AsRef<Path>,
    grid: &Grid,
    maps: Fields<&[R]>,
    metadata: &Metadata,
) -> Result<()> {
    check_lengths(&maps, grid.npix())?;
    let maps = metadata.label(maps, Field::OF_MAPS);
    write_atomically(path, |sink| {
        metadata.precision.note_if_lost(maps.iter().map(|&(_, map)| map));
        let mut writer = FitsWriter::new(sink, metadata.precision)?;
        match grid.healpix_layout() {
            Some(layout) => healpix::write(&mut writer, grid, layout, &maps, metadata)?,
            None => glesp::write(&mut writer, grid, &maps, metadata)?,
        }
        writer.finish()
    })
}
