//! Which columns of a table are read as which spectra, and where l comes from.

use super::options::SpectrumOptions;
use super::recognise::{Description, first_of_each};
use crate::io::headings::Headings;
use crate::io::multipoles::{self, are_multipoles};
use crate::io::tabular::{Multipoles, Tabular};
use crate::io::vocabulary::spectra::{SpectrumName, is_multipole};
use crate::{Error, Result, SpectrumKind, notes};

pub(super) type Spectra = Vec<(usize, SpectrumKind)>;

pub(super) fn find(
    table: &mut Tabular,
    headings: &Headings,
    file: &Description,
    options: &SpectrumOptions,
) -> Result<(Multipoles, Spectra)> {
    match (&options.columns, headings.chosen(&options.choice)?) {
        (Some(_), Some(_)) => Err(Error::argument("the columns are both named (-cols) and chosen")),
        (Some(list), None) => named_by_user(list, headings.len()),
        (None, Some(places)) => {
            let (multipoles, places) = multipoles::beside_chosen(table, headings, places)?;
            Ok((multipoles, kinds_of_chosen(file, headings, &places)?))
        }
        (None, None) => unaided(table, headings, file),
    }
}

fn named_by_user(list: &str, width: usize) -> Result<(Multipoles, Spectra)> {
    let names: Vec<_> = list.split(',').map(str::trim).collect();
    let refuse = |cause: &str| Err(Error::argument(format!("-cols {list}: {cause}")));
    if names.len() > width {
        return refuse(&format!("the file has only {width} column(s)"));
    }
    let has_l = names.iter().any(|name| is_multipole(name));
    let spectra = first_of_each(&names.iter().map(|n| SpectrumName::parse(n)).collect::<Vec<_>>());
    let is_skipped =
        |name: &str| ["", "-"].contains(&name) || SpectrumName::parse(name).lensing.is_some();
    let skipped = names.iter().filter(|name| is_skipped(name)).count();
    if spectra.is_empty() || spectra.len() + usize::from(has_l) + skipped < names.len() {
        return refuse("name a spectrum, and each of l, TT, EE, BB, TE, TB, EB once; - skips");
    }
    Ok((multipoles_among(&names), spectra))
}

/// Where l comes from, by the user's names of the columns. Without one for l, the rows start at 0.
pub(super) fn multipoles_among(names: &[&str]) -> Multipoles {
    let l = names.iter().position(|name| is_multipole(name));
    l.map_or(Multipoles::From(0), |column| Multipoles::Column { column, less: 0.0 })
}

/// A chosen column is what its name or the file's layout says, or else the first spectrum left.
fn kinds_of_chosen(file: &Description, headings: &Headings, places: &[usize]) -> Result<Spectra> {
    let known = |place: usize| {
        let listed = file.spectra.iter().find(|&&(at, _)| at == place && !file.is_guess);
        file.names[place].kind.or(listed.map(|&(_, kind)| kind))
    };
    let named: Vec<_> = places.iter().filter_map(|&place| known(place)).collect();
    let mut left = SpectrumKind::ALL.into_iter().filter(|kind| !named.contains(kind));
    let mut spectra = Spectra::new();
    for &place in places {
        let label = headings.readable[place].label();
        let kind = known(place).or_else(|| left.next());
        let kind = kind.filter(|kind| spectra.iter().all(|(_, taken)| taken != kind));
        let refusal = || Error::argument(format!("column {label} would repeat a spectrum"));
        spectra.push((place, kind.ok_or_else(refusal)?));
        if file.names[place].lensing.is_some() && file.is_theory() {
            notes::record(format_args!("column {label} is scaled as if it were of temperature"));
        }
    }
    Ok(spectra)
}

fn unaided(
    table: &mut Tabular,
    headings: &Headings,
    file: &Description,
) -> Result<(Multipoles, Spectra)> {
    headings.check_readable(|name| SpectrumName::parse(name).is_spectrum())?;
    let mut spectra = file.spectra.clone();
    let values: Vec<_> = spectra.iter().map(|&(place, _)| place).collect();
    let placing = multipoles::find(table, headings, &values)?;
    let is_left = |place: &usize| !placing.frame.contains(place);
    let (width, left) = (headings.len(), (0..headings.len()).filter(is_left).collect::<Vec<_>>());
    // A lone column of whole numbers is l, with its spectrum lost.
    if let ([], &[place]) = (&spectra[..], &left[..])
        && file.names[place].lensing.is_none()
        && (width > 1 || !are_multipoles(&table.head(place)))
    {
        spectra.push((place, SpectrumKind::TT));
    }
    if spectra.is_empty() {
        return Err(Error::format(format!(
            "neither a header nor the file's name says what its {width} column(s) are: add a \
             header such as `# l TT EE BB TE`, or name them with -cols l,TT,EE,BB,TE"
        )));
    }
    let is_of_lensing = |place: &usize| {
        file.is_theory() && headings.name(*place).is_empty()
            || file.names.get(*place).is_some_and(|name| name.lensing.is_some())
    };
    let expected: Vec<_> = (0..width).filter(is_of_lensing).chain(placing.frame).collect();
    let picked: Vec<_> =
        spectra.iter().map(|&(place, kind)| (format!("{kind:?}"), place)).collect();
    headings.note_pick(&picked, &expected, file.is_guess);
    if let Tabular::Fits(_, hdu) = table
        && hdu.header.says("CREATOR", "HEALPY")
        && spectra.len() == SpectrumKind::ALL.len()
    {
        notes::record(
            "healpy labels columns 5 and 6 as TB and EB, and so they are read, but its anafast and \
             alm2cl give EB before TB: for such a file use -cols TT,EE,BB,TE,EB,TB",
        );
    }
    Ok((placing.multipoles, spectra))
}
