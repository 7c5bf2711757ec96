//! Values between pixels: at given directions, on other grids, in moved maps and in patches.

use super::{Float, MAP_NAMES};
use crate::Result;
use crate::ffi::c::constants::choice;
use crate::ffi::c::constants::frame;
use crate::ffi::c::convert::threads;
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::c::map_constants::{GLESP_SAMPLING_EXACT, mirror_motion, sampling_method};
use crate::ffi::guard::guard;
use crate::ffi::pointers::{Arguments, count, handle, text};
use crate::geometry::frames::Rotation;
use crate::io::{Metadata, Precision, write_patch};
use crate::ops::pixel::patch::Patch;
use crate::ops::pixel::projection::{FlatView, Projection};
use crate::ops::pixel::reorient::Motion;
use crate::ops::pixel::sample::Sampler;
use crate::{Fields, memory};
use std::ffi::{OsStr, c_char};
use std::os::unix::ffi::OsStrExt;

const NEW_NAMES: [&str; 3] = ["new_t", "new_q", "new_u"];
const IMAGE_NAMES: [&str; 3] = ["image_t", "image_q", "image_u"];

/// Gives the values of maps in some directions. Q and U are carried there by parallel transport, so
/// they are right at the poles too.
///
/// - new_t, new_q, new_u (out, values[n], fields): T, Q and U in each direction.
///
/// For: everyone, under maps.
/// Fortran 77: GLINTP(nf, grid, t, q, u, sampling, n, theta, phi, new_t, new_q, new_u)
/// Fortran: glesp_interpolate(grid, theta, phi, t, new_t, q, u, new_q, new_u, sampling)
#[unsafe(export_name = symbol!(glesp_interpolate))]
pub unsafe extern "C" fn glesp_interpolate(
    grid: *const glesp_grid,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    npix: i64,
    sampling: i32,
    theta: *const Float,
    phi: *const Float,
    new_t: *mut Float,
    new_q: *mut Float,
    new_u: *mut Float,
    n: i64,
) -> i32 {
    guard(|arguments| {
        let (maps, n) = (sampler(arguments, grid, [t, q, u], npix, sampling)?, count("n", n)?);
        let (theta, phi) = (arguments.input("theta", theta, n)?, arguments.input("phi", phi, n)?);
        let results = arguments.outputs(NEW_NAMES, [new_t, new_q, new_u], n)?;
        // The call has no nthreads, and only exact values are worth starting threads for.
        maps.at_each([theta, phi], results, &threads((sampling != GLESP_SAMPLING_EXACT).into())?)
    })
}

/// Puts maps on any other grid by sampling them at its pixels.
///
/// - new_t, new_q, new_u (out): The new maps of T, Q and U.
///
/// For: everyone, under maps.
/// Fortran 77: GLSAMP(nf, grid, t, q, u, sampling, new_grid, new_t, new_q, new_u)
#[unsafe(export_name = symbol!(glesp_resample))]
pub unsafe extern "C" fn glesp_resample(
    grid: *const glesp_grid,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    npix: i64,
    sampling: i32,
    nthreads: i32,
    new_grid: *const glesp_grid,
    new_t: *mut Float,
    new_q: *mut Float,
    new_u: *mut Float,
    new_npix: i64,
) -> i32 {
    guard(|arguments| {
        let (maps, to) =
            (sampler(arguments, grid, [t, q, u], npix, sampling)?, handle("new_grid", new_grid)?);
        let new_npix = to.new_map_length(new_npix)?;
        let results = arguments.outputs(NEW_NAMES, [new_t, new_q, new_u], new_npix)?;
        maps.resample_into(&to.0, results, &threads(nthreads)?)
    })
}

/// Reflects maps. Pixels that land on pixels keep their values exactly; the others are sampled.
///
/// - mirror (one of GLESP_MIRROR_*): The reflection.
/// - new_t, new_q, new_u (out, map[npix], fields): The reflected maps.
///
/// For: everyone, under maps.
/// Fortran 77: GLMIRR(nf, grid, t, q, u, mirror, sampling, new_t, new_q, new_u)
/// Fortran: glesp_reflect_maps(grid, mirror, t, new_t, q, u, new_q, new_u, sampling, nthreads)
#[unsafe(export_name = symbol!(glesp_reflect_maps))]
pub unsafe extern "C" fn glesp_reflect_maps(
    grid: *const glesp_grid,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    mirror: i32,
    sampling: i32,
    nthreads: i32,
    new_t: *mut Float,
    new_q: *mut Float,
    new_u: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let maps = sampler(arguments, grid, [t, q, u], npix, sampling)?;
        move_maps(arguments, &maps, mirror_motion(mirror)?, nthreads, [new_t, new_q, new_u])
    })
}

/// Rotates maps by sampling them. Q and U turn as a tensor.
///
/// - psi, theta, phi (in radians): The rotation is by psi about z, then theta about y, then phi
///   about z, with fixed axes.
/// - new_t, new_q, new_u (out, map[npix], fields): The rotated maps.
///
/// For: everyone, under maps.
/// Fortran 77: GLTURN(nf, grid, t, q, u, psi, theta, phi, sampling, new_t, new_q, new_u)
/// Fortran: glesp_rotate_maps(grid, psi, theta, phi, t, new_t, q, u, new_q, new_u, sampling,
///   nthreads)
#[unsafe(export_name = symbol!(glesp_rotate_maps))]
pub unsafe extern "C" fn glesp_rotate_maps(
    grid: *const glesp_grid,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    psi: f64,
    theta: f64,
    phi: f64,
    sampling: i32,
    nthreads: i32,
    new_t: *mut Float,
    new_q: *mut Float,
    new_u: *mut Float,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let maps = sampler(arguments, grid, [t, q, u], npix, sampling)?;
        let motion = Motion::Rotate(Rotation::from_euler(psi, theta, phi)?);
        move_maps(arguments, &maps, motion, nthreads, [new_t, new_q, new_u])
    })
}

/// Cuts square gnomonic images out of maps. North is up, east is left, and rows run from the
/// bottom, as in FITS. Q and U refer to the image's axes.
///
/// - map_frame (one of GLESP_FRAME_*, default GLESP_FRAME_GALACTIC): The coordinates of the map.
/// - patch_frame (one of GLESP_FRAME_*, default GLESP_FRAME_GALACTIC): The coordinates of the
///   images, whose north is up.
/// - lon, lat (in radians): The centre, in those coordinates.
/// - side (in radians): nsize times the width of the central pixel.
/// - nsize: The number of pixels along each side.
/// - image_t, image_q, image_u (out, image[nsize, nsize], fields): The images.
///
/// For: everyone, under maps.
/// Fortran 77: GLPTCH(nf, grid, t, q, u, map_frame, sampling, patch_frame, lon, lat, side, nsize,
///   image_t, image_q, image_u)
/// Fortran: glesp_cut_patch(grid, lon, lat, side, t, image_t, q, u, image_q, image_u, map_frame,
///   patch_frame, sampling, nthreads)
#[unsafe(export_name = symbol!(glesp_cut_patch))]
pub unsafe extern "C" fn glesp_cut_patch(
    grid: *const glesp_grid,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    npix: i64,
    map_frame: i32,
    sampling: i32,
    nthreads: i32,
    patch_frame: i32,
    lon: f64,
    lat: f64,
    side: f64,
    image_t: *mut Float,
    image_q: *mut Float,
    image_u: *mut Float,
    nsize: i32,
) -> i32 {
    guard(|arguments| {
        let maps = sampler(arguments, grid, [t, q, u], npix, sampling)?;
        let patch = square(patch_frame, [lon, lat, side], nsize)?;
        let images =
            arguments.outputs(IMAGE_NAMES, [image_t, image_q, image_u], patch.size().pow(2))?;
        patch.cut_into(&maps, frame("map_frame", map_frame)?, images, &threads(nthreads)?)
    })
}

/// Lays a map flat, as an array for any plotting program. North is up, east is left, rows run from
/// the bottom, and pixels are square.
///
/// - projection (one of GLESP_PROJECTION_*, default GLESP_PROJECTION_MOLLWEIDE): The projection.
/// - sampling (one of GLESP_SAMPLING_*, default GLESP_SAMPLING_NEAREST): How values are taken between
///   the centres of pixels.
/// - lon, lat (default 0, in radians): The direction in the middle.
/// - side (default 0, in radians): The width of the image. With 0 the whole projection fits in.
/// - image (out, image[ncolumn, nrow]): The values. They are NaN outside the sky, and where the map is
///   missing.
/// - theta, phi (out, image[ncolumn, nrow], optional, in radians): The colatitude and the longitude
///   of each pixel, or NaN outside the sky.
/// - ncolumn (default 800): The number of columns.
/// - nrow (default (ncolumn + 1) / 2): The number of rows.
///
/// For: everyone, under pictures.
/// Fortran 77: GLPROJ
#[unsafe(export_name = symbol!(glesp_grid_project))]
pub unsafe extern "C" fn glesp_grid_project(
    grid: *const glesp_grid,
    map: *const Float,
    npix: i64,
    projection: i32,
    sampling: i32,
    nthreads: i32,
    lon: f64,
    lat: f64,
    side: f64,
    image: *mut Float,
    theta: *mut Float,
    phi: *mut Float,
    ncolumn: i32,
    nrow: i32,
) -> i32 {
    use Projection::{Cartesian, Gnomonic, Mollweide, Orthographic};
    guard(|arguments| {
        let grid = handle("grid", grid)?;
        let map = Fields::temperature(arguments.input("map", map, grid.map_length(npix)?)?);
        let projection =
            choice("projection", projection, &[Mollweide, Gnomonic, Orthographic, Cartesian])?;
        let size = [count("ncolumn", ncolumn)?, count("nrow", nrow)?];
        let view =
            FlatView::new(projection, [lon, lat], Some(side).filter(|&side| side != 0.0), size)?;
        let (length, mut own) = (size[0] * size[1], [Vec::new(), Vec::new()]);
        let image = arguments.output("image", image, length)?;
        let mut angles = Vec::new();
        for ((name, start), own) in [("theta", theta), ("phi", phi)].into_iter().zip(&mut own) {
            *own = memory::zeroed(if start.is_null() { length } else { 0 }, "an image")?;
            angles.push(if start.is_null() {
                &mut own[..]
            } else {
                arguments.output(name, start, length)?
            });
        }
        let sampler = Sampler::new(&grid.0, map, sampling_method(sampling)?)?;
        view.project(&sampler, image, [angles.remove(0), angles.remove(0)], &threads(nthreads)?)
    })
}

/// Writes the images of glesp_cut_patch as FITS, in their own precision and with sky coordinates.
///
/// - patch_frame (one of GLESP_FRAME_*, default GLESP_FRAME_GALACTIC): The coordinates of the
///   images, whose north is up.
/// - lon, lat (in radians): The centre, in those coordinates.
/// - side (in radians): nsize times the width of the central pixel.
/// - nsize: The number of pixels along each side.
/// - image_t, image_q, image_u (image[nsize, nsize], fields): The images.
///
/// For: everyone, under files.
/// Fortran 77: GLWPAT(path, nf, patch_frame, lon, lat, side, nsize, image_t, image_q, image_u)
#[unsafe(export_name = symbol!(glesp_write_patch))]
pub unsafe extern "C" fn glesp_write_patch(
    path: *const c_char,
    patch_frame: i32,
    lon: f64,
    lat: f64,
    side: f64,
    image_t: *const Float,
    image_q: *const Float,
    image_u: *const Float,
    nsize: i32,
) -> i32 {
    guard(|arguments| {
        let patch = square(patch_frame, [lon, lat, side], nsize)?;
        let images =
            arguments.inputs(IMAGE_NAMES, [image_t, image_q, image_u], patch.size().pow(2))?;
        let precision = if size_of::<Float>() == 4 { Precision::Single } else { Precision::Double };
        let metadata = Metadata { precision, ..Metadata::default() };
        write_patch(OsStr::from_bytes(text("path", path)?), &patch, images, &metadata)
    })
}

unsafe fn sampler(
    arguments: &Arguments,
    grid: *const glesp_grid,
    starts: [*const Float; 3],
    npix: i64,
    sampling: i32,
) -> Result<Sampler<'_, Float>> {
    let grid = handle("grid", grid)?;
    let maps = arguments.inputs(MAP_NAMES, starts, grid.map_length(npix)?)?;
    Sampler::new(&grid.0, maps, sampling_method(sampling)?)
}

unsafe fn move_maps(
    arguments: &Arguments,
    maps: &Sampler<Float>,
    motion: Motion,
    nthreads: i32,
    starts: [*mut Float; 3],
) -> Result<()> {
    let results = arguments.outputs(NEW_NAMES, starts, maps.grid().npix())?;
    motion.apply_into(maps, results, &threads(nthreads)?)
}

fn square(patch_frame: i32, [lon, lat, side]: [f64; 3], nsize: i32) -> Result<Patch> {
    Patch::new(frame("patch_frame", patch_frame)?, lon, lat, side, count("nsize", nsize)?)
}
