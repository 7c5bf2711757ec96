//! A map as the smallest image that holds its values, laid out as pixell does it: longitude falls
//! along a row, and latitude rises from row to row.

use crate::geometry::frames::Frame;
use crate::io::fits::{Card, FitsWriter};
use crate::io::image::storage_cards;
use crate::io::maps::stored::write_pixels;
use crate::io::metadata::Metadata;
use crate::io::patch::{axis_cards, axis_names};
use crate::io::vocabulary::fields::Field;
use crate::sky::is_missing;
use crate::{Grid, Real, Ring, memory, notes};
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::io;

/// The step in θ, if the grid's pixels are those of an image.
pub(in crate::io::maps) fn step_of(grid: &Grid) -> Option<f64> {
    const ROUNDING: f64 = 1e-12;
    let (rings, first) = (grid.rings(), &grid.rings()[0]);
    let step = (first.theta() - rings[rings.len() - 1].theta()) / (rings.len() - 1) as f64;
    let fits = |(j, ring): (usize, &Ring)| {
        ring.count == first.count
            && (ring.first_from_meridian().1 - first.first_from_meridian().1).abs() < ROUNDING
            && (first.theta() - j as f64 * step - ring.theta()).abs() < ROUNDING
    };
    (grid.is_from_colatitudes()
        && !grid.is_gauss()
        && step > 0.0
        && rings.iter().enumerate().all(fits))
    .then_some(step)
}

pub(in crate::io::maps) fn write<R: Real>(
    writer: &mut FitsWriter,
    grid: &Grid,
    step: f64,
    maps: &[(Option<Field>, &[R])],
    names: &[&str],
    metadata: &Metadata,
) -> io::Result<()> {
    let (count, origin) = (grid.np(), grid.rings()[0].first_from_meridian().1);
    // The pixels of a ring, from longitude 0 eastwards.
    let from_meridian = |ring: &Ring, map: &[R], to: &mut [R]| {
        to.copy_from_slice(&map[ring.pixels()]);
        to.rotate_left(ring.first_from_meridian().0);
    };
    let mut row: Vec<R> = memory::zeroed(count, "a ring").map_err(io::Error::other)?;
    let mut is_used: Vec<bool> = memory::zeroed(count, "a ring").map_err(io::Error::other)?;
    let mut band: Option<[usize; 2]> = None;
    for ((j, ring), (_, map)) in
        grid.rings().iter().enumerate().flat_map(|ring| maps.iter().map(move |map| (ring, map)))
    {
        from_meridian(ring, map, &mut row);
        for (is_used, _) in
            is_used.iter_mut().zip(&row).filter(|&(_, &value)| !is_missing(value.into()))
        {
            (*is_used, band) = (true, Some([band.map_or(j, |[south, _]| south), j]));
        }
    }
    let ([south, north], (east, width)) = (band.unwrap_or([0, grid.nx() - 1]), span(&is_used));

    let mut cards = storage_cards([width, north + 1 - south, maps.len()], metadata.precision);
    let (size, middle) = (TAU / count as f64, (width / 2) as f64 + 0.5);
    let longitude = (origin + (east as f64 + 1.0 - middle) * size + PI).rem_euclid(TAU) - PI;
    let equator = 1.0 + (grid.rings()[south].theta() - FRAC_PI_2) / step;
    let frame = metadata.frame.as_deref().and_then(|name| name.parse().ok());
    if frame.is_none() {
        notes::record(
            "a CAR file must name a frame, and that of the map is unknown: it says equatorial",
        );
    }
    let [first, second] =
        axis_names(frame.unwrap_or(Frame::Equatorial)).map(|name| format!("{name}-CAR"));
    cards.extend(axis_cards(
        1,
        &first,
        middle,
        tidy(longitude.to_degrees()),
        -360.0 / count as f64,
    ));
    cards.extend(axis_cards(2, &second, tidy(equator), 0.0, 180.0 / tidy(PI / step)));
    cards.extend(description(maps, names, metadata));
    writer.extension(&cards)?;
    for &(field, map) in maps {
        for ring in &grid.rings()[south..=north] {
            from_meridian(ring, map, &mut row);
            row.rotate_left((east + 1) % count);
            row.reverse();
            row.iter_mut()
                .filter(|value| is_missing((**value).into()))
                .for_each(|value| *value = R::from_f64(f64::NAN));
            write_pixels(writer, &row[..width], metadata.negates(field))?;
        }
    }
    Ok(())
}

/// The eastern end and the width of the shortest arc that has all used columns. The whole circle
/// starts at 180°.
fn span(is_used: &[bool]) -> (usize, usize) {
    let (count, mut gap, mut widest) = (is_used.len(), 0, (0, is_used.len() / 2));
    for (place, &is_used) in is_used.iter().chain(is_used).enumerate() {
        gap = if is_used { 0 } else { gap + 1 };
        if gap > widest.0 && gap <= place {
            widest = (gap, (place - gap) % count);
        }
    }
    (widest.1, count - widest.0)
}

/// A multiple of ½ loses its rounding.
fn tidy(value: f64) -> f64 {
    let halves = (2.0 * value).round() / 2.0;
    if (value - halves).abs() < 1e-9 { halves + 0.0 } else { value }
}

fn description<T>(maps: &[(Option<Field>, T)], names: &[&str], metadata: &Metadata) -> Vec<Card> {
    let mut cards: Vec<_> =
        metadata.unit.iter().map(|unit| Card::new("BUNIT", unit.as_str())).collect();
    cards.extend(
        metadata
            .cards(maps[0].0)
            .into_iter()
            .filter(|card| card.key != "TRUEUNIT" && (card.key != "FIELD" || maps.len() == 1)),
    );
    cards.extend(
        names.iter().zip(1..).map(|(&name, plane)| Card::new(&format!("PLANE{plane}"), name)),
    );
    if maps.len() > 1 && names.is_empty() {
        // pixell heeds POLCCONV only on such an axis.
        cards.push(Card::new("CTYPE3", "STOKES"));
        let first = if maps.len() == 3 { 1.0 } else { 2.0 };
        cards.extend(
            [("CRPIX3", 1.0), ("CRVAL3", first), ("CDELT3", 1.0)]
                .map(|(key, value)| Card::new(key, value)),
        );
    }
    cards.push(Card::new("ORIGIN", "GLESP"));
    cards
}
