//! The spellings of the units of maps, spectra and angles.

use super::words::{is_among, squeezed};
use crate::geometry::angle::AngleUnit;

/// The cards that give a unit where a column has none.
pub const UNIT_CARDS: &str = "bunit tunit unit units mapunit mapunits";

/// A unit of brightness, or its square.
#[derive(Clone, Copy, PartialEq)]
struct Brightness {
    base: &'static str,
    /// The power of ten of the prefix.
    exponent: i32,
    is_squared: bool,
    /// Whether kelvins are Rayleigh-Jeans or thermodynamic ones, if that is said.
    is_antenna: Option<bool>,
}

impl Brightness {
    fn parse(unit: &str) -> Option<Self> {
        let unit = unit.replace(['µ', 'μ'], "u").replace('²', "2").replace("MJ", "megaJ");
        let mut rest = squeezed(&unit.replace("sr-1", "sr").replace("sr^-1", "sr"));
        let mut take = |marks: &[&str]| {
            let before = rest.len();
            marks.iter().for_each(|mark| rest = rest.replacen(mark, "", 1));
            rest.len() < before
        };
        let is_thermodynamic = take(&["cmb", "thermodynamic", "thermo"]);
        let is_antenna = take(&["rj", "rayleighjeans", "antenna", "ant"]);
        let is_squared = take(&["2", "squared"]);
        let bases =
            [("kelvin", "K"), ("k", "K"), ("jysr", "Jy/sr"), ("jybeam", "Jy/beam"), ("jy", "Jy")];
        let (prefix, base) =
            bases.into_iter().find_map(|(end, base)| Some((rest.strip_suffix(end)?, base)))?;
        let exponent = match prefix {
            "" => 0,
            "m" | "milli" => -3,
            "u" | "mu" | "micro" => -6,
            "n" | "nano" => -9,
            "k" => 3,
            "mega" => 6,
            _ => return None,
        };
        let is_antenna = (is_antenna || is_thermodynamic).then_some(is_antenna);
        Some(Self { base, exponent, is_squared, is_antenna })
    }
}

/// The power of ten by which a value in the unit `from` becomes one in `to`, if there is one.
pub fn exponent_between(from: &str, to: &str) -> Option<i32> {
    let (Some(from), Some(to)) = (Brightness::parse(from), Brightness::parse(to)) else {
        return (squeezed(from) == squeezed(to)).then_some(0);
    };
    // A bare kelvin is taken to be thermodynamic, as it is in maps of the CMB.
    let kind = |unit: Brightness| (unit.base, unit.is_squared, unit.is_antenna == Some(true));
    (kind(from) == kind(to)).then(|| (from.exponent - to.exponent) << i32::from(from.is_squared))
}

/// Whether two spellings, such as `uK_CMB` and `muK`, mean one unit.
pub fn same_unit(first: &str, second: &str) -> bool {
    exponent_between(first, second) == Some(0)
}

/// The square of a temperature that a text mentions, such as `uK^2` for `in muK**2`.
pub fn squared_unit_in(text: &str) -> Option<&'static str> {
    let text = text.to_lowercase().replace("**", "^").replace('²', "^2").replace(['µ', 'μ'], "u");
    let text = text.replace("mu k", "muk").replace("micro k", "uk").replace("_cmb", "");
    let text = text.replace(['{', '}', '$'], "").replace("]^", "^").replace(")^", "^");
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '^');
    words
        .filter(|word| word.ends_with('2') && *word != "k2")
        .find_map(|word| ["uK^2", "mK^2", "K^2"].into_iter().find(|unit| same_unit(word, unit)))
}

/// The unit of an angle. `h:m:s` is hours, and `d:m:s` degrees.
pub fn angle_unit(unit: &str) -> Option<AngleUnit> {
    let lists = [
        (AngleUnit::Degrees, "deg degs degree degrees d dms ddmmss dm decimaldegrees"),
        (AngleUnit::Hours, "h hr hrs hour hours hourangle hms hhmmss hm"),
        (AngleUnit::Radians, "rad radian radians"),
        (AngleUnit::Arcminutes, "arcmin arcmins arcminute arcminutes amin"),
        (AngleUnit::Arcseconds, "arcsec arcsecs arcsecond arcseconds asec"),
    ];
    let unit = squeezed(&unit.replace('°', "deg"));
    lists.into_iter().find(|(_, list)| is_among(&unit, list)).map(|(unit, _)| unit)
}

pub fn is_brightness(unit: &str) -> bool {
    Brightness::parse(unit).is_some()
}

/// Whether a text is a unit that tables of the sky have.
pub fn is_unit(text: &str) -> bool {
    angle_unit(text).is_some()
        || is_brightness(text)
        || is_among(&squeezed(text), "mas mag ghz mhz sr dimensionless unitless")
}

/// A column's name, and the unit at its end, in brackets or after `in`. `C(l)` and `Cl/(2pi)` have none.
pub fn split_unit(name: &str) -> (&str, Option<&str>) {
    let name = name.trim();
    let split = |[open, close]: [char; 2]| {
        let (before, unit) = name.strip_suffix(close)?.rsplit_once(open)?;
        let is_formula = ["pi", "π", "+"].iter().any(|mark| unit.contains(mark));
        let is_one = is_unit(unit) || open == '[' && !is_formula;
        (is_one && !before.is_empty()).then(|| (before.trim_end(), Some(unit.trim())))
    };
    let in_words = name.rsplit_once(" in ").filter(|(_, unit)| is_unit(unit));
    let in_words = in_words.map(|(before, unit)| (before, Some(unit)));
    split(['[', ']']).or_else(|| split(['(', ')'])).or(in_words).unwrap_or((name, None))
}
