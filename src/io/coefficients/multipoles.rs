//! A range of the multipoles of a file, in GLESP order, for a process that holds only those.

use super::file::{CoefficientFile, Stored};
use super::write;
use crate::io::metadata::{Metadata, check_lengths, pair_up};
use crate::io::output::DraftShare;
use crate::io::precision::Precision;
use crate::io::vocabulary::fields::Field;
use crate::sky::coefficient_count;
use crate::{Complex64, Fields, Result};
use std::ops::Range;
use std::path::Path;

/// Where the multipoles lie in GLESP order.
pub(crate) fn multipole_rows(multipoles: &Range<usize>) -> Range<usize> {
    let start = |l: usize| l * (l + 1) / 2;
    start(multipoles.start)..start(multipoles.end)
}

impl CoefficientFile {
    /// Those beyond the file's lmax are zero. Of a file in GLESP order only their rows are read.
    pub(crate) fn read_multipoles(
        &mut self,
        multipoles: Range<usize>,
        mut fields: Fields<&mut [Complex64]>,
    ) -> Result<()> {
        let rows = multipole_rows(&multipoles);
        check_lengths(&fields, rows.len())?;
        let clear = |fields: &mut Fields<&mut [Complex64]>| {
            fields.iter_mut().for_each(|values| values.fill(Complex64::ZERO));
        };
        clear(&mut fields);
        let in_place = self.read_in_place(&rows, fields.as_mut().map(|values| &mut **values));
        if in_place.map_err(|error| error.about(&self.name))? {
            return Ok(());
        }
        clear(&mut fields);
        let place = |l: usize, m: usize| {
            multipoles.contains(&l).then(|| multipole_rows(&(l..l)).start + m - rows.start)
        };
        self.add_to(self.lmax, place, fields)
    }

    /// Tells whether every field has these rows where GLESP order puts them.
    fn read_in_place(
        &mut self,
        rows: &Range<usize>,
        fields: Fields<&mut [Complex64]>,
    ) -> Result<bool> {
        let total = coefficient_count(self.lmax);
        for (stored, values) in pair_up(&self.fields, fields)? {
            let (Stored::Table(columns), Some(source)) = (stored, &mut self.source) else {
                return Ok(false);
            };
            let (mut done, mut is_in_order) = (0, columns.len() == total);
            if is_in_order {
                columns.for_rows(source, rows.start..rows.end.min(total), |l, m, value| {
                    is_in_order &= multipole_rows(&(l..l)).start + m == rows.start + done;
                    values[done] = value;
                    done += 1;
                    Ok(())
                })?;
            }
            if !is_in_order {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Writes multipoles into a draft, and with l = 0 the headers. Once every l is written, the draft
/// is what [`write_coefficient_slices`](super::write_coefficient_slices) makes.
pub(crate) fn write_multipoles(
    draft: &Path,
    lmax: usize,
    multipoles: Range<usize>,
    fields: Fields<&[Complex64]>,
    metadata: &Metadata,
) -> Result<()> {
    write::check_index(lmax)?;
    let rows = multipole_rows(&multipoles);
    check_lengths(&fields, rows.len())?;
    let metadata = Metadata { convention: None, ..metadata.clone() };
    let fields = metadata.label(fields, Field::OF_COEFFICIENTS);
    let row_bytes = if metadata.precision == Precision::Single { 12 } else { 20 };
    let piece = rows.start as u64 * row_bytes..rows.end as u64 * row_bytes;
    let share = DraftShare {
        comment: write::COMMENT,
        precision: metadata.precision,
        fields: fields.len(),
        shared_bytes: coefficient_count(lmax) as u64 * row_bytes,
        pieces: &[piece],
    };
    let version = |field: usize| (fields.len() > 1).then_some(field + 1);
    share.write(
        draft,
        multipoles.contains(&0),
        |writer, field| {
            writer.extension(&write::cards(lmax, fields[field].0, version(field), &metadata))
        },
        |writer, field, _| {
            multipoles.clone().try_for_each(|l| {
                let first = multipole_rows(&(l..l)).start - rows.start;
                let parts =
                    bytemuck::cast_slice::<_, [f64; 2]>(&fields[field].1[first..=first + l]);
                write::write_multipole(writer, l, parts, metadata.precision)
            })
        },
    )
}
