//! GLESP's map table: one row of x, the rings' counts, and the pixels.

use super::stored::{Arrangement, Stored, as_format, write_pixels};
use crate::io::checked::whole;
use crate::io::fits::{Card, Column, FitsWriter, Hdu, float_code, table_cards};
use crate::io::metadata::Metadata;
use crate::io::precision::Precision;
use crate::io::source::Source;
use crate::io::vocabulary::fields::Field;
use crate::limits::{MAX_RING_PIXELS, MAX_RINGS, check_range};
use crate::{Error, Grid, Real, Result, memory, notes};
use std::io;

pub(super) const COMMENT: &str = "GLESP MAP";

/// The places of the columns of x and of the counts, and those of the maps.
pub(super) fn split_columns(hdu: &Hdu) -> (Vec<usize>, Vec<usize>) {
    let is_map = |&place: &usize| hdu.columns[place].len() == hdu.columns[2].len();
    (vec![0, 1], (2..hdu.columns.len()).filter(is_map).collect())
}

pub(super) fn read_grid(
    source: &mut Source,
    hdu: &Hdu,
    values: &Column,
) -> Result<(Grid, Arrangement)> {
    let (x, counts, pixels) = (&hdu.columns[0], &hdu.columns[1], values.len());
    check_range("nx", x.len().max(counts.len()), 1, MAX_RINGS).map_err(as_format)?;
    let mut x = x.read_all(source)?;
    let mut sizes = memory::with_capacity(counts.len(), "the rings")?;
    for count in counts.read_all(source)? {
        sizes.push(whole("the number of pixels in a ring", count, MAX_RING_PIXELS)?);
    }
    let npix: usize = sizes.iter().sum();
    if npix != pixels {
        let message = format!("its rings have {npix} pixels in all, but it holds {pixels} values");
        return Err(Error::format(message));
    }
    let mut arrangement = Arrangement::SouthFirst;
    if x.first() > x.last() {
        x.reverse();
        sizes.reverse();
        arrangement = Arrangement::NorthFirst;
    }
    Ok((Grid::from_rings(&x, &sizes).map_err(as_format)?, arrangement))
}

pub(super) fn read<R: Real>(
    source: &mut Source,
    grid: &Grid,
    stored: &Stored,
    map: &mut [R],
) -> Result<()> {
    if matches!(stored.arrangement, Arrangement::SouthFirst) {
        return stored.values.read(source, 0, map);
    }
    grid.rings().iter().rev().try_for_each(|ring| {
        stored.values.read(source, grid.npix() - ring.pixels().end, &mut map[ring.pixels()])
    })
}

/// A GLESP file has only each ring's x and count, so its rings start at longitude 0, from the south.
pub(super) fn check_holds(grid: &Grid) -> Result<()> {
    let is_shifted =
        grid.rings().iter().any(|ring| ring.count > 0 && ring.first_from_meridian().1 != 0.0);
    if is_shifted || !grid.rings().is_sorted_by(|south, north| south.cos_theta < north.cos_theta) {
        return Err(Error::argument(format!(
            "no kind of file holds {grid}: CAR needs evenly spaced rings that are alike, and GLESP distinct rings with a pixel at longitude 0"
        )));
    }
    notes::record("the file has its rings from the south, each from longitude 0, and no weights");
    Ok(())
}

pub(super) fn write<R: Real>(
    writer: &mut FitsWriter,
    grid: &Grid,
    maps: &[(Option<Field>, &[R])],
    names: &[&str],
    metadata: &Metadata,
) -> io::Result<()> {
    writer.primary(COMMENT)?;
    for (&(field, map), number) in maps.iter().zip(1..) {
        // Named maps are the columns of one row.
        if names.is_empty() || number == 1 {
            let version = (maps.len() > 1 && names.is_empty()).then_some(number);
            write_start(writer, grid, field, version, names, metadata)?;
        }
        for ring in grid.rings() {
            let (before, after) = map[ring.pixels()].split_at(ring.first_from_meridian().0);
            [after, before]
                .into_iter()
                .try_for_each(|part| write_pixels(writer, part, metadata.negates(field)))?;
        }
    }
    Ok(())
}

/// All of an extension that comes before its pixels.
pub(super) fn write_start(
    writer: &mut FitsWriter,
    grid: &Grid,
    field: Option<Field>,
    version: Option<usize>,
    names: &[&str],
    metadata: &Metadata,
) -> io::Result<()> {
    // Gauss nodes are recognised however they round. Other rings must stay distinct.
    let merge = |pair: &[crate::Ring]| pair[0].cos_theta as f32 == pair[1].cos_theta as f32;
    let needs_double = !grid.is_gauss() && grid.rings().windows(2).any(merge);
    let x_precision = if needs_double { Precision::Double } else { metadata.precision };
    let unit = metadata.unit.as_deref().unwrap_or("K");
    let mut columns = vec![
        (grid.nx(), float_code(x_precision), "COS(THETA)", "COS(RAD)"),
        (grid.nx(), 'J', "DIMS", "UNITLESS"),
    ];
    let names = if names.is_empty() { &["TEMPERATURE"] } else { names };
    columns.extend(
        names.iter().map(|&name| (grid.npix(), float_code(metadata.precision), name, unit)),
    );
    let mut cards = table_cards(None, 1, &columns);
    let last = [("OBJECT", "CMB map"), ("ORIGIN", "GLESP"), ("PIXTYPE", "GLESP")];
    cards.extend(last.map(|(key, text)| Card::new(key, text)));
    cards.extend(metadata.cards(field));
    cards.extend(version.map(|number| Card::count("EXTVER", number)));
    writer.extension(&cards)?;
    match x_precision {
        Precision::Single => {
            writer.records(grid.rings(), |ring| (ring.cos_theta as f32).to_be_bytes())?;
        }
        Precision::Double => writer.records(grid.rings(), |ring| ring.cos_theta.to_be_bytes())?,
    }
    writer.records(grid.rings(), |ring| (ring.count as i32).to_be_bytes())
}
