//! Where a file has the pixels of its maps.

use crate::io::fits::{Column, FitsWriter};
use crate::io::metadata::{Metadata, negated};
use crate::{Error, ErrorKind, Grid, Real};

/// One of a file's maps.
pub(super) struct Named {
    pub name: String,
    pub grid: Grid,
    pub stored: Stored,
    pub metadata: Metadata,
}

/// Where the pixels of one field lie in the file.
#[derive(Clone)]
pub(super) struct Stored {
    pub values: Column,
    pub arrangement: Arrangement,
}

#[derive(Clone)]
pub(super) enum Arrangement {
    SouthFirst,
    NorthFirst,
    Healpix(Box<Numbering>),
    Car(super::car::Placement),
}

/// Which HEALPix pixel each value belongs to.
#[derive(Clone)]
pub(super) struct Numbering {
    /// The pixel numbers of a partial sky.
    pub explicit: Option<Column>,
    /// The first pixel, where they follow one another.
    pub first: usize,
    /// BAD_DATA, if it is not the usual mark.
    pub bad: Option<f64>,
}

/// A grid that a file describes wrongly is the file's fault, not the caller's.
pub(super) fn as_format(error: Error) -> Error {
    if error.kind() == ErrorKind::Argument { Error::format(error.to_string()) } else { error }
}

/// Writes pixels, with the other sign if `negate`.
pub(super) fn write_pixels<R: Real>(
    writer: &mut FitsWriter,
    values: &[R],
    negate: bool,
) -> std::io::Result<()> {
    if !negate {
        return writer.reals(values);
    }
    let mut buffer = [R::default(); 1024];
    values.chunks(buffer.len()).try_for_each(|part| {
        buffer.iter_mut().zip(part).for_each(|(slot, &value)| *slot = negated(value));
        writer.reals(&buffer[..part.len()])
    })
}
