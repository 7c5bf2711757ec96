//! What the lines above a table of text say about its spectra.

use crate::io::vocabulary::formulas::{
    Shape, Weight, divides_by_temperature, normalised, split_weight, stated_temperature,
};
use crate::io::vocabulary::spectra::{SpectrumName, is_multipole};
use crate::io::vocabulary::units::squared_unit_in;
use crate::io::vocabulary::words::has_word;

#[derive(Default)]
pub(super) struct Statements {
    /// The weight of each line that states one. They may disagree.
    pub weights: Vec<Weight>,
    /// Whether a line says that the values are divided by T0².
    pub is_divided: bool,
    pub t0: Option<f64>,
    pub unit: Option<String>,
    /// The l of the first row.
    pub lmin: Option<usize>,
}

impl Statements {
    /// `names` are those of the columns, whose line is no statement about all of them.
    pub fn read(preamble: &[String], names: &[String]) -> Self {
        let is_header = |line: &str| {
            names.iter().all(|name| line.contains(name.split(' ').next().unwrap_or("")))
                && names
                    .iter()
                    .any(|name| is_multipole(name) || SpectrumName::parse(name).kind.is_some())
        };
        let remarks = || preamble.iter().filter(|line| !is_header(line));
        let own_unit = preamble.iter().find_map(|line| line.strip_prefix("C_l in "));
        let own_unit = own_unit.filter(|unit| !unit.contains(' '));
        Self {
            weights: remarks().filter_map(|line| stated_weight(line)).collect(),
            is_divided: remarks().any(|line| {
                let text = normalised(line);
                divides_by_temperature(&text) || text.contains("dividedbyt0^2")
            }),
            t0: preamble.iter().find_map(|line| stated_temperature(line)),
            unit: own_unit.or(squared_unit_in(&preamble.join("\n"))).map(str::to_owned),
            lmin: remarks().find_map(|line| stated_lmin(line)),
        }
    }

    /// The weight, if all lines agree on one.
    pub fn weight(&self) -> Option<Weight> {
        self.weights
            .first()
            .copied()
            .filter(|first| self.weights.iter().all(|other| other == first))
    }
}

/// A formula anywhere in a line, or `C_l` or `D_l` at its start, as in ours.
fn stated_weight(line: &str) -> Option<Weight> {
    const ADVICE: &str = "not no without multiply divide convert conversion get obtain";
    let text = normalised(line);
    let is_inverse = ["/l(l+1)", "/(l(l+1)", "/l/(l+1)"].iter().any(|mark| text.contains(mark));
    let formula = split_weight(&text).filter(|_| !is_inverse && !has_word(line, ADVICE));
    let is_header = line.split([' ', ',', ';', '\t']).next().is_some_and(is_multipole);
    match formula {
        Some((Weight { shape: Shape::Rising, divisor: 1.0 }, _)) if text.contains("pi") => {
            Some(Weight::DL)
        }
        Some((weight, _)) if weight.shape == Shape::Rising || is_header => Some(weight),
        _ => {
            let mut words = line.split([' ', ',', ';', '\t', '=']).filter(|word| !word.is_empty());
            SpectrumName::parse(words.nth(usize::from(is_header))?).weight
        }
    }
}

/// `lmin = 2`, `from l = 2`, `starting at l=2` or `l = 2 to 2500`.
fn stated_lmin(line: &str) -> Option<usize> {
    let text = line.to_lowercase().replace("ell", "l").replace([' ', '_'], "");
    ["lmin=", "lmin:", "froml=", "atl=", "withl=", "isl=", "l="].iter().find_map(|start| {
        let rest = text.split_once(start)?.1;
        let (digits, after) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
        let is_start = match *start {
            "l=" => ["to", "..", ",...", "-"].iter().any(|mark| after.starts_with(mark)),
            "atl=" | "withl=" | "isl=" => {
                ["start", "begin", "first"].iter().any(|word| text.contains(word))
            }
            _ => true,
        };
        digits.parse().ok().filter(|_| is_start)
    })
}
