//! Writing coefficients as the original does, which HEALPix reads too.

use crate::io::fits::{Card, FitsWriter, float_code, table_cards};
use crate::io::metadata::{Metadata, check_lengths};
use crate::io::output::write_atomically;
use crate::io::precision::Precision;
use crate::io::vocabulary::fields::Field;
use crate::limits::check_lmax;
use crate::sky::coefficient_count;
use crate::{Alm, Complex, Error, Fields, Order, Real, Result, memory};
use std::io;
use std::path::Path;

pub(super) const COMMENT: &str = "a_{lm} coefficients";

/// The largest lmax whose last index, (lmax + 1)², fits the file's 32-bit column.
const MAX_INDEXED_LMAX: usize = (i32::MAX as usize).isqrt() - 1;

/// Writes fields of one lmax. See [`write_coefficient_slices`].
pub fn write_coefficients(
    path: impl AsRef<Path>,
    fields: &Fields<Alm>,
    metadata: &Metadata,
) -> Result<()> {
    let lmax = fields.iter().map(Alm::lmax).max().unwrap_or(0);
    write_coefficient_slices(path, lmax, Order::Glesp, fields.as_ref().map(Alm::values), metadata)
}

/// Writes a FITS file with an extension for each field, in the precision of `metadata`.
pub fn write_coefficient_slices<R: Real>(
    path: impl AsRef<Path>,
    lmax: usize,
    order: Order,
    fields: Fields<&[Complex<R>]>,
    metadata: &Metadata,
) -> Result<()> {
    check_index(lmax)?;
    check_lengths(&fields, coefficient_count(lmax))?;
    // E and B are the same in both conventions.
    let metadata = Metadata { convention: None, ..metadata.clone() };
    let fields = metadata.label(fields, Field::OF_COEFFICIENTS);
    let mut multipole = memory::with_capacity(lmax + 1, "coefficients")?;
    write_atomically(path, |sink| {
        let parts = fields.iter().map(|&(_, values)| bytemuck::cast_slice::<_, R>(values));
        metadata.precision.note_if_lost(parts);
        let mut writer = FitsWriter::new(sink, metadata.precision)?;
        writer.primary(COMMENT)?;
        for (&(field, values), number) in fields.iter().zip(1..) {
            let version = (fields.len() > 1).then_some(number);
            writer.extension(&cards(lmax, field, version, &metadata))?;
            for l in 0..=lmax {
                let value = |m| values[order.position(lmax, l, m)];
                multipole.clear();
                multipole.extend((0..=l).map(value).map(|value| [value.re, value.im]));
                write_multipole(&mut writer, l, &multipole, metadata.precision)?;
            }
        }
        writer.finish()
    })
}

pub(super) fn check_index(lmax: usize) -> Result<()> {
    check_lmax(lmax)?;
    if lmax > MAX_INDEXED_LMAX {
        return Err(Error::argument(format!(
            "lmax is {lmax}, but the 32-bit index of a coefficient file ends at {MAX_INDEXED_LMAX}"
        )));
    }
    Ok(())
}

pub(super) fn cards(
    lmax: usize,
    field: Option<Field>,
    version: Option<usize>,
    metadata: &Metadata,
) -> Vec<Card> {
    let (code, unit) = (float_code(metadata.precision), metadata.unit.as_deref().unwrap_or("mK"));
    let columns = [(1, 'J', "INDEX", "UNITLESS"), (1, code, "REAL", unit), (1, code, "IMAG", unit)];
    let mut cards = table_cards(Some("A_lm DATA"), coefficient_count(lmax), &columns);
    cards.push(Card::new("OBJECT", "A_LM"));
    cards.push(Card::count("LMAX", lmax));
    cards.push(Card::new("ORIGIN", "GLESP"));
    cards.extend(metadata.cards(field));
    // HEALPix looks for these, but a file as the original writes it must keep its bytes.
    let original = Metadata { field: metadata.field, ..Metadata::default() };
    if field.is_some() || *metadata != original {
        cards.extend(["MAX-LPOL", "MAX-MPOL"].map(|key| Card::count(key, lmax)));
    }
    cards.extend(version.map(|number| Card::count("EXTVER", number)));
    cards
}

pub(super) fn write_multipole<R: Real>(
    writer: &mut FitsWriter,
    l: usize,
    values: &[[R; 2]],
    precision: Precision,
) -> io::Result<()> {
    writer.check_range(values.as_flattened())?;
    let mut index = (l * l + l) as i32;
    let mut next_index = || {
        index += 1;
        index.to_be_bytes()
    };
    match precision {
        Precision::Single => writer.records(values, |parts| {
            row::<4, 12>(next_index(), parts.map(|part| (part.into() as f32).to_be_bytes()))
        }),
        Precision::Double => writer.records(values, |parts| {
            row::<8, 20>(next_index(), parts.map(|part| part.into().to_be_bytes()))
        }),
    }
}

#[inline(always)]
fn row<const PART: usize, const ROW: usize>(index: [u8; 4], parts: [[u8; PART]; 2]) -> [u8; ROW] {
    let mut row = [0; ROW];
    row[..4].copy_from_slice(&index);
    row[4..].copy_from_slice(parts.as_flattened());
    row
}
