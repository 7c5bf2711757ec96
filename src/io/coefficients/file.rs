//! An open file of coefficients.

use super::columns::{self, Columns};
use super::index::{Seen, above_claim};
use super::table::FieldTable;
use super::text;
use crate::io::choice::{Choice, Taken};
use crate::io::differences::note_differences;
use crate::io::extensions::{Unlabelled, note_if_cut_short, sort_into_fields};
use crate::io::fits::Hdu;
use crate::io::input::{FitsFile, Input};
use crate::io::kind::{Kind, names_coefficients};
use crate::io::metadata::{Metadata, check_lengths, pair_up};
use crate::io::precision::{Precision, check_fits_in};
use crate::io::source::{Source, about};
use crate::io::text::TextTable;
use crate::io::vocabulary::fields::Field;
use crate::limits::check_lmax;
use crate::sky::coefficient_count;
use crate::{Alm, Complex, Complex64, Error, Fields, Order, Real, Result};
use std::path::Path;

/// Reads all fields of a FITS or text file, to its own lmax. See [`CoefficientFile`].
pub fn read_coefficients(path: impl AsRef<Path>) -> Result<(Fields<Alm>, Metadata)> {
    let mut file = CoefficientFile::open(path)?;
    Ok((file.read(file.lmax)?, file.metadata))
}

pub(super) enum Stored {
    Table(Box<FieldTable>),
    Listed(Vec<text::Entry>),
}

/// An open coefficient file, whose sizes are known.
///
/// Rows may come in any order, and those that are missing are zero. A lone field is `t`.
pub struct CoefficientFile {
    pub(super) name: String,
    pub(super) source: Option<Source>,
    pub(super) lmax: usize,
    pub(super) fields: Fields<Stored>,
    metadata: Metadata,
    taken: Vec<Taken>,
}

impl CoefficientFile {
    /// Reads the headers, and as much more as it takes to know lmax.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &Choice::default())
    }

    /// The same for the chosen extension and columns: the real and the imaginary part, which may
    /// follow the index, or l and m.
    pub fn open_with(path: impl AsRef<Path>, choice: &Choice) -> Result<Self> {
        Source::with(path.as_ref(), |source| match Input::new(source, choice)? {
            Input::Fits(file) => Self::from_fits(file, choice),
            Input::Text(table) => Self::from_text(&table, choice),
        })
    }

    pub(in crate::io) fn from_fits(mut file: FitsFile, choice: &Choice) -> Result<Self> {
        // Beside a map, a table of a number and two values is more likely one of its bands.
        let may_be_unnamed = file.chosen > 0 || !file.kind().is_map();
        file.require("coefficients", choice, |part| match Kind::of(part) {
            Some(Kind::Coefficients) => may_be_unnamed || names_coefficients(part),
            kind => kind == Some(Kind::Spectra) && choice.columns.is_some(),
        })?;
        file.prefer(names_coefficients);
        let label = |part: &Hdu| {
            let by_card = part.header.text("FIELD").and_then(Field::from_name);
            by_card.or_else(|| Field::from_title(part.name()))
        };
        let labels: Vec<_> = file.parts.iter().map(label).collect();
        let first = Columns::find(&file.first().headings(), choice)?;
        let parts = if first.fields.pol.is_some() {
            file.keep_first()?;
            first.fields.map(|pair| (0, first.key, pair))
        } else {
            note_if_cut_short(&file);
            let parts =
                sort_into_fields(&file, &labels, Field::OF_COEFFICIENTS, Unlabelled::AreFields)?;
            parts.try_map(|part| {
                let Columns { key, fields, .. } =
                    Columns::find(&file.parts[part].headings(), choice)?;
                Ok((
                    part,
                    key,
                    fields.t.ok_or_else(|| Error::format("its extensions differ in form"))?,
                ))
            })?
        };
        let (mut lmax, mut taken, mut each) = (0, Vec::new(), Vec::new());
        for (name, (part, key, pair)) in parts.named(["T", "E", "B"]) {
            let hdu = &file.parts[part];
            let is_glesp =
                hdu.header.says("ORIGIN", "GLESP") || hdu.header.says("EXTNAME", "A_LM DATA");
            each.push((name, Metadata::read(&hdu.header, &hdu.columns[pair.places[0]], is_glesp)?));
            let of = parts.pol.map(|_| name);
            taken.extend(columns::taken(&hdu.headings(), key, [(of, pair)]));
        }
        note_differences(each.iter().map(|(name, metadata)| (name, metadata)));
        let fields = parts.try_map(|(part, key, pair)| {
            let table = FieldTable::new(&file.parts[part], key, pair)?;
            lmax = lmax.max(table.lmax(&mut file.source, &file.parts[part].header)?);
            Ok(Stored::Table(Box::new(table)))
        })?;
        let mut metadata = each.into_iter().next().map(|(_, first)| first).unwrap_or_default();
        metadata.field = metadata.field.or(first.field).filter(|_| fields.pol.is_none());
        let name = file.source.name.clone();
        Ok(Self { name, source: Some(file.source), lmax, fields, metadata, taken })
    }

    pub(in crate::io) fn from_text(table: &TextTable, choice: &Choice) -> Result<Self> {
        let headings = table.headings();
        let at_line = |error: Error| error.about(format_args!("line {}", table.first_line()));
        let found = Columns::find(&headings, choice).map_err(at_line)?;
        let (lmax, fields) = text::parse(table, &found)?;
        let unit =
            found.fields.iter().find_map(|pair| table.unit(pair.places[0])).map(str::to_owned);
        let (field, precision) = (found.field, Precision::Double);
        let metadata = Metadata { unit, field, precision, ..Metadata::default() };
        let (name, fields) = (table.name().to_owned(), fields.map(Stored::Listed));
        let taken = columns::taken(&headings, found.key, found.named_pairs());
        Ok(Self { name, source: None, lmax, fields, metadata, taken })
    }

    /// The largest multipole of any field.
    pub fn lmax(&self) -> usize {
        self.lmax
    }

    /// Which fields the file holds.
    pub fn fields(&self) -> Fields<()> {
        self.fields.shape()
    }

    /// What the file says about its values.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// The columns that are read.
    pub fn taken(&self) -> &[Taken] {
        &self.taken
    }

    /// Reads all fields, cut at `lmax` or padded to it with zeros.
    pub fn read(&mut self, lmax: usize) -> Result<Fields<Alm>> {
        let mut fields = self.fields().try_map(|()| Alm::zeros(lmax))?;
        self.add_to(
            lmax,
            |l, m| Some(Order::Glesp.position(lmax, l, m)),
            fields.as_mut().map(Alm::values_mut),
        )?;
        Ok(fields)
    }

    /// Reads the fields for which an array is given, cut at `lmax` or padded to it with zeros.
    pub fn read_into<R: Real>(
        &mut self,
        lmax: usize,
        order: Order,
        mut fields: Fields<&mut [Complex<R>]>,
    ) -> Result<()> {
        check_lmax(lmax)?;
        check_lengths(&fields, coefficient_count(lmax))?;
        pair_up(&self.fields, fields.shape()).map_err(|error| error.about(&self.name))?;
        fields.iter_mut().for_each(|values| values.fill(Complex::default()));
        self.add_to(lmax, |l, m| Some(order.position(lmax, l, m)), fields)
    }

    /// Stores the rows that have a `place` in arrays of zeros, and touches no other page of them.
    pub(super) fn add_to<R: Real>(
        &mut self,
        lmax: usize,
        place: impl Fn(usize, usize) -> Option<usize>,
        fields: Fields<&mut [Complex<R>]>,
    ) -> Result<()> {
        let claimed = self.lmax;
        let fill = |(stored, values): (&Stored, &mut [Complex<R>])| {
            let (mut seen, mut peak) = (Seen::new(lmax)?, 0f64);
            let mut store = |l: usize, m: usize, value: Complex64| {
                if l > claimed {
                    return Err(above_claim(l, claimed));
                }
                if l <= lmax {
                    seen.insert(l, m)?;
                    if let Some(at) = place(l, m) {
                        if size_of::<R>() == 4 && value.is_finite() {
                            peak = peak.max(value.re.abs()).max(value.im.abs());
                        }
                        values[at] = Complex::new(R::from_f64(value.re), R::from_f64(value.im));
                    }
                }
                Ok(())
            };
            match (stored, &mut self.source) {
                (Stored::Table(columns), Some(source)) => columns.for_each(source, store),
                (Stored::Listed(entries), _) => {
                    entries.iter().try_for_each(|&(l, m, value)| store(l, m, value))
                }
                (Stored::Table(_), None) => unreachable!("a table comes with its source"),
            }?;
            check_fits_in::<R>(peak)
        };
        about(&self.name, || pair_up(&self.fields, fields)?.into_iter().try_for_each(fill))
    }
}
