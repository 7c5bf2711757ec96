//! Writing HEALPix maps, always in RING order.

use crate::io::fits::{Card, FitsWriter, float_code, table_cards};
use crate::io::maps::stored::write_pixels;
use crate::io::metadata::Metadata;
use crate::io::vocabulary::fields::Field;
use crate::sky::UNSEEN;
use crate::{Grid, HealpixOrder, Real};
use std::io;

/// Where a map of `grid` holds RING pixels 0, 1, 2 and so on.
fn ring_order(grid: &Grid) -> impl Iterator<Item = usize> {
    let rings = grid.rings().iter().enumerate().rev();
    rings.flat_map(move |(j, ring)| (0..ring.count).map(move |k| grid.index(j, k)))
}

pub(in crate::io::maps) fn write<R: Real>(
    writer: &mut FitsWriter,
    grid: &Grid,
    (nside, order): (usize, HealpixOrder),
    maps: &[(Option<Field>, &[R])],
    names: &[&str],
    metadata: &Metadata,
) -> io::Result<()> {
    const LONG_ROW: usize = 1024;
    let repeat = if grid.npix().is_multiple_of(LONG_ROW) { LONG_ROW } else { 1 };
    let fields: Vec<_> = maps.iter().map(|&(field, _)| field).collect();
    writer.primary("HEALPIX MAP")?;
    writer.extension(&cards(nside, repeat, &fields, names, metadata))?;

    let (mut nested, mut places, mut row) =
        (ring_order(grid), [0; LONG_ROW], [R::default(); LONG_ROW]);
    for first in (0..grid.npix()).step_by(repeat) {
        if order == HealpixOrder::Nested {
            places[..repeat].iter_mut().zip(&mut nested).for_each(|(place, at)| *place = at);
        }
        for &(field, map) in maps {
            let mut values = &map[first..first + repeat];
            if order == HealpixOrder::Nested {
                row.iter_mut().zip(&places[..repeat]).for_each(|(value, &at)| *value = map[at]);
                values = &row[..repeat];
            }
            write_pixels(writer, values, metadata.negates(field))?;
        }
    }
    Ok(())
}

fn cards(
    nside: usize,
    repeat: usize,
    fields: &[Option<Field>],
    names: &[&str],
    metadata: &Metadata,
) -> Vec<Card> {
    let npix = 12 * nside * nside;
    let (code, unit) = (float_code(metadata.precision), metadata.unit.as_deref().unwrap_or(""));
    let name = |field: &Option<Field>| match field {
        None | Some(Field::T) => "TEMPERATURE",
        Some(Field::Q) => "Q_POLARISATION",
        Some(Field::U) => "U_POLARISATION",
        Some(Field::E) => "E_POLARISATION",
        Some(Field::B) => "B_POLARISATION",
    };
    let columns: Vec<_> = (0..fields.len())
        .map(|at| (repeat, code, names.get(at).copied().unwrap_or(name(&fields[at])), unit))
        .collect();
    let mut cards = table_cards(Some("MAP"), npix / repeat, &columns);
    cards.extend([
        Card::new("PIXTYPE", "HEALPIX"),
        Card::new("ORDERING", "RING"),
        Card::count("NSIDE", nside),
        Card::count("FIRSTPIX", 0),
        Card::count("LASTPIX", npix - 1),
        Card::new("INDXSCHM", "IMPLICIT"),
        Card::new("OBJECT", "FULLSKY"),
        Card::new("BAD_DATA", UNSEEN),
        Card::new("POLAR", fields.len() > 1 && names.is_empty()),
    ]);
    // The columns' names say what the fields are, and HEALPix has no fixed labels.
    let shared = metadata.cards(fields[0]);
    cards.extend(shared.into_iter().filter(|card| !["FIELD", "TRUEUNIT"].contains(&&*card.key)));
    cards
}
