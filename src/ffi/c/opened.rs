//! An open file of any content, which is behind every call that reads.

use super::constants::*;
use super::convert::{layout, multipoles, spectra_output};
use super::file_flags::metadata;
use crate::ffi::convention::{callers_convention, file_for_caller};
use crate::ffi::pointers::{self, Arguments, optional_text};
use crate::ffi::subroutine::LDCL;
use crate::geometry::frames::Frame;
use crate::io::{
    self, Choice, CoefficientFile, Field, MapFile, NamedMaps, SpectrumForm, SpectrumOptions,
};
use crate::limits::check_range;
use crate::{Complex, Error, Fields, Grid, Real, Result, Spectra, SpectrumKind, notes};
use std::ffi::{CString, c_char};
use std::path::Path;
use std::ptr::null;
use std::sync::{Mutex, PoisonError};

/// The caller's choices, as glesp_reader_new takes them.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Request {
    pub extension: *const c_char,
    pub columns: *const c_char,
    pub form: i32,
    pub layout: *const c_char,
    pub t0: f64,
}

pub(in crate::ffi) struct Opened {
    name: String,
    content: Content,
    /// What the opening assumed. Each reading tells it.
    notes: Vec<String>,
    pub nfield: usize,
    pub lmax: usize,
    pub frame: Option<Frame>,
    pub unit: CString,
}

enum Content {
    Maps(Grid, Box<Mutex<MapFile>>),
    Coefficients(Box<Mutex<CoefficientFile>>),
    Fields(Grid, Box<Mutex<NamedMaps>>),
    Spectra(Spectra),
    /// Of T, E, B and the potential.
    Matrix(Vec<f64>),
    /// A value for each l: for T, and perhaps for E and B.
    Multipoles(Fields<Vec<f64>>),
}

impl Request {
    /// It leaves all to the reader.
    pub const USUAL: Self =
        Self { extension: null(), columns: null(), form: 0, layout: null(), t0: 0.0 };

    pub fn part(extension: *const c_char, columns: *const c_char) -> Self {
        Self { extension, columns, ..Self::USUAL }
    }

    /// `content` is a `GLESP_CONTENT_*`.
    pub unsafe fn open(self, path: *const c_char, content: i32) -> Result<Opened> {
        check_range("content", pointers::count("content", content)?, 0, 7)?;
        let path = pointers::path(path)?;
        let extension = optional_text("extension", self.extension)?;
        let forms = [None, Some(SpectrumForm::Cl), Some(SpectrumForm::Dl)];
        let options = SpectrumOptions {
            choice: Choice::new(
                extension.as_deref(),
                optional_text("columns", self.columns)?.as_deref(),
            ),
            form: choice("form", self.form, &forms)?,
            columns: optional_text("layout", self.layout)?,
            t0: Some(self.t0).filter(|&t0| t0 != 0.0),
            ..Default::default()
        };
        let is_of_spectra = [GLESP_CONTENT_SPECTRA, GLESP_CONTENT_POTENTIAL, GLESP_CONTENT_LENSING]
            .contains(&content);
        if !is_of_spectra && (options.form.is_some() || options.columns.is_some() || self.t0 != 0.0)
        {
            return Err(Error::argument("form, layout and t0 are only for files of spectra"));
        }
        let (opened, said) = notes::collect(|| Opened::new(path, content, &options));
        if opened.is_err() {
            said.iter().for_each(notes::record);
        }
        opened.map(|opened| Opened { notes: said, ..opened }).map_err(with_names_of_flags)
    }
}

fn with_names_of_flags(error: Error) -> Error {
    let message = error.to_string();
    if !["-Cl", "-cols"].iter().any(|flag| message.contains(flag)) {
        return error;
    }
    Error::new(error.kind(), message + " (in a call, these flags are form and columns)")
}

impl Opened {
    fn new(path: &Path, content: i32, options: &SpectrumOptions) -> Result<Self> {
        let (count, choice) = (|fields: Fields<()>| fields.iter().count(), &options.choice);
        let mut about = io::Metadata::default();
        let (nfield, lmax);
        let content = match content {
            GLESP_CONTENT_MAPS | GLESP_CONTENT_MASK => {
                let file = match content {
                    GLESP_CONTENT_MAPS => MapFile::open_with(path, choice)?,
                    _ => MapFile::open_mask(path, choice)?,
                };
                (about, nfield, lmax) = (file.metadata().clone(), count(file.fields()), 0);
                Content::Maps(file.grid().clone(), Box::new(file.into()))
            }
            GLESP_CONTENT_FIELDS => {
                let file = NamedMaps::open(path, choice)?;
                (about, nfield, lmax) = (file.metadata().clone(), file.names().len(), 0);
                Content::Fields(file.grid().clone(), Box::new(file.into()))
            }
            GLESP_CONTENT_LENSING => {
                let (mut matrix, info) = io::read_lensing_matrix(path, options)?;
                let (nl, factor) = (matrix.len() / 16, callers_convention()?.factor());
                for (at, cl) in matrix.chunks_mut(nl).enumerate().filter(|_| info.is_theory()) {
                    let polarized =
                        [at / 4, at % 4].into_iter().filter(|field| (1..3).contains(field));
                    let factor = factor.powi(polarized.count() as i32);
                    cl.iter_mut().for_each(|cl| *cl /= factor);
                }
                (about.unit, nfield, lmax) = (info.unit, 4, nl - 1);
                Content::Matrix(matrix)
            }
            GLESP_CONTENT_ALM => {
                let file = CoefficientFile::open_with(path, choice)?;
                (about, nfield, lmax) =
                    (file.metadata().clone(), count(file.fields()), file.lmax());
                Content::Coefficients(Box::new(file.into()))
            }
            GLESP_CONTENT_SPECTRA => {
                let read = io::read_spectra(path, options)?;
                about.unit.clone_from(&read.1.unit);
                let spectra = file_for_caller(read)?;
                let last = SpectrumKind::ALL.iter().rposition(|&kind| spectra.get(kind).is_some());
                (nfield, lmax) = (last.map_or(0, |at| at + 1), spectra.lmax());
                Content::Spectra(spectra)
            }
            _ => {
                let values = match content {
                    GLESP_CONTENT_BEAM => io::read_window_with(path, choice)?,
                    _ => Fields::temperature(io::read_lensing_potential(path, options)?),
                };
                let length = values.t.as_ref().map_or(1, Vec::len);
                (nfield, lmax) = (count(values.shape()), length - 1);
                Content::Multipoles(values)
            }
        };
        let frame = about.frame.and_then(|name| name.parse().ok());
        let unit = CString::new(about.unit.unwrap_or_default()).unwrap_or_default();
        let name = path.display().to_string();
        Ok(Self { name, content, notes: Vec::new(), nfield, lmax, frame, unit })
    }

    /// Records the notes of the opening, for the call under way.
    pub fn noted(&self) -> &Self {
        self.notes.iter().for_each(notes::record);
        self
    }

    fn lacks(&self, wanted: &str) -> Error {
        Error::argument(format!("the reader of {} was not opened for {wanted}", self.name))
    }

    pub fn grid(&self) -> Result<&Grid> {
        match &self.content {
            Content::Maps(grid, _) | Content::Fields(grid, _) => Ok(grid),
            _ => Err(self.lacks("maps")),
        }
    }

    /// Reads the named maps, and gives their names with commas between them.
    pub unsafe fn fields<R: Real>(
        &self,
        arguments: &Arguments,
        maps: *mut R,
        npix: i64,
        nfield: i32,
    ) -> Result<String> {
        let Content::Fields(grid, file) = &self.noted().content else {
            return Err(self.lacks("fields"));
        };
        let npix = pointers::length("npix", npix, &self.name, grid.npix())?;
        let nfield = pointers::length("nfield", nfield, &self.name, self.nfield)?;
        let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
        file.read_into(arguments.output("maps", maps, npix * nfield)?)?;
        Ok(file.names().map(|name| name.replace(',', " ")).collect::<Vec<_>>().join(","))
    }

    pub unsafe fn matrix<R: Real>(&self, arguments: &Arguments, cl: *mut R, nl: i32) -> Result<()> {
        let Content::Matrix(matrix) = &self.noted().content else {
            return Err(self.lacks("lensing"));
        };
        let nl = self.reach(nl)?;
        let stride = LDCL.stride("cl", nl)?;
        for (column, read) in arguments
            .output("cl", cl, 16 * stride)?
            .chunks_mut(stride)
            .zip(matrix.chunks(self.lmax + 1))
        {
            column[..nl]
                .iter_mut()
                .zip(read)
                .for_each(|(place, &value)| *place = R::from_f64(value));
        }
        Ok(())
    }

    /// `flags` may say what a lone field is.
    pub unsafe fn maps<R: Real>(
        &self,
        arguments: &Arguments,
        flags: i32,
        (names, starts): ([&'static str; 3], [*mut R; 3]),
        npix: i64,
    ) -> Result<()> {
        let Content::Maps(grid, file) = &self.noted().content else {
            return Err(self.lacks("maps"));
        };
        let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
        let wanted = metadata(flags, 0, file.fields(), [Field::Q, Field::U]);
        let lone = wanted.map_err(|error| error.about(&self.name))?.field;
        let npix = pointers::length("npix", npix, &self.name, grid.npix())?;
        file.read_as(lone, arguments.outputs(names, starts, npix)?)
    }

    pub unsafe fn coefficients<R: Real>(
        &self,
        arguments: &Arguments,
        (lmax, order, nalm): (i32, i32, i64),
        starts: [*mut R; 3],
    ) -> Result<()> {
        let Content::Coefficients(file) = &self.noted().content else {
            return Err(self.lacks("coefficients"));
        };
        let (layout, nalm) = layout(lmax, order, nalm)?;
        let starts = starts.map(<*mut R>::cast::<Complex<R>>);
        let alm = arguments.outputs(["alm_t", "alm_e", "alm_b"], starts, nalm)?;
        let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
        file.read_into(layout.lmax(), layout.order(), alm)
    }

    pub unsafe fn spectra<R: Real>(
        &self,
        arguments: &Arguments,
        table @ (_, nl, nspec): (*mut R, i32, i32),
    ) -> Result<()> {
        let Content::Spectra(spectra) = &self.noted().content else {
            return Err(self.lacks("spectra"));
        };
        self.reach(nl)?;
        if let Some((kind, _)) = spectra.iter().next().filter(|&(kind, _)| kind as i32 >= nspec) {
            let message = format!("its first spectrum is {kind:?}, but nspec is {nspec}");
            return Err(Error::argument(message).about(&self.name));
        }
        spectra_output(arguments, table, 0, spectra)
    }

    /// The values for T and for polarization, each to its array unless that is NULL.
    pub unsafe fn multipoles<R: Real>(
        &self,
        arguments: &Arguments,
        arrays: [(&'static str, *mut R); 2],
        nl: i32,
    ) -> Result<()> {
        let Content::Multipoles(values) = &self.noted().content else {
            return Err(self.lacks("a beam or a potential"));
        };
        let (t, nl) = (values.t.as_deref().unwrap_or_default(), self.reach(nl)?);
        let columns = [t, values.pol.as_ref().map_or(t, |[e, _]| e)];
        arrays.into_iter().zip(columns).try_for_each(|((name, start), column)| {
            arguments.fill(name, start, column[..nl].iter().copied().map(R::from_f64))
        })
    }

    /// `nl`, if the file has that many multipoles.
    fn reach(&self, nl: i32) -> Result<usize> {
        let nl = multipoles(nl, 0)?;
        if nl > self.lmax + 1 {
            let (last, wanted) = (self.lmax, nl - 1);
            let message = format!("ends at l = {last}, but with nl = {nl}, l = {wanted} is wanted");
            return Err(Error::argument(message).about(&self.name));
        }
        Ok(nl)
    }
}
