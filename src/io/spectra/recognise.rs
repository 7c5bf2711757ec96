//! Which program wrote a table of spectra, by its header and its name, and so what it holds.

use super::options::THEORY_FORMATS;
use super::statements::Statements;
use crate::SpectrumKind::{self, BB, EE, TE, TT};
use crate::io::fits::Hdu;
use crate::io::headings::Headings;
use crate::io::tabular::Tabular;
use crate::io::text::TextTable;
use crate::io::vocabulary::formulas::Weight;
use crate::io::vocabulary::spectra::{Lensing, SpectrumName, is_multipole, kind_of};
use crate::io::vocabulary::words::{has_word, is_row_number, is_uncertainty};

pub(super) const MICROKELVIN_SQUARED: &str = "uK^2";
/// The temperature by which CLASS divides, and CAMB multiplies, in µK.
pub(super) const THEORY_TEMPERATURE: f64 = 2.7255e6;

/// The columns after L that CAMB and Planck write. Lensing columns may follow.
const KNOWN_ORDERS: [(&str, &[SpectrumKind]); 3] =
    [("CAMB", &[TT, EE, BB, TE]), ("CAMB", SCALAR_ORDER), ("Planck", &[TT, TE, EE, BB])];
/// That of CAMB's scalCls.
pub(super) const SCALAR_ORDER: &[SpectrumKind] = &[TT, EE, TE];
/// Parts of file names, each with its place in [`KNOWN_ORDERS`].
const KNOWN_NAMES: [(&str, usize); 6] = [
    ("totcls", 0),
    ("lensedcls", 0),
    ("lenspotentialcls", 0),
    ("tenscls", 0),
    ("scalcls", 1),
    (".theory_cl", 2),
];

/// As much as a file tells of itself.
#[derive(Default)]
pub(super) struct Description {
    pub format: &'static str,
    /// What the name of each column says.
    pub names: Vec<SpectrumName>,
    /// Each spectrum with its column. Empty if they are not known.
    pub spectra: Vec<(usize, SpectrumKind)>,
    /// Whether their names do not bear that out.
    pub is_guess: bool,
    /// Whether they are named as noise.
    pub is_noise: bool,
    /// Whether this is CAMB's table of pairs.
    pub has_all_pairs: bool,
    /// The weight that the format implies.
    pub weight: Option<Weight>,
    /// The unit that the format implies.
    pub unit: Option<&'static str>,
    /// The factor that gives that unit, unless it is 1.
    pub scale: Option<f64>,
    pub statements: Statements,
}

impl Description {
    /// The columns that are named as noise count if that is wanted, or if there are no others.
    pub fn of(table: &Tabular, headings: &Headings, wants_noise: bool) -> Self {
        let each = || headings.readable.iter().map(|heading| &heading.name);
        let mut names: Vec<_> = each().map(|name| SpectrumName::parse(name)).collect();
        let noise: Vec<_> = each().map(|name| SpectrumName::of_noise(name)).collect();
        let is_noise = noise.iter().any(Option::is_some)
            && (wants_noise || !names.iter().any(SpectrumName::is_spectrum));
        if is_noise {
            names = noise.into_iter().map(Option::unwrap_or_default).collect();
        }
        let found = Self { spectra: first_of_each(&names), names, is_noise, ..Self::default() };
        match table {
            Tabular::Text(table) => found.of_text(table),
            Tabular::Fits(_, hdu) => found.of_fits(hdu),
            Tabular::Image(..) => found,
        }
    }

    pub fn is_theory(&self) -> bool {
        THEORY_FORMATS.contains(&self.format)
    }

    fn theory(self, format: &'static str) -> Self {
        Self { format, weight: Some(Weight::DL), unit: Some(MICROKELVIN_SQUARED), ..self }
    }

    /// A column such as `D_l`, which does not say which spectrum it is.
    fn unnamed_spectrum(&self) -> Option<usize> {
        self.names.iter().position(SpectrumName::is_spectrum).filter(|_| self.spectra.is_empty())
    }

    fn of_fits(mut self, hdu: &Hdu) -> Self {
        self.format = "FITS";
        self.weight = (hdu.columns[0].name == "TEMPERATURE").then_some(Weight::CL);
        if let Some(place) = self.unnamed_spectrum() {
            let alike = self.names.iter().filter(|name| name.weight == self.names[place].weight);
            // Planck's measured spectra: ELL, D_ELL and errors, with the spectrum in EXTNAME.
            if ![4, 6].contains(&alike.count()) {
                let kind = hdu.name().get(..2).and_then(kind_of);
                return Self { spectra: vec![(place, kind.unwrap_or(TT))], ..self };
            }
        }
        // HEALPix's spectra stand in a fixed order under names that vary and repeat, so that order
        // is taken where no name speaks against it.
        const HEALPIX_WIDTHS: [usize; 4] = [1, 4, 6, 9];
        let has_l = hdu.columns.iter().any(|column| is_multipole(&column.name));
        let is_value = |&place: &usize| {
            let column = &hdu.columns[place];
            let is_first_integer = place == 0 && !has_l && column.is_integer();
            hdu.columns.len() == 1
                || !is_first_integer && !is_multipole(&column.name) && !is_row_number(&column.name)
        };
        let places: Vec<_> = (0..hdu.columns.len()).filter(is_value).collect();
        let in_order: Vec<_> = places.iter().copied().zip(SpectrumKind::ALL).collect();
        let is_other = |&place: &usize| {
            let name = &hdu.columns[place].name;
            self.names[place].lensing.is_some()
                || is_uncertainty(name)
                || has_word(name, "phi lens lensing")
        };
        let agrees = self.spectra.iter().all(|found| in_order.contains(found));
        if agrees && !places.iter().any(is_other) && HEALPIX_WIDTHS.contains(&places.len()) {
            return Self { is_guess: in_order != self.spectra, spectra: in_order, ..self };
        }
        self
    }

    fn of_text(mut self, table: &TextTable) -> Self {
        self.format = "text";
        self.statements = Statements::read(table.preamble(), table.names());
        if let Some(unit) = table.own_unit() {
            self.statements.unit = Some(unit.to_owned());
        }
        let remarks = table.preamble().join("\n").to_lowercase();
        if remarks.contains("[l(l+1)/2pi] c_l's") {
            let scale = remarks.contains("dimensionless").then_some(THEORY_TEMPERATURE.powi(2));
            return Self { scale, statements: Statements::default(), ..self.theory("CLASS") };
        }
        let file_name = table.name().rsplit('/').next().unwrap_or("").to_lowercase();
        if let Some(fields) = fields_in_pairs(table, &file_name) {
            // After L, the pair (i, j) of T, E, P and any further fields is column 1 + n i + j.
            let spectra = vec![(1, TT), (2, TE), (fields + 2, EE)];
            self.names[2 * fields + 3].lensing = Some(Lensing::Potential);
            return Self { spectra, has_all_pairs: true, ..self.theory("CAMB") };
        }
        if let Some((format, spectra)) = self.known_layout(table, &file_name) {
            return Self { spectra, ..self.theory(format) };
        }
        if let Some(place) = self.unnamed_spectrum() {
            // Planck's measured spectra: `l Dl -dDl +dDl`, with the spectrum in the file's name.
            let is_planck = file_name.contains("com_powerspect");
            let kind = file_name.split(['-', '_']).filter(|_| is_planck).find_map(kind_of);
            self.spectra.push((place, kind.unwrap_or(TT)));
            self.unit = is_planck.then_some(MICROKELVIN_SQUARED);
        }
        self
    }

    /// The format and the columns of a file that CAMB or Planck wrote.
    fn known_layout(
        &self,
        table: &TextTable,
        file_name: &str,
    ) -> Option<(&'static str, Vec<(usize, SpectrumKind)>)> {
        let named_weight = self.spectra.first().and_then(|&(place, _)| self.names[place].weight);
        if named_weight.or(self.statements.weight()).is_some_and(|weight| weight != Weight::DL) {
            return None;
        }
        let numbered =
            |order: &[SpectrumKind]| (1..).zip(order.iter().copied()).collect::<Vec<_>>();
        let by_header = KNOWN_ORDERS.into_iter().find(|(_, order)| self.spectra == numbered(order));
        let has_usual_unit = self.statements.unit.as_ref().is_none_or(|u| u == MICROKELVIN_SQUARED);
        if let Some((format, _)) = by_header.filter(|_| table.names()[0] == "L" && has_usual_unit) {
            return Some((format, self.spectra.clone()));
        }
        let &(_, order) = KNOWN_NAMES.iter().find(|(part, _)| file_name.contains(part))?;
        let (format, order) = KNOWN_ORDERS[order];
        if self.spectra.is_empty() {
            return (table.width() > order.len()).then(|| (format, numbered(order)));
        }
        table.names().iter().any(|name| is_multipole(name)).then(|| (format, self.spectra.clone()))
    }
}

/// The number of fields, if this is CAMB's scalCovCls, which has a column for each pair of them.
fn fields_in_pairs(table: &TextTable, file_name: &str) -> Option<usize> {
    let fields = table.width().saturating_sub(1).isqrt();
    let is_named = match table.names() {
        [] => ["scalcovcls", "scalarcovcls"].iter().any(|part| file_name.contains(part)),
        names => names.iter().take(4).eq(["L", "TxT", "TxE", "TxP"]),
    };
    (is_named && fields >= 3 && 1 + fields * fields == table.width()).then_some(fields)
}

/// The first column of each spectrum.
pub(super) fn first_of_each(names: &[SpectrumName]) -> Vec<(usize, SpectrumKind)> {
    let mut spectra: Vec<(usize, SpectrumKind)> = Vec::new();
    for (place, name) in names.iter().enumerate() {
        let is_new = |kind: &SpectrumKind| spectra.iter().all(|(_, known)| known != kind);
        spectra.extend(name.kind.filter(is_new).map(|kind| (place, kind)));
    }
    spectra
}

/// Whether a table is known to hold spectra, rather than merely having some columns.
pub(in crate::io) fn is_recognised(table: &TextTable) -> bool {
    let names: Vec<_> = table.names().iter().map(|name| SpectrumName::parse(name)).collect();
    let found = Description { spectra: first_of_each(&names), names, ..Description::default() };
    table.width() > 2 && !found.of_text(table).spectra.is_empty()
}
