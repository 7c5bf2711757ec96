//! Reading the pixels of HEALPix maps into RING order, in one pass and without a copy of a map.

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
            places.iter_mut().for_each(|place| *place = ring_number(grid, nside, *place));
        }
        for (stored, map) in &mut *group {
            stored.values.read(source, range.start, &mut values[..range.len()])?;
            places.iter().zip(&values).for_each(|(&place, &value)| map[place] = value);
        }
    }
    Ok(())
}

/// The RING number of a NESTED pixel. Within a base pixel x + y counts rings northwards, and x - y
/// counts half pixels eastwards from its central meridian.
fn ring_number(grid: &Grid, nside: usize, nested: usize) -> usize {
    let (face, within) = (nested >> (2 * nside.ilog2()), nested & (nside * nside - 1));
    let (x, y) = (even_bits(within), even_bits(within >> 1));
    let ring = &grid.rings()[(2 - face / 4) * nside + x + y];
    let meridian = (2 * (face % 4) + usize::from(face / 4 != 1)) * (ring.count / 4);
    let turn = if meridian + x < y { 2 * ring.count } else { 0 };
    ring.offset + (turn + meridian + x - y) / 2
}

/// Moves bit 2b of a 32-bit number to bit b.
fn even_bits(value: usize) -> usize {
    [(1, 0x3333_3333), (2, 0x0f0f_0f0f), (4, 0x00ff_00ff), (8, 0x0000_ffff)]
        .into_iter()
        .fold(value & 0x5555_5555, |bits, (shift, mask)| (bits | bits >> shift) & mask)
}
