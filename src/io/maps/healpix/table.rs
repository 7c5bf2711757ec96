//! What the header of a HEALPix table says about its pixels.

use crate::io::checked::whole;
use crate::io::fits::{Column, Hdu, Header};
use crate::io::kind::nside_of;
use crate::io::maps::stored::{Arrangement, Numbering, as_format};
use crate::io::vocabulary::cards::{NESTED_CARDS, ORDERING_CARDS, ordering_named};
use crate::io::vocabulary::fields::is_pixel_number;
use crate::limits::MAX_NSIDE;
use crate::sky::is_missing;
use crate::{Error, Grid, HealpixOrder, Result, notes};

/// The column of pixel numbers, if there is one.
pub(in crate::io::maps) fn index_column(hdu: &Hdu) -> Option<usize> {
    let header = &hdu.header;
    let is_index = |column: &Column| {
        column.name == "PIXEL" || column.is_integer() && is_pixel_number(&column.name)
    };
    let is_explicit = header.says("INDXSCHM", "EXPLICIT")
        || header.says("OBJECT", "PARTIAL") && !header.says("INDXSCHM", "IMPLICIT");
    let index = hdu.columns.iter().position(is_index).or(is_explicit.then_some(0));
    index.filter(|_| hdu.columns.len() > 1)
}

/// The place of the pixel numbers, and the places of all other columns.
pub(in crate::io::maps) fn split_columns(hdu: &Hdu) -> (Vec<usize>, Vec<usize>) {
    let index = index_column(hdu);
    (0..hdu.columns.len()).partition(|&place| Some(place) == index)
}

pub(in crate::io::maps) fn read_grid(hdu: &Hdu, values: &Column) -> Result<(Grid, Arrangement)> {
    let (header, count) = (&hdu.header, values.len());
    let explicit = index_column(hdu).map(|place| hdu.columns[place].clone());
    let order = ordering(header)?;
    let nside = match header.stated_number("nside")? {
        Some(nside) => whole("NSIDE", nside, MAX_NSIDE)?,
        None => nside_of(count).filter(|_| explicit.is_none()).ok_or_else(|| {
            Error::format(format!("has no NSIDE card, and its {count} values are not a whole sky"))
        })?,
    };
    let grid = Grid::healpix(nside, order).map_err(as_format)?;
    let first = match &explicit {
        None => first_pixel(header, count, grid.npix())?,
        Some(index) if index.len() == count => 0,
        Some(_) => return Err(Error::format("its pixel numbers and values differ in count")),
    };
    let bad = header.number("BAD_DATA").ok().flatten();
    let bad = bad.filter(|&bad| bad != 0.0 && !is_missing(bad));
    Ok((grid, Arrangement::Healpix(Box::new(Numbering { explicit, first, bad }))))
}

fn ordering(header: &Header) -> Result<HealpixOrder> {
    let mut stated = header.stated_texts(ORDERING_CARDS);
    let Some((key, name)) = stated.next() else {
        return Ok(match header.stated_flag(NESTED_CARDS) {
            Some(true) => HealpixOrder::Nested,
            Some(false) => HealpixOrder::Ring,
            None => {
                notes::record("no ORDERING is stated: RING is assumed, as HEALPix does");
                HealpixOrder::Ring
            }
        });
    };
    let order = ordering_named(name)
        .ok_or_else(|| Error::format(format!("{key} is '{name}', not RING or NESTED")))?;
    for (other_key, other) in stated.filter(|(_, n)| ordering_named(n).is_some_and(|o| o != order))
    {
        notes::record(format_args!("{key} = '{name}' is believed over {other_key} = '{other}'"));
    }
    Ok(order)
}

fn first_pixel(header: &Header, count: usize, npix: usize) -> Result<usize> {
    if count == npix {
        return Ok(0);
    }
    if let (Some(first), Some(last)) = (header.number("FIRSTPIX")?, header.number("LASTPIX")?)
        && last - first + 1.0 == count as f64
        && last < npix as f64
        && header.says("OBJECT", "PARTIAL")
    {
        return whole("FIRSTPIX", first, npix - count.min(npix));
    }
    Err(Error::format(format!("NSIDE claims {npix} pixels, but a column holds {count}")))
}
