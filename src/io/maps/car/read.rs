//! Which planes of a file are the fields, and their pixels on the whole sky.

use super::Placement;
use crate::io::choice::{Choice, Taken, numbered, resolve_columns};
use crate::io::extensions::{Unlabelled, sort_into_fields};
use crate::io::fits::{Column, Hdu};
use crate::io::input::FitsFile;
use crate::io::maps::layout::{Layout, Purpose};
use crate::io::maps::stored::{Arrangement, Named, Stored, as_format};
use crate::io::metadata::Metadata;
use crate::io::source::Source;
use crate::io::stokes::in_order;
use crate::io::vocabulary::cards::Convention;
use crate::io::vocabulary::fields::Field;
use crate::sky::UNSEEN;
use crate::{Error, Fields, Real, Result, notes};

const MOST_OFFERED: usize = 1000;

/// The parts of `file` are CAR images. Planes are chosen as the columns of a table are.
pub(in crate::io::maps) fn find(
    file: &mut FitsFile,
    choice: &Choice,
    purpose: Purpose,
) -> Result<Layout> {
    let places = if file.chosen > 1
        || file.parts.iter().all(|part| plane_count(part) == 1) && choice.columns.is_none()
    {
        let labels: Vec<_> = file.parts.iter().map(|part| Field::from_name(part.name())).collect();
        sort_into_fields(file, &labels, Field::OF_MAPS, Unlabelled::AreSkies)?.map(|part| (part, 0))
    } else {
        file.note_others(&[0]);
        planes(file.first(), choice, purpose)?.map(|plane| (0, plane))
    };
    if purpose == Purpose::Mask && places.pol.is_some() {
        return Err(Error::argument("a mask is one plane, but several are chosen"));
    }
    let (mut grids, mut last_part) = (Vec::new(), None);
    let fields = places.try_map(|(part, plane)| {
        let (hdu, placement) = (&file.parts[part], Placement::of(&file.parts[part])?);
        // The planes of one image share their grid.
        if last_part.replace(part) != Some(part) {
            grids.push(placement.grid().map_err(as_format)?);
        }
        let values =
            pixels(hdu)?.row_of_image(plane, placement.columns.length * placement.rows.length);
        Ok(Stored { values, arrangement: Arrangement::Car(placement) })
    })?;
    let (Some(grid), Some((part, plane))) = (grids.pop(), places.into_iter().last()) else {
        return Err(Error::format("holds no map"));
    };
    if let Some(other) = grids.iter().find(|&other| *other != grid) {
        return Err(Error::format(format!("has maps on different grids: {grid}; {other}")));
    }
    let metadata = metadata(&file.parts[part], plane, places.pol.is_some(), purpose)?;
    let taken = places.named(Field::OF_MAPS).map(|(field, (part, plane))| Taken {
        role: format!("{:?}", metadata.field.unwrap_or(field)),
        extension: Some(file.parts[part].number),
        column: plane + 1,
        name: "plane".into(),
    });
    let others = (0..plane_count(&file.parts[part])).filter(|&other| other != plane).take(12);
    let others = others.map(|other| numbered(other + 1, "plane")).collect();
    Ok(Layout { grid, fields, taken: taken.collect(), metadata, others })
}

/// Every plane of an image.
pub(in crate::io::maps) fn named_planes(hdu: &Hdu) -> Result<Vec<Named>> {
    let (placement, count) = (Placement::of(hdu)?, plane_count(hdu));
    let grid = placement.grid().map_err(as_format)?;
    let named = |plane: usize| {
        let by_place = Field::OF_MAPS.get(plane).copied().filter(|_| count == 3);
        let field = label(hdu, plane).or(by_place).map(|field| format!("{field:?}"));
        let name = hdu.header.text(&format!("PLANE{}", plane + 1)).map(str::to_owned).or(field);
        let values =
            pixels(hdu)?.row_of_image(plane, placement.columns.length * placement.rows.length);
        let stored = Stored { values, arrangement: Arrangement::Car(placement) };
        let metadata = metadata(hdu, plane, false, Purpose::Maps)?;
        Ok(Named { name: name.unwrap_or_default(), grid: grid.clone(), stored, metadata })
    };
    (0..count.min(MOST_OFFERED)).map(named).collect()
}

fn pixels(hdu: &Hdu) -> Result<&Column> {
    hdu.image.as_ref().map(|(_, pixels)| pixels).ok_or_else(|| Error::format("holds no image"))
}

fn plane_count(hdu: &Hdu) -> usize {
    hdu.image.as_ref().map_or(0, |(axes, _)| axes.iter().skip(2).product())
}

fn has_stokes_axis(hdu: &Hdu) -> bool {
    hdu.header.says("CTYPE3", "STOKES")
}

/// What the header calls a plane. FITS numbers I, Q and U from 1.
fn label(hdu: &Hdu, plane: usize) -> Option<Field> {
    let card = |key, default| hdu.header.number(key).ok().flatten().unwrap_or(default);
    let code =
        card("CRVAL3", 1.0) + (plane as f64 + 1.0 - card("CRPIX3", 1.0)) * card("CDELT3", 1.0);
    let by_code =
        Field::OF_MAPS.into_iter().zip(1..).find(|&(_, number)| f64::from(number) == code);
    let by_code = by_code.filter(|_| has_stokes_axis(hdu)).map(|(field, _)| field);
    by_code.or_else(|| Field::from_name(hdu.header.text(&format!("PLANE{}", plane + 1))?))
}

fn planes(hdu: &Hdu, choice: &Choice, purpose: Purpose) -> Result<Fields<usize>> {
    let count = plane_count(hdu);
    let in_stack = hdu.image.as_ref().and_then(|(axes, _)| axes.get(2).copied()).unwrap_or(1);
    let find =
        |field| (0..in_stack.min(MOST_OFFERED)).find(|&plane| label(hdu, plane) == Some(field));
    let named = match Field::OF_MAPS.map(find) {
        [t, Some(q), Some(u)] => Some(Fields { t, pol: Some([q, u]) }),
        [None, None, None] => in_order(&[0, 1, 2][..in_stack.min(3)]).filter(|_| in_stack <= 3),
        [t, ..] => t.map(Fields::temperature),
    };
    let found = named.unwrap_or(Fields::temperature(0));
    if let Some(list) = &choice.columns {
        let name = |plane| {
            found.named(["T", "Q", "U"]).find(|&(_, at)| at == plane).map_or("", |(name, _)| name)
        };
        let offered: Vec<_> =
            (0..count.min(MOST_OFFERED)).map(|plane| (plane + 1, name(plane))).collect();
        return in_order(&resolve_columns(list, &offered)?).ok_or_else(|| {
            Error::argument("over three planes are chosen, but a map has T, Q U, or T Q U")
        });
    }
    let found = if purpose == Purpose::Mask { Fields::temperature(0) } else { found };
    let is_guess = found.t.is_none() && label(hdu, 0).is_none();
    if found.iter().count() < count || is_guess {
        let read = found
            .named(["T", "Q", "U"])
            .map(|(name, plane)| format!("plane {} as {name}", plane + 1));
        let read = read.collect::<Vec<_>>().join(", ");
        notes::record(format_args!(
            "reading {read}, of {count} planes; you can choose others, as columns"
        ));
    }
    Ok(found)
}

/// `plane` is that of the last field.
fn metadata(hdu: &Hdu, plane: usize, is_polarized: bool, purpose: Purpose) -> Result<Metadata> {
    let mut metadata = Metadata::read(&hdu.header, pixels(hdu)?, false)?;
    let lone = metadata.field.or(label(hdu, plane)).or(Field::from_name(hdu.name()));
    let by_place = Field::OF_MAPS.get(plane).copied().filter(|_| plane_count(hdu) == 3);
    metadata.field = lone.or(by_place).filter(|&field| !is_polarized && field != Field::T);
    if purpose != Purpose::Maps {
        return Ok(Metadata { field: None, convention: None, unit: None, ..metadata });
    }
    let has_u = is_polarized || metadata.field == Some(Field::U);
    if has_u && has_stokes_axis(hdu) && metadata.convention.is_none() {
        notes::record("it has a STOKES axis and no POLCCONV, so U is taken to have the IAU's sign");
        metadata.convention = Some(Convention::Iau);
    }
    Ok(metadata)
}

pub(in crate::io::maps) fn read<R: Real>(
    source: &mut Source,
    values: &Column,
    placement: &Placement,
    map: &mut [R],
) -> Result<()> {
    let (Placement { columns, rows }, missing) = (*placement, R::from_f64(UNSEEN));
    // An image may go round more than once, as with a column at both 180° and -180°.
    let width = columns.length.min(columns.whole);
    let skipped = if columns.is_reversed { columns.length - width } else { 0 };
    let band = rows.first * columns.whole..(rows.first + rows.length) * columns.whole;
    map[..band.start].fill(missing);
    map[band.end..].fill(missing);
    for row in 0..rows.length {
        let ring = if rows.is_reversed { rows.length - 1 - row } else { row };
        let ring = &mut map[band.start + ring * columns.whole..][..columns.whole];
        let (inside, outside) = ring.split_at_mut(width);
        values.read(source, row * columns.length + skipped, inside)?;
        if columns.is_reversed {
            inside.reverse();
        }
        outside.fill(missing);
        ring.rotate_right(columns.first);
    }
    Ok(())
}
