//! Band powers of masked maps.

use super::{Float, MAP_NAMES, optional, rounded};
use crate::ffi::c::constants::choice;
use crate::ffi::c::convert::{named_spectra, spectra_input};
use crate::ffi::c::estimator::{glesp_estimator, settings};
use crate::ffi::c::grid::glesp_grid;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{Arguments, count, handle, length};
use crate::ffi::subroutine::LDBAND;
use crate::ops::cut_sky::{BandPowers, Bins, Estimator, Model, Skies, mask_missing};
use crate::{Fields, Result, SpectrumKind, memory, notes};

/// Gives the spectra of one masked sky, corrected for the mask, in bins of one width from l = 2.
/// Missing pixels count as masked. For many skies, or more choices, make an estimator.
///
/// - width: The number of multipoles in a bin.
/// - flags (sum of GLESP_ESTIMATE_*, default 0): Further choices.
/// - mask (optional): The weight of each pixel. Without it, only missing pixels are left out.
/// - bands (out, values[nbin, 6]): TT, EE, BB, TE, TB and EB in each bin. Those of absent fields
///   are zero.
/// - errors (out, values[nbin, 6], optional): Their approximate standard deviations.
/// - nbin (= (lmax - 1) / width): The number of bins.
///
/// For: everyone, under spectra.
/// Fortran 77: GLMSPC
#[unsafe(export_name = symbol!(glesp_masked_spectra))]
pub unsafe extern "C" fn glesp_masked_spectra(
    grid: *const glesp_grid,
    lmax: i32,
    width: i32,
    flags: i32,
    nthreads: i32,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    mask: *const Float,
    npix: i64,
    bands: *mut Float,
    errors: *mut Float,
    nbin: i32,
) -> i32 {
    guard(|arguments| {
        let grid = &handle("grid", grid)?.0;
        let npix = length("npix", npix, "the grid", grid.npix())?;
        let bins = Bins::of_width(count("width", width)?, count("lmax", lmax)?)?;
        length("nbin", nbin, format_args!("lmax {lmax} with width {width}"), bins.count())?;
        let out = Tables::claim(arguments, bands, errors, nbin, &bins)?;
        let maps = arguments.inputs(MAP_NAMES, [t, q, u], npix)?;
        let mut settings = settings(lmax, bins, flags, nthreads)?;
        settings.polarization &= maps.pol.is_some();
        let given = optional(arguments, "mask", mask, npix)?;
        let weights = (0..npix).map(|pixel| given.map_or(1.0, |mask| mask[pixel]));
        let mut mask = memory::collect(weights, "a mask")?;
        if let dropped @ 1.. = mask_missing(maps, &mut mask)? {
            notes::record(format_args!("{dropped} missing pixel(s) count as masked"));
        }
        out.estimate(&Estimator::new(grid, &mask, None, settings)?, maps, None)
    })
}

/// Gives the band powers of one sky.
///
/// - estimator: The estimator, which fixes the mask, the bins and the threads.
/// - npix (= npix(estimator)): The number of pixels of one map.
/// - bands (out, values[nbin, 6]): TT, EE, BB, TE, TB and EB in each bin. Those of absent fields
///   are zero.
/// - errors (out, values[nbin, 6], optional): Their approximate standard deviations.
/// - nbin (= nbin(estimator)): The number of bins.
///
/// For: everyone, under spectra.
/// Fortran 77: GLESTM
#[unsafe(export_name = symbol!(glesp_estimate))]
pub unsafe extern "C" fn glesp_estimate(
    estimator: *const glesp_estimator,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    npix: i64,
    bands: *mut Float,
    errors: *mut Float,
    nbin: i32,
) -> i32 {
    guard(|arguments| {
        let (estimator, npix) = with_map_length(estimator, npix)?;
        let out = Tables::claim(arguments, bands, errors, nbin, estimator.bins())?;
        out.estimate(estimator, arguments.inputs(MAP_NAMES, [t, q, u], npix)?, None)
    })
}

/// Gives the band powers between two skies. XY has X from the first and Y from the second.
///
/// - estimator: The estimator, which fixes the masks, the bins and the threads.
/// - t2, q2, u2 (map[npix], fields): The maps of the second sky.
/// - npix (= npix(estimator)): The number of pixels of one map.
/// - bands (out, values[nbin, 6]): TT, EE, BB, TE, TB and EB in each bin. Those of absent fields
///   are zero.
/// - errors (out, values[nbin, 6], optional): Their approximate standard deviations.
/// - nbin (= nbin(estimator)): The number of bins.
///
/// For: everyone, under spectra.
/// Fortran 77: GLESTX
#[unsafe(export_name = symbol!(glesp_estimate_cross))]
pub unsafe extern "C" fn glesp_estimate_cross(
    estimator: *const glesp_estimator,
    t: *const Float,
    q: *const Float,
    u: *const Float,
    t2: *const Float,
    q2: *const Float,
    u2: *const Float,
    npix: i64,
    bands: *mut Float,
    errors: *mut Float,
    nbin: i32,
) -> i32 {
    guard(|arguments| {
        let (estimator, npix) = with_map_length(estimator, npix)?;
        let out = Tables::claim(arguments, bands, errors, nbin, estimator.bins())?;
        let second = arguments.inputs(["t2", "q2", "u2"], [t2, q2, u2], npix)?;
        out.estimate(estimator, arguments.inputs(MAP_NAMES, [t, q, u], npix)?, Some(second))
    })
}

/// Gives the band powers of your own pseudo-spectra: those of the maps times their masks. The
/// estimator's noise and beams are taken off.
///
/// - estimator: The estimator.
/// - cl: The pseudo-spectra, as C_l. A mask mixes EE and BB, so give both or neither.
/// - nl: The number of multipoles, from l = 0. It must reach the end of the last bin.
/// - bands (out, values[nbin, 6]): TT, EE, BB, TE, TB and EB in each bin. Those that are not given
///   are zero.
/// - nbin (= nbin(estimator)): The number of bins.
///
/// For: everyone, under spectra.
/// Fortran 77: GLEDEC
#[unsafe(export_name = symbol!(glesp_estimator_decouple))]
pub unsafe extern "C" fn glesp_estimator_decouple(
    estimator: *const glesp_estimator,
    cl: *const Float,
    nl: i32,
    nspec: i32,
    bands: *mut Float,
    nbin: i32,
) -> i32 {
    guard(|arguments| {
        let estimator = &handle("estimator", estimator)?.0;
        let pseudo = spectra_input(arguments, (cl, nl, nspec), estimator.bins().lmax())?;
        let out = Tables::claim(arguments, bands, std::ptr::null_mut(), nbin, estimator.bins())?;
        fill(out.bands, &estimator.decouple(&pseudo)?);
        Ok(())
    })
}

/// Gives the mean band powers of skies with the spectra of a model, to compare with an estimate.
///
/// - estimator: The estimator.
/// - cl: The model, as C_l. It counts up to the estimator's lmax.
/// - nl: The number of multipoles, from l = 0. It must exceed the estimator's lmax.
/// - bands (out, values[nbin, 6]): TT, EE, BB, TE, TB and EB in each bin.
/// - nbin (= nbin(estimator)): The number of bins.
///
/// For: everyone, under spectra.
/// Fortran 77: GLEEXP
#[unsafe(export_name = symbol!(glesp_expected_bands))]
pub unsafe extern "C" fn glesp_expected_bands(
    estimator: *const glesp_estimator,
    cl: *const Float,
    nl: i32,
    nspec: i32,
    bands: *mut Float,
    nbin: i32,
) -> i32 {
    guard(|arguments| {
        let estimator = &handle("estimator", estimator)?.0;
        let model = spectra_input(arguments, (cl, nl, nspec), estimator.lmax())?;
        let out = Tables::claim(arguments, bands, std::ptr::null_mut(), nbin, estimator.bins())?;
        fill(out.bands, &estimator.expected(&model)?);
        Ok(())
    })
}

/// Gives band-power windows: windows[bin (lmax + 1) + l] is what C_l of one spectrum adds to the
/// mean of a bin. Apart from a spectrum's own windows, only those between EE and BB are not zero.
///
/// - estimator: The estimator.
/// - band_spectrum (one of GLESP_SPECTRUM_*): The spectrum of the bins.
/// - sky_spectrum (one of GLESP_SPECTRUM_*): The spectrum of C_l.
/// - windows (out, matrix[lmax(estimator) + 1, nbin(estimator)]): The windows.
/// - n (= (lmax(estimator) + 1) * nbin(estimator)): The number of their elements.
///
/// For: everyone, under spectra.
/// Fortran 77: GLEWIN
#[unsafe(export_name = symbol!(glesp_band_windows))]
pub unsafe extern "C" fn glesp_band_windows(
    estimator: *const glesp_estimator,
    band_spectrum: i32,
    sky_spectrum: i32,
    windows: *mut Float,
    n: i64,
) -> i32 {
    guard(|arguments| {
        let estimator = &handle("estimator", estimator)?.0;
        let to = choice("band_spectrum", band_spectrum, &SpectrumKind::ALL)?;
        let from = choice("sky_spectrum", sky_spectrum, &SpectrumKind::ALL)?;
        let needed = estimator.bins().count() * (estimator.lmax() + 1);
        let out = arguments.output("windows", windows, length("n", n, "the estimator", needed)?)?;
        out.iter_mut().zip(estimator.windows(to, from)?).for_each(|(to, w)| *to = rounded(w));
        Ok(())
    })
}

/// Gives the covariance of the band powers of Gaussian skies, with the estimator's masks, beams and
/// noise. The formula is approximate. Simulated skies are right for any mask, and for pure B.
///
/// - estimator: The estimator.
/// - cl: The spectra of the sky, as C_l before any beam. They count up to the estimator's lmax.
/// - own_noise1, own_noise2 (spectra[nl, nspec], optional): For a cross-spectrum, the noise of each
///   map that the other does not share.
/// - nl: The number of multipoles, from l = 0. It must exceed the estimator's lmax.
/// - skies (default 0): The number of skies to simulate. 0 takes the formula.
/// - seed (default 1): The seed of the skies.
/// - covariance (out, values[nbin, 6, nbin, 6]): The covariance between each bin of TT, EE, BB, TE,
///   TB and EB and each other.
/// - nbin (= nbin(estimator)): The number of bins.
///
/// For: everyone, under spectra.
/// Fortran 77: GLECOV
#[unsafe(export_name = symbol!(glesp_estimator_covariance))]
pub unsafe extern "C" fn glesp_estimator_covariance(
    estimator: *const glesp_estimator,
    cl: *const Float,
    own_noise1: *const Float,
    own_noise2: *const Float,
    nl: i32,
    nspec: i32,
    skies: i32,
    seed: i64,
    covariance: *mut Float,
    nbin: i32,
) -> i32 {
    guard(|arguments| {
        let estimator = &handle("estimator", estimator)?.0;
        let nbin = length("nbin", nbin, "the binning", estimator.bins().count())?;
        let read =
            |name, table| named_spectra(arguments, name, (table, nl, nspec), estimator.lmax());
        let noise =
            |name, table: *const Float| (!table.is_null()).then(|| read(name, table)).transpose();
        let mut model = Model::new(read("cl", cl)?);
        model.own_noise = [noise("own_noise1", own_noise1)?, noise("own_noise2", own_noise2)?];
        let stride = LDBAND.stride("covariance", nbin)?;
        let out = arguments.output(
            "covariance",
            covariance,
            (5 * stride + nbin - 1) * (6 * stride + 1) + 1,
        )?;
        let skies =
            Some(Skies::new(count("skies", skies)?, seed as u64)).filter(|skies| skies.count > 0);
        let place = |at: usize| at / nbin * stride + at % nbin;
        for (i, row) in estimator.covariance(&model, skies.as_ref())?.rows().enumerate() {
            row.iter()
                .enumerate()
                .for_each(|(j, &value)| out[place(i) * 6 * stride + place(j)] = rounded(value));
        }
        Ok(())
    })
}

unsafe fn with_map_length<'a>(
    estimator: *const glesp_estimator,
    npix: i64,
) -> Result<(&'a Estimator, usize)> {
    let estimator = &handle("estimator", estimator)?.0;
    Ok((estimator, length("npix", npix, "the estimator's grid", estimator.grid().npix())?))
}

/// One for each of the six spectra.
type Columns<'a> = Vec<&'a mut [Float]>;

/// The caller's tables of band powers and of their errors.
struct Tables<'a> {
    bands: Columns<'a>,
    errors: Option<Columns<'a>>,
}

impl<'a> Tables<'a> {
    unsafe fn claim(
        arguments: &'a Arguments,
        bands: *mut Float,
        errors: *mut Float,
        nbin: i32,
        bins: &Bins,
    ) -> Result<Self> {
        let nbin = length("nbin", nbin, "the binning", bins.count())?;
        let stride = LDBAND.stride("bands", nbin)?;
        let columns = |name, table: *mut Float| {
            let column = |at| arguments.output(name, table.wrapping_add(at * stride), nbin);
            (0..SpectrumKind::ALL.len()).map(column).collect::<Result<Columns>>()
        };
        let errors = (!errors.is_null()).then(|| columns("errors", errors));
        Ok(Self { bands: columns("bands", bands)?, errors: errors.transpose()? })
    }

    fn estimate(
        self,
        estimator: &Estimator,
        first: Fields<&[Float]>,
        second: Option<Fields<&[Float]>>,
    ) -> Result<()> {
        let powers = match self.errors {
            None => estimator.estimate(first, second)?,
            Some(table) => {
                let (powers, errors) = estimator.estimate_with_errors(first, second)?;
                fill(table, &errors);
                powers
            }
        };
        fill(self.bands, &powers);
        Ok(())
    }
}

fn fill(table: Columns, powers: &BandPowers) {
    for (column, kind) in table.into_iter().zip(SpectrumKind::ALL) {
        let value = |bin: usize| powers.get(kind).map_or(0.0, |values| values[bin]);
        column.iter_mut().enumerate().for_each(|(bin, place)| *place = rounded(value(bin)));
    }
}
