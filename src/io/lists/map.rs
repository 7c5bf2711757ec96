//! Maps as text: a row of `θ φ value` for each pixel.

use super::columns::{AngleColumn, find_column, first_row, unclaimed};
use crate::geometry::angle::AngleUnit;
use crate::geometry::pixels::{check_length, pixel_at};
use crate::io::metadata::Metadata;
use crate::io::precision::{check_fits_in, peak};
use crate::io::source::about;
use crate::io::stokes::{MapColumns, in_order};
use crate::io::text::{Row, TextTable};
use crate::io::vocabulary::catalogues::POLAR_AXES;
use crate::io::vocabulary::fields::{Field, is_pixel_number};
use crate::io::vocabulary::words::is_row_number;
use crate::sky::is_missing;
use crate::sky::marks;
use crate::{Error, Fields, Grid, Real, Result, memory};
use std::f64::consts::{PI, TAU};
use std::path::Path;

/// How far a pole or a full turn may be overshot by the rounding of printed digits, in radians.
const PRINTING: f64 = 2e-3;

/// A map in text, which is not yet put on a grid.
///
/// A row is θ and φ, then T, or Q and U, or all three. A header may put them in any order, among
/// others. A lone column holds the values of all pixels, in the map's order.
pub struct TextMap {
    table: TextTable,
    direction: Option<[AngleColumn; 2]>,
    values: Fields<usize>,
}

impl TextMap {
    /// Reads a file whose bare angles are in `unit`, unless its header states another.
    pub fn read(path: impl AsRef<Path>, unit: AngleUnit) -> Result<Self> {
        let table = TextTable::read(path)?;
        let (direction, values) = about(table.name(), || {
            let (direction, values) = columns(&table)?;
            let angle = |at| AngleColumn::new(&table, at, unit);
            let angles = |[theta, phi]: [usize; 2]| Ok([angle(theta)?, angle(phi)?]);
            Ok((direction.map(angles).transpose()?, values))
        })?;
        Ok(Self { table, direction, values })
    }

    /// Which fields the text holds.
    pub fn fields(&self) -> Fields<()> {
        self.values.shape()
    }

    /// The unit of the values, if the text states one.
    pub fn metadata(&self) -> Metadata {
        let unit = self.values.iter().find_map(|&column| self.table.unit(column));
        Metadata { unit: unit.map(str::to_owned), ..Metadata::default() }
    }

    /// Gives each pixel the mean of the rows that fall in it, missing values aside. Pixels without
    /// a row stay as they are, and their number is returned.
    pub fn put_on<R: Real>(&self, grid: &Grid, maps: Fields<&mut [R]>) -> Result<usize> {
        about(self.table.name(), || self.fill(grid, maps))
    }

    fn fill<R: Real>(&self, grid: &Grid, maps: Fields<&mut [R]>) -> Result<usize> {
        if maps.shape() != self.fields() {
            return Err(Error::argument("the text and the map must have the same fields"));
        }
        let mut means = Vec::new();
        for (&column, map) in self.values.iter().zip(maps) {
            check_length(grid, map, "the map")?;
            means.push((
                column,
                Mean { map, peak: 0.0, counts: memory::zeroed(grid.npix(), "a text map")? },
            ));
        }
        let mut rows = 0;
        self.table.for_each_even_row(|row| {
            let pixel = self.direction.map_or(Ok(rows), |columns| locate(grid, row, columns))?;
            rows += 1;
            let mut fields = means.iter_mut().filter(|_| pixel < grid.npix());
            fields.try_for_each(|(column, mean)| mean.add(pixel, row, *column))
        })?;
        if self.direction.is_none() && rows != grid.npix() {
            let npix = grid.npix();
            return Err(Error::format(format!("has {rows} values, but {grid} has {npix} pixels")));
        }
        for (_, mean) in &mut means {
            check_fits_in::<R>(mean.peak)?;
            if marks::has_huge(mean.map) {
                marks::restore(mean.map);
            }
        }
        Ok(means[0].1.counts.iter().filter(|&&count| count == 0).count())
    }
}

/// The columns of θ and φ, and those of the values.
fn columns(table: &TextTable) -> Result<(Option<[usize; 2]>, Fields<usize>)> {
    if table.width() == 1 {
        return Ok((None, Fields::temperature(0)));
    }
    let headed = find_column(table, POLAR_AXES[0]).zip(find_column(table, POLAR_AXES[1]));
    if headed.is_none() && find_column(table, "lat latitude glat b dec de").is_some() {
        return Err(Error::format("its header names a latitude, but a text map has theta and phi"));
    }
    let direction = headed.map_or([0, 1], <[usize; 2]>::from);
    let (headings, mut values) =
        (table.headings(), unclaimed(table, &direction).collect::<Vec<_>>());
    if headed.is_none() || values.is_empty() {
        let Some(values) = in_order(&values) else {
            return Err(first_row(table)?.error(format_args!(
                "{} fields, but a row is `theta phi` and then `T`, `Q U` or `T Q U`",
                table.width()
            )));
        };
        return Ok((Some(direction), values));
    }
    // I is a field here, and no count.
    let is_counter = |at: &mut usize| {
        let name = headings.name(*at);
        is_pixel_number(name) || is_row_number(name) && Field::from_name(name).is_none()
    };
    let frame = values.extract_if(.., is_counter).chain(direction).collect();
    let columns = MapColumns { headings, frame, values, is_polar: None };
    let pick = columns.maps()?;
    columns.note(&pick, "T");
    Ok((Some(direction), pick.places))
}

fn locate(grid: &Grid, row: &Row, [theta, phi]: [AngleColumn; 2]) -> Result<usize> {
    let (theta, phi) = (theta.read(row)?, phi.read(row)?);
    let theta = if (PI..PI + PRINTING).contains(&theta) { PI } else { theta };
    let found = if phi.abs() <= TAU + PRINTING {
        pixel_at(grid, theta, phi)
    } else {
        Err(Error::argument(format!("phi is {phi}, which is more than a full turn")))
    };
    found.map_err(|cause| row.error(format_args!("{cause}; for degrees give -deg")))
}

/// The running mean of one field.
struct Mean<'a, R> {
    map: &'a mut [R],
    /// The largest size of a value.
    peak: f64,
    /// For each pixel 0 before its first row, and then 1 more than its values that are not missing.
    counts: Vec<u32>,
}

impl<R: Real> Mean<'_, R> {
    fn add(&mut self, pixel: usize, row: &Row, column: usize) -> Result<()> {
        let value = row.number(column)?;
        if value.is_finite() && !R::from_f64(value).into().is_finite() {
            return Err(row.error(format_args!("{value:e} is too large for float32")));
        }
        self.peak = self.peak.max(peak(&[value]));
        let (mean, count) = (&mut self.map[pixel], &mut self.counts[pixel]);
        let earlier = count.saturating_sub(1);
        if earlier == 0 {
            *mean = R::from_f64(value);
        } else if !is_missing(value) {
            *mean = R::from_f64((*mean).into() + (value - (*mean).into()) / f64::from(*count));
        }
        *count = earlier.saturating_add(1 + u32::from(!is_missing(value)));
        Ok(())
    }
}
