//! Between HEALPix's two numberings of pixels.

use crate::geometry::pixels::check_length;
use crate::{Error, Fields, Grid, HealpixOrder, Real, Result, memory};

/// Changes HEALPix maps from one numbering to another. After an error none has changed.
pub fn reorder<R: Real>(
    maps: Fields<&mut [R]>,
    old: HealpixOrder,
    new: HealpixOrder,
) -> Result<()> {
    let npix = maps.iter().next().map_or(0, |map| map.len());
    let nside = (npix / 12).isqrt();
    if nside == 0 || 12 * nside * nside != npix {
        return Err(Error::argument(format!("npix is {npix}, but HEALPix has 12 nside^2 pixels")));
    }
    let (old, new) = (Grid::healpix(nside, old)?, Grid::healpix(nside, new)?);
    maps.iter().try_for_each(|map| check_length(&old, map, "a map"))?;
    let mut copy: Vec<R> = memory::zeroed(npix, "a map")?;
    for map in maps {
        copy.copy_from_slice(map);
        for (j, ring) in old.rings().iter().enumerate() {
            (0..ring.count).for_each(|k| map[new.index(j, k)] = copy[old.index(j, k)]);
        }
    }
    Ok(())
}
