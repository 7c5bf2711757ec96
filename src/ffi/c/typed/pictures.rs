//! Pictures of maps, patches and spectra.

use super::{Float, MAP_NAMES};
use crate::Error;
use crate::ffi::c::convert::spectra_input;
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::pictures::map_options;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{count, handle, optional_text, path as path_of};
use crate::plot::{SpectraOptions, draw_images, draw_spectra, save_map_picture};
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
        let options = SpectraOptions {
            title: optional_text("title", title)?.unwrap_or_default(),
            unit: optional_text("unit", unit)?.unwrap_or_default(),
            logarithmic: logarithmic != 0,
            ..SpectraOptions::default()
        };
        draw_spectra(&[("", &spectra)], &options)?.save(path_of(path)?)
    })
}
