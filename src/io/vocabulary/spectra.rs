//! The names of the columns of spectra.

use super::formulas::{self, TEMPERATURE_SQUARED, Weight, normalised, split_weight};
use super::units::split_unit;
use super::words::{is_among, is_uncertainty, squeezed, without_number};
use crate::SpectrumKind::{self, BB, EB, EE, TB, TE, TT};

/// Whether a name is that of l.
pub fn is_multipole(name: &str) -> bool {
    let name = squeezed(split_unit(without_number(name)).0).replace('ℓ', "l");
    is_among(&name, "l ell ells ls el multipole multipoles multipolel multipolemoment lval")
}

/// Which spectrum of the lensing a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lensing {
    Potential,
    Deflection,
    Convergence,
    /// The potential with T (0) or E (1).
    Cross(usize),
    /// The deflection with one of them.
    CrossOfDeflection(usize),
}

/// What the name of a column says about a spectrum.
#[derive(Clone, Copy, Default)]
pub struct SpectrumName {
    pub kind: Option<SpectrumKind>,
    pub lensing: Option<Lensing>,
    pub weight: Option<Weight>,
    pub is_divided_by_temperature: bool,
    /// Whether it is a formula with more in it than a weight, such as a root or a number.
    pub is_other_function: bool,
}

impl SpectrumName {
    /// Reads names such as `TT`, `D_l^EE [uK^2]`, `G-T`, `TE_lensed` and `l(l+1)C_l^{BB}/2pi`.
    pub fn parse(name: &str) -> Self {
        if is_uncertainty(name) {
            return Self::default();
        }
        let text = normalised(split_unit(without_number(name)).0).replace(['µ', 'μ'], "u");
        let units = ["/(uk^2)", "/muk^2", "/uk^2", "/mk^2", "/k^2", "muk^2", "uk^2", "muk2", "uk2"];
        let text =
            units.iter().find_map(|unit| text.strip_suffix(unit)).unwrap_or(&text).to_owned();
        // `D_l=l(l+1)C_l/2pi` is its right side.
        let formula = split_weight(text.rsplit('=').next().unwrap_or(""));
        let is_divided_by_temperature = formulas::divides_by_temperature(&text);
        let mut rest = formula.as_ref().map_or(text.clone(), |(_, rest)| rest.clone());
        if is_divided_by_temperature {
            rest = TEMPERATURE_SQUARED.iter().fold(rest, |rest, t0| rest.replace(t0, ""));
        }
        let remarks = ["(l)", "unlensed", "lensed", "total", "theory", "cmb", "spectrum", "power"];
        let is_of_l = rest.contains("(l)");
        let rest = squeezed(&remarks.iter().fold(rest, |rest, remark| rest.replace(remark, "")));
        let (named_weight, subject) = split_form(&rest, is_of_l);
        let (kind, lensing) = (kind_of(subject), lensing_of(subject));
        let is_known = kind.is_some() || lensing.is_some() || subject.is_empty();
        // Two letters more may be a label, as in `Cl_in`.
        let named_weight = named_weight.filter(|_| is_known || subject.len() <= 2);
        let names_spectrum = ["cl", "dl"].iter().any(|mark| text.contains(mark));
        let has_operation = text.contains(['/', '+', '^']) || name.contains('*');
        Self {
            kind,
            lensing,
            weight: formula.as_ref().map(|&(weight, _)| weight).or(named_weight),
            is_divided_by_temperature,
            is_other_function: (names_spectrum || formula.is_some())
                && (formulas::is_other_function(&text) || has_operation && !is_known)
                || formula.is_some() && named_weight == Some(Weight::DL),
        }
    }

    /// Reads the name of a noise's spectrum: `nltt`, `N_l^EE`, `BB_noise`, `Dl_noise_TT` or `nl`.
    pub fn of_noise(name: &str) -> Option<Self> {
        let whole = squeezed(&normalised(split_unit(without_number(name)).0));
        let bare = whole.replace("noise", "");
        let after_mark = ["nell", "nls", "nl"].iter().find_map(|mark| bare.strip_prefix(mark));
        let rest = (after_mark.or(bare.strip_suffix("nl")))
            .or(bare.strip_prefix('n').filter(|rest| rest.len() == 2))
            .or((bare != whole).then_some(&bare))?;
        let parsed = Self::parse(rest);
        let is_lone = rest.is_empty() || parsed.is_spectrum();
        Some(Self { kind: Some(parsed.kind.or(is_lone.then_some(TT))?), ..parsed })
    }

    /// Whether it is the name of a spectrum, even if it does not say of which.
    pub fn is_spectrum(&self) -> bool {
        self.kind.is_some()
            || self.lensing.is_none() && (self.weight.is_some() || self.is_other_function)
    }
}

/// The weight that `cl` or `dl` at either end states, and what remains.
fn split_form(name: &str, is_of_l: bool) -> (Option<Weight>, &str) {
    let is_subject = |rest: &str| kind_of(rest).is_some() || lensing_of(rest).is_some();
    if is_subject(name) {
        return (None, name);
    }
    for (mark, weight) in [("cl", Weight::CL), ("dl", Weight::DL)] {
        let after_letter = name.strip_prefix(&mark[..1]).and_then(|rest| {
            let bare = rest.strip_suffix('l').unwrap_or(rest);
            (is_subject(bare) || is_of_l && rest.is_empty()).then_some(bare)
        });
        let rest = after_letter.or(name.strip_prefix(mark)).or(name.strip_suffix(mark));
        if let Some(rest) = rest {
            return (Some(weight), if rest == "s" { "" } else { rest });
        }
    }
    (None, name)
}

pub fn kind_of(name: &str) -> Option<SpectrumKind> {
    let lists = [
        (TT, "tt txt temperature temp"),
        (EE, "ee exe gradient grad gg emode"),
        (BB, "bb bxb curl cc bmode"),
        (TE, "te txe tg gt"),
        (TB, "tb txb tc ct"),
        (EB, "eb exb gc cg"),
    ];
    let name = squeezed(name);
    lists.into_iter().find(|(_, list)| is_among(&name, list)).map(|(kind, _)| kind)
}

fn lensing_of(name: &str) -> Option<Lensing> {
    let lists = [
        (Lensing::Potential, "pp pxp phiphi phi φφ"),
        (Lensing::Deflection, "dd"),
        (Lensing::Convergence, "kk kappakappa kappa κκ"),
        (Lensing::Cross(0), "tp pt txp tphi phit"),
        (Lensing::Cross(1), "ep pe exp ephi phie"),
        (Lensing::CrossOfDeflection(0), "td dt"),
        (Lensing::CrossOfDeflection(1), "ed de"),
    ];
    lists.into_iter().find(|(_, list)| is_among(name, list)).map(|(lensing, _)| lensing)
}
