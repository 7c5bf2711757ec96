//! The spectra between T, E, B and the lensing potential, from one file.

use super::lensing::potential_in;
use super::options::{SpectrumInfo, SpectrumOptions};
use super::read::{convert, table_of};
use crate::SpectrumKind::{BB, EB, EE, TB, TE, TT};
use crate::io::input::Input;
use crate::io::source::Source;
use crate::{Error, Result, memory};
use std::path::Path;

/// Reads C_l between the fields T, E, B and φ, as the 4 x 4 matrix that
/// [`GaussianFields`](crate::ops::harmonic::fields::GaussianFields) takes.
///
/// The file is CAMB's lenspotentialCls, scalCls or scalCovCls, CLASS's, or a table with columns
/// such as `PP`, `TP` and `EP`. Each program's scaling is undone. Spectra that it lacks are zero.
pub fn read_lensing_matrix(
    path: impl AsRef<Path>,
    options: &SpectrumOptions,
) -> Result<(Vec<f64>, SpectrumInfo)> {
    if options.choice.columns.is_some() {
        return Err(Error::argument(
            "columns cannot be chosen for a matrix: name them all, as in l,TT,EE,TE,PP,TP",
        ));
    }
    let options = SpectrumOptions { is_also_sky: true, ..options.clone() };
    Source::with(path.as_ref(), |source| {
        let mut table = table_of(Input::new(source, &options.choice)?, &options)?;
        let (sky, info) = convert(&mut table, &options)?;
        let [pp, tp, ep] = potential_in(&mut table, &options, true)?;
        let nl = pp.len().min(sky.lmax() + 1);
        let mut matrix: Vec<f64> = memory::zeroed(16 * nl, "the spectra")?;
        let of_sky = [(TT, 0, 0), (EE, 1, 1), (BB, 2, 2), (TE, 0, 1), (TB, 0, 2), (EB, 1, 2)];
        let of_sky = of_sky.map(|(kind, i, j)| (sky.get(kind).unwrap_or_default(), i, j));
        for (cl, i, j) in
            of_sky.into_iter().chain([(&pp[..], 3, 3), (&tp[..], 0, 3), (&ep[..], 1, 3)])
        {
            for start in [4 * i + j, 4 * j + i].map(|place| place * nl) {
                matrix[start..start + nl].iter_mut().zip(cl).for_each(|(to, &value)| *to = value);
            }
        }
        Ok((matrix, info))
    })
}
