//! Files. IDL makes the arrays, so each kind has a call that tells the sizes first.

use super::arrays::{alm_length, fields, fields_mut, give, give_text, rings, spectrum_count};
use super::arrays::{starts, starts_mut};
use crate::ffi::c::constants::GLESP_ORDER_GLESP as ORDER;
use crate::ffi::c::double as c;
use crate::ffi::c::files::glesp_spectra_file_sizes;
use crate::ffi::pointers::path;
use crate::io::{CoefficientFile, MapFile, Metadata, Precision};
use crate::{Complex64, Error, Result};
use std::ffi::CString;
use std::path::Path;

routines! {
    /// The numbers of fields, rings and pixels of a GLESP file, and 1 if it holds float64.
    fn glesp_idl_map_sizes(file: CString, sizes: &mut [i64], unit: &mut [u8]) {
        let file = open_maps(path(file.as_ptr())?)?;
        let (grid, is_double) = (file.grid(), file.metadata().precision == Precision::Double);
        let found = [file.fields().iter().count(), grid.nx(), grid.npix(), is_double.into()];
        give_unit(unit, file.metadata());
        give("sizes", sizes, found.map(|size| size as i64)).map(|()| 0)
    }

    /// Its rings and its maps.
    fn glesp_idl_read_maps(file: CString, x: &mut [f64], nphi: &mut [i32], maps: &mut [f64]) {
        let mut file = open_maps(path(file.as_ptr())?)?;
        give("x", x, file.grid().rings().iter().map(|ring| ring.cos_theta))?;
        give("nphi", nphi, file.grid().rings().iter().map(|ring| ring.count as i32))?;
        file.read_into(fields_mut("maps", maps, file.grid().npix())?).map(|()| 0)
    }

    /// Writes maps. `flags` is a sum of `GLESP_FILE_*`, and an empty `unit` is unknown.
    fn glesp_idl_write_maps(
        file: CString, x: &[f64], nphi: &[i32], maps: &[f64], flags: i32, unit: CString,
    ) {
        let grid = rings(x, nphi)?;
        let npix = grid.0.npix();
        let [t, q, u] = starts(fields("maps", maps, npix)?);
        Ok(c::glesp_write_maps(file.as_ptr(), flags, unit.as_ptr(), &*grid, t, q, u, npix as i64))
    }

    /// The number of fields and the lmax of a file of coefficients.
    fn glesp_idl_alm_sizes(file: CString, sizes: &mut [i64], unit: &mut [u8]) {
        let file = CoefficientFile::open(path(file.as_ptr())?)?;
        give_unit(unit, file.metadata());
        give("sizes", sizes, [file.fields().iter().count() as i64, file.lmax() as i64]).map(|()| 0)
    }

    /// Its coefficients, cut at `lmax` or padded to it.
    fn glesp_idl_read_alm(file: CString, lmax: i32, alm: &mut [Complex64]) {
        let nalm = alm_length(lmax)?;
        let [at, ae, ab] = starts_mut(fields_mut("alm", alm, nalm)?);
        Ok(c::glesp_read_alm(file.as_ptr(), lmax, ORDER, at, ae, ab, nalm as i64))
    }

    /// Writes coefficients, with `flags` and `unit` as for maps.
    fn glesp_idl_write_alm(file: CString, lmax: i32, alm: &[Complex64], flags: i32, unit: CString) {
        let (nalm, unit) = (alm_length(lmax)?, unit.as_ptr());
        let [at, ae, ab] = starts(fields("alm", alm, nalm)?);
        Ok(c::glesp_write_alm(file.as_ptr(), flags, unit, lmax, ORDER, at, ae, ab, nalm as i64))
    }

    /// The length of a file's spectra, and their number. `form` is a `GLESP_FORM_*`.
    fn glesp_idl_spectra_sizes(file: CString, form: i32, columns: CString, sizes: &mut [i64]) {
        let (mut nl, mut nspec) = (0, 0);
        let code = glesp_spectra_file_sizes(file.as_ptr(), form, columns.as_ptr(), &mut nl, &mut nspec);
        give("sizes", sizes, [nl.into(), nspec.into()]).map(|()| code)
    }

    /// Its spectra, as C_l.
    fn glesp_idl_read_spectra(file: CString, form: i32, columns: CString, nl: i32, cl: &mut [f64]) {
        let nspec = spectrum_count(cl, nl)?;
        Ok(c::glesp_read_spectra(file.as_ptr(), form, columns.as_ptr(), cl.as_mut_ptr(), nl, nspec))
    }

    /// Writes C_l.
    fn glesp_idl_write_spectra(file: CString, nl: i32, cl: &[f64], unit: CString) {
        let nspec = spectrum_count(cl, nl)?;
        Ok(c::glesp_write_spectra(file.as_ptr(), unit.as_ptr(), cl.as_ptr(), nl, nspec))
    }
}

/// The structure has no place for HEALPix's order of rings and its shifts in longitude.
fn open_maps(path: &Path) -> Result<MapFile> {
    let maps = MapFile::open(path)?;
    if maps.grid().healpix_layout().is_some() {
        let cause = "holds a HEALPix map, not a GLESP map: convert it with cmap";
        return Err(Error::format(cause).about(path.display()));
    }
    if maps.grid().rings()[0].first_phi != 0.0 {
        let cause = "has no pixels at longitude 0: read it with glesp_read_maps";
        return Err(Error::format(cause).about(path.display()));
    }
    Ok(maps)
}

fn give_unit(places: &mut [u8], metadata: &Metadata) {
    give_text(places, metadata.unit.as_deref().unwrap_or_default().as_bytes());
}
