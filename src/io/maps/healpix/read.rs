//! Reading the pixels of HEALPix maps into RING order, in one pass and without a copy of a map.

use crate::grid::Square;
use crate::io::checked::whole;
use crate::io::maps::stored::{Arrangement, Numbering, Stored};
use crate::io::source::Source;
use crate::sky::UNSEEN;
use crate::{Grid, HealpixOrder, Real, Result, memory};

type Target<'a, R> = (&'a Stored, &'a mut [R]);

/// Fills the maps in RING order. `grid` is in the file's order.
pub(in crate::io::maps) fn read<R: Real>(
    source: &mut Source,
    grid: &Grid,
    maps: &mut [Target<R>],
) -> Result<()> {
    for group in maps.chunk_by_mut(|a, b| a.0.values.runs_beside(&b.0.values)) {
        let Arrangement::Healpix(numbering) = &group[0].0.arrangement else { continue };
        if numbering.explicit.is_some() || group[0].0.values.len() < grid.npix() {
            group.iter_mut().for_each(|(_, map)| map.fill(R::from_f64(UNSEEN)));
        }
        match (grid.healpix_layout(), &numbering.explicit) {
            (Some((_, HealpixOrder::Ring)), None) => read_in_place(source, numbering, group)?,
            _ => read_scattered(source, grid, numbering, group)?,
        }
        if let Some(bad) = numbering.bad {
            let is_bad = |value: &&mut R| (**value).into() as f32 == bad as f32;
            let values = group.iter_mut().flat_map(|(_, map)| map.iter_mut());
            values.filter(is_bad).for_each(|value| *value = R::from_f64(f64::NAN));
        }
    }
    Ok(())
}

fn read_in_place<R: Real>(
    source: &mut Source,
    numbering: &Numbering,
    group: &mut [Target<R>],
) -> Result<()> {
    for range in group[0].0.values.chunks() {
        for (stored, map) in &mut *group {
            stored.values.read(source, range.start, &mut map[numbering.first..][range.clone()])?;
        }
    }
    Ok(())
}

fn read_scattered<R: Real>(
    source: &mut Source,
    grid: &Grid,
    numbering: &Numbering,
    group: &mut [Target<R>],
) -> Result<()> {
    let length = group[0].0.values.chunk_length();
    let mut numbers = memory::zeroed::<f64>(length, "pixel numbers")?;
    let mut places = memory::with_capacity(length, "pixel numbers")?;
    let mut values = memory::zeroed::<R>(length, "pixels")?;
    for range in group[0].0.values.chunks() {
        places.clear();
        if let Some(index) = &numbering.explicit {
            index.read(source, range.start, &mut numbers[..range.len()])?;
            for &number in &numbers[..range.len()] {
                places.push(whole("a pixel number", number, grid.npix() - 1)?);
            }
        } else {
            places.extend(range.clone().map(|row| numbering.first + row));
        }
        if let Some((nside, HealpixOrder::Nested)) = grid.healpix_layout() {
            let in_rings =
                |at| Square::of_nested(nside, at).number(grid, (nside, HealpixOrder::Ring));
            places.iter_mut().for_each(|place| *place = in_rings(*place));
        }
        for (stored, map) in &mut *group {
            stored.values.read(source, range.start, &mut values[..range.len()])?;
            places.iter().zip(&values).for_each(|(&place, &value)| map[place] = value);
        }
    }
    Ok(())
}
