//! The spectrum of the lensing potential, which each program scales in its own way.

use super::columns::multipoles_among;
use super::form;
use super::options::SpectrumOptions;
use super::read::{note_missing_rows, table_of, with_first_row};
use super::recognise::{Description, SCALAR_ORDER, THEORY_TEMPERATURE};
use crate::io::headings::Headings;
use crate::io::input::Input;
use crate::io::multipoles;
use crate::io::source::Source;
use crate::io::tabular::{Multipoles, Tabular};
use crate::io::vocabulary::formulas::Weight;
use crate::io::vocabulary::spectra::{Lensing, SpectrumName};
use crate::{Error, Result, memory, notes};
use std::path::Path;

/// The spectra that give that of the potential, with the best first.
const OWN: [Lensing; 3] = [Lensing::Potential, Lensing::Deflection, Lensing::Convergence];

/// Reads C_l of the lensing potential φ, indexed by l.
///
/// The file is one of CAMB (scalCls, scalCovCls or lenspotentialCls), CLASS or Planck, a table with a
/// column such as `PP`, `phiphi`, `dd` or `kk`, or `l value`. `options.columns` counts if it names
/// such a column, and `options.t0` plays no part.
pub fn read_lensing_potential(
    path: impl AsRef<Path>,
    options: &SpectrumOptions,
) -> Result<Vec<f64>> {
    Source::with(path.as_ref(), |source| {
        let mut table = table_of(Input::new(source, &options.choice)?, options)?;
        potential_in(&mut table, options, false).map(|[potential, ..]| potential)
    })
}

/// C_l of φ and, `with_cross`, between φ and T and between φ and E. One that is not there is empty.
pub(super) fn potential_in(
    table: &mut Tabular,
    options: &SpectrumOptions,
    with_cross: bool,
) -> Result<[Vec<f64>; 3]> {
    let headings = table.headings();
    let mut file = Description::of(table, &headings, false);
    let (multipoles, place) = match named_by_user(options, &mut file) {
        Some(found) => found,
        None => find_column(table, &headings, &file, options)?,
    };
    let mut weight = Weight::DL;
    if !file.is_theory() {
        let options = SpectrumOptions { t0: None, ..options.clone() };
        weight = form::weights(&file, &headings, &[place], &options)?[0];
    }
    let multipoles = with_first_row(table, &file, multipoles, (place, weight))?;
    let mut read = |place: usize| {
        let rows = table.rows(multipoles, &[place])?;
        note_missing_rows(&rows);
        let mut values = memory::zeroed(rows.lmax() + 1, "a spectrum")?;
        rows.place(0, &mut values);
        Result::Ok(values)
    };
    let mut spectra = [read(place)?, Vec::new(), Vec::new()];
    let scaling = Scaling::of(&file, place, weight, &spectra[0]);
    spectra[0].iter_mut().enumerate().for_each(|(l, value)| *value *= scaling.undone(l));
    note_if_implausible(&spectra[0]);
    for field in (0..2).filter(|_| with_cross) {
        let Some(cross) = find_cross(&file, &headings, place, field) else {
            notes::record(format_args!(
                "it has no spectrum between {} and the potential, so that is zero",
                ["T", "E"][field]
            ));
            continue;
        };
        let (scaling, of_sky) =
            (scaling.of_cross(&file, place, cross), file.scale.unwrap_or(1.0).sqrt());
        spectra[1 + field] = read(cross)?;
        spectra[1 + field]
            .iter_mut()
            .enumerate()
            .for_each(|(l, value)| *value *= of_sky * scaling.cross_undone(l));
    }
    Ok(spectra)
}

/// The column of the potential in `options.columns`. If there is one, the file takes those names.
fn named_by_user(options: &SpectrumOptions, file: &mut Description) -> Option<(Multipoles, usize)> {
    let names: Vec<_> =
        options.columns.as_deref()?.split(',').map(str::trim).take(file.names.len()).collect();
    let parsed: Vec<_> = names.iter().map(|name| SpectrumName::parse(name)).collect();
    let place =
        parsed.iter().position(|name| name.lensing.is_some_and(|kind| OWN.contains(&kind)))?;
    file.names[..parsed.len()].copy_from_slice(&parsed);
    Some((multipoles_among(&names), place))
}

/// The column between T (0) or E (1) and the potential, whose own is at `place`.
fn find_cross(
    file: &Description,
    headings: &Headings,
    place: usize,
    field: usize,
) -> Option<usize> {
    if file.has_all_pairs {
        return Some(3 + field * (place - 3) / 2);
    }
    let kinds = [Lensing::Cross(field), Lensing::CrossOfDeflection(field)].map(Some);
    let is_unnamed =
        |&at: &usize| file.format == "CAMB" && at < headings.len() && headings.name(at).is_empty();
    file.names
        .iter()
        .position(|name| kinds.contains(&name.lensing))
        .or(Some(place + 1 + field).filter(is_unnamed))
}

fn find_column(
    table: &mut Tabular,
    headings: &Headings,
    file: &Description,
    options: &SpectrumOptions,
) -> Result<(Multipoles, usize)> {
    if let Some(places) = headings.chosen(&options.choice)? {
        return match multipoles::beside_chosen(table, headings, places)? {
            (multipoles, places) if places.len() == 1 => Ok((multipoles, places[0])),
            _ => {
                Err(Error::argument("the lensing potential is one column, but several are chosen"))
            }
        };
    }
    let named = OWN
        .into_iter()
        .find_map(|kind| file.names.iter().position(|name| name.lensing == Some(kind)));
    let values: Vec<_> = file.spectra.iter().map(|&(place, _)| place).chain(named).collect();
    let placing = multipoles::find(table, headings, &values)?;
    let left: Vec<_> = (0..headings.len()).filter(|at| !placing.frame.contains(at)).collect();
    let by_position = match left[..] {
        [_] if options.is_also_sky => None,
        [only] => Some(only).filter(|&only| file.names[only].kind.is_none() || !table.is_text()),
        _ if file.is_theory() => {
            left.get(file.spectra.len()).copied().filter(|&at| headings.name(at).is_empty())
        }
        _ => None,
    };
    let place = named.or(by_position).ok_or_else(|| {
        Error::format(
            "has no column of the lensing potential, such as PP or phiphi. CAMB has it in \
             lenspotentialCls and scalCls",
        )
    })?;
    Ok((placing.multipoles, place))
}

/// How a column's values exceed C_l of φ.
#[derive(Clone, Copy)]
enum Scaling {
    /// By a weight, times l(l+1) for a deflection, or (l(l+1) / 2)² for a convergence.
    Weighted(Weight, Lensing),
    /// By l⁴ T², as in CAMB's scalCls.
    FourthPower,
}

impl Scaling {
    fn of(file: &Description, place: usize, weight: Weight, values: &[f64]) -> Self {
        let kind = file.names[place].lensing.unwrap_or(Lensing::Potential);
        let is_scalar = file.spectra.iter().map(|(_, kind)| kind).eq(SCALAR_ORDER);
        match (file.format, kind) {
            _ if file.has_all_pairs => Self::Weighted(weight, kind_in_pairs(values)),
            ("CAMB", Lensing::Potential) if is_scalar => Self::FourthPower,
            // Their PP is the D_l of the deflection.
            ("CAMB" | "Planck", Lensing::Potential) => Self::Weighted(weight, Lensing::Deflection),
            ("text" | "FITS", Lensing::Potential)
                if weight == Weight::DL && file.names[place].weight.is_none() =>
            {
                notes::record("its D_l of phi is taken for (l(l+1))^2 C_l / 2 pi, as in CAMB");
                Self::Weighted(weight, Lensing::Deflection)
            }
            _ => Self::Weighted(weight, kind),
        }
    }

    /// A cross-spectrum is of the same quantity as the potential's own, unless the names differ.
    fn of_cross(self, file: &Description, own: usize, cross: usize) -> Self {
        let (Self::Weighted(weight, kind), name) = (self, file.names[cross]) else { return self };
        let kind = match (name.lensing, file.names[own].lensing) {
            (Some(Lensing::CrossOfDeflection(_)), _) => Lensing::Deflection,
            (_, None | Some(Lensing::Potential)) if name.weight.is_none() || file.is_theory() => {
                kind
            }
            _ => Lensing::Potential,
        };
        Self::Weighted(name.weight.unwrap_or(weight), kind)
    }

    /// Its lensing has the root of the factor. scalCls has l³ T times C_l.
    fn cross_undone(self, l: usize) -> f64 {
        let rising = (l * (l + 1)) as f64;
        match self {
            _ if l == 0 => 0.0,
            Self::FourthPower => 1.0 / ((l as f64).powi(3) * THEORY_TEMPERATURE),
            Self::Weighted(weight, Lensing::Deflection) => weight.undone(rising.sqrt().recip(), l),
            Self::Weighted(weight, Lensing::Convergence) => weight.undone(2.0 / rising, l),
            Self::Weighted(weight, _) => weight.undone(1.0, l),
        }
    }

    fn undone(&self, l: usize) -> f64 {
        let rising = (l * (l + 1)) as f64;
        match *self {
            _ if l == 0 => 0.0,
            Self::FourthPower => 1.0 / ((l * l) as f64 * THEORY_TEMPERATURE).powi(2),
            Self::Weighted(weight, Lensing::Deflection) => weight.undone(1.0 / rising, l),
            Self::Weighted(weight, Lensing::Convergence) => {
                weight.undone((2.0 / rising).powi(2), l)
            }
            Self::Weighted(weight, _) => weight.undone(1.0, l),
        }
    }
}

/// PxP is the D_l of the potential or, as in CAMB 2, of the deflection, and no header says which.
/// Up to l = 30 the first falls nearly as 1 / l(l+1), and the second does not fall.
fn kind_in_pairs(values: &[f64]) -> Lensing {
    let rising = |l: usize| (l * (l + 1)) as f64;
    let first = values.iter().position(|&value| value != 0.0).unwrap_or(0);
    let last = (first + 28).min(values.len() - 1);
    let falls = values[last] * rising(last).sqrt() < values[first] * rising(first).sqrt();
    let formula = if falls { "l(l+1)" } else { "(l(l+1))^2" };
    notes::record(format_args!("by its slope, PxP is {formula} C_l / 2 pi of the potential"));
    if falls { Lensing::Potential } else { Lensing::Deflection }
}

/// In our universe (l(l+1))² C_l / 2π peaks at 1.3e-7. A wrong scaling is off by far more.
fn note_if_implausible(potential: &[f64]) {
    let scaled =
        |(l, cl): (usize, &f64)| cl * ((l * (l + 1)) as f64).powi(2) / std::f64::consts::TAU;
    let peak = potential.iter().enumerate().map(scaled).fold(0.0, f64::max);
    if peak > 0.0 && !(1e-9..1e-5).contains(&peak) {
        notes::record(format_args!(
            "its lensing potential has a (l(l+1))^2 C_l / 2 pi of up to {peak:.1e}, where about \
             1e-7 is usual: check its scaling"
        ));
    }
}
