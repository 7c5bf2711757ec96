//! Spectra, Gaussian skies and files, for a process that holds a part of the sky.

use super::constants::{GLESP_FILE_DOUBLE, GLESP_FILE_IAU};
use super::convert::{spectra_input, spectra_output};
use super::file_flags::metadata;
use super::plan::glesp_plan;
use super::subsets::{ALM, PIXELS, Subsets};
use crate::ffi::guard::guard;
use crate::ffi::pointers::{self, count, optional_text, text};
use crate::io::{self, CoefficientFile, Field, MapFile};
use crate::limits::check_range;
use crate::ops::harmonic::columns::{draw_columns, partial_spectra};
use crate::ops::harmonic::simulate::GaussianSky;
use crate::{Error, Result};
use std::ffi::{OsStr, c_char};
use std::ops::Range;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

unsafe fn file_name<'call>(name: &str, start: *const c_char) -> Result<&'call Path> {
    Ok(Path::new(OsStr::from_bytes(text(name, start)?)))
}

/// The multipoles, and the length `nalm` of their coefficients.
fn multipoles(lmax: usize, lfirst: i32, nl: i32, nalm: i64) -> Result<(Range<usize>, usize)> {
    let (first, length) = (count("lfirst", lfirst)?, count("nl", nl)?);
    check_range("lfirst + nl", first + length, 0, lmax + 1)?;
    let multipoles = first..first + length;
    let needed = io::multipole_rows(&multipoles).len();
    let owner = format_args!("this range of l, with lfirst = {lfirst} and nl = {nl},");
    Ok((multipoles, pointers::length("nalm", nalm, owner, needed)?))
}

/// Gives the terms that some values of m add to the spectra. The glesp_part_* calls are for
/// programs that spread a sky over processes, and need a plan without GLESP_CONVENTION_IAU.
///
/// - nm: The number of values of m.
/// - ms (values[nm]): The values of m, which increase.
/// - alm_t, alm_e, alm_b: The coefficients, packed m after m, each with l = m..lmax, whatever the
///   plan's order.
/// - nalm: The number of these coefficients in one field.
/// - cl (out): The terms of the spectra.
/// - nl (default lmax(plan) + 1): The number of multipoles, from l = 0. It must exceed lmax.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLPSPC
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_part_spectra(
    plan: *const glesp_plan,
    nm: i32,
    ms: *const i32,
    alm_t: *const f64,
    alm_e: *const f64,
    alm_b: *const f64,
    nalm: i64,
    cl: *mut f64,
    nl: i32,
    nspec: i32,
) -> i32 {
    guard(|arguments| {
        let call = Subsets::of(plan, arguments)?;
        let ((ms, nalm), lmax) = (call.ms(nm, ms, nalm)?, call.plan.lmax());
        let spectra = partial_spectra(lmax, &ms, call.inputs(ALM, [alm_t, alm_e, alm_b], nalm)?)?;
        spectra_output(arguments, (cl, nl, nspec), lmax, &spectra)
    })
}

/// Draws some values of m of the sky that glesp_simulate draws.
///
/// - nm: The number of values of m.
/// - ms (values[nm]): The values of m, which increase.
/// - seed: The seed of the random numbers.
/// - alm_t, alm_e, alm_b (out): The coefficients, packed m after m, each with l = m..lmax.
/// - nalm: The number of these coefficients in one field.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLPSKY
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_part_simulate(
    plan: *const glesp_plan,
    nm: i32,
    ms: *const i32,
    cl: *const f64,
    nl: i32,
    nspec: i32,
    seed: i64,
    alm_t: *mut f64,
    alm_e: *mut f64,
    alm_b: *mut f64,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let call = Subsets::of(plan, arguments)?;
        let ((ms, nalm), lmax) = (call.ms(nm, ms, nalm)?, call.plan.lmax());
        let spectra = spectra_input(arguments, (cl, nl, nspec), lmax)?;
        let alm = call.outputs(ALM, [alm_t, alm_e, alm_b], nalm)?;
        let sky = GaussianSky::new(&spectra, lmax, alm.shape())?;
        draw_columns(&sky, seed.cast_unsigned(), &ms, alm, call.plan.threads())
    })
}

/// Reads some rings of a GLESP file that is on the plan's grid.
///
/// - flags (sum of GLESP_FILE_*, default GLESP_FILE_DEFAULT): GLESP_FILE_U_OR_B says that a lone
///   field is U, so that POLCCONV is honoured.
/// - nrings: The number of rings in the list.
/// - rings (values[nrings]): The rings, which count from 0 in the south.
/// - t, q, u (out): The pixels, ring after ring.
/// - npix: The number of pixels in these rings.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLPRMP
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_part_read_rings(
    plan: *const glesp_plan,
    path: *const c_char,
    flags: i32,
    nrings: i32,
    rings: *const i32,
    t: *mut f64,
    q: *mut f64,
    u: *mut f64,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let call = Subsets::of(plan, arguments)?;
        let rings = call.rings(nrings, rings)?;
        let maps = arguments.outputs(PIXELS, [t, q, u], call.npix(&rings, npix)?)?;
        let mut file = MapFile::open(file_name("path", path)?)?;
        if let Some(field) = metadata(flags, 0, file.fields(), [Field::Q, Field::U])?.field {
            file = file.holding(field);
        }
        file.read_rings(call.plan.grid(), &rings, maps)
    })
}

/// Reads some multipoles of a file of coefficients. Those that the file lacks are zero.
///
/// - lfirst: The first multipole.
/// - nl: The number of multipoles from lfirst on.
/// - nalm (= (nl * (2 * lfirst + nl + 1)) / 2): The number of their coefficients in one field.
/// - alm_t, alm_e, alm_b (out): Their coefficients, in GLESP order.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLPRAL
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_part_read_multipoles(
    plan: *const glesp_plan,
    path: *const c_char,
    lfirst: i32,
    nl: i32,
    alm_t: *mut f64,
    alm_e: *mut f64,
    alm_b: *mut f64,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let call = Subsets::of(plan, arguments)?;
        let (multipoles, nalm) = multipoles(call.plan.lmax(), lfirst, nl, nalm)?;
        let alm = call.outputs(ALM, [alm_t, alm_e, alm_b], nalm)?;
        CoefficientFile::open(file_name("path", path)?)?.read_multipoles(multipoles, alm)
    })
}

/// Starts a file that several processes write, by making an empty draft beside it. When all rings
/// or multipoles are written, one process commits the draft; after a failure it removes it.
///
/// - path: The name of the finished file. It cannot be a device or end in .gz.
/// - draft (out, text[ndraft]): The name of the draft.
/// - ndraft (default 4096): The bytes that draft has room for.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLPNEW
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_part_create_draft(
    path: *const c_char,
    draft: *mut c_char,
    ndraft: i32,
) -> i32 {
    guard(|arguments| {
        let path = file_name("path", path)?.to_owned();
        let room = arguments.output("draft", draft.cast::<u8>(), count("ndraft", ndraft)?)?;
        let made = io::create_draft(&path)?;
        let name = made.as_os_str().as_bytes();
        if name.len() >= room.len() {
            let _ = std::fs::remove_file(&made);
            let needed = name.len() + 1;
            return Err(Error::argument(format!(
                "ndraft is {ndraft}, but the name needs {needed}"
            )));
        }
        room[..name.len()].copy_from_slice(name);
        room[name.len()] = 0;
        Ok(())
    })
}

/// Writes some rings into a draft, and with ring 0 the headers. All processes give the same fields,
/// flags and unit.
///
/// - draft: The name of the draft.
/// - flags (sum of GLESP_FILE_*, default GLESP_FILE_DEFAULT): As for glesp_write_maps.
/// - nrings: The number of rings in the list.
/// - rings (values[nrings]): The rings, which count from 0 in the south.
/// - t, q, u: The pixels, ring after ring.
/// - npix: The number of pixels in these rings.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLPWMP
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_part_write_rings(
    plan: *const glesp_plan,
    draft: *const c_char,
    flags: i32,
    unit: *const c_char,
    nrings: i32,
    rings: *const i32,
    t: *const f64,
    q: *const f64,
    u: *const f64,
    npix: i64,
) -> i32 {
    guard(|arguments| {
        let call = Subsets::of(plan, arguments)?;
        let rings = call.rings(nrings, rings)?;
        let maps = arguments.inputs(PIXELS, [t, q, u], call.npix(&rings, npix)?)?;
        let allowed = GLESP_FILE_DOUBLE | GLESP_FILE_IAU;
        let mut metadata = metadata(flags, allowed, maps.shape(), [Field::Q, Field::U])?;
        metadata.unit = optional_text("unit", unit)?;
        io::write_rings(file_name("draft", draft)?, call.plan.grid(), &rings, maps, &metadata)
    })
}

/// Writes some multipoles into a draft, and with l = 0 the headers.
///
/// - draft: The name of the draft.
/// - flags (sum of GLESP_FILE_*, default GLESP_FILE_DEFAULT): As for glesp_write_alm, without
///   GLESP_FILE_TEXT.
/// - lfirst: The first multipole.
/// - nl: The number of multipoles from lfirst on.
/// - nalm (= (nl * (2 * lfirst + nl + 1)) / 2): The number of their coefficients in one field.
/// - alm_t, alm_e, alm_b: Their coefficients, in GLESP order.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLPWAL
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_part_write_multipoles(
    plan: *const glesp_plan,
    draft: *const c_char,
    flags: i32,
    unit: *const c_char,
    lfirst: i32,
    nl: i32,
    alm_t: *const f64,
    alm_e: *const f64,
    alm_b: *const f64,
    nalm: i64,
) -> i32 {
    guard(|arguments| {
        let call = Subsets::of(plan, arguments)?;
        let lmax = call.plan.lmax();
        let (multipoles, nalm) = multipoles(lmax, lfirst, nl, nalm)?;
        let alm = call.inputs(ALM, [alm_t, alm_e, alm_b], nalm)?;
        let mut metadata = metadata(flags, GLESP_FILE_DOUBLE, alm.shape(), [Field::E, Field::B])?;
        metadata.unit = optional_text("unit", unit)?;
        io::write_multipoles(file_name("draft", draft)?, lmax, multipoles, alm, &metadata)
    })
}

/// Puts a finished draft in the place of a file.
///
/// - draft: The name of the draft.
///
/// For: C and Fortran, and older programs.
/// Fortran 77: GLPEND
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glesp_part_commit_draft(draft: *const c_char, path: *const c_char) -> i32 {
    guard(|_| io::commit_draft(file_name("draft", draft)?, file_name("path", path)?))
}
