//! One part of a FITS file.

use super::card::Value;
use super::column::Column;
use super::header::Header;
use crate::io::choice::numbered;
use crate::io::headings::{Heading, Headings};
use crate::{Error, Result};

/// A header and the place of its data.
#[derive(Default)]
pub(in crate::io) struct Hdu {
    /// 0 for the primary one.
    pub number: usize,
    pub header: Header,
    /// The columns of a table that hold numbers.
    pub columns: Vec<Column>,
    /// Its other columns.
    pub unreadable: Vec<Heading>,
    /// Those of the others that hold text.
    pub texts: Vec<Column>,
    /// The lengths of an image's axes, and its pixels as one column.
    pub image: Option<(Vec<usize>, Column)>,
    /// Why an extension cannot be read. It then has no columns and no image.
    pub fault: Option<Error>,
}

impl Hdu {
    pub fn name(&self) -> &str {
        self.header.text("EXTNAME").unwrap_or("")
    }

    /// `2 (HALF2)`, for a message.
    pub fn label(&self) -> String {
        numbered(self.number, self.name())
    }

    pub fn check_readable(&self) -> Result<()> {
        self.fault.clone().map_or(Ok(()), Err)
    }

    /// Whether this could hold another field of the same sky, as far as its header tells.
    pub fn may_go_with(&self, other: &Self) -> bool {
        let shape = |Self { header, .. }: &Self| {
            let is_image = header.flag("ZIMAGE") == Some(true) || header.says("XTENSION", "IMAGE");
            let rows = header.get("ZNAXIS2").or(header.get("NAXIS2"));
            (is_image, rows.and_then(Value::as_number))
        };
        shape(self) == shape(other) || shape(self) == (false, None)
    }

    pub fn headings(&self) -> Headings {
        Headings {
            extension: Some(self.number),
            readable: self.columns.iter().map(Column::heading).collect(),
            unreadable: self.unreadable.clone(),
        }
    }

    /// Lets the `count` rows of an image serve as the columns of a table.
    pub fn read_rows_as_columns(&mut self, length: usize, count: usize) {
        if let Some((_, pixels)) = &self.image {
            self.columns = (0..count).map(|row| pixels.row_of_image(row, length)).collect();
        }
    }
}
