//! Pictures of maps, patches and spectra.

use super::{Float, MAP_NAMES};
use crate::ffi::c::convert::{spectra_input, widened};
use crate::ffi::c::estimator::glesp_estimator;
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::pictures::map_options;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{count, handle, length, optional_text, path as path_of};
use crate::ffi::subroutine::LDBAND;
use crate::ops::cut_sky::BandPowers;
use crate::plot::{
    BandModel, SpectraOptions, draw_band_powers, draw_images, draw_spectra, save_map_picture,
};
use crate::{Error, Result, SpectrumKind};
use std::ffi::c_char;
use std::ptr::null;

/// Draws maps as f2fig does, with a panel for each field.
///
/// - path: The name of the picture: a PNG if it ends in .png, and otherwise a GIF.
/// - width (default 0, in pixels): The width of the picture. 0 is the usual one.
/// - low, high (default 0): The ends of the palette. If they are equal, they are those of each
///   field.
/// - style (sum of GLESP_PALETTE_* and GLESP_DRAW_*, default GLESP_PALETTE_RAINBOW): One palette,
///   and any of the choices.
/// - zone (optional): A box or a circle to show alone, such as "10d,10d,20d,20d" or "30d,45d,5d".
///
/// For: everyone, under pictures.
/// Fortran 77: F2FIG(path, nf, grid, t, q, u, width, low, high, style, zone, title, unit)
#[unsafe(export_name = symbol!(glesp_draw_maps))]
pub unsafe extern "C" fn glesp_draw_maps(
    path: *const c_char,
    grid: *const glesp_grid,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    npix: i64,
    width: i32,
    low: f64,
    high: f64,
    style: i32,
    zone: *const c_char,
    title: *const c_char,
    unit: *const c_char,
) -> i32 {
    guard(|arguments| {
        let grid = handle("grid", grid)?;
        let maps = arguments.inputs(MAP_NAMES, [t, q, u], grid.map_length(npix)?)?;
        let options = map_options(width, [low, high], style, [zone, title, unit])?;
        save_map_picture(path_of(path)?, &grid.0, maps, &options)
    })
}

/// Draws flat images, such as patches. There is no graticule and no view of the poles.
///
/// - path: The name of the picture: a PNG if it ends in .png, and otherwise a GIF.
/// - t, q, u (image[ncolumn, nrow], fields): The images of T, Q and U, with rows from the bottom.
/// - ncolumn, nrow: The numbers of columns and of rows.
/// - width (default 0, in pixels): The width of the picture. 0 is the usual one.
/// - low, high (default 0): The ends of the palette. If they are equal, they are those of each
///   field.
/// - style (sum of GLESP_PALETTE_* and GLESP_DRAW_*, default GLESP_PALETTE_RAINBOW): One palette,
///   and any of the choices.
///
/// For: everyone, under pictures.
/// Fortran 77: GLDIMG(path, nf, ncolumn, nrow, t, q, u, width, low, high, style, title, unit)
#[unsafe(export_name = symbol!(glesp_draw_images))]
pub unsafe extern "C" fn glesp_draw_images(
    path: *const c_char,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    ncolumn: i32,
    nrow: i32,
    width: i32,
    low: f64,
    high: f64,
    style: i32,
    title: *const c_char,
    unit: *const c_char,
) -> i32 {
    guard(|arguments| {
        let size = [count("ncolumn", ncolumn)?, count("nrow", nrow)?];
        if size.contains(&0) {
            return Err(Error::argument(format!(
                "ncolumn x nrow is {ncolumn} x {nrow}, which is no image"
            )));
        }
        let images = arguments.inputs(MAP_NAMES, [t, q, u], size[0].saturating_mul(size[1]))?;
        let options = map_options(width, [low, high], style, [null(), title, unit])?;
        draw_images(size, images, &options)?.save(path_of(path)?)
    })
}

/// Plots D_l = l(l + 1) C_l / (2 pi) of each spectrum that is not zero throughout.
///
/// - path: The name of the picture: a PNG if it ends in .png, and otherwise a GIF.
/// - logarithmic (true or false, default 0): Whether the axes are logarithmic.
/// - unit (optional): The unit of C_l.
///
/// For: everyone, under pictures.
/// Fortran 77: GLDCL(path, lmax, nspec, cl, logarithmic, title, unit) with nl = lmax + 1
#[unsafe(export_name = symbol!(glesp_draw_spectra))]
pub unsafe extern "C" fn glesp_draw_spectra(
    path: *const c_char,
    cl: *const Float,
    nl: i32,
    nspec: i32,
    logarithmic: i32,
    title: *const c_char,
    unit: *const c_char,
) -> i32 {
    guard(|arguments| {
        let spectra = spectra_input(arguments, (cl, nl, nspec), 0)?;
        let options = spectra_options(logarithmic, title, unit)?;
        draw_spectra(&[("", &spectra)], &options)?.save(path_of(path)?)
    })
}

/// Plots band powers as D_l, with their error bars and beside a model.
///
/// - estimator: The estimator, which has the bins and their windows.
/// - path: The name of the picture: a PNG if it ends in .png, and otherwise a GIF.
/// - bands (values[nbin, 6]): TT, EE, BB, TE, TB and EB in each bin.
/// - errors (values[nbin, 6], optional in its place): Their standard deviations.
/// - nbin (= nbin(estimator)): The number of bins.
/// - cl (optional): The model, as C_l. It is drawn as a line, and as a dot for its mean in each bin.
/// - nl (default 0): The number of its multipoles, from l = 0. With cl it must exceed lmax.
/// - panels (optional): The spectra to draw, such as "TT,EE". Without it, those that are not zero.
/// - logarithmic (true or false, default 0): Whether the axes are logarithmic.
/// - unit (optional): The unit of C_l.
///
/// For: everyone, under pictures.
/// Fortran 77: GLEDRW
#[unsafe(export_name = symbol!(glesp_estimator_draw))]
pub unsafe extern "C" fn glesp_estimator_draw(
    estimator: *const glesp_estimator,
    path: *const c_char,
    bands: *const Float,
    errors: *const Float,
    nbin: i32,
    cl: *const Float,
    nl: i32,
    nspec: i32,
    panels: *const c_char,
    logarithmic: i32,
    title: *const c_char,
    unit: *const c_char,
) -> i32 {
    guard(|arguments| {
        let estimator = &handle("estimator", estimator)?.0;
        let nbin = length("nbin", nbin, "the binning", estimator.bins().count())?;
        let mut options = spectra_options(logarithmic, title, unit)?;
        options.lmin = 2;
        options.choose_panels(&optional_text("panels", panels)?.unwrap_or_default())?;
        let read = |name, table: *const Float| {
            let (mut powers, stride) = (BandPowers::default(), LDBAND.stride(name, nbin)?);
            for kind in SpectrumKind::ALL {
                let column =
                    arguments.input(name, table.wrapping_add(kind as usize * stride), nbin)?;
                if column.iter().any(|&value| value != 0.0) || options.panels.contains(&kind) {
                    powers.set(kind, &widened(column, "a spectrum")?)?;
                }
            }
            Result::Ok(powers)
        };
        let bands = read("bands", bands)?;
        let errors = (!errors.is_null()).then(|| read("errors", errors)).transpose()?;
        let spectra =
            (!cl.is_null()).then(|| spectra_input(arguments, (cl, nl, nspec), estimator.lmax()));
        let spectra = spectra.transpose()?;
        let expected = spectra.as_ref().map(|model| estimator.expected(model)).transpose()?;
        let model = spectra.as_ref().zip(expected.as_ref());
        let model = model.map(|(spectra, expected)| BandModel { name: "model", spectra, expected });
        draw_band_powers(estimator.bins(), &bands, errors.as_ref(), model, &options)?
            .save(path_of(path)?)
    })
}

unsafe fn spectra_options(
    logarithmic: i32,
    title: *const c_char,
    unit: *const c_char,
) -> Result<SpectraOptions> {
    Ok(SpectraOptions {
        title: optional_text("title", title)?.unwrap_or_default(),
        unit: optional_text("unit", unit)?.unwrap_or_default(),
        logarithmic: logarithmic != 0,
        ..SpectraOptions::default()
    })
}
